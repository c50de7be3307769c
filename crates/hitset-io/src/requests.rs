//! A stream of requests, in batches.

use std::fmt;

use hitset_lattice::LatticeRange;
use hitset_message::Message;
use hitset_online::{Range, Reach};

use crate::columns::{Content, OwnColumns, Role};
use crate::error::{Fault, Label};
use crate::reach::{Reader, demand, lattice_range};
use crate::read::{self, Step, Table};
use crate::texts::Texts;
use crate::{Input, InputError, RequestOptions, Row, SiteTable};

const MOST_IN_A_BATCH: usize = 8192;

/// Requests that could be read without waiting, in order. A batch is never empty.
#[derive(Debug)]
pub struct Batch<R = Range> {
    ranges: Vec<R>,
    pub(crate) ids: Texts,
    lines: Vec<u64>,
    /// These two are empty unless a column is named for either.
    weights: Vec<Option<f64>>,
    needs: Vec<Option<usize>>,
    common_need: usize,
    own_columns: Option<OwnColumns>,
    bytes_read: u64,
    label: Label,
}

impl<R> Batch<R> {
    /// The ranges.
    pub fn ranges(&self) -> &[R] {
        &self.ranges
    }

    /// A request's id as typed, or its row's number from 1.
    ///
    /// # Panics
    /// Like indexing, if the batch has no such request.
    #[inline]
    pub fn id(&self, index: usize) -> &str {
        self.ids.get(index)
    }

    /// A request's weight, which is 1 unless a setting names a column of weights.
    pub fn weight(&self, index: usize) -> f64 {
        self.weights.get(index).copied().flatten().unwrap_or(1.0)
    }

    /// Whether the requests have weights of their own.
    pub fn has_weights(&self) -> bool {
        self.weights.iter().any(Option::is_some)
    }

    /// How many open sites a request needs.
    #[inline]
    pub fn need(&self, index: usize) -> usize {
        self.own_need(index).unwrap_or(self.common_need)
    }

    /// A request's need, if its row has one.
    #[inline]
    pub fn own_need(&self, index: usize) -> Option<usize> {
        self.needs.get(index).copied().flatten()
    }

    /// Whether the requests' own columns were [kept](crate::Sources::keeping_request_columns).
    pub fn has_rows(&self) -> bool {
        self.own_columns.is_some()
    }

    /// A request's own columns, if they were kept.
    pub fn row(&self, index: usize) -> Row {
        self.own_columns.as_ref().map(|own| own.row(index)).unwrap_or_default()
    }

    /// The line on which a request starts, if the batch has such a request.
    pub fn line(&self, index: usize) -> Option<u64> {
        self.lines.get(index).copied()
    }

    /// An error at a request's place in its input. The cause may mention settings.
    pub fn error(&self, index: usize, cause: impl fmt::Display) -> InputError {
        self.label.error(self.line(index), cause)
    }

    /// How much of the input had been read when the batch was complete.
    pub fn bytes_read(&self) -> u64 {
        self.bytes_read
    }
}

/// Reads rows into a batch for as long as they are in hand.
type Fill<R> = dyn Fn(&mut Table, &mut Reader, &mut Batch<R>) -> Result<(), Fault> + Send;

/// A stream of requests, as an iterator of [`Batch`]es.
///
/// A batch ends where more input would have to be waited for, so answering each batch before asking
/// for the next keeps up a dialogue. A bad row ends the stream with an error, after the rows before it.
pub struct Requests<R = Range> {
    table: Table,
    reader: Reader,
    fill: Box<Fill<R>>,
    last_length: usize,
    error: Option<InputError>,
    is_done: bool,
}

impl Requests {
    /// Requests for ranges among some sites. It reads as far as the header.
    pub fn among(
        sites: &SiteTable,
        input: Input,
        options: RequestOptions,
    ) -> Result<Self, InputError> {
        let push_range = |reader: &mut Reader, row: &mut Table, ranges: &mut Vec<Range>| {
            let Reach::Shape(range) = reader.reach(row)? else {
                return Err("the request is not a shape".into());
            };
            ranges.push(range);
            Ok(())
        };
        let reader = Reader::new(sites.scene.with_options(options));
        Ok(Self::new(read::open_requests(input, Content::Requests)?, reader, push_range))
    }
}

impl Requests<Reach> {
    /// More requests, in any form of reach, for sites that [`Sources`](crate::Sources) has read.
    pub fn reaching(sites: &SiteTable, input: Input) -> Result<Self, InputError> {
        let input =
            if sites.scene.has_forecast { input.with_optional(Role::Weight) } else { input };
        Ok(Self::of_rows(sites, read::open_requests(input, sites.scene.content())?))
    }

    pub(crate) fn of_rows(sites: &SiteTable, table: Table) -> Self {
        Self::new(table, Reader::new(sites.scene.clone()), Reader::push_reach)
    }
}

impl Requests<LatticeRange> {
    /// Requests for cubes and balls on a lattice. It reads as far as the header.
    pub fn on_lattice(input: Input) -> Result<Self, InputError> {
        let table = read::open(input, Content::Lattice)?;
        Ok(Self::new(table, Reader::default(), |_, row, ranges| {
            lattice_range(row).map(|range| ranges.push(range))
        }))
    }
}

impl<R> Requests<R> {
    fn new(
        table: Table,
        reader: Reader,
        push_range: impl Fn(&mut Reader, &mut Table, &mut Vec<R>) -> Result<(), Fault> + Send + 'static,
    ) -> Self {
        let has_demands = table.named(Role::Weight).or(table.named(Role::Need)).is_some();
        // The whole loop is boxed, so that `push_range` is compiled into it.
        let fill = move |table: &mut Table, reader: &mut Reader, batch: &mut Batch<R>| {
            while batch.ranges.len() < MOST_IN_A_BATCH
                && table.advance(batch.ranges.is_empty())? == Step::Row
            {
                match push_range(reader, table, &mut batch.ranges) {
                    Err(_) if table.is_placeless_stop() => continue,
                    pushed => pushed?,
                }
                if has_demands {
                    let (weight, need) =
                        (demand::weight(table)?, demand::need(table, reader.common_need())?);
                    batch.weights.push(weight);
                    batch.needs.push(need);
                }
                table.push_id(&mut batch.ids);
                batch.lines.push(table.line());
                if let Some(own_columns) = &mut batch.own_columns {
                    own_columns.push(table);
                }
            }
            Ok(())
        };
        Self { table, reader, fill: Box::new(fill), last_length: 0, error: None, is_done: false }
    }

    /// The input's name, as messages give it.
    pub fn name(&self) -> &str {
        &self.table.label.name
    }

    /// What the reader has assumed without being sure, and options that no row has used.
    pub fn messages(&self) -> Vec<Message> {
        let of_rows = self.reader.notes(&self.table.label).filter(|_| self.table.rows > 0);
        self.table.notes().into_iter().chain(of_rows).collect()
    }

    /// The [`messages`](Self::messages) as plain text.
    pub fn notes(&self) -> Vec<String> {
        self.messages().iter().map(Message::to_string).collect()
    }
}

impl<R> Iterator for Requests<R> {
    type Item = Result<Batch<R>, InputError>;

    fn next(&mut self) -> Option<Self::Item> {
        if !self.is_done {
            let room = self.last_length + self.last_length / 8;
            let mut batch = Batch {
                ranges: Vec::with_capacity(room),
                ids: Texts::with_room(room),
                lines: Vec::with_capacity(room),
                weights: Vec::new(),
                needs: Vec::new(),
                common_need: self.reader.common_need().unwrap_or(1),
                own_columns: self
                    .reader
                    .keeps_columns()
                    .then(|| OwnColumns::to_show(room, &self.table.layout)),
                bytes_read: 0,
                label: self.table.label.clone(),
            };
            let filled = (self.fill)(&mut self.table, &mut self.reader, &mut batch);
            // A row may have failed after its range was read.
            batch.ranges.truncate(batch.lines.len());
            self.error = filled.err().map(|fault| self.table.error(fault));
            self.is_done = self.error.is_some() || batch.ranges.is_empty();
            (self.last_length, batch.bytes_read) = (batch.ranges.len(), self.table.meter.bytes());
            if !batch.ranges.is_empty() {
                return Some(Ok(batch));
            }
        }
        self.error.take().map(Err)
    }
}

impl<R> fmt::Debug for Requests<R> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Requests")
            .field("name", &self.name())
            .field("rows", &self.table.rows)
            .finish_non_exhaustive()
    }
}
