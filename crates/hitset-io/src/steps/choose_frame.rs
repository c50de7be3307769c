//! The third step: chooses the plan's coordinates, and brings the sites into them.

use hitset_crs::{Conversion, Frame};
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
        StatedService::Unstated | StatedService::Table(_) => None,
    };
    let size = size_round_sites.unwrap_or(demand.preview.size);
    let (preview, stated_points) =
        (Preview { size, ..demand.preview.clone() }, points.as_deref().unwrap_or_default());
    let Agreement { system, frame, is_in_degrees, note, warning } =
        agree(system, stated_points, &preview, size_round_sites.is_some())
            .map_err(|fault| provenance.error(fault))?;
    note.into_iter().for_each(|note| provenance.note(note));
    provenance.warning = warning.map(|warning| provenance.label.note(None, warning));

    // A datum has different shifts for different regions, and a site in the midst chooses among them.
    let near = stated_points.get(stated_points.len() / 2).map_or([0.0; 2], |point| point.xy());
    let conversion =
        Conversion::new(&system, &frame, near).map_err(|fault| provenance.error(fault))?;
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
    let coordinates = Coordinates { system, frame, could_be_degrees: is_in_degrees, axes };
    Ok(Framed { demand, candidates, coordinates, conversion, service, provenance })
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
