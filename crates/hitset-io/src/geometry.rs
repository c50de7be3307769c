//! Shapes written as WKT, as GeoJSON, or as a template's name.

use std::str::FromStr;

use geojson::{GeometryValue, Position};
use hitset_online::geom::Polygon;
use hitset_online::{Error, ErrorKind, Template};
use wkt::Wkt;

use crate::error::{Fault, json_fault, quoted};

type Rings = Vec<Vec<[f64; 2]>>;

#[derive(Debug)]
pub(crate) enum Geometry {
    Point([f64; 2]),
    Polygons(Vec<Rings>),
}

/// Counts commas, to refuse an oversized shape before it is parsed into many times its size.
fn check_size(text: &str, commas_per_vertex: usize) -> Result<(), Fault> {
    if memchr::memchr_iter(b',', text.as_bytes()).count()
        > commas_per_vertex * Polygon::MAX_VERTICES
    {
        return Err(format!(
            "the polygon has more than the limit of {} vertices",
            Polygon::MAX_VERTICES
        )
        .into());
    }
    Ok(())
}

impl Geometry {
    pub fn from_geojson(text: &str) -> Result<Self, Fault> {
        check_size(text, 3)?;
        let geometry: geojson::Geometry =
            serde_json::from_str(text).map_err(|error| json_fault(&error))?;
        let position = |position: &Position| match *position.as_slice() {
            [x, y, ..] => Ok([x, y]),
            _ => Err(Fault::from("a position needs two numbers")),
        };
        let polygon = |rings: &Vec<Vec<Position>>| -> Result<Rings, Fault> {
            rings.iter().map(|ring| ring.iter().map(position).collect()).collect()
        };
        match &geometry.value {
            GeometryValue::Point { coordinates } => position(coordinates).map(Self::Point),
            GeometryValue::MultiPoint { coordinates } if coordinates.len() == 1 => {
                position(&coordinates[0]).map(Self::Point)
            }
            GeometryValue::Polygon { coordinates } => {
                polygon(coordinates).map(|rings| Self::Polygons(vec![rings]))
            }
            GeometryValue::MultiPolygon { coordinates } => {
                coordinates.iter().map(polygon).collect::<Result<_, _>>().map(Self::Polygons)
            }
            other => Err(format!(
                "the geometry is a {}, not a Point, Polygon or MultiPolygon",
                other.type_name()
            )
            .into()),
        }
    }

    pub fn from_wkt(text: &str) -> Result<Self, Fault> {
        check_size(text, 1)?;
        // PostGIS puts "SRID=4326;" first.
        let text = text
            .split_once(';')
            .filter(|(prefix, _)| starts_with(prefix, "SRID="))
            .map_or(text, |(_, rest)| rest)
            .trim();
        let refuse =
            || format!("expected a WKT POLYGON or MULTIPOLYGON, but found {}", quoted(text)).into();
        // Collections are turned away unparsed, because the parser recurses on them without limit.
        if !["POINT", "POLYGON", "MULTIPOLYGON"].iter().any(|name| starts_with(text, name)) {
            return Err(refuse());
        }
        let parsed = Wkt::<f64>::from_str(text)
            .map_err(|cause| format!("bad WKT {}: {cause}", quoted(text)))?;
        // The parser stops at the first shape's end, and would drop the rest unseen.
        let mut depth = 0;
        let closes = |byte: u8| {
            depth += i32::from(byte == b'(') - i32::from(byte == b')');
            byte == b')' && depth == 0
        };
        if text.bytes().position(closes).is_some_and(|end| end + 1 < text.len()) {
            return Err(
                format!("bad WKT {}: text follows the shape's last bracket", quoted(text)).into()
            );
        }
        let rings = |polygon: &wkt::types::Polygon| {
            polygon
                .rings()
                .iter()
                .map(|ring| ring.coords().iter().map(|c| [c.x, c.y]).collect())
                .collect()
        };
        match parsed {
            Wkt::Point(point) => point.coord().map(|c| Self::Point([c.x, c.y])).ok_or_else(refuse),
            Wkt::Polygon(polygon) => Ok(Self::Polygons(vec![rings(&polygon)])),
            Wkt::MultiPolygon(parts) => {
                Ok(Self::Polygons(parts.polygons().iter().map(rings).collect()))
            }
            _ => Err(refuse()),
        }
    }
}

fn starts_with(text: &str, prefix: &str) -> bool {
    text.get(..prefix.len()).is_some_and(|start| start.eq_ignore_ascii_case(prefix))
}

/// Reads `regular:K[:DEGREES]`, `ellipse:A,B[,DEGREES]` or a WKT polygon.
pub fn parse_template(text: &str) -> Result<Template, Error> {
    let text = text.trim();
    let refuse = |cause: &str| {
        Error::new(
            ErrorKind::Value,
            format!(
                "a template is regular:K[:DEGREES], ellipse:A,B[,DEGREES] or one WKT polygon{cause}"
            ),
        )
    };
    let Some((name, rest)) = text.split_once(':') else {
        return match Geometry::from_wkt(text).map_err(|fault| refuse(&format!(": {}", fault.0)))? {
            Geometry::Polygons(parts) if parts.len() == 1 => Template::polygon(&parts[0]),
            _ => Err(refuse("")),
        };
    };
    let name = name.to_ascii_lowercase();
    let numbers = rest
        .split(if name == "regular" { ':' } else { ',' })
        .map(|number| number.trim().parse::<f64>());
    match (name.as_str(), numbers.collect::<Result<Vec<_>, _>>().as_deref()) {
        ("regular", Ok([sides, turn @ ..])) if sides.fract() == 0.0 && turn.len() < 2 => {
            Template::regular(*sides as usize, turn.iter().sum::<f64>() + 0.0)
        }
        ("ellipse", Ok([a, b, turn @ ..])) if turn.len() < 2 => {
            Template::ellipse(*a, *b, turn.iter().sum::<f64>() + 0.0)
        }
        _ => Err(refuse("")),
    }
}
