//! Writes a table of results as CSV or JSON Lines, or to a file in the format of its name.

use std::io::{self, Write};
use std::path::Path;

use hitset_formats::TypedRows;
use serde_json::{Map, Value};

use super::file_name::Output;
use super::format::Format;
use crate::escape::{push_csv, push_json};

/// The bytes that are gathered for one write.
const BUFFERED: usize = 1 << 16;

/// Writes what goes before the rows of [`write_results`], if the format has anything.
pub fn write_results_header(
    out: &mut dyn Write,
    format: Format,
    columns: &[&str],
) -> io::Result<()> {
    if format == Format::Csv {
        out.write_all(format!("{}\n", columns.join(",")).as_bytes())
    } else {
        Ok(())
    }
}

/// Writes rows that have a value for each column. Text stays text in a spreadsheet, and `null` is a
/// blank. Each write is whole lines, so `out` need not be buffered.
pub fn write_results(
    out: &mut dyn Write,
    format: Format,
    columns: &[&str],
    rows: impl IntoIterator<Item: AsRef<[Value]>>,
) -> io::Result<()> {
    let mut lines = Vec::new();

    for row in rows {
        for (index, (column, value)) in columns.iter().zip(row.as_ref()).enumerate() {
            lines.extend((index > 0).then_some(b','));
            match (format, value) {
                (Format::Csv, Value::Null) => {}
                (Format::Csv, Value::String(text)) => push_csv(&mut lines, text),
                (Format::Csv, other) => write!(lines, "{other}")?,
                (Format::JsonLines, _) => {
                    lines.extend((index == 0).then_some(b'{'));
                    push_json(&mut lines, column);
                    write!(lines, ":{value}")?;
                }
            }
        }
        lines.extend_from_slice(if format == Format::Csv { b"\n" } else { b"}\n" });
        if lines.len() >= BUFFERED {
            out.write_all(&std::mem::take(&mut lines))?;
        }
    }
    out.write_all(&lines)?;
    out.flush()
}

/// Writes all of a table in the format that `name` ends in: Excel, a JSON array, JSON Lines, or CSV. It is
/// an error if the name promises another.
pub fn write_results_file(
    out: &mut dyn Write,
    name: &Path,
    columns: &[&str],
    rows: impl IntoIterator<Item: AsRef<[Value]>>,
) -> io::Result<()> {
    let headers: Vec<_> = columns.iter().map(|&column| column.to_owned()).collect();
    let rows = rows.into_iter().map(|row| row.as_ref().to_vec());
    match Output::Rows.format(name)? {
        "xlsx" => TypedRows::new("results", &headers, rows.collect()).write_workbook(out),
        "json" => {
            let object = |row| headers.iter().cloned().zip(row).collect::<Map<_, _>>();
            writeln!(out, "{:#}", rows.map(object).collect::<Value>())
        }
        extension => {
            let format = if extension == "csv" { Format::Csv } else { Format::JsonLines };
            write_results_header(out, format, columns)?;
            write_results(out, format, columns, rows)
        }
    }
}
