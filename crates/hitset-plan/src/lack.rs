//! Requests that lack sites, and how many pairs they make.

use hitset::{CountedSet, Reach};
use hitset_model::OpenSites;

/// A request that could have more open sites, and needs them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lack<'a> {
    pub reach: &'a Reach,
    /// How many more.
    pub sites: usize,
    pub weight: f64,
    /// If it stands for a block of cells, how much longer its radius must be to reach all that any of those do.
    pub widening: f64,
}

/// About how many pairs so many reaches make with their sites, from an even sample.
pub(crate) fn estimated_pairs<'a>(
    reaches: impl Iterator<Item = &'a Reach>,
    count: usize,
    open: &OpenSites,
) -> usize {
    const SAMPLE: usize = 1000;
    let stride = count.div_ceil(SAMPLE).max(1);
    stride * reaches.step_by(stride).map(|reach| open.count_in(reach, usize::MAX)).sum::<usize>()
}
