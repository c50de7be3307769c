//! The best sites and the best bound so far, for each of some budgets.

use super::accounts::Find;
use super::knapsack::Knapsack;
use super::problem::Problem;

#[derive(Clone)]
pub(super) struct Rows {
    /// Ascending. The last is the one that was asked about, and the others are for the curve.
    pub limits: Vec<f64>,
    /// The same on the grid.
    pub budgets: Vec<f64>,
    pub finds: Vec<Find>,
    pub bounds: Vec<f64>,
    /// Those of the last row.
    pub sites: Vec<u32>,
}

impl Rows {
    pub fn new(problem: &Problem, limits: Vec<f64>) -> Self {
        Self {
            budgets: limits.iter().map(|&amount| problem.budget(amount)).collect(),
            finds: vec![Find::default(); limits.len()],
            bounds: vec![problem.true_total_weight; limits.len()],
            limits,
            sites: Vec::new(),
        }
    }

    pub fn last(&self) -> usize {
        self.budgets.len() - 1
    }

    pub fn is_solved(&self, row: usize) -> bool {
        self.finds[row].weight >= self.bounds[row]
    }

    pub fn unsolved(&self) -> Vec<usize> {
        (0..=self.last()).filter(|&row| !self.is_solved(row)).collect()
    }

    /// Takes sites that are within a row's limit, if they are better. They suit the last row too.
    pub fn offer(&mut self, row: usize, sites: &[u32], find: Find) {
        let last = self.last();
        if find.beats(&self.finds[last]) {
            (self.finds[last], self.sites) = (find, sites.to_vec());
        }
        if find.beats(&self.finds[row]) {
            self.finds[row] = find;
        }
    }

    pub fn tighten(&mut self, problem: &Problem, prices: &Knapsack) {
        for (bound, new) in
            self.bounds
                .iter_mut()
                .zip(prices.bounds(problem, self.budgets.iter().copied(), |_| true))
        {
            *bound = bound.min(problem.round_down(new));
        }
    }

    /// Takes the better of each find and bound from a copy that has been worked on.
    pub fn merge(&mut self, other: Self) {
        if other.finds[self.last()].beats(&self.finds[self.last()]) {
            self.sites = other.sites;
        }
        for row in 0..=self.last() {
            // What fits one budget fits the next.
            for find in [other.finds[row], self.finds[row.saturating_sub(1)]] {
                if find.beats(&self.finds[row]) {
                    self.finds[row] = find;
                }
            }
            self.bounds[row] = self.bounds[row].min(other.bounds[row]);
        }
    }
}
