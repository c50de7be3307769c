//! Writes a table of results as CSV or JSON Lines.

use std::io::{self, Write};

use serde_json::Value;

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
