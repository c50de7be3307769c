//! One independent piece of a search: its best cover and bound so far, and the techniques that improve them.

use crate::Thresholds;
use crate::bound::{Bound, Grain};
use crate::exact::ExactSearch;
use crate::greedy::greedy_cover;
use crate::heuristics::Portfolio;
use crate::incumbent::Incumbent;
use crate::part::Part;
use crate::prover::Prover;
use crate::technique::{Finding, Known, Task, Technique};

/// A piece's part of a round's work, in visits.
pub(crate) struct Share {
    pub improving: usize,
    pub proving: usize,
    pub exact: Option<usize>,
    /// What one lane does in the round.
    pub lane: usize,
}

pub(crate) struct Piece {
    pub known: Known,
    pub prover: Prover,
    heuristics: Portfolio,
    exact_search: ExactSearch,
    is_proved_by_search: bool,
    /// The rounds since the cover last got cheaper.
    pub idle_rounds: u32,
}

impl Piece {
    pub fn new(part: Part, seed: u64, thresholds: &Thresholds) -> Self {
        let (hits, prover) = (part.hits(), Prover::new(&part));
        let (cover, bound) = (greedy_cover(&part, &hits), Bound::first(&part));
        let grain = Grain::of(&part);
        Self {
            known: Known { part, hits, grain, cover, bound, have_prices_settled: false },
            prover,
            heuristics: Portfolio::new(seed, thresholds),
            exact_search: ExactSearch,
            is_proved_by_search: false,
            idle_rounds: 0,
        }
    }

    pub fn member_count(&self) -> usize {
        self.known.part.sets.total()
    }

    pub fn lower_bound(&self) -> f64 {
        /// The bound and the cost are sums in different orders.
        const ROUNDING: f64 = 1e-9;
        let (cost, bound) = (self.known.cost(), self.known.grain.round_up(self.known.bound.value));
        debug_assert!(bound <= cost * (1.0 + ROUNDING), "a cover beats its bound");
        if self.is_proved_by_search { cost } else { bound.min(cost) }
    }

    pub fn is_solved(&self) -> bool {
        self.lower_bound() >= self.known.cost()
    }

    /// Its techniques' turns in a round.
    pub fn tasks<'a>(&'a mut self, share: Share, thresholds: &Thresholds) -> Vec<Task<'a>> {
        let known = &self.known;
        let task =
            |technique: &'a mut dyn Technique, visits| Task { known, technique, visits, lanes: 1 };
        let proving = self.prover.visits_due(&known.part, share.proving, share.lane);
        let mut tasks = self.heuristics.tasks(known, share.improving, share.lane, thresholds);
        tasks.extend(proving.map(|visits| task(&mut self.prover, visits)));
        tasks.extend(share.exact.map(|visits| task(&mut self.exact_search, visits)));
        tasks
    }

    /// Keeps the best of what a round has found.
    pub fn learn(&mut self, findings: impl IntoIterator<Item = Finding>) {
        let cost_before = self.known.cost();
        for finding in findings {
            match finding {
                Finding::Cover(cover) => self.merge(cover),
                Finding::Optimum(cover) => {
                    self.merge(cover);
                    self.is_proved_by_search = true;
                }
                Finding::Bound(bound) if bound.value > self.known.bound.value => {
                    self.known.bound = bound;
                }
                Finding::Bound(_) => {}
            }
        }
        self.known.have_prices_settled = self.prover.has_settled();
        self.idle_rounds = if self.known.cost() < cost_before { 0 } else { self.idle_rounds + 1 };
    }

    /// Takes the better of two covers wherever they differ. Of equals it takes the new one, so that the next
    /// search starts somewhere else.
    fn merge(&mut self, cover: Vec<u32>) {
        let Known { part, hits, cover: known, .. } = &mut self.known;
        debug_assert!(part.is_covered_by(&cover), "a technique gave no cover");
        let mut incumbent = Incumbent::new(part, hits, known);
        incumbent.absorb(&incumbent.differences_from(&cover));
        let merged = incumbent.sites();
        debug_assert!(part.is_covered_by(&merged), "two covers merged into none");
        // The merged cover is the cheapest, unless rounding has hidden a difference.
        for rival in [cover, merged] {
            if part.cost_of(&rival) <= part.cost_of(known) {
                *known = rival;
            }
        }
    }
}
