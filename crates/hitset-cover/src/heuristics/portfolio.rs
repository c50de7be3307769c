//! A component's heuristics, and the choice of those that work in a round.
//!
//! No heuristic suits every component, so each is tried, and those that have lately gained most for their work get
//! most turns. Once none gains, they take turns evenly.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::Kind;
use crate::Thresholds;
use crate::technique::{Allowance, ComponentState, Finding, Task, Technique};

/// The share of a heuristic's past rate of gain that it keeps after a turn. Less follows a change sooner, and is
/// misled more by luck.
const MEMORY: f64 = 0.5;
/// A heuristic that gains nothing still counts as gaining this share of what the best does.
const LEAST_RATE: f64 = 0.1;
/// What is left of a component's work goes to one more heuristic only if it fills this share of a lane.
const LEAST_OF_A_LANE: f64 = 0.15;

/// A heuristic, with how it has done.
struct Entry {
    kind: Kind,
    technique: Box<dyn Technique>,
    /// The cost that it has lately saved for each visit, unless it is untried.
    rate: Option<f64>,
    rounds_waited: u32,
}

impl Technique for Entry {
    fn advance(&mut self, state: &ComponentState, allowance: Allowance) -> Finding {
        let finding = self.technique.advance(state, allowance);
        if let Finding::Cover(cover) = &finding {
            let saving = (state.cost() - state.subproblem.cost_of(cover)).max(0.0);
            let rate = saving / allowance.visits.max(1) as f64;
            self.rate = Some(self.rate.map_or(rate, |past| MEMORY * past + (1.0 - MEMORY) * rate));
        }
        self.rounds_waited = 0;
        finding
    }
}

pub(crate) struct Portfolio {
    entries: Vec<Entry>,
    rng: ChaCha8Rng,
}

impl Portfolio {
    pub fn new(seed: u64, thresholds: &Thresholds) -> Self {
        let mut portfolio = Self { entries: Vec::new(), rng: ChaCha8Rng::seed_from_u64(seed) };
        Kind::ALL.into_iter().for_each(|kind| portfolio.enlist(kind, thresholds));
        portfolio
    }

    fn enlist(&mut self, kind: Kind, thresholds: &Thresholds) {
        let technique = kind.technique(self.rng.random(), thresholds);
        self.entries.push(Entry { kind, technique, rate: None, rounds_waited: 0 });
    }

    /// Tasks with so many visits in all. Only one that can be divided gets more than a lane's.
    pub fn tasks<'a>(
        &'a mut self,
        state: &'a ComponentState,
        visits: usize,
        lane: usize,
        thresholds: &Thresholds,
    ) -> Vec<Task<'a>> {
        // There must be a heuristic for each lane, and this kind suits every component.
        while self.entries.iter().filter(|entry| entry.kind == Kind::WholeRaisingOne).count()
            < visits / lane
        {
            self.enlist(Kind::WholeRaisingOne, thresholds);
        }
        let (mut tasks, mut left) = (Vec::new(), visits);
        for entry in self.by_priority() {
            if !entry.kind.suits(state, left, thresholds) {
                continue;
            }
            let visits = if entry.kind == Kind::RegionsRaisingOne { left } else { left.min(lane) };
            tasks.push(Task { state, technique: entry, visits, lanes: visits.div_ceil(lane) });
            left -= visits;
            if (left as f64) < LEAST_OF_A_LANE * lane as f64 {
                break;
            }
        }
        tasks
    }

    /// The untried come first, and then each by its rate of gain times the rounds that it has waited.
    fn by_priority(&mut self) -> Vec<&mut Entry> {
        let best_rate =
            self.entries.iter().filter_map(|entry| entry.rate).fold(f64::MIN_POSITIVE, f64::max);
        let priority = |entry: &Entry| {
            let merit = entry.rate.map_or(f64::INFINITY, |rate| (rate / best_rate).max(LEAST_RATE));
            merit * f64::from(entry.rounds_waited)
        };
        let mut entries: Vec<_> = self.entries.iter_mut().collect();
        entries
            .iter_mut()
            .for_each(|entry| entry.rounds_waited = entry.rounds_waited.saturating_add(1));
        entries.sort_by(|a, b| priority(b).total_cmp(&priority(a)));
        entries
    }
}
