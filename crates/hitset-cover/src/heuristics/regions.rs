//! Restricts the search for a better cover to a core of the sites, or to regions that can be improved independently.
//!
//! Each region has some of the sites, and must meet a part of each set's need. The present cover meets all those
//! requirements, and the parts add up to the needs. So any covers of the regions together cover the whole.

use std::cmp::Reverse;
use std::collections::VecDeque;

use hitset_model::Pairs;
use rand::seq::SliceRandom;
use rand::{Rng, RngExt};

use crate::bound::Bound;
use crate::subproblem::{NONE, Requirement, Split, Subproblem};
use crate::technique::ComponentState;

/// Some sets, each with the part of its need that one region must meet.
type Requirements = Vec<Requirement>;

pub(super) struct Region {
    /// Its origins are sites of the subproblem that it was cut from.
    pub subproblem: Subproblem,
    pub cover: Vec<u32>,
    /// By set: its number in the subproblem that it was cut from.
    pub sets: Vec<u32>,
}

/// The *core*: the cover's sites, and about `breadth` times as many with the least reduced costs. Nearly
/// all of a good cover is among them, and a search is far quicker without the rest.
pub(super) fn core(state: &ComponentState, breadth: f64, rng: &mut impl Rng) -> Region {
    let ComponentState { subproblem, cover, bound: Bound { reduced_costs, .. }, .. } = state;
    let size = (breadth * cover.len() as f64) as usize;
    // A little noise lets the sites near the cut take turns.
    let noisy = |(reduced_cost, cost): (&f64, &f64)| {
        (reduced_cost / cost).max(0.0) * rng.random_range(0.5..1.0)
    };
    let mut noisy_reduced_costs: Vec<_> =
        reduced_costs.iter().zip(&subproblem.costs).map(noisy).collect();
    let cut = match size < noisy_reduced_costs.len() {
        true => *noisy_reduced_costs.clone().select_nth_unstable_by(size, f64::total_cmp).1,
        false => f64::INFINITY,
    };
    cover.iter().for_each(|&site| noisy_reduced_costs[site as usize] = 0.0);
    let (subproblem, numbers) = Split::narrow(subproblem, |site| noisy_reduced_costs[site] <= cut);
    Region {
        sets: (0..subproblem.sets.len() as u32).collect(),
        subproblem,
        cover: cover.iter().map(|&site| numbers[site as usize]).collect(),
    }
}

/// Regions with about `size` of the cover's sites each, round random centres, the largest first.
pub(super) fn divided(state: &ComponentState, size: usize, rng: &mut impl Rng) -> Vec<Region> {
    // An even number keeps two threads equally busy.
    let count = 2 * (state.cover.len() as f64 / (2 * size) as f64).round().max(1.0) as usize;
    let split = Split::new(labels(state, count, rng), count);
    let mut covers = vec![Vec::new(); count];
    for site in state.cover.iter().map(|&site| site as usize) {
        covers[split.labels[site] as usize].push(split.numbers[site]);
    }
    let region = |(label, (requirements, cover)): (usize, (Requirements, _))| {
        let sets = requirements.iter().map(|own| own.set).collect();
        Region { subproblem: split.subproblem(&state.subproblem, label, requirements), cover, sets }
    };
    let by_region = requirements_by_group(state, &split.labels, count, rng);
    let mut regions: Vec<_> = by_region.into_iter().zip(covers).enumerate().map(region).collect();
    regions.sort_by_key(|region| Reverse(region.cover.len()));
    regions
}

/// Each region's requirements, where `labels` has each site's region.
fn requirements_by_group(
    state: &ComponentState,
    labels: &[u32],
    count: usize,
    rng: &mut impl Rng,
) -> Vec<Requirements> {
    let mut sets_of_cover = Pairs::new();
    for &site in &state.cover {
        sets_of_cover.push(state.sets_by_site.get(site as usize).iter().copied());
    }
    let chosen_by_set = sets_of_cover.transposed(state.subproblem.sets.len());
    let (mut requirements_by_group, mut responsible) =
        (vec![Requirements::new(); count], Vec::new());
    for set in 0..state.subproblem.sets.len() {
        responsible.clear();
        responsible
            .extend(chosen_by_set.of(set).map(|position| labels[state.cover[position] as usize]));
        responsible.shuffle(rng);
        // Only as many of the set's chosen sites as it needs make their regions responsible for it.
        responsible.truncate(state.subproblem.need(set));
        responsible.sort_unstable();
        for same in responsible.chunk_by(u32::eq) {
            requirements_by_group[same[0] as usize]
                .push(Requirement { set: set as u32, need: same.len() as u32 });
        }
    }
    requirements_by_group
}

/// By site: the centre that reaches it first, in a breadth-first search from all at once.
fn labels(state: &ComponentState, count: usize, rng: &mut impl Rng) -> Vec<u32> {
    let ComponentState { subproblem, sets_by_site, cover, .. } = state;
    let (mut labels, mut is_seen) =
        (vec![NONE; subproblem.site_count()], vec![false; subproblem.sets.len()]);
    let (mut centres, mut queue) = (cover.clone(), VecDeque::new());
    centres.shuffle(rng);
    for (position, &centre) in centres.iter().enumerate() {
        // Past the first `count`, an unlabelled site lies in a connected component that no centre is in.
        if labels[centre as usize] == NONE {
            labels[centre as usize] = (position % count) as u32;
            queue.push_back(centre as usize);
        }
        if position + 1 < count {
            continue;
        }
        while let Some(site) = queue.pop_front() {
            for set in
                sets_by_site.of(site).filter(|&set| !std::mem::replace(&mut is_seen[set], true))
            {
                for other in subproblem.sets.of(set) {
                    if labels[other] == NONE {
                        labels[other] = labels[site];
                        queue.push_back(other);
                    }
                }
            }
        }
    }
    labels
}
