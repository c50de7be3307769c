//! The one solver of a plan.

use hitset::forecast::Forecast;
use hitset::{
    Algorithm, Decision, Error, ErrorKind, Method, OpenSet, Reach, SiteId, Solver, Status,
};
use hitset_io::SiteTable;
use hitset_model::OpenSites;

use super::by_reach::ByReach;
use super::certificate::Witnesses;
use super::heuristics::Heuristics;
use super::methods::{alternatives, serves_lists};
use super::{PlanOptions, Server};
use crate::{PlanError, Progress};

pub(crate) type Engine = Solver<ByReach, OpenSites>;

/// Refuses a method that cannot serve the sites' table, service areas or roads.
pub(crate) fn check(site_table: &SiteTable, options: &PlanOptions) -> Result<(), PlanError> {
    admit_sites(&mut ByReach::new(options, Heuristics::plain), site_table)
}

fn admit_sites(algorithm: &mut ByReach, site_table: &SiteTable) -> Result<(), PlanError> {
    if site_table.travel().is_none()
        && site_table.areas().is_none()
        && site_table.candidates().routes().is_none()
    {
        return Ok(());
    }
    algorithm.admit_lists().map_err(|error| {
        PlanError::setting(format!("{error}; {}", alternatives(algorithm.name(), serves_lists)))
    })
}

/// A solver that starts from some open sites.
pub(crate) fn start(
    site_table: &SiteTable,
    open: OpenSites,
    forecast: &Forecast,
    options: &PlanOptions,
    progress: &mut dyn FnMut(Progress),
) -> Result<Engine, PlanError> {
    let mut algorithm =
        ByReach::new(options, || Heuristics::new(site_table, forecast, &open, options, progress));
    admit_sites(&mut algorithm, site_table)?;
    Ok(Solver::with_open(open, algorithm))
}

/// A solver with the default algorithm and no forecast.
pub(crate) fn plain(open: OpenSites) -> Engine {
    Solver::with_open(open, ByReach::new(&PlanOptions::new(), Heuristics::plain))
}

/// Whether a method can serve all of some requests in one run.
pub(crate) fn fits<'a>(
    method: Method,
    mut reaches: impl Iterator<Item = &'a Reach>,
    open: &OpenSites,
) -> bool {
    let mut algorithm = ByReach::new(&PlanOptions::new().with_method(method), Heuristics::plain);
    reaches.all(|reach| algorithm.admit(reach, open).is_ok())
}

/// The solver, and the requests that it keeps for the certificate.
pub(crate) struct Witnessed {
    pub engine: Engine,
    pub witnesses: Witnesses,
}

impl Witnessed {
    #[inline(never)]
    fn serve_and_offer(&mut self, reach: &Reach, need: usize) -> Result<Decision, Error> {
        let decision = self.engine.serve_needing(reach, need)?;
        if decision.status() == Status::Covered {
            self.witnesses.offer(reach, need, self.engine.open());
        }
        Ok(decision)
    }
}

impl Server for Witnessed {
    type Range = Reach;
    type Site = SiteId;

    #[inline(always)]
    fn serve(&mut self, reach: &Reach, need: usize) -> Result<Decision, Error> {
        // Nearly every request of a long stream takes the second way, which is the solver's own.
        match self.witnesses.count_and_want() {
            true => self.serve_and_offer(reach, need),
            false => self.engine.serve_needing(reach, need),
        }
    }

    fn explain(&self, reach: &Reach, error: &Error) -> String {
        if error.kind() != ErrorKind::Unsupported || self.engine.open().admit(reach).is_err() {
            return error.to_string();
        }
        let fits = |method| fits(method, std::iter::once(reach), self.engine.open());
        format!("{error}; {}", alternatives(self.engine.algorithm().name(), fits))
    }
}
