//! Distance in the plane and on the globe.

use crate::{Bounds, Point};

/// The radius of the sphere on which longitudes and latitudes lie: the Earth's mean radius.
pub const EARTH_RADIUS_KM: f64 = 6371.0088;

/// Where points lie, and so how distance is measured.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Space {
    /// x and y, with Euclidean distance.
    Plane,
    /// Longitude and latitude in degrees, with great-circle distance in kilometres.
    Sphere,
}

impl Space {
    /// The distance between two points.
    pub fn distance(self, a: Point, b: Point) -> f64 {
        match self {
            Self::Plane => libm::hypot(a.x - b.x, a.y - b.y),
            Self::Sphere => 2.0 * EARTH_RADIUS_KM * libm::asin(self.ruler(a).to(b).sqrt().min(1.0)),
        }
    }

    /// A point in three dimensions, where the straight line between two grows with their distance. The
    /// globe is the sphere of radius 1 there.
    pub fn position(self, point: Point) -> [f64; 3] {
        if self == Self::Plane {
            return [point.x, point.y, 0.0];
        }
        let [(sin_lon, cos_lon), (sin_lat, cos_lat)] =
            point.xy().map(|degrees| libm::sincos(degrees.to_radians()));
        [cos_lat * cos_lon, cos_lat * sin_lon, sin_lat]
    }

    /// A ruler for comparing distances from one point.
    #[inline]
    pub fn ruler(self, from: Point) -> Ruler {
        let cos_lat = match self {
            Self::Plane => f64::NAN,
            Self::Sphere => cos_latitude(from.y),
        };
        Ruler { from, cos_lat }
    }
}

/// Measures from one point, in a unit that grows with distance and is cheaper to compute: the
/// squared distance in the plane, the haversine on the sphere.
#[derive(Clone, Copy, Debug)]
pub struct Ruler {
    pub(crate) from: Point,
    /// NaN in the plane.
    pub(crate) cos_lat: f64,
}

impl Ruler {
    /// The measure to a point.
    #[inline]
    pub fn to(&self, point: Point) -> f64 {
        let (dx, dy) = (point.x - self.from.x, point.y - self.from.y);
        if self.cos_lat.is_nan() {
            return dx * dx + dy * dy;
        }
        self.haversine(dx.abs().min(360.0 - dx.abs()), dy, point.y)
    }

    /// A lower bound, up to rounding, on the measure to any point of a box.
    #[inline]
    pub fn to_nearest(&self, bounds: &Bounds) -> f64 {
        let (near, far) = bounds.gaps(self.from);
        if self.cos_lat.is_nan() {
            return near[0] * near[0] + near[1] * near[1];
        }
        let polemost = bounds.min[1].abs().max(bounds.max[1].abs()).min(90.0);
        self.haversine(near[0].min(360.0 - far[0]).max(0.0), near[1].min(180.0), polemost)
    }

    /// On the sphere, an upper bound, up to rounding, on the measure to any point of a box.
    pub(crate) fn to_farthest(self, bounds: &Bounds) -> f64 {
        let (near, far) = bounds.gaps(self.from);
        let lowest = bounds.min[1].max(-bounds.max[1]).max(0.0);
        self.haversine(far[0].min(360.0 - near[0]).min(180.0), far[1].min(180.0), lowest)
    }

    #[inline]
    fn haversine(&self, lon_gap: f64, lat_gap: f64, other_lat: f64) -> f64 {
        haversine(lat_gap.to_radians())
            + self.cos_lat * cos_latitude(other_lat) * haversine(lon_gap.to_radians())
    }
}

/// `libm` gives the same bits on every platform, which the system's functions do not.
#[inline]
pub(crate) fn haversine(radians: f64) -> f64 {
    let sine = libm::sin(radians / 2.0);
    sine * sine
}

/// Exactly zero at the poles, where longitude must not count.
#[inline]
fn cos_latitude(degrees: f64) -> f64 {
    libm::sin((90.0 - degrees.abs()).to_radians())
}
