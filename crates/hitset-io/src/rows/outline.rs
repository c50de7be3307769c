//! Finds which of a request's columns say where it is.

use hitset_formats::{Basis, Geometry, Shape};
use hitset_message::Fault;

use super::RoleCursor;
use crate::columns::{Content, Role};

/// A request's place or shape, in its file's own coordinates.
pub(crate) enum Outline {
    Shape(Shape, Basis),
    /// The sides are still in the row.
    Rectangle,
    /// So are the coefficients.
    HalfPlane,
}

/// `prefers_lon_lat` is for a row that has x and y too.
#[inline(always)]
pub(crate) fn outline(row: &mut RoleCursor, prefers_lon_lat: bool) -> Result<Outline, Fault> {
    let has = |row: &RoleCursor, first, second| row.is_filled(first) || row.is_filled(second);
    // Columns that a setting names come before any other place that the row has.
    let (names_point, names_cell) = (row.layout.names_point(), row.layout.is_flagged(Role::Wkt));
    let names_columns = names_point || row.layout.is_flagged(Role::Xmin);
    let mut geometry = if names_columns || names_cell { None } else { row.take_geometry()? };
    row.used.geometry |= geometry.is_some();
    if geometry.is_none() && row.is_filled(Role::Wkt) && (names_cell || !names_columns) {
        // Named coordinates say whether they are lon/lat, which a bare POINT cannot.
        let (has_named_place, used) = (has(row, Role::X, Role::Lon) && !names_cell, row.used);
        let is_wanted =
            |cell: &Geometry| !has_named_place || matches!(cell.shape, Shape::Polygons(_));
        geometry = Some(row.cell_geometry()?).filter(is_wanted);
        if geometry.is_none() {
            row.used = used;
        }
    }
    row.heed_system(geometry.as_ref().and_then(|geometry| geometry.crs.as_deref()));
    if let Some(Geometry { shape, basis, .. }) = geometry {
        return Ok(Outline::Shape(shape, basis));
    }
    if has(row, Role::Xmin, Role::Xmax) && (!names_point || row.layout.is_flagged(Role::Xmin)) {
        return Ok(Outline::Rectangle);
    }
    let is_lon_lat = match (has(row, Role::X, Role::Y), has(row, Role::Lon, Role::Lat)) {
        _ if names_point => row.layout.named_point_is_lon_lat().unwrap_or(prefers_lon_lat),
        (true, true) => row.systems.wants_axes().map_or(prefers_lon_lat, |wants_axes| !wants_axes),
        (false, false) if has(row, Role::A, Role::B) => return Ok(Outline::HalfPlane),
        (false, false) => return Err(missing(row)),
        (_, has_lon_lat) => has_lon_lat,
    };
    let basis = if is_lon_lat { Basis::LonLat } else { Basis::Axes };
    Ok(Outline::Shape(Shape::Point(row.point(is_lon_lat)?), basis))
}

#[cold]
fn missing(row: &mut RoleCursor) -> Fault {
    if row.layout.locates() || row.heading.has_geometry {
        return row.placeless("the row's coordinates are missing");
    }
    let expectation = row.layout.expectation(Content::Requests);
    row.placeless(format!("the row's coordinates are missing: {expectation}"))
}

/// The column in which the row lists its sites, if it does.
#[inline]
pub(crate) fn list_column(row: &RoleCursor) -> Option<usize> {
    row.layout
        .list
        .filter(|&column| row.is_json_value(column) && row.field(column).starts_with(b"["))
}
