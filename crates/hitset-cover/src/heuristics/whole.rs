//! The technique that searches a whole component, and goes on from round to round with the row weights it has learnt.

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use super::weighting::{Position, Style, Weighting};
use crate::technique::{Allowance, ComponentState, Finding, Technique};

pub(super) struct WholeSearch {
    style: Style,
    /// Where its last round ended.
    position: Option<Position>,
    rng: ChaCha8Rng,
}

impl WholeSearch {
    pub fn new(style: Style, seed: u64) -> Self {
        Self { style, position: None, rng: ChaCha8Rng::seed_from_u64(seed) }
    }

    fn start(&mut self, state: &ComponentState) -> Position {
        let (last, style) = (self.position.take(), &self.style);
        let row_weights =
            style.row_weights(&state.subproblem, last.as_ref().map_or(&[], |own| &own.row_weights));
        match last {
            Some(own)
                if !style.starts_at_the_best
                    && state.subproblem.cost_of(&own.cover) <= state.cost() =>
            {
                Position { row_weights, ..own }
            }
            _ => Position::at(state.cover.clone(), row_weights),
        }
    }
}

impl Technique for WholeSearch {
    fn advance(&mut self, state: &ComponentState, allowance: Allowance) -> Finding {
        let search =
            Weighting::new(&state.subproblem, &state.sets_by_site, &self.start(state), self.style);
        let end = search.run(allowance.visits, allowance.deadline, &mut self.rng);
        Finding::Cover(self.position.insert(end).cover.clone())
    }
}
