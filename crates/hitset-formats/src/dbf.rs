//! A dBASE table, on its own or as a shapefile's columns.
//!
//! The `dbase` crate is not used for it. It rounds `F` fields to `f32` and long ids to `f64`, and it
//! passes over deleted rows without saying so, which would pair later rows with the wrong shapes.

use std::io::Read;

use hitset_message::Fault;

use crate::code_page::CodePage;
use crate::record::{Layer, Record, Records};
use crate::{Declared, Encoding, LEGACY_ENCODING};

/// The length of the file's header, and of each field's description after it.
const BLOCK: usize = 32;
const END_OF_FIELDS: u8 = 0x0d;
const DELETED: u8 = b'*';
/// Where the header has its two lengths, of 16 bits each, and its language.
const HEADER_LENGTH_AT: usize = 8;
const ROW_LENGTH_AT: usize = 10;
const LANGUAGE_AT: usize = 29;
/// Where a field's description has its kind, which ends its name, and its length.
const KIND_AT: usize = 11;
const LENGTH_AT: usize = 16;

struct Field {
    kind: u8,
    span: std::ops::Range<usize>,
}

pub(crate) struct Dbf<R> {
    reader: R,
    headers: Vec<String>,
    fields: Vec<Field>,
    code_page: CodePage,
    pub rows_left: u32,
    row: Vec<u8>,
}

impl<R: Read> Dbf<R> {
    /// `stated` is what a `.cpg` file says, and `given` what a setting does.
    pub fn open(
        mut reader: R,
        stated: Option<&str>,
        given: Option<Encoding>,
    ) -> Result<Self, Fault> {
        let damaged = || Fault::from("the .dbf file is damaged: its header makes no sense");
        let mut header = [0; BLOCK];
        reader.read_exact(&mut header).map_err(|_| damaged())?;
        let rows_left = u32::from_le_bytes([header[4], header[5], header[6], header[7]]);
        let [header_length, row_length] = [HEADER_LENGTH_AT, ROW_LENGTH_AT]
            .map(|at| usize::from(u16::from_le_bytes([header[at], header[at + 1]])));
        let mut code_page = CodePage::new(header[LANGUAGE_AT], stated, given)?;

        let mut descriptions = vec![0; header_length.checked_sub(BLOCK).ok_or_else(damaged)?];
        reader.read_exact(&mut descriptions).map_err(|_| damaged())?;
        // A row starts with the byte that marks it as deleted.
        let (mut headers, mut fields, mut end) = (Vec::new(), Vec::new(), 1);
        for block in descriptions.chunks_exact(BLOCK).take_while(|block| block[0] != END_OF_FIELDS)
        {
            let (name, kind, length) =
                (&block[..KIND_AT], block[KIND_AT], usize::from(block[LENGTH_AT]));
            let name = name.split(|&byte| byte == 0).next().unwrap_or_default();
            headers.push(code_page.decode(name).trim().to_owned());
            fields.push(Field { kind, span: end..end + length });
            end += length;
        }
        if end > row_length {
            return Err(damaged());
        }
        Ok(Self { reader, headers, fields, code_page, rows_left, row: vec![0; row_length] })
    }

    /// Adds the next row's values to a record, unless the row is deleted.
    pub fn read(&mut self, record: &mut Record) -> Result<bool, Fault> {
        self.rows_left = self.rows_left.checked_sub(1).ok_or("the .dbf file has too few rows")?;
        self.reader.read_exact(&mut self.row).map_err(|_| "the .dbf file is cut off")?;
        if self.row[0] == DELETED {
            return Ok(false);
        }
        for Field { kind, span } in &self.fields {
            let value = self.code_page.decode(&self.row[span.clone()]);
            let value = value.trim_matches([' ', '\0']);
            match (kind, value.parse(), value.parse()) {
                (b'N' | b'F', Ok(whole), _) => record.push_integer(whole),
                (b'N' | b'F', _, Ok(number)) => record.push_number(number),
                // These are how a number and a truth value say that they are missing.
                (b'N' | b'F' | b'L', ..) if value.starts_with(['*', '?']) => record.push_null(),
                (b'N' | b'F' | b'L' | b'D', ..) if value.is_empty() => record.push_null(),
                _ => record.push_text(value),
            }?;
        }
        if self.code_page.has_guessed {
            record.remark = Some(&LEGACY_ENCODING);
        }
        Ok(true)
    }

    /// A layer with these columns, whose rows `records` gives.
    pub fn into_layer<T: Records + 'static>(self, records: impl FnOnce(Self) -> T) -> Layer {
        let (headers, encoding) = (self.headers.clone(), self.code_page.encoding);
        let of_kind = |kind: u8| {
            let columns = headers.iter().zip(&self.fields).filter(|(_, field)| field.kind == kind);
            columns.map(|(header, _)| header.clone()).collect()
        };
        let declared = Declared { booleans: of_kind(b'L'), compact_dates: of_kind(b'D') };
        Layer { encoding, declared, ..Layer::new(headers, records(self)) }
    }
}

impl<R: Read + Send> Records for Dbf<R> {
    fn next(&mut self, record: &mut Record) -> Result<bool, Fault> {
        while self.rows_left > 0 {
            if self.read(record)? {
                return Ok(true);
            }
            record.row += 1;
        }
        Ok(false)
    }
}
