//! Cuts a polygon into the cells of a grid, with the exact area and centroid of each piece.
//!
//! By Green's theorem, a piece's area is ∮ u dv round its outline, where u and v run from 0 to 1 across its
//! cell. An edge adds to that for the cell that it crosses, and adds its whole rise to each cell west of it.
//! So only the cells on the outline need work, and those between them come as runs.

use std::ops::AddAssign;

use hitset_online::geom::Polygon;
use hitset_online::{Point, Region};

use crate::{Cell, Grid};

/// A piece with less than this share of its cell is what rounding leaves where there is none.
const LEAST_SHARE: f64 = 1e-10;

/// The part of a polygon that lies in one cell.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Piece {
    /// Its cell.
    pub cell: Cell,
    /// The cell's centre, or for a part of a cell the centroid of that.
    pub centre: Point,
    /// Its share of the polygon's area. The shares come to 1.
    pub share: f64,
}

/// The integrals of 1, u and v over a piece.
#[derive(Clone, Copy, Debug, Default)]
struct Moments([f64; 3]);

impl AddAssign for Moments {
    fn add_assign(&mut self, other: Self) {
        self.0 = [0, 1, 2].map(|order| self.0[order] + other.0[order]);
    }
}

impl Moments {
    /// Those of the strip between a segment and the cell's western side, negative if the segment falls.
    fn west_of([u0, v0]: [f64; 2], [u1, v1]: [f64; 2]) -> Self {
        let rise = v1 - v0;
        let of_u = (u0 * u0 + u0 * u1 + u1 * u1) / 6.0;
        let of_v = (2.0 * u0 * v0 + u0 * v1 + u1 * v0 + 2.0 * u1 * v1) / 6.0;
        Self([(u0 + u1) / 2.0, of_u, of_v].map(|mean| mean * rise))
    }
}

/// The stretch of an edge within one cell.
struct Crossing {
    cell: Cell,
    own: Moments,
    /// What it adds to each cell west of its own.
    western: Moments,
}

/// Neighbouring cells of a row that hold pieces of the same shape.
#[derive(Clone, Debug)]
struct Run {
    first: Cell,
    length: i64,
    moments: Moments,
}

/// The pieces of a polygon, row by row from the north-west.
#[derive(Clone, Debug)]
pub struct Pieces {
    grid: Grid,
    /// Those that are left, the next one last.
    runs: Vec<Run>,
    total_area: f64,
}

/// Visits the stretches into which whole numbers on one axis cut a segment, each with the number below it.
fn split(
    from: [f64; 2],
    to: [f64; 2],
    axis: usize,
    mut visit: impl FnMut(i64, [f64; 2], [f64; 2]),
) {
    let (low, high) = (from[axis].min(to[axis]), from[axis].max(to[axis]));
    for index in low.floor() as i64..=high.floor() as i64 {
        let clipped = |end: [f64; 2]| {
            let along = end[axis].clamp(index as f64, (index + 1) as f64);
            if along == end[axis] {
                return end;
            }
            let (share, mut point) = ((along - from[axis]) / (to[axis] - from[axis]), [along; 2]);
            point[1 - axis] = from[1 - axis] + share * (to[1 - axis] - from[1 - axis]);
            point
        };
        visit(index, clipped(from), clipped(to));
    }
}

fn edges(polygon: &Polygon) -> impl Iterator<Item = [Point; 2]> {
    let rings = polygon.parts().flatten();
    rings.flat_map(|ring| {
        ring.iter().zip(ring.iter().cycle().skip(1)).map(|(&from, &to)| [from, to])
    })
}

impl Grid {
    /// About how many pieces a polygon would be cut into, from its area and the length of its outline. It is
    /// infinite if the cells are too small to be told apart.
    pub fn estimated_pieces(&self, polygon: &Polygon) -> f64 {
        if !self.resolves(&polygon.bounds()) {
            return f64::INFINITY;
        }
        let ([west, _], mut area, mut outline) = (polygon.bounds().min(), 0.0, 0.0);
        for [from, to] in edges(polygon) {
            let middle = Point::clamped((from.x() + to.x()) / 2.0, (from.y() + to.y()) / 2.0);
            let width = self.width(self.cell_of(middle)[1]);
            let rise = (to.y() - from.y()) / self.height();
            area += (middle.x() - west) / width * rise;
            outline += rise.abs() + (to.x() - from.x()).abs() / width;
        }
        // The cells on the outline are half inside it on average, and that half is in the area already.
        1.0 + area.abs() + outline / 2.0
    }

    /// Cuts a polygon into pieces. It takes memory for the cells on the outline, so
    /// [estimate](Self::estimated_pieces) their number first.
    pub fn cut(self, polygon: &Polygon) -> Pieces {
        let mut crossings = self.crossings(polygon);
        crossings.sort_by_key(|Crossing { cell: [column, row], .. }| (*row, -column));
        let mut runs = Vec::new();
        for row in crossings.chunk_by(|one, other| one.cell[1] == other.cell[1]) {
            // From the east, so that each cell has had all the edges east of it.
            let (mut from_the_east, mut last_column) = (Moments::default(), row[0].cell[0] + 1);
            for in_cell in row.chunk_by(|one, other| one.cell == other.cell) {
                let [column, row] = in_cell[0].cell;
                runs.push(Run {
                    first: [column + 1, row],
                    length: last_column - column - 1,
                    moments: from_the_east,
                });
                let mut moments = from_the_east;
                for crossing in in_cell {
                    moments += crossing.own;
                    from_the_east += crossing.western;
                }
                runs.push(Run { first: [column, row], length: 1, moments });
                last_column = column;
            }
        }
        runs.retain(|run| run.length > 0 && run.moments.0[0] > LEAST_SHARE);
        if runs.is_empty() {
            runs.push(self.speck_at(polygon.centre()));
        }
        let area =
            |run: &Run| run.length as f64 * run.moments.0[0] * self.relative_area(run.first[1]);
        Pieces { grid: self, total_area: runs.iter().map(area).sum(), runs }
    }

    fn crossings(&self, polygon: &Polygon) -> Vec<Crossing> {
        let mut crossings = Vec::new();
        for edge in edges(polygon) {
            let [from, to] = edge.map(|vertex| [vertex.x(), vertex.y() / self.height()]);
            split(from, to, 1, |row, from, to| {
                if from[1] == to[1] {
                    return;
                }
                let width = self.width(row);
                let [from, to] = [from, to].map(|[x, y]| [x / width, y - row as f64]);
                split(from, to, 0, |column, from, to| {
                    let [from, to] = [from, to].map(|[x, v]| [x - column as f64, v]);
                    let western = Moments::west_of([1.0, from[1]], [1.0, to[1]]);
                    crossings.push(Crossing {
                        cell: [column, row],
                        own: Moments::west_of(from, to),
                        western,
                    });
                });
            });
        }
        crossings
    }

    /// The one piece of a polygon that is too small to have an area in this grid.
    fn speck_at(&self, place: Point) -> Run {
        let [column, row] = self.cell_of(place);
        let [u, v] =
            [place.x() / self.width(row) - column as f64, place.y() / self.height() - row as f64];
        Run {
            first: [column, row],
            length: 1,
            moments: Moments([1.0, u, v].map(|own| own * LEAST_SHARE)),
        }
    }
}

impl Iterator for Pieces {
    type Item = Piece;

    fn next(&mut self) -> Option<Piece> {
        /// A whole cell's area is 1 but for rounding.
        const WHOLE: f64 = 1.0 - 1e-9;
        let (grid, run) = (&self.grid, self.runs.last_mut()?);
        let ([column, row], [area, of_u, of_v]) = (run.first, run.moments.0);
        (run.first[0], run.length) = (column + 1, run.length - 1);
        self.runs.pop_if(|run| run.length == 0);

        let [u, v] = [of_u, of_v].map(|moment| (moment / area).clamp(0.0, 1.0));
        let [x, y] = [(column as f64 + u) * grid.width(row), (row as f64 + v) * grid.height()];
        let centre = match (area >= WHOLE, grid.is_on_the_globe()) {
            (true, _) => grid.centre([column, row]),
            (false, true) => Point::clamped(x.clamp(-180.0, 180.0), y.clamp(-90.0, 90.0)),
            (false, false) => Point::clamped(x, y),
        };
        let share = area * grid.relative_area(row) / self.total_area;
        Some(Piece { cell: [column, row], centre, share })
    }
}
