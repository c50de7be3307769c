//! The best sites and the best bound so far, for each of some budgets.

use std::sync::Arc;

use super::accounts::Find;
use super::knapsack::Knapsack;
use super::problem::Problem;

/// With a row for each number of sites, the sites of all rows would take quadratic room. So only evenly spread
/// rows keep theirs, which then come to about this many.
const MOST_SITES_KEPT: usize = 200_000;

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
    /// By row: the sites of its find, if they are kept.
    pub kept_sites: Vec<Option<Arc<[u32]>>>,
    /// One row in so many keeps its sites.
    stride: usize,
}

impl Rows {
    pub fn new(problem: &Problem, limits: Vec<f64>) -> Self {
        let sites_of_all_rows = limits.len().saturating_mul(limits.len()) / 2;
        Self {
            stride: sites_of_all_rows.div_ceil(MOST_SITES_KEPT).max(1),
            kept_sites: vec![Some(Arc::default()); limits.len()],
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
            self.set(row, sites, find);
        }
    }

    /// Gives a row other sites, better or not. The last row's own [`sites`](Self::sites) stay as they are.
    pub fn set(&mut self, row: usize, sites: &[u32], find: Find) {
        self.finds[row] = find;
        self.kept_sites[row] = row.is_multiple_of(self.stride).then(|| sites.into());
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
            let before = row.saturating_sub(1);
            let rivals = [
                (other.finds[row], other.kept_sites[row].clone()),
                (self.finds[before], self.kept_sites[before].clone()),
            ];
            for (find, sites) in rivals {
                if find.beats(&self.finds[row]) {
                    (self.finds[row], self.kept_sites[row]) = (find, sites);
                }
            }
            self.bounds[row] = self.bounds[row].min(other.bounds[row]);
        }
    }
}
