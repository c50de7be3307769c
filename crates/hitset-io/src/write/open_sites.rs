//! Writes the list of open sites in the format that its name asks for.

use std::io::{self, Write};
use std::path::Path;

use hitset_crs::{Crs, System};
use hitset_formats::{Shape, Shapes, TypedRows};
use hitset_online::SiteId;
use serde_json::{Value, json};

use super::file_name::Output;
use super::site_figures::SiteFigures;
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

fn push_row<'a>(out: &mut Vec<u8>, delimiter: u8, fields: impl Iterator<Item = &'a str>) {
    for (index, field) in fields.enumerate() {
        out.extend((index > 0).then_some(delimiter));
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

fn geometry(shape: Option<Shape>) -> String {
    match shape {
        Some(Shape::Polygons(parts)) => {
            format!(r#"{{"type":"MultiPolygon","coordinates":{}}}"#, json!(parts))
        }
        Some(Shape::Point([x, y])) => format!(r#"{{"type":"Point","coordinates":[{x:?},{y:?}]}}"#),
        None => "null".to_owned(),
    }
}

/// The number or the truth value that a text is, unless writing it as one would lose something, as the
/// zeros of a postcode.
fn hidden_value(text: &str) -> Option<Value> {
    const DIGITS_OF_A_REAL: usize = 17;
    let truth = ["false", "true"].iter().position(|word| text.eq_ignore_ascii_case(word));
    let is_short = text.bytes().filter(u8::is_ascii_digit).count() <= DIGITS_OF_A_REAL;
    // A code such as 12E3 is no number, and JSON's own rules refuse the zeros in front.
    let number = serde_json::from_str(text).ok().filter(Value::is_number);
    truth.map(|truth| json!(truth == 1)).or(number.filter(|_| is_short && !text.contains('E')))
}

/// The rows with a type for each value. A column of CSV is one of numbers if all its texts are.
fn typed(sheet: &Sheet, open: &[(SiteId, Option<&str>)]) -> Vec<Vec<Value>> {
    let value = |cell: Cell| match cell {
        Some((json, true)) => serde_json::from_str(&json).unwrap_or(Value::String(json)),
        Some((text, false)) if !text.is_empty() => Value::String(text),
        _ => Value::Null,
    };
    let row = |&(site, request): &(SiteId, Option<&str>)| {
        let cells = sheet.headers.iter().zip(sheet.row(site, request));
        cells.map(|(header, cell)| sheet.declared().restore(header, value(cell))).collect()
    };
    let mut rows: Vec<Vec<_>> = open.iter().map(row).collect();
    for column in (0..sheet.headers.len()).filter(|&column| sheet.may_hide_numbers(column)) {
        let revealed =
            |row: &Vec<Value>| row[column].as_str().map_or(Some(row[column].clone()), hidden_value);
        let values: Option<Vec<_>> = rows.iter().map(revealed).collect();
        rows.iter_mut()
            .zip(values.into_iter().flatten())
            .for_each(|(row, value)| row[column] = value);
    }
    rows
}

fn shapes(sheet: &Sheet, open: &[(SiteId, Option<&str>)]) -> Shapes {
    let (mut shapes, crs) = (Shapes::default(), sheet.system.named());
    shapes.all = open.iter().filter_map(|&(site, _)| sheet.shape(site)).collect();
    shapes.code = match sheet.system {
        System::LonLat => Some(("EPSG", 4326)),
        _ => crs.and_then(Crs::authority_and_code),
    };
    shapes.definition = crs.and_then(Crs::wkt);
    shapes
}

/// Writes open sites, each with the request that opened it (`opened_by`) and, if the table was
/// [read with them](SiteTable::read_with_columns), its own columns.
///
/// `name` only chooses the format: a GeoPackage for `.gpkg`, Excel for `.xlsx`, GeoJSON for `.geojson` and
/// `.json`, JSON Lines for `.jsonl` and `.ndjson`, and tabs for `.tsv`. The extension of any other known
/// format is an error, and the rest get CSV. The result can be read back as sites.
pub fn write_open_sites<'a>(
    out: &mut dyn Write,
    name: &Path,
    site_table: &SiteTable,
    open: impl IntoIterator<Item = (SiteId, Option<&'a str>)>,
) -> io::Result<()> {
    write_open_sites_with(out, name, site_table, open, &SiteFigures::default())
}

/// The same, with some figures about each site as the last columns.
pub fn write_open_sites_with<'a>(
    out: &mut dyn Write,
    name: &Path,
    site_table: &SiteTable,
    open: impl IntoIterator<Item = (SiteId, Option<&'a str>)>,
    figures: &SiteFigures,
) -> io::Result<()> {
    const LAYER: &str = "open_sites";
    let (format, no_columns) = (Output::OpenSites.format(name)?, OwnColumns::default());
    let own_columns = site_table.provenance().own_columns.as_ref().unwrap_or(&no_columns);
    let sheet = Sheet::new(site_table, own_columns, matches!(format, "geojson" | "json" | "gpkg"))
        .with_figures(figures);
    let open: Vec<_> = open.into_iter().collect();
    let typed_rows = || TypedRows::new(LAYER, &sheet.headers, typed(&sheet, &open));
    match format {
        "xlsx" => typed_rows().write_workbook(out),
        "gpkg" => typed_rows()
            .write_geopackage(site_table.has_places().then(|| shapes(&sheet, &open)).as_ref(), out),
        _ => write_text(out, format, &sheet, &open),
    }
}

fn write_text(
    out: &mut dyn Write,
    format: &str,
    sheet: &Sheet,
    open: &[(SiteId, Option<&str>)],
) -> io::Result<()> {
    let is_geojson = matches!(format, "geojson" | "json");
    let is_lines = matches!(format, "jsonl" | "ndjson");
    let delimiter = if format == "tsv" { b'\t' } else { b',' };
    let mut line = Vec::new();
    if is_geojson {
        push_collection_start(&mut line, &sheet.system)?;
    } else if !is_lines {
        push_row(&mut line, delimiter, sheet.headers.iter().map(String::as_str));
    }
    for (index, &(site, request)) in open.iter().enumerate() {
        let cells = sheet.row(site, request);
        if is_geojson {
            writeln!(line, "{}", if index > 0 { "," } else { "" })?;
            write!(
                line,
                r#"{{"type":"Feature","geometry":{},"properties":"#,
                geometry(sheet.shape(site))
            )?;
            push_object(&mut line, &sheet.headers, &cells);
            line.push(b'}');
        } else if is_lines {
            push_object(&mut line, &sheet.headers, &cells);
            line.push(b'\n');
        } else {
            push_row(
                &mut line,
                delimiter,
                cells.iter().map(|cell| cell.as_ref().map_or("", |(text, _)| text)),
            );
        }
        out.write_all(&std::mem::take(&mut line))?;
    }
    out.write_all(&line)?;
    out.write_all(if is_geojson { b"\n]}\n" } else { b"" })
}
