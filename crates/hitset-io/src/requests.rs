use std::fmt;

use hitset_lattice::LatticeRange;
use hitset_online::Range;

use crate::columns::Content;
use crate::error::Fault;
use crate::ranges::{Context, lattice_range};
use crate::table::{Step, Table};
use crate::texts::Texts;
use crate::{Input, InputError, RequestOptions, SiteTable};

const MOST_IN_A_BATCH: usize = 8192;

/// Requests that could be read without waiting, in order. A batch is never empty.
#[derive(Debug)]
pub struct Batch<R = Range> {
    ranges: Vec<R>,
    ids: Texts,
    lines: Vec<u64>,
    bytes_read: u64,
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

    /// The line on which a request starts, if the batch has such a request.
    pub fn line(&self, index: usize) -> Option<u64> {
        self.lines.get(index).copied()
    }

    /// How much of the input had been read when the batch was complete.
    pub fn bytes_read(&self) -> u64 {
        self.bytes_read
    }
}

/// A stream of requests, as an iterator of [`Batch`]es.
///
/// A batch ends where more input would have to be waited for, so answering each batch before asking
/// for the next keeps up a dialogue. A bad row ends the stream with an error, after the rows before it.
pub struct Requests<R = Range> {
    table: Table,
    context: Context,
    fill: fn(&mut Self, &mut Batch<R>) -> Result<(), Fault>,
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
        let mut requests = Self::open(input, Content::Requests, |requests, batch| {
            requests.fill_with(batch, Context::range)
        })?;
        requests.context.options = options;
        requests.context.space = (!sites.sites().is_empty()).then(|| sites.sites().space());
        requests.context.sites_may_lack_y = sites.may_lack_y;
        Ok(requests)
    }
}

impl Requests<LatticeRange> {
    /// Requests for cubes and balls on a lattice. It reads as far as the header.
    pub fn on_lattice(input: Input) -> Result<Self, InputError> {
        Self::open(input, Content::Lattice, |requests, batch| {
            requests.fill_with(batch, |_, row| lattice_range(row))
        })
    }
}

impl<R> Requests<R> {
    fn open(
        input: Input,
        content: Content,
        fill: fn(&mut Self, &mut Batch<R>) -> Result<(), Fault>,
    ) -> Result<Self, InputError> {
        Ok(Self {
            table: Table::open(input, content)?,
            context: Context::default(),
            fill,
            last_length: 0,
            error: None,
            is_done: false,
        })
    }

    #[inline]
    fn fill_with(
        &mut self,
        batch: &mut Batch<R>,
        parse: impl Fn(&mut Context, &mut Table) -> Result<R, Fault>,
    ) -> Result<(), Fault> {
        while batch.ranges.len() < MOST_IN_A_BATCH
            && self.table.advance(batch.ranges.is_empty())? == Step::Row
        {
            batch.ranges.push(parse(&mut self.context, &mut self.table)?);
            batch.ids.push_id(&mut self.table);
            batch.lines.push(self.table.line());
        }
        Ok(())
    }

    /// The input's name, as messages give it.
    pub fn name(&self) -> &str {
        &self.table.name
    }

    /// What the reader has assumed without being sure, and options that no row has used.
    pub fn notes(&self) -> Vec<String> {
        let unused =
            self.context.unused_options().filter(|_| self.table.rows > 0).map(str::to_owned);
        self.table.notes().into_iter().chain(unused).collect()
    }
}

impl<R> Iterator for Requests<R> {
    type Item = Result<Batch<R>, InputError>;

    fn next(&mut self) -> Option<Self::Item> {
        if !self.is_done {
            let room = self.last_length + self.last_length / 8;
            let mut batch = Batch {
                ranges: Vec::with_capacity(room),
                ids: Texts::default(),
                lines: Vec::with_capacity(room),
                bytes_read: 0,
            };
            self.error = (self.fill)(self, &mut batch).err().map(|fault| self.table.error(fault));
            self.is_done = self.error.is_some() || batch.ranges.is_empty();
            (self.last_length, batch.bytes_read) = (batch.ranges.len(), self.table.bytes_read());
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
