//! A row weighting local search for a cheaper cover.
//!
//! With w_i the *row weight* of set i, it seeks a selection that solves
//!
//! ```text
//! minimise Σ { w_i : set i is uncovered }   such that   the selection costs less than the incumbent
//! ```
//!
//! A selection whose sum is 0 is a better cover. Each step adds a site of a random uncovered set, and pays for it by
//! removing the sites with the least loss for their cost. A row weight grows while its set is uncovered, which pushes
//! the search out of local optima.
//!
//! The scheme follows Gao, Yao, Weise and Li, *An Efficient Local Search Heuristic with Row Weighting for the Unicost
//! Set Covering Problem*. Judging an addition together with its removal, and raising one row weight at a time, follow
//! Luo, Zhang, Su and Lü, *Weighting-Based Local Search Heuristic for the Hitting Set Problem*. Unlike both, it need not
//! cover every set at once to gain, since the [`Incumbent`] takes over any part of the selection that is better.

use hitset_model::Pairs;
use hitset_model::solving::Deadline;
use rand::seq::IndexedRandom;
use rand::{Rng, RngExt};

use super::addition::{Additions, Swap};
use super::removal_order::{RemovalOrder, key};
use crate::incumbent::Incumbent;
use crate::scored_selection::ScoredSelection;
use crate::subproblem::Subproblem;

/// The visits between two looks at the clock.
const BETWEEN_CHECKS: usize = 1 << 17;
/// What a step costs in visits, apart from the members that it reads.
const VISITS_PER_STEP: usize = 100;
/// Running sums of costs are trusted to this share of the cover's.
const COST_TOLERANCE: f64 = 1e-12;
/// The next crossover with the incumbent comes after this many times the visits that the last one took.
const VISITS_BETWEEN_CROSSOVERS: usize = 12;

/// Which row weights grow after a step that has not gained.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Raising {
    /// That of one random uncovered set.
    One,
    /// Those of all uncovered sets.
    All,
}

/// How a search moves.
#[derive(Clone, Copy, Debug)]
pub(super) struct Style {
    pub raising: Raising,
    /// The row weight that a small set starts with. Beside a greater one, each raise disturbs the search less.
    pub first_row_weight: f64,
    /// The share of a row weight's growth that the next round keeps. A round then need not learn afresh which sets
    /// are hard to cover. Below 1, old growth decays.
    pub weight_kept: f64,
    /// Whether each round starts at the best cover, even if the search has done as well itself.
    pub starts_at_the_best: bool,
}

impl Style {
    /// The row weights for a round on a subproblem, from those that the last round ended with, if there was one.
    pub fn row_weights(&self, subproblem: &Subproblem, last: &[f64]) -> Vec<f64> {
        /// Where sets are larger than this, a site is in so many of them that each should count less.
        const SMALL_SET: f64 = 40.0;
        let row_weight = |(set, members): (usize, &[u32])| {
            let first = (self.first_row_weight * (SMALL_SET / members.len() as f64).min(1.0))
                .round()
                .max(1.0);
            last.get(set)
                .map_or(first, |grown| (first + self.weight_kept * (grown - first)).round())
        };
        subproblem.sets.iter().enumerate().map(row_weight).collect()
    }
}

/// Where a search stands, so that it can go on in another round.
pub(super) struct Position {
    /// The cheapest cover that it has met.
    pub cover: Vec<u32>,
    pub selection: Vec<u32>,
    /// By set.
    pub row_weights: Vec<f64>,
}

impl Position {
    pub fn at(cover: Vec<u32>, row_weights: Vec<f64>) -> Self {
        Self { selection: cover.clone(), cover, row_weights }
    }
}

pub(super) struct Weighting<'a> {
    style: Style,
    selection: ScoredSelection<'a, 1>,
    incumbent: Incumbent<'a>,
    removals: RemovalOrder,
    additions: Additions,
    /// By site: the step at which it was last added or removed. Of equals, the one that has rested longest moves.
    last_moved: Vec<u32>,
    step: u32,
    last_added: Option<usize>,
    /// The sites on which the selection may differ from the incumbent, and by site whether it is among them.
    moved: Vec<u32>,
    has_moved: Vec<bool>,
    /// The selection's cost less the incumbent's.
    excess: f64,
    /// The selection counts as cheaper only if its excess is below this.
    cheaper_below: f64,
    next_crossover: usize,
}

impl<'a> Weighting<'a> {
    pub fn new(
        subproblem: &'a Subproblem,
        sets_by_site: &'a Pairs,
        position: &Position,
        style: Style,
    ) -> Self {
        let Position { cover, selection, row_weights } = position;
        let incumbent = Incumbent::new(subproblem, sets_by_site, cover);
        let mut removals = RemovalOrder::new(subproblem.site_count());
        selection.iter().for_each(|&site| removals.insert(site as usize));
        let mut search = Self {
            style,
            selection: ScoredSelection::of(
                selection,
                subproblem,
                sets_by_site,
                |set| row_weights[set],
                &[],
            ),
            moved: incumbent.differences_from(selection),
            incumbent,
            removals,
            additions: Additions::new(subproblem.site_count()),
            last_moved: vec![0; subproblem.site_count()],
            step: 0,
            last_added: None,
            has_moved: vec![false; subproblem.site_count()],
            excess: 0.0,
            cheaper_below: -COST_TOLERANCE * subproblem.cost_of(cover),
            next_crossover: 0,
        };
        search.recount_differences();
        search
    }

    /// Takes steps for some visits.
    pub fn run(mut self, visits: usize, deadline: Deadline, rng: &mut impl Rng) -> Position {
        let mut next_check = 0;
        while self.selection.visits < visits {
            if self.selection.visits >= next_check {
                if deadline.has_passed() {
                    break;
                }
                next_check = self.selection.visits + BETWEEN_CHECKS;
            }
            self.take_a_step(rng);
            if self.selection.visits >= self.next_crossover {
                self.offer_selection();
            }
        }
        self.offer_selection();
        self.selection.check();
        let sets = 0..self.selection.subproblem.sets.len();
        Position {
            cover: self.incumbent.sites(),
            row_weights: sets.map(|set| self.selection.row_weight(set)).collect(),
            selection: self.selection.chosen.to_vec(),
        }
    }

    fn take_a_step(&mut self, rng: &mut impl Rng) {
        self.step = self.step.saturating_add(1);
        self.selection.visits += VISITS_PER_STEP;
        let swap = self.best_swap(rng);
        self.last_added = swap.map(|own| own.added);
        let gain = self.last_added.map_or(0.0, |site| self.flip(site));
        let loss = self.remove_until_cheaper(swap.and_then(|own| own.removed));
        if gain <= loss {
            self.raise_row_weights(rng);
        }
    }

    /// The best move for a random uncovered set.
    fn best_swap(&mut self, rng: &mut impl Rng) -> Option<Swap> {
        let set = *self.selection.uncovered.choose(rng)? as usize;
        self.additions.shortlist(set, &mut self.selection, rng);
        let weakest = self.site_to_remove();
        self.additions.best(weakest, self.last_added, &mut self.selection, &self.last_moved)
    }

    /// Removes sites until the selection is cheaper than the incumbent and is no cover. It returns the row weight lost.
    fn remove_until_cheaper(&mut self, mut first: Option<usize>) -> f64 {
        let mut loss = 0.0;
        loop {
            if self.excess < self.cheaper_below {
                if !self.selection.uncovered.is_empty() {
                    return loss;
                }
                self.offer_selection();
            }
            // The site just added goes only if there is no other.
            let site = first.take().or_else(|| self.site_to_remove());
            let Some(site) = site.or_else(|| self.last_added.take()) else { return loss };
            loss += self.flip(site);
        }
    }

    /// The chosen site with the least loss for its cost, apart from the one that was added last.
    fn site_to_remove(&mut self) -> Option<usize> {
        let Self { removals, selection, last_moved, .. } = self;
        removals
            .first(self.last_added, |site| key(selection.score_per_cost(site), last_moved[site]))
    }

    /// Adds or removes a site, and gives the row weights that this gains or loses.
    fn flip(&mut self, site: usize) -> f64 {
        let Self { removals, selection, .. } = self;
        if selection.has(site) {
            removals.remove(site);
            selection.remove(site);
            // Configuration checking: the site may not return until one of its sets has changed. That prevents
            // simple cycles.
            selection.is_dirty[site] = false;
            self.excess -= selection.subproblem.costs[site];
        } else {
            removals.insert(site);
            selection.add_noting(site, |other| removals.outdate(other));
            self.excess += selection.subproblem.costs[site];
        }
        self.last_moved[site] = self.step;
        if !std::mem::replace(&mut self.has_moved[site], true) {
            self.moved.push(site as u32);
        }
        self.selection.scores[site]
    }

    fn raise_row_weights(&mut self, rng: &mut impl Rng) {
        let uncovered = self.selection.uncovered.len();
        let raised = match self.style.raising {
            _ if uncovered == 0 => return,
            Raising::One => {
                let position = rng.random_range(0..uncovered);
                position..position + 1
            }
            Raising::All => 0..uncovered,
        };
        for position in raised {
            let set = self.selection.uncovered[position] as usize;
            self.selection.raise_row_weight(set);
        }
    }

    /// Lets the incumbent take over what is good in the selection.
    fn offer_selection(&mut self) {
        self.recount_differences();
        let visits = VISITS_PER_STEP + self.incumbent.cross_over(&self.moved);
        self.recount_differences();
        self.selection.visits += visits;
        self.next_crossover = self.selection.visits + VISITS_BETWEEN_CROSSOVERS * visits;
    }

    /// Forgets the sites on which the two agree again. The excess is summed afresh, so rounding cannot build up.
    fn recount_differences(&mut self) {
        let Self { moved, has_moved, selection, incumbent, .. } = self;
        moved.retain(|&site| {
            let site = site as usize;
            has_moved[site] = selection.has(site) != incumbent.has(site);
            has_moved[site]
        });
        self.excess = moved.iter().map(|&site| incumbent.change_of_cost(site as usize)).sum();
    }
}
