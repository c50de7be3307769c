//! Sites in the order of their x, one for each value.

use std::ops::Range;

use hitset_online::{SiteId, Sites};
use ordered_float::OrderedFloat;

/// The distinct x-coordinates of some sites, in order, each with its lowest site. Positions in
/// this list stand in for the papers' integer coordinates.
#[derive(Clone, Debug, Default)]
pub struct Columns {
    xs: Vec<f64>,
    sites: Vec<SiteId>,
}

impl Columns {
    /// The columns of sites at any coordinates. Of sites at one place, the first is kept.
    pub fn new(placed: impl IntoIterator<Item = (SiteId, [f64; 2])>) -> Self {
        let mut placed: Vec<_> =
            placed.into_iter().map(|(site, at)| (at.map(OrderedFloat), site)).collect();
        placed.sort_unstable();
        placed.dedup_by_key(|(at, _)| at[0]);
        let (xs, sites) = placed.iter().map(|&([x, _], site)| (x.0, site)).unzip();
        Self { xs, sites }
    }

    pub(crate) fn of(sites: &Sites) -> Self {
        Self::new(sites.ids().map(|site| (site, sites.point(site).xy())))
    }

    /// Each column's lowest site.
    pub fn sites(&self) -> &[SiteId] {
        &self.sites
    }

    /// The columns with low ≤ x ≤ high.
    pub fn between(&self, low: f64, high: f64) -> Range<usize> {
        self.xs.partition_point(|&x| x < low)..self.xs.partition_point(|&x| x <= high)
    }

    /// Keeps only the columns at some positions, which must ascend.
    pub fn keep(&self, positions: &[usize]) -> Self {
        let (xs, sites) =
            positions.iter().filter_map(|&i| self.xs.get(i).zip(self.sites.get(i))).unzip();
        Self { xs, sites }
    }
}
