//! A disk in the plane, with an exact test of its points.

use crate::exact::Number;
use crate::point::non_negative;
use crate::{Bounds, Error, Overlap, Point, Region, sign};

/// Well above the relative rounding error of a sum of two squares and of a squared radius.
const ROUNDING: f64 = 16.0 * f64::EPSILON;

/// A closed disk in the plane, from [`Range::disk`](crate::Range::disk).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Disk {
    centre: Point,
    radius: f64,
}

impl Disk {
    #[inline]
    pub(crate) fn new(centre: Point, radius: f64) -> Result<Self, Error> {
        Ok(Self { centre, radius: non_negative("radius", radius)? })
    }

    /// The radius.
    #[inline]
    pub fn radius(&self) -> f64 {
        self.radius
    }

    #[inline]
    fn surely_within(&self, [dx, dy]: [f64; 2]) -> bool {
        dx * dx + dy * dy < self.radius * self.radius * (1.0 - ROUNDING) - f64::MIN_POSITIVE
    }

    #[inline]
    fn surely_beyond(&self, [dx, dy]: [f64; 2]) -> bool {
        dx * dx + dy * dy > self.radius * self.radius * (1.0 + ROUNDING) + f64::MIN_POSITIVE
    }

    #[inline]
    fn offset(&self, point: Point) -> [f64; 2] {
        [point.x - self.centre.x, point.y - self.centre.y]
    }

    #[cold]
    fn contains_exactly(&self, point: Point) -> bool {
        let Self { centre, radius } = *self;
        sign!(|n| (n(point.x) - n(centre.x)).square() + (n(point.y) - n(centre.y)).square()
            - n(radius).square())
        .is_le()
    }
}

impl Region for Disk {
    #[inline]
    fn contains(&self, point: Point) -> bool {
        let offset = self.offset(point);
        let (is_within, is_beyond) = (self.surely_within(offset), self.surely_beyond(offset));
        // This branch is nearly never taken, whereas one on the answer would often be mispredicted.
        if is_within == is_beyond { self.contains_exactly(point) } else { is_within }
    }

    #[inline]
    fn bounds(&self) -> Bounds {
        // Rounding is monotone, so no `f64` of the true box falls outside the rounded one.
        let centre = self.centre.xy();
        Bounds::new(centre.map(|v| v - self.radius), centre.map(|v| v + self.radius))
    }

    #[inline]
    fn overlap(&self, bounds: &Bounds) -> Overlap {
        let (near, far) = bounds.gaps(self.centre);
        // The tests on single axes still prune where the squares underflow.
        if self.surely_beyond(near) | (near[0] > self.radius) | (near[1] > self.radius) {
            Overlap::Outside
        } else if self.surely_within(far) {
            Overlap::Inside
        } else {
            Overlap::Partial
        }
    }

    #[inline]
    fn surely_holds(&self, near: [f64; 2], slack: f64) -> bool {
        self.surely_within([0, 1].map(|i| (near[i] - self.centre.xy()[i]).abs() + slack))
    }

    #[inline]
    fn centre(&self) -> Point {
        self.centre
    }
}
