//! One row's values, and what a format must do to supply them.

use std::fmt;

use hitset_message::Fault;

use crate::delimited::Fields;
use crate::source::Source;
use crate::{Declared, Drawing, Encoding, Geometry, Remarks};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Kind {
    Text,
    /// JSON other than a string, as it was written.
    Json,
    /// A number that the format stores as one. Its field is empty.
    Number(f64),
    /// No value at all, which is not the same as an empty text.
    Null,
}

/// One row's values, as a format fills them in.
#[derive(Debug, Default)]
pub struct Record {
    /// Only for JSON, where each row has its own.
    pub(crate) keys: Vec<String>,
    /// Whether the keys differ from the last row's.
    pub(crate) has_new_keys: bool,
    pub(crate) fields: Fields,
    /// By field. In CSV it is empty, and all are text.
    pub(crate) kinds: Vec<Kind>,
    pub(crate) geometry: Option<Geometry>,
    /// Lines are wanted as lines, so the geometry is kept as `drawing`.
    pub(crate) keeps_lines: bool,
    pub(crate) drawing: Option<Geometry<Drawing>>,
    /// Why the row's geometry cannot be used. It is a fault only if the geometry is wanted.
    pub(crate) geometry_fault: Option<String>,
    /// What the format assumed about the row.
    pub(crate) remark: Option<&'static str>,
    /// Its position in the input, from 1. A format that passes over rows corrects it.
    pub(crate) row: u64,
}

impl Record {
    /// A row of texts.
    pub fn of_texts(texts: &[String]) -> Result<Self, Fault> {
        let mut record = Self::default();
        record.clear();
        texts.iter().try_for_each(|text| record.push_text(text)).map(|()| record)
    }

    #[inline]
    pub(crate) fn clear(&mut self) {
        self.fields.start_copy();
        self.kinds.clear();
        self.geometry = None;
        self.drawing = None;
        self.geometry_fault = None;
    }

    #[inline]
    pub(crate) fn push(&mut self, text: &[u8], kind: Kind) -> Result<(), Fault> {
        self.kinds.push(kind);
        self.fields.push_copy(text)
    }

    /// Adds a text, without the white space round it.
    #[inline]
    pub fn push_text(&mut self, text: &str) -> Result<(), Fault> {
        self.push(text.trim().as_bytes(), Kind::Text)
    }

    /// Adds a JSON value, as it is written.
    pub fn push_json(&mut self, json: &str) -> Result<(), Fault> {
        self.push(json.as_bytes(), Kind::Json)
    }

    /// Adds a number. NaN is a blank.
    #[inline]
    pub fn push_number(&mut self, number: f64) -> Result<(), Fault> {
        self.push(b"", if number.is_nan() { Kind::Null } else { Kind::Number(number) })
    }

    /// Adds a missing value.
    pub fn push_null(&mut self) -> Result<(), Fault> {
        self.push(b"", Kind::Null)
    }

    /// Adds a whole number. It is kept as digits, because an id may have more than an `f64` holds.
    #[inline]
    pub fn push_integer(&mut self, number: i64) -> Result<(), Fault> {
        self.push(itoa::Buffer::new().format(number).as_bytes(), Kind::Json)
    }

    /// Gives the row a geometry beside its columns, or says why it has none that can be used.
    #[inline]
    pub fn set_geometry(&mut self, geometry: Result<Option<Geometry<Drawing>>, Fault>) {
        let kept = geometry.and_then(|drawing| {
            match self.keeps_lines {
                true => self.drawing = drawing,
                false => self.geometry = drawing.map(Geometry::into_shape).transpose()?,
            }
            Ok(())
        });
        self.geometry_fault = kept.err().map(|fault| fault.text().to_owned());
    }
}

/// One row's values, as they are read. A column that the row lacks is blank.
#[derive(Clone, Copy)]
pub struct Cells<'a> {
    record: &'a Record,
    /// The fields of CSV are not copied out of it.
    source: &'a Source,
}

impl<'a> Cells<'a> {
    #[inline(always)]
    pub(crate) fn new(record: &'a Record, source: &'a Source) -> Self {
        Self { record, source }
    }

    /// A cell's text, undecoded. It is empty for a [stored number](Self::stored_number).
    #[inline]
    pub fn bytes(self, column: usize) -> &'a [u8] {
        self.record.fields.get(self.source.in_hand(), column)
    }

    /// A cell's number, if the format stores it as one.
    #[inline]
    pub fn stored_number(self, column: usize) -> Option<f64> {
        match self.record.kinds.get(column) {
            Some(&Kind::Number(number)) => Some(number),
            _ => None,
        }
    }

    /// Whether a cell is not blank.
    #[inline]
    pub fn is_filled(self, column: usize) -> bool {
        self.record.fields.spans.get(column).is_some_and(|span| !span.is_empty())
            || self.stored_number(column).is_some()
    }

    /// Whether a cell has no value at all, as a format with types can say.
    pub fn is_null(self, column: usize) -> bool {
        let kinds = &self.record.kinds;
        !kinds.is_empty() && kinds.get(column).is_none_or(|&kind| kind == Kind::Null)
    }

    /// Why the row's geometry cannot be used, if it has such a one.
    #[inline]
    pub fn geometry_fault(self) -> Option<&'a str> {
        self.record.geometry_fault.as_deref()
    }

    /// Whether a cell's text is JSON as it stands.
    pub fn is_json_value(self, column: usize) -> bool {
        match self.record.kinds.get(column) {
            Some(Kind::Number(number)) => number.is_finite(),
            kind => kind == Some(&Kind::Json),
        }
    }

    /// A JSON row's keys, unless they are those of the row before.
    #[inline]
    pub fn new_keys(self) -> Option<&'a [String]> {
        self.record.has_new_keys.then_some(&self.record.keys)
    }

    pub(crate) fn to_record(self) -> Result<Record, Fault> {
        let Record { keys, kinds, geometry, geometry_fault, row, fields, .. } = self.record;
        let mut copy = Record { keys: keys.clone(), row: *row, ..Record::default() };
        copy.clear();
        (0..fields.spans.len()).try_for_each(|column| copy.fields.push_copy(self.bytes(column)))?;
        let (geometry, geometry_fault) = (geometry.clone(), geometry_fault.clone());
        Ok(Record { kinds: kinds.clone(), geometry, geometry_fault, ..copy })
    }
}

impl fmt::Debug for Cells<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.record.fmt(out)
    }
}

/// The shortest text that reads back as the same number. A whole one has no `.0`.
pub fn number_text(number: f64) -> String {
    let text = format!("{number:?}");
    text.strip_suffix(".0").unwrap_or(&text).to_owned()
}

/// The rows of a format that has the same columns throughout.
pub trait Records: Send {
    /// Fills an empty record, and says whether there was one.
    fn next(&mut self, record: &mut Record) -> Result<bool, Fault>;
}

/// A sheet, a GIS layer or a frame in memory, ready to be read.
pub struct Layer {
    pub(crate) headers: Vec<String>,
    pub(crate) records: Box<dyn Records>,
    pub(crate) has_geometry: bool,
    /// The coordinate system that it states.
    pub(crate) crs: Option<String>,
    pub(crate) remarks: Remarks,
    /// The header's row, in a sheet.
    pub(crate) header_row: Option<u64>,
    /// That of its text, if it was not Unicode.
    pub(crate) encoding: Option<Encoding>,
    /// Whether the format tells numbers from text.
    pub(crate) has_types: bool,
    pub(crate) declared: Declared,
}

impl Layer {
    /// Rows under some headers.
    pub fn new(headers: Vec<String>, records: impl Records + 'static) -> Self {
        Self {
            headers,
            records: Box::new(records),
            has_geometry: false,
            crs: None,
            remarks: Remarks::default(),
            header_row: None,
            encoding: None,
            has_types: true,
            declared: Declared::default(),
        }
    }

    pub(crate) fn remarking(mut self, remark: Option<String>) -> Self {
        remark.into_iter().for_each(|remark| self.remarks.add(None, remark));
        self
    }

    /// Says whether the rows have a geometry, and which coordinate system the layer states.
    pub fn placed(self, has_geometry: bool, crs: Option<String>) -> Self {
        Self { has_geometry, crs, ..self }
    }
}

impl fmt::Debug for Layer {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Layer").field("headers", &self.headers).finish_non_exhaustive()
    }
}

/// A length of time as `H:MM:SS`, with any fraction of a second and as many hours as it has.
pub(crate) fn clock_text(seconds: f64) -> String {
    let milliseconds = (seconds.abs() * 1000.0).round() as u64;
    let (whole, sign) = (milliseconds / 1000, if seconds < 0.0 { "-" } else { "" });
    let clock = format!("{sign}{:02}:{:02}:{:02}", whole / 3600, whole / 60 % 60, whole % 60);
    match milliseconds % 1000 {
        0 => clock,
        fraction => format!("{clock}.{fraction:03}"),
    }
}
