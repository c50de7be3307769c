//! A stream of requests, in batches.

mod batch;
mod fill;

use std::collections::VecDeque;
use std::fmt;

pub use batch::Batch;
use hitset_crs::System;
use hitset_lattice::LatticeRange;
use hitset_message::Message;
use hitset_online::{Range, Reach};

use self::fill::{Filling, LatticeReader, RangeReader};
use crate::columns::{Content, Role};
use crate::error::InputError;
use crate::input::Input;
use crate::options::RequestOptions;
use crate::reach::ReachReader;
use crate::reading::{Reading, Subject};
use crate::rows::{RoleCursor, open, open_requests};
use crate::scene::{RequestSettings, Scene};
use crate::site_table::SiteTable;

/// A stream of requests, as an iterator of [`Batch`]es.
///
/// A batch ends where more input would have to be waited for, so answering each batch before asking
/// for the next keeps up a dialogue. A bad row ends the stream with an error, after the rows before it.
pub struct Requests<R = Range> {
    rows: RoleCursor,
    reader: Box<dyn RangeReader<R>>,
    settings: RequestSettings,
    last_length: usize,
    error: Option<InputError>,
    is_done: bool,
    subject: Subject,
    /// Batches that were read before they were asked for.
    ahead: VecDeque<Result<Batch<R>, InputError>>,
}

impl Requests {
    /// Requests for ranges among some sites. It reads as far as the header.
    pub fn among(
        sites: &SiteTable,
        input: Input,
        options: RequestOptions,
    ) -> Result<Self, InputError> {
        let scene = sites.scene.with_options(options);
        let rows = open_requests(input, Content::Requests)?;
        Ok(Self::new(rows, scene.settings.clone(), ReachReader::new(scene)))
    }
}

impl Requests<Reach> {
    /// More requests, in any form of reach, for sites that [`Sources`](crate::Sources) has read.
    pub fn reaching(sites: &SiteTable, input: Input) -> Result<Self, InputError> {
        let scene = &sites.scene;
        let input = input.with_weight_column(scene.settings.weights);
        Ok(Self::of_rows(scene, open_requests(input, scene.content())?))
    }

    pub(crate) fn of_rows(scene: &Scene, mut rows: RoleCursor) -> Self {
        // A table says itself which column has its ids.
        rows.offers.withdraw(scene.has_table().then_some(Role::Id));
        rows.offers.withdraw(Role::RADII.into_iter().filter(|_| scene.takes_bare_places()));
        Self::new(rows, scene.settings.clone(), ReachReader::new(scene.clone()))
    }

    pub(crate) fn into_forecast(self) -> Self {
        Self { subject: Subject::Forecast, ..self }
    }
}

impl Requests<LatticeRange> {
    /// Requests for cubes and balls on a lattice. It reads as far as the header.
    pub fn on_lattice(input: Input) -> Result<Self, InputError> {
        Ok(Self::new(open(input, Content::Lattice)?, RequestSettings::default(), LatticeReader))
    }
}

impl<R> Requests<R> {
    fn new(
        rows: RoleCursor,
        settings: RequestSettings,
        reader: impl RangeReader<R> + 'static,
    ) -> Self {
        let reader = Box::new(reader);
        let (subject, ahead) = Default::default();
        Self { rows, reader, settings, last_length: 0, error: None, is_done: false, subject, ahead }
    }

    /// The input's name, as messages give it.
    pub fn name(&self) -> &str {
        self.rows.label.name()
    }

    /// What the reader has assumed without being sure, and options that no row has used.
    pub fn messages(&self) -> Vec<Message> {
        let mut messages = self.rows.notes();
        if let Some(reader) = self.reader.reach_reader().filter(|_| self.rows.rows > 0) {
            messages.extend(reader.closing_notes(&self.rows.label));
        }
        messages.extend(self.on_distance_from_roads(false));
        messages
    }

    /// The note, or else the warning, on requests that are far from their roads.
    fn on_distance_from_roads(&self, is_warning: bool) -> Option<Message> {
        let finding = self.reader.reach_reader()?.gauge.as_ref()?.finding(self.subject.noun())?;
        (finding.is_warning == is_warning).then(|| self.rows.label.note(None, finding.text))
    }

    /// What is probably wrong with the rows so far, though they can be read.
    pub fn warnings(&self) -> Vec<Message> {
        self.reader
            .reach_reader()
            .and_then(|reader| reader.warning(&self.rows.label))
            .into_iter()
            .chain(self.on_distance_from_roads(true))
            .collect()
    }

    /// How the rows so far were read.
    pub fn reading(&self) -> Reading {
        let system = self.reader.reach_reader().and_then(ReachReader::system);
        let off_road =
            self.reader.reach_reader().and_then(|reader| Some(reader.gauge.as_ref()?.off_road()));
        Reading { system: system.map(System::name), off_road, ..self.rows.reading(self.subject) }
    }

    /// Whether they come from a stream, whose sender may wait for answers before it sends more.
    pub fn is_stream(&self) -> bool {
        !self.rows.is_rereadable
    }

    /// Reads a short file to its end now, so that its [reading](Self::reading) is complete before any
    /// request is served, and says whether it was that short and had no bad row. A stream is never waited for.
    pub fn read_if_short(&mut self) -> bool {
        /// Reading so many batches takes about a hundredth of a second.
        const SHORT: usize = 8;
        while self.rows.is_rereadable && !self.is_done && self.ahead.len() < SHORT {
            let batch = self.next_batch();
            self.ahead.extend(batch);
        }
        self.is_done && self.error.is_none()
    }

    /// The [`messages`](Self::messages) as plain text.
    pub fn notes(&self) -> Vec<String> {
        self.messages().iter().map(Message::to_string).collect()
    }

    /// The rows that are in hand, unless there are none. A fault after them is kept for its turn.
    fn next_batch(&mut self) -> Option<Result<Batch<R>, InputError>> {
        let room = self.last_length + self.last_length / 8;
        let mut filling = Filling::new(room, &self.rows, &self.settings);
        let filled = self.reader.fill(&mut self.rows, &mut filling);
        self.error = filled.err().map(|fault| self.rows.error(fault));
        self.last_length = filling.lines.len();
        self.is_done = self.error.is_some() || self.last_length == 0;
        if self.is_done {
            self.reader.finish();
        }
        (self.last_length > 0).then(|| {
            Ok(Batch {
                demand: filling.take_demand().map_err(|error| self.rows.error(error))?,
                lines: filling.lines,
                own_columns: filling.own_columns,
                bytes_read: self.rows.heading.meter.bytes(),
                label: self.rows.label.clone(),
            })
        })
    }
}

impl<R> Iterator for Requests<R> {
    type Item = Result<Batch<R>, InputError>;

    fn next(&mut self) -> Option<Self::Item> {
        let batch =
            self.ahead.pop_front().or_else(|| if self.is_done { None } else { self.next_batch() });
        batch.or_else(|| self.error.take().map(Err))
    }
}

impl<R> fmt::Debug for Requests<R> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Requests")
            .field("name", &self.name())
            .field("rows", &self.rows.rows)
            .finish_non_exhaustive()
    }
}
