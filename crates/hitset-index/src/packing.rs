//! A site and its rough place in eight bytes, for the grid's cells.

use crate::SiteId;
use crate::search::Entry;

/// Packs a site and its rough place, in steps from a corner, into eight bytes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Packing {
    corner: [f64; 2],
    step: f64,
    /// For each coordinate. The site has the rest.
    bits: u32,
}

impl Packing {
    /// For one of `site_count` sites, within a square round `middle`. The step is at most `coarsest`,
    /// and finer if the square then still reaches `reach` from its middle.
    pub fn new(site_count: usize, middle: [f64; 2], reach: f64, coarsest: f64) -> Self {
        let bits = (u64::BITS - site_count.next_power_of_two().ilog2()).min(60) / 2;
        let half = f64::from(1 << (bits - 1));
        let step = (reach / half).max(coarsest / 64.0).min(coarsest);
        Self { corner: middle.map(|v| v - half * step), step, bits }
    }

    /// How far on each axis a packed site may lie from its unpacked place.
    #[inline(always)]
    pub fn slack(&self) -> f64 {
        self.step
    }

    /// `None` for a site outside the square.
    pub fn pack(&self, entry: &Entry) -> Option<u64> {
        let at = entry.point.xy();
        let [x, y] =
            [0, 1].map(|i| ((at[i] - self.corner[i]) / self.step + 0.5) as u64 & self.mask());
        let packed = ((entry.site.index() as u64) << self.bits | y) << self.bits | x;
        let place = self.place(packed);
        // The slack is promised only after this test, whatever the rounding or the mask did.
        (0..2).all(|i| (place[i] - at[i]).abs() < self.step).then_some(packed)
    }

    #[inline(always)]
    pub fn place(&self, packed: u64) -> [f64; 2] {
        let steps = [packed, packed >> self.bits].map(|v| f64::from((v & self.mask()) as i32));
        [0, 1].map(|i| self.corner[i] + steps[i] * self.step)
    }

    #[inline(always)]
    pub fn site(&self, packed: u64) -> SiteId {
        SiteId::new((packed >> (2 * self.bits)) as u32 as usize)
    }

    #[inline(always)]
    fn mask(&self) -> u64 {
        (1 << self.bits) - 1
    }
}
