//! A table's first rows, and what the words of its headers suggest.

use hitset_formats::MAX_COLUMNS;
use hitset_message::{Fault, listed, quoted};
use hitset_model::Ids;

use crate::columns::{ColumnName, normalised, words};
use crate::numbers::is_number;
use crate::rows::RoleCursor;
use crate::units::{Quantity, Unit};

/// Enough to see past the pairs of the first site or two, in little memory however wide the table.
const MOST_ROWS: usize = 2000;
const MOST_CELLS: usize = 200_000;

/// What programs write where there is no route.
const NO_VALUE: [&str; 15] = [
    "na",
    "nat",
    "n/a",
    "#n/a",
    "<na>",
    "nan",
    "null",
    "<null>",
    "none",
    "nil",
    "-",
    "--",
    "\\n",
    "∞",
    "unreachable",
];

const VALUE_WORDS: [&str; 33] = [
    "value",
    "time",
    "times",
    "traveltime",
    "drivetime",
    "duration",
    "durations",
    "minutes",
    "mins",
    "min",
    "seconds",
    "secs",
    "hours",
    "distance",
    "distances",
    "dist",
    "km",
    "kilometers",
    "kilometres",
    "meters",
    "metres",
    "miles",
    "length",
    "cost",
    "impedance",
    "minuten",
    "fahrzeit",
    "dauer",
    "entfernung",
    "distanz",
    "durée",
    "temps",
    "tiempo",
];
const SIDE_WORDS: [&str; 17] = [
    "from",
    "to",
    "origin",
    "orig",
    "destination",
    "dest",
    "source",
    "target",
    "input",
    "start",
    "end",
    "site",
    "request",
    "facility",
    "demand",
    "von",
    "nach",
];
/// Columns that count a table's own rows, or measure a drawn line.
const BOOKKEEPING: [&str; 10] = [
    "",
    "objectid",
    "fid",
    "oid",
    "index",
    "unnamed0",
    "rank",
    "destinationrank",
    "shapelength",
    "shapeleng",
];

pub(super) fn is_no_value(text: &str) -> bool {
    text.is_empty() || NO_VALUE.iter().any(|word| text.to_lowercase() == *word)
}

/// Whether a cell is a number or stands for one, with a unit or without.
pub(super) fn is_value(cell: &str) -> bool {
    is_plain_value(cell) || Quantity::parse(cell, Some(Unit::Minute)).is_some()
}

fn is_plain_value(cell: &str) -> bool {
    let is_infinite = || cell.parse::<f64>().is_ok();
    is_number(cell) || is_no_value(cell) || is_infinite()
}

pub(super) fn has_word(header: &str, among: &[&str]) -> bool {
    words(header).iter().any(|word| among.contains(&word.as_str()))
}

#[derive(Debug, Default)]
pub(super) struct Column {
    pub header: String,
    pub cells: Vec<String>,
    /// It has no header in the file, and goes by its position.
    pub is_unheaded: bool,
}

impl Column {
    pub fn is_bookkeeping(&self) -> bool {
        BOOKKEEPING.contains(&normalised(&self.header).as_str())
    }

    pub fn sounds_like_values(&self) -> bool {
        has_word(&self.header, &VALUE_WORDS) && !self.is_bookkeeping()
    }

    /// From 0 to 3.
    pub fn sounds_like_ids(&self) -> u8 {
        2 * u8::from(has_word(&self.header, &SIDE_WORDS))
            + u8::from(has_word(&self.header, &["id", "name"]))
    }

    pub fn is_numeric(&self) -> bool {
        self.cells.iter().all(|cell| is_value(cell))
    }

    /// Whether its values are numbers without units.
    pub fn is_plainly_numeric(&self) -> bool {
        self.cells.iter().all(|cell| is_plain_value(cell))
    }

    pub fn has_repeats(&self) -> bool {
        distinct(self.cells.iter().map(String::as_str)).len() < self.cells.len()
    }

    pub fn share_among(&self, ids: &Ids) -> f64 {
        share_among(self.cells.iter().map(String::as_str), ids)
    }
}

fn distinct<'a>(cells: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    let mut cells: Vec<_> = cells.collect();
    cells.sort_unstable();
    cells.dedup();
    cells
}

/// How many of some cells' distinct texts are ids, from 0 to 1.
pub(super) fn share_among<'a>(cells: impl Iterator<Item = &'a str>, ids: &Ids) -> f64 {
    let cells = distinct(cells);
    cells.iter().filter(|cell| ids.has(cell)).count() as f64 / cells.len().max(1) as f64
}

pub(super) struct Sample {
    /// In JSON, every key that some of the rows have.
    pub columns: Vec<Column>,
}

impl Sample {
    /// Cells with one of the words in `no_route` are blank in it.
    pub fn of(table: &mut RoleCursor, no_route: &[String]) -> Self {
        let column = |header: &String| Column { header: header.clone(), ..Column::default() };
        let mut columns: Vec<_> = table.layout.headers.iter().map(column).collect();
        let mut cells = 0;
        table.look_ahead(|row| {
            for index in 0..row.layout.headers.len() {
                let header = &row.layout.headers[index];
                let is_in_place = columns.get(index).is_some_and(|column| column.header == *header);
                let known = if is_in_place {
                    Some(index)
                } else {
                    columns.iter().position(|column| column.header == *header)
                };
                let position = known.unwrap_or_else(|| {
                    columns.push(column(header));
                    columns.len() - 1
                });
                let cell = row.text_at(index);
                let is_blank = no_route.iter().any(|word| word.eq_ignore_ascii_case(&cell))
                    && !is_number(&cell);
                columns[position].cells.push(if is_blank {
                    String::new()
                } else {
                    cell.into_owned()
                });
                cells += 1;
            }
            row.rows < MOST_ROWS as u64 && cells < MOST_CELLS && columns.len() < MAX_COLUMNS
        });
        Self { columns }
    }

    /// Gives the columns other headers, here and in the table.
    pub fn rename(&mut self, table: &mut RoleCursor, headers: Vec<String>) {
        self.columns
            .iter_mut()
            .zip(&headers)
            .for_each(|(column, own)| column.header.clone_from(own));
        table.layout.headers = headers;
    }

    /// Makes the header the first row, and numbers the columns from 1.
    pub fn unread_header(&mut self, table: &mut RoleCursor) {
        table.unread_header();
        self.columns.iter_mut().for_each(|column| column.cells.insert(0, column.header.clone()));
        self.rename(table, (1..=self.columns.len()).map(|number| number.to_string()).collect());
    }

    pub fn headers(&self) -> String {
        listed(self.columns.iter().map(|column| &column.header))
    }

    /// The column that a setting names.
    pub fn find(&self, name: &ColumnName) -> Result<usize, Fault> {
        let exact = self.columns.iter().position(|column| column.header == name.header());
        let found =
            exact.or_else(|| self.columns.iter().position(|column| name.matches(&column.header)));
        found.ok_or_else(|| {
            format!("there is no column {} in {}", quoted(name.header()), self.headers()).into()
        })
    }
}
