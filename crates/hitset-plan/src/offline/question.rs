//! What is asked in hindsight, and how long the answer may take.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use hitset::cover::Limit;
use hitset_message::mention;

use super::clock::Clock;
use super::objectives::{self, Formulation};
use crate::{PlanError, Thresholds};

/// What to ask of an [`Instance`](crate::Instance): the cheapest cover, or with a limit the most weight.
#[derive(Clone, Debug)]
pub struct Question {
    time_limit: Duration,
    start: Option<Instant>,
    seed: u64,
    max_sites: Option<usize>,
    budget: Option<f64>,
    pub(crate) has_curve: bool,
    pub(crate) has_report: bool,
    stop: Arc<AtomicBool>,
    thresholds: Thresholds,
}

impl Default for Question {
    fn default() -> Self {
        Self {
            time_limit: Duration::from_secs(5),
            start: None,
            seed: 0,
            max_sites: None,
            budget: None,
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

    /// Whether to find the weight for each smaller limit too.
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
        self.limit().map(objectives::of_limit)
    }

    /// `uncounted` is some of the time since the start, which the limit leaves out.
    pub(crate) fn clock(&self, uncounted: Duration) -> Clock {
        let now = Instant::now();
        let start = self.start.map_or(now, |start| now.min(start + uncounted));
        Clock {
            start,
            limit: self.time_limit,
            seed: self.seed,
            stop: self.stop.clone(),
            thresholds: self.thresholds,
        }
    }
}
