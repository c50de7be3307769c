//! The third step: chooses the plan's coordinates, and brings the sites into them.

use hitset_crs::{Anchor, Conversion, Crs, Frame, looks_like_radians};
use hitset_message::mention;
use hitset_model::Candidates;
use hitset_online::{Point, Sites};

use super::agreement::{Agreement, agree};
use super::obtain_sites::Obtained;
use super::read_demand::OpenDemand;
use crate::error::InputError;
use crate::preview::{Preview, Size};
use crate::provenance::Provenance;
use crate::scene::Coordinates;
use crate::sites::{StatedService, StatedSites};

/// The demand, and the sites in the plan's coordinates, as yet without their reach.
pub(crate) struct Framed {
    pub(super) demand: OpenDemand,
    pub(super) candidates: Candidates,
    pub(super) coordinates: Coordinates,
    /// The way that the sites came, which their service areas must come too.
    pub(super) conversion: Conversion,
    pub(super) service: StatedService,
    pub(super) provenance: Provenance,
}

pub(crate) fn choose_frame(Obtained { demand, sites }: Obtained) -> Result<Framed, InputError> {
    let StatedSites { ids, points, system, axes, costs, open, service, mut provenance } = sites;
    let size_round_sites = match &service {
        StatedService::Contours(contours) => Some(contours.size(&demand.settings.options)),
        StatedService::Areas(_) => Some(Size::Outlined),
        StatedService::Unstated | StatedService::Table(_) | StatedService::Routes(_) => None,
    };
    let size = size_round_sites.unwrap_or(demand.preview.size);
    let (preview, stated_points) =
        (Preview { size, ..demand.preview.clone() }, points.as_deref().unwrap_or_default());
    let Agreement { system, frame, is_in_degrees, note, warning } =
        agree(system, stated_points, &preview, size_round_sites.is_some())
            .map_err(|fault| provenance.error(fault))?;
    note.into_iter().for_each(|note| provenance.note(note));
    warning.into_iter().for_each(|warning| provenance.warn(warning));
    if system.is_geographic() {
        doubt_about_degrees(stated_points).into_iter().for_each(|warning| provenance.warn(warning));
    }
    for reading in provenance.readings.iter_mut().filter(|_| !stated_points.is_empty()) {
        reading.system = Some(system.name());
    }

    let anchor = Anchor::among(&system, stated_points.iter().map(|point| point.xy()));
    let conversion =
        Conversion::new(&system, &frame, anchor).map_err(|fault| provenance.error(fault))?;
    let caveat = system.named().and_then(Crs::caveat).filter(|_| !conversion.is_identity());
    caveat.into_iter().for_each(|note| provenance.note(note));
    let mut candidates = match points {
        Some(points) => {
            let points = moved(points, &conversion, &frame, &mut provenance)?;
            Sites::new(frame.space(), points).and_then(|sites| Candidates::new(sites, ids))
        }
        None => Candidates::without_places(ids),
    };
    if let Some(costs) = costs {
        candidates = candidates.and_then(|candidates| candidates.with_costs(costs));
    }
    let candidates = candidates
        .and_then(|candidates| candidates.with_open(open))
        .map_err(|error| provenance.error(error))?;
    let coordinates = Coordinates { system, frame, anchor, could_be_degrees: is_in_degrees, axes };
    Ok(Framed { demand, candidates, coordinates, conversion, service, provenance })
}

/// A warning about longitudes and latitudes that are probably something else.
fn doubt_about_degrees(points: &[Point]) -> Option<String> {
    /// In degrees. No land is much nearer to the origin than this.
    const OPEN_SEA: f64 = 4.0;
    if looks_like_radians(points) {
        let text = "every place lies in the open sea near 0, 0, and no coordinate is past π; if they are radians, convert them to degrees";
        return Some(text.to_owned());
    }
    let is_origin = |point: &&Point| point.xy() == [0.0; 2];
    let is_at_sea = |point: &&Point| point.x().abs().max(point.y().abs()) < OPEN_SEA;
    let (at_origin, at_sea) =
        (points.iter().filter(is_origin).count(), points.iter().filter(is_at_sea).count());
    (at_origin > 0 && at_origin == at_sea && 2 * at_origin < points.len()).then(|| {
        format!(
            "the place 0, 0, which a geocoder gives where it finds nothing, is that of {at_origin} of the sites; {} leaves out such rows of lon and lat",
            mention("skip-bad-rows")
        )
    })
}

fn moved(
    mut points: Vec<Point>,
    conversion: &Conversion,
    frame: &Frame,
    provenance: &mut Provenance,
) -> Result<Vec<Point>, InputError> {
    // Outputs give places back in the source's own system, and a stored plan knows its sites by those.
    provenance.stated_points = (!conversion.is_identity()).then(|| points.clone());
    for (site, point) in points.iter_mut().enumerate() {
        let placed = conversion.apply(point.xy()).and_then(|at| frame.point(at));
        *point = placed.map_err(|fault| provenance.error_at(site, fault))?;
    }
    Ok(points)
}
