//! The grid that guesses at a member inside a range, before any tree is searched.

use hitset_geom::{Bounds, Region};

use crate::packing::Packing;
use crate::search::Entry;
use crate::{SiteId, Sites};

const LEVELS: usize = 4;
/// A range asks for cells up to this many times as wide as its reach. More stay in the cache, and guess worse.
const SIDE_OVER_REACH: f64 = 1.3;
/// The most cells of the finest level for each member. More clash less, and miss the cache more.
const CELLS_PER_MEMBER: usize = 6;
/// In squared sides, with room for rounding: no member is offered to a cell from farther than this.
const FARTHEST_OWN: f64 = 5.5;
/// How many members show how far apart they lie.
const SAMPLE: usize = 15;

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
    packing: Packing,
}

/// The table wraps round, so clusters far from each other need no cells between them; a clash costs
/// a wrong guess and nothing else.
#[derive(Clone, Debug)]
struct Level {
    /// A power of two of them, each a real member, packed.
    cells: Vec<u64>,
    /// What a cell holds until a member is offered to it.
    filler: u64,
    origin: [f64; 2],
    side: f64,
    cells_per_unit: f64,
    row_length: usize,
}

/// The steps to a cell itself and to the eight round it.
const AROUND: [[i64; 2]; 9] =
    [[0, 0], [-1, 0], [1, 0], [0, -1], [0, 1], [-1, -1], [1, -1], [-1, 1], [1, 1]];

impl Grid {
    /// A grid for members that are not empty. `None` if rounding leaves no place for one.
    pub fn new(members: &[Entry], sites: &Sites) -> Option<Self> {
        let sample: Vec<_> = members.iter().step_by(members.len() / SAMPLE + 1).collect();
        let side = finest_side(&sample, members);
        let middle = [0, 1].map(|i| median(sample.iter().map(|entry| entry.point.xy()[i])));
        let bounds = sites.bounds();
        let packing =
            Packing::new(sites.len(), middle, bounds.size()[0].max(bounds.size()[1]), side / 4.0);
        // Every cell holds a real member from the start, so a guess needs no test for an empty one.
        let filler = members.iter().find_map(|entry| packing.pack(entry))?;
        let level = |level: usize| {
            Level::new(
                filler,
                &bounds,
                side * f64::from(1 << level),
                (CELLS_PER_MEMBER * members.len()) >> level,
            )
        };
        let mut grid =
            Self { levels: std::array::from_fn(level), per_reach: SIDE_OVER_REACH / side, packing };
        members.iter().for_each(|entry| grid.offer(entry));
        Some(grid)
    }

    /// Enters a member wherever it is the nearest. Most fine cells have no member of their own, so
    /// there it is offered to the neighbours too.
    pub fn offer(&mut self, entry: &Entry) {
        let Some(packed) = self.packing.pack(entry) else { return };
        for (index, level) in self.levels.iter_mut().enumerate() {
            for &step in if index == 0 { &AROUND[..] } else { &AROUND[..1] } {
                level.offer(level.column_and_row(entry.point.xy(), step), packed, &self.packing);
            }
        }
    }

    /// Tries one cell, for a region that holds everything within `reach` of its centre.
    #[inline(always)]
    pub fn first_guess(
        &self,
        region: &impl Region,
        centre: [f64; 2],
        reach: f64,
    ) -> Option<SiteId> {
        // A float's exponent is its logarithm, rounded down, and costs only a shift.
        const EXPONENT_BIAS: usize = 1023;
        let biased = ((reach * self.per_reach).to_bits() >> (f64::MANTISSA_DIGITS - 1)) as usize;
        let level = &self.levels[biased.saturating_sub(EXPONENT_BIAS).min(LEVELS - 1)];
        self.if_surely_in(region, level.cell(centre, AROUND[0]))
    }

    /// Tries the fine cells round the region's centre, and then every level, where clashes differ.
    pub fn second_guess(&self, region: &impl Region) -> Option<SiteId> {
        let centre = region.centre().xy();
        let around = AROUND.map(|step| self.levels[0].cell(centre, step));
        let above = self.levels[1..].iter().map(|level| level.cell(centre, AROUND[0]));
        around.into_iter().chain(above).find_map(|cell| self.if_surely_in(region, cell))
    }

    /// A member that is likely to be near a point.
    pub fn near(&self, point: [f64; 2]) -> SiteId {
        self.packing.site(self.levels[0].cell(point, AROUND[0]))
    }

    #[inline(always)]
    fn if_surely_in(&self, region: &impl Region, cell: u64) -> Option<SiteId> {
        region
            .surely_holds(self.packing.place(cell), self.packing.slack())
            .then(|| self.packing.site(cell))
    }
}

impl Level {
    fn new(filler: u64, bounds: &Bounds, side: f64, most_cells: usize) -> Self {
        let [columns, rows] =
            bounds.size().map(|length| ((length / side) as u32 as usize).saturating_add(4));
        // An odd length of row keeps the rows from falling on each other when the table wraps.
        let count = (columns | 1).saturating_mul(rows).min(most_cells).next_power_of_two();
        Self {
            cells: vec![filler; count],
            filler,
            origin: bounds.min().map(|v| v - side),
            side,
            cells_per_unit: 1.0 / side,
            row_length: columns | 1,
        }
    }

    #[inline(always)]
    fn column_and_row(&self, point: [f64; 2], step: [i64; 2]) -> [i64; 2] {
        // Adding this leaves a number's nearest integer in the low bits of the sum, which is much
        // quicker than a saturating cast.
        const SHIFT: f64 = (3_u64 << 51) as f64;
        let rounded =
            |i: usize| ((point[i] - self.origin[i]) * self.cells_per_unit + SHIFT).to_bits() as i32;
        [i64::from(rounded(0)) + step[0], i64::from(rounded(1)) + step[1]]
    }

    #[inline(always)]
    fn index(&self, [column, row]: [i64; 2]) -> usize {
        (row as usize).wrapping_mul(self.row_length).wrapping_add(column as usize)
            & (self.cells.len() - 1)
    }

    #[inline]
    fn offer(&mut self, at: [i64; 2], member: u64, packing: &Packing) {
        let middle = [0, 1].map(|i| self.origin[i] + at[i] as f64 * self.side);
        let far = |cell| squared_distance(packing.place(cell), middle);
        let index = self.index(at);
        let held = self.cells[index];
        // In a clash the earlier member stays, since sites open first where most requests fall.
        let is_a_clash = held != self.filler && far(held) > FARTHEST_OWN * self.side * self.side;
        self.cells[index] = if far(member) < far(held) && !is_a_clash { member } else { held };
    }

    #[inline(always)]
    fn cell(&self, point: [f64; 2], step: [i64; 2]) -> u64 {
        self.cells[self.index(self.column_and_row(point, step))]
    }
}

#[inline]
fn squared_distance(a: [f64; 2], b: [f64; 2]) -> f64 {
    (a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2)
}

fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<_> = values.collect();
    values.sort_unstable_by(f64::total_cmp);
    values[values.len() / 2]
}

/// Half the distance from a member to its sixth nearest, in the median of a sample.
fn finest_side(sample: &[&Entry], members: &[Entry]) -> f64 {
    let sixth_nearest = |from: &&Entry| {
        let mut nearest = [f64::INFINITY; 7];
        for other in members {
            let far = squared_distance(from.point.xy(), other.point.xy());
            if far < nearest[6] {
                nearest[6] = far;
                nearest.sort_unstable_by(f64::total_cmp);
            }
        }
        nearest[6]
    };
    let side = 0.5 * median(sample.iter().map(sixth_nearest)).sqrt();
    if side.is_normal() { side } else { 1.0 }
}
