//! A first cover, by Chvátal's greedy rule: always choose the site that minimises
//!
//! ```text
//! cost_j / (the number of uncovered sets that hold site j)
//! ```

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use hitset_model::Pairs;
use hitset_model::solving::Selection;

use crate::subproblem::Subproblem;

/// The greedy rule's cover, without the sites that later ones have made redundant.
pub(crate) fn greedy_cover(subproblem: &Subproblem, sets_by_site: &Pairs) -> Vec<u32> {
    let sites = 0..subproblem.site_count();
    let mut gains: Vec<_> = sites.clone().map(|site| sets_by_site.get(site).len() as u32).collect();
    // Positive floats are ordered as their bits are.
    let cost_per_set =
        |site: usize, gain: u32| (subproblem.costs[site] / f64::from(gain)).to_bits();
    let mut heap: BinaryHeap<_> =
        sites.map(|site| Reverse((cost_per_set(site, gains[site]), site))).collect();
    let mut selection = Selection::empty(subproblem.site_count(), &subproblem.needs);
    let mut cover = Vec::new();
    while let Some(Reverse((listed_cost, site))) = heap.pop() {
        match gains[site] {
            0 => {}
            // Gains only fall, so an outdated entry need be corrected only when it comes to the top.
            gain if cost_per_set(site, gain) != listed_cost => {
                heap.push(Reverse((cost_per_set(site, gain), site)))
            }
            _ => {
                cover.push(site as u32);
                selection.flip(site, sets_by_site.get(site), |touched| {
                    if touched.surplus_with_site == 0 {
                        subproblem.sets.of(touched.row).for_each(|other| gains[other] -= 1);
                    }
                });
            }
        }
    }
    cover.retain(|&site| {
        let sets = sets_by_site.get(site as usize);
        let is_redundant = sets.iter().all(|&set| selection.surplus(set as usize) > 0);
        if is_redundant {
            selection.flip(site as usize, sets, |_| {});
        }
        !is_redundant
    });
    cover
}
