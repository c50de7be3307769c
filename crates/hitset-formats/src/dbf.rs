//! The dBASE table that holds a shapefile's columns.
//!
//! The `dbase` crate is not used for it. It rounds `F` fields to `f32` and long ids to `f64`, and it
//! passes over deleted rows without saying so, which would pair later rows with the wrong shapes.

use std::borrow::Cow;
use std::io::Read;

use encoding_rs::Encoding;
use hitset_message::{Fault, quoted};
use oem_cp::code_table::DECODING_TABLE_CP_MAP;

use crate::encoding::text;
use crate::record::Record;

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
/// The header's byte for a language, and its code page. Programs write 0x57, "ANSI", for any.
const LANGUAGES: [(u8, u16); 18] = [
    (0x01, 437),
    (0x02, 850),
    (0x03, 1252),
    (0x13, 932),
    (0x26, 866),
    (0x4d, 936),
    (0x4e, 949),
    (0x4f, 950),
    (0x50, 874),
    (0x64, 852),
    (0x65, 866),
    (0x7d, 1255),
    (0x7e, 1256),
    (0xc8, 1250),
    (0xc9, 1251),
    (0xca, 1254),
    (0xcb, 1253),
    (0xcc, 1257),
];

#[derive(Clone, Copy)]
enum CodePage {
    /// UTF-8, or else Windows-1252.
    Unstated,
    Known(&'static Encoding),
    Dos(&'static oem_cp::code_table_type::TableType),
}

impl CodePage {
    fn numbered(number: u16) -> Option<Self> {
        let dos = || DECODING_TABLE_CP_MAP.get(&number).map(Self::Dos);
        codepage::to_encoding(number).map(Self::Known).or_else(dos)
    }

    /// From a `.cpg` file: `UTF-8`, `1250`, `ANSI 1251`, `CP852`, or `88592` for ISO 8859-2.
    fn named(name: &str) -> Result<Self, Fault> {
        let name = name.trim_start_matches('\u{feff}').trim();
        let digits: String = name.chars().filter(char::is_ascii_digit).collect();
        let label =
            digits.strip_prefix("8859").map_or(name.to_owned(), |part| format!("iso-8859-{part}"));
        let known = Encoding::for_label(label.as_bytes()).map(Self::Known);
        let is_vague = ["", "ansi", "system"].contains(&name.to_lowercase().as_str());
        known
            .or_else(|| Self::numbered(digits.parse().ok()?))
            .or(is_vague.then_some(Self::Unstated))
            .ok_or_else(|| {
                format!("the code page {} in the .cpg file is unknown", quoted(name)).into()
            })
    }

    fn decode(self, bytes: &[u8]) -> Cow<'_, str> {
        match self {
            Self::Unstated => text(bytes),
            Self::Known(encoding) => encoding.decode_without_bom_handling(bytes).0,
            Self::Dos(table) => table.decode_string_lossy(bytes).into(),
        }
    }
}

struct Field {
    kind: u8,
    span: std::ops::Range<usize>,
}

pub(crate) struct Dbf<R> {
    reader: R,
    pub headers: Vec<String>,
    fields: Vec<Field>,
    code_page: CodePage,
    pub rows_left: u32,
    row: Vec<u8>,
}

impl<R: Read> Dbf<R> {
    pub fn open(mut reader: R, code_page: Option<&str>) -> Result<Self, Fault> {
        let damaged = || Fault::from("the .dbf file is damaged: its header makes no sense");
        let mut header = [0; BLOCK];
        reader.read_exact(&mut header).map_err(|_| damaged())?;
        let rows_left = u32::from_le_bytes([header[4], header[5], header[6], header[7]]);
        let [header_length, row_length] = [HEADER_LENGTH_AT, ROW_LENGTH_AT]
            .map(|at| usize::from(u16::from_le_bytes([header[at], header[at + 1]])));
        let language = LANGUAGES.iter().find(|(byte, _)| *byte == header[LANGUAGE_AT]);
        let code_page = match code_page {
            Some(name) => CodePage::named(name)?,
            None => language
                .and_then(|&(_, page)| CodePage::numbered(page))
                .unwrap_or(CodePage::Unstated),
        };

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
                (b'N' | b'F' | b'L', ..) if value.starts_with(['*', '?']) => record.push_text(""),
                _ => record.push_text(value),
            }?;
        }
        Ok(true)
    }
}
