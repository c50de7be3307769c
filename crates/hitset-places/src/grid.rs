//! Cells of one size over the whole plane or the whole globe.

use std::ops::RangeInclusive;

use hitset_online::{Bounds, Error, ErrorKind, Point, Space};

use crate::circle::KM_IN_A_DEGREE;
use crate::rounding::{decimals_for, rounded};

/// A cell's column and its row. They count from the origin to the east and the north, and may be negative.
pub type Cell = [i64; 2];

/// Past this, an `f64` cannot tell a cell's centre from its edge.
const GREATEST_INDEX: f64 = 1e12;
/// A centre is rounded to this share of a cell.
const ROUNDING: f64 = 1e-3;

/// Square cells that start at the origin, so that a cell is the same whatever data it is used for.
///
/// On the globe, each row of cells is a band of latitude, and has as many cells as fit round it. So the
/// cells have their size on the ground everywhere, but do not line up from one row to the next.
///
/// ```
/// use hitset_online::{Point, Space};
/// use hitset_places::Grid;
///
/// let grid = Grid::new(Space::Plane, 100.0)?;
/// assert_eq!(grid.centre(grid.cell_of(Point::new(-20.0, 310.0)?)), Point::new(-50.0, 350.0)?);
/// # Ok::<(), hitset_online::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Grid {
    space: Space,
    size: f64,
}

impl Grid {
    /// Cells whose side is some length, which on the globe is in km.
    pub fn new(space: Space, size: f64) -> Result<Self, Error> {
        match size.is_normal() && size > 0.0 {
            true => Ok(Self { space, size }),
            false => Err(Error::new(
                ErrorKind::Value,
                format!("a cell's size is {size}, but must be above 0"),
            )),
        }
    }

    /// The side of a cell.
    pub fn size(&self) -> f64 {
        self.size
    }

    /// The same grid with cells that are so many times as wide.
    pub(crate) fn scaled(self, factor: f64) -> Self {
        Self { size: self.size * factor, ..self }
    }

    /// No place is farther than this from the centre of its cell.
    pub fn farthest_from_centre(&self) -> f64 {
        self.size * std::f64::consts::FRAC_1_SQRT_2 * (1.0 + 2.0 * ROUNDING)
    }

    /// A cell's height in the coordinates' unit.
    pub(crate) fn height(&self) -> f64 {
        if self.is_on_the_globe() { self.size / KM_IN_A_DEGREE } else { self.size }
    }

    /// The width of a row's cells in the coordinates' unit. On the globe, a cell has its full size along the
    /// side that is nearer to the equator.
    pub(crate) fn width(&self, row: i64) -> f64 {
        if !self.is_on_the_globe() {
            return self.size;
        }
        let rows_from_the_equator = if row < 0 { -(row + 1) } else { row };
        let latitude = (rows_from_the_equator as f64 * self.height()).min(90.0);
        (self.height() / libm::cos(latitude.to_radians())).min(360.0)
    }

    /// The ground in a cell of some row, as a share of the square of the size.
    pub(crate) fn relative_area(&self, row: i64) -> f64 {
        if !self.is_on_the_globe() {
            return 1.0;
        }
        let latitude = self.middle(row, self.height(), 90.0);
        libm::cos(latitude.to_radians()) * self.width(row) / self.height()
    }

    pub(crate) fn is_on_the_globe(&self) -> bool {
        self.space == Space::Sphere
    }

    /// The number of the step that holds a coordinate. On the globe, the last one ends at `end`.
    fn index(&self, coordinate: f64, step: f64, end: f64) -> i64 {
        let inner = if self.is_on_the_globe() {
            coordinate.clamp(-end, end.next_down())
        } else {
            coordinate
        };
        (inner / step).floor().clamp(-2.0 * GREATEST_INDEX, 2.0 * GREATEST_INDEX) as i64
    }

    /// The middle of what the map has of a step.
    fn middle(&self, index: i64, step: f64, end: f64) -> f64 {
        let end = if self.is_on_the_globe() { end } else { f64::INFINITY };
        let [low, high] = [index, index + 1].map(|side| (side as f64 * step).clamp(-end, end));
        (low + high) / 2.0
    }

    /// The cell that holds a place.
    #[inline]
    pub fn cell_of(&self, place: Point) -> Cell {
        let row = self.index(place.y(), self.height(), 90.0);
        [self.index(place.x(), self.width(row), 180.0), row]
    }

    /// A cell's centre, to no more decimals than its size calls for.
    pub fn centre(&self, [column, row]: Cell) -> Point {
        let exact =
            [self.middle(column, self.width(row), 180.0), self.middle(row, self.height(), 90.0)];
        rounded(exact, decimals_for(self.height().min(1.0) * ROUNDING))
    }

    fn rows_in(&self, bounds: &Bounds) -> RangeInclusive<i64> {
        let [south, north] =
            [bounds.min(), bounds.max()].map(|[_, y]| self.index(y, self.height(), 90.0));
        south..=north
    }

    /// Whether the cells in a box can be told apart.
    pub(crate) fn resolves(&self, bounds: &Bounds) -> bool {
        let corners = [bounds.min(), bounds.max()];
        corners.as_flattened().iter().all(|own| own.abs() <= GREATEST_INDEX * self.height())
    }

    /// The cells that some boxes touch, as runs that do not overlap: a row, and its first and last column.
    fn runs(&self, boxes: &[Bounds]) -> Vec<[i64; 3]> {
        let mut runs = Vec::new();
        for bounds in boxes {
            for row in self.rows_in(bounds) {
                let width = self.width(row);
                let [first, last] =
                    [bounds.min(), bounds.max()].map(|[x, _]| self.index(x, width, 180.0));
                runs.push([row, first, last]);
            }
        }
        runs.sort_unstable();
        runs.dedup_by(|&mut [row, first, last], [earlier_row, _, earlier_last]| {
            let overlaps = row == *earlier_row && first <= *earlier_last;
            if overlaps {
                *earlier_last = last.max(*earlier_last);
            }
            overlaps
        });
        runs
    }

    /// How many cells some boxes touch. It is quick however many they are, since a huge number is estimated
    /// from larger cells. It is infinite if the cells are too small to be told apart.
    pub fn count_in(&self, boxes: &[Bounds]) -> f64 {
        const MOST_RUNS: usize = 8_000_000;
        if !boxes.iter().all(|bounds| self.resolves(bounds)) {
            return f64::INFINITY;
        }
        let row_counts = boxes.iter().map(|bounds| self.rows_in(bounds).size_hint().0);
        if row_counts.fold(0, usize::saturating_add) > MOST_RUNS + 2 * boxes.len() {
            return 4.0 * self.scaled(2.0).count_in(boxes);
        }
        self.runs(boxes).iter().map(|[_, first, last]| (last - first + 1) as f64).sum()
    }

    /// The centres of the cells that some boxes touch, from the south-west on. [Count](Self::count_in) them first.
    pub fn centres_in(self, boxes: &[Bounds]) -> impl Iterator<Item = Point> + use<> {
        let cells = |[row, first, last]: [i64; 3]| (first..=last).map(move |column| [column, row]);
        self.runs(boxes).into_iter().flat_map(cells).map(move |cell| self.centre(cell))
    }

    /// The finest grid from this one on for which some count is within a limit. The size of any other has
    /// two digits, so that a person can type it.
    pub fn coarsened_to(self, limit: usize, count: impl Fn(&Self) -> f64) -> Self {
        /// Each step is at least this, and at most [`MOST_GROWTH`], which is for a count that is infinite.
        const LEAST_GROWTH: f64 = 1.02;
        const MOST_GROWTH: f64 = 10.0;
        const GREATEST_SIZE: f64 = 1e160;
        let mut grid = self;
        loop {
            let excess = count(&grid) / limit as f64;
            if excess <= 1.0 || grid.size > GREATEST_SIZE {
                return grid;
            }
            grid.size =
                Self::rounded_size(grid.size * excess.sqrt().clamp(LEAST_GROWTH, MOST_GROWTH));
        }
    }

    /// A size rounded up to two digits.
    pub fn rounded_size(size: f64) -> f64 {
        let exponent = libm::log10(size).floor() - 1.0;
        let digits = (size / libm::pow(10.0, exponent)).ceil();
        format!("{digits}e{exponent}").parse().unwrap_or(size)
    }
}
