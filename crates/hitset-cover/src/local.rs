//! A weighting local search.
//!
//! It keeps a partial cover cheaper than the best known. Each step adds a site for a random unhit
//! set and removes the least useful ones to pay for it. Sets gain weight while they are unhit,
//! which pushes the search out of local optima.

use rand::{Rng, RngExt};

use crate::part::Part;

/// How many chosen sites are compared to find one to remove.
const TOURNAMENT: usize = 64;

/// A subset of 0..n with constant-time insertion, removal and random access.
struct Subset {
    items: Vec<usize>,
    positions: Vec<usize>,
}

impl Subset {
    fn new(count: usize) -> Self {
        Self { items: Vec::new(), positions: vec![0; count] }
    }

    fn insert(&mut self, item: usize) {
        self.positions[item] = self.items.len();
        self.items.push(item);
    }

    fn remove(&mut self, item: usize) {
        let position = self.positions[item];
        self.items.swap_remove(position);
        if let Some(&moved) = self.items.get(position) {
            self.positions[moved] = position;
        }
    }
}

#[derive(Clone, Copy)]
struct SiteState {
    /// The weight of the sets that choosing it would hit, or that dropping it would lose.
    score: u64,
    last_moved: u64,
    /// False from its removal until one of its sets changes, which prevents simple cycles.
    may_return: bool,
}

#[derive(Clone, Copy)]
struct SetState {
    weight: u64,
    hitters: u32,
    /// The XOR of the chosen sites in it: the one such site, when there is one.
    hitter: u32,
}

pub(crate) struct LocalSearch {
    sites: Vec<SiteState>,
    sets: Vec<SetState>,
    chosen: Subset,
    unhit: Subset,
    cost: f64,
    clock: u64,
}

impl LocalSearch {
    pub fn new(part: &Part, cover: &[usize]) -> Self {
        let site = |site| SiteState {
            score: part.hits.get(site).len() as u64,
            last_moved: 0,
            may_return: true,
        };
        let mut search = Self {
            sites: (0..part.costs.len()).map(site).collect(),
            sets: vec![SetState { weight: 1, hitters: 0, hitter: 0 }; part.sets.len()],
            chosen: Subset::new(part.costs.len()),
            unhit: Subset::new(part.sets.len()),
            cost: 0.0,
            clock: 0,
        };
        (0..part.sets.len()).for_each(|set| search.unhit.insert(set));
        cover.iter().for_each(|&site| search.add(part, site));
        search
    }

    /// Takes some steps, and replaces `best` with any cheaper cover that it meets.
    pub fn run(&mut self, part: &Part, best: &mut Vec<usize>, steps: usize, rng: &mut impl Rng) {
        let mut best_cost = part.cost_of(best);
        // Summed afresh, so that rounding cannot build up.
        self.cost = part.cost_of(&self.chosen.items);
        for _ in 0..steps {
            self.clock += 1;
            let mut added = None;
            if !self.unhit.items.is_empty() {
                let set = self.unhit.items[rng.random_range(0..self.unhit.items.len())];
                let merit = |&site: &usize| {
                    let state = self.sites[site];
                    (state.may_return, self.worth(part, site), u64::MAX - state.last_moved)
                };
                added = part.sets.of(set).max_by_key(merit);
                added.into_iter().for_each(|site| self.add(part, site));
            }
            loop {
                let is_cheaper = self.cost < best_cost * (1.0 - 1e-12);
                if is_cheaper && !self.unhit.items.is_empty() {
                    break;
                }
                if is_cheaper && part.cost_of(&self.chosen.items) < best_cost {
                    best.clone_from(&self.chosen.items);
                    best_cost = part.cost_of(best);
                    self.cost = best_cost;
                }
                let Some(site) = self.least_useful(part, added, rng) else { break };
                self.remove(part, site);
            }
            for &set in &self.unhit.items {
                self.sets[set].weight += 1;
                part.sets.of(set).for_each(|site| self.sites[site].score += 1);
            }
        }
    }

    /// Score for cost, as bits, which order floats that are not negative.
    fn worth(&self, part: &Part, site: usize) -> u64 {
        (self.sites[site].score as f64 / part.costs[site]).to_bits()
    }

    fn least_useful(
        &self,
        part: &Part,
        spared: Option<usize>,
        rng: &mut impl Rng,
    ) -> Option<usize> {
        let chosen = &self.chosen.items;
        let key = |&site: &usize| {
            (Some(site) == spared, self.worth(part, site), self.sites[site].last_moved)
        };
        if chosen.len() <= TOURNAMENT {
            return chosen.iter().copied().min_by_key(key);
        }
        let (start, stride) =
            (rng.random_range(0..chosen.len()), rng.random_range(1..=chosen.len() / TOURNAMENT));
        (0..TOURNAMENT)
            .map(|i| start + i * stride)
            .map(|i| chosen[if i < chosen.len() { i } else { i - chosen.len() }])
            .min_by_key(key)
    }

    fn add(&mut self, part: &Part, site: usize) {
        self.chosen.insert(site);
        self.cost += part.costs[site];
        self.sites[site].last_moved = self.clock;
        for set in part.hits.of(site) {
            let SetState { weight, hitters, hitter } = self.sets[set];
            self.sets[set] =
                SetState { weight, hitters: hitters + 1, hitter: hitter ^ site as u32 };
            if hitters == 0 {
                self.unhit.remove(set);
                for other in part.sets.of(set).filter(|&other| other != site) {
                    self.sites[other].score -= weight;
                    self.sites[other].may_return = true;
                }
            } else if hitters == 1 {
                self.sites[hitter as usize].score -= weight;
            }
        }
    }

    fn remove(&mut self, part: &Part, site: usize) {
        self.chosen.remove(site);
        self.cost -= part.costs[site];
        self.sites[site].last_moved = self.clock;
        self.sites[site].may_return = false;
        for set in part.hits.of(site) {
            let SetState { weight, hitters, hitter } = self.sets[set];
            self.sets[set] =
                SetState { weight, hitters: hitters - 1, hitter: hitter ^ site as u32 };
            if hitters == 1 {
                self.unhit.insert(set);
                for other in part.sets.of(set).filter(|&other| other != site) {
                    self.sites[other].score += weight;
                    self.sites[other].may_return = true;
                }
            } else if hitters == 2 {
                self.sites[hitter as usize ^ site].score += weight;
            }
        }
    }
}
