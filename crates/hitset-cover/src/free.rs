//! The sites that cost nothing, which a search for the cheapest cover need not decide on.

use crate::greedy::greedy_cover;
use crate::part::{Part, Split};
use crate::reduce::take;

/// The sets that have a free site, as they were before those sites were taken.
pub(crate) struct FreeSites(Part);

impl FreeSites {
    /// Takes all the free sites of a part, if it has any. Every later step may then divide by a cost.
    pub fn take_from(part: &mut Part) -> Option<Self> {
        let is_free: Vec<_> = part.costs.iter().map(|&cost| cost == 0.0).collect();
        if !is_free.contains(&true) {
            return None;
        }
        let mut helped = part.clone();
        helped.retain_sets(|set| part.sets.of(set).any(|site| is_free[site]));
        take(part, &is_free);
        Some(Self(helped))
    }

    /// As few free sites as the greedy rule finds that complete a cover, where a search has chosen the
    /// paid ones. Both go by their origins, in ascending order. A free site that helps no one stays closed.
    pub fn needed_beside(&self, paid: &[usize]) -> Vec<usize> {
        let mut left = self.0.clone();
        let is_paid_for = |&origin: &u32| paid.binary_search(&(origin as usize)).is_ok();
        let is_taken: Vec<_> = left.origins.iter().map(is_paid_for).collect();
        take(&mut left, &is_taken);
        let (mut free, _) = Split::narrow(&left, |site| left.costs[site] == 0.0);
        free.costs.fill(1.0);
        let origin = |site: u32| left.origins[free.origins[site as usize] as usize] as usize;
        greedy_cover(&free, &free.hits()).into_iter().map(origin).collect()
    }
}
