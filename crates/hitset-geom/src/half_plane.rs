//! A half-plane, with an exact test of its points.

use crate::point::checked;
use crate::{Bounds, Error, ErrorKind, Overlap, Point, Region, sign};

/// The points with a·x + b·y ≤ c, from [`Range::half_plane`](crate::Range::half_plane).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct HalfPlane([f64; 3]);

impl HalfPlane {
    pub(crate) fn new(a: f64, b: f64, c: f64) -> Result<Self, Error> {
        if a == 0.0 && b == 0.0 {
            return Err(Error::new(ErrorKind::Value, "a and b are both 0, so there is no line"));
        }
        Ok(Self([checked("a", a)?, checked("b", b)?, checked("c", c)?]))
    }

    /// a, b and c.
    pub fn coefficients(&self) -> [f64; 3] {
        self.0
    }
}

impl Region for HalfPlane {
    fn contains(&self, point: Point) -> bool {
        let [a, b, c] = self.0;
        sign!(|n| n(a) * n(point.x) + n(b) * n(point.y) - n(c)).is_le()
    }

    fn bounds(&self) -> Bounds {
        Bounds::EVERYTHING
    }

    fn overlap(&self, bounds: &Bounds) -> Overlap {
        let corner = |deepest: bool| {
            let side =
                |i: usize| if (self.0[i] > 0.0) == deepest { bounds.min } else { bounds.max };
            Point::clamped(side(0)[0], side(1)[1])
        };
        if !self.contains(corner(true)) {
            Overlap::Outside
        } else if self.contains(corner(false)) {
            Overlap::Inside
        } else {
            Overlap::Partial
        }
    }
}
