//! A parallelogram of a template, exactly, and the part of a range that lies in it.

use std::cmp::Ordering;

use hitset_online::geom::exact::Arrow;
use hitset_online::geom::{Homothet, Overlap, sign};
use hitset_online::{Bounds, Point, Region};

use crate::Parallelogram;

type Vector = [f64; 2];

/// It is given by the template's vertices alone, so nothing about it is rounded but `rounded`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Piece {
    pub rounded: Parallelogram,
    /// The directions of the two sides at the first corner, anticlockwise.
    pub sides: [Arrow; 2],
    /// The first corner and the one opposite, each as the midpoint of two vertices.
    pub ends: [[Vector; 2]; 2],
}

impl Piece {
    /// With four vertices as its corners.
    pub fn between(corners @ [a, b, c, d]: [Vector; 4]) -> Self {
        Self { rounded: Parallelogram(corners), sides: [[a, b], [a, d]], ends: [[a, a], [c, c]] }
    }

    /// In the first corner of a triangle, as far as the middle of each side.
    pub fn in_corner([a, b, c]: [Vector; 3]) -> Self {
        let half = |p: Vector, q: Vector| [0, 1].map(|i| (p[i] + q[i]) / 2.0);
        Self {
            rounded: Parallelogram([a, half(a, b), half(b, c), half(c, a)]),
            sides: [[a, b], [a, c]],
            ends: [[a, a], [b, c]],
        }
    }
}

pub(crate) struct PlacedPiece<'a> {
    pub whole: &'a Homothet,
    pub piece: &'a Piece,
}

impl PlacedPiece<'_> {
    /// Whether a point is to the right (`Greater`) of the line through one of the ends in a direction.
    pub fn side_of(&self, point: Vector, end: usize, [from, to]: Arrow) -> Ordering {
        let (offset, scale, [p, q]) =
            (self.whole.offset().xy(), self.whole.scale(), self.piece.ends[end]);
        sign!(|n| {
            let twice =
                |i: usize| n(2.0) * (n(point[i]) - n(offset[i])) - n(scale) * (n(p[i]) + n(q[i]));
            twice(0) * (n(to[1]) - n(from[1])) - twice(1) * (n(to[0]) - n(from[0]))
        })
    }

    /// Whether a point is strictly on one side of both of the piece's edges in a direction.
    fn is_beside(&self, point: Vector, direction: Arrow, side: Ordering) -> bool {
        (0..2).all(|end| self.side_of(point, end, direction) == side)
    }

    pub fn rounded_corners(&self) -> [Vector; 4] {
        self.piece.rounded.corners().map(|corner| self.whole.place(corner))
    }
}

impl Region for PlacedPiece<'_> {
    fn contains(&self, point: Point) -> bool {
        self.piece.sides.iter().all(|&direction| {
            let [near, far] = [0, 1].map(|end| self.side_of(point.xy(), end, direction));
            near != far || near.is_eq()
        })
    }

    fn bounds(&self) -> Bounds {
        self.whole.bounds()
    }

    fn overlap(&self, bounds: &Bounds) -> Overlap {
        let misses = |&direction: &Arrow| {
            let [from, to] = direction;
            // The box's corner that lies farthest to the right of the direction, or to its left.
            let farthest = |is_right: bool| {
                let pick = |is_max: bool, axis: usize| {
                    if is_max == is_right { bounds.max()[axis] } else { bounds.min()[axis] }
                };
                Point::clamped(pick(to[1] > from[1], 0), pick(to[0] < from[0], 1)).xy()
            };
            self.is_beside(farthest(true), direction, Ordering::Less)
                || self.is_beside(farthest(false), direction, Ordering::Greater)
        };
        if !self.bounds().intersects(bounds) || self.piece.sides.iter().any(misses) {
            Overlap::Outside
        } else {
            Overlap::Partial
        }
    }

    fn centre(&self) -> Point {
        Bounds::around(self.rounded_corners()).centre()
    }
}
