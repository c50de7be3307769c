//! An input that has been read as far as its header.

use std::sync::Arc;

use hitset_message::{Fault, FaultKind, mention};

use crate::csv::CsvRows;
use crate::cursor::{Cursor, Syntax};
use crate::encoding::starts_as_utf_8;
use crate::json::{Scanner, is_json};
use crate::source::Source;
use crate::{
    Declared, Encoding, InputName, Layer, Meter, Raster, ReadError, Record, Records, Remarks,
    Schema, header, reply,
};

/// What an input says before its rows.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Heading {
    /// The input's name, with the sheet or layer that was chosen.
    pub name: InputName,
    /// JSON has none, since each of its rows has [keys](crate::Cells::new_keys) of its own.
    pub headers: Vec<String>,
    /// The header's line in CSV, or its row in a sheet.
    pub header_line: Option<u64>,
    /// The rows of CSV have one field more than the header line, so the headers end in a blank.
    pub lacks_field: bool,
    /// Whether the format tells numbers from text.
    pub has_types: bool,
    /// The types that the cells do not show.
    pub declared: Declared,
    /// That of a layer's text, if it is not Unicode.
    pub encoding: Option<Encoding>,
    /// The other sheets, layers or files in the input, if none was named.
    pub other_parts: Vec<String>,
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
    /// The input, if it is an extract and the schema [takes those](Schema::takes_extracts). There are then no rows.
    #[cfg(feature = "osm")]
    pub extract: Option<crate::osm::Extract>,
}

impl Heading {
    fn new(name: InputName, headers: Vec<String>) -> Self {
        Self {
            name,
            headers,
            header_line: None,
            lacks_field: false,
            has_types: true,
            declared: Declared::default(),
            encoding: None,
            other_parts: Vec::new(),
            delimiter: None,
            is_blank: false,
            has_geometry: false,
            crs: None,
            meter: Meter::default(),
            #[cfg(feature = "osm")]
            extract: None,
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
    /// The input, if it is a raster. There are then no rows.
    pub raster: Option<Raster>,
}

impl Opened {
    fn new(heading: Heading, cursor: Cursor, remarks: Remarks) -> Self {
        Self { heading, cursor, remarks, raster: None }
    }

    /// Reads up to the end of the header, or to the first byte of JSON.
    pub(crate) fn of_text(
        name: &str,
        mut source: Source,
        schema: &Arc<dyn Schema>,
    ) -> Result<Self, ReadError> {
        let name = InputName::of_text(name);
        while is_json(source.in_hand()).is_none() && !source.at_end {
            source.fill().map_err(|fault| name.error(Some(1), fault))?;
        }
        if is_json(source.in_hand()) != Some(false) {
            reply::check_json(source.in_hand()).map_err(|fault| name.error(None, fault))?;
            let is_blank = source.in_hand().trim_ascii().is_empty();
            let heading = Heading { is_blank, ..Heading::new(name, Vec::new()) };
            let cursor = Cursor::new(source, Syntax::Json(Scanner::default(), schema.clone()));
            return Ok(Self::new(heading, cursor, Remarks::default()));
        }
        let is_utf_8 = starts_as_utf_8(source.in_hand());
        Self::of_csv(name, source, schema).map_err(|mut error| {
            if !is_utf_8 {
                let (cause, setting) = (error.fault.text(), mention("encoding NAME"));
                let text =
                    format!("{cause}; the text is not UTF-8, so name its encoding with {setting}");
                error.fault = Fault::new(FaultKind::Header, text);
            }
            error
        })
    }

    fn of_csv(
        name: InputName,
        mut source: Source,
        schema: &Arc<dyn Schema>,
    ) -> Result<Self, ReadError> {
        let header = header::find(&mut source, &**schema)
            .map_err(|(line, fault)| name.error(Some(line), fault.or_kind(FaultKind::Header)))?;
        let cursor = Cursor::new(source, Syntax::Csv(CsvRows::below(&header, schema.clone())));
        let heading = Heading {
            header_line: Some(header.line.number),
            delimiter: Some(header.delimiter),
            lacks_field: header.lacks_field,
            has_types: false,
            ..Heading::new(name, header.line.cells)
        };
        Self::new(heading, cursor, header.remarks).checked(&**schema)
    }

    /// Opens a sheet, a GIS layer, or rows from anywhere else.
    pub fn of_layer(name: &str, layer: Layer, schema: &dyn Schema) -> Result<Self, ReadError> {
        let Layer {
            headers,
            records,
            has_geometry,
            crs,
            remarks,
            header_row,
            encoding,
            has_types,
            declared,
        } = layer;
        let heading = Heading {
            has_geometry,
            crs,
            header_line: header_row,
            encoding,
            has_types,
            declared,
            ..Heading::new(InputName::of_rows(name), headers)
        };
        let cursor = Cursor::new(Source::empty(), Syntax::Records(records));
        Self::new(heading, cursor, remarks).checked(schema)
    }

    #[cfg(feature = "osm")]
    pub(crate) fn of_extract(name: &str, extract: crate::osm::Extract) -> Self {
        let heading = Heading::new(InputName::of_text(name), Vec::new());
        Self::without_rows(Heading { extract: Some(extract), ..heading })
    }

    pub(crate) fn of_raster(name: &str, raster: Raster) -> Self {
        let heading = Heading::new(InputName::of_rows(name), Vec::new());
        let opened = Self::without_rows(Heading { crs: raster.crs.clone(), ..heading });
        Self { raster: Some(raster), ..opened }
    }

    fn without_rows(heading: Heading) -> Self {
        let cursor = Cursor::new(Source::empty(), Syntax::Records(Box::new(NoRows)));
        Self::new(Heading { has_geometry: true, ..heading }, cursor, Remarks::default())
    }

    fn checked(self, schema: &dyn Schema) -> Result<Self, ReadError> {
        let Heading { name, headers, header_line, .. } = &self.heading;
        let refusal = |fault: Fault| name.error(*header_line, fault.or_kind(FaultKind::Header));
        schema.check_header(headers).map_err(refusal)?;
        Ok(self)
    }
}

struct NoRows;

impl Records for NoRows {
    fn next(&mut self, _: &mut Record) -> Result<bool, Fault> {
        Ok(false)
    }
}
