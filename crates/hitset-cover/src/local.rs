//! A weighting local search for a cheaper cover.
//!
//! It keeps a partial cover cheaper than the best known. Each step adds a site for a random unserved
//! set and removes the least useful ones to pay for it. Sets gain weight while they are unserved,
//! which pushes the search out of local optima. The scheme follows Gao, Yao, Weise and Li, *An
//! Efficient Local Search Heuristic with Row Weighting for the Unicost Set Covering Problem*.

use rand::{Rng, RngExt};

use crate::deadline::Deadline;
use crate::part::{LARGEST_EXACT_SUM, Part};
use crate::selection::Selection;

/// The visits between two looks at the clock.
const BETWEEN_CHECKS: usize = 1 << 17;
/// Running sums of costs are trusted to this share.
const COST_TOLERANCE: f64 = 1e-12;

/// The cheapest cover that it meets within some visits, and of equals the last. Moving on among
/// equal covers lets the next search start somewhere new. It starts from the sets' `stakes`, and leaves
/// there what they have grown to.
pub(crate) fn improve(
    part: &Part,
    mut best: Vec<u32>,
    stakes: &mut [f64],
    visits: usize,
    deadline: Deadline,
    rng: &mut impl Rng,
) -> Vec<u32> {
    let hits = part.hits();
    let mut selection = Selection::<1>::new(part, &hits, |set| stakes[set].round(), &[]);

    selection.set_chosen(&best);
    let mut best_cost = part.cost_of(&best);
    let has_exact_sums =
        part.has_whole_costs() && part.costs.iter().sum::<f64>() < LARGEST_EXACT_SUM;
    let (mut last_moved, mut next_check) = (vec![0; part.site_count()], 0);
    for step in 1_u64.. {
        if selection.visits >= next_check {
            if selection.visits >= visits || deadline.has_passed() {
                break;
            }
            next_check = visits.min(selection.visits + BETWEEN_CHECKS);
            // Summed afresh, so that rounding cannot build up.
            selection.cost = part.cost_of(&selection.chosen.items);
        }
        selection.visits += 1;
        let added = site_to_add(&selection, &last_moved, rng);
        if let Some(site) = added {
            selection.add(site);
            last_moved[site] = step;
        }
        loop {
            let is_cover = selection.unserved.items.is_empty();
            if is_cover && selection.cost <= best_cost * (1.0 + COST_TOLERANCE) {
                if !has_exact_sums {
                    selection.cost = part.cost_of(&selection.chosen.items);
                }
                if selection.cost <= best_cost {
                    best.clone_from(&selection.chosen.items);
                    best_cost = selection.cost;
                }
            }
            if !is_cover && selection.cost < best_cost * (1.0 - COST_TOLERANCE) {
                break;
            }
            let Some(site) = selection.least_worth(added, |site| last_moved[site], rng) else {
                break;
            };
            selection.remove(site);
            last_moved[site] = step;
            // It may not return until one of its sets has changed, which prevents simple cycles.
            selection.is_stirred[site] = false;
        }
        selection.raise_unserved();
    }
    selection.check_books();
    stakes.iter_mut().enumerate().for_each(|(set, stake)| *stake = selection.stake(set));
    best
}

/// The best site for a random unserved set, and of equals the one that has rested longest.
fn site_to_add(selection: &Selection<1>, last_moved: &[u64], rng: &mut impl Rng) -> Option<usize> {
    let unserved = &selection.unserved.items;
    let set = *unserved.get(rng.random_range(0..unserved.len().max(1)))?;
    let merit = |&site: &usize| {
        // Floats that are not negative are ordered as their bits are.
        (selection.is_stirred[site], selection.worth(site).to_bits(), u64::MAX - last_moved[site])
    };
    selection
        .part
        .sets
        .of(set as usize)
        .filter(|&site| !selection.is_chosen[site])
        .max_by_key(merit)
}
