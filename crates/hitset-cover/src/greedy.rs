//! A first cover, by the greedy rule.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use hitset_model::Pairs;

use crate::part::Part;

/// Always takes the site with the least cost for each set that it helps, and then drops those that
/// later ones have made idle.
pub(crate) fn greedy_cover(part: &Part, hits: &Pairs) -> Vec<u32> {
    let mut gains: Vec<_> =
        (0..part.site_count()).map(|site| hits.get(site).len() as u32).collect();
    // Positive floats are ordered as their bits are.
    let price = |site: usize, gain: u32| (part.costs[site] / f64::from(gain)).to_bits();
    let mut heap: BinaryHeap<_> =
        (0..part.site_count()).map(|site| Reverse((price(site, gains[site]), site))).collect();
    let (mut cover, mut hitters) = (Vec::new(), vec![0; part.sets.len()]);
    while let Some(Reverse((listed_price, site))) = heap.pop() {
        match gains[site] {
            0 => {}
            // Prices only rise, so an old entry need be corrected only when it comes to the top.
            gain if price(site, gain) != listed_price => {
                heap.push(Reverse((price(site, gain), site)))
            }
            _ => {
                cover.push(site as u32);
                for set in hits.of(site) {
                    hitters[set] += 1;
                    if hitters[set] == part.needs[set] {
                        part.sets.of(set).for_each(|other| gains[other] -= 1);
                    }
                }
            }
        }
    }
    cover.retain(|&site| {
        let is_idle = hits.of(site as usize).all(|set| hitters[set] > part.needs[set]);
        if is_idle {
            hits.of(site as usize).for_each(|set| hitters[set] -= 1);
        }
        !is_idle
    });
    cover
}
