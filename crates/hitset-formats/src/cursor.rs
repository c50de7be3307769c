//! Steps from row to row, whatever the format.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::fmt;
use std::io::Read;
use std::sync::Arc;

use hitset_message::Fault;

use crate::collection::About;
use crate::csv::CsvRows;
use crate::delimited::Extent;
use crate::encoding::{LEGACY_ENCODING, text};
use crate::json::{Found, Scanner};
use crate::object::Dialect;
use crate::overpass::Untagged;
use crate::source::Source;
use crate::{Cells, Drawing, Encoding, Geometry, Record, Records, Remarks, Schema, object};

pub(crate) enum Syntax {
    Csv(CsvRows),
    Json(Scanner, Arc<dyn Schema>),
    Records(Box<dyn Records>),
}

/// What a [`Cursor`] has moved to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// A row that is not empty.
    Row,
    /// What a JSON collection [says](Cursor::collection_crs) before its rows.
    CollectionHead,
    /// What it says after them.
    CollectionTail,
    /// Nothing yet. The next row needs more input, and the caller did not want to wait.
    Pending,
    /// The end of the input.
    End,
}

/// A position among an input's rows.
pub struct Cursor {
    source: Source,
    syntax: Syntax,
    record: Record,
    /// The current row's bytes, which stay in the source until the next is asked for.
    extent: Extent,
    collection_crs: Option<String>,
    paging: Paging,
    untagged: Untagged,
    /// Rows that were put back, and perhaps the fault that came after them, each with its line.
    held: VecDeque<(u64, Result<Record, Fault>)>,
    /// The current row's line, if it is one of those.
    held_line: Option<u64>,
}

/// Whether the collections so far are all that their server has. A file may hold several pages.
#[derive(Default)]
struct Paging {
    rows: u64,
    total: Option<u64>,
    has_next_page: bool,
}

impl Paging {
    fn heed(&mut self, about: &About, step: Step) {
        self.total = about.total.or(self.total);
        let is_same_page = step == Step::CollectionTail;
        self.has_next_page = about.has_next_page || (is_same_page && self.has_next_page);
    }

    #[cold]
    fn remark_on(&self, remarks: &mut Remarks) {
        let cause = match self.total {
            Some(total) if total > self.rows => {
                format!("the server has {total} rows, and sent {}", self.rows)
            }
            None if self.has_next_page => "the collection links to a next page".to_owned(),
            _ => return,
        };
        remarks.add(None, format!("{cause}, so rows are missing; fetch the other pages too"));
    }
}

impl Cursor {
    pub(crate) fn new(source: Source, syntax: Syntax) -> Self {
        Self {
            source,
            syntax,
            record: Record::default(),
            extent: Extent::default(),
            collection_crs: None,
            paging: Paging::default(),
            untagged: Untagged::default(),
            held: VecDeque::new(),
            held_line: None,
        }
    }

    /// Moves on by one step. A fault is at the current [line](Self::line).
    #[inline(always)]
    pub fn advance(&mut self, may_wait: bool, remarks: &mut Remarks) -> Result<Step, Fault> {
        if !self.held.is_empty() {
            return self.take_held();
        }
        self.held_line = None;
        loop {
            let Extent { bytes, lines } = std::mem::take(&mut self.extent);
            self.source.consume(bytes, lines);
            let Self { source, record, extent, .. } = self;
            let step = match &mut self.syntax {
                Syntax::Csv(rows) => {
                    match rows.split(source, &mut record.fields, extent, remarks)? {
                        Some(false) => continue,
                        has_data => has_data.map(|_| Step::Row),
                    }
                }
                Syntax::Json(..) => self.next_in_json(remarks)?,
                Syntax::Records(records) => {
                    record.clear();
                    record.row += 1;
                    let has_row = records.next(record);
                    source.line = record.row;
                    if let Some(remark) = record.remark.take() {
                        remarks.add(Some(record.row), remark);
                    }
                    has_row?.then_some(Step::Row)
                }
            };
            match step {
                Some(step) => return Ok(step),
                None if self.source.at_end => {
                    self.paging.remark_on(remarks);
                    return Ok(Step::End);
                }
                None if may_wait => self.source.fill()?,
                None => return Ok(Step::Pending),
            }
        }
    }

    #[cold]
    fn take_held(&mut self) -> Result<Step, Fault> {
        let Some((line, held)) = self.held.pop_front() else { return Ok(Step::End) };
        self.held_line = Some(line);
        self.record = held?;
        Ok(Step::Row)
    }

    /// `None` if the next object is not all in hand.
    fn next_in_json(&mut self, remarks: &mut Remarks) -> Result<Option<Step>, Fault> {
        let Syntax::Json(scanner, schema) = &mut self.syntax else { return Ok(None) };
        let (step, about) = loop {
            let extent = match scanner.next(&mut self.source, &**schema)? {
                None => return Ok(None),
                Some(Found::Head(about)) => break (Step::CollectionHead, about),
                Some(Found::Tail(about)) => break (Step::CollectionTail, about),
                Some(Found::Row(extent)) => extent,
            };
            self.extent = extent;
            self.paging.rows += 1;
            let (line, object) = (self.source.line, text(&self.source.in_hand()[..extent.bytes]));
            object::read(&object, scanner.dialect, &**schema, &mut self.record)?;
            if matches!(object, Cow::Owned(_)) {
                remarks.add(Some(line), LEGACY_ENCODING.as_str());
            }
            let copy = || copy_with_keys(Cells::new(&self.record, &self.source), true);
            if scanner.dialect != Dialect::Overpass
                || !self.untagged.holds(&object::parsed(&object)?, line, copy)?
            {
                return Ok(Some(Step::Row));
            }
            // The next row must not be compared with the keys of one that the caller never saw.
            self.record.keys.clear();
            self.source.consume(extent.bytes, extent.lines);
            self.extent = Extent::default();
        };
        self.paging.heed(&about, step);
        let (alone, has_left_out) = self.untagged.release();
        self.held.extend(alone.into_iter().map(|(line, row)| (line, Ok(row))));
        if has_left_out {
            remarks.add(None, "untagged nodes and ways that only outline another were left out");
        }
        if about.is_incomplete {
            let remark = "the server that sent this stopped early, so rows are missing";
            remarks.add(Some(self.source.line), remark);
        }
        self.collection_crs = about.crs;
        Ok(Some(step))
    }

    /// The line on which the current row starts, or its number in a format without lines.
    #[inline]
    pub fn line(&self) -> u64 {
        self.held_line.unwrap_or(self.source.line)
    }

    /// The current row.
    #[inline(always)]
    pub fn cells(&self) -> Cells<'_> {
        Cells::new(&self.record, &self.source)
    }

    /// The current row's own geometry, for the caller to take or to look at.
    #[inline]
    pub fn geometry(&mut self) -> &mut Option<Geometry> {
        &mut self.record.geometry
    }

    /// From here on, lines stay lines. Each row's geometry is then [taken as it is drawn](Self::take_drawing).
    pub fn keep_lines(&mut self) {
        self.record.keeps_lines = true;
    }

    /// The current row's own geometry, where [lines are kept](Self::keep_lines).
    pub fn take_drawing(&mut self) -> Option<Geometry<Drawing>> {
        self.record.drawing.take()
    }

    /// The coordinate system that the last head or tail of a collection stated.
    pub fn collection_crs(&self) -> Option<&str> {
        self.collection_crs.as_deref()
    }

    /// A copy of the current row, which can be [put back](Self::put_back).
    pub fn copy_of_row(&self) -> Result<Record, Fault> {
        copy_with_keys(self.cells(), self.is_json())
    }

    /// Has some rows, each with its line, come before all others. A fault among them comes in its turn.
    pub fn put_back(&mut self, rows: Vec<(u64, Result<Record, Fault>)>) {
        rows.into_iter().rev().for_each(|row| self.held.push_front(row));
    }

    /// Shows the current row of CSV, and then some of the later ones that are in hand, without moving on.
    pub fn glance(&self, most_rows: usize, mut look: impl FnMut(Cells)) {
        let Syntax::Csv(rows) = &self.syntax else { return };
        let held = self.held.iter().filter_map(|(_, row)| row.as_ref().ok());
        let is_at_a_row = self.extent.bytes > 0 || self.held_line.is_some();
        for record in is_at_a_row.then_some(&self.record).into_iter().chain(held).take(most_rows) {
            look(Cells::new(record, &self.source));
        }
        let (mut rest, mut record) =
            (&self.source.in_hand()[self.extent.bytes..], Record::default());
        for _ in self.held.len()..most_rows {
            let Some(length) = rows.copy_line(rest, self.source.at_end, &mut record.fields) else {
                return;
            };
            look(Cells::new(&record, &self.source));
            rest = &rest[length..];
        }
    }

    /// The encoding of text that is not UTF-8, if the text or a setting has named one.
    pub fn encoding(&self) -> Option<Encoding> {
        self.source.encoding.filter(|encoding| !encoding.is_utf_8())
    }

    /// Whether an encoding was given, but the text is plainly Unicode.
    pub fn overrules_encoding(&self) -> bool {
        self.source.overrules_setting
    }

    /// Whether the input is CSV.
    #[inline]
    pub fn is_csv(&self) -> bool {
        matches!(self.syntax, Syntax::Csv(_))
    }

    /// Whether the input is JSON, in which each row has keys of its own.
    pub fn is_json(&self) -> bool {
        matches!(self.syntax, Syntax::Json(..))
    }

    /// Whether the rows so far are a collection's, so that its tail may still follow.
    pub fn is_in_collection(&self) -> bool {
        matches!(&self.syntax, Syntax::Json(scanner, _) if scanner.is_in_collection())
    }

    /// The first bytes of the text that has not been read yet.
    pub fn unread_start(&self) -> &[u8] {
        self.source.in_hand()
    }

    /// All the text that has not been read yet, for another parser.
    pub fn take_rest(&mut self) -> impl Read + use<> {
        std::mem::replace(&mut self.source, Source::empty())
    }

    /// Reads on to the end of a collection for the system that it names there, passing over rows.
    pub fn skim_for_crs(mut self) -> Option<String> {
        let Syntax::Json(scanner, schema) = &mut self.syntax else { return None };
        loop {
            match scanner.next(&mut self.source, &**schema).ok()? {
                Some(Found::Row(extent)) => self.source.consume(extent.bytes, extent.lines),
                Some(Found::Head(_)) => {}
                Some(Found::Tail(about)) => return about.crs,
                None if self.source.at_end => return None,
                None => self.source.fill().ok()?,
            }
        }
    }
}

fn copy_with_keys(cells: Cells, has_new_keys: bool) -> Result<Record, Fault> {
    Ok(Record { has_new_keys, ..cells.to_record()? })
}

impl fmt::Debug for Cursor {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Cursor").field("line", &self.line()).finish_non_exhaustive()
    }
}
