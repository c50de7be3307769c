use hitset_geom::{Bounds, Point, Region};

use crate::SiteId;
use crate::search::Entry;

/// Three members near a cell's middle, the nearest first, in one cache line.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
struct Cell {
    points: [Point; 3],
    sites: [SiteId; 3],
}

/// Guesses at a member inside a range, with one read of memory.
///
/// Cells are about as wide as the members lie apart. The table wraps round, so clusters far from
/// each other need no cells between them; a clash costs a wrong guess and nothing else.
#[derive(Clone, Debug)]
pub(crate) struct Grid {
    /// A power of two of them, each filled with real members.
    cells: Vec<Cell>,
    origin: [f64; 2],
    side: f64,
    cells_per_unit: f64,
    row_length: usize,
}

impl Grid {
    /// A grid for members that are not empty, among sites within `bounds`.
    pub fn new(members: &[Entry], bounds: &Bounds) -> Self {
        let side = spacing(members);
        let row_length = ((bounds.size()[0] / side) as u32 as usize + 4) | 1;
        let rows = (bounds.size()[1] / side) as u32 as usize + 4;
        let count = row_length.saturating_mul(rows).min(4 * members.len()).next_power_of_two();
        let filler = Cell { points: [members[0].point; 3], sites: [members[0].site; 3] };
        let origin = bounds.min().map(|v| v - side);
        let mut grid = Self {
            cells: vec![filler; count],
            origin,
            side,
            cells_per_unit: 1.0 / side,
            row_length,
        };
        members.iter().for_each(|entry| grid.offer(entry));
        grid
    }

    #[inline]
    fn column_and_row(&self, point: Point) -> [i64; 2] {
        [0, 1].map(|i| ((point.xy()[i] - self.origin[i]) * self.cells_per_unit) as i64)
    }

    #[inline]
    fn index(&self, [column, row]: [i64; 2]) -> usize {
        (row as usize).wrapping_mul(self.row_length).wrapping_add(column as usize)
            & (self.cells.len() - 1)
    }

    /// Enters a member in its own cell and the eight round it, wherever it is among the nearest.
    pub fn offer(&mut self, entry: &Entry) {
        let home = self.column_and_row(entry.point);
        for step in 0..9 {
            let at = [home[0].wrapping_add(step % 3 - 1), home[1].wrapping_add(step / 3 - 1)];
            let middle = [0, 1].map(|i| self.origin[i] + (at[i] as f64 + 0.5) * self.side);
            let far = |p: Point| (p.x() - middle[0]).powi(2) + (p.y() - middle[1]).powi(2);
            let index = self.index(at);
            let cell = &mut self.cells[index];
            let (mut point, mut site) = (entry.point, entry.site);
            for rank in 0..3 {
                if far(point) < far(cell.points[rank]) {
                    std::mem::swap(&mut point, &mut cell.points[rank]);
                    std::mem::swap(&mut site, &mut cell.sites[rank]);
                }
            }
        }
    }

    #[inline(always)]
    pub fn guess(&self, region: &impl Region) -> Option<SiteId> {
        let cell = &self.cells[self.index(self.column_and_row(region.centre()))];
        // Testing all three leaves one branch, which is nearly always taken.
        let hit = |rank: usize| u32::from(region.surely_contains(cell.points[rank])) << rank;
        cell.sites.get((hit(0) | hit(1) | hit(2)).trailing_zeros() as usize).copied()
    }
}

/// How far apart members typically lie: from the median, over a sample, of the distance to the
/// sixth nearest.
fn spacing(members: &[Entry]) -> f64 {
    let sixth_nearest = |from: &Entry| {
        let mut nearest = [f64::INFINITY; 7];
        for other in members {
            let far = (from.point.x() - other.point.x()).powi(2)
                + (from.point.y() - other.point.y()).powi(2);
            if far < nearest[6] {
                nearest[6] = far;
                nearest.sort_unstable_by(f64::total_cmp);
            }
        }
        nearest[6]
    };
    let mut sample: Vec<f64> =
        members.iter().step_by(members.len() / 15 + 1).map(sixth_nearest).collect();
    sample.sort_unstable_by(f64::total_cmp);
    let side = 0.45 * sample[sample.len() / 2].sqrt();
    if side.is_normal() { side } else { 1.0 }
}
