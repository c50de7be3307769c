//! Shapes and coordinate systems as GeoJSON and Esri JSON write them.

use geojson::{GeometryValue, Position};
use hitset_message::Fault;
use serde::Deserialize;
use serde_json::Value;
use serde_json::value::RawValue;

use super::rings::Ring;
use super::shape::{Basis, Drawing, Geometry, Shape, check_size};
use crate::error::json_fault;

/// Whether a JSON value, with its quotes, is one of GeoJSON's types of geometry.
pub(crate) fn is_geometry_type(json: &str) -> bool {
    let name = json.trim_matches('"');
    matches!(name.strip_prefix("Multi").unwrap_or(name), "Point" | "LineString" | "Polygon")
}

/// The members of a geometry in any dialect, unparsed.
#[derive(Deserialize)]
struct Members<'a> {
    #[serde(rename = "type", borrow)]
    kind: Option<&'a RawValue>,
    crs: Option<Value>,
    #[serde(rename = "spatialReference")]
    spatial_reference: Option<Value>,
    x: Option<Value>,
    y: Option<Value>,
    #[serde(alias = "lon", alias = "lng")]
    longitude: Option<Value>,
    #[serde(alias = "lat")]
    latitude: Option<Value>,
    points: Option<Vec<Position>>,
    paths: Option<Vec<Vec<Position>>>,
    rings: Option<Vec<Vec<Position>>>,
}

fn vertex(position: &Position) -> Result<[f64; 2], Fault> {
    match *position.as_slice() {
        [x, y, ..] => Ok([x, y]),
        _ => Err("a position needs two numbers".into()),
    }
}

fn line(positions: &[Position]) -> Result<Ring, Fault> {
    positions.iter().map(vertex).collect()
}

fn lines(lines: &[Vec<Position>]) -> Result<Vec<Ring>, Fault> {
    lines.iter().map(|positions| line(positions)).collect()
}

/// Data portals put numbers in quotes.
fn point(x: &Value, y: &Value) -> Result<Drawing, Fault> {
    let number = |value: &Value| value.as_f64().or_else(|| value.as_str()?.parse().ok());
    let at = number(x).zip(number(y)).ok_or("the point's coordinates are not numbers")?;
    Ok(Shape::Point(at.into()).into())
}

/// A GeoJSON or Esri geometry, or an object with a longitude and a latitude.
pub(crate) fn from_json(text: &str) -> Result<Geometry<Drawing>, Fault> {
    const COMMAS_PER_VERTEX: usize = 3;
    check_size(memchr::memchr_iter(b',', text.as_bytes()).count() / COMMAS_PER_VERTEX)?;
    let members: Members = serde_json::from_str(text).map_err(|error| json_fault(&error))?;
    let (shape, basis) = match &members {
        Members { kind: Some(_), .. } => (from_geojson(text)?, Basis::GeoJson),
        Members { longitude: Some(x), latitude: Some(y), .. } => (point(x, y)?, Basis::LonLat),
        Members { x: Some(x), y: Some(y), .. } => (point(x, y)?, Basis::Bare),
        Members { points: Some(points), .. } => {
            (Shape::from_points(&line(points)?)?.into(), Basis::Bare)
        }
        Members { paths: Some(paths), .. } => (Drawing::Lines(lines(paths)?), Basis::Bare),
        Members { rings: Some(rings), .. } => {
            (Shape::from_wound_rings(lines(rings)?)?.into(), Basis::Bare)
        }
        _ => return Err("the geometry is empty, or neither GeoJSON nor Esri JSON".into()),
    };
    let crs = members.crs.or(members.spatial_reference).map(|system| system_text(&system));
    Ok(Geometry { shape, basis, crs })
}

fn from_geojson(text: &str) -> Result<Drawing, Fault> {
    let geometry: geojson::Geometry =
        serde_json::from_str(text).map_err(|error| json_fault(&error))?;
    match &geometry.value {
        GeometryValue::Point { coordinates } => vertex(coordinates).map(Shape::Point),
        GeometryValue::MultiPoint { coordinates } => Shape::from_points(&line(coordinates)?),
        GeometryValue::LineString { coordinates } => {
            return Ok(Drawing::Lines(vec![line(coordinates)?]));
        }
        GeometryValue::MultiLineString { coordinates } => {
            return lines(coordinates).map(Drawing::Lines);
        }
        GeometryValue::Polygon { coordinates } => Ok(Shape::Polygons(vec![lines(coordinates)?])),
        GeometryValue::MultiPolygon { coordinates } => coordinates
            .iter()
            .map(|rings| lines(rings))
            .collect::<Result<_, _>>()
            .map(Shape::Polygons),
        other => Err(format!(
            "the geometry is a {}, not a Point, Polygon or MultiPolygon",
            other.type_name()
        )
        .into()),
    }
    .map(Drawing::Shape)
}

/// The system that an object names in a member of its own, by its code or its definition.
pub(crate) fn stated_in(object: &Value) -> Option<String> {
    let esri = object.get("spatialReference").filter(|value| !value.is_null());
    object.get("crs").or(esri).map(system_text)
}

fn system_text(system: &Value) -> String {
    const PLACES: [&str; 7] = [
        "/properties/name",
        "/properties/code",
        "/properties/href",
        "/latestWkid",
        "/wkid",
        "/wkt2",
        "/wkt",
    ];
    let mut values = PLACES.iter().filter_map(|place| system.pointer(place));
    match values.find(|value| !value.is_null()).unwrap_or(system) {
        // Older GeoJSON says so where no system can be assumed.
        Value::Null => "none".to_owned(),
        Value::String(text) => text.clone(),
        Value::Number(code) => format!("EPSG:{code}"),
        other => other.to_string(),
    }
}
