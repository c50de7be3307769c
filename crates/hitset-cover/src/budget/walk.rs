//! A local search within a budget: ruin a little, rebuild greedily, and accept as annealing does.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::accounts::{Accounts, Find};
use super::problem::Problem;
use crate::deadline::Deadline;
use crate::selection::Selection;

/// The best worth is kept for each run of this many sites, so that finding the best of all is quick.
const GROUP: usize = 64;
/// The first temperature, as a share of what the least useful site reaches. More escapes more local
/// optima, and leaves less time to settle.
const HEAT: f64 = 0.04;
/// The most neighbours that are taken out together with a site.
const MOST_NEIGHBOURS: usize = 3;

pub(super) struct Walk<'a> {
    pub problem: &'a Problem,
    pub selection: Selection<'a, GROUP>,
    /// By group: the greatest worth of an unchosen site, unless the group is stirred.
    best_worths: Vec<f64>,
    /// The sites flipped since the accounts were updated, or while annealing in this move, to undo it by.
    journal: Vec<usize>,
    /// They are dearer to keep than the selection, so they are brought up to date only for a result.
    accounts: Accounts<'a>,
    /// With the journal, the sites on which the two may differ.
    unsettled: Vec<usize>,
    rng: ChaCha8Rng,
}

impl<'a> Walk<'a> {
    pub fn new(problem: &'a Problem, seed: u64) -> Self {
        let row_weight = |set: usize| problem.weights[set] / f64::from(problem.part.needs[set]);
        let selection =
            Selection::of(&[], &problem.part, &problem.hits, row_weight, &problem.weights);
        let best_worths = vec![0.0; selection.is_stirred.len()];
        Self {
            problem,
            selection,
            best_worths,
            journal: Vec::new(),
            accounts: Accounts::new(problem),
            unsettled: Vec::new(),
            rng: ChaCha8Rng::seed_from_u64(seed),
        }
    }

    pub fn sites(&self) -> &[u32] {
        &self.selection.chosen.items
    }

    /// The weight reached on the grid, where the running sum is exact.
    pub fn weight(&self) -> f64 {
        self.selection.won
    }

    /// About what a unit of cost buys at the edge of the budget.
    pub fn marginal_worth(&self) -> f64 {
        let worths = self.sites().iter().map(|&site| self.selection.worth(site as usize));
        worths.filter(|&worth| worth > 0.0).reduce(f64::min).unwrap_or(1.0)
    }

    pub fn go_to(&mut self, sites: &[u32]) {
        let changed = self.selection.chosen.items.iter().chain(sites);
        self.unsettled.extend(changed.map(|&site| site as usize));
        self.selection.set_chosen(sites);
    }

    /// Whether the sites really keep a limit.
    pub fn keeps(&mut self, limit: f64) -> bool {
        self.update_accounts();
        self.accounts.keeps(limit)
    }

    /// What the sites really come to. If the grid has let in more than a limit allows, the least useful go.
    pub fn settle(&mut self, limit: f64) -> Find {
        if !self.keeps(limit) {
            let (costs, scores) = (&self.problem.true_costs, &self.selection.scores);
            let mut paid: Vec<_> = self.sites().iter().map(|&site| site as usize).collect();
            paid.retain(|&site| costs[site] > 0.0);
            paid.sort_by(|&a, &b| (scores[b] / costs[b]).total_cmp(&(scores[a] / costs[a])));
            while !self.keeps(limit)
                && let Some(site) = paid.pop()
            {
                self.flip(site);
            }
        }
        self.accounts.find()
    }

    fn update_accounts(&mut self) {
        for site in self.unsettled.drain(..).chain(self.journal.drain(..)) {
            if self.accounts.is_chosen[site] != self.selection.is_chosen[site] {
                self.accounts.flip(site);
            }
        }
    }

    /// Brings the sites within a budget and spends it, and then improves them for some visits.
    pub fn improve(&mut self, budget: f64, visits: usize, deadline: Deadline) {
        self.shed(budget, None);
        self.fill(budget, None);
        // Annealing starts by copying the sites, which fewer visits would not repay.
        if (1..visits).contains(&self.sites().len()) {
            self.anneal(budget, visits, deadline);
            self.selection.check_books();
            debug_assert!(self.knows_best_worths(), "a group's best worth is out of date");
        }
    }

    /// Whether no unchosen site is worth more than is kept for its group, unless that is stirred.
    fn knows_best_worths(&self) -> bool {
        let selection = &self.selection;
        let mut unchosen =
            (0..selection.is_chosen.len()).filter(|&site| !selection.is_chosen[site]);
        unchosen.all(|site| {
            selection.is_stirred[site / GROUP]
                || selection.worth(site) <= self.best_worths[site / GROUP]
        })
    }

    /// Removes the sites that reach nothing of their own, the dearest first.
    pub fn drop_idle(&mut self) {
        let (mut sites, costs) = (self.sites().to_vec(), &self.problem.true_costs);
        sites.sort_by(|&a, &b| costs[b as usize].total_cmp(&costs[a as usize]));
        for site in sites {
            let weight = self.weight();
            self.flip(site as usize);
            if self.weight() < weight {
                self.flip(site as usize);
            }
        }
    }

    fn anneal(&mut self, budget: f64, visits: usize, deadline: Deadline) {
        let least_useful = self.selection.least_worth(None, &mut self.rng);
        let heat = HEAT * least_useful.map_or(0.0, |site| self.selection.scores[site]);
        let (mut best, mut best_weight) = (self.sites().to_vec(), self.weight());
        let start = self.selection.visits;
        // Annealing ends at its best sites, so those and the sites that it starts from cover all changes.
        self.update_accounts();
        self.unsettled.extend(best.iter().map(|&site| site as usize));
        while best_weight < self.problem.total_weight && !deadline.has_passed() {
            let done = (self.selection.visits - start) as f64 / visits as f64;
            if done >= 1.0 {
                break;
            }
            let tolerated_loss = -heat * (1.0 - done) * libm::log(1.0 - self.rng.random::<f64>());
            let weight_before = self.weight();
            self.journal.clear();
            self.shake(budget);
            if self.weight() < weight_before - tolerated_loss {
                for site in std::mem::take(&mut self.journal).into_iter().rev() {
                    self.flip(site);
                }
            } else if self.weight() > best_weight {
                best.clone_from(&self.selection.chosen.items);
                best_weight = self.weight();
            }
        }
        self.journal.clear();
        self.go_to(&best);
    }

    /// One move, which ends within the budget.
    fn shake(&mut self, budget: f64) {
        self.selection.visits += 1;
        let Some(&chosen) = self.selection.chosen.items.choose(&mut self.rng) else { return };
        let chosen = chosen as usize;
        let (mut barred, mut newcomer) = (None, None);
        match self.rng.random_range(0..4) {
            // Serve a set that is missed, at the expense of whatever is worth least.
            0 => newcomer = self.best_for_an_unserved_set(),
            // Let the best other site take this one's place.
            1 => {
                self.flip(chosen);
                barred = Some(chosen);
            }
            // Rebuild a neighbourhood, starting from a site that may not be the greediest.
            _ => {
                self.flip(chosen);
                for _ in 0..self.rng.random_range(0..=MOST_NEIGHBOURS) {
                    let neighbour = self.near(chosen).and_then(|between| self.chosen_near(between));
                    neighbour.into_iter().for_each(|site| self.flip(site));
                }
                let set = self.problem.hits.get(chosen).choose(&mut self.rng);
                newcomer = set.and_then(|&set| self.best_in(set as usize, Some(chosen)));
            }
        }
        if let Some(site) = newcomer {
            self.flip(site);
            self.shed(budget, newcomer);
        }
        self.fill(budget, barred);
    }

    pub fn flip(&mut self, site: usize) {
        self.journal.push(site);
        match self.selection.is_chosen[site] {
            true => self.selection.remove(site),
            false => self.selection.add(site),
        }
    }

    /// A random site that shares a set with another.
    fn near(&mut self, site: usize) -> Option<usize> {
        let set = *self.problem.hits.get(site).choose(&mut self.rng)?;
        self.problem.part.sets.get(set as usize).choose(&mut self.rng).map(|&site| site as usize)
    }

    fn chosen_near(&mut self, site: usize) -> Option<usize> {
        let set = *self.problem.hits.get(site).choose(&mut self.rng)?;
        self.problem.part.sets.of(set as usize).find(|&site| self.selection.is_chosen[site])
    }

    fn best_in(&self, set: usize, barred: Option<usize>) -> Option<usize> {
        let selection = &self.selection;
        let members = self
            .problem
            .part
            .sets
            .of(set)
            .filter(|&site| !selection.is_chosen[site] && Some(site) != barred);
        members.max_by(|&a, &b| selection.worth(a).total_cmp(&selection.worth(b)))
    }

    fn best_for_an_unserved_set(&mut self) -> Option<usize> {
        let set = *self.selection.unserved.items.choose(&mut self.rng)?;
        self.best_in(set as usize, None)
    }

    /// Removes the least useful sites until the rest are within the budget.
    fn shed(&mut self, budget: f64, spared: Option<usize>) {
        while self.selection.cost > budget
            && let Some(site) = self.selection.least_worth(spared, &mut self.rng)
        {
            self.flip(site);
        }
    }

    /// Adds the site that is worth most, for as long as one helps and can be afforded.
    fn fill(&mut self, budget: f64, barred: Option<usize>) {
        while budget - self.selection.cost >= self.problem.least_cost
            && !self.selection.unserved.items.is_empty()
            && let Some(site) = self.best_within(budget - self.selection.cost, barred)
        {
            self.flip(site);
        }
    }

    fn best_within(&mut self, left: f64, barred: Option<usize>) -> Option<usize> {
        let (selection, costs) = (&mut self.selection, &self.problem.part.costs);
        let (mut best, mut best_worth) = (None, 0.0);
        selection.visits += self.best_worths.len();
        for (group, group_worth) in self.best_worths.iter_mut().enumerate() {
            if !std::mem::take(&mut selection.is_stirred[group]) && *group_worth <= best_worth {
                continue;
            }
            *group_worth = 0.0;
            selection.visits += GROUP;
            for site in (group * GROUP..costs.len().min((group + 1) * GROUP))
                .filter(|&site| !selection.is_chosen[site])
            {
                let worth = selection.worth(site);
                *group_worth = group_worth.max(worth);
                if worth > best_worth && costs[site] <= left && Some(site) != barred {
                    (best, best_worth) = (Some(site), worth);
                }
            }
        }
        best
    }
}
