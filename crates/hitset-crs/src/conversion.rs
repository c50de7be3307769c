//! Takes coordinates from one system into a frame.

use std::fmt;

use hitset_message::Fault;

use crate::datum::Choice;
use crate::way::Step;
use crate::{Crs, Frame, System};

/// Where on the globe a plan lies. An old datum has a shift for each region, and this chooses among
/// them. So conversions with the same anchor take equal coordinates to the same place.
#[derive(Clone, Copy, Debug, Default)]
pub struct Anchor(Option<[f64; 2]>);

impl Anchor {
    /// The median of some places, whatever their order. It is nowhere if they are on no map.
    pub fn among(system: &System, places: impl Iterator<Item = [f64; 2]>) -> Self {
        let (mut xs, mut ys): (Vec<_>, Vec<_>) = places.map(<(f64, f64)>::from).unzip();
        if xs.is_empty() || system.is_planar_and_unnamed() {
            return Self(None);
        }
        let middle = xs.len() / 2;
        let median =
            [&mut xs, &mut ys].map(|axis| *axis.select_nth_unstable_by(middle, f64::total_cmp).1);
        // Any of the shifts is near enough to tell the region.
        let rough = Conversion::new(system, &Frame::Globe, Self(None));
        Self(rough.and_then(|conversion| conversion.apply(median)).ok())
    }
}

/// Takes coordinates from a system into a frame, by way of WGS 84.
#[derive(Default)]
pub struct Conversion {
    /// Each with the name of the system that it leads from or to.
    steps: Vec<(Step, String)>,
}

/// The system that is left and the one that is entered, unless those are WGS 84.
fn ends<'a>(from: &'a System, into: &'a Frame) -> (Option<&'a Crs>, Option<&'a Crs>) {
    match (from, into) {
        (System::Named(source), Frame::Plane(Some(target))) if source == target => (None, None),
        (System::Named(source), Frame::Plane(Some(target))) => (Some(source), Some(target)),
        (System::Named(source), Frame::Globe) => (Some(source), None),
        (System::LonLat, Frame::Plane(Some(target))) => (None, Some(target)),
        _ => (None, None),
    }
}

impl Conversion {
    /// Coordinates that name no system, and any that go into a plane without a name, stay as they are.
    pub fn new(from: &System, into: &Frame, anchor: Anchor) -> Result<Self, Fault> {
        let (source, target) = ends(from, into);
        let source = source.filter(|crs| !crs.is_like_wgs_84());
        let mut conversion = Self::default();
        for (crs, is_to_wgs_84) in [(source, true), (target, false)] {
            if let Some(crs) = crs {
                conversion.add(crs, crs.steps(is_to_wgs_84, Choice::Near(anchor.0))?);
            }
        }
        Ok(conversion)
    }

    /// The conversions that another anchor could give, and so a stored plan may have been made with.
    /// One end varies at a time.
    pub fn rivals(from: &System, into: &Frame, anchor: Anchor) -> Vec<Self> {
        let (source, target) = ends(from, into);
        let usual = |crs: Option<&Crs>, is_to_wgs_84, conversion: &mut Self| {
            let Some(crs) = crs.filter(|crs| !crs.is_like_wgs_84()) else { return Some(()) };
            conversion.add(crs, crs.steps(is_to_wgs_84, Choice::Near(anchor.0)).ok()?);
            Some(())
        };
        let mut rivals = Vec::new();
        for (crs, is_to_wgs_84) in [(source, true), (target, false)] {
            let Some(crs) = crs else { continue };
            rivals.extend(crs.rival_steps(is_to_wgs_84).into_iter().filter_map(|steps| {
                let mut conversion = Self::default();
                usual(source.filter(|_| !is_to_wgs_84), true, &mut conversion)?;
                conversion.add(crs, steps);
                usual(target.filter(|_| is_to_wgs_84), false, &mut conversion)?;
                Some(conversion)
            }));
        }
        rivals
    }

    fn add(&mut self, crs: &Crs, steps: Vec<Step>) {
        self.steps.extend(steps.into_iter().map(|step| (step, crs.name())));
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

    fn transform(&self, [x, y]: [f64; 2]) -> Result<[f64; 2], Fault> {
        self.steps.iter().try_fold([x, y], |at, (step, system)| {
            step.apply(at).map_err(|cause| {
                format!("the place ({x}, {y}) does not fit {system}: {cause}").into()
            })
        })
    }
}

impl fmt::Debug for Conversion {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_list().entries(self.steps.iter().map(|(_, system)| system)).finish()
    }
}
