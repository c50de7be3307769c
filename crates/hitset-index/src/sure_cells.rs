//! The cells of a grid that lie wholly inside some member's service area.
//!
//! Most served points fall in one, and then no tree is searched and no vertex fetched.

use hitset_geom::{Bounds, Overlap, Point, Range, Region};
use rustc_hash::FxHashMap;

use crate::{Areas, SiteId};

/// How many cells span a typical area. More leave a thinner rim to the tree, and take more memory.
const CELLS_ACROSS: f64 = 7.0;
/// An area that spans more than this many is left to the tree.
const MOST_CELLS_ACROSS: i32 = 64;
/// In cells. Within this of the origin, the margin is far above the rounding of a place.
const FARTHEST_CELL: f64 = 1e9;
const MARGIN: f64 = 1e-5;

#[derive(Clone, Debug)]
pub(crate) struct SureCells {
    side: f64,
    /// By column and row.
    sites: FxHashMap<[i32; 2], SiteId>,
}

impl SureCells {
    pub fn for_areas(areas: &Areas) -> Self {
        const SAMPLE: usize = 64;
        let sample = areas.contours().iter().step_by(areas.contours().len() / SAMPLE + 1);
        let mut heights: Vec<_> = sample.map(|(_, area)| area.bounds().size()[1]).collect();
        heights.sort_by(f64::total_cmp);
        let side = heights.get(heights.len() / 2).map(|height| height / CELLS_ACROSS);
        Self {
            side: side.filter(|side| side.is_normal()).unwrap_or(1.0),
            sites: FxHashMap::default(),
        }
    }

    #[inline]
    fn cell(&self, at: [f64; 2]) -> Option<[i32; 2]> {
        let place = at.map(|v| v / self.side);
        // A cast rounds down only above 0, and is quicker than `floor`.
        let whole = |v: f64| ((v + FARTHEST_CELL) as i64 - FARTHEST_CELL as i64) as i32;
        place.iter().all(|v| v.abs() < FARTHEST_CELL).then(|| place.map(whole))
    }

    #[inline]
    pub fn site_at(&self, point: Point) -> Option<SiteId> {
        self.sites.get(&self.cell(point.xy())?).copied()
    }

    /// Gives a site the cells inside its area that have none yet.
    pub fn enter(&mut self, site: SiteId, area: &Range) {
        let bounds = area.bounds();
        let Some((low, high)) = self.cell(bounds.min()).zip(self.cell(bounds.max())) else {
            return;
        };
        if high[0] - low[0] > MOST_CELLS_ACROSS || high[1] - low[1] > MOST_CELLS_ACROSS {
            return;
        }
        // The outermost cells hold the area's extremes, so they are not inside.
        for column in low[0] + 1..high[0] {
            for cell in (low[1] + 1..high[1]).map(|row| [column, row]) {
                let corner = |offset: f64| cell.map(|v| (f64::from(v) + offset) * self.side);
                let padded = Bounds::new(corner(-MARGIN), corner(1.0 + MARGIN));
                if !self.sites.contains_key(&cell) && area.overlap(&padded) == Overlap::Inside {
                    self.sites.insert(cell, site);
                }
            }
        }
    }
}
