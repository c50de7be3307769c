//! How many sites the forecast's requests hold, from a sample of them.

use crate::world::World;

/// Enough that the few largest requests are not missed.
const PROBES: usize = 2048;

pub(crate) struct Sizes {
    sampled: Vec<usize>,
    /// How many requests each of those stands for.
    stride: usize,
    site_count: usize,
}

impl Sizes {
    pub fn of(world: &World, site_count: usize) -> Self {
        let (requests, mut members) = (world.forecast.requests(), Vec::new());
        let stride = requests.len().div_ceil(PROBES).max(1);
        let size_of = |reach| {
            world.sites_among(reach, site_count, &mut members);
            members.len()
        };
        Self { sampled: requests.step_by(stride).map(size_of).collect(), stride, site_count }
    }

    pub fn largest(&self) -> usize {
        self.sampled.iter().copied().max().unwrap_or(0)
    }

    /// About how many pairs of a request and a site there are, if a set of some size keeps so many.
    pub fn pairs(&self, kept: impl Fn(f64) -> f64) -> f64 {
        self.stride as f64 * self.sampled.iter().map(|&size| kept(size as f64)).sum::<f64>()
    }

    /// The largest limit, up to the number of sites, that leaves no more than so many pairs. `kept` gives a set's
    /// pairs from its size and the limit.
    pub fn largest_limit(&self, most_pairs: usize, kept: impl Fn(f64, f64) -> f64) -> f64 {
        /// Each limit that is tried is this share of the last.
        const STEP: f64 = 0.9;
        let mut limit = self.site_count as f64;
        while self.pairs(|size| kept(size, limit)) > most_pairs as f64 {
            limit *= STEP;
        }
        limit
    }
}
