//! The technique that raises a component's lower bound, by searching for better dual prices.

use hitset_model::solving::Deadline;

use crate::bound::{Bound, Repriced};
use crate::relaxation::Relaxation;
use crate::subproblem::Subproblem;
use crate::technique::{Allowance, ComponentState, Finding, Technique};

/// Prices wander for this many passes before a lack of progress means anything.
const SETTLING_PASSES: usize = 30;
/// Working out a bound from the prices reads each member about twice, so a turn should read it many more times.
const FEWEST_VISITS_PER_MEMBER: usize = 12;

pub(crate) struct DualSearch {
    relaxation: Relaxation,
    /// The visits that it has been allotted and has not yet made.
    visits_saved: usize,
    visits_made: usize,
    gain_left: f64,
}

impl DualSearch {
    pub fn new(subproblem: &Subproblem) -> Self {
        let relaxation = Relaxation::new(subproblem, 1.0);
        Self { relaxation, visits_saved: 0, visits_made: 0, gain_left: f64::INFINITY }
    }

    pub fn has_settled(&self) -> bool {
        self.relaxation.passes >= SETTLING_PASSES
    }

    /// A guess at how much the bound can still rise.
    pub fn gain_left(&self) -> f64 {
        self.gain_left
    }

    /// Adds some visits to those saved up. Once they are enough for a turn, it returns them, up to a lane's work.
    pub fn visits_due(
        &mut self,
        subproblem: &Subproblem,
        allotted: usize,
        lane: usize,
    ) -> Option<usize> {
        self.visits_saved = self.visits_saved.saturating_add(allotted);
        let enough = (FEWEST_VISITS_PER_MEMBER * subproblem.sets.total()).min(lane);
        // The first prices are worth having at once.
        let is_due = self.visits_saved >= enough || self.visits_made == 0;
        is_due.then(|| std::mem::take(&mut self.visits_saved).clamp(1, lane))
    }

    /// The bound after about so many more visits.
    pub fn bound_after(
        &mut self,
        subproblem: &Subproblem,
        visits: usize,
        deadline: Deadline,
    ) -> Bound {
        self.relaxation.advance(subproblem, None, visits, deadline);
        let prices = self.relaxation.prices_within_costs(subproblem);
        Bound::after_ascent(subproblem, &prices, Repriced::SetsWithAPrice)
    }
}

impl Technique for DualSearch {
    fn advance(&mut self, state: &ComponentState, allowance: Allowance) -> Finding {
        let bound = self.bound_after(&state.subproblem, allowance.visits, allowance.deadline);
        let visits_before = self.visits_made;
        self.visits_made = visits_before.saturating_add(allowance.visits);
        if self.has_settled() && visits_before > 0 {
            // Suppose that the distance to the best bound is inversely proportional to the work done. What is left
            // is then the last turn's gain, times the work before that turn, over the work of that turn.
            let gain = (bound.value - state.bound.value).max(0.0);
            self.gain_left = gain * visits_before as f64 / allowance.visits as f64;
        }
        Finding::Bound(bound)
    }
}
