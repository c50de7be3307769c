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
    let mut geometry = row.take_geometry();
    if geometry.is_none() && row.is_filled(Role::Wkt) {
        // Named coordinates say whether they are lon/lat, which a bare POINT cannot.
        let has_named_place = has(row, Role::X, Role::Lon);
        let is_wanted =
            |cell: &Geometry| !has_named_place || matches!(cell.shape, Shape::Polygons(_));
        geometry = Some(row.cell_geometry()?).filter(is_wanted);
    }
    row.heed_system(geometry.as_ref().and_then(|geometry| geometry.crs.as_deref()));
    if let Some(Geometry { shape, basis, .. }) = geometry {
        return Ok(Outline::Shape(shape, basis));
    }
    if has(row, Role::Xmin, Role::Xmax) {
        return Ok(Outline::Rectangle);
    }
    let (roles, basis) = match (has(row, Role::X, Role::Y), has(row, Role::Lon, Role::Lat)) {
        (has_xy, true) if prefers_lon_lat || !has_xy => ([Role::Lon, Role::Lat], Basis::LonLat),
        (true, _) => ([Role::X, Role::Y], Basis::Axes),
        _ if has(row, Role::A, Role::B) => return Ok(Outline::HalfPlane),
        _ => return Err(missing(row)),
    };
    Ok(Outline::Shape(Shape::Point([row.number(roles[0])?, row.number(roles[1])?]), basis))
}

#[cold]
fn missing(row: &RoleCursor) -> Fault {
    let expectation = row.layout.expectation(Content::Requests);
    format!("the row's coordinates are missing: {expectation}").into()
}

/// The column in which the row lists its sites, if it does.
#[inline]
pub(crate) fn list_column(row: &RoleCursor) -> Option<usize> {
    row.layout
        .list
        .filter(|&column| row.is_json_value(column) && row.field(column).starts_with(b"["))
}
