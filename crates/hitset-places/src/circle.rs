//! A disk in the plane or a cap on the globe, by its centre and its radius.

use hitset_online::geom::{EARTH_RADIUS_KM, MAX_MAGNITUDE};
use hitset_online::{Error, Point, Range, Reach, Region, Space};

/// The kilometres in a degree of latitude.
pub const KM_IN_A_DEGREE: f64 = EARTH_RADIUS_KM * std::f64::consts::PI / 180.0;

/// All the places within a distance of a centre.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Circle {
    /// On the globe, a longitude and a latitude.
    pub centre: Point,
    /// On the globe, in km.
    pub radius: f64,
}

impl Circle {
    /// The circle that a reach is, if it is one.
    #[inline]
    pub fn of(reach: &Reach) -> Option<Self> {
        match reach {
            Reach::Shape(Range::Disk(disk)) => {
                Some(Self { centre: disk.centre(), radius: disk.radius() })
            }
            Reach::Shape(Range::Cap(cap)) => {
                Some(Self { centre: cap.centre(), radius: cap.radius_km() })
            }
            Reach::Shape(_) | Reach::Place(_) | Reach::List(..) => None,
        }
    }

    /// The circle that holds every place.
    pub fn endless(centre: Point) -> Self {
        Self { centre, radius: MAX_MAGNITUDE }
    }

    /// Whether a reach is [that circle](Self::endless).
    pub fn is_endless(reach: &Reach) -> bool {
        Self::of(reach).is_some_and(|own| own.radius == MAX_MAGNITUDE)
    }

    /// The same with a radius that is longer by some distance, or shorter if that is negative.
    #[inline]
    pub fn widened(self, distance: f64) -> Self {
        Self { radius: (self.radius + distance).clamp(0.0, MAX_MAGNITUDE), ..self }
    }

    /// The circle as a request has it. It is an error if it is no circle of that space.
    #[inline]
    pub fn range(self, space: Space) -> Result<Range, Error> {
        let [x, y] = self.centre.xy();
        if space == Space::Sphere {
            Range::cap(x, y, self.radius)
        } else {
            Range::disk(x, y, self.radius)
        }
    }
}
