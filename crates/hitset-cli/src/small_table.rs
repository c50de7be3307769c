//! Small tables of results. They hold the program's own words only, never a user's.

use hitset_io::Format;
use serde_json::Value;

use crate::failure::Result;
use crate::output;

/// Prints rows in a format, or aligned for people if there is none.
pub fn print(columns: &[&str], rows: &[Vec<Value>], format: Option<Format>) -> Result {
    let text = |value: &Value| match value {
        Value::String(text) => text.clone(),
        Value::Null => String::new(),
        number => number.to_string(),
    };
    let cells: Vec<Vec<_>> = std::iter::once(columns.iter().map(|&name| name.to_owned()).collect())
        .chain(rows.iter().map(|row| row.iter().map(text).collect()))
        .collect();
    let lines: Vec<String> = match format {
        Some(Format::JsonLines) => {
            let object = |row: &Vec<Value>| {
                columns.iter().copied().zip(row.iter().cloned()).collect::<Value>().to_string()
            };
            rows.iter().map(object).collect()
        }
        Some(_) => {
            let quoted = |cell: &String| {
                if cell.contains(',') { format!("\"{cell}\"") } else { cell.clone() }
            };
            cells.iter().map(|row| row.iter().map(quoted).collect::<Vec<_>>().join(",")).collect()
        }
        // One result reads best as a list.
        None if rows.len() == 1 => columns
            .iter()
            .zip(&cells[1])
            .map(|(name, cell)| format!("{}: {cell}", name.replace('_', " ")))
            .collect(),
        None => {
            let pad = |column: usize, cell: &String| {
                let width = cells.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
                if rows.iter().all(|row| row[column].is_string()) {
                    format!("{cell:<width$}")
                } else {
                    format!("{cell:>width$}")
                }
            };
            let line = |row: &Vec<String>| {
                row.iter()
                    .enumerate()
                    .map(|(column, cell)| pad(column, cell))
                    .collect::<Vec<_>>()
                    .join("  ")
            };
            cells.iter().map(|row| line(row).trim_end().to_owned()).collect()
        }
    };
    output::print(&(lines.join("\n") + "\n"))
}
