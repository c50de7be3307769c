//! Writes the list of open sites as CSV, JSON Lines or GeoJSON.

use std::io::{self, Write};
use std::path::Path;

use hitset_crs::System;
use hitset_online::{Point, SiteId};
use serde_json::{Value, json};

use super::site_sheet::{Cell, Sheet};
use crate::escape::{push_csv_reversibly, push_json};
use crate::own_columns::OwnColumns;
use crate::site_table::SiteTable;

fn push_object(out: &mut Vec<u8>, headers: &[String], cells: &[Cell]) {
    for (index, (header, cell)) in headers.iter().zip(cells).enumerate() {
        out.push(if index == 0 { b'{' } else { b',' });
        push_json(out, header);
        out.push(b':');
        match cell {
            // Only white space can hold a line break in JSON.
            Some((json, true)) => out.extend(json.bytes().filter(|b| !matches!(b, b'\n' | b'\r'))),
            Some((text, false)) => push_json(out, text),
            None => out.extend_from_slice(b"null"),
        }
    }
    out.push(b'}');
}

fn push_row<'a>(out: &mut Vec<u8>, fields: impl Iterator<Item = &'a str>) {
    for (index, field) in fields.enumerate() {
        out.extend((index > 0).then_some(b','));
        push_csv_reversibly(out, field);
    }
    out.push(b'\n');
}

fn push_collection_start(out: &mut Vec<u8>, system: &System) -> io::Result<()> {
    let crs = match system {
        System::LonLat => None,
        System::Named(crs) => Some(json!({"type": "name", "properties": {"name": crs.urn()}})),
        // Without this, planar coordinates would claim to be degrees.
        _ => Some(Value::Null),
    };
    let crs = crs.map_or(String::new(), |crs| format!(r#""crs":{crs},"#));
    write!(out, r#"{{"type":"FeatureCollection",{crs}"features":["#)
}

fn geometry(sheet: &Sheet, site: SiteId) -> String {
    if let Some(area) = sheet.area(site) {
        let closed =
            |ring: &[Point]| ring.iter().chain(&ring[..1]).map(|vertex| vertex.xy()).collect();
        let parts: Vec<Vec<Vec<_>>> = area.parts().map(|part| part.map(closed).collect()).collect();
        return format!(r#"{{"type":"MultiPolygon","coordinates":{}}}"#, json!(parts));
    }
    let point = |[x, y]: [f64; 2]| format!(r#"{{"type":"Point","coordinates":[{x:?},{y:?}]}}"#);
    sheet.place(site).map_or("null".to_owned(), point)
}

/// Writes open sites, each with the request that opened it (`opened_by`) and, if the table was
/// [read with them](SiteTable::read_with_columns), its own columns.
///
/// `name` only chooses the format: GeoJSON for `.geojson` and `.json`, JSON Lines for `.jsonl` and
/// `.ndjson`, and otherwise CSV. The result can be read back as sites.
pub fn write_open_sites<'a>(
    out: &mut dyn Write,
    name: &Path,
    table: &SiteTable,
    open: impl IntoIterator<Item = (SiteId, Option<&'a str>)>,
) -> io::Result<()> {
    let extension = name.extension().unwrap_or_default().to_ascii_lowercase();
    let is_geojson = extension == "geojson" || extension == "json";
    let is_lines = extension == "jsonl" || extension == "ndjson";
    let no_columns = OwnColumns::default();
    let sheet = Sheet::new(
        table,
        table.provenance().own_columns.as_ref().unwrap_or(&no_columns),
        is_geojson,
    );
    let mut line = Vec::new();
    if is_geojson {
        push_collection_start(&mut line, &sheet.system)?;
    } else if !is_lines {
        push_row(&mut line, sheet.headers.iter().map(String::as_str));
    }
    for (index, (site, request)) in open.into_iter().enumerate() {
        let cells = sheet.row(site, request);
        if is_geojson {
            writeln!(line, "{}", if index > 0 { "," } else { "" })?;
            write!(
                line,
                r#"{{"type":"Feature","geometry":{},"properties":"#,
                geometry(&sheet, site)
            )?;
            push_object(&mut line, &sheet.headers, &cells);
            line.push(b'}');
        } else if is_lines {
            push_object(&mut line, &sheet.headers, &cells);
            line.push(b'\n');
        } else {
            push_row(
                &mut line,
                cells.iter().map(|cell| cell.as_ref().map_or("", |(text, _)| text)),
            );
        }
        out.write_all(&std::mem::take(&mut line))?;
    }
    out.write_all(&line)?;
    out.write_all(if is_geojson { b"\n]}\n" } else { b"" })
}
