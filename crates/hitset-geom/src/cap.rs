//! A disk on the globe.

use std::f64::consts::PI;

use crate::point::non_negative;
use crate::space::haversine;
use crate::{Bounds, EARTH_RADIUS_KM, Error, Overlap, Point, Region, Ruler, Space};

/// Keeps the shortcuts clear of the rounding in the haversine formula, which has the last word.
const MARGIN: f64 = 1e-12;

/// All places within a great-circle distance of a centre, from [`Range::cap`](crate::Range::cap).
///
/// Membership rests on sines, so it cannot be exact. It is the haversine formula in `f64`, which
/// gives the same answer on every platform.
#[derive(Clone, Copy, Debug)]
pub struct Cap {
    ruler: Ruler,
    radius_km: f64,
    /// The haversine of the radius.
    limit: f64,
}

impl Cap {
    #[inline]
    pub(crate) fn new(centre: Point, radius_km: f64) -> Result<Self, Error> {
        let angle = non_negative("radius", radius_km)? / EARTH_RADIUS_KM;
        let limit = if angle < PI { haversine(angle) } else { f64::INFINITY };
        Ok(Self { ruler: Space::Sphere.ruler(centre), radius_km, limit })
    }

    /// The radius along the ground.
    #[inline]
    pub fn radius_km(&self) -> f64 {
        self.radius_km
    }

    /// Needs no sines: sin t ≥ t − t³/6, and a cosine changes by no more than its angle does.
    #[inline]
    fn surely_misses(&self, point: Point) -> bool {
        let Ruler { from, cos_lat } = self.ruler;
        let [dx, dy] =
            [point.x - from.x, point.y - from.y].map(|degrees| degrees.abs().to_radians());
        let least_haversine =
            |angle: f64| (angle / 2.0 * (1.0 - angle * angle / 24.0).max(0.0)).powi(2);
        least_haversine(dy) + cos_lat * (cos_lat - dy).max(0.0) * least_haversine(dx)
            > self.limit * (1.0 + MARGIN) + f64::MIN_POSITIVE
    }

    /// With a few rounding errors of a coordinate to spare.
    #[inline]
    fn radius_degrees(&self) -> f64 {
        (self.radius_km / EARTH_RADIUS_KM).to_degrees() * (1.0 + 1e-7) + MARGIN
    }
}

impl Region for Cap {
    #[inline]
    fn contains(&self, point: Point) -> bool {
        (point.y - self.ruler.from.y).abs() <= self.radius_degrees()
            && (self.surely_holds(point.xy(), 0.0)
                || (!self.surely_misses(point) && self.ruler.to(point) <= self.limit))
    }

    /// Spans all longitudes if the cap holds a pole or crosses ±180°.
    fn bounds(&self) -> Bounds {
        let (centre, reach) = (self.ruler.from, self.radius_degrees());
        let (south, north) = ((centre.y - reach).max(-90.0), (centre.y + reach).min(90.0));
        let wide = libm::asin(libm::sin(reach.to_radians()) / self.ruler.cos_lat).to_degrees();
        if south > -90.0 && north < 90.0 && centre.x.abs() + wide < 180.0 {
            Bounds::new([centre.x - wide, south], [centre.x + wide, north])
        } else {
            Bounds::new([-180.0, south], [180.0, north])
        }
    }

    #[inline]
    fn overlap(&self, bounds: &Bounds) -> Overlap {
        let (near, far) = bounds.gaps(self.ruler.from);
        let reach = self.radius_degrees();
        if near[1] > reach
            || (near != [0.0; 2] && self.ruler.to_nearest(bounds) > self.limit * (1.0 + MARGIN))
        {
            Overlap::Outside
        } else if far[1] < reach && self.ruler.to_farthest(bounds) < self.limit * (1.0 - MARGIN) {
            Overlap::Inside
        } else {
            Overlap::Partial
        }
    }

    /// Needs no sines: sin t ≤ t, and a cosine changes by no more than its angle does.
    #[inline]
    fn surely_holds(&self, near: [f64; 2], slack: f64) -> bool {
        let Ruler { from, cos_lat } = self.ruler;
        let [dx, dy] = [0, 1].map(|i| ((near[i] - from.xy()[i]).abs() + slack).to_radians());
        dy * dy + cos_lat * (cos_lat + dy) * dx * dx < self.limit * (4.0 - MARGIN)
    }

    #[inline]
    fn centre(&self) -> Point {
        self.ruler.from
    }
}
