//! Writes rows of results as CSV or JSON Lines, or to a file in the format of its name.

use std::fmt;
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

/// Writes all the rows in the format that `name` ends in: Excel, a JSON array, JSON Lines, or CSV. It is
/// an error if the name promises another.
pub fn write_results_file(
    out: &mut dyn Write,
    name: &Path,
    columns: &[&str],
    rows: impl IntoIterator<Item: AsRef<[Value]>>,
) -> io::Result<()> {
    let mut file = ResultsFile::new(out, name, columns)?;
    file.write(rows)?;
    file.finish()
}

/// The same for rows that come some at a time.
pub struct ResultsFile<'a> {
    out: &'a mut dyn Write,
    columns: &'a [&'a str],
    extension: &'static str,
    /// A workbook or an array is written only once it is complete.
    held: Vec<Vec<Value>>,
}

impl<'a> ResultsFile<'a> {
    /// Starts a file in the format that `name` ends in.
    pub fn new(out: &'a mut dyn Write, name: &Path, columns: &'a [&'a str]) -> io::Result<Self> {
        let file = Self { out, columns, extension: Output::Rows.format(name)?, held: Vec::new() };
        file.format().map_or(Ok(()), |format| write_results_header(file.out, format, columns))?;
        Ok(file)
    }

    fn format(&self) -> Option<Format> {
        match self.extension {
            "xlsx" | "json" => None,
            "csv" => Some(Format::Csv),
            _ => Some(Format::JsonLines),
        }
    }

    /// Adds some rows.
    pub fn write(&mut self, rows: impl IntoIterator<Item: AsRef<[Value]>>) -> io::Result<()> {
        match self.format() {
            Some(format) => write_results(self.out, format, self.columns, rows)?,
            None => self.held.extend(rows.into_iter().map(|row| row.as_ref().to_vec())),
        }
        Ok(())
    }

    /// Ends the table.
    pub fn finish(self) -> io::Result<()> {
        let headers: Vec<_> = self.columns.iter().map(|&column| column.to_owned()).collect();
        match self.extension {
            "xlsx" => TypedRows::new("results", &headers, self.held).write_workbook(self.out),
            "json" => {
                let object = |row| headers.iter().cloned().zip(row).collect::<Map<_, _>>();
                writeln!(self.out, "{:#}", self.held.into_iter().map(object).collect::<Value>())
            }
            _ => Ok(()),
        }
    }
}

impl fmt::Debug for ResultsFile<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("ResultsFile").field("columns", &self.columns).finish_non_exhaustive()
    }
}
