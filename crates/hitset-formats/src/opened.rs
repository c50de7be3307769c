//! An input that has been read as far as its header.

use std::sync::Arc;

use hitset_message::{Fault, FaultKind};

use crate::csv::CsvRows;
use crate::cursor::{Cursor, Syntax};
use crate::json::{Scanner, is_json};
use crate::source::Source;
use crate::{InputName, Layer, Meter, ReadError, Remarks, Schema, header};

/// What an input says before its rows.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Heading {
    /// The input's name, with the sheet or layer that was chosen.
    pub name: InputName,
    /// JSON has none, since each of its rows has [keys](crate::Cells::new_keys) of its own.
    pub headers: Vec<String>,
    /// The header's line, in CSV.
    pub header_line: Option<u64>,
    /// What separates the fields, in CSV.
    pub delimiter: Option<u8>,
    /// Whether the input holds nothing but white space.
    pub is_blank: bool,
    /// Whether a layer's rows have a geometry beside their columns.
    pub has_geometry: bool,
    /// The coordinate system that a layer states.
    pub crs: Option<String>,
    /// How much of the input has been read.
    pub meter: Meter,
}

impl Heading {
    fn new(name: InputName, headers: Vec<String>) -> Self {
        Self {
            name,
            headers,
            header_line: None,
            delimiter: None,
            is_blank: false,
            has_geometry: false,
            crs: None,
            meter: Meter::default(),
        }
    }
}

/// An input whose rows are ready to be read.
#[derive(Debug)]
#[non_exhaustive]
pub struct Opened {
    /// What it says before them.
    pub heading: Heading,
    /// It stands before the first row.
    pub cursor: Cursor,
    /// What has been assumed so far.
    pub remarks: Remarks,
}

impl Opened {
    /// Reads up to the end of the header, or to the first byte of JSON.
    pub(crate) fn of_text(
        name: &str,
        mut source: Source,
        schema: &Arc<dyn Schema>,
    ) -> Result<Self, ReadError> {
        let (name, mut remarks) = (InputName::of_text(name), Remarks::default());
        while is_json(source.in_hand()).is_none() && !source.at_end {
            source.fill().map_err(|fault| name.error(Some(1), fault))?;
        }
        if is_json(source.in_hand()) != Some(false) {
            let is_blank = source.in_hand().trim_ascii().is_empty();
            let heading = Heading { is_blank, ..Heading::new(name, Vec::new()) };
            let syntax = Syntax::Json(Scanner::default(), schema.clone());
            return Ok(Self { heading, cursor: Cursor::new(source, syntax), remarks });
        }
        let header = header::find(&mut source, &**schema)
            .map_err(|(line, fault)| name.error(Some(line), fault.or_kind(FaultKind::Header)))?;
        if header.stray_line.is_some() {
            let remark = "the row looks like data, but stands above the header and was not read";
            remarks.add(header.stray_line, remark);
        }
        let syntax = Syntax::Csv(CsvRows::below(&header, schema.clone()));
        let heading = Heading {
            header_line: Some(header.line.number),
            delimiter: Some(header.delimiter),
            ..Heading::new(name, header.line.cells)
        };
        Self { heading, cursor: Cursor::new(source, syntax), remarks }.checked(&**schema)
    }

    /// Opens a sheet, a GIS layer, or rows from anywhere else.
    pub fn of_layer(name: &str, layer: Layer, schema: &dyn Schema) -> Result<Self, ReadError> {
        let Layer { headers, records, has_geometry, crs, notes } = layer;
        let heading =
            Heading { has_geometry, crs, ..Heading::new(InputName::of_rows(name), headers) };
        let mut remarks = Remarks::default();
        notes.into_iter().for_each(|note| remarks.add(None, note));
        let cursor = Cursor::new(Source::empty(), Syntax::Records(records));
        Self { heading, cursor, remarks }.checked(schema)
    }

    fn checked(self, schema: &dyn Schema) -> Result<Self, ReadError> {
        let Heading { name, headers, header_line, .. } = &self.heading;
        let refusal = |fault: Fault| name.error(*header_line, fault.or_kind(FaultKind::Header));
        schema.check_header(headers).map_err(refusal)?;
        Ok(self)
    }
}
