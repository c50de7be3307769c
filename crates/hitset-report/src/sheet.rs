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

/// The headers that some rows have between them, in the order in which they first came.
#[derive(Default)]
pub(crate) struct Headers {
    pub names: Vec<String>,
    /// By header, and by how many fields of the row had that header before.
    positions: HashMap<(String, usize), usize>,
}

impl Headers {
    /// A row's texts, each at its header's position.
    pub fn cells(&mut self, row: &Row) -> Value {
        let (mut cells, mut earlier) = (Vec::new(), Vec::new());
        for (header, text) in row.fields().take(MOST_COLUMNS) {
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

fn length(rows: &[Value]) -> usize {
    rows.iter().map(|row| crate::html::embedded(row).len() + 1).sum()
}

/// About how many bytes all of some items would take, from a sample.
pub(crate) fn estimated_bytes<T>(items: &[T], row: impl FnMut(&T) -> Value) -> usize {
    const SAMPLE: usize = 500;
    let stride = items.len().div_ceil(SAMPLE).max(1);
    stride * length(&items.iter().step_by(stride).map(row).collect::<Vec<_>>())
}

/// The rows of all the items, or of an even part of them if those would take too many bytes.
pub(crate) fn within<T>(
    most_bytes: usize,
    items: &[T],
    mut row: impl FnMut(&T) -> Value,
) -> Vec<Value> {
    let mut count =
        items.len().min(items.len() * most_bytes / estimated_bytes(items, &mut row).max(1));
    loop {
        let rows: Vec<_> =
            (0..count).map(|index| row(&items[index * items.len() / count])).collect();
        match length(&rows) {
            bytes if bytes <= most_bytes => return rows,
            // A little fewer than would just fit, or the next try might miss again.
            bytes => count = count * most_bytes / bytes * 19 / 20,
        }
    }
}
