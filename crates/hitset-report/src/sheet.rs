//! Rows with their own columns for the page, thinned until they fit a number of bytes.

use std::collections::HashMap;

use hitset_io::Row;
use serde_json::{Value, json};

const MOST_COLUMNS: usize = 60;
const LONGEST_TEXT: usize = 300;

/// A user's text, cut to a length that a page can show.
pub(crate) fn shortened(text: &str) -> String {
    match text.char_indices().nth(LONGEST_TEXT) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// Whether a cell holds a shape: as WKT, as GeoJSON, or as WKB or a GeoPackage's blob in hexadecimal.
fn is_geometry(text: &str) -> bool {
    /// The hexadecimal digits of a point.
    const SHORTEST_WKB: usize = 42;
    const WKT_KINDS: [&str; 4] = ["POINT", "LINESTRING", "POLYGON", "GEOMETRYCOLLECTION"];
    let text = text.trim();
    let digits = text.strip_prefix("0x").or(text.strip_prefix("\\x")).unwrap_or(text);
    let is_wkb = digits.len() >= SHORTEST_WKB
        && ["00", "010", "01E", "01e", "4750"].iter().any(|start| digits.starts_with(start))
        && digits.bytes().all(|byte| byte.is_ascii_hexdigit());
    let is_wkt = text.split_once('(').is_some_and(|(head, body)| {
        let head = head.rsplit(';').next().unwrap_or(head).to_ascii_uppercase();
        let kind = head.trim_start_matches("MULTI").trim_end_matches([' ', 'Z', 'M']);
        let is_of_numbers = body
            .trim_start_matches(['(', ' '])
            .starts_with(|c: char| c.is_ascii_digit() || c == '-');
        WKT_KINDS.contains(&kind) && (is_of_numbers || kind == "GEOMETRYCOLLECTION")
    });
    is_wkb || is_wkt || (text.starts_with('{') && text.contains("\"coordinates\""))
}

/// The headers that some rows have between them, in the order in which they first came.
#[derive(Default)]
pub(crate) struct Headers {
    pub names: Vec<String>,
    /// By header, and by how many fields of the row had that header before.
    positions: HashMap<(String, usize), usize>,
}

impl Headers {
    /// A row's texts, each at its header's position. Geometries are left out, and so are the column
    /// `skipped` and one without a header, which has the numbers of the rows.
    pub fn cells(&mut self, row: &Row, skipped: Option<&str>) -> Value {
        let (mut cells, mut earlier) = (Vec::new(), Vec::new());
        let fields = row.fields().filter(|(header, text)| {
            !header.is_empty() && Some(*header) != skipped && !is_geometry(text)
        });
        for (header, text) in fields.take(MOST_COLUMNS) {
            let key = (header.to_owned(), earlier.iter().filter(|&&other| other == header).count());
            earlier.push(header);
            if !self.positions.contains_key(&key) && self.names.len() < MOST_COLUMNS {
                self.positions.insert(key.clone(), self.names.len());
                self.names.push(shortened(header));
            }
            if let Some(&position) = self.positions.get(&key) {
                cells.resize(cells.len().max(position + 1), String::new());
                cells[position] = shortened(&text);
            }
        }
        json!(cells)
    }
}

/// How many bytes a value takes in a page.
pub(crate) fn bytes_of(value: &Value) -> usize {
    crate::html::embedded(value).len() + 1
}

fn length(rows: &[Value]) -> usize {
    rows.iter().map(bytes_of).sum()
}

/// About how many bytes all of some items would take, from a sample.
fn estimated_bytes<T>(items: &[T], row: impl FnMut(&T) -> Value) -> usize {
    const SAMPLE: usize = 500;
    let stride = items.len().div_ceil(SAMPLE).max(1);
    stride * length(&items.iter().step_by(stride).map(row).collect::<Vec<_>>())
}

/// The items that fit, with a row for each.
pub(crate) struct Fitted<T> {
    pub items: Vec<T>,
    pub rows: Vec<Value>,
    /// Whether the rows have their own columns.
    pub has_columns: bool,
    pub bytes: usize,
}

/// Fits some items into a number of bytes. First their own columns go, and then an even part of the items, but
/// not the first `pinned` as long as those fit alone. `row` is told whether to include the columns.
pub(crate) fn fit<T: Copy>(
    most_bytes: usize,
    items: &[T],
    pinned: usize,
    mut row: impl FnMut(T, bool) -> Value,
) -> Fitted<T> {
    let mut has_columns = estimated_bytes(items, |&own| row(own, true)) <= most_bytes;
    let bare_bytes = estimated_bytes(items, |&own| row(own, false)).max(1);
    let mut count = if has_columns {
        items.len()
    } else {
        items.len().min(items.len() * most_bytes / bare_bytes)
    };
    loop {
        let (first, others) = items.split_at(if pinned <= count { pinned } else { 0 });
        let from_others = count - first.len();
        let evenly = (0..from_others).map(|index| others[index * others.len() / from_others]);
        let items: Vec<_> = first.iter().copied().chain(evenly).collect();
        let rows: Vec<_> = items.iter().map(|&own| row(own, has_columns)).collect();
        match length(&rows) {
            bytes if bytes <= most_bytes => return Fitted { items, rows, has_columns, bytes },
            _ if has_columns => has_columns = false,
            // A little fewer than would just fit, or the next try might miss again.
            bytes => count = count * most_bytes / bytes * 19 / 20,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shapes_are_told_from_words() {
        let point = "0101000000000000000000F03F0000000000000040";
        let shapes = [
            point,
            "POINT (1 2)",
            "SRID=4326;MultiPolygon Z (((-1 2 3)))",
            r#"{"coordinates": [1, 2]}"#,
        ];
        assert!(shapes.into_iter().all(is_geometry));
        assert!(!["Point (north)", "0101", "Polygon Road (12)", "{}"].into_iter().any(is_geometry));
    }
}
