//! The upper bound that some prices prove, for every budget at once.
//!
//! Let each set sell its members' help at a price, up to its weight over its need. Then no sites reach
//! more than the weight that the prices leave over, plus those sites' loads. The most load within a
//! budget is at most a fractional knapsack's.

use super::problem::Problem;
use crate::relaxation::loads;

#[derive(Clone)]
pub(super) struct Knapsack {
    /// The weight that the prices leave over.
    pub base: f64,
    /// Each site with its load, the most load for its cost first.
    pub items: Vec<(usize, f64)>,
}

impl Knapsack {
    pub fn at(problem: &Problem, prices: &[f64]) -> Self {
        let part = &problem.part;
        let left_over =
            |set: usize| (problem.weights[set] - prices[set] * f64::from(part.needs[set])).max(0.0);
        Self::of(
            (0..prices.len()).map(left_over).sum(),
            loads(part, prices).into_iter().enumerate().collect(),
            problem,
        )
    }

    pub fn of(base: f64, mut items: Vec<(usize, f64)>, problem: &Problem) -> Self {
        let density = |&(site, load): &(usize, f64)| load / problem.part.costs[site];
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
        let (costs, mut spent, mut value) = (&problem.part.costs, 0.0, self.base);
        budgets.into_iter().map(move |budget| {
            while let Some(&(site, load)) =
                items.next_if(|&&(site, _)| spent + costs[site] <= budget)
            {
                (spent, value) = (spent + costs[site], value + load);
            }
            value
                + items.peek().map_or(0.0, |&&(site, load)| load * ((budget - spent) / costs[site]))
        })
    }
}
