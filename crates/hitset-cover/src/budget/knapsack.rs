//! The Lagrangian upper bound that some dual prices prove, for every budget at once.
//!
//! With a price y_i ≥ 0 for each set, and s_j the sum of the prices of site j's sets, no sites reach more than
//!
//! ```text
//! Σ_i max(0, weight_i − need_i·y_i)  +  max { Σ_j s_j·x_j : Σ_j cost_j·x_j ≤ budget, 0 ≤ x_j ≤ 1 }
//! ```
//!
//! The second term is a fractional knapsack, which the sites fill in the order of s_j / cost_j.

use super::problem::Problem;
use crate::relaxation::price_sums;

#[derive(Clone)]
pub(super) struct Knapsack {
    /// The first term of the bound.
    pub base: f64,
    /// Each site with its s_j, in the order in which they fill the knapsack.
    pub items: Vec<(usize, f64)>,
}

impl Knapsack {
    pub fn at(problem: &Problem, prices: &[f64]) -> Self {
        let subproblem = &problem.subproblem;
        let left_over = |set: usize| {
            (problem.weights[set] - prices[set] * f64::from(subproblem.needs[set])).max(0.0)
        };
        Self::of(
            (0..prices.len()).map(left_over).sum(),
            price_sums(subproblem, prices).into_iter().enumerate().collect(),
            problem,
        )
    }

    pub fn of(base: f64, mut items: Vec<(usize, f64)>, problem: &Problem) -> Self {
        let density =
            |&(site, price_sum): &(usize, f64)| price_sum / problem.subproblem.costs[site];
        items.sort_by(|a, b| density(b).total_cmp(&density(a)));
        Self { base, items }
    }

    /// The bound for each of some ascending budgets, from the sites that pass a test.
    pub fn bounds(
        &self,
        problem: &Problem,
        budgets: impl IntoIterator<Item = f64>,
        is_allowed: impl Fn(usize) -> bool,
    ) -> impl Iterator<Item = f64> {
        let mut items = self.items.iter().filter(move |&&(site, _)| is_allowed(site)).peekable();
        let (costs, mut spent, mut value) = (&problem.subproblem.costs, 0.0, self.base);
        budgets.into_iter().map(move |budget| {
            while let Some(&(site, price_sum)) =
                items.next_if(|&&(site, _)| spent + costs[site] <= budget)
            {
                (spent, value) = (spent + costs[site], value + price_sum);
            }
            value
                + items
                    .peek()
                    .map_or(0.0, |&&(site, price_sum)| price_sum * ((budget - spent) / costs[site]))
        })
    }
}
