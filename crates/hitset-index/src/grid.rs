use hitset_geom::{Bounds, Point, Region};

use crate::SiteId;
use crate::search::Entry;

/// Guesses at a member inside a range: each cell has the member nearest to its middle.
///
/// Cells are a little narrower than the members lie apart. One member to a cell keeps the table
/// small enough for the processor's cache, which matters more than how often the first guess is
/// right. The table wraps round, so clusters far from each other need no cells between them; a
/// clash costs a wrong guess and nothing else.
#[derive(Clone, Debug)]
pub(crate) struct Grid {
    /// A power of two of them, each a real member.
    cells: Vec<Cell>,
    origin: [f64; 2],
    side: f64,
    cells_per_unit: f64,
    row_length: usize,
}

#[derive(Clone, Copy, Debug)]
#[repr(Rust, packed(4))]
struct Cell {
    point: Point,
    site: SiteId,
}

/// The steps to a cell itself and to the eight round it.
const AROUND: [[i64; 2]; 9] =
    [[0, 0], [-1, 0], [1, 0], [0, -1], [0, 1], [-1, -1], [1, -1], [-1, 1], [1, 1]];

impl Grid {
    /// A grid for members that are not empty, among sites within `bounds`.
    pub fn new(members: &[Entry], bounds: &Bounds) -> Self {
        let side = cell_side(members);
        let row_length = ((bounds.size()[0] / side) as u32 as usize + 4) | 1;
        let rows = (bounds.size()[1] / side) as u32 as usize + 4;
        let count = row_length.saturating_mul(rows).min(6 * members.len()).next_power_of_two();
        let filler = Cell { point: members[0].point, site: members[0].site };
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
    fn column_and_row(&self, point: Point, step: [i64; 2]) -> [i64; 2] {
        [0, 1].map(|i| {
            (((point.xy()[i] - self.origin[i]) * self.cells_per_unit) as i64).wrapping_add(step[i])
        })
    }

    #[inline]
    fn index(&self, [column, row]: [i64; 2]) -> usize {
        (row as usize).wrapping_mul(self.row_length).wrapping_add(column as usize)
            & (self.cells.len() - 1)
    }

    /// Enters a member in its own cell and those round it, wherever it is the nearest.
    pub fn offer(&mut self, entry: &Entry) {
        for step in AROUND {
            let at = self.column_and_row(entry.point, step);
            let middle = [0, 1].map(|i| self.origin[i] + (at[i] as f64 + 0.5) * self.side);
            let far = |p: Point| (p.x() - middle[0]).powi(2) + (p.y() - middle[1]).powi(2);
            let index = self.index(at);
            if far(entry.point) < far(self.cells[index].point) {
                self.cells[index] = Cell { point: entry.point, site: entry.site };
            }
        }
    }

    #[inline(always)]
    fn guess_at(&self, region: &impl Region, centre: Point, step: [i64; 2]) -> Option<SiteId> {
        let Cell { point, site } = self.cells[self.index(self.column_and_row(centre, step))];
        region.surely_contains(point).then_some(site)
    }

    /// Tries the cell of the region's centre.
    #[inline(always)]
    pub fn first_guess(&self, region: &impl Region) -> Option<SiteId> {
        self.guess_at(region, region.centre(), AROUND[0])
    }

    /// Tries the cells round it.
    pub fn second_guess(&self, region: &impl Region) -> Option<SiteId> {
        let centre = region.centre();
        AROUND[1..].iter().find_map(|&step| self.guess_at(region, centre, step))
    }
}

/// A share of the distance from a member to its sixth nearest, in the median of a sample.
fn cell_side(members: &[Entry]) -> f64 {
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
    let side = 0.5 * sample[sample.len() / 2].sqrt();
    if side.is_normal() { side } else { 1.0 }
}
