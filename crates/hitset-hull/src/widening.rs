//! The change of coordinates that makes a sliver of a polygon fat.
//!
//! A slanted sliver may be thinner than the rounding of its own coordinates. Here a point's coordinates are
//! worked out exactly and rounded only at the end, so that they keep their digits across the sliver too.

use hitset_online::Point;
use hitset_online::geom::exact::{Arrow, Exact, Number, cross};

type Vector = [f64; 2];

/// The linear map that takes two sides of a large inscribed triangle to (1, 0) and (0, 1).
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Widening {
    sides: [Arrow; 2],
}

impl Widening {
    /// From a convex polygon's vertices, anticlockwise, which stay so.
    pub fn of(vertices: &[Point]) -> Self {
        let farthest_by = |measure: &dyn Fn(Vector) -> Exact| {
            let measured = vertices.iter().map(|vertex| (vertex.xy(), measure(vertex.xy())));
            let farthest = measured.max_by(|a, b| (a.1.clone() - b.1.clone()).sign());
            farthest.map_or([0.0; 2], |(vertex, _)| vertex)
        };
        let farthest_from = |from: Vector| {
            let gap = |to: Vector, axis: usize| Exact::of(to[axis]) - Exact::of(from[axis]);
            farthest_by(&|to| gap(to, 0).square() + gap(to, 1).square())
        };
        // The long side is at least half the polygon's length, and the apex half its width from that.
        let start = farthest_from(vertices[0].xy());
        let long = [start, farthest_from(start)];
        let across = [start, farthest_by(&|apex| cross(Exact::of, long, [start, apex]).square())];
        let turns_left = cross(Exact::of, long, across).sign().is_gt();
        Self { sides: if turns_left { [long, across] } else { [across, long] } }
    }

    /// The image of the vector from one point to another.
    pub fn map(&self, arrow: Arrow) -> Vector {
        let [u, v] = self.sides;
        let area = cross(Exact::of, u, v);
        [cross(Exact::of, arrow, v).over(&area), cross(Exact::of, u, arrow).over(&area)]
    }

    pub fn apply(&self, point: Point) -> Vector {
        self.map([[0.0; 2], point.xy()])
    }

    /// About the vector that has an image, and how far rounding can have moved it on each axis.
    pub fn unmap(&self, image: Vector) -> (Vector, Vector) {
        /// Well above the few roundings of the image and of this sum.
        const ROUNDING: f64 = 64.0 * f64::EPSILON;
        let term = |side: usize, axis: usize| {
            image[side] * (self.sides[side][1][axis] - self.sides[side][0][axis])
        };
        let error = |axis| ROUNDING * (term(0, axis).abs() + term(1, axis).abs());
        ([0, 1].map(|axis| term(0, axis) + term(1, axis)), [0, 1].map(error))
    }
}
