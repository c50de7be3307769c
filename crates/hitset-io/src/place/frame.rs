//! The coordinates in which a plan is made, and the way into them.

use hitset_online::{Bounds, Point, Space};
use proj_core::Transform;

use super::crs::{Crs, System};
use crate::error::Fault;

#[derive(Clone, Debug, Default)]
pub(crate) enum Frame {
    /// Longitude and latitude on WGS 84.
    #[default]
    Globe,
    /// A projection, if its name is known.
    Plane(Option<Crs>),
}

impl Frame {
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

    #[inline]
    pub fn point(&self, [x, y]: [f64; 2]) -> Result<Point, Fault> {
        Ok(match self {
            Self::Globe => Point::lon_lat(x, y),
            Self::Plane(_) => Point::new(x, y),
        }?)
    }
}

/// Whether coordinates could be a longitude and a latitude.
pub(crate) fn is_in_degrees([x, y]: [f64; 2]) -> bool {
    (-180.0..=360.0).contains(&x) && (-90.0..=90.0).contains(&y)
}

/// Whether places are more likely degrees than not. Made-up planar ones are whole numbers or lie
/// round the origin, and on the globe that is the sea.
pub(crate) fn looks_like_degrees(places: &[Point]) -> bool {
    let bounds = Bounds::around(places.iter().map(|place| place.xy()));
    let extent = bounds.size()[0].max(bounds.size()[1]);
    let gap = |axis: usize| bounds.min()[axis].max(-bounds.max()[axis]);
    let is_off_the_origin = gap(0).max(gap(1)) > (extent / 10.0).max(1.0);
    let spans_the_world = extent > 180.0;
    [bounds.min(), bounds.max()].into_iter().all(is_in_degrees)
        && (is_off_the_origin || spans_the_world)
        && places.iter().any(|place| place.x().fract() != 0.0 || place.y().fract() != 0.0)
}

/// Takes coordinates from a system into a frame, by way of WGS 84.
#[derive(Default)]
pub(crate) struct Conversion {
    /// Each with the name of the system that it leads from or to.
    steps: Vec<(Transform, String)>,
}

impl Conversion {
    /// `near` is one of the places, by which the datum shift is chosen. Coordinates that name no
    /// system, and any that go into a plane without a name, stay as they are.
    pub fn new(from: &System, into: &Frame, near: [f64; 2]) -> Result<Self, Fault> {
        let mut conversion = Self::default();
        let (source, target) = match (from, into) {
            (System::Named(source), Frame::Plane(Some(target))) if source == target => (None, None),
            (System::Named(source), Frame::Plane(Some(target))) => (Some(source), Some(target)),
            (System::Named(source), Frame::Globe) => (Some(source), None),
            (System::LonLat, Frame::Plane(Some(target))) => (None, Some(target)),
            _ => (None, None),
        };
        if let Some(source) = source.filter(|crs| !crs.is_like_wgs_84()) {
            conversion.steps.push((source.transform(true, near)?, source.name()));
        }
        if let Some(target) = target {
            let near = conversion.apply(near)?;
            conversion.steps.push((target.transform(false, near)?, target.name()));
        }
        Ok(conversion)
    }

    #[inline]
    pub fn is_identity(&self) -> bool {
        self.steps.is_empty()
    }

    #[inline]
    pub fn apply(&self, at: [f64; 2]) -> Result<[f64; 2], Fault> {
        if self.is_identity() { Ok(at) } else { self.transform(at) }
    }

    fn transform(&self, at: [f64; 2]) -> Result<[f64; 2], Fault> {
        self.steps.iter().try_fold(at, |[x, y], (step, system)| {
            let is_eastern = step.source_crs().is_geographic() && x > 180.0;
            match step.convert((if is_eastern { x - 360.0 } else { x }, y)) {
                Ok((x, y)) => Ok([x, y]),
                Err(cause) => {
                    let [x, y] = at;
                    Err(format!("the place ({x}, {y}) does not fit {system}: {cause}").into())
                }
            }
        })
    }
}
