//! Directions and triangles, in the plane and on the globe alike. Angles go anticlockwise from the east.

use hitset_online::geom::EARTH_RADIUS_KM;
use hitset_online::{Point, Space};

type Vector = [f64; 3];

fn dot(one: Vector, other: Vector) -> f64 {
    one[0] * other[0] + one[1] * other[1] + one[2] * other[2]
}

/// The point at a vector. On the globe, only its direction counts.
pub(super) fn point_at(space: Space, [x, y, z]: Vector) -> Point {
    if space != Space::Sphere {
        return Point::clamped(x, y);
    }
    let [lon, lat] = [libm::atan2(y, x), libm::atan2(z, libm::hypot(x, y))].map(f64::to_degrees);
    Point::clamped(lon.clamp(-180.0, 180.0), lat.clamp(-90.0, 90.0))
}

/// The directions round one point.
pub(super) struct Compass {
    space: Space,
    origin: Vector,
    east: Vector,
    north: Vector,
}

impl Compass {
    pub fn at(space: Space, point: Point) -> Self {
        let origin = space.position(point);
        if space != Space::Sphere {
            return Self { space, origin, east: [1.0, 0.0, 0.0], north: [0.0, 1.0, 0.0] };
        }
        let [(sin_lon, cos_lon), (sin_lat, cos_lat)] =
            point.xy().map(|angle| libm::sincos(angle.to_radians()));
        let north = [-sin_lat * cos_lon, -sin_lat * sin_lon, cos_lat];
        Self { space, origin, east: [-sin_lon, cos_lon, 0.0], north }
    }

    pub fn direction_to(&self, other: Vector) -> f64 {
        let offset = [0, 1, 2].map(|axis| other[axis] - self.origin[axis]);
        libm::atan2(dot(offset, self.north), dot(offset, self.east))
    }

    /// Where one comes to by going some distance in a direction.
    pub fn go(&self, direction: f64, distance: f64) -> Vector {
        let (outwards, upwards) = match self.space {
            Space::Sphere => libm::sincos(distance / EARTH_RADIUS_KM),
            _ => (distance, 1.0),
        };
        let (northwards, eastwards) = libm::sincos(direction);
        let along = |axis: usize| eastwards * self.east[axis] + northwards * self.north[axis];
        [0, 1, 2].map(|axis| upwards * self.origin[axis] + outwards * along(axis))
    }
}

/// Half the angle of the arc that a circle has inside another, whose centre is some distance away. It is 0
/// if there is no such arc, and π if that is the whole circle.
///
/// This is the half-angle formula for a triangle of the two radii and the distance. Unlike the law of cosines,
/// it gives the exact angle of a triangle whose sides are off by no more than their own rounding.
pub(super) fn half_arc_inside(space: Space, radius: f64, other_radius: f64, distance: f64) -> f64 {
    let root = |length: f64| match space {
        _ if length <= 0.0 => 0.0,
        Space::Sphere => libm::sin(length / (2.0 * EARTH_RADIUS_KM)).sqrt(),
        _ => length.sqrt(),
    };
    let (sum, difference) = (other_radius + radius, other_radius - radius);
    let sine = root(difference + distance) * root(sum - distance);
    let cosine = root(sum + distance) * root(distance - difference);
    2.0 * libm::atan2(sine, cosine)
}
