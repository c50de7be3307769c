//! Every algorithm that applies, beside the best cover in hindsight.

use std::time::{Duration, Instant};

use hitset::{Algorithm, Guarantee, Method, Tally};
use hitset_io::Sources;
use hitset_message::figures::{ratio_rounded_up, rounded};
use hitset_model::{Answer, Objective};
use serde_json::{Value, json};

use super::{Instance, Optimum};
use crate::needs::Needs;
use crate::online::engine;
use crate::{Note, NoteKind, PlanError, PlanOptions, Progress};

/// How many requests lie between two reports of progress.
const BETWEEN_REPORTS: usize = 256;

/// How an algorithm is run.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    Guarded,
    Baseline,
    Published,
    Lean,
}

impl Form {
    fn all_of(method: Method, needs: Needs) -> &'static [Self] {
        if method == Method::AUTO {
            &[Self::Guarded]
        } else if method == Method::NEAREST {
            &[Self::Baseline]
        } else if needs.may_be_several() {
            &[Self::Lean]
        } else {
            &[Self::Published, Self::Lean]
        }
    }

    fn as_str(self) -> &'static str {
        match self {
            Self::Guarded => "guarded",
            Self::Baseline => "baseline",
            Self::Published => "published",
            Self::Lean => "lean",
        }
    }
}

/// A table with a row for each algorithm and form.
#[derive(Clone, Debug)]
pub struct Comparison {
    rows: Vec<Vec<Value>>,
    notes: Vec<Note>,
}

impl Comparison {
    /// The names of the columns.
    pub fn columns(&self) -> &'static [&'static str] {
        &[
            "algorithm",
            "form",
            "opened",
            "cost",
            "ratio_to_best",
            "ratio_to_bound",
            "fallbacks",
            "seconds",
            "guarantee",
        ]
    }

    /// A value for each column, row by row.
    pub fn rows(&self) -> &[Vec<Value>] {
        &self.rows
    }

    /// What to bear in mind when reading it.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }
}

impl Instance {
    /// Refuses sources that could not be [compared](Self::compare) on, before they are read.
    pub fn check_comparable(sources: &Sources) -> Result<(), PlanError> {
        crate::sense::check_no_capacities(sources, "compare")
    }

    /// Serves the requests with every algorithm that can, and measures each against a cover. The
    /// options' algorithm and stored plan are not used.
    pub fn compare(
        &self,
        optimum: &Optimum,
        options: &PlanOptions,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<Comparison, PlanError> {
        let best = optimum.findings().answer();
        if best.objective() != Some(Objective::CheapestCover) {
            return Err(PlanError::setting(
                "the algorithms serve every request, so they compare only with a full cover",
            ));
        }
        let (mut rows, mut blind_to_costs) = (Vec::new(), Vec::new());
        for (position, method) in Method::all().enumerate() {
            let done = Progress::Comparison(position as f64 / Method::all().count() as f64);
            if !engine::fits(method, self.requests().map(|request| request.reach), &self.open) {
                continue;
            }
            for &form in Form::all_of(method, self.needs) {
                let options = options
                    .clone()
                    .with_method(method)
                    .with_lean(form == Form::Lean)
                    .suited_to(self.needs);
                let run = self.serve_all(&options, done, progress)?;
                rows.extend(run.map(|run| run.row(method, form, best)));
            }
            blind_to_costs.extend((!method.build(0).uses_costs()).then_some(method.name()));
        }
        let note = self.site_table.sites().costs_differ().then(|| {
            let names = blind_to_costs.join(", ");
            let text = format!("these ignore the sites' costs, and their bounds are on the number of sites: {names}");
            Note::new(NoteKind::Note, text)
        });
        Ok(Comparison { rows, notes: note.into_iter().collect() })
    }

    /// Serves every request with one algorithm, unless that cannot start on these sites. `done` is the progress
    /// to report meanwhile.
    fn serve_all(
        &self,
        options: &PlanOptions,
        done: Progress,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<Option<TimedRun>, PlanError> {
        let start = Instant::now();
        let Ok(mut engine) =
            engine::start(&self.site_table, self.open.clone(), &self.forecast, options, progress)
        else {
            return Ok(None);
        };
        // Each part is timed by itself, since reading cells again is not the algorithm's work.
        let mut time = start.elapsed();
        self.for_each_part(|part| {
            let start = Instant::now();
            for (index, request) in part.requests().enumerate() {
                if index % BETWEEN_REPORTS == 0 {
                    progress(done);
                }
                engine.serve_needing(request.reach, request.need)?;
            }
            time += start.elapsed();
            Ok(())
        })?;
        Ok(Some(TimedRun { tally: engine.tally(), guarantee: engine.guarantee(), time }))
    }
}

/// What one algorithm came to.
struct TimedRun {
    tally: Tally,
    guarantee: Guarantee,
    time: Duration,
}

impl TimedRun {
    /// Its values for the [columns](Comparison::columns), beside the best cover.
    fn row(&self, method: Method, form: Form, best: &Answer) -> Vec<Value> {
        let thousandths = |value: f64| json!((value * 1e3).round() / 1e3);
        let cost = self.tally.cost();
        let ratio_to = |other: f64| if cost == 0.0 { 1.0 } else { cost / other };
        vec![
            json!(method.name()),
            json!(form.as_str()),
            json!(self.tally.opened()),
            rounded(cost),
            thousandths(ratio_to(best.cost())),
            json!(ratio_rounded_up(ratio_to(best.bound()), 3)),
            json!(self.tally.fallbacks()),
            thousandths(self.time.as_secs_f64()),
            json!(self.guarantee.to_string()),
        ]
    }
}
