//! Writes an Excel workbook.

use std::io::{self, Write};

use hitset_message::quoted;
use rust_xlsxwriter::{DocProperties, ExcelDateTime, Format, Workbook, XlsxError};
use serde_json::Value;

use super::{ColumnType, TypedRows, as_text, date, is_exact_as_real};

/// In characters. A polygon's WKT can well be longer.
const LONGEST_CELL: usize = 32_767;
const WIDEST_COLUMN_IN_PIXELS: u32 = 300;

pub(super) fn write(typed_rows: &TypedRows, out: &mut dyn Write) -> io::Result<()> {
    let is_too_long =
        |value: &Value| value.as_str().is_some_and(|own| own.chars().count() > LONGEST_CELL);
    if let Some(column) = typed_rows.rows.iter().find_map(|row| row.iter().position(is_too_long)) {
        let header = quoted(&typed_rows.headers[column]);
        let cause =
            format!("a value of {header} is longer than Excel allows; write a .gpkg instead");
        return Err(io::Error::new(io::ErrorKind::InvalidInput, cause));
    }
    out.write_all(&bytes(typed_rows).map_err(io::Error::other)?)
}

fn bytes(typed_rows: &TypedRows) -> Result<Vec<u8>, XlsxError> {
    let mut workbook = Workbook::new();
    // With a fixed date, the same input gives the same bytes.
    let created = ExcelDateTime::from_ymd(2000, 1, 1)?;
    workbook.set_properties(&DocProperties::new().set_creation_datetime(&created));
    let (bold, as_date) = (Format::new().set_bold(), Format::new().set_num_format("yyyy-mm-dd"));
    let sheet = workbook.add_worksheet().set_name(typed_rows.name)?.set_freeze_panes(1, 0)?;
    for (header, column) in typed_rows.headers.iter().zip(0..=u16::MAX) {
        sheet.write_string_with_format(0, column, header, &bold)?;
    }
    let types = typed_rows.types();
    for (values, row) in typed_rows.rows.iter().zip(1..) {
        for ((value, &kind), column) in values.iter().zip(&types).zip(0..=u16::MAX) {
            let is_number = kind != ColumnType::Text && (value.is_f64() || is_exact_as_real(value));
            match (value, date(value).filter(|_| kind == ColumnType::Date)) {
                (Value::Null, _) => continue,
                (_, Some((year, month, day))) => {
                    let day = ExcelDateTime::from_ymd(year, month, day)?;
                    sheet.write_datetime_with_format(row, column, day, &as_date)
                }
                (Value::Bool(truth), _) => sheet.write_boolean(row, column, *truth),
                _ if is_number => {
                    sheet.write_number(row, column, value.as_f64().unwrap_or_default())
                }
                _ => sheet.write_string(row, column, as_text(value)),
            }?;
        }
    }
    sheet.set_autofit_max_width(WIDEST_COLUMN_IN_PIXELS).autofit();
    workbook.save_to_buffer()
}
