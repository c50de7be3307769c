//! The third step: chooses the plan's coordinates, and brings each source's sites into them.

use hitset_crs::{Anchor, Conversion, Crs, Frame, System, looks_like_degrees, looks_like_radians};
use hitset_message::{Message, mention};
use hitset_model::Candidates;
use hitset_online::{Point, Sites};

use super::agreement::{Agreement, agree, system_beside};
use super::obtain_sites::Obtained;
use super::read_demand::OpenDemand;
use crate::error::{InputError, Label};
use crate::options::RequestOptions;
use crate::preview::{Preview, Size};
use crate::provenance::{Provenance, SourceKind};
use crate::scene::{Axes, Coordinates};
use crate::sites::{PlacedSites, Purpose, StatedService, StatedSites};

/// The demand, and each source's sites in the plan's coordinates.
pub(crate) struct Framed {
    pub(super) demand: OpenDemand,
    pub(super) coordinates: Coordinates,
    /// Those about the coordinates that no source of sites has among its own warnings.
    pub(super) doubts: Vec<Message>,
    pub(super) sites: Vec<PlacedSites>,
    pub(super) purpose: Purpose,
}

pub(crate) fn choose_frame(
    Obtained { demand, mut sites, purpose }: Obtained,
) -> Result<Framed, InputError> {
    let options = &demand.settings.options;
    let needs_places =
        demand.area.is_some() || demand.districts.is_some() || demand.settings.cell.is_some();
    let lead = lead_among(&sites).filter(|&lead| sites[lead].1.points.is_some() || !needs_places);
    let (coordinates, doubts) = match lead {
        Some(lead) => (by_sites(&mut sites[lead].1, &demand.preview, options)?, Vec::new()),
        None => by_demand(&demand)?,
    };
    let mut placed = Vec::new();
    for (position, (kind, mut own)) in sites.into_iter().enumerate() {
        if let Some(points) = own.points.as_deref().filter(|_| Some(position) != lead) {
            let (system, note) =
                system_beside(own.system, points, &coordinates, &demand.preview.system)
                    .map_err(|fault| own.provenance.error(fault))?;
            own.system = system;
            note.into_iter().for_each(|note| own.provenance.note(note));
        }
        placed.push(place(kind, own, &coordinates, options)?);
    }
    Ok(Framed { demand, coordinates, doubts, sites: placed, purpose })
}

/// The source that the plan's coordinates go by: the first of those that say the most.
fn lead_among(sites: &[(SourceKind, StatedSites)]) -> Option<usize> {
    let merit = |own: &StatedSites| {
        (
            own.points.is_some(),
            !matches!(own.service, StatedService::Unstated),
            !own.system.is_unstated(),
        )
    };
    (0..sites.len()).rev().max_by_key(|&position| merit(&sites[position].1))
}

/// The coordinates in which some sites meet the requests. It settles the sites' own system too.
fn by_sites(
    sites: &mut StatedSites,
    requests: &Preview,
    options: &RequestOptions,
) -> Result<Coordinates, InputError> {
    let size_round_sites = match &sites.service {
        StatedService::Contours(contours) => Some(contours.size(options)),
        StatedService::Areas(_) => Some(Size::Outlined),
        StatedService::Unstated | StatedService::Table(_) | StatedService::Routes(_) => None,
    };
    let preview = Preview {
        size: size_round_sites.unwrap_or(requests.size.with(options)),
        ..requests.clone()
    };
    let (points, provenance) = (sites.points.as_deref().unwrap_or_default(), &mut sites.provenance);
    let Agreement { system, frame, is_in_degrees, note, warning } =
        agree(sites.system.clone(), points, &preview, size_round_sites.is_some())
            .map_err(|fault| provenance.error(fault))?;
    note.into_iter().for_each(|note| provenance.note(note));
    warning.into_iter().for_each(|warning| provenance.warn(warning));
    sites.system = system.clone();
    let anchor = Anchor::among(&system, points.iter().map(|point| point.xy()));
    let (of_requests, could_be_degrees) = (system.clone(), is_in_degrees);
    Ok(Coordinates { system, of_requests, frame, anchor, could_be_degrees, axes: sites.axes })
}

/// Where no site has a place yet, the plan goes by the first to name a system of the requests, the forecast
/// and the area. The coordinates come with any doubts about them.
fn by_demand(demand: &OpenDemand) -> Result<(Coordinates, Vec<Message>), InputError> {
    let previews = [Some(&demand.preview), demand.forecast_preview.as_ref()];
    let mut samples: Vec<_> =
        previews.into_iter().flatten().map(|own| (own.system.clone(), own.sample)).collect();
    samples.extend(demand.area.iter().map(|area| area.sample()));
    // Requests that have shown their coordinates are not taken for another input's.
    let is_telling =
        |(system, sample): &&(System, Option<[f64; 2]>)| !system.is_unstated() || sample.is_some();
    let (mut stated, sample) = samples.iter().find(is_telling).unwrap_or(&samples[0]).clone();
    let points: Vec<_> = sample.iter().map(|&[x, y]| Point::clamped(x, y)).collect();
    let named =
        samples.iter().map(|(system, _)| system).find(|system| system.projection().is_some());
    if let Some(named) = named.filter(|_| stated.is_unstated() && !looks_like_degrees(&points)) {
        stated = named.clone();
    }
    let input = demand.requests.as_ref().or(demand.forecast.as_ref());
    let label = input
        .map_or(Label::of_rows("the requests"), |own| own.rows.label.clone())
        .with_settings_of(Some("request"));
    let preview = Preview {
        size: demand.preview.size.with(&demand.settings.options),
        ..demand.preview.clone()
    };
    let Agreement { system, frame, is_in_degrees, note, warning } =
        agree(stated, &points, &preview, false).map_err(|fault| label.error(None, fault))?;
    let anchor = Anchor::among(&system, sample.into_iter());
    // The requests' own reader says so if it takes x and y for degrees.
    let note = note.filter(|_| !system.is_geographic());
    let remarks = note.into_iter().chain(warning).map(|text| label.note(None, text)).collect();
    Ok((
        Coordinates {
            system: frame.system(),
            of_requests: system,
            frame,
            anchor,
            could_be_degrees: is_in_degrees,
            axes: Axes::Both,
        },
        remarks,
    ))
}

/// Brings one source's sites and service areas into the plan's coordinates.
fn place(
    kind: SourceKind,
    sites: StatedSites,
    plan: &Coordinates,
    options: &RequestOptions,
) -> Result<PlacedSites, InputError> {
    let StatedSites {
        ids, points, system, costs, capacities, open, service, mut provenance, ..
    } = sites;
    let (frame, stated_points) = (&plan.frame, points.as_deref().unwrap_or_default());
    if system.is_geographic() {
        doubt_about_degrees(stated_points).into_iter().for_each(|warning| provenance.warn(warning));
    }
    for reading in provenance.readings.iter_mut().filter(|_| !stated_points.is_empty()) {
        reading.system = Some(system.name());
    }
    let conversion =
        Conversion::new(&system, frame, plan.anchor).map_err(|fault| provenance.error(fault))?;
    let caveat = system.named().and_then(Crs::caveat).filter(|_| !conversion.is_identity());
    caveat.into_iter().for_each(|note| provenance.note(note));
    let mut candidates = match points {
        Some(points) => {
            let points = moved(points, &conversion, frame, &mut provenance)?;
            Sites::new(frame.space(), points).and_then(|sites| Candidates::new(sites, ids))
        }
        None => Candidates::without_places(ids),
    };
    if let Some(costs) = costs {
        candidates = candidates.and_then(|candidates| candidates.with_costs(costs));
    }
    if let Some(capacities) = capacities {
        candidates = candidates.and_then(|candidates| candidates.with_capacities(capacities));
    }
    let candidates =
        candidates.and_then(|own| own.with_open(open)).map_err(|error| provenance.error(error))?;
    let with_service = match service {
        StatedService::Unstated => Ok(candidates),
        StatedService::Contours(contours) => {
            let areas = contours.into_areas(
                candidates.sites().points(),
                &conversion,
                frame,
                options,
                &mut provenance,
            )?;
            candidates.with_areas(areas)
        }
        StatedService::Areas(areas) => candidates.with_areas(areas),
        StatedService::Table(table) => candidates.with_table(table),
        StatedService::Routes(routes) => candidates.with_routes(routes),
    };
    let candidates = with_service.map_err(|error| provenance.error(error))?;
    // No message names a site's line from here on, and a table needs the memory.
    provenance.lines = Vec::new();
    Ok(PlacedSites { kind, candidates, system, provenance })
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
