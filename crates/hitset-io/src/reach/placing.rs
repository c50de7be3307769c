//! The way from a request's coordinates into the plan's.

use hitset_crs::{Anchor, Conversion, Crs, Frame, System, is_in_degrees, looks_like_degrees};
use hitset_formats::{Basis, RING_REPAIRED, Ring, Shape};
use hitset_message::Fault;
use hitset_online::geom::Polygon;
use hitset_online::{Point, Space};

use crate::columns::Content;
use crate::rows::RoleCursor;
use crate::scene::{Coordinates, Scene};

/// It is worked out from one row, and holds for as long as rows are written in the same way.
pub(super) struct Placing {
    systems_version: u64,
    basis: Basis,
    pub system: System,
    pub conversion: Conversion,
    pub frame: Frame,
}

impl Placing {
    #[inline]
    pub fn suits(&self, row: &RoleCursor, basis: Basis) -> bool {
        self.systems_version == row.systems.version && self.basis == basis
    }

    #[cold]
    pub fn new(
        scene: &Scene,
        row: &mut RoleCursor,
        basis: Basis,
        sample: [f64; 2],
    ) -> Result<Self, Fault> {
        let stated = row.systems.of(basis);
        // Without sites there is nothing to disagree with.
        let (system, frame) = if scene.is_empty() && stated != System::Bare {
            (stated.clone(), Frame::of(&stated))
        } else {
            (
                system_among(&scene.coordinates, row, stated, sample)?,
                scene.coordinates.frame.clone(),
            )
        };
        let anchor = match scene.is_empty() {
            true => Anchor::among(&system, [sample].into_iter()),
            false => scene.coordinates.anchor,
        };
        let conversion = Conversion::new(&system, &frame, anchor)?;
        if let Some(caveat) =
            system.named().and_then(Crs::caveat).filter(|_| !conversion.is_identity())
        {
            row.remark_on_all(caveat);
        }
        Ok(Self { systems_version: row.systems.version, basis, system, conversion, frame })
    }

    pub fn polygon(&self, row: &mut RoleCursor, parts: Vec<Vec<Ring>>) -> Result<Polygon, Fault> {
        let checked =
            Shape::polygon(parts, self.frame.space(), |vertex| self.conversion.apply(vertex));
        let (polygon, is_repaired) = checked.map_err(|fault| row.placeless(fault))?;
        if is_repaired {
            row.remark(RING_REPAIRED);
        }
        Ok(polygon)
    }

    #[inline]
    pub fn is_on_the_globe(&self) -> bool {
        self.frame.space() == Space::Sphere
    }
}

/// The system that a row is in, if it can be brought to the sites.
fn system_among(
    sites: &Coordinates,
    row: &mut RoleCursor,
    stated: System,
    sample: [f64; 2],
) -> Result<System, Fault> {
    let is_degrees_among_metres = sites.of_requests.projection().is_some()
        && !sites.could_be_degrees
        && looks_like_degrees(&[Point::clamped(sample[0], sample[1])]);
    let is_xy_among_degrees = stated == System::Axes && sites.of_requests.is_geographic();
    if is_xy_among_degrees && !is_in_degrees(sample) {
        return Err(off_the_globe().into());
    }
    if is_xy_among_degrees || (stated.is_unstated() && is_degrees_among_metres) {
        row.remark(format!(
            "the coordinates look like degrees, and were read as longitude and latitude; if they are not, name their system with {}",
            Content::Requests.naming_crs()
        ));
        return Ok(if is_xy_among_degrees { sites.of_requests.clone() } else { System::LonLat });
    }
    match (&stated, &sites.frame) {
        _ if stated.is_unstated() => Ok(sites.of_requests.clone()),
        (System::Plain, Frame::Globe) => Err(planar_among_degrees()),
        (_, Frame::Plane(None)) if stated.is_geographic() => Err(format!(
            "the request is in lon/lat, but the sites are planar (x, y); name their system with {}, or if the request is not in degrees, its own with {}",
            Content::Sites.naming_crs(),
            Content::Requests.naming_crs()
        )
        .into()),
        _ => Ok(stated),
    }
}

pub(super) fn planar_among_degrees() -> Fault {
    format!("{}, or if x and y are degrees, give the radius a unit", off_the_globe()).into()
}

fn off_the_globe() -> String {
    let setting = Content::Requests.naming_crs();
    format!(
        "the request is planar (x, y), but the sites are in lon/lat; name its system with {setting}"
    )
}
