//! Steps from row to row, whatever the format.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::fmt;
use std::io::Read;
use std::sync::Arc;

use hitset_message::Fault;

use crate::csv::CsvRows;
use crate::delimited::Extent;
use crate::encoding::{LEGACY_ENCODING, text};
use crate::json::{Found, Scanner};
use crate::source::Source;
use crate::{Cells, Geometry, Record, Records, Remarks, Schema, object};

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
    /// Rows that were put back, and perhaps the fault that came after them, each with its line.
    held: VecDeque<(u64, Result<Record, Fault>)>,
    /// The current row's line, if it is one of those.
    held_line: Option<u64>,
}

impl Cursor {
    pub(crate) fn new(source: Source, syntax: Syntax) -> Self {
        Self {
            source,
            syntax,
            record: Record::default(),
            extent: Extent::default(),
            collection_crs: None,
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
                    has_row?.then_some(Step::Row)
                }
            };
            match step {
                Some(step) => return Ok(step),
                None if self.source.at_end => return Ok(Step::End),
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
        let (step, about) = match scanner.next(&mut self.source, &**schema)? {
            None => return Ok(None),
            Some(Found::Head(about)) => (Step::CollectionHead, about),
            Some(Found::Tail(about)) => (Step::CollectionTail, about),
            Some(Found::Row(extent)) => {
                self.extent = extent;
                let object = text(&self.source.in_hand()[..extent.bytes]);
                object::read(&object, scanner.dialect, &**schema, &mut self.record)?;
                if matches!(object, Cow::Owned(_)) {
                    remarks.add(Some(self.source.line), LEGACY_ENCODING);
                }
                return Ok(Some(Step::Row));
            }
        };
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

    /// The coordinate system that the last head or tail of a collection stated.
    pub fn collection_crs(&self) -> Option<&str> {
        self.collection_crs.as_deref()
    }

    /// A copy of the current row, which can be [put back](Self::put_back).
    pub fn copy_of_row(&self) -> Result<Record, Fault> {
        let mut copy = self.cells().to_record()?;
        copy.has_new_keys = self.is_json();
        Ok(copy)
    }

    /// Has some rows, each with its line, come before all others. A fault among them comes in its turn.
    pub fn put_back(&mut self, rows: Vec<(u64, Result<Record, Fault>)>) {
        rows.into_iter().rev().for_each(|row| self.held.push_front(row));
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

impl fmt::Debug for Cursor {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Cursor").field("line", &self.line()).finish_non_exhaustive()
    }
}
