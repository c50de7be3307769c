//! Branch and bound, for budgets with few sites or a tight relaxation.

use super::accounts::{Accounts, Find};
use super::knapsack::Knapsack;
use super::problem::Problem;
use super::rows::Rows;
use crate::deadline::Deadline;

/// The search gives up at more sites than this, which bounds the depth of its recursion.
const MOST_CHOSEN: usize = 300;

/// Looks for sites that reach more than a row's. If it has tried all that could, the row is solved.
pub(super) fn prove(
    problem: &Problem,
    prices: &Knapsack,
    (rows, row): (&mut Rows, usize),
    visits: usize,
    deadline: Deadline,
) {
    let mut loads = vec![0.0; problem.part.site_count()];
    prices.items.iter().for_each(|&(site, load)| loads[site] = load);
    let mut search = Branching {
        problem,
        prices,
        is_decided: vec![false; loads.len()],
        loads,
        accounts: Accounts::new(problem),
        limit: rows.limits[row],
        chosen: Vec::new(),
        best: None,
        best_weight: rows.finds[row].weight,
        visits_left: visits,
        deadline,
    };
    let is_finished = search.branch(rows.budgets[row], 0.0, 0.0);
    if let Some((sites, find)) = search.best {
        rows.offer(row, &sites, find);
    }
    if is_finished {
        rows.bounds[row] = rows.finds[row].weight;
    }
}

struct Branching<'a> {
    problem: &'a Problem,
    prices: &'a Knapsack,
    loads: Vec<f64>,
    accounts: Accounts<'a>,
    limit: f64,
    is_decided: Vec<bool>,
    chosen: Vec<u32>,
    best: Option<(Vec<u32>, Find)>,
    /// Its true weight. The bounds are on the grid, which only adds weight, so none prunes a better one.
    best_weight: f64,
    visits_left: usize,
    deadline: Deadline<'a>,
}

impl Branching<'_> {
    /// Searches all ways to spend what is left. On the grid the chosen sites reach `weight`, and have
    /// `load` between them. False if the work or the time ran out.
    fn branch(&mut self, left: f64, weight: f64, load: f64) -> bool {
        // The grid rounds costs down, so it may let in sites that the limit does not.
        if !self.accounts.keeps(self.limit) {
            return true;
        }
        let find = self.accounts.find();
        if find.weight > self.best_weight {
            (self.best, self.best_weight) = (Some((self.chosen.clone(), find)), find.weight);
        }
        let problem = self.problem;
        let costs = &problem.part.costs;
        self.visits_left = self.visits_left.saturating_sub(problem.hits.total() + 16 * costs.len());
        if self.visits_left == 0 || self.chosen.len() > MOST_CHOSEN || self.deadline.has_passed() {
            return false;
        }
        // A second bound prices each unserved set in full, shared among the sites that it still lacks.
        let share = |set: usize| match self.accounts.lacks[set] {
            ..=0 => 0.0,
            lack => problem.weights[set] / f64::from(lack),
        };
        let candidates =
            (0..costs.len()).filter(|&site| !self.is_decided[site] && costs[site] <= left);
        let gains = candidates.map(|site| (site, problem.hits.of(site).map(share).sum()));
        let gains = Knapsack::of(weight, gains.filter(|&(_, gain)| gain > 0.0).collect(), problem);

        // Each site in turn is chosen, and then ruled out for those after it.
        let (mut is_finished, mut tried) = (true, 0);
        for &(site, _) in &gains.items {
            let is_allowed = |site: usize| !self.is_decided[site] && costs[site] <= left;
            let may_improve = |prices: &Knapsack, left: f64, more: f64| {
                let mut bounds = prices.bounds(problem, [left], is_allowed);
                bounds.any(|bound| problem.round_down(bound + more) > self.best_weight)
            };
            if !is_finished
                || !may_improve(&gains, left, 0.0)
                || !may_improve(self.prices, left, load)
            {
                break;
            }
            let (left, load) = (left - costs[site], load + self.loads[site]);
            let is_hopeful = self
                .prices
                .bounds(problem, [left], |other| other != site && is_allowed(other))
                .any(|bound| problem.round_down(bound + load) > self.best_weight);
            self.visits_left = self.visits_left.saturating_sub(3 * costs.len());
            self.is_decided[site] = true;
            tried += 1;
            if is_hopeful {
                self.chosen.push(site as u32);
                let gained = self.accounts.flip(site);
                is_finished = self.branch(left, weight + gained, load);
                self.chosen.pop();
                self.accounts.flip(site);
            }
            is_finished &= self.visits_left > 0 && !self.deadline.has_passed();
        }
        gains.items[..tried].iter().for_each(|&(site, _)| self.is_decided[site] = false);
        is_finished
    }
}
