//! Excel workbooks: a sheet's cells, and the header among them.

use calamine::{Data, DataRef, Dimensions, Reader, Xls, Xlsx};
use hitset_message::{Fault, FaultKind};
use hitset_model::Texts;

use crate::header_search::{Line, MOST_LINES_ABOVE, Search};
use crate::header_width::{FirstLines, WIDTH_SAMPLE};
use crate::record::clock_text;
use crate::unpack::{DiskReader, OnDisk, parse};
use crate::{
    HeaderRule, Layer, MAX_CELLS, MAX_COLUMNS, Record, Records, Remarks, Schema, number_text,
};

const FORMAT: &str = "workbook";
/// One long string can stand in any number of cells.
const MOST_TEXT_BYTES: usize = 256 << 20;
/// Stands in a cell whose formula was saved without its value, so that it is not taken for a blank.
const UNCALCULATED: &str = "=formula without a value";
/// Excel counts both dates and durations in days. No planner's date lies in the first weeks of 1900.
const LONGEST_DURATION_IN_DAYS: f64 = 60.0;
const SECONDS_IN_A_DAY: f64 = 86_400.0;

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
    formulas: Formulas,
}

/// Programs other than spreadsheets write formulas without working them out, and leave a blank or a 0.
#[derive(Default)]
struct Formulas {
    /// The first row with one that has no value, from 1.
    first_blank: Option<u64>,
    first_zero: Option<u64>,
    has_other_value: bool,
}

impl Formulas {
    fn heed(&mut self, row: u32, value: &DataRef) {
        let row = Some(u64::from(row) + 1);
        match value {
            DataRef::Empty => self.first_blank = self.first_blank.or(row),
            DataRef::Float(0.0) => self.first_zero = self.first_zero.or(row),
            _ => self.has_other_value = true,
        }
    }

    fn remark_on(&self, remarks: &mut Remarks) {
        let remedy = "open the workbook in a spreadsheet, and save it again";
        if self.first_blank.is_some() {
            remarks
                .add(self.first_blank, format!("a formula was saved without its value; {remedy}"));
        } else if self.first_zero.is_some() && !self.has_other_value {
            let remark = format!("every formula gives 0; if they were never worked out, {remedy}");
            remarks.add(self.first_zero, remark);
        }
    }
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
        if sheet.cells.is_empty() {
            return Err((None, Fault::new(FaultKind::Content, "the sheet is empty")));
        }
        let (header, mut remarks) = sheet
            .find_header(schema)
            .map_err(|(row, fault)| (row, fault.or_kind(FaultKind::Header)))?;
        sheet.formulas.remark_on(&mut remarks);
        sheet.width = header.cells.len();
        Ok(Layer { remarks, header_row: Some(header.number), ..Layer::new(header.cells, sheet) })
    }

    fn sheet(&mut self, name: &str) -> Result<Sheet, Fault> {
        let mut sheet = Sheet::default();
        match self {
            // Cell by cell, because one stray value far down would make a full grid huge.
            Self::Zipped(book) => {
                let mut cells = parse(FORMAT, || book.worksheet_cells_reader(name))?;
                while let Some(cell) = parse(FORMAT, || cells.next_cell_with_formula_metadata())? {
                    if cell.formula.is_some() {
                        sheet.formulas.heed(cell.pos.0, &cell.value);
                    }
                    match (cell.value, cell.formula) {
                        (DataRef::Empty, None) => {}
                        (DataRef::Empty, _) => sheet.push(
                            cell.pos.0,
                            cell.pos.1,
                            &Data::String(UNCALCULATED.to_owned()),
                        )?,
                        (value, _) => sheet.push(cell.pos.0, cell.pos.1, &value.into())?,
                    }
                }
            }
            Self::Old(book) => {
                let grid = parse(FORMAT, || book.worksheet_range(name))?;
                let (top, left) = grid.start().unwrap_or_default();
                for (row, column, value) in grid.used_cells() {
                    sheet.push(top + row as u32, left + column as u32, value)?;
                }
            }
        }
        sheet.cells.sort_by_key(|&(row, column, _)| (row, column));
        // Finding the merged cells takes a second pass, and a sheet without gaps has none.
        if sheet.has_gaps() {
            sheet.fill_down(&match self {
                Self::Zipped(book) => parse(FORMAT, || book.merge_cells_by_sheet_name(name))?,
                Self::Old(book) => parse(FORMAT, || book.merge_cells_by_sheet_name(name))?,
            });
        }
        // The rows need not start in the first column.
        let left = sheet.cells.iter().map(|&(_, column, _)| column).min().unwrap_or(0);
        sheet.cells.iter_mut().for_each(|(_, column, _)| *column -= left);
        Ok(sheet)
    }
}

impl Sheet {
    fn push(&mut self, row: u32, column: u32, data: &Data) -> Result<(), Fault> {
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
            Data::DateTime(time)
                if time.is_duration() || time.as_f64() < LONGEST_DURATION_IN_DAYS =>
            {
                clock_text(time.as_f64() * SECONDS_IN_A_DAY)
            }
            Data::DateTime(time) => {
                let (year, month, day, hour, minute, second, _) = time.to_ymd_hms_milli();
                format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}")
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

    fn has_gaps(&self) -> bool {
        let mut lengths = self.rows_from(0).map(<[_]>::len);
        let first = lengths.next();
        lengths.any(|length| Some(length) != first)
    }

    /// A value that is merged over several rows holds for each, but is stored only for the first.
    fn fill_down(&mut self, merged: &[Dimensions]) {
        let rows: Vec<_> = self.rows_from(0).map(|row| row[0].0).collect();
        let find = |at| self.cells.binary_search_by_key(&at, |&(row, column, _)| (row, column));
        let mut copies = Vec::new();
        // A block of several columns is a title.
        for &Dimensions { start: (top, column), end: (bottom, _) } in
            merged.iter().filter(|own| own.start.1 == own.end.1)
        {
            let Ok(first) = find((top, column)) else { continue };
            let below = rows[rows.partition_point(|&row| row <= top)..]
                .iter()
                .take_while(|&&row| row <= bottom);
            let room = MAX_CELLS.saturating_sub(self.cells.len() + copies.len());
            copies.extend(below.take(room).map(|&row| (row, column, self.cells[first].2)));
        }
        // The sort is stable, so a cell's own value comes before any copy.
        if !copies.is_empty() {
            self.cells.extend(copies);
            self.cells.sort_by_key(|&(row, column, _)| (row, column));
            self.cells.dedup_by_key(|&mut (row, column, _)| (row, column));
        }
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

    /// Moves past the header, and gives it with what was assumed about it.
    fn find_header(&mut self, schema: &dyn Schema) -> Result<(Line, Remarks), FaultAtRow> {
        let lines = self.rows_from(0).map(|row| (u64::from(row[0].0) + 1, self.as_texts(row)));
        let (header, remarks) = if schema.header_rule() == HeaderRule::ByWidth {
            let lines: Vec<_> = lines.take(WIDTH_SAMPLE).collect();
            let first_lines = FirstLines { lines: &lines, schema };
            let index = first_lines.header().ok_or_else(|| (None, schema.missing_header(&[])))?;
            let (number, mut headers) = lines[index].clone();
            headers.resize(first_lines.full_width(index), String::new());
            (Line::new(headers, number, schema), first_lines.remarks(index))
        } else {
            let mut search = Search::new(schema);
            lines
                .take(MOST_LINES_ABOVE)
                .any(|(number, cells)| search.offer(Line::new(cells, number, schema)));
            search.finish().map_err(|(row, fault)| (Some(row), fault))?
        };
        self.next = self.cells.partition_point(|&(row, ..)| u64::from(row) < header.number);
        Ok((header, remarks))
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
                (record.kinds.len()..column as usize).try_for_each(|_| record.push_null())?;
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
