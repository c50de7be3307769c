//! Where each row's site is, and the service area that it may have, in the file's own coordinates.

use hitset_formats::{Basis, Geometry, Ring, Shape};
use hitset_message::Fault;
use hitset_online::{Bounds, Point};

use crate::columns::{Content, Role};
use crate::radius::Radius;
use crate::rows::RoleCursor;

#[derive(Debug)]
pub(super) enum Area {
    Radius(Radius),
    Polygon(Polygon),
}

#[derive(Debug)]
pub(super) struct Polygon {
    pub parts: Vec<Vec<Ring>>,
    /// The row's own coordinates if they lie at the polygon, or else its centroid.
    pub place: Point,
    pub is_centroid: bool,
    /// The area of its bounding box.
    pub extent: f64,
}

impl Polygon {
    pub fn new(
        shape: Shape,
        own_place: Option<[f64; 2]>,
        is_place_named: bool,
        is_geographic: bool,
    ) -> Result<Self, Fault> {
        let parts = match &shape {
            Shape::Polygons(parts) => parts.clone(),
            Shape::Point(_) => Vec::new(),
        };
        let bounds = Bounds::around(parts.iter().flatten().flatten().copied());
        let [width, height] = bounds.size();
        // A road network can leave a site a little outside its own area.
        let [[left, bottom], [right, top]] = [bounds.min(), bounds.max()];
        let vicinity = Bounds::new([left - width, bottom - height], [right + width, top + height]);
        let own_place = own_place.filter(|&at| is_place_named || vicinity.holds(at));
        let [x, y] = own_place.map_or_else(|| shape.centre(is_geographic), Ok)?;
        Ok(Self {
            parts,
            place: Point::new(x, y)?,
            is_centroid: own_place.is_none(),
            extent: width * height,
        })
    }
}

pub(super) fn other_coordinates() -> Fault {
    "this site has other kinds of coordinates than the first; use one system, and x,y or lon,lat, throughout".into()
}

/// What a row says of where its site is.
pub(super) struct Whereabouts {
    pub geometry: Geometry,
    /// Whether the place was read from columns of coordinates.
    pub is_from_columns: bool,
    pub is_on_a_line: bool,
}

/// `prefers_lon_lat` is what the settings suggest for a row that has x and y too. Columns that a setting
/// names come before the row's geometry, unless that is a polygon and `may_be_area`.
#[inline]
pub(super) fn whereabouts(
    row: &mut RoleCursor,
    prefers_lon_lat: Option<bool>,
    may_be_area: bool,
) -> Result<Whereabouts, Fault> {
    let has_columns = row.is_filled(Role::X) || row.is_filled(Role::Lon);
    let (names_point, names_cell) = (row.layout.names_point(), row.layout.is_flagged(Role::Wkt));
    let is_area = |own: &Geometry| may_be_area && matches!(own.shape, Shape::Polygons(_));
    let mut geometry = match (names_cell, names_point) {
        (true, _) => None,
        (false, true) => row.cursor.geometry().take().filter(is_area),
        (false, false) => row.take_geometry()?,
    };
    row.used.geometry |= geometry.is_some();
    if geometry.is_none()
        && row.is_filled(Role::Wkt)
        && (names_cell || !(has_columns || names_point))
    {
        row.layout.check_rivals(Content::Sites, [Role::Wkt])?;
        geometry = Some(row.cell_geometry()?);
    }
    row.heed_system(geometry.as_ref().and_then(|geometry| geometry.crs.as_deref()));
    if let Some(geometry) = geometry {
        return Ok(Whereabouts { geometry, is_from_columns: false, is_on_a_line: false });
    }
    let (at, basis) = in_columns(row, prefers_lon_lat)?;
    let is_on_a_line = basis == Basis::Axes && !row.layout.has(Role::Y);
    Ok(Whereabouts {
        geometry: Geometry::new(Shape::Point(at), basis),
        is_from_columns: true,
        is_on_a_line,
    })
}

#[inline]
pub(super) fn in_columns(
    row: &mut RoleCursor,
    prefers_lon_lat: Option<bool>,
) -> Result<([f64; 2], Basis), Fault> {
    let layout = &row.layout;
    let is_lon_lat =
        match (layout.has_both(Role::X, Role::Y), layout.has_both(Role::Lon, Role::Lat)) {
            (true, true) => chooses_lon_lat(row, prefers_lon_lat)?,
            _ if layout.names_point() => layout.named_point_is_lon_lat().unwrap_or(true),
            (_, is_lon_lat) => is_lon_lat,
        };
    if is_lon_lat {
        Ok((row.point(true)?, Basis::LonLat))
    } else if row.layout.has(Role::X) {
        let at = if row.layout.has(Role::Y) {
            row.point(false)?
        } else {
            [row.coordinate(Role::X)?, 0.0]
        };
        Ok((at, Basis::Axes))
    } else if row.heading.has_geometry || row.layout.has(Role::Wkt) {
        Err(row.placeless("the site's geometry is missing"))
    } else {
        Err(row.placeless(row.layout.expectation(Content::Sites)))
    }
}

fn chooses_lon_lat(row: &RoleCursor, by_settings: Option<bool>) -> Result<bool, Fault> {
    let layout = &row.layout;
    if let Some(is_lon_lat) = layout.named_point_is_lon_lat() {
        return Ok(is_lon_lat);
    }
    // A list of open sites that has both names the system just if x and y were used.
    let as_written = layout.is_own_layer.then(|| row.systems.of(Basis::Axes));
    let as_written = as_written.map(|system| system.is_unstated() || system.is_geographic());
    let by_system = row.systems.wants_axes().map(|wants_axes| !wants_axes);
    by_system.or(as_written).or(by_settings).ok_or_else(|| {
        let naming = |role: Role| {
            Content::Sites.naming(role.name(), layout.header(role).unwrap_or_default())
        };
        let [x, lon] = [Role::X, Role::Lon].map(naming);
        format!("the sites have both x,y and lon,lat; choose with {x} or {lon}").into()
    })
}
