//! The most weight within a limit, which is the maximal covering location problem:
//!
//! ```text
//! maximise   Σ_i weight_i·z_i
//! such that  Σ_{j in reach of i} x_j ≥ need_i·z_i,      Σ_j x_j ≤ count   or   Σ_j cost_j·x_j ≤ budget
//! ```

use std::io::{self, Write};

use hitset::cover::{Limit, SetSystem, Step};
use hitset_message::figures::{counted_in_groups, grouped, json_number, rounded, rounded_up};
use hitset_model::solving::{Deadline, Margin};
use hitset_model::{Answer, Claim, Curve, CurveAxis, CurveStep, Objective};
use hitset_report::Verdict;
use serde_json::{Value, json};

use super::{Covering, Formulation};
use crate::offline::lister::Listing;
use crate::offline::searcher::{Listed, Searcher};

use crate::{Instance, PlanError, Progress};

/// The share of the time that goes into a relaxed system's bounds, where those are needed.
const BOUNDING_SHARE: f64 = 0.5;

pub(super) struct MostWeight(pub Limit);

/// Where the upper bounds come from.
enum Bounds {
    /// The search saw the whole instance.
    OfTheSearch,
    /// The steps of another search. With none, the only bound is the weight that can be reached.
    Apart(Vec<Step>),
}

impl MostWeight {
    /// `list` gives the system to search.
    pub fn search_in(
        &self,
        list: impl FnOnce(Deadline) -> Result<Listed, PlanError>,
        searcher: &Searcher,
        has_curve: bool,
        deadline: Deadline,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<Claim, PlanError> {
        let relaxed = || self.relaxed_steps(searcher, has_curve, deadline.share(BOUNDING_SHARE));
        let relaxed = searcher.needs_relaxing().then(relaxed).transpose()?;
        let Listed { mut system, is_whole, .. } = list(deadline)?;
        let bounds = match relaxed {
            None if is_whole => Bounds::OfTheSearch,
            steps => Bounds::Apart(steps.unwrap_or_default()),
        };
        searcher.instance.add_served_weight(&mut system)?;
        let reachable_weight = searcher.instance.count.reachable_weight();
        let of_instance = |step: &Step| step_of_instance(step, &bounds, reachable_weight);
        let report = |step: &Step| {
            let CurveStep { weight, upper_bound, .. } = of_instance(step);
            progress(Progress::Search(weight, upper_bound));
        };
        let found = searcher.search_until(deadline).reach(system, self.0, has_curve, report)?;

        let axis = if let Limit::Sites(_) = self.0 { CurveAxis::Sites } else { CurveAxis::Cost };
        let with_sites = |(position, step): (usize, &Step)| {
            let mut step = of_instance(step);
            step.sites = found.sites_of_step(position).map(|own| searcher.sites_of(own).into());
            step
        };
        let steps = found.curve().iter().enumerate().map(with_sites);
        let curve = has_curve.then(|| Curve::new(axis, steps.collect()));
        let best = of_instance(found.best());
        let claim =
            Claim::new(self.objective(), searcher.sites_of(found.sites()), best.upper_bound);
        Ok(claim.covering(best.weight).optimal(best.is_optimal).with_curve(curve))
    }

    /// What the relaxed system allows for each limit. Some of its requests alone would prove nothing.
    fn relaxed_steps(
        &self,
        searcher: &Searcher,
        has_curve: bool,
        deadline: Deadline,
    ) -> Result<Vec<Step>, PlanError> {
        let list = || searcher.system_for_a_bound(Listing::WithWeights, deadline);
        let listed = (!searcher.is_thinned()).then(list).transpose()?;
        let Some(Listed { mut system, .. }) = listed.filter(|own| own.is_whole) else {
            return Ok(Vec::new());
        };
        searcher.instance.add_served_weight(&mut system)?;
        let found = searcher.search_until(deadline).reach(system, self.0, has_curve, |_| {})?;
        Ok(found.curve().iter().chain([found.best()]).copied().collect())
    }
}

impl Formulation for MostWeight {
    fn objective(&self) -> Objective {
        match self.0 {
            Limit::Sites(count) => Objective::MostWeightWithSites(count),
            budget => Objective::MostWeightWithBudget(budget.amount()),
        }
    }

    fn covering(&self) -> Option<&dyn Covering> {
        Some(self)
    }

    fn bound_in_words(&self, answer: &Answer) -> String {
        format!("none within the limit reach more than {}", rounded_up(answer.bound()))
    }

    fn fields(&self, answer: &Answer) -> Vec<(&'static str, Value)> {
        let limit = match self.0 {
            Limit::Sites(count) => ("max_sites", json!(count)),
            budget => ("budget", json_number(budget.amount())),
        };
        vec![limit, ("upper_bound", json_number(answer.bound()))]
    }

    fn verdict(&self, answer: &Answer) -> Verdict {
        let allowed = match self.0 {
            Limit::Sites(count) => format!("with {}", counted_in_groups(count as u64, "new site")),
            budget => format!("within a budget of {}", grouped(rounded(budget.amount()))),
        };
        Verdict::on_weight("What does the budget buy?", &allowed, answer)
    }
}

impl Covering for MostWeight {
    fn search(
        &self,
        searcher: &Searcher,
        has_curve: bool,
        deadline: Deadline,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<Claim, PlanError> {
        let list = |deadline: Deadline| searcher.system(Listing::WithWeights, deadline);
        self.search_in(list, searcher, has_curve, deadline, progress)
    }

    fn is_hitting_set(&self) -> bool {
        false
    }

    fn write_lp(&self, out: &mut dyn Write, system: &SetSystem, _: &Instance) -> io::Result<()> {
        hitset_io::write_budget_lp(out, system, self.0)
    }
}

fn step_of_instance(found: &Step, bounds: &Bounds, reachable_weight: f64) -> CurveStep {
    let mut step = CurveStep::default();
    step.limit = found.limit();
    step.site_count = found.site_count();
    step.cost = found.cost();
    // The weight that was served from the start is rounded before the rest is added to it.
    step.weight = found.weight().min(reachable_weight);
    (step.upper_bound, step.is_optimal) = match bounds {
        Bounds::OfTheSearch => (found.upper_bound().min(reachable_weight), found.is_optimal()),
        Bounds::Apart(steps) => {
            // What bounds a greater limit bounds this one too.
            let no_less = steps.get(steps.partition_point(|own| own.limit() < step.limit));
            let bound = no_less.map_or(reachable_weight, Step::upper_bound).min(reachable_weight);
            // The two searches sum the same weights in different orders, and the bound has its margin.
            let meets_bound = bound - step.weight <= Margin::of_sum(1, bound).tolerance();
            (bound, no_less.is_some() && meets_bound)
        }
    };
    step
}
