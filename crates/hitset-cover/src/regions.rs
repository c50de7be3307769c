//! Cuts the search for a better cover into regions that can be improved independently.
//!
//! Each region has some of the sites, and for each set the duty to keep a part of its need. The
//! present cover meets every duty, and so any covers of the regions together cover the whole.

use std::collections::VecDeque;

use rand::seq::SliceRandom;
use rand::{Rng, RngExt};

use crate::part::{NONE, Part, Split};

/// Some sets, each with the part of its need that one region must keep.
type Duty = Vec<(u32, u32)>;

pub(crate) struct Region {
    /// Its origins are sites of the part that it was cut from.
    pub part: Part,
    pub cover: Vec<u32>,
    /// By set: its number in the part that it was cut from.
    pub sets: Vec<u32>,
}

/// The *core*: the cover's sites, and about `breadth` times as many that the prices favour. Nearly
/// all of a good cover is among them, and a search is far quicker without the rest.
pub(crate) fn core(
    part: &Part,
    cover: &[u32],
    slacks: &[f64],
    breadth: f64,
    rng: &mut impl Rng,
) -> Region {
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

impl Region {
    /// Regions with about `size` of the cover's sites each, round random centres. They keep this
    /// region's origins.
    pub fn divided(self, size: usize, rng: &mut impl Rng) -> Vec<Self> {
        let count = (self.cover.len() as f64 / size as f64).round() as usize;
        if count < 2 {
            return vec![self];
        }
        let split = Split::new(self.labels(count, rng), count);
        let mut is_chosen = vec![false; self.part.site_count()];
        let (mut covers, mut duties) = (vec![Vec::new(); count], vec![Vec::new(); count]);
        for site in self.cover.iter().map(|&site| site as usize) {
            is_chosen[site] = true;
            covers[split.labels[site] as usize].push(split.numbers[site]);
        }
        let mut bearers = Vec::new();
        for set in 0..self.part.sets.len() {
            bearers.clear();
            bearers.extend(
                self.part
                    .sets
                    .of(set)
                    .filter(|&site| is_chosen[site])
                    .map(|site| split.labels[site]),
            );
            bearers.shuffle(rng);
            // Only as many of the set's chosen sites as it needs must be kept up by their regions.
            bearers.truncate(self.part.need(set));
            bearers.sort_unstable();
            for same in bearers.chunk_by(u32::eq) {
                duties[same[0] as usize].push((set as u32, same.len() as u32));
            }
        }
        let region = |(label, (duty, cover)): (usize, (Duty, _))| {
            let sets = duty.iter().map(|&(set, _)| self.sets[set as usize]).collect();
            let mut part = split.part(&self.part, label, duty);
            part.origins
                .iter_mut()
                .for_each(|origin| *origin = self.part.origins[*origin as usize]);
            Self { part, cover, sets }
        };
        duties.into_iter().zip(covers).enumerate().map(region).collect()
    }

    /// By site: the centre that reaches it first, in a breadth-first search from all at once.
    fn labels(&self, count: usize, rng: &mut impl Rng) -> Vec<u32> {
        let (hits, mut centres) = (self.part.hits(), self.cover.clone());
        centres.shuffle(rng);
        let (mut labels, mut is_seen) =
            (vec![NONE; self.part.site_count()], vec![false; self.part.sets.len()]);
        let mut queue = VecDeque::new();
        for (position, &centre) in centres.iter().enumerate() {
            // Past the first `count`, an unlabelled site lies in a piece that no centre is in.
            if labels[centre as usize] == NONE {
                labels[centre as usize] = (position % count) as u32;
                queue.push_back(centre as usize);
            }
            if position + 1 < count {
                continue;
            }
            while let Some(site) = queue.pop_front() {
                for set in hits.of(site).filter(|&set| !std::mem::replace(&mut is_seen[set], true))
                {
                    for other in self.part.sets.of(set) {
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
}
