//! The cheapest sites for a target, which is the partial set covering problem:
//!
//! ```text
//! minimise   Σ_j cost_j·x_j
//! such that  Σ_{j in reach of i} x_j ≥ need_i·z_i,      Σ_i weight_i·z_i ≥ share·Σ_i weight_i
//! ```

use std::io::{self, Write};

use hitset::cover::SetSystem;
use hitset_assign::{Reaching, cheapest_reaching};
use hitset_message::figures::json_number;
use hitset_model::solving::{Deadline, Margin};
use hitset_model::{Answer, Claim, Objective};
use hitset_report::Verdict;
use serde_json::Value;

use super::cheapest_cover::{BOUNDING_SHARE, completed, none_below_the_bound, with_any_curve};
use super::{Covering, Formulation};
use crate::offline::lister::Listing;
use crate::offline::searcher::{Listed, Searcher};

use crate::{Instance, PlanError, Progress, Share};

pub(crate) struct CheapestReaching(pub Share);

impl CheapestReaching {
    /// The target, or all that can be reached if that is less.
    fn weight(&self, instance: &Instance) -> f64 {
        Objective::weight_for(self.0.fraction(), instance.count.total_weight())
            .min(instance.count.reachable_weight())
    }

    fn search_in(
        &self,
        mut system: SetSystem,
        searcher: &Searcher,
        deadline: Deadline,
        report: &mut dyn FnMut(f64, f64),
    ) -> Result<Option<Reaching>, PlanError> {
        let instance = searcher.instance;
        instance.add_served_weight(&mut system)?;
        // Merged cells are summed in another order than the count is, and so may fall short of all by rounding.
        let all: hitset_model::Total =
            system.weights().iter().copied().chain([system.served_weight()]).collect();
        let margin = Margin::of_sum(instance.count.requests() as usize, all.value());
        let weight = match self.weight(instance) {
            wanted
                if wanted >= instance.count.reachable_weight()
                    && wanted - all.value() <= margin.tolerance() =>
            {
                all.value()
            }
            wanted => wanted,
        };
        Ok(cheapest_reaching(&system, weight, &searcher.search_until(deadline), report)?)
    }

    fn claim(
        &self,
        searcher: &Searcher,
        deadline: Deadline,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<Claim, PlanError> {
        let instance = searcher.instance;
        // Some of the requests alone would prove nothing.
        let relaxed_bound = || -> Result<f64, PlanError> {
            let deadline = deadline.share(BOUNDING_SHARE);
            let listed = (!searcher.is_thinned())
                .then(|| searcher.system_for_a_bound(Listing::WithWeights, deadline))
                .transpose()?;
            let Some(Listed { system, .. }) = listed.filter(|own| own.is_whole) else {
                return Ok(0.0);
            };
            Ok(self
                .search_in(system, searcher, deadline, &mut |_, _| {})?
                .map_or(0.0, |own| own.lower_bound()))
        };
        let relaxed_bound = searcher.needs_relaxing().then(relaxed_bound).transpose()?;
        let Listed { system, is_whole, .. } = searcher.system(Listing::WithWeights, deadline)?;
        let bound =
            |of_search: f64| relaxed_bound.unwrap_or(if is_whole { of_search } else { 0.0 });
        let found = self.search_in(system, searcher, deadline, &mut |cost, own| {
            progress(Progress::Search(cost, bound(own)))
        })?;
        let sites = match &found {
            Some(found) => searcher.sites_of(found.sites()),
            None => completed(instance, &[])?,
        };
        let (cost, bound) = (
            instance.site_table.candidates().cost_of(&sites),
            bound(found.map_or(0.0, |own| own.lower_bound())),
        );
        Ok(Claim::new(self.objective(), sites, bound).optimal(cost <= bound))
    }
}

impl Formulation for CheapestReaching {
    fn objective(&self) -> Objective {
        Objective::CheapestReaching(self.0.fraction())
    }

    fn covering(&self) -> Option<&dyn Covering> {
        Some(self)
    }

    fn bound_in_words(&self, answer: &Answer) -> String {
        none_below_the_bound("plan that meets the target", answer)
    }

    fn fields(&self, answer: &Answer) -> Vec<(&'static str, Value)> {
        let own = [
            ("target", self.0.fraction()),
            ("best", answer.cost()),
            ("lower_bound", answer.bound()),
        ];
        own.map(|(name, value)| (name, json_number(value))).into()
    }

    fn verdict(&self, answer: &Answer) -> Verdict {
        Verdict::on_cost(&format!("What does it take to reach {}?", self.0), answer)
    }
}

impl Covering for CheapestReaching {
    fn search(
        &self,
        searcher: &Searcher,
        has_curve: bool,
        deadline: Deadline,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<Claim, PlanError> {
        with_any_curve(
            |deadline, progress| self.claim(searcher, deadline, progress),
            searcher,
            has_curve,
            deadline,
            progress,
        )
    }

    fn is_hitting_set(&self) -> bool {
        false
    }

    fn write_lp(
        &self,
        out: &mut dyn Write,
        system: &SetSystem,
        instance: &Instance,
    ) -> io::Result<()> {
        hitset_io::write_target_lp(out, system, self.weight(instance))
    }
}
