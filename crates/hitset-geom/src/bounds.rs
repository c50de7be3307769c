//! Axis-aligned boxes, which may be empty or without end.

use crate::Point;

/// A closed axis-aligned box, for pruning searches. Its sides may be infinite, and it may be empty.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    pub(crate) min: [f64; 2],
    pub(crate) max: [f64; 2],
}

impl Bounds {
    /// The box that holds nothing.
    pub const EMPTY: Self = Self::new([f64::INFINITY; 2], [f64::NEG_INFINITY; 2]);
    /// The whole plane.
    pub const EVERYTHING: Self = Self::new([f64::NEG_INFINITY; 2], [f64::INFINITY; 2]);

    /// The box between two corners.
    #[inline]
    pub const fn new(min: [f64; 2], max: [f64; 2]) -> Self {
        Self { min, max }
    }

    /// The smallest box that holds the coordinates.
    #[inline]
    pub fn around(points: impl IntoIterator<Item = [f64; 2]>) -> Self {
        points.into_iter().fold(Self::EMPTY, |all, point| all.union(&Self::new(point, point)))
    }

    /// The lower left corner.
    #[inline]
    pub fn min(&self) -> [f64; 2] {
        self.min
    }

    /// The upper right corner.
    #[inline]
    pub fn max(&self) -> [f64; 2] {
        self.max
    }

    /// Width and height.
    #[inline]
    pub fn size(&self) -> [f64; 2] {
        [self.max[0] - self.min[0], self.max[1] - self.min[1]]
    }

    /// The corners, anticlockwise from the lower left.
    #[inline]
    pub fn corners(&self) -> [[f64; 2]; 4] {
        [self.min, [self.max[0], self.min[1]], self.max, [self.min[0], self.max[1]]]
    }

    /// The middle. On an axis with one infinite side it is the finite side, and with two, zero.
    #[inline]
    pub fn centre(&self) -> Point {
        let middle = |low: f64, high: f64| match (low.is_finite(), high.is_finite()) {
            (true, true) => (low + high) / 2.0,
            (true, false) => low,
            (false, true) => high,
            (false, false) => 0.0,
        };
        Point::clamped(middle(self.min[0], self.max[0]), middle(self.min[1], self.max[1]))
    }

    /// The smallest box that holds both.
    #[inline]
    pub fn union(&self, other: &Self) -> Self {
        // Plain comparisons compile to one instruction each, which `f64::min` does not.
        let low = |i: usize| if other.min[i] < self.min[i] { other.min[i] } else { self.min[i] };
        let high = |i: usize| if other.max[i] > self.max[i] { other.max[i] } else { self.max[i] };
        Self::new([low(0), low(1)], [high(0), high(1)])
    }

    /// Whether the boxes share a point.
    #[inline]
    pub fn intersects(&self, other: &Self) -> bool {
        (self.min[0] <= other.max[0])
            & (other.min[0] <= self.max[0])
            & (self.min[1] <= other.max[1])
            & (other.min[1] <= self.max[1])
    }

    /// Whether `other` lies wholly in this box.
    #[inline]
    pub fn encloses(&self, other: &Self) -> bool {
        (self.min[0] <= other.min[0])
            & (other.max[0] <= self.max[0])
            & (self.min[1] <= other.min[1])
            & (other.max[1] <= self.max[1])
    }

    /// Whether the coordinates lie in the box.
    #[inline]
    pub fn holds(&self, point: [f64; 2]) -> bool {
        self.encloses(&Self::new(point, point))
    }

    /// The box grown by more than the rounding error of a few operations on its corners.
    #[inline]
    pub fn padded(&self) -> Self {
        let pad = |v: f64| v.abs() * (16.0 * f64::EPSILON) + f64::MIN_POSITIVE;
        let by = [0, 1].map(|i| pad(self.min[i]).max(pad(self.max[i])));
        // `min` and `max` drop the NaN that an infinite side would leave.
        Self::new(
            [0, 1].map(|i| (self.min[i] - by[i]).min(self.min[i])),
            [0, 1].map(|i| (self.max[i] + by[i]).max(self.max[i])),
        )
    }

    /// The distance on each axis from a point to the nearest and to the farthest part of the box.
    #[inline]
    pub(crate) fn gaps(&self, from: Point) -> ([f64; 2], [f64; 2]) {
        let larger = |a: f64, b: f64| if a > b { a } else { b };
        let at = from.xy();
        let near = |i: usize| larger(larger(self.min[i] - at[i], at[i] - self.max[i]), 0.0);
        let far = |i: usize| larger(at[i] - self.min[i], self.max[i] - at[i]);
        ([near(0), near(1)], [far(0), far(1)])
    }
}
