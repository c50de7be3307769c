//! The best sites and the best bound so far at each *point* of a curve, which is one limit on the sites.

use std::sync::Arc;

use super::knapsack::Knapsack;
use super::problem::Problem;
use super::true_totals::Totals;

/// With a point for each number of sites, the sites of all points would take quadratic room. So only evenly spread
/// points keep theirs, which then come to about this many.
const MOST_SITES_KEPT: usize = 200_000;

#[derive(Clone)]
pub(super) struct Frontier {
    /// Ascending. The last is the one that was asked about, and the others are for the curve.
    pub limits: Vec<f64>,
    /// The same on the grid.
    pub budgets: Vec<f64>,
    pub best_totals: Vec<Totals>,
    pub bounds: Vec<f64>,
    /// Those of the last point.
    pub sites: Vec<u32>,
    /// By point: its best sites, if they are kept.
    pub kept_sites: Vec<Option<Arc<[u32]>>>,
    /// One point in so many keeps its sites.
    stride: usize,
}

impl Frontier {
    pub fn new(problem: &Problem, limits: Vec<f64>) -> Self {
        let sites_of_all_points = limits.len().saturating_mul(limits.len()) / 2;
        Self {
            stride: sites_of_all_points.div_ceil(MOST_SITES_KEPT).max(1),
            kept_sites: vec![Some(Arc::default()); limits.len()],
            budgets: limits.iter().map(|&amount| problem.budget(amount)).collect(),
            best_totals: vec![Totals::default(); limits.len()],
            bounds: vec![problem.true_total_weight; limits.len()],
            limits,
            sites: Vec::new(),
        }
    }

    pub fn last(&self) -> usize {
        self.budgets.len() - 1
    }

    pub fn is_solved(&self, point: usize) -> bool {
        self.best_totals[point].weight >= self.bounds[point]
    }

    pub fn unsolved(&self) -> Vec<usize> {
        (0..=self.last()).filter(|&point| !self.is_solved(point)).collect()
    }

    /// Takes sites that are within a point's limit, if they are better. They suit the last point too.
    pub fn offer(&mut self, point: usize, sites: &[u32], totals: Totals) {
        let last = self.last();
        if totals.beats(&self.best_totals[last]) {
            (self.best_totals[last], self.sites) = (totals, sites.to_vec());
        }
        if totals.beats(&self.best_totals[point]) {
            self.set(point, sites, totals);
        }
    }

    /// Gives a point other sites, better or not. The last point's own [`sites`](Self::sites) stay as they are.
    pub fn set(&mut self, point: usize, sites: &[u32], totals: Totals) {
        self.best_totals[point] = totals;
        self.kept_sites[point] = point.is_multiple_of(self.stride).then(|| sites.into());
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

    /// Takes the better sites and the better bound at each point from a copy that has been worked on.
    pub fn merge(&mut self, other: Self) {
        if other.best_totals[self.last()].beats(&self.best_totals[self.last()]) {
            self.sites = other.sites;
        }
        for point in 0..=self.last() {
            // What fits one budget fits the next.
            let before = point.saturating_sub(1);
            let rivals = [
                (other.best_totals[point], other.kept_sites[point].clone()),
                (self.best_totals[before], self.kept_sites[before].clone()),
            ];
            for (totals, sites) in rivals {
                if totals.beats(&self.best_totals[point]) {
                    (self.best_totals[point], self.kept_sites[point]) = (totals, sites);
                }
            }
            self.bounds[point] = self.bounds[point].min(other.bounds[point]);
        }
    }
}
