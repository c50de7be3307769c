//! The technique that raises a piece's lower bound, by the linear relaxation.

use crate::bound::Bound;
use crate::deadline::Deadline;
use crate::part::Part;
use crate::relaxation::Relaxation;
use crate::technique::{Allowance, Finding, Known, Technique};

/// Prices wander for this many passes before a lack of progress means anything.
const SETTLING_PASSES: usize = 30;
/// Working out a bound from the prices reads each member about twice, so a turn should read it many more times.
const FEWEST_VISITS_PER_MEMBER: usize = 12;

pub(crate) struct Prover {
    relaxation: Relaxation,
    /// The visits that it has been allotted and has not yet made, and those that it has made.
    visits_saved: usize,
    visits_made: usize,
    gain_left: f64,
}

impl Prover {
    pub fn new(part: &Part) -> Self {
        let relaxation = Relaxation::new(part, 1.0);
        Self { relaxation, visits_saved: 0, visits_made: 0, gain_left: f64::INFINITY }
    }

    pub fn has_settled(&self) -> bool {
        self.relaxation.passes >= SETTLING_PASSES
    }

    /// A guess at how much the bound can still rise.
    pub fn gain_left(&self) -> f64 {
        self.gain_left
    }

    /// Saves up some more visits, and gives those for a turn once there are enough. A turn fills at most a lane.
    pub fn visits_due(&mut self, part: &Part, allotted: usize, lane: usize) -> Option<usize> {
        self.visits_saved = self.visits_saved.saturating_add(allotted);
        let enough = (FEWEST_VISITS_PER_MEMBER * part.sets.total()).min(lane);
        // The first prices are worth having at once.
        let is_due = self.visits_saved >= enough || self.visits_made == 0;
        is_due.then(|| std::mem::take(&mut self.visits_saved).clamp(1, lane))
    }

    /// The bound after about so many more visits.
    pub fn bound_after(&mut self, part: &Part, visits: usize, deadline: Deadline) -> Bound {
        self.relaxation.advance(part, None, visits, deadline);
        Bound::polished(part, &self.relaxation.prices_within_costs(part), false)
    }
}

impl Technique for Prover {
    fn advance(&mut self, known: &Known, allowance: Allowance) -> Finding {
        let bound = self.bound_after(&known.part, allowance.visits, allowance.deadline);
        let visits_before = self.visits_made;
        self.visits_made = visits_before.saturating_add(allowance.visits);
        if self.has_settled() && visits_before > 0 {
            // If what is left falls as 1 over the work, it is the last gain times the earlier work over the last.
            let gain = (bound.value - known.bound.value).max(0.0);
            self.gain_left = gain * visits_before as f64 / allowance.visits as f64;
        }
        Finding::Bound(bound)
    }
}
