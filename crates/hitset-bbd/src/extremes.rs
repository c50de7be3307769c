//! The outermost sites of a group, which merge as groups do.

use arrayvec::ArrayVec;
use hitset_online::SiteId;

/// How many sites in a row the tree keeps the extremes of.
pub(crate) const BLOCK: usize = 32;

/// The leftmost, rightmost, lowest and highest of some sites. Of equals, the first is kept.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Extremes {
    /// x, −x, y and −y, so that the least wins in each.
    values: [f64; 4],
    sites: [SiteId; 4],
}

impl Extremes {
    pub fn of_none() -> Self {
        Self { values: [f64::INFINITY; 4], sites: [SiteId::new(0); 4] }
    }

    /// Of each site alone, for at most a block. The places are read first, so that the waits overlap.
    #[inline]
    pub fn of_each(
        sites: &[SiteId],
        place: impl Fn(SiteId) -> [f64; 2],
    ) -> impl Iterator<Item = Self> {
        let places: ArrayVec<_, BLOCK> = sites.iter().copied().map(place).collect();
        sites
            .iter()
            .zip(places)
            .map(|(&site, [x, y])| Self { values: [x, -x, y, -y], sites: [site; 4] })
    }

    #[inline]
    pub fn merge(&mut self, later: &Self) {
        for i in 0..4 {
            let winner = if later.values[i] < self.values[i] { later } else { &*self };
            (self.values[i], self.sites[i]) = (winner.values[i], winner.sites[i]);
        }
    }

    /// The lower left and the upper right corner of the box round the sites.
    #[inline]
    pub fn corners(&self) -> [[f64; 2]; 2] {
        let [left, right, low, high] = self.values;
        [[left, low], [-right, -high]]
    }

    /// With repeats.
    pub fn sites(&self) -> &[SiteId] {
        if self.values[0] < f64::INFINITY { &self.sites } else { &[] }
    }
}
