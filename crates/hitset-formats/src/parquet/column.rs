//! One column of a Parquet file, and what its stored values stand for.

use std::collections::VecDeque;

use chrono::DateTime;
use hitset_message::Fault;
use parquet::basic::{ConvertedType, LogicalType, TimeUnit, Type};
use parquet::column::reader::{ColumnReader, ColumnReaderImpl};
use parquet::data_type::{ByteArray, DataType};
use parquet::errors::{ParquetError, Result};
use parquet::file::reader::RowGroupReader;
use parquet::schema::types::ColumnDescriptor;

use crate::record::{Record, clock_text};

const SECONDS_IN_A_DAY: f64 = 86_400.0;

/// A value as it is stored.
pub(super) enum Cell {
    Null,
    Truth(bool),
    Integer(i64),
    Number(f64),
    Bytes(ByteArray),
}

#[derive(Clone, Copy)]
pub(super) enum Meaning {
    Raw,
    /// The stored bits are those of an integer without a sign, which has this mask.
    Unsigned(u64),
    /// An integer with so many decimals.
    Decimal(i32),
    Date,
    /// A count of ticks since 1970, each of so many seconds.
    Instant(f64),
    /// A count of such ticks.
    Duration(f64),
    /// Months, days and milliseconds.
    Interval,
}

fn seconds_in(unit: &TimeUnit) -> f64 {
    match unit {
        TimeUnit::MILLIS => 1e-3,
        TimeUnit::MICROS => 1e-6,
        TimeUnit::NANOS => 1e-9,
    }
}

impl Meaning {
    /// `None` for a column that has no single plain value in a row.
    pub fn of(leaf: &ColumnDescriptor, seconds_in_a_tick: Option<f64>) -> Option<Self> {
        if leaf.max_rep_level() > 0 || leaf.physical_type() == Type::INT96 {
            return None;
        }
        Some(match (leaf.logical_type_ref(), leaf.converted_type()) {
            (Some(LogicalType::Float16), _) => return None,
            (Some(LogicalType::Timestamp(own)), _) => Self::Instant(seconds_in(&own.unit)),
            (Some(LogicalType::Time(own)), _) => Self::Duration(seconds_in(&own.unit)),
            (_, ConvertedType::DECIMAL) => Self::Decimal(leaf.type_scale()),
            (_, ConvertedType::DATE) => Self::Date,
            (_, ConvertedType::INTERVAL) => Self::Interval,
            (_, ConvertedType::UINT_32) => Self::Unsigned(u32::MAX.into()),
            (_, ConvertedType::UINT_64) => Self::Unsigned(u64::MAX),
            _ => seconds_in_a_tick.map_or(Self::Raw, Self::Duration),
        })
    }
}

pub(super) struct Column {
    /// Among the file's leaves.
    position: usize,
    pub name: String,
    meaning: Meaning,
    /// With the level at which a value is present.
    reader: Option<(ColumnReader, i16)>,
    cells: VecDeque<Cell>,
}

impl Column {
    pub fn new(position: usize, name: String, meaning: Meaning) -> Self {
        Self { position, name, meaning, reader: None, cells: VecDeque::new() }
    }

    pub fn enter(&mut self, group: &dyn RowGroupReader) -> Result<()> {
        let level = group.metadata().column(self.position).column_descr().max_def_level();
        self.reader = Some((group.get_column_reader(self.position)?, level));
        Ok(())
    }

    /// Reads just so many more rows.
    pub fn fetch(&mut self, count: usize) -> Result<()> {
        let Some((reader, level)) = &mut self.reader else { return Ok(()) };
        let wanted = Wanted { count, present: *level };
        // By way of its shortest digits, a float of 12.3 stays within a limit of 12.3.
        let widened = |narrow: f32| Cell::Number(narrow.to_string().parse().unwrap_or(f64::NAN));
        self.cells = match reader {
            ColumnReader::BoolColumnReader(own) => read(own, wanted, Cell::Truth),
            ColumnReader::Int32ColumnReader(own) => read(own, wanted, |n| Cell::Integer(n.into())),
            ColumnReader::Int64ColumnReader(own) => read(own, wanted, Cell::Integer),
            ColumnReader::Int96ColumnReader(own) => read(own, wanted, |_| Cell::Null),
            ColumnReader::FloatColumnReader(own) => read(own, wanted, widened),
            ColumnReader::DoubleColumnReader(own) => read(own, wanted, Cell::Number),
            ColumnReader::ByteArrayColumnReader(own) => read(own, wanted, Cell::Bytes),
            ColumnReader::FixedLenByteArrayColumnReader(own) => {
                read(own, wanted, |bytes| Cell::Bytes(bytes.into()))
            }
        }?;
        Ok(())
    }

    pub fn take(&mut self) -> Cell {
        self.cells.pop_front().unwrap_or(Cell::Null)
    }

    pub fn push_next(&mut self, record: &mut Record) -> std::result::Result<(), Fault> {
        let moment = |seconds: f64| DateTime::from_timestamp(seconds.floor() as i64, 0);
        let text = match (self.take(), self.meaning) {
            (Cell::Null, _) => return record.push_null(),
            (Cell::Truth(truth), _) => return record.push_json(&truth.to_string()),
            (Cell::Number(number), _) => return record.push_number(number),
            (Cell::Integer(bits), Meaning::Unsigned(mask)) => {
                return record.push_json(&(bits as u64 & mask).to_string());
            }
            (Cell::Integer(digits), Meaning::Decimal(scale)) => {
                return push_decimal(record, digits.into(), scale);
            }
            (Cell::Bytes(bytes), Meaning::Decimal(scale)) => {
                return push_decimal(record, signed(bytes.data())?, scale);
            }
            (Cell::Integer(days), Meaning::Date) => {
                moment(days as f64 * SECONDS_IN_A_DAY).map(|at| at.date_naive().to_string())
            }
            (Cell::Integer(ticks), Meaning::Instant(tick)) => {
                moment(ticks as f64 * tick).map(|at| at.naive_utc().to_string())
            }
            (Cell::Integer(ticks), Meaning::Duration(tick)) => {
                Some(clock_text(ticks as f64 * tick))
            }
            (Cell::Integer(whole), _) => return record.push_integer(whole),
            (Cell::Bytes(bytes), Meaning::Interval) => Some(interval_text(bytes.data())),
            (Cell::Bytes(bytes), _) => match std::str::from_utf8(bytes.data()) {
                Ok(text) if !text.contains('\0') => return record.push_text(text),
                // WKB that no metadata names can then still be read from its cell.
                _ => Some(bytes.data().iter().map(|byte| format!("{byte:02x}")).collect()),
            },
        };
        record.push_text(&text.ok_or("a date is out of range")?)
    }
}

/// The rows to read from a column.
#[derive(Clone, Copy)]
struct Wanted {
    count: usize,
    /// The definition level of a value that is not null.
    present: i16,
}

fn read<T: DataType>(
    reader: &mut ColumnReaderImpl<T>,
    Wanted { count, present }: Wanted,
    cell: impl Fn(T::T) -> Cell,
) -> Result<VecDeque<Cell>> {
    let (mut levels, mut values) = (Vec::new(), Vec::new());
    let (rows, ..) = reader.read_records(count, Some(&mut levels), None, &mut values)?;
    if rows != count {
        return Err(ParquetError::General("a column has too few rows".to_owned()));
    }
    // A column that is never null has no levels.
    levels.resize(count, present);
    let mut values = values.into_iter().map(cell);
    let next =
        |level: i16| (level == present).then(|| values.next()).flatten().unwrap_or(Cell::Null);
    Ok(levels.into_iter().map(next).collect())
}

/// Two's complement, with the highest byte first.
fn signed(bytes: &[u8]) -> std::result::Result<i128, Fault> {
    let sign = if bytes.first().is_some_and(|&byte| byte >= 0x80) { -1 } else { 0 };
    let shifted = |sum: i128, &byte: &u8| Some(sum.checked_mul(256)? | i128::from(byte));
    Ok(bytes.iter().try_fold(sign, shifted).ok_or("a decimal number has too many digits")?)
}

fn push_decimal(record: &mut Record, digits: i128, scale: i32) -> std::result::Result<(), Fault> {
    match scale {
        0 => record.push_json(&digits.to_string()),
        _ => record.push_number(format!("{digits}e{}", -i64::from(scale)).parse()?),
    }
}

fn interval_text(bytes: &[u8]) -> String {
    let parts: Vec<_> = bytes.as_chunks().0.iter().map(|&part| u32::from_le_bytes(part)).collect();
    match parts[..] {
        [0, days, milliseconds] => {
            clock_text(f64::from(days) * SECONDS_IN_A_DAY + f64::from(milliseconds) / 1000.0)
        }
        _ => "an interval of months".to_owned(),
    }
}
