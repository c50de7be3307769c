//! One row's values, and what a format must do to supply them.

use super::delimited::Fields;
use crate::columns::{ColumnName, Content, Layout};
use crate::error::Fault;
use crate::memory::Values;
use crate::numbers::DecimalMark;
use crate::place::{Crs, Geometry};

/// What the user has said about an input.
#[derive(Clone, Debug)]
pub(crate) struct Hints {
    pub content: Content,
    pub named: Vec<ColumnName>,
    pub decimal_mark: Option<DecimalMark>,
    pub crs: Option<Crs>,
}

impl Hints {
    pub fn layout(&self, headers: Vec<String>) -> Layout {
        Layout::new(headers, self.content, &self.named)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Kind {
    Text,
    /// JSON other than a string, as it was written.
    Json,
    /// A number that the format stores as one. Its field is empty.
    Number(f64),
}

#[derive(Debug, Default)]
pub(crate) struct Record {
    /// Only for JSON, where each row has its own.
    pub keys: Vec<String>,
    /// Whether the keys differ from the last row's.
    pub has_new_keys: bool,
    pub fields: Fields,
    /// By field. In CSV it is empty, and all are text.
    pub kinds: Vec<Kind>,
    pub geometry: Option<Geometry>,
    /// Its position in the input, from 1.
    pub row: u64,
}

impl Record {
    pub fn clear(&mut self) {
        self.fields.start_copy();
        self.kinds.clear();
        self.geometry = None;
    }

    pub fn push(&mut self, text: &[u8], kind: Kind) -> Result<(), Fault> {
        self.kinds.push(kind);
        self.fields.push_copy(text)
    }

    pub fn push_text(&mut self, text: &str) -> Result<(), Fault> {
        self.push(text.trim().as_bytes(), Kind::Text)
    }

    /// NaN is a blank.
    pub fn push_number(&mut self, number: f64) -> Result<(), Fault> {
        self.push(b"", if number.is_nan() { Kind::Text } else { Kind::Number(number) })
    }

    /// It is kept as digits, because an id may have more than an `f64` holds.
    pub fn push_integer(&mut self, number: i64) -> Result<(), Fault> {
        self.push(itoa::Buffer::new().format(number).as_bytes(), Kind::Json)
    }
}

/// The rows of a format that has the same columns throughout.
pub(crate) trait Records: Send {
    /// Fills an empty record, and says whether there was one. `record.row` has been counted up
    /// already, and is for the format to correct if it passes over any.
    fn next(&mut self, record: &mut Record) -> Result<bool, Fault>;
}

/// A sheet, a GIS layer or a table in memory, ready to be read.
pub(crate) struct Layer {
    pub headers: Vec<String>,
    pub records: Box<dyn Records>,
    pub has_geometry: bool,
    /// The coordinate system that it states.
    pub crs: Option<String>,
    pub notes: Vec<String>,
    /// The rows' own labels, if they have any.
    pub index: Option<Values>,
}

impl Layer {
    pub fn new(headers: Vec<String>, records: impl Records + 'static) -> Self {
        Self {
            headers,
            records: Box::new(records),
            has_geometry: false,
            crs: None,
            notes: vec![],
            index: None,
        }
    }
}
