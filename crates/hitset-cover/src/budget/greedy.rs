//! A first answer for every row of a curve, by the greedy rule.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::walk::Walk;

impl Walk<'_> {
    /// Starting from no site, adds the one that is worth most for as long as each of some ascending budgets
    /// allows, and tells `at_budget` when one is spent. Unlike [`improve`](Self::improve), it takes little
    /// more than linear time however many sites it adds.
    pub fn grow(&mut self, budgets: &[f64], mut at_budget: impl FnMut(&mut Self, usize)) {
        /// A budget passes over this many sites that it cannot afford, before it leaves the rest unspent.
        const MOST_PASSED_OVER: usize = 1000;
        let costs = &self.problem.part.costs;
        // Floats that are not negative are ordered as their bits are.
        let entry =
            |walk: &Self, site| (walk.selection.worth(site).max(0.0).to_bits(), Reverse(site));
        let unchosen = |walk: &Self| -> BinaryHeap<_> {
            let sites = (0..costs.len()).filter(|&site| !walk.selection.is_chosen[site]);
            sites.map(|site| entry(walk, site)).collect()
        };
        let mut heap = unchosen(self);
        for (position, &budget) in budgets.iter().enumerate() {
            let mut passed_over = Vec::new();
            while budget - self.selection.cost >= self.problem.least_cost
                && passed_over.len() < MOST_PASSED_OVER
                && let Some(listed @ (_, Reverse(site))) = heap.pop()
            {
                // Worths only fall, so an old entry need be corrected only when it comes to the top.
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
            // Worths have risen if sites were taken out again.
            if self.sites().len() < site_count {
                heap = unchosen(self);
            }
        }
    }
}
