//! One connected component under search: its best cover and bound so far, and the techniques that improve them.

use hitset_model::solving::Margin;

use crate::Thresholds;
use crate::bound::{Bound, CostStep};
use crate::dual_search::DualSearch;
use crate::exact::ExactSearch;
use crate::greedy::greedy_cover;
use crate::heuristics::Portfolio;
use crate::incumbent::Incumbent;
use crate::subproblem::Subproblem;
use crate::technique::{ComponentState, Finding, Task, Technique};

/// A component's part of a round's work, in visits, for its cover, its bound and its exact search.
pub(crate) struct Allotment {
    pub improving: usize,
    pub bounding: usize,
    pub exact: Option<usize>,
    /// The visits of one whole lane in this round.
    pub lane: usize,
}

pub(crate) struct Component {
    pub state: ComponentState,
    pub dual_search: DualSearch,
    heuristics: Portfolio,
    exact_search: ExactSearch,
    is_proved_by_search: bool,
    /// The rounds since the cover last got cheaper.
    pub rounds_without_gain: u32,
}

impl Component {
    pub fn new(subproblem: Subproblem, seed: u64, thresholds: &Thresholds) -> Self {
        let (sets_by_site, dual_search) = (subproblem.sets_by_site(), DualSearch::new(&subproblem));
        let (cover, bound) = (greedy_cover(&subproblem, &sets_by_site), Bound::first(&subproblem));
        let cost_step = CostStep::of(&subproblem);
        Self {
            state: ComponentState {
                subproblem,
                sets_by_site,
                cost_step,
                cover,
                bound,
                have_prices_settled: false,
            },
            dual_search,
            heuristics: Portfolio::new(seed, thresholds),
            exact_search: ExactSearch,
            is_proved_by_search: false,
            rounds_without_gain: 0,
        }
    }

    pub fn member_count(&self) -> usize {
        self.state.subproblem.sets.total()
    }

    pub fn lower_bound(&self) -> f64 {
        let (cost, bound) =
            (self.state.cost(), self.state.cost_step.round_up(self.state.bound.value));
        let margin = Margin::of_sum(self.state.cover.len(), cost);
        debug_assert!(bound <= margin.raise(cost), "a cover beats its bound");
        if self.is_proved_by_search { cost } else { bound.min(cost) }
    }

    pub fn is_solved(&self) -> bool {
        self.lower_bound() >= self.state.cost()
    }

    /// Its techniques' turns in a round.
    pub fn tasks<'a>(&'a mut self, share: Allotment, thresholds: &Thresholds) -> Vec<Task<'a>> {
        let state = &self.state;
        let task =
            |technique: &'a mut dyn Technique, visits| Task { state, technique, visits, lanes: 1 };
        let bounding = self.dual_search.visits_due(&state.subproblem, share.bounding, share.lane);
        let mut tasks = self.heuristics.tasks(state, share.improving, share.lane, thresholds);
        tasks.extend(bounding.map(|visits| task(&mut self.dual_search, visits)));
        tasks.extend(share.exact.map(|visits| task(&mut self.exact_search, visits)));
        tasks
    }

    /// Keeps the best of what a round has found.
    pub fn learn(&mut self, findings: impl IntoIterator<Item = Finding>) {
        let cost_before = self.state.cost();
        for finding in findings {
            match finding {
                Finding::Cover(cover) => self.merge(cover),
                Finding::Optimum(cover) => {
                    self.merge(cover);
                    self.is_proved_by_search = true;
                }
                Finding::Bound(bound) if bound.value > self.state.bound.value => {
                    self.state.bound = bound;
                }
                Finding::Bound(_) => {}
            }
        }
        self.state.have_prices_settled = self.dual_search.has_settled();
        self.rounds_without_gain =
            if self.state.cost() < cost_before { 0 } else { self.rounds_without_gain + 1 };
    }

    /// Takes the better of two covers wherever they differ. Of equals it takes the new one, so that the next
    /// search starts somewhere else.
    fn merge(&mut self, cover: Vec<u32>) {
        let ComponentState { subproblem, sets_by_site, cover: state, .. } = &mut self.state;
        debug_assert!(subproblem.is_covered_by(&cover), "a technique gave no cover");
        let mut incumbent = Incumbent::new(subproblem, sets_by_site, state);
        incumbent.cross_over(&incumbent.differences_from(&cover));
        let merged = incumbent.sites();
        debug_assert!(subproblem.is_covered_by(&merged), "two covers merged into none");
        // The merged cover is the cheapest, unless rounding has hidden a difference.
        for rival in [cover, merged] {
            if subproblem.cost_of(&rival) <= subproblem.cost_of(state) {
                *state = rival;
            }
        }
    }
}
