//! The ball |x|^P + |y|^P ≤ 1.

use crate::exact::Number;
use crate::ring::Placement;
use crate::{Bounds, ConvexBody, Overlap, Point, sign};

/// Up to this, a whole exponent is decided exactly. The numbers that takes grow with it.
const GREATEST_EXACT: f64 = 64.0;
/// Far above the rounding of a placed point and of its powers, up to that exponent.
const MARGIN: f64 = 1e-11;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct LpBall {
    pub exponent: f64,
}

impl LpBall {
    /// `libm` gives the same bits on every platform.
    fn sum_of_powers(&self, point: [f64; 2]) -> f64 {
        point.iter().map(|v| libm::pow(v.abs(), self.exponent)).sum()
    }

    /// Where the ray from the centre through a point meets the border.
    pub fn on_the_border(&self, point: [f64; 2]) -> [f64; 2] {
        let norm = libm::pow(self.sum_of_powers(point), 1.0 / self.exponent);
        point.map(|v| v / norm)
    }

    /// How much the sum of powers grows along a step. Unlike the difference of two sums, it keeps the
    /// digits of a very short one.
    pub fn rise(&self, from: [f64; 2], step: [f64; 2]) -> f64 {
        let power = |v: f64| libm::pow(v.abs(), self.exponent);
        let on_axis = |start: f64, change: f64| match self.exponent * change.abs() < start.abs() {
            true => power(start) * libm::expm1(self.exponent * libm::log1p(change / start)),
            false => power(start + change) - power(start),
        };
        on_axis(from[0], step[0]) + on_axis(from[1], step[1])
    }

    pub fn contains_placed(&self, placement: &Placement, point: Point) -> bool {
        let sum = self.sum_of_powers(placement.undo_point(point));
        if (sum - 1.0).abs() > MARGIN
            || self.exponent.fract() != 0.0
            || self.exponent > GREATEST_EXACT
        {
            return sum <= 1.0;
        }
        let (at, offset) = (point.xy(), placement.offset.xy());
        sign!(|n| {
            let gap = |i: usize| n(at[i].max(offset[i])) - n(at[i].min(offset[i]));
            self.power(gap(0)) + self.power(gap(1)) - self.power(n(placement.scale))
        })
        .is_le()
    }

    fn power<N: Number>(&self, base: N) -> N {
        (1..self.exponent as u32).fold(base.clone(), |product, _| product * base.clone())
    }

    /// The sum grows with each coordinate's size, so a box's nearest and farthest points decide.
    pub fn overlap_placed(&self, placement: &Placement, bounds: &Bounds) -> Overlap {
        let (near, far) = bounds.gaps(placement.offset);
        let holds = |gaps: [f64; 2], leeway: f64| {
            self.contains(gaps.map(|gap| gap / placement.scale * leeway))
        };
        if !holds(near, 1.0 - MARGIN) {
            Overlap::Outside
        } else if holds(far, 1.0 + MARGIN) {
            Overlap::Inside
        } else {
            Overlap::Partial
        }
    }
}

impl ConvexBody for LpBall {
    fn contains(&self, point: [f64; 2]) -> bool {
        ConvexBody::bounds(self).holds(point) && self.sum_of_powers(point) <= 1.0
    }

    fn bounds(&self) -> Bounds {
        Bounds::new([-1.0; 2], [1.0; 2])
    }
}
