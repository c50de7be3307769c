//! Rows become the bytes of a format that has types.

#[cfg(feature = "geopackage")]
mod geopackage;
#[cfg(feature = "excel")]
mod workbook;

use std::io::{self, Write};

use serde_json::Value;

use crate::Shape;

/// Rows to be written, each with a value for every header.
#[derive(Debug)]
pub struct TypedRows<'a> {
    name: &'a str,
    headers: &'a [String],
    rows: Vec<Vec<Value>>,
}

/// The geometry of some [`TypedRows`].
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Shapes {
    /// By row. Each ring ends in its first vertex.
    pub all: Vec<Shape>,
    /// Who gave their coordinate system a code, and that code.
    pub code: Option<(&'static str, u32)>,
    /// The system's definition in WKT. With neither, the coordinates are plain x and y.
    pub definition: Option<String>,
}

/// The one type that all of a column's values have.
#[derive(Clone, Copy, Debug, PartialEq)]
enum ColumnType {
    Truth,
    Integer,
    Real,
    Date,
    Text,
}

/// The year, the month and the day of `2027-03-01`, with or without a time of midnight.
fn date(value: &Value) -> Option<(u16, u8, u8)> {
    let text = value.as_str()?;
    let day = text.strip_suffix(" 00:00:00").unwrap_or(text);
    let mut parts = day.split('-').map(|part| part.parse::<u16>().ok());
    let (year, month, day_of_month) = (parts.next()??, parts.next()??, parts.next()??);
    let is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    let days_in_month = match month {
        2 => 28 + u16::from(is_leap),
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    };
    // Excel has no date before 1900, and takes that for a leap year.
    let is_sound = (1901..=9999).contains(&year)
        && (1..=12).contains(&month)
        && (1..=days_in_month).contains(&day_of_month)
        && day == format!("{year}-{month:02}-{day_of_month:02}");
    is_sound.then_some((year, month as u8, day_of_month as u8))
}

fn as_text(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), str::to_owned)
}

#[cfg(not(feature = "all-formats"))]
fn lacking(feature: &str) -> io::Result<()> {
    let cause = format!("that format needs the feature {feature} of hitset-io");
    Err(io::Error::new(io::ErrorKind::Unsupported, cause))
}

impl<'a> TypedRows<'a> {
    /// `name` is that of the sheet or the layer.
    pub fn new(name: &'a str, headers: &'a [String], rows: Vec<Vec<Value>>) -> Self {
        Self { name, headers, rows }
    }

    fn types(&self) -> Vec<ColumnType> {
        let of_column = |column: usize| {
            let values =
                || self.rows.iter().filter_map(|row| row.get(column)).filter(|own| !own.is_null());
            match values().next() {
                None => ColumnType::Text,
                _ if values().all(Value::is_boolean) => ColumnType::Truth,
                _ if values().all(Value::is_i64) => ColumnType::Integer,
                _ if values().all(|value| value.is_f64() || is_exact_as_real(value)) => {
                    ColumnType::Real
                }
                _ if values().all(|value| date(value).is_some()) => ColumnType::Date,
                _ => ColumnType::Text,
            }
        };
        (0..self.headers.len()).map(of_column).collect()
    }

    /// Writes an `.xlsx` file with one sheet. Text stays text, whatever it starts with.
    pub fn write_workbook(&self, _out: &mut dyn Write) -> io::Result<()> {
        #[cfg(feature = "excel")]
        return workbook::write(self, _out);
        #[cfg(not(feature = "excel"))]
        lacking("excel")
    }

    /// Writes a GeoPackage with one layer, or without shapes one plain table.
    pub fn write_geopackage(
        &self,
        _shapes: Option<&Shapes>,
        _out: &mut dyn Write,
    ) -> io::Result<()> {
        #[cfg(feature = "geopackage")]
        return geopackage::write(self, _shapes, _out);
        #[cfg(not(feature = "geopackage"))]
        lacking("geopackage")
    }
}

/// Whether a whole number keeps all its digits in a spreadsheet, which has fifteen.
fn is_exact_as_real(value: &Value) -> bool {
    value.as_i64().is_some_and(|whole| whole.unsigned_abs() < 10_u64.pow(15))
}
