//! The cheapest sites for a target: minimise Σ cost·x, such that the requests which have their need weigh at
//! least a share of all.

use std::io::{self, Write};

use hitset::cover::SetSystem;
use hitset_assign::{Reaching, cheapest_reaching};
use hitset_message::figures::{json_number, rounded_down};
use hitset_model::{Answer, Claim, Objective};
use hitset_report::Verdict;
use serde_json::Value;

use super::cheapest_cover::{BOUNDING_SHARE, completed, with_any_curve};
use super::{Covering, Formulation};
use crate::offline::clock::Clock;
use crate::offline::lister::Listing;
use crate::offline::searcher::{Listed, Searcher};
use crate::output::counts::reached;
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
        instance: &Instance,
        clock: &Clock,
        report: &mut dyn FnMut(f64, f64),
    ) -> Result<Option<Reaching>, PlanError> {
        instance.add_served_weight(&mut system)?;
        // Merged cells are summed in another order than the count is, and so may fall short of all by rounding.
        let all: hitset_model::Total =
            system.weights().iter().copied().chain([system.served_weight()]).collect();
        let weight = match self.weight(instance) {
            wanted
                if wanted >= instance.count.reachable_weight()
                    && all.value() > wanted * (1.0 - 1e-9) =>
            {
                all.value()
            }
            wanted => wanted,
        };
        Ok(cheapest_reaching(&system, weight, &clock.search(), report)?)
    }

    fn claim(
        &self,
        searcher: &Searcher,
        clock: &Clock,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<Claim, PlanError> {
        let instance = searcher.instance;
        // Some of the requests alone would prove nothing.
        let relaxed_bound = || -> Result<f64, PlanError> {
            let clock = clock.share(BOUNDING_SHARE);
            let listed = (!searcher.is_thinned())
                .then(|| searcher.system_for_a_bound(Listing::WithWeights, &clock))
                .transpose()?;
            let Some(Listed { system, .. }) = listed.filter(|own| own.is_whole) else {
                return Ok(0.0);
            };
            Ok(self
                .search_in(system, instance, &clock, &mut |_, _| {})?
                .map_or(0.0, |own| own.lower_bound()))
        };
        let relaxed_bound = searcher.needs_relaxing().then(relaxed_bound).transpose()?;
        let Listed { system, is_whole, .. } = searcher.system(Listing::WithWeights, clock)?;
        let bound =
            |of_search: f64| relaxed_bound.unwrap_or(if is_whole { of_search } else { 0.0 });
        let found = self.search_in(system, instance, clock, &mut |cost, own| {
            progress(Progress::Search(cost, bound(own)))
        })?;
        let sites = match &found {
            Some(found) => searcher.sites_of(found.sites()),
            None => completed(instance, &[])?,
        };
        let (cost, bound) = (
            instance.table.candidates().cost_of(&sites),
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

    fn achievement(&self, answer: &Answer, _: Option<&str>) -> Option<String> {
        Some(format!("reaching {}", reached(answer.count())))
    }

    fn bound_in_words(&self, answer: &Answer) -> String {
        format!("none that meet the target cost less than {}", rounded_down(answer.bound()))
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
        clock: &Clock,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<Claim, PlanError> {
        with_any_curve(
            |clock, progress| self.claim(searcher, clock, progress),
            searcher,
            has_curve,
            clock,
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
