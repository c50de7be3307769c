//! The one interface of the heuristics, the bound and the exact search.
//!
//! In each round, some of a component's techniques are shown what is known of it, and each gives back what it has
//! found. They share nothing else, so they can run on any threads and in any order.

use hitset_model::Pairs;
use hitset_model::solving::Deadline;

use crate::bound::{Bound, CostStep};
use crate::subproblem::Subproblem;

/// A component of the system, with the best cover and bound at the start of a round.
pub(crate) struct ComponentState {
    pub subproblem: Subproblem,
    /// By site: its sets.
    pub sets_by_site: Pairs,
    pub cost_step: CostStep,
    pub cover: Vec<u32>,
    pub bound: Bound,
    /// The bound's reduced costs are good enough to choose sites by.
    pub have_prices_settled: bool,
}

impl ComponentState {
    pub fn cost(&self) -> f64 {
        self.subproblem.cost_of(&self.cover)
    }
}

/// The work that a technique may do in one round.
#[derive(Clone, Copy)]
pub(crate) struct Allowance<'a> {
    /// How many members it may read. Work is counted in these and not in seconds, so that runs repeat.
    pub visits: usize,
    /// More than one only for a technique that can divide its work.
    pub threads: usize,
    pub deadline: Deadline<'a>,
}

/// What a technique has found in one round.
pub(crate) enum Finding {
    /// A cover, which need not be cheaper than the known one.
    Cover(Vec<u32>),
    /// A cover that is proved to be the cheapest.
    Optimum(Vec<u32>),
    /// A bound, which need not be higher than the known one.
    Bound(Bound),
}

pub(crate) trait Technique: Send {
    /// Goes on from where it stopped in its last round.
    fn advance(&mut self, state: &ComponentState, allowance: Allowance) -> Finding;
}

/// A technique's turn in a round.
pub(crate) struct Task<'a> {
    pub state: &'a ComponentState,
    pub technique: &'a mut dyn Technique,
    pub visits: usize,
    /// How many lanes those visits fill.
    pub lanes: usize,
}
