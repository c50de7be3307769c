//! The coordinates in which a plan is made.

use hitset_geom::{Bounds, Point, Space};
use hitset_message::Fault;

use crate::{Crs, System};

/// The coordinates in which a plan is made. Like a [`Space`], it is either the globe or a plane.
#[derive(Clone, Debug, Default)]
pub enum Frame {
    /// Longitude and latitude on WGS 84.
    #[default]
    Globe,
    /// A projection, if its name is known.
    Plane(Option<Crs>),
}

impl Frame {
    /// Where distances are measured.
    #[inline]
    pub fn space(&self) -> Space {
        match self {
            Self::Globe => Space::Sphere,
            Self::Plane(_) => Space::Plane,
        }
    }

    /// The frame in which coordinates stay what they are, but for a datum shift.
    pub fn of(system: &System) -> Self {
        if system.is_geographic() { Self::Globe } else { Self::Plane(system.projection().cloned()) }
    }

    /// The system of coordinates that are in this frame already.
    pub fn system(&self) -> System {
        match self {
            Self::Globe => System::LonLat,
            Self::Plane(crs) => crs.clone().map_or(System::Plain, System::Named),
        }
    }

    /// The point at some coordinates, if the frame has one there.
    #[inline]
    pub fn point(&self, [x, y]: [f64; 2]) -> Result<Point, Fault> {
        Ok(match self {
            Self::Globe => Point::lon_lat(x, y),
            Self::Plane(_) => Point::new(x, y),
        }?)
    }
}

/// Whether coordinates could be a longitude and a latitude.
pub fn is_in_degrees([x, y]: [f64; 2]) -> bool {
    (-180.0..=360.0).contains(&x) && (-90.0..=90.0).contains(&y)
}

/// Whether places are more likely degrees than not. Made-up planar ones are whole numbers or lie
/// round the origin, and on the globe that is the sea.
pub fn looks_like_degrees(places: &[Point]) -> bool {
    let bounds = Bounds::around(places.iter().map(|place| place.xy()));
    let extent = bounds.size()[0].max(bounds.size()[1]);
    let gap = |axis: usize| bounds.min()[axis].max(-bounds.max()[axis]);
    let is_off_the_origin = gap(0).max(gap(1)) > (extent / 10.0).max(1.0);
    let spans_the_world = extent > 180.0;
    [bounds.min(), bounds.max()].into_iter().all(is_in_degrees)
        && (is_off_the_origin || spans_the_world)
        && places.iter().any(|place| place.x().fract() != 0.0 || place.y().fract() != 0.0)
}

/// Whether longitudes and latitudes are more likely radians. As degrees, all that radians can be lies in
/// the open sea off West Africa, and made-up places there have few decimals.
pub fn looks_like_radians(places: &[Point]) -> bool {
    use std::f64::consts::{FRAC_PI_2, PI};
    let fits = |place: &Point| place.x().abs() <= PI && place.y().abs() <= FRAC_PI_2;
    let is_precise = |angle: f64| (angle * 100.0 - (angle * 100.0).round()).abs() > 1e-6;
    places.len() > 1
        && places.iter().all(fits)
        && places.iter().any(|place| place.xy().into_iter().any(is_precise))
}
