//! A first answer for every point of a curve, by the greedy rule.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::local_search::LocalSearch;

impl LocalSearch<'_> {
    /// Starting from no site, adds the one with the greatest gain for its cost while each of some ascending
    /// budgets allows, and tells `at_budget` when one is spent. Unlike [`improve`](Self::improve), it takes little
    /// more than linear time however many sites it adds.
    pub fn grow(&mut self, budgets: &[f64], mut at_budget: impl FnMut(&mut Self, usize)) {
        /// A budget passes over this many sites that it cannot afford, before it leaves the rest unspent.
        const MOST_PASSED_OVER: usize = 1000;
        let costs = &self.problem.subproblem.costs;
        // Floats that are not negative are ordered as their bits are.
        let entry = |local_search: &Self, site| {
            (local_search.selection.score_per_cost(site).max(0.0).to_bits(), Reverse(site))
        };
        let unchosen = |local_search: &Self| -> BinaryHeap<_> {
            let sites = (0..costs.len()).filter(|&site| !local_search.selection.has(site));
            sites.map(|site| entry(local_search, site)).collect()
        };
        let mut heap = unchosen(self);
        for (position, &budget) in budgets.iter().enumerate() {
            let mut passed_over = Vec::new();
            while budget - self.selection.cost >= self.problem.least_cost
                && passed_over.len() < MOST_PASSED_OVER
                && let Some(listed @ (_, Reverse(site))) = heap.pop()
            {
                // Gains only fall, so an outdated entry need be corrected only when it comes to the top.
                match entry(self, site) {
                    (0, _) => {}
                    current if current != listed => heap.push(current),
                    _ if costs[site] > budget - self.selection.cost => passed_over.push(listed),
                    _ => self.flip(site),
                }
            }
            heap.extend(passed_over);
            let site_count = self.sites().len();
            at_budget(self, position);
            // Gains have risen if sites were taken out again.
            if self.sites().len() < site_count {
                heap = unchosen(self);
            }
        }
    }
}
