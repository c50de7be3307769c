//! Makes the sites out of their rows, once the requests have shown what they need.

use std::sync::Arc;

use hitset_message::Message;
use hitset_online::{Point, Sites};

use super::agreement::{Agreement, agree};
use super::areas::{Sited, check_limit, size_of_areas, system_of_areas, unused_areas, uses_areas};
use super::merge::{check_distinct, merge};
use super::rows::{Purpose, SiteRows};
use super::table::SiteTable;
use super::terms::{self, Terms};
use crate::InputError;
use crate::place::{Conversion, Frame, System};
use crate::reach::{Preview, Scene, Size};
use crate::texts::Ids;

pub(crate) fn settle(mut rows: SiteRows, mut requests: Preview) -> Result<SiteTable, InputError> {
    let label = rows.table.label.clone();
    let mut messages = rows.table.notes();
    let has_places = has_places(&mut rows, requests.size, &mut messages)?;
    let has_areas = has_places && uses_areas(&mut rows, requests.size)?;
    check_limit(&rows, has_areas).map_err(|fault| label.error(None, fault))?;

    let stated = if has_areas { system_of_areas(&rows) } else { rows.system() };
    // Merging leaves one line for each site, but a bad contour must be reported at its own.
    let row_lines = if has_areas { rows.lines.clone() } else { Vec::new() };
    let site_of = if has_areas {
        requests.size = size_of_areas(&rows);
        merge(&mut rows)?
    } else {
        messages.extend(unused_areas(&rows).map(|note| label.note(None, note)));
        check_distinct(&rows).map(|()| Vec::new())?
    };
    let stated = if has_places { stated } else { System::Plain };
    let Agreement { system, frame, is_in_degrees, note, warning } =
        agree(stated, &rows.places.points, &requests, has_areas)
            .map_err(|fault| label.error(None, fault))?;
    messages.extend(note.map(|note| label.note(None, note)));

    // A datum has different shifts for different regions, and a site in the midst chooses among them.
    let near =
        rows.places.points.get(rows.places.points.len() / 2).map_or([0.0; 2], |point| point.xy());
    let conversion =
        Conversion::new(&system, &frame, near).map_err(|fault| label.error(None, fault))?;
    // Outputs give places back in the file's own system, and a stored plan knows its sites by those.
    let stated_points = (!conversion.is_identity()).then(|| rows.places.points.clone());
    let mut points = std::mem::take(&mut rows.places.points);
    for (site, point) in points.iter_mut().enumerate() {
        let placed = conversion.apply(point.xy()).and_then(|at| frame.point(at));
        *point = placed.map_err(|fault| rows.error_at(site, fault))?;
    }
    let mut areas = None;
    if has_areas {
        let sited =
            Sited { site_of, row_lines, points: &points, conversion: &conversion, frame: &frame };
        areas = Some(sited.areas(&mut rows, &mut messages)?);
    }

    let sites = Sites::new(frame.space(), points).map_err(|error| label.error(None, error))?;
    let (sites, stated_costs) = with_costs(sites, &mut rows)?;
    let layout = &rows.table.layout;
    let is_on_a_line = has_places && rows.places.is_on_a_line;
    let mut table = SiteTable {
        sites,
        open: terms::open_sites(&rows.terms),
        areas,
        stands_at_centroid: rows.places.is_centroid,
        stated_points,
        stated_costs,
        warning: warning.map(|warning| label.note(None, warning)),
        messages: Vec::new(),
        notes: Vec::new(),
        own_columns: rows.own_columns,
        is_on_a_line,
        input_names: Vec::new(),
        scene: Scene {
            may_lack_y: is_on_a_line && layout.known() < layout.headers.len(),
            options: rows.options,
            site_ids: Arc::new(Ids::new(rows.ids, !rows.has_ids)),
            system,
            frame,
            has_places,
            has_areas,
            is_in_degrees,
            table: None,
            keeps_request_columns: false,
            has_forecast: false,
        },
    };
    table.add_messages(messages);
    Ok(table)
}

/// Tables and lists need only ids, so there a bad place costs no more than the map.
fn has_places(
    rows: &mut SiteRows,
    size: Size,
    messages: &mut Vec<Message>,
) -> Result<bool, InputError> {
    let are_needed = rows.purpose != Purpose::Table && size != Size::Listed;
    if !are_needed && rows.places.fault.is_none() && rows.system().is_geographic() {
        let misfit =
            |(row, point): (usize, &Point)| Some((row, Frame::Globe.point(point.xy()).err()?));
        let first = rows.places.points.iter().enumerate().find_map(misfit);
        rows.places.fault = first.map(|(row, fault)| rows.error_at(row, fault));
    }
    let Some(fault) = rows.places.fault.take() else { return Ok(true) };
    if are_needed {
        return Err(fault);
    }
    let layout = &rows.table.layout;
    if layout.locates() || rows.table.has_geometry || !rows.places.points.is_empty() {
        messages.push(
            fault
                .message()
                .followed_by("; so the sites are used by their ids alone, and have no map"),
        );
    }
    rows.places.points = vec![Point::clamped(0.0, 0.0); rows.ids.len()];
    Ok(false)
}

/// The sites with their costs, and the costs as stated if those are others.
fn with_costs(
    mut sites: Sites,
    rows: &mut SiteRows,
) -> Result<(Sites, Option<Vec<f64>>), InputError> {
    if !rows.terms.is_empty() {
        rows.terms.resize(sites.len(), Terms::default());
    }
    let costs = terms::costs(&rows.terms);
    let costs = costs
        .map_err(|site| rows.error_at(site, "the cost is missing, but other sites have one"))?;
    let stated = terms::stated_costs(&rows.terms).filter(|stated| Some(stated) != costs.as_ref());
    if let Some(costs) = costs {
        sites = sites.with_costs(costs).map_err(|error| rows.table.label.error(None, error))?;
    }
    Ok((sites, stated))
}
