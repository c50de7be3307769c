//! Excel workbooks: a sheet's cells, and the header among them.

use calamine::{Data, DataRef, Reader, Xls, Xlsx};
use hitset_message::{Fault, FaultKind};
use hitset_model::Texts;

use crate::header_search::{Line, MOST_LINES_ABOVE, Search, WIDTH_SAMPLE, header_by_width};
use crate::unpack::{DiskReader, OnDisk, parse};
use crate::{HeaderRule, Layer, MAX_CELLS, MAX_COLUMNS, Record, Records, Schema, number_text};

const FORMAT: &str = "workbook";
/// One long string can stand in any number of cells.
const MOST_TEXT_BYTES: usize = 256 << 20;

/// With the row, if it has one.
type FaultAtRow = (Option<u64>, Fault);

pub(crate) enum Workbook {
    Zipped(Box<Xlsx<DiskReader>>),
    Old(Box<Xls<DiskReader>>),
}

#[derive(Clone, Copy)]
enum Value {
    Number(f64),
    /// Its position among the sheet's texts.
    Text(u32),
}

/// The cells that are not empty, each with its row and column from 0, row by row.
#[derive(Default)]
struct Sheet {
    cells: Vec<(u32, u32, Value)>,
    texts: Texts,
    text_bytes: usize,
    /// The first cell that has not been read.
    next: usize,
    width: usize,
}

impl Workbook {
    pub fn open(file: &OnDisk, is_zipped: bool) -> Result<Self, Fault> {
        let reader = file.clone().reader()?;
        if is_zipped {
            parse(FORMAT, || Xlsx::new(reader)).map(|book| Self::Zipped(Box::new(book)))
        } else {
            parse(FORMAT, || Xls::new(reader)).map(|book| Self::Old(Box::new(book)))
        }
    }

    pub fn sheet_names(&self) -> Vec<String> {
        match self {
            Self::Zipped(book) => book.sheet_names(),
            Self::Old(book) => book.sheet_names(),
        }
    }

    pub fn layer(&mut self, name: &str, schema: &dyn Schema) -> Result<Layer, FaultAtRow> {
        let mut sheet = self.sheet(name).map_err(|fault| (None, fault))?;
        let (headers, stray_row) = sheet
            .find_header(schema)
            .map_err(|(row, fault)| (row, fault.or_kind(FaultKind::Header)))?;
        sheet.width = headers.len();
        let stray = |row| {
            format!("row {row} looks like data, but stands above the header and was not read")
        };
        Ok(Layer {
            notes: stray_row.map(stray).into_iter().collect(),
            ..Layer::new(headers, sheet)
        })
    }

    fn sheet(&mut self, name: &str) -> Result<Sheet, Fault> {
        let mut sheet = Sheet::default();
        match self {
            // Cell by cell, because one stray value far down would make a full grid huge.
            Self::Zipped(book) => {
                let mut cells = parse(FORMAT, || book.worksheet_cells_reader(name))?;
                while let Some(cell) = parse(FORMAT, || cells.next_cell())? {
                    if *cell.get_value() != DataRef::Empty {
                        sheet.push(cell.get_position(), &cell.get_value().clone().into())?;
                    }
                }
            }
            Self::Old(book) => {
                let grid = parse(FORMAT, || book.worksheet_range(name))?;
                let (top, left) = grid.start().unwrap_or_default();
                for (row, column, value) in grid.used_cells() {
                    sheet.push((top + row as u32, left + column as u32), value)?;
                }
            }
        }
        sheet.cells.sort_by_key(|&(row, column, _)| (row, column));
        // A table need not start in the first column.
        let left = sheet.cells.iter().map(|&(_, column, _)| column).min().unwrap_or(0);
        sheet.cells.iter_mut().for_each(|(_, column, _)| *column -= left);
        Ok(sheet)
    }
}

impl Sheet {
    fn push(&mut self, (row, column): (u32, u32), data: &Data) -> Result<(), Fault> {
        if self.cells.len() == MAX_CELLS || self.text_bytes > MOST_TEXT_BYTES {
            let megabytes = MOST_TEXT_BYTES >> 20;
            return Err(format!(
                "the sheet has more than the limit of {MAX_CELLS} cells or {megabytes} MiB of text; save it as CSV"
            )
            .into());
        }
        if column as usize >= MAX_COLUMNS {
            return Err(
                format!("the sheet has more than the limit of {MAX_COLUMNS} columns").into()
            );
        }
        let text = match *data {
            Data::Float(number) => {
                self.cells.push((row, column, Value::Number(number)));
                return Ok(());
            }
            // Excel counts these in days, and 0:25 must not pass for 0.017 minutes.
            Data::DateTime(time) => {
                let (year, month, day, hour, minute, second, _) = time.to_ymd_hms_milli();
                let clock = format!("{hour:02}:{minute:02}:{second:02}");
                if time.as_f64() < 1.0 {
                    clock
                } else {
                    format!("{year}-{month:02}-{day:02} {clock}")
                }
            }
            ref other => other.to_string(),
        };
        if !text.trim().is_empty() {
            self.cells.push((row, column, Value::Text(self.texts.len() as u32)));
            self.texts.push(text.trim());
            self.text_bytes += text.len();
        }
        Ok(())
    }

    fn rows_from(&self, start: usize) -> impl Iterator<Item = &[(u32, u32, Value)]> {
        self.cells[start..].chunk_by(|a, b| a.0 == b.0)
    }

    fn as_texts(&self, row: &[(u32, u32, Value)]) -> Vec<String> {
        let mut texts = Vec::new();
        for &(_, column, value) in row {
            texts.resize(column as usize, String::new());
            texts.push(match value {
                Value::Number(number) => number_text(number),
                Value::Text(position) => self.texts.get(position as usize).to_owned(),
            });
        }
        texts
    }

    /// Moves past the header, and gives it with any row above it that looks like data.
    fn find_header(
        &mut self,
        schema: &dyn Schema,
    ) -> Result<(Vec<String>, Option<u64>), FaultAtRow> {
        let lines = self.rows_from(0).map(|row| (u64::from(row[0].0) + 1, self.as_texts(row)));
        let (number, headers, stray_row) = if schema.header_rule() == HeaderRule::ByWidth {
            let (numbers, lines): (Vec<_>, Vec<_>) = lines.take(WIDTH_SAMPLE).unzip();
            let missing = || (None, schema.missing_header(&[]));
            let (index, headers) = header_by_width(&lines, schema).ok_or_else(missing)?;
            (numbers[index], headers, None)
        } else {
            let mut search = Search::new(schema);
            lines
                .take(MOST_LINES_ABOVE)
                .any(|(number, cells)| search.offer(Line::new(cells, number, schema)));
            let (line, stray_row) = search.finish().map_err(|(row, fault)| (Some(row), fault))?;
            (line.number, line.cells, stray_row)
        };
        self.next = self.cells.partition_point(|&(row, ..)| u64::from(row) < number);
        Ok((headers, stray_row))
    }
}

impl Records for Sheet {
    fn next(&mut self, record: &mut Record) -> Result<bool, Fault> {
        loop {
            let Some(row) = self.rows_from(self.next).next() else { return Ok(false) };
            // Remarks beside the table are not part of it.
            for &(_, column, value) in row.iter().filter(|cell| (cell.1 as usize) < self.width) {
                if record.kinds.len() > column as usize {
                    return Err("the workbook is damaged: a cell has two values".into());
                }
                (record.kinds.len()..column as usize).try_for_each(|_| record.push_text(""))?;
                match value {
                    Value::Number(number) => record.push_number(number),
                    Value::Text(position) => record.push_text(self.texts.get(position as usize)),
                }?;
            }
            record.row = u64::from(row[0].0) + 1;
            self.next += row.len();
            if !record.kinds.is_empty() {
                return Ok(true);
            }
        }
    }
}
