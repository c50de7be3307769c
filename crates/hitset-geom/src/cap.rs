//! A disk on the globe.

use std::f64::consts::PI;

use crate::point::non_negative;
use crate::space::haversine;
use crate::{Bounds, EARTH_RADIUS_KM, Error, Overlap, Point, Region, Space};

/// Keeps the shortcuts clear of the rounding in the haversine formula, which has the last word.
const MARGIN: f64 = 1e-12;
/// Above the error of [`rough_cosine`].
const COSINE_ERROR: f64 = 1e-7;
/// The shortcuts are off by about a box's span of latitude over its distance from the pole. Below this
/// share they leave so few boxes open that sines are not worth their time.
const NEARLY_FLAT: f64 = 0.05;

/// All places within a great-circle distance of a centre, from [`Range::cap`](crate::Range::cap).
///
/// Membership rests on sines, so it cannot be exact. It is the haversine formula in `f64`, which
/// gives the same answer on every platform.
#[derive(Clone, Copy, Debug)]
pub struct Cap {
    centre: Point,
    radius_km: f64,
    /// The cosine of the centre's latitude, roughly. Most caps never need a true sine.
    rough_cosine: f64,
    /// The radius in radians, and infinite if the cap is the whole globe.
    angle: f64,
}

/// By Taylor's series for the sine of the angle to the pole.
#[inline]
fn rough_cosine(latitude: f64) -> f64 {
    const COEFFICIENTS: [f64; 6] =
        [-1.0 / 39_916_800.0, 1.0 / 362_880.0, -1.0 / 5040.0, 1.0 / 120.0, -1.0 / 6.0, 1.0];
    let to_pole = (90.0 - latitude.abs()).to_radians();
    to_pole
        * COEFFICIENTS.iter().fold(0.0, |sum, coefficient| sum * (to_pole * to_pole) + coefficient)
}

/// No more than the haversine of any angle from this one up to π, since sin t ≥ t − t³/6.
#[inline]
fn least_haversine(angle: f64) -> f64 {
    let angle = if angle < 2.0 { angle } else { 2.0 };
    (angle / 2.0 * (1.0 - angle * angle * (1.0 / 24.0))).powi(2)
}

/// No less than the haversine of any angle up to this one, since sin t ≤ t.
#[inline]
fn most_haversine(angle: f64) -> f64 {
    angle * angle / 4.0
}

impl Cap {
    #[inline]
    pub(crate) fn new(centre: Point, radius_km: f64) -> Result<Self, Error> {
        let angle = non_negative("radius", radius_km)? / EARTH_RADIUS_KM;
        let angle = if angle < PI { angle } else { f64::INFINITY };
        Ok(Self { centre, radius_km, rough_cosine: rough_cosine(centre.y), angle })
    }

    /// The radius along the ground.
    #[inline]
    pub fn radius_km(&self) -> f64 {
        self.radius_km
    }

    /// The haversine of the radius.
    fn limit(&self) -> f64 {
        if self.angle.is_finite() { haversine(self.angle) } else { f64::INFINITY }
    }

    /// Whether it holds every place within these degrees of longitude and latitude from its centre.
    /// Like the next test, it uses that a cosine changes by no more than its angle does.
    #[inline]
    fn surely_within(&self, far: [f64; 2]) -> bool {
        let ([dx, dy], cosine) = (far.map(f64::to_radians), self.rough_cosine + COSINE_ERROR);
        most_haversine(dy) + cosine * (cosine + dy) * most_haversine(dx)
            < least_haversine(self.angle) * (1.0 - MARGIN)
    }

    /// Whether it misses every place whose degrees from its centre lie between these.
    #[inline]
    fn surely_beyond(&self, near: [f64; 2], far: [f64; 2]) -> bool {
        // The way round the back of the globe may be the shorter.
        let dx = near[0].min(360.0 - far[0]).max(0.0).to_radians();
        let own_cosine = (self.rough_cosine - COSINE_ERROR).max(0.0);
        let other_cosine = (own_cosine - far[1].to_radians()).max(0.0);
        least_haversine(near[1].to_radians()) + own_cosine * other_cosine * least_haversine(dx)
            > most_haversine(self.angle) * (1.0 + MARGIN) + f64::MIN_POSITIVE
    }

    #[inline(never)]
    fn contains_by_sines(&self, point: Point) -> bool {
        Space::Sphere.ruler(self.centre).to(point) <= self.limit()
    }

    #[inline(never)]
    fn overlap_by_sines(&self, bounds: &Bounds) -> Overlap {
        let (ruler, limit) = (Space::Sphere.ruler(self.centre), self.limit());
        let (near, far) = bounds.gaps(self.centre);
        if near != [0.0; 2] && ruler.to_nearest(bounds) > limit * (1.0 + MARGIN) {
            Overlap::Outside
        } else if far[1] < self.radius_degrees()
            && ruler.to_farthest(bounds) < limit * (1.0 - MARGIN)
        {
            Overlap::Inside
        } else {
            Overlap::Partial
        }
    }

    /// With a few rounding errors of a coordinate to spare.
    #[inline]
    fn radius_degrees(&self) -> f64 {
        self.radius_km * ((1.0 / EARTH_RADIUS_KM).to_degrees() * (1.0 + 1e-7)) + MARGIN
    }
}

impl Region for Cap {
    #[inline]
    fn contains(&self, point: Point) -> bool {
        let gap = [(point.x - self.centre.x).abs(), (point.y - self.centre.y).abs()];
        self.surely_within(gap)
            || (gap[1] <= self.radius_degrees()
                && !self.surely_beyond(gap, gap)
                && self.contains_by_sines(point))
    }

    /// Spans all longitudes if the cap holds a pole or crosses ±180°.
    fn bounds(&self) -> Bounds {
        let (centre, reach) = (self.centre, self.radius_degrees());
        let cosine = Space::Sphere.ruler(centre).cos_lat;
        let (south, north) = ((centre.y - reach).max(-90.0), (centre.y + reach).min(90.0));
        let wide = libm::asin(libm::sin(reach.to_radians()) / cosine).to_degrees();
        if south > -90.0 && north < 90.0 && centre.x.abs() + wide < 180.0 {
            Bounds::new([centre.x - wide, south], [centre.x + wide, north])
        } else {
            Bounds::new([-180.0, south], [180.0, north])
        }
    }

    #[inline]
    fn overlap(&self, bounds: &Bounds) -> Overlap {
        let (near, far) = bounds.gaps(self.centre);
        let is_nearly_flat =
            far[1].to_radians() < NEARLY_FLAT * self.rough_cosine && far[0].to_radians() < 1.0;
        let spans_the_border = near == [0.0; 2] && far[1] > self.radius_degrees();
        if near[1] > self.radius_degrees() || self.surely_beyond(near, far) {
            Overlap::Outside
        } else if self.surely_within(far) {
            Overlap::Inside
        } else if is_nearly_flat || spans_the_border {
            Overlap::Partial
        } else {
            self.overlap_by_sines(bounds)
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
