//! Chooses the coordinates in which sites and requests meet.
//!
//! A radius with a unit is measured on the globe, and so is a straight line without a limit. Any other reach is taken in the coordinates that
//! it was drawn in, and it is the points that move.

use hitset_crs::{Frame, System, is_in_degrees, looks_like_degrees};
use hitset_message::{Fault, mention};
use hitset_online::Point;

use crate::columns::Content;
use crate::preview::{Preview, Size};
use crate::scene::Coordinates;

pub(super) struct Agreement {
    /// What the sites' coordinates are taken to be.
    pub system: System,
    pub frame: Frame,
    pub is_in_degrees: bool,
    pub note: Option<String>,
    pub warning: Option<String>,
}

/// What the sites' coordinates and the requests show, from which all else is decided.
struct Evidence<'a> {
    requests: &'a Preview,
    /// Every site's numbers are within the ranges of longitude and latitude.
    is_in_degrees: bool,
    /// They are not stated to be degrees, but their spread and their decimals suggest it.
    look_like_degrees: bool,
}

/// `is_round_sites` says that the reach, whose size the preview has, belongs to the sites.
pub(super) fn agree(
    stated: System,
    points: &[Point],
    requests: &Preview,
    is_round_sites: bool,
) -> Result<Agreement, Fault> {
    let evidence = Evidence::of(&stated, points, requests);
    let (system, on_system) = evidence.system_of_sites(stated, !points.is_empty());
    let frame = evidence.frame_for(&system, is_round_sites);
    // A system that is not known could be one of degrees, in which a bare radius means little.
    if let System::Named(crs) = &system
        && evidence.look_like_degrees
        && evidence.has_bare_radius()
    {
        crs.check()?;
    }
    Ok(Agreement {
        warning: evidence.warning_on_degrees_in_a_plane(&system, &frame),
        note: on_system.or_else(|| evidence.note_on_frame(&system, &frame)),
        is_in_degrees: evidence.is_in_degrees,
        system,
        frame,
    })
}

impl<'a> Evidence<'a> {
    fn of(stated: &System, points: &[Point], requests: &'a Preview) -> Self {
        let is_in_degrees = points.iter().all(|point| is_in_degrees(point.xy()));
        let first_request = requests.sample.filter(|_| requests.system.is_unstated());
        let first_request = first_request.map(|[x, y]| Point::clamped(x, y));
        let look_like_degrees = is_in_degrees
            && !stated.is_geographic()
            && looks_like_degrees(&[points, first_request.as_slice()].concat());
        Self { requests, is_in_degrees, look_like_degrees }
    }

    fn has_bare_radius(&self) -> bool {
        self.requests.size == Size::Planar
    }

    /// A radius with a unit is measured on the globe, and so is a straight line without a limit.
    fn measures_on_the_globe(&self) -> bool {
        matches!(self.requests.size, Size::Ground | Size::Endless)
    }

    /// The system that the sites are taken to be in, with a note if that is a guess which matters.
    fn system_of_sites(&self, stated: System, has_sites: bool) -> (System, Option<String>) {
        if !stated.is_unstated() {
            return (stated, None);
        }
        let has_radius_with_a_unit = self.requests.size == Size::Ground;
        let must_be_degrees = self.requests.system.is_geographic()
            || (has_radius_with_a_unit && (self.look_like_degrees || stated == System::Bare));
        if self.is_in_degrees && must_be_degrees {
            let were_called_x_and_y = stated == System::Axes && has_sites;
            return (System::LonLat, were_called_x_and_y.then(taken_for_degrees));
        }
        let Some(crs) = self.requests.system.projection().filter(|_| !self.look_like_degrees)
        else {
            return (stated, None);
        };
        let note = format!(
            "the sites name no coordinate system, and were taken to be in the requests', {}; name another with {}",
            crs.name(),
            Content::Sites.naming_crs()
        );
        (System::Named(crs.clone()), self.measures_on_the_globe().then_some(note))
    }

    /// Where distances are measured: on the globe, or else in the coordinates that the reach was drawn in.
    fn frame_for(&self, of_sites: &System, is_round_sites: bool) -> Frame {
        let Preview { system: of_requests, size, .. } = self.requests;
        let is_on_a_map = of_sites.is_geographic() || of_sites.projection().is_some();
        if !is_on_a_map {
            return Frame::Plane(None);
        }
        if self.measures_on_the_globe() {
            return Frame::Globe;
        }
        let requests_have_no_shape = is_round_sites || matches!(size, Size::Unsized | Size::Listed);
        match of_requests.projection() {
            _ if requests_have_no_shape => Frame::of(of_sites),
            Some(crs) => Frame::Plane(Some(crs.clone())),
            None if *size == Size::Outlined && of_requests.is_geographic() => Frame::Globe,
            None => Frame::of(of_sites),
        }
    }

    fn warning_on_degrees_in_a_plane(&self, system: &System, frame: &Frame) -> Option<String> {
        if !(self.look_like_degrees && system.is_unstated() && matches!(frame, Frame::Plane(None)))
        {
            return None;
        }
        let as_plain = mention("site-crs none");
        if self.has_bare_radius() {
            return Some(format!(
                "x and y look like degrees, but the radius has no unit and so is in degrees too; for a distance on the ground give one, as in {}, and for plain x and y use {as_plain}",
                mention("radius 3km")
            ));
        }
        (self.requests.size == Size::Endless).then(|| {
            format!(
                "x and y look like degrees, but were taken for a plane; for distances on the ground use {}, and for plain x and y {as_plain}",
                mention("site-crs EPSG:4326")
            )
        })
    }

    fn note_on_frame(&self, of_sites: &System, frame: &Frame) -> Option<String> {
        let Frame::Plane(Some(crs)) = frame else { return None };
        let name = crs.name();
        if crs.check().is_err() {
            return Some(format!(
                "the coordinate system {name} is unknown, and was taken for plain x and y"
            ));
        }
        let systems_differ =
            !self.requests.system.is_unstated() && self.requests.system != *of_sites;
        (self.has_bare_radius() && (systems_differ || crs.is_web_mercator())).then(|| {
            format!(
                "the radius has no unit, and so is in the units of {name}; for a distance on the ground give one, as in {}",
                mention("radius 3km")
            )
        })
    }
}

fn taken_for_degrees() -> String {
    format!(
        "x and y look like degrees, and were read as longitude and latitude; if they are not, name their system with {}",
        Content::Sites.naming_crs()
    )
}

/// The system of some sites that join a plan whose coordinates are chosen, and any note on a guess.
pub(super) fn system_beside(
    stated: System,
    points: &[Point],
    plan: &Coordinates,
    of_requests: &System,
) -> Result<(System, Option<String>), Fault> {
    let (setting, is_on_no_map) =
        (Content::Sites.naming_crs(), matches!(plan.frame, Frame::Plane(None)));
    if points.is_empty() || (is_on_no_map && stated.is_planar_and_unnamed()) {
        return Ok((plan.system.clone(), None));
    }
    if is_on_no_map || stated == System::Plain {
        return Err(format!("the sites' files must all be on a map, or none; name the system of this one or another with {setting}").into());
    }
    if !stated.is_unstated() {
        return Ok((stated, None));
    }
    let could_be_degrees = points.iter().all(|point| is_in_degrees(point.xy()));
    if could_be_degrees
        && (plan.system.is_geographic() || (!plan.could_be_degrees && looks_like_degrees(points)))
    {
        return Ok((System::LonLat, (stated == System::Axes).then(taken_for_degrees)));
    }
    let crs = plan.system.projection().or(of_requests.projection()).ok_or_else(|| {
        format!("these sites are planar (x, y), but the others are in lon/lat; name their system with {setting}")
    })?;
    let note = format!(
        "these sites name no coordinate system, and were taken to be in {}; name another with {setting}",
        crs.name()
    );
    Ok((System::Named(crs.clone()), Some(note)))
}
