//! Imagined requests as sets of sites, with equal sets merged.

use std::num::NonZeroU32;

use hitset_model::Pairs;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::source::{BySource, Source};

/// A number for a site that looks random. It is the mixing step of Steele, Lea and Flood's SplitMix.
pub(crate) fn scrambled(site: u32) -> u64 {
    let bits = (u64::from(site) + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits ^ (bits >> 27)
}

/// A number for a set that does not depend on the order of its members. Two sets share one too
/// seldom for a heuristic to mind.
fn fingerprint(members: &[u32]) -> u64 {
    members.iter().copied().map(scrambled).fold(0, u64::wrapping_add)
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Sample {
    sets: Pairs,
    /// By set: how many of each source's requests it stands for.
    masses: Vec<BySource>,
    /// By set: the greatest need that one of its requests has of its own.
    needs: Vec<Option<NonZeroU32>>,
    positions: FxHashMap<u64, u32>,
    /// The forecast's sets that were left out to save room.
    remembered: FxHashSet<u64>,
    pub totals: BySource,
}

impl Sample {
    pub fn len(&self) -> usize {
        self.sets.len()
    }

    /// A request that reaches no site is left out.
    pub fn add(&mut self, source: Source, members: &[u32], mass: f64, need: Option<NonZeroU32>) {
        if members.is_empty() {
            return;
        }
        let next = self.len() as u32;
        let position = *self.positions.entry(fingerprint(members)).or_insert(next);
        if position == next {
            self.sets.push(members.iter().copied());
            self.masses.push(BySource::default());
            self.needs.push(None);
        }
        self.needs[position as usize] = self.needs[position as usize].max(need);
        self.masses[position as usize][source as usize] += mass;
        self.totals[source as usize] += mass;
    }

    /// Takes note of a set of the forecast, without keeping it.
    pub fn remember(&mut self, members: &[u32]) {
        self.remembered.insert(fingerprint(members));
    }

    /// Whether some of the forecast's sets stand for others.
    pub fn is_thinned(&self) -> bool {
        !self.remembered.is_empty()
    }

    pub fn has(&self, source: Source) -> bool {
        self.totals[source as usize] > 0.0
    }

    /// How much of a source is exactly this set, from 0 to 1.
    pub fn share(&self, source: Source, members: &[u32]) -> f64 {
        let key = fingerprint(members);
        let kept =
            self.positions.get(&key).map_or(0.0, |&set| self.masses[set as usize][source as usize]);
        let mass = kept + f64::from(source == Source::Forecast && self.remembered.contains(&key));
        if self.has(source) { mass / self.totals[source as usize] } else { 0.0 }
    }

    /// Each set with its masses and its need, which is the usual one unless it has its own.
    pub fn sets(&self, usual_need: usize) -> impl Iterator<Item = (&[u32], &BySource, usize)> {
        (0..self.len()).map(move |set| {
            let members = self.sets.get(set);
            let need = self.needs[set].map_or(usual_need, |need| need.get() as usize);
            (members, &self.masses[set], need.min(members.len()))
        })
    }
}
