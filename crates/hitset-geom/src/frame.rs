//! A linear change of coordinates.

use crate::{Bounds, Point};

/// A linear map of the plane, in which an algorithm sees a slanted shape as an upright one.
///
/// It rounds, so it must never decide whether a site is in a range.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frame {
    rows: [[f64; 2]; 2],
    unit: f64,
}

impl Frame {
    /// The plane as it is.
    pub const IDENTITY: Self = Self { rows: [[1.0, 0.0], [0.0, 1.0]], unit: 1.0 };

    /// The frame that takes `u` to ([`unit`](Self::unit), 0) and `v` to (0, `unit`).
    pub fn squaring(u: [f64; 2], v: [f64; 2]) -> Self {
        // The inverse of (u v), scaled so that no mapped point can overflow.
        let largest = [u, v].as_flattened().iter().fold(0.0, |most, v| v.abs().max(most));
        let rows = [[v[1], -v[0]], [-u[1], u[0]]].map(|row| row.map(|entry| entry / largest));
        let unit = rows[0][0] * u[0] + rows[0][1] * u[1];
        if !unit.is_finite() {
            return Self::IDENTITY;
        }
        Self { rows: rows.map(|row| row.map(|entry| entry * unit.signum())), unit: unit.abs() }
    }

    /// The length in this frame of the two vectors that it was made from.
    pub fn unit(&self) -> f64 {
        self.unit
    }

    /// A point's coordinates in this frame.
    #[inline]
    pub fn apply(&self, point: Point) -> [f64; 2] {
        self.map(point.xy())
    }

    /// A vector's coordinates in this frame.
    #[inline]
    pub fn map(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        self.rows.map(|[a, b]| a * x + b * y + 0.0)
    }

    /// The vector that has these coordinates in this frame.
    pub fn unmap(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        let [[a, b], [c, d]] = self.rows;
        [d * x - b * y, a * y - c * x].map(|v| v / (a * d - b * c))
    }

    /// A box sure to hold the rounded coordinates of every point in the convex hull of `corners`.
    pub fn enclose(&self, corners: [[f64; 2]; 4]) -> Bounds {
        let size = Bounds::around(corners.map(|corner| corner.map(f64::abs))).max;
        let slack =
            self.rows.map(|[a, b]| 8.0 * f64::EPSILON * (a.abs() * size[0] + b.abs() * size[1]));
        let image = Bounds::around(corners.map(|corner| self.map(corner)));
        Bounds::new(
            [0, 1].map(|i| image.min[i] - slack[i]),
            [0, 1].map(|i| image.max[i] + slack[i]),
        )
    }
}
