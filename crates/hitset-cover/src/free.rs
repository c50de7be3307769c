//! The sites that cost nothing, which a search for the cheapest cover need not decide on.

use crate::greedy::greedy_cover;
use crate::reduce::take;
use crate::subproblem::{Split, Subproblem};

/// The sets that have a free site, as they were before those sites were taken.
pub(crate) struct FreeSites(Subproblem);

impl FreeSites {
    /// Takes all the free sites of a subproblem, if it has any. Every later step may then divide by a cost.
    pub fn take_from(subproblem: &mut Subproblem) -> Option<Self> {
        let is_free: Vec<_> = subproblem.costs.iter().map(|&cost| cost == 0.0).collect();
        if !is_free.contains(&true) {
            return None;
        }
        let mut helped = subproblem.clone();
        helped.retain_sets(|set| subproblem.sets.of(set).any(|site| is_free[site]));
        take(subproblem, &is_free);
        Some(Self(helped))
    }

    /// The free sites that the greedy rule adds to some paid ones to complete a cover. A free site that helps no
    /// set stays closed. All sites have the numbers of the whole system, and `paid` is in ascending order.
    pub fn needed_beside(&self, paid: &[usize]) -> Vec<usize> {
        let mut left = self.0.clone();
        let is_paid_for = |&origin: &u32| paid.binary_search(&(origin as usize)).is_ok();
        let is_taken: Vec<_> = left.origins.iter().map(is_paid_for).collect();
        take(&mut left, &is_taken);
        let (mut free, _) = Split::narrow(&left, |site| left.costs[site] == 0.0);
        free.costs.fill(1.0);
        let origin = |site: u32| left.origins[free.origins[site as usize] as usize] as usize;
        greedy_cover(&free, &free.sets_by_site()).into_iter().map(origin).collect()
    }
}
