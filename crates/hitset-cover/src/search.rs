//! The settings of a search in hindsight, and the search for the cheapest cover:
//!
//! ```text
//! minimise Σ_j cost_j·x_j   such that   Σ_{j in set i} x_j ≥ need_i,   x_j ∈ {0, 1}
//! ```
//!
//! The system is [reduced](crate::reduce) and split into [components](crate::component). These are then worked on in
//! [rounds](crate::rounds), until each one's cover meets its bound or the time is up.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use hitset_model::in_parallel;
use hitset_model::solving::Deadline;

use crate::component::Component;
use crate::free::FreeSites;
use crate::reduce::reduced_components;
use crate::subproblem::Subproblem;
use crate::{Hindsight, SetSystem, Thresholds, rounds};

/// The most of the time that may go into shrinking the system.
const REDUCING_SHARE: f64 = 0.25;

/// The search for the hindsight optimum: the cheapest cover, or [the most weight](Self::reach) within
/// a limit.
///
/// For a cover it shrinks the system by reductions and splits it into independent components. Each gets a
/// bound from the linear relaxation and a cover from row weighting local search. A small one also gets branch and
/// bound. It uses every core, and about eight bytes for each
/// member. The search ends when every component is solved or time is up. Its work is planned without regard
/// to the number of cores, so the result depends on the machine only where the time cuts a step short.
#[derive(Clone, Debug)]
pub struct Search {
    time_limit: Duration,
    pub(crate) seed: u64,
    stop: Option<Arc<AtomicBool>>,
    pub(crate) goal: Option<f64>,
    pub(crate) thresholds: Thresholds,
}

impl Default for Search {
    fn default() -> Self {
        Self {
            time_limit: Duration::from_secs(5),
            seed: 0,
            stop: None,
            goal: None,
            thresholds: Thresholds::default(),
        }
    }
}

impl Search {
    /// A search of at most five seconds, with the seed 0.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the time limit. A first answer and bound are always found, which takes a few passes over
    /// the system however short the limit is.
    pub fn time_limit(self, time_limit: Duration) -> Self {
        Self { time_limit, ..self }
    }

    /// Sets the seed of the local search.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Lets another thread end the search early, with the best so far, by setting a flag.
    pub fn stop_on(self, stop: Arc<AtomicBool>) -> Self {
        Self { stop: Some(stop), ..self }
    }

    #[doc(hidden)]
    pub fn with_thresholds(self, thresholds: Thresholds) -> Self {
        Self { thresholds, ..self }
    }

    /// Ends the search as soon as an answer is as good as a cost or a weight, or the bound shows that none is.
    pub fn settling_for(self, goal: f64) -> Self {
        Self { goal: Some(goal), ..self }
    }

    #[doc(hidden)]
    pub fn seed_and_thresholds(&self) -> (u64, Thresholds) {
        (self.seed, self.thresholds)
    }

    #[doc(hidden)]
    pub fn deadline(&self) -> Deadline<'_> {
        Deadline::after(self.time_limit, self.stop.as_deref())
    }

    /// Searches.
    pub fn run(&self, system: &SetSystem) -> Hindsight {
        self.run_with_progress(system, |_| {})
    }

    /// Searches, and shows `report` the result so far after each round of work.
    pub fn run_with_progress(
        &self,
        system: &SetSystem,
        report: impl FnMut(&Hindsight),
    ) -> Hindsight {
        self.consume(system.clone(), report)
    }

    /// As [`run_with_progress`](Self::run_with_progress), without a copy of the system.
    pub fn consume(&self, system: SetSystem, report: impl FnMut(&Hindsight)) -> Hindsight {
        cheapest_cover(Subproblem::whole(system), self, self.deadline(), report)
    }
}

/// The sites are numbered as in the subproblem, whatever its origins.
pub(crate) fn cheapest_cover(
    mut whole: Subproblem,
    search: &Search,
    deadline: Deadline,
    mut report: impl FnMut(&Hindsight),
) -> Hindsight {
    let Search { seed, goal, thresholds, .. } = search;
    let (costs, threads) = (whole.costs.clone(), thresholds.thread_count());
    whole.origins = (0..costs.len() as u32).collect();
    let free = FreeSites::take_from(&mut whole);
    let (taken, subproblems) =
        reduced_components(whole, deadline.share(REDUCING_SHARE), thresholds);

    let mut components =
        in_parallel(subproblems.into_iter().zip(0..), threads, |(subproblem, index)| {
            Component::new(subproblem, seed.wrapping_add(index), thresholds)
        });
    let mut so_far = Hindsight::gather(&costs, &taken, &components, free.as_ref());
    let mut visits = 0.0;
    for round in 0..thresholds.most_rounds {
        let is_settled =
            goal.is_some_and(|goal| so_far.cost() <= goal || so_far.lower_bound() > goal);
        if so_far.is_optimal()
            || is_settled
            || visits >= thresholds.most_visits
            || deadline.has_passed()
        {
            break;
        }
        report(&so_far);
        visits += rounds::run_round(&mut components, round, thresholds, deadline);
        so_far = Hindsight::gather(&costs, &taken, &components, free.as_ref());
    }
    so_far
}
