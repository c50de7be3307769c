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

/// `is_round_sites` says that the reach, whose size the preview has, belongs to the sites.
pub(super) fn agree(
    stated: System,
    points: &[Point],
    requests: &Preview,
    is_round_sites: bool,
) -> Result<Agreement, Fault> {
    let is_in_degrees = points.iter().all(|point| is_in_degrees(point.xy()));
    let look_like_degrees = is_in_degrees && !stated.is_geographic() && {
        let sample = requests.sample.map(|[x, y]| Point::clamped(x, y));
        let sample = sample.filter(|_| requests.system.is_unstated());
        looks_like_degrees(&[points, sample.as_slice()].concat())
    };
    let is_on_the_ground = requests.size == Size::Ground;
    let is_endless = requests.size == Size::Endless;
    let setting = Content::Sites.naming_crs();

    let must_be_degrees = requests.system.is_geographic()
        || (is_on_the_ground && (look_like_degrees || stated == System::Bare));
    let (system, note) = match requests.system.projection() {
        _ if !stated.is_unstated() => (stated, None),
        _ if is_in_degrees && must_be_degrees => {
            let is_news = stated == System::Axes && !points.is_empty();
            (System::LonLat, is_news.then(taken_for_degrees))
        }
        Some(crs) if !look_like_degrees => {
            let note = format!(
                "the sites name no coordinate system, and were taken to be in the requests', {}; name another with {setting}",
                crs.name()
            );
            (System::Named(crs.clone()), (is_on_the_ground || is_endless).then_some(note))
        }
        _ => (stated, None),
    };

    let is_on_a_map = system.is_geographic() || system.projection().is_some();
    let frame = match requests.system.projection() {
        _ if !is_on_a_map => Frame::Plane(None),
        _ if is_on_the_ground || is_endless => Frame::Globe,
        _ if is_round_sites || matches!(requests.size, Size::Unsized | Size::Listed) => {
            Frame::of(&system)
        }
        Some(crs) => Frame::Plane(Some(crs.clone())),
        None if requests.size == Size::Outlined && requests.system.is_geographic() => Frame::Globe,
        None => Frame::of(&system),
    };

    let has_bare_radius = requests.size == Size::Planar;
    let mut warning = None;
    match (&system, &frame) {
        // A system that is not known could be one of degrees, in which a bare radius means little.
        (System::Named(crs), _) if look_like_degrees && has_bare_radius => crs.check()?,
        (_, Frame::Plane(None)) if has_bare_radius && look_like_degrees && system.is_unstated() => {
            warning = Some(format!(
                "x and y look like degrees, but the radius has no unit and so is in degrees too; for a distance on the ground give one, as in {}, and for plain x and y use {}",
                mention("radius 3km"),
                mention("site-crs none")
            ));
        }
        (_, Frame::Plane(None)) if is_endless && look_like_degrees && system.is_unstated() => {
            warning = Some(format!(
                "x and y look like degrees, but were taken for a plane; for distances on the ground use {}, and for plain x and y {}",
                mention("site-crs EPSG:4326"),
                mention("site-crs none")
            ));
        }
        _ => {}
    }
    let is_mixed = !requests.system.is_unstated() && requests.system != system;
    let note = note.or_else(|| match &frame {
        Frame::Plane(Some(crs)) if crs.check().is_err() => {
            Some(format!("the coordinate system {} is unknown, and was taken for plain x and y", crs.name()))
        }
        Frame::Plane(Some(crs)) if has_bare_radius && (is_mixed || crs.is_web_mercator()) => Some(format!(
            "the radius has no unit, and so is in the units of {}; for a distance on the ground give one, as in {}",
            crs.name(),
            mention("radius 3km")
        )),
        _ => None,
    });
    Ok(Agreement { system, frame, is_in_degrees, note, warning })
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
