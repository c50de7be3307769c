//! What a shape must answer to be searched for sites.

use crate::{Bounds, Point};

/// How a box lies to a region.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Overlap {
    /// No point of the box is in the region.
    Outside,
    /// Some points may be: always a correct answer.
    Partial,
    /// Every point of the box is in the region.
    Inside,
}

/// A set of points that can be searched for sites. Implement it to serve a shape of your own,
/// through [`Range::custom`](crate::Range::custom).
///
/// Only the first two methods are required; the others make searches faster.
pub trait Region {
    /// Whether the point is in the region. This answer is final.
    fn contains(&self, point: Point) -> bool;

    /// A box that holds the whole region.
    fn bounds(&self) -> Bounds;

    /// How a box lies to the region.
    #[inline]
    fn overlap(&self, bounds: &Bounds) -> Overlap {
        if self.bounds().intersects(bounds) { Overlap::Partial } else { Overlap::Outside }
    }

    /// Whether the region holds all that is within `slack` of `near` on each axis. It must be quick,
    /// and may always say no. The index asks only disks, caps and rectangles.
    #[doc(hidden)]
    #[inline]
    fn surely_holds(&self, _near: [f64; 2], _slack: f64) -> bool {
        false
    }

    /// Where searches start: the centre of the bounding box. It need not lie in the region.
    #[inline]
    fn centre(&self) -> Point {
        self.bounds().centre()
    }
}

impl Region for Bounds {
    #[inline]
    fn contains(&self, point: Point) -> bool {
        self.holds(point.xy())
    }

    #[inline]
    fn bounds(&self) -> Bounds {
        *self
    }

    #[inline]
    fn overlap(&self, bounds: &Bounds) -> Overlap {
        if !self.intersects(bounds) {
            Overlap::Outside
        } else if self.encloses(bounds) {
            Overlap::Inside
        } else {
            Overlap::Partial
        }
    }
}
