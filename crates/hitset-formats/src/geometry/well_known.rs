//! A place or a shape in one cell: WKT, WKB, JSON, or a latitude and a longitude.

use std::str::FromStr;

use geo_traits::{
    CoordTrait, GeometryTrait, GeometryType, LineStringTrait, MultiLineStringTrait,
    MultiPointTrait, MultiPolygonTrait, PointTrait, PolygonTrait,
};
use hitset_message::{Fault, quoted};
use wkt::Wkt;

use super::json::from_json;
use super::rings::Ring;
use super::shape::{Basis, Drawing, Geometry, Shape, check_size};
use super::{degrees, plain_polygon};

/// Collections are not among them, because the parsers recurse on those without limit.
const KEYWORDS: [&str; 6] =
    ["POINT", "POLYGON", "LINESTRING", "MULTIPOINT", "MULTIPOLYGON", "MULTILINESTRING"];

/// In bytes, of which a vertex takes four or more. Longer text has its vertices counted first.
const SURELY_FEW_VERTICES: usize = 4 * hitset_geom::Polygon::MAX_VERTICES;

fn starts_with(text: &str, prefix: &str) -> bool {
    text.get(..prefix.len()).is_some_and(|start| start.eq_ignore_ascii_case(prefix))
}

/// Reads whichever form a cell has. `is_lon_first` is for two bare numbers.
pub fn from_cell(text: &str, is_lon_first: bool) -> Result<Geometry<Drawing>, Fault> {
    let text = text.trim();
    if text.len() < SURELY_FEW_VERTICES
        && let Some(rings) = plain_polygon::rings(text)
    {
        return Ok(Geometry::new(Shape::Polygons(vec![rings]), Basis::Bare));
    }
    if text.starts_with('{') {
        return from_json(text);
    }
    if let Some(bytes) = from_hex(text) {
        return from_wkb(&bytes);
    }
    match two_numbers(text) {
        // Square brackets are a GeoJSON position.
        Some([first, second]) if is_lon_first || text.starts_with('[') => {
            Ok(Geometry::new(Shape::Point([first, second]), Basis::LonLat))
        }
        Some([lat, lon]) => Ok(Geometry::new(Shape::Point([lon, lat]), Basis::LonLat)),
        None => match degrees::pair(text, is_lon_first) {
            Some((at, _)) => Ok(Geometry::new(Shape::Point(at), Basis::LonLat)),
            None => from_wkt(text),
        },
    }
}

/// Whether a cell is a pair of angles whose letters say which is the latitude.
pub fn is_lettered_pair(text: &str) -> bool {
    degrees::pair(text.trim(), false).is_some_and(|(_, is_lettered)| is_lettered)
}

/// `50.1, 10.2`, alone or in the brackets that end an address.
fn two_numbers(text: &str) -> Option<[f64; 2]> {
    let pair = match text.strip_suffix([')', ']']) {
        Some(rest) => {
            let (before, pair) = rest.rsplit_once(['(', '['])?;
            let is_wkt = KEYWORDS.iter().any(|name| before.trim().eq_ignore_ascii_case(name));
            (!is_wkt).then_some(pair)?
        }
        None => text,
    };
    let (first, second) = pair.split_once([',', ';'])?;
    // Without a point or a space, "50,1" is one number with a decimal comma.
    let is_one_number = !pair.contains(['.', ' ', ';']) && pair.len() == text.len();
    let number = |text: &str| text.trim().trim_end_matches('°').parse().ok();
    (!is_one_number).then_some([number(first)?, number(second)?])
}

/// WKT, with the `SRID=4326;` that PostGIS may put first.
pub fn from_wkt(text: &str) -> Result<Geometry<Drawing>, Fault> {
    check_size(memchr::memchr_iter(b',', text.as_bytes()).count())?;
    let (srid, text) = match text.split_once(';') {
        Some((prefix, rest)) if starts_with(prefix, "SRID=") => (&prefix["SRID=".len()..], rest),
        _ => ("0", text),
    };
    let text = text.trim();
    let body = text.find('(').filter(|_| KEYWORDS.iter().any(|name| starts_with(text, name)));
    let Some((keyword, body)) = body.map(|start| text.split_at(start)) else {
        let found = quoted(text);
        return Err(format!(
            "expected a WKT POLYGON, MULTIPOLYGON or POINT, or a latitude and longitude, but found {found}"
        )
        .into());
    };
    let bad = |cause: &str| Fault::from(format!("bad WKT {}: {cause}", quoted(text)));
    // The parser stops at the first shape's end, and would drop the rest unseen.
    let mut depth = 0;
    let closes = |byte: u8| {
        depth += i32::from(byte == b'(') - i32::from(byte == b')');
        byte == b')' && depth == 0
    };
    if body.bytes().position(closes).is_some_and(|end| end + 1 < body.len()) {
        return Err(bad("text follows the shape's last bracket"));
    }
    // PostGIS leaves out the Z that the parser wants before further coordinates.
    let first_vertex = body.trim_start_matches(['(', ' ']).split([',', ')']).next().unwrap_or("");
    let is_unmarked = !keyword.trim_end().ends_with(['Z', 'z', 'M', 'm']);
    let parsed = match first_vertex.split_whitespace().count() {
        3 if is_unmarked => Wkt::<f64>::from_str(&format!("{keyword} Z {body}")),
        4 if is_unmarked => Wkt::from_str(&format!("{keyword} ZM {body}")),
        _ => Wkt::from_str(text),
    };
    Ok(with_srid(shape(&parsed.map_err(bad)?)?, srid.trim()))
}

/// An SRID of 0 or −1 says that the system is not known.
fn with_srid(shape: Drawing, srid: &str) -> Geometry<Drawing> {
    let crs = (!matches!(srid, "0" | "-1")).then(|| format!("EPSG:{srid}"));
    Geometry { shape, basis: Basis::Bare, crs }
}

/// WKB in hexadecimal, as PostGIS prints a geometry.
fn from_hex(text: &str) -> Option<Vec<u8>> {
    const SHORTEST: usize = 42;
    if text.len() < SHORTEST || !(text.starts_with("01") || text.starts_with("00")) {
        return None;
    }
    let byte = |at: usize| u8::from_str_radix(text.get(at..at + 2)?, 16).ok();
    (0..text.len()).step_by(2).map(byte).collect()
}

/// WKB, or PostGIS's extension of it.
pub fn from_wkb(bytes: &[u8]) -> Result<Geometry<Drawing>, Fault> {
    const HAS_SRID: u32 = 1 << 29;
    let word = |at: usize| {
        let word = *bytes.get(at..)?.first_chunk()?;
        Some(if bytes[0] == 0 { u32::from_be_bytes(word) } else { u32::from_le_bytes(word) })
    };
    // The low bits have the type, plus a thousand for each kind of further coordinate.
    let code = word(1).filter(|code| (1..=6).contains(&((code & 0xffff) % 1000)));
    let code = code.ok_or("the geometry is not a point, a closed line or a polygon")?;
    let srid = word(5).filter(|_| code & HAS_SRID != 0).unwrap_or(0);
    let parsed = wkb::reader::read_wkb(bytes).map_err(|error| format!("bad WKB: {error}"))?;
    Ok(with_srid(shape(&parsed)?, &srid.to_string()))
}

fn shape(geometry: &impl GeometryTrait<T = f64>) -> Result<Drawing, Fault> {
    fn point(point: &impl PointTrait<T = f64>) -> Option<[f64; 2]> {
        point.coord().map(|coord| [coord.x(), coord.y()])
    }
    fn line(line: &impl LineStringTrait<T = f64>) -> Ring {
        line.coords().map(|coord| [coord.x(), coord.y()]).collect()
    }
    fn rings(polygon: &impl PolygonTrait<T = f64>) -> Vec<Ring> {
        polygon.exterior().into_iter().chain(polygon.interiors()).map(|ring| line(&ring)).collect()
    }
    match geometry.as_type() {
        GeometryType::Point(only) => Shape::from_points(point(only).as_slice()),
        GeometryType::MultiPoint(all) => {
            Shape::from_points(&all.points().filter_map(|each| point(&each)).collect::<Vec<_>>())
        }
        GeometryType::LineString(only) => return Ok(Drawing::Lines(vec![line(only)])),
        GeometryType::MultiLineString(all) => {
            return Ok(Drawing::Lines(all.line_strings().map(|each| line(&each)).collect()));
        }
        GeometryType::Polygon(only) => Ok(Shape::Polygons(vec![rings(only)])),
        GeometryType::MultiPolygon(all) => {
            Ok(Shape::Polygons(all.polygons().map(|each| rings(&each)).collect()))
        }
        _ => Err("the geometry is not a point, a closed line or a polygon".into()),
    }
    .map(Drawing::Shape)
}
