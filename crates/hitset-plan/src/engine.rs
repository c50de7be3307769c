//! The one solver of a plan.

use hitset::forecast::Forecast;
use hitset::{Algorithm, Decision, Error, ErrorKind, Method, OpenSet, Reach, SiteId, Solver};
use hitset_io::SiteTable;

use crate::by_reach::ByReach;
use crate::heuristics::Heuristics;
use crate::methods::{alternatives, serves_lists};
use crate::open::Open;
use crate::{PlanError, PlanOptions, Progress, Server};

pub(crate) type Engine = Solver<ByReach, Open>;

/// A solver with the sites that are open from the start.
pub(crate) fn start(
    table: &SiteTable,
    forecast: &Forecast,
    options: &PlanOptions,
    progress: &mut dyn FnMut(Progress),
) -> Result<Engine, PlanError> {
    let open = Open::at_start(table);
    let mut algorithm =
        ByReach::new(options, || Heuristics::new(table, forecast, &open, options, progress));
    if table.travel().is_some() || table.areas().is_some() {
        let refused =
            |error| format!("{error}; {}", alternatives(options.method_name(), serves_lists));
        algorithm.admit_lists().map_err(|error| PlanError::input(refused(error)))?;
    }
    Ok(Solver::with_open(open, algorithm))
}

/// Whether a method can serve all of some requests in one run.
pub(crate) fn fits<'a>(
    method: Method,
    mut reaches: impl Iterator<Item = &'a Reach>,
    open: &Open,
) -> bool {
    let mut algorithm = ByReach::new(&PlanOptions::new().with_method(method), Heuristics::plain);
    reaches.all(|reach| algorithm.admit(reach, open).is_ok())
}

impl Server for Engine {
    type Range = Reach;
    type Site = SiteId;

    #[inline(always)]
    fn serve(&mut self, reach: &Reach) -> Result<Decision, Error> {
        Solver::serve(self, reach)
    }

    fn explain(&self, reach: &Reach, error: &Error) -> String {
        if error.kind() != ErrorKind::Unsupported || self.open().admit(reach).is_err() {
            return error.to_string();
        }
        let fits = |method| fits(method, std::iter::once(reach), self.open());
        format!("{error}; {}", alternatives(self.algorithm().name(), fits))
    }
}
