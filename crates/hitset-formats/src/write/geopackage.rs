//! Writes a GeoPackage, in version 1.2 of OGC's standard.

use std::collections::HashSet;
use std::io::{self, Write};
use std::path::Path;

use hitset_geom::Bounds;
use rusqlite::types::Value as Stored;
use rusqlite::{Connection, params, params_from_iter};
use serde_json::Value;

use super::{ColumnType, Shapes, TypedRows, as_text};
use crate::Shape;
use crate::geopackage::identifier;

/// The letters "GPKG", and the version.
const MARKS: &str = "PRAGMA application_id = 0x47504B47; PRAGMA user_version = 10200;";
/// The standard prescribes these tables, and the three systems.
const REQUIRED_TABLES: &str = r#"
    CREATE TABLE gpkg_spatial_ref_sys (srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY,
        organization TEXT NOT NULL, organization_coordsys_id INTEGER NOT NULL,
        definition TEXT NOT NULL, description TEXT);
    CREATE TABLE gpkg_contents (table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL,
        identifier TEXT UNIQUE, description TEXT DEFAULT '',
        last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),
        min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE,
        srs_id INTEGER REFERENCES gpkg_spatial_ref_sys (srs_id));
    CREATE TABLE gpkg_geometry_columns (
        table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents (table_name),
        column_name TEXT NOT NULL, geometry_type_name TEXT NOT NULL,
        srs_id INTEGER NOT NULL REFERENCES gpkg_spatial_ref_sys (srs_id),
        z TINYINT NOT NULL, m TINYINT NOT NULL, PRIMARY KEY (table_name, column_name));
    INSERT INTO gpkg_spatial_ref_sys VALUES
        ('Undefined Cartesian SRS', -1, 'NONE', -1, 'undefined', NULL),
        ('Undefined geographic SRS', 0, 'NONE', 0, 'undefined', NULL),
        ('WGS 84', 4326, 'EPSG', 4326, 'GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433],AUTHORITY["EPSG","4326"]]', NULL);
"#;
const PLAIN_SYSTEM: i32 = -1;
/// A number for a system that has no code.
const OWN_SYSTEM: i32 = 100_000;
/// With a fixed date, the same input gives the same bytes.
const LAST_CHANGE: &str = "2000-01-01T00:00:00.000Z";

pub(super) fn write(
    typed_rows: &TypedRows,
    shapes: Option<&Shapes>,
    out: &mut dyn Write,
) -> io::Result<()> {
    // SQLite writes only to a file of its own.
    let mut draft = tempfile::NamedTempFile::new()?;
    fill(draft.path(), typed_rows, shapes).map_err(io::Error::other)?;
    io::copy(&mut draft, out).map(drop)
}

fn fill(path: &Path, typed_rows: &TypedRows, shapes: Option<&Shapes>) -> rusqlite::Result<()> {
    let connection = Connection::open(path)?;
    connection
        .execute_batch(&format!("PRAGMA journal_mode = OFF; {MARKS} BEGIN; {REQUIRED_TABLES}"))?;
    let ([key, geometry], names) = distinct_names(typed_rows.headers);
    let system = shapes.map(|shapes| add_system(&connection, shapes)).transpose()?;
    let bounds = shapes.map(bounds_of).unwrap_or_default();
    let data_type = if shapes.is_some() { "features" } else { "attributes" };
    connection.execute(
        "INSERT INTO gpkg_contents VALUES (?1, ?2, ?1, '', ?3, ?4, ?5, ?6, ?7, ?8)",
        params![
            typed_rows.name,
            data_type,
            LAST_CHANGE,
            bounds[0],
            bounds[1],
            bounds[2],
            bounds[3],
            system
        ],
    )?;

    let mut columns =
        vec![format!("{} INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL", identifier(&key))];
    if let Some(shapes) = shapes {
        let kind = geometry_type(&shapes.all);
        columns.push(format!("{} {kind}", identifier(&geometry)));
        let described = "INSERT INTO gpkg_geometry_columns VALUES (?1, ?2, ?3, ?4, 0, 0)";
        connection.execute(described, params![typed_rows.name, geometry, kind, system])?;
    }
    let types = typed_rows.types();
    let declared = |(name, &kind): (&String, _)| format!("{} {}", identifier(name), sql_type(kind));
    columns.extend(names.iter().zip(&types).map(declared));
    let (name, slots) = (identifier(typed_rows.name), vec!["?"; columns.len()].join(", "));
    connection.execute(&format!("CREATE TABLE {name} ({})", columns.join(", ")), [])?;

    let mut insert = connection.prepare(&format!("INSERT INTO {name} VALUES ({slots})"))?;
    for (row, values) in typed_rows.rows.iter().enumerate() {
        let geometry = shapes.zip(system).map(|(shapes, system)| {
            shapes.all.get(row).map_or(Stored::Null, |shape| Stored::Blob(blob(shape, system)))
        });
        let values = values.iter().zip(&types).map(|(value, &kind)| stored(value, kind));
        insert
            .execute(params_from_iter([Stored::Null].into_iter().chain(geometry).chain(values)))?;
    }
    connection.execute_batch("COMMIT")
}

/// Names for the key and the geometry, and for the headers. SQLite does not tell names apart by their case.
/// Of two that clash the later keeps its name, since the columns that hitset adds come last.
fn distinct_names(headers: &[String]) -> ([String; 2], Vec<String>) {
    let mut taken = HashSet::new();
    let mut free = |wanted: &str| {
        let wanted = if wanted.is_empty() { "field".to_owned() } else { wanted.replace('\0', " ") };
        let numbered = (2..).map(|number| format!("{wanted}_{number}"));
        let mut candidates = [wanted.clone()].into_iter().chain(numbered);
        candidates.find(|name| taken.insert(name.to_lowercase())).unwrap_or_default()
    };
    let mut names: Vec<_> = headers.iter().rev().map(|header| free(header)).collect();
    names.reverse();
    (["fid", "geom"].map(free), names)
}

/// Gives the system's number.
fn add_system(connection: &Connection, shapes: &Shapes) -> rusqlite::Result<i32> {
    let (authority, number) = match (shapes.code, &shapes.definition) {
        (Some((authority, code)), _) => (authority, code as i32),
        (None, Some(_)) => ("NONE", OWN_SYSTEM),
        (None, None) => return Ok(PLAIN_SYSTEM),
    };
    let definition = shapes.definition.as_deref().unwrap_or("undefined");
    let name = definition.split('"').nth(1).unwrap_or(authority);
    connection.execute(
        "INSERT OR IGNORE INTO gpkg_spatial_ref_sys VALUES (?1, ?2, ?3, ?2, ?4, NULL)",
        params![name, number, authority, definition],
    )?;
    Ok(number)
}

fn bounds_of(shapes: &Shapes) -> [Option<f64>; 4] {
    let vertices = shapes.all.iter().flat_map(|shape| match shape {
        Shape::Point(at) => vec![*at],
        Shape::Polygons(parts) => parts.concat().concat(),
    });
    let bounds = Bounds::around(vertices);
    let [[left, bottom], [right, top]] = [bounds.min(), bounds.max()];
    [left, bottom, right, top].map(|side| (!shapes.all.is_empty()).then_some(side))
}

fn geometry_type(shapes: &[Shape]) -> &'static str {
    match shapes.iter().filter(|shape| matches!(shape, Shape::Point(_))).count() {
        points if points == shapes.len() => "POINT",
        0 => "MULTIPOLYGON",
        _ => "GEOMETRY",
    }
}

fn sql_type(kind: ColumnType) -> &'static str {
    match kind {
        ColumnType::Truth => "BOOLEAN",
        ColumnType::Integer => "INTEGER",
        ColumnType::Real => "REAL",
        ColumnType::Date => "DATE",
        ColumnType::Text => "TEXT",
    }
}

fn stored(value: &Value, kind: ColumnType) -> Stored {
    const DATE_LENGTH: usize = "2000-01-01".len();
    match kind {
        _ if value.is_null() => Stored::Null,
        ColumnType::Truth => value.as_bool().into(),
        ColumnType::Integer => value.as_i64().into(),
        ColumnType::Real => value.as_f64().into(),
        ColumnType::Date => Stored::Text(as_text(value).chars().take(DATE_LENGTH).collect()),
        ColumnType::Text => Stored::Text(as_text(value)),
    }
}

/// WKB after a header without a bounding box. Every number has its lowest byte first.
fn blob(shape: &Shape, system: i32) -> Vec<u8> {
    const LITTLE_ENDIAN: u8 = 1;
    const POINT: u32 = 1;
    const POLYGON: u32 = 3;
    const MULTIPOLYGON: u32 = 6;
    let start = |out: &mut Vec<u8>, kind: u32| {
        out.push(LITTLE_ENDIAN);
        out.extend(kind.to_le_bytes());
    };
    let count = |out: &mut Vec<u8>, count: usize| out.extend((count as u32).to_le_bytes());
    let mut out = [[b'G', b'P', 0, LITTLE_ENDIAN], system.to_le_bytes()].concat();
    match shape {
        Shape::Point(at) => {
            start(&mut out, POINT);
            out.extend(at.map(f64::to_le_bytes).as_flattened());
        }
        Shape::Polygons(parts) => {
            start(&mut out, MULTIPOLYGON);
            count(&mut out, parts.len());
            for rings in parts {
                start(&mut out, POLYGON);
                count(&mut out, rings.len());
                for ring in rings {
                    count(&mut out, ring.len());
                    out.extend(ring.iter().flatten().flat_map(|own| own.to_le_bytes()));
                }
            }
        }
    }
    out
}
