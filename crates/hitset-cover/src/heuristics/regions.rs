//! Cuts the search for a better cover into regions that can be improved independently.
//!
//! Each region has some of the sites, and for each set the duty to keep a part of its need. The
//! present cover meets every duty, and so any covers of the regions together cover the whole.

use std::cmp::Reverse;
use std::collections::VecDeque;

use hitset_model::Pairs;
use rand::seq::SliceRandom;
use rand::{Rng, RngExt};

use crate::bound::Bound;
use crate::part::{NONE, Part, Split};
use crate::technique::Known;

/// Some sets, each with the part of its need that one region must keep.
type Duty = Vec<(u32, u32)>;

pub(super) struct Region {
    /// Its origins are sites of the part that it was cut from.
    pub part: Part,
    pub cover: Vec<u32>,
    /// By set: its number in the part that it was cut from.
    pub sets: Vec<u32>,
}

/// The *core*: the cover's sites, and about `breadth` times as many that the prices favour. Nearly
/// all of a good cover is among them, and a search is far quicker without the rest.
pub(super) fn core(known: &Known, breadth: f64, rng: &mut impl Rng) -> Region {
    let Known { part, cover, bound: Bound { slacks, .. }, .. } = known;
    let size = (breadth * cover.len() as f64) as usize;
    // A little noise lets the sites near the cut take turns.
    let noisy = |(slack, cost): (&f64, &f64)| (slack / cost).max(0.0) * rng.random_range(0.5..1.0);
    let mut handicaps: Vec<_> = slacks.iter().zip(&part.costs).map(noisy).collect();
    let cut = match size < handicaps.len() {
        true => *handicaps.clone().select_nth_unstable_by(size, f64::total_cmp).1,
        false => f64::INFINITY,
    };
    cover.iter().for_each(|&site| handicaps[site as usize] = 0.0);
    let (part, numbers) = Split::narrow(part, |site| handicaps[site] <= cut);
    Region {
        sets: (0..part.sets.len() as u32).collect(),
        part,
        cover: cover.iter().map(|&site| numbers[site as usize]).collect(),
    }
}

/// Regions with about `size` of the cover's sites each, round random centres, the largest first.
pub(super) fn divided(known: &Known, size: usize, rng: &mut impl Rng) -> Vec<Region> {
    // An even number keeps two cores equally busy.
    let count = 2 * (known.cover.len() as f64 / (2 * size) as f64).round().max(1.0) as usize;
    let split = Split::new(labels(known, count, rng), count);
    let mut covers = vec![Vec::new(); count];
    for site in known.cover.iter().map(|&site| site as usize) {
        covers[split.labels[site] as usize].push(split.numbers[site]);
    }
    let region = |(label, (duty, cover)): (usize, (Duty, _))| {
        let sets = duty.iter().map(|&(set, _)| set).collect();
        Region { part: split.part(&known.part, label, duty), cover, sets }
    };
    let duties = duties(known, &split.labels, count, rng);
    let mut regions: Vec<_> = duties.into_iter().zip(covers).enumerate().map(region).collect();
    regions.sort_by_key(|region| Reverse(region.cover.len()));
    regions
}

/// Each region's duty, where `labels` has each site's region.
fn duties(known: &Known, labels: &[u32], count: usize, rng: &mut impl Rng) -> Vec<Duty> {
    let mut sets_of_cover = Pairs::new();
    for &site in &known.cover {
        sets_of_cover.push(known.hits.get(site as usize).iter().copied());
    }
    let chosen_by_set = sets_of_cover.transposed(known.part.sets.len());
    let (mut duties, mut bearers) = (vec![Duty::new(); count], Vec::new());
    for set in 0..known.part.sets.len() {
        bearers.clear();
        bearers
            .extend(chosen_by_set.of(set).map(|position| labels[known.cover[position] as usize]));
        bearers.shuffle(rng);
        // Only as many of the set's chosen sites as it needs must be kept up by their regions.
        bearers.truncate(known.part.need(set));
        bearers.sort_unstable();
        for same in bearers.chunk_by(u32::eq) {
            duties[same[0] as usize].push((set as u32, same.len() as u32));
        }
    }
    duties
}

/// By site: the centre that reaches it first, in a breadth-first search from all at once.
fn labels(known: &Known, count: usize, rng: &mut impl Rng) -> Vec<u32> {
    let Known { part, hits, cover, .. } = known;
    let (mut labels, mut is_seen) = (vec![NONE; part.site_count()], vec![false; part.sets.len()]);
    let (mut centres, mut queue) = (cover.clone(), VecDeque::new());
    centres.shuffle(rng);
    for (position, &centre) in centres.iter().enumerate() {
        // Past the first `count`, an unlabelled site lies in a part that no centre is in.
        if labels[centre as usize] == NONE {
            labels[centre as usize] = (position % count) as u32;
            queue.push_back(centre as usize);
        }
        if position + 1 < count {
            continue;
        }
        while let Some(site) = queue.pop_front() {
            for set in hits.of(site).filter(|&set| !std::mem::replace(&mut is_seen[set], true)) {
                for other in part.sets.of(set) {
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
