//! What is asked in hindsight, and how long the answer may take.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use hitset::cover::{Limit, Search};
use hitset_assign::Preference;
use hitset_io::Sources;
use hitset_message::mention;
use hitset_model::Measure;
use hitset_model::solving::Deadline;

use super::Share;
use super::objectives::{self, CheapestReaching, Formulation, LeastTravel};
use crate::{Instance, PlanError, Thresholds};

/// What to ask of an [`Instance`](crate::Instance): the cheapest cover, with a limit the most weight, the
/// cheapest sites for a target, or the least travel.
#[derive(Clone, Debug)]
pub struct Question {
    pub(crate) time_limit: Duration,
    start: Option<Instant>,
    seed: u64,
    max_sites: Option<usize>,
    budget: Option<f64>,
    measure: Option<Measure>,
    target: Option<Share>,
    pub(crate) may_split: bool,
    pub(crate) preference: Preference,
    pub(crate) has_curve: bool,
    pub(crate) has_report: bool,
    stop: Arc<AtomicBool>,
    pub(crate) thresholds: Thresholds,
}

impl Default for Question {
    fn default() -> Self {
        Self {
            time_limit: Duration::from_secs(5),
            start: None,
            seed: 0,
            max_sites: None,
            budget: None,
            measure: None,
            target: None,
            may_split: false,
            preference: Preference::default(),
            has_curve: false,
            has_report: false,
            stop: Arc::default(),
            thresholds: Thresholds::default(),
        }
    }
}

impl Question {
    /// The cheapest cover that five seconds find, with the seed 0.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets how long the answer may take.
    pub fn with_time_limit(self, time_limit: Duration) -> Self {
        Self { time_limit, ..self }
    }

    /// Counts the time from an earlier moment, such as before the files were read.
    pub fn counting_from(self, start: Instant) -> Self {
        Self { start: Some(start), ..self }
    }

    /// Sets the seed of the search.
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Asks for the most weight that this many new sites reach.
    pub fn with_max_sites(self, max_sites: Option<usize>) -> Self {
        Self { max_sites, ..self }
    }

    /// Asks for the most weight that new sites of this cost reach.
    pub fn with_budget(self, budget: Option<f64>) -> Self {
        Self { budget, ..self }
    }

    /// Asks for the least travel, within any limit on the sites. The sources should then be
    /// [prepared](Self::prepare).
    pub fn minimizing(self, measure: Option<Measure>) -> Self {
        Self { measure, ..self }
    }

    /// Asks for the cheapest sites that reach a share of all the weight.
    pub fn with_target(self, target: Option<Share>) -> Self {
        Self { target, ..self }
    }

    /// Whether a request may be shared among several sites that have capacities.
    pub fn splitting(self, may_split: bool) -> Self {
        Self { may_split, ..self }
    }

    /// Says what decides between answers that are equally good.
    pub fn preferring(self, preference: Preference) -> Self {
        Self { preference, ..self }
    }

    /// Whether to find the best for each smaller limit too.
    pub fn with_curve(self, has_curve: bool) -> Self {
        Self { has_curve, ..self }
    }

    /// Whether to leave some of the time for making a [report](crate::Findings::report).
    pub fn with_time_for_a_report(self, has_report: bool) -> Self {
        Self { has_report, ..self }
    }

    /// Lets another thread end the search with the best so far, by setting a flag.
    pub fn stop_on(self, stop: Arc<AtomicBool>) -> Self {
        Self { stop, ..self }
    }

    #[doc(hidden)]
    pub fn with_thresholds(self, thresholds: Thresholds) -> Self {
        Self { thresholds, ..self }
    }

    /// The limit, if there is one. It is an error if there are two, or the budget is negative.
    pub fn limit(&self) -> Result<Option<Limit>, PlanError> {
        let limit = match (self.max_sites, self.budget) {
            (Some(_), Some(_)) => {
                let (sites, budget) = (mention("max-sites"), mention("budget"));
                return Err(PlanError::setting(format!(
                    "{sites} and {budget} are two different limits; give one"
                )));
            }
            (count, cost) => count.map(Limit::Sites).or(cost.map(Limit::Cost)),
        };
        limit.map_or(Ok(()), Limit::check)?;
        Ok(limit)
    }

    /// Refuses settings that do not go together, before any work is done.
    pub fn check(&self) -> Result<(), PlanError> {
        self.formulation().map(drop)
    }

    /// The objective that the settings come to.
    pub(crate) fn formulation(&self) -> Result<Box<dyn Formulation>, PlanError> {
        let (limit, [minimize, target]) = (self.limit()?, ["minimize", "target"].map(mention));
        let refusal = match (self.measure, self.target, limit) {
            (None, None, _) => return Ok(objectives::of_limit(limit)),
            (None, Some(share), None) => return Ok(Box::new(CheapestReaching(share))),
            (Some(_), Some(_), _) => {
                format!("{minimize} and {target} are two different questions; give one")
            }
            (None, Some(_), Some(_)) => {
                let limit = mention(if self.budget.is_some() { "budget" } else { "max-sites" });
                format!(
                    "{target} finds the least cost itself, so it does not go with {limit}; give one"
                )
            }
            (Some(_), ..) if self.preference == Preference::Backup => format!(
                "{} is for questions of covering, and does not go with {minimize}",
                mention("prefer backup")
            ),
            (Some(measure), None, None) if measure != Measure::Total => {
                format!(
                    "with no limit, {} would open every site; {}",
                    mention(&format!("minimize {}", measure.as_str())),
                    objectives::ask_for_a_limit()
                )
            }
            (Some(measure), None, _) => {
                return Ok(Box::new(LeastTravel {
                    measure,
                    max_sites: self.max_sites,
                    budget: self.budget,
                }));
            }
        };
        Err(PlanError::setting(refusal))
    }

    /// Has some sources read as this question needs, and refuses what does not go with it.
    ///
    /// For travel, reach then needs no limit. For travel, capacities and backup, cells are not merged.
    pub fn prepare(&self, sources: Sources) -> Result<Sources, PlanError> {
        let has_needs =
            sources.has_need_column() || sources.options().need().is_some_and(|need| need > 1);
        self.check_with(sources.has_capacities(), has_needs)?;
        if sources.has_load_column() && !sources.has_capacities() {
            return Err(PlanError::setting(format!(
                "a load has no use without capacities; {}",
                ask_for_capacities()
            )));
        }
        let options = sources.options().clone().with_unlimited_reach(self.measure.is_some());
        let keeps_cells = sources.keeps_cells()
            || self.measure.is_some()
            || self.preference == Preference::Backup;
        Ok(sources.with_options(options).keeping_cells(keeps_cells).searching_for(self.time_limit))
    }

    /// Refuses what does not go with capacities or needs, or without them.
    pub(crate) fn check_with(
        &self,
        has_capacities: bool,
        has_needs: bool,
    ) -> Result<(), PlanError> {
        let one_site = |rival: &str| {
            format!(
                "{} does not go with {rival}, which sends each request to one site",
                mention("need")
            )
        };
        let refusal = match (has_capacities, has_needs) {
            (false, _) if self.may_split => format!(
                "{} has no use without capacities; {}",
                mention("split"),
                ask_for_capacities()
            ),
            (true, true) => one_site(&mention("capacity")),
            (_, true) if self.measure.is_some() => one_site(&mention("minimize")),
            (true, _) if self.preference == Preference::Backup => {
                format!(
                    "{} does not go with {}, since a second site may have no room",
                    mention("prefer backup"),
                    mention("capacity")
                )
            }
            _ => return self.check(),
        };
        Err(PlanError::setting(refusal))
    }

    /// How much of the time limit has gone. The instance's [routing time](Instance::routing_time) does not count.
    pub(crate) fn time_spent(&self, instance: &Instance) -> Duration {
        self.start
            .map_or(Duration::ZERO, |start| start.elapsed().saturating_sub(instance.routing_time()))
    }

    /// The time that a search of an instance would have, if it began now.
    pub fn time_left(&self, instance: &Instance) -> Duration {
        self.time_limit.saturating_sub(self.time_spent(instance))
    }

    pub(crate) fn deadline(&self, instance: &Instance) -> Deadline<'_> {
        Deadline::after(self.time_left(instance), Some(&self.stop))
    }

    /// The solvers' settings for one step of the search.
    pub(crate) fn search_until(&self, deadline: Deadline) -> Search {
        Search::new()
            .time_limit(deadline.left())
            .seed(self.seed)
            .stop_on(self.stop.clone())
            .with_thresholds(self.thresholds.search)
    }
}

fn ask_for_capacities() -> String {
    format!(
        "give them with {} or {}",
        mention("capacity N"),
        mention("site-column capacity=HEADER")
    )
}
