use hitset_geom::{Bounds, Point, Region};

use crate::SiteId;
use crate::search::Entry;

const LEVELS: usize = 4;

/// Guesses at a member inside a range: each cell has the member nearest to its middle.
///
/// The finest cells are a little narrower than the members lie apart, and each further level
/// doubles their side. A range asks the coarsest level that is likely to serve it, because waiting
/// for memory is most of the cost, and the coarse tables stay in the processor's cache.
#[derive(Clone, Debug)]
pub(crate) struct Grid {
    levels: [Level; LEVELS],
    /// Turns a range's reach into a number whose exponent is its level.
    per_reach: f64,
}

/// The table wraps round, so clusters far from each other need no cells between them; a clash costs
/// a wrong guess and nothing else.
#[derive(Clone, Debug)]
struct Level {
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
        let side = finest_side(members);
        let level = |level: usize| {
            Level::new(
                &members[0],
                bounds,
                side * f64::from(1 << level),
                (6 * members.len()) >> level,
            )
        };
        let mut grid = Self { levels: std::array::from_fn(level), per_reach: 1.1 / side };
        members.iter().for_each(|entry| grid.offer(entry));
        grid
    }

    /// Enters a member wherever it is the nearest. Most fine cells have no member of their own, so
    /// there it is offered to the neighbours too.
    pub fn offer(&mut self, entry: &Entry) {
        AROUND.into_iter().for_each(|step| self.levels[0].offer(entry, step));
        self.levels[1..].iter_mut().for_each(|level| level.offer(entry, AROUND[0]));
    }

    /// Tries one cell, for a region that holds everything within `reach` of its centre.
    #[inline(always)]
    pub fn first_guess(&self, region: &impl Region, reach: f64) -> Option<SiteId> {
        let exponent = ((reach * self.per_reach).to_bits() >> 52) as usize;
        self.levels[exponent.saturating_sub(1023).min(LEVELS - 1)].guess(
            region,
            region.centre(),
            AROUND[0],
        )
    }

    /// Tries the region's centre on every level, where clashes differ, and then the fine cells round it.
    pub fn second_guess(&self, region: &impl Region) -> Option<SiteId> {
        let centre = region.centre();
        let on_any_level =
            self.levels.iter().rev().find_map(|level| level.guess(region, centre, AROUND[0]));
        on_any_level.or_else(|| {
            AROUND[1..].iter().find_map(|&step| self.levels[0].guess(region, centre, step))
        })
    }
}

impl Level {
    fn new(filler: &Entry, bounds: &Bounds, side: f64, most_cells: usize) -> Self {
        let [columns, rows] =
            bounds.size().map(|length| ((length / side) as u32 as usize).saturating_add(4));
        let count = (columns | 1).saturating_mul(rows).min(most_cells).next_power_of_two();
        let cells = vec![Cell { point: filler.point, site: filler.site }; count];
        Self {
            cells,
            origin: bounds.min().map(|v| v - side),
            side,
            cells_per_unit: 1.0 / side,
            row_length: columns | 1,
        }
    }

    #[inline(always)]
    fn column_and_row(&self, point: Point, step: [i64; 2]) -> [i64; 2] {
        // Adding this leaves a number's nearest integer in the low bits of the sum, which is much
        // quicker than a saturating cast.
        const SHIFT: f64 = (3_u64 << 51) as f64;
        let rounded = |i: usize| {
            ((point.xy()[i] - self.origin[i]) * self.cells_per_unit + SHIFT).to_bits() as i32
        };
        [i64::from(rounded(0)) + step[0], i64::from(rounded(1)) + step[1]]
    }

    #[inline(always)]
    fn index(&self, [column, row]: [i64; 2]) -> usize {
        (row as usize).wrapping_mul(self.row_length).wrapping_add(column as usize)
            & (self.cells.len() - 1)
    }

    #[inline]
    fn offer(&mut self, entry: &Entry, step: [i64; 2]) {
        let at = self.column_and_row(entry.point, step);
        let middle = [0, 1].map(|i| self.origin[i] + at[i] as f64 * self.side);
        let far = |p: Point| (p.x() - middle[0]).powi(2) + (p.y() - middle[1]).powi(2);
        let index = self.index(at);
        if far(entry.point) < far(self.cells[index].point) {
            self.cells[index] = Cell { point: entry.point, site: entry.site };
        }
    }

    #[inline(always)]
    fn guess(&self, region: &impl Region, centre: Point, step: [i64; 2]) -> Option<SiteId> {
        let Cell { point, site } = self.cells[self.index(self.column_and_row(centre, step))];
        region.surely_contains(point).then_some(site)
    }
}

/// Half the distance from a member to its sixth nearest, in the median of a sample.
fn finest_side(members: &[Entry]) -> f64 {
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
