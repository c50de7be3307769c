//! Takes coordinates from one system into a frame.

use std::fmt;

use hitset_message::Fault;
use proj_core::Transform;

use crate::{Frame, System};

/// Takes coordinates from a system into a frame, by way of WGS 84.
#[derive(Default)]
pub struct Conversion {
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

    /// Whether coordinates stay as they are.
    #[inline]
    pub fn is_identity(&self) -> bool {
        self.steps.is_empty()
    }

    /// A place in the frame's coordinates.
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

impl fmt::Debug for Conversion {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_list().entries(self.steps.iter().map(|(_, system)| system)).finish()
    }
}
