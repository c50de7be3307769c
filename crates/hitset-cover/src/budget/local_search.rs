//! A ruin-and-recreate search for the [most weight](super) within one budget.
//!
//! Each move removes a few sites, spends the budget again by the greedy rule, and is accepted or undone as in simulated
//! annealing. A set's row weight is its weight over its need, so a site's score is what it gains or would lose.

use hitset_model::solving::Deadline;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::problem::Problem;
use super::true_totals::{Totals, TrueTotals};
use crate::scored_selection::ScoredSelection;

/// The greatest score per cost is kept for each run of this many sites, so that finding the best of all is quick.
const GROUP: usize = 64;
/// The first temperature, as a share of what the least useful site reaches. More escapes more local
/// optima, and leaves less time to settle.
const FIRST_TEMPERATURE: f64 = 0.04;
/// The most neighbours that are taken out together with a site.
const MOST_NEIGHBOURS: usize = 3;

pub(super) struct LocalSearch<'a> {
    pub problem: &'a Problem,
    pub selection: ScoredSelection<'a, GROUP>,
    /// By group: the greatest score per cost of an unchosen site, unless the group is dirty.
    group_maxima: Vec<f64>,
    /// The sites flipped since the true totals were updated. While annealing, they are those of the present move,
    /// so that it can be undone.
    journal: Vec<usize>,
    /// These are slower to update than the selection, so they are brought up to date only for a result.
    true_totals: TrueTotals<'a>,
    /// With the journal, the sites on which the two may differ.
    unsettled: Vec<usize>,
    rng: ChaCha8Rng,
}

impl<'a> LocalSearch<'a> {
    pub fn new(problem: &'a Problem, seed: u64) -> Self {
        let row_weight =
            |set: usize| problem.weights[set] / f64::from(problem.subproblem.needs[set]);
        let selection = ScoredSelection::of(
            &[],
            &problem.subproblem,
            &problem.sets_by_site,
            row_weight,
            &problem.weights,
        );
        let group_maxima = vec![0.0; selection.is_dirty.len()];
        Self {
            problem,
            selection,
            group_maxima,
            journal: Vec::new(),
            true_totals: TrueTotals::new(problem),
            unsettled: Vec::new(),
            rng: ChaCha8Rng::seed_from_u64(seed),
        }
    }

    pub fn sites(&self) -> &[u32] {
        &self.selection.chosen
    }

    /// The weight reached on the grid, where the running sum is exact.
    pub fn weight(&self) -> f64 {
        self.selection.covered_weight
    }

    /// About what a unit of cost buys at the edge of the budget.
    pub fn marginal_score_per_cost(&self) -> f64 {
        let scores_per_cost =
            self.sites().iter().map(|&site| self.selection.score_per_cost(site as usize));
        scores_per_cost
            .filter(|&score_per_cost| score_per_cost > 0.0)
            .reduce(f64::min)
            .unwrap_or(1.0)
    }

    pub fn go_to(&mut self, sites: &[u32]) {
        let changed = self.selection.chosen.iter().chain(sites);
        self.unsettled.extend(changed.map(|&site| site as usize));
        self.selection.set_chosen(sites);
    }

    /// Whether the sites really keep a limit.
    pub fn keeps(&mut self, limit: f64) -> bool {
        self.update_true_totals();
        self.true_totals.keeps(limit)
    }

    /// What the sites really come to. If the grid has let in more than a limit allows, the least useful go.
    pub fn settle(&mut self, limit: f64) -> Totals {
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
        self.true_totals.totals()
    }

    fn update_true_totals(&mut self) {
        for site in self.unsettled.drain(..).chain(self.journal.drain(..)) {
            if self.true_totals.selection.has(site) != self.selection.has(site) {
                self.true_totals.flip(site);
            }
        }
    }

    /// Brings the sites within a budget and spends it, and then improves them for some visits.
    pub fn improve(&mut self, budget: f64, visits: usize, deadline: Deadline) {
        self.remove_until_within(budget, None);
        self.add_greedily(budget, None);
        // Annealing starts by copying the sites, which fewer visits would not repay.
        if (1..visits).contains(&self.sites().len()) {
            self.anneal(budget, visits, deadline);
            self.selection.check();
            debug_assert!(self.knows_group_maxima(), "a group's maximum is out of date");
        }
    }

    /// Whether every group that is not dirty has a true maximum.
    fn knows_group_maxima(&self) -> bool {
        let selection = &self.selection;
        let mut unchosen = (0..selection.scores.len()).filter(|&site| !selection.has(site));
        unchosen.all(|site| {
            selection.is_dirty[site / GROUP]
                || selection.score_per_cost(site) <= self.group_maxima[site / GROUP]
        })
    }

    /// Removes the sites that reach nothing of their own, the dearest first.
    pub fn drop_redundant(&mut self) {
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
        let least_useful = self.selection.weakest_site(None, &mut self.rng);
        let first_temperature =
            FIRST_TEMPERATURE * least_useful.map_or(0.0, |site| self.selection.scores[site]);
        let (mut best, mut best_weight) = (self.sites().to_vec(), self.weight());
        let start = self.selection.visits;
        // Annealing ends at its best sites, so those and the sites that it starts from cover all changes.
        self.update_true_totals();
        self.unsettled.extend(best.iter().map(|&site| site as usize));
        while best_weight < self.problem.total_weight && !deadline.has_passed() {
            let done = (self.selection.visits - start) as f64 / visits as f64;
            if done >= 1.0 {
                break;
            }
            let tolerated_loss =
                -first_temperature * (1.0 - done) * libm::log(1.0 - self.rng.random::<f64>());
            let weight_before = self.weight();
            self.journal.clear();
            self.perturb(budget);
            if self.weight() < weight_before - tolerated_loss {
                for site in std::mem::take(&mut self.journal).into_iter().rev() {
                    self.flip(site);
                }
            } else if self.weight() > best_weight {
                best.clear();
                best.extend_from_slice(&self.selection.chosen);
                best_weight = self.weight();
            }
        }
        self.journal.clear();
        self.go_to(&best);
    }

    /// One move, which ends within the budget.
    fn perturb(&mut self, budget: f64) {
        self.selection.visits += 1;
        let Some(&chosen) = self.selection.chosen.choose(&mut self.rng) else { return };
        let chosen = chosen as usize;
        let (mut tabu, mut newcomer) = (None, None);
        match self.rng.random_range(0..4) {
            // Cover a set that is uncovered, at the expense of the weakest sites.
            0 => newcomer = self.best_for_an_uncovered_set(),
            // Let the best other site take this one's place.
            1 => {
                self.flip(chosen);
                tabu = Some(chosen);
            }
            // Rebuild a neighbourhood, starting from a site that may not be the greediest.
            _ => {
                self.flip(chosen);
                for _ in 0..self.rng.random_range(0..=MOST_NEIGHBOURS) {
                    let neighbour = self.near(chosen).and_then(|between| self.chosen_near(between));
                    neighbour.into_iter().for_each(|site| self.flip(site));
                }
                let set = self.problem.sets_by_site.get(chosen).choose(&mut self.rng);
                newcomer = set.and_then(|&set| self.best_in(set as usize, Some(chosen)));
            }
        }
        if let Some(site) = newcomer {
            self.flip(site);
            self.remove_until_within(budget, newcomer);
        }
        self.add_greedily(budget, tabu);
    }

    pub fn flip(&mut self, site: usize) {
        self.journal.push(site);
        match self.selection.has(site) {
            true => self.selection.remove(site),
            false => self.selection.add(site),
        }
    }

    /// A random site that shares a set with another.
    fn near(&mut self, site: usize) -> Option<usize> {
        let set = *self.problem.sets_by_site.get(site).choose(&mut self.rng)?;
        self.problem
            .subproblem
            .sets
            .get(set as usize)
            .choose(&mut self.rng)
            .map(|&site| site as usize)
    }

    fn chosen_near(&mut self, site: usize) -> Option<usize> {
        let set = *self.problem.sets_by_site.get(site).choose(&mut self.rng)?;
        self.problem.subproblem.sets.of(set as usize).find(|&site| self.selection.has(site))
    }

    fn best_in(&self, set: usize, tabu: Option<usize>) -> Option<usize> {
        let selection = &self.selection;
        let members = self
            .problem
            .subproblem
            .sets
            .of(set)
            .filter(|&site| !selection.has(site) && Some(site) != tabu);
        members.max_by(|&a, &b| selection.score_per_cost(a).total_cmp(&selection.score_per_cost(b)))
    }

    fn best_for_an_uncovered_set(&mut self) -> Option<usize> {
        let set = *self.selection.uncovered.choose(&mut self.rng)?;
        self.best_in(set as usize, None)
    }

    /// Removes the least useful sites until the rest are within the budget.
    fn remove_until_within(&mut self, budget: f64, tabu: Option<usize>) {
        while self.selection.cost > budget
            && let Some(site) = self.selection.weakest_site(tabu, &mut self.rng)
        {
            self.flip(site);
        }
    }

    /// Adds the site with the greatest gain for its cost, for as long as one helps and can be afforded.
    fn add_greedily(&mut self, budget: f64, tabu: Option<usize>) {
        while budget - self.selection.cost >= self.problem.least_cost
            && !self.selection.uncovered.is_empty()
            && let Some(site) = self.best_within(budget - self.selection.cost, tabu)
        {
            self.flip(site);
        }
    }

    fn best_within(&mut self, left: f64, tabu: Option<usize>) -> Option<usize> {
        let (selection, costs) = (&mut self.selection, &self.problem.subproblem.costs);
        let (mut best, mut best_score) = (None, 0.0);
        selection.visits += self.group_maxima.len();
        for (group, group_maximum) in self.group_maxima.iter_mut().enumerate() {
            if !std::mem::take(&mut selection.is_dirty[group]) && *group_maximum <= best_score {
                continue;
            }
            *group_maximum = 0.0;
            selection.visits += GROUP;
            for site in (group * GROUP..costs.len().min((group + 1) * GROUP))
                .filter(|&site| !selection.has(site))
            {
                let score_per_cost = selection.score_per_cost(site);
                *group_maximum = group_maximum.max(score_per_cost);
                if score_per_cost > best_score && costs[site] <= left && Some(site) != tabu {
                    (best, best_score) = (Some(site), score_per_cost);
                }
            }
        }
        best
    }
}
