//! Whether the service areas in a file of sites are used.

use hitset_crs::System;
use hitset_message::{Fault, mention, quoted};

use super::places::Area;
use super::rows::{Purpose, SiteRows};
use crate::columns::{Content, Role, unit_in};
use crate::error::InputError;
use crate::preview::Size;

/// Columns of areas that no setting names are used only where nothing else gives a reach.
pub(super) fn uses_areas(rows: &mut SiteRows, size: Size) -> Result<bool, InputError> {
    let are_only_outlines =
        rows.options.takes_centroids && matches!(size, Size::Ground | Size::Planar);
    let is_used = match (rows.purpose, rows.contours.first_bare_polygon) {
        (Purpose::Table | Purpose::Roads, _) => false,
        (Purpose::Points, Some(row)) => {
            return Err(rows.error_at(row, "a site must be a Point, not a polygon"));
        }
        (Purpose::Points, None) => false,
        (_, Some(_)) if are_only_outlines => false,
        (_, Some(row)) if rows.options.gives_size() => {
            let cause = format!(
                "the site is a polygon, which is its service area and leaves no use for {}; leave that out, or take sites and requests at their centroids with {}",
                mention(if rows.options.radius.is_some() { "radius" } else { "template" }),
                mention("centroids")
            );
            return Err(rows.error_at(row, cause));
        }
        (_, Some(_)) => true,
        _ if size == Size::Unsized => {
            !rows.contours.all.is_empty() || rows.contours.fault.is_some()
        }
        _ if size == Size::Listed => {
            !rows.contours.all.is_empty() && rows.contours.all.len() == rows.lines.len()
        }
        _ => false,
    };
    let is_named = rows.purpose == Purpose::Any && rows.names_areas();
    match rows.contours.fault.take() {
        Some(fault) if is_used || is_named => Err(fault),
        _ => Ok(is_used || is_named),
    }
}

/// The limit on the contours, in the unit of their column.
pub(super) fn limit_on_contours(rows: &SiteRows, has_areas: bool) -> Result<Option<f64>, Fault> {
    check_limit(rows, has_areas)?;
    let Some(limit) = rows.options.within.filter(|_| has_areas) else { return Ok(None) };
    let header = rows.reader.layout.header(Role::Within).unwrap_or_default();
    match (limit.unit, unit_in(header)) {
        (None, _) => Ok(Some(limit.number)),
        (Some(_), Some(unit)) if limit.in_unit(unit).is_some() => Ok(limit.in_unit(unit)),
        (Some(own), unit) => {
            let stated = unit.map_or("names no unit".to_owned(), |unit| format!("is in {unit}"));
            let (header, within) = (quoted(header), mention("within"));
            Err(format!("{within} is in {own}, but the column {header} {stated}; give a bare number, which is in the column's own unit").into())
        }
    }
}

fn check_limit(rows: &SiteRows, has_areas: bool) -> Result<(), Fault> {
    let (within, levels) = (mention("within"), Content::Sites.naming("within", "HEADER"));
    let has_levels = has_areas && rows.reader.named(Role::Within).is_some();
    match (rows.purpose, rows.options.within.is_some(), has_levels) {
        (Purpose::Any, true, false) if has_areas => {
            Err(format!("{within} needs the column with each contour's time or distance; name it with {levels}").into())
        }
        (Purpose::Any, true, false) => Err(format!(
            "{within} is a limit for {} or {}, or for sites with service areas; for a distance round each request, use {}",
            mention("table"),
            mention("roads"),
            mention("radius")
        )
        .into()),
        (_, false, true) => Err(format!("{levels} needs a limit; give one with {within}").into()),
        _ => Ok(()),
    }
}

pub(super) fn unused_areas(rows: &SiteRows) -> Option<String> {
    let layout = &rows.reader.layout;
    let has_polygons =
        rows.contours.all.iter().any(|contour| matches!(contour.area, Area::Polygon(_)));
    let radius = Role::RADII.into_iter().find_map(|role| Some((role, layout.header(role)?)));
    match (radius, rows.contours.first_bare_polygon) {
        (_, Some(_)) => Some(
            "the sites' polygons only say where they are, and are not used as service areas"
                .to_owned(),
        ),
        (Some((_, header)), _) if rows.purpose == Purpose::Table => Some(format!(
            "the column {} is ignored, because the table says what is in reach",
            quoted(header)
        )),
        (Some((_, header)), _) if rows.purpose == Purpose::Roads => Some(format!(
            "the column {} is ignored, because the roads say what is in reach",
            quoted(header)
        )),
        (Some((role, header)), _) => Some(format!(
            "the column {} is ignored, because the requests have a reach; if it is each site's own radius, use {}",
            quoted(header),
            Content::Sites.naming(role.name(), header)
        )),
        _ => layout.header(Role::Wkt).filter(|_| has_polygons).map(|header| {
            format!(
                "the column {} is ignored: service areas serve only requests that are bare points",
                quoted(header)
            )
        }),
    }
}

/// Polygons that name no system share that of the coordinates beside them.
pub(super) fn system_of_areas(rows: &SiteRows) -> System {
    let is_beside_its_place = rows
        .contours
        .all
        .iter()
        .any(|contour| matches!(&contour.area, Area::Polygon(polygon) if !polygon.is_centroid));
    match rows.contours.system.system(&rows.reader) {
        Some(system) if !(system.is_unstated() && is_beside_its_place) => system,
        _ => rows.system(),
    }
}
