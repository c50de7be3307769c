//! A stream of requests, in batches.

mod account;
mod area_filter;
mod batch;
mod by_row;
mod cell_source;
mod cutter;
mod fill;
mod raster;

use std::collections::VecDeque;
use std::fmt;

pub use batch::Batch;
pub use cell_source::CellSource;
pub(crate) use cutter::MOST_CUT_CELLS;
use hitset_crs::System;
use hitset_lattice::LatticeRange;
use hitset_message::{Fault, FaultKind, Message};
use hitset_online::{Range, Reach};

pub(crate) use self::area_filter::centre_of;
use self::by_row::{LatticeReader, RowReader};
use self::cutter::Cutter;
use self::fill::{Filling, RangeReader};
use self::raster::RasterReader;
use crate::columns::{Content, Role};
use crate::error::InputError;
use crate::input::Input;
use crate::options::RequestOptions;
use crate::reach::ReachReader;
use crate::reading::{Reading, Subject};
use crate::rows::{RoleCursor, open, open_requests};
use crate::scene::{RequestSettings, Scene};
use crate::site_table::SiteTable;
use crate::spacing::Spacing;

/// A stream of requests, as an iterator of [`Batch`]es.
///
/// A batch ends where more input would have to be waited for, so answering each batch before asking
/// for the next keeps up a dialogue. A bad row ends the stream with an error, after the rows before it.
pub struct Requests<R = Range> {
    rows: RoleCursor,
    reader: Box<dyn RangeReader<R>>,
    settings: RequestSettings,
    /// How many requests there have been.
    count: u64,
    is_raster: bool,
    cell_source: Option<CellSource>,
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
        if rows.raster.is_some() {
            return Err(rows
                .label
                .error(None, "a raster can be read only as reaches, with its sites"));
        }
        Ok(Self::new(rows, scene.settings.clone(), ReachReader::new(scene)))
    }
}

impl Requests<Reach> {
    /// More requests, in any form of reach, for sites that [`Sources`](crate::Sources) has read.
    pub fn reaching(sites: &SiteTable, input: Input) -> Result<Self, InputError> {
        let scene = &sites.scene;
        let input = scene.settings.applied_to(input);
        let again = input.again();
        Self::of_rows(scene, open_requests(input, scene.content())?, again)
    }

    /// The requests of an input that is no stream, from its start.
    pub(crate) fn again(scene: &Scene, input: &Input) -> Result<Self, InputError> {
        Self::of_rows(scene, reopened(scene, input)?, input.again())
    }

    /// `again` is the same input, unless it is a stream.
    pub(crate) fn of_rows(
        scene: &Scene,
        mut rows: RoleCursor,
        again: Option<Input>,
    ) -> Result<Self, InputError> {
        // A table says itself which column has its ids.
        rows.offers.withdraw(scene.has_table().then_some(Role::Id));
        rows.offers.withdraw(Role::RADII.into_iter().filter(|_| scene.takes_bare_places()));
        let (settings, label) = (scene.settings.clone(), rows.label.clone());
        let refusal = |fault| label.error(None, fault);
        let requests = match (rows.raster.take(), settings.cell) {
            (Some(raster), _) => {
                let reader =
                    RasterReader::new(scene.clone(), raster, &mut rows).map_err(refusal)?;
                Self { is_raster: true, ..Self::new(rows, settings, reader) }
            }
            (None, Some(size)) => {
                let mut cutter = Cutter::new(scene.clone(), size);
                if let Some(input) = &again {
                    cutter.count_ahead(reopened(scene, input)?).map_err(refusal)?;
                }
                Self::new(rows, settings, cutter)
            }
            (None, None) => return Ok(Self::new(rows, settings, RowReader::new(scene.clone()))),
        };
        Ok(Self {
            cell_source: again.map(|input| CellSource { scene: scene.clone(), input }),
            ..requests
        })
    }

    /// If the requests are cells and do not come from a stream, the means to read them again. It is given once.
    pub fn take_cell_source(&mut self) -> Option<CellSource> {
        self.cell_source.take()
    }

    /// The side of a cell, if the requests so far have been cells.
    pub fn cell_size(&self) -> Option<Spacing> {
        self.reader.cell_size()
    }

    pub(crate) fn into_forecast(self) -> Self {
        Self { subject: Subject::Forecast, ..self }
    }
}

fn reopened(scene: &Scene, input: &Input) -> Result<RoleCursor, InputError> {
    let stream = || InputError::new(&input.name, None, "it is a stream, and cannot be read again");
    open_requests(input.again().ok_or_else(stream)?, scene.content())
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
        Self {
            rows,
            reader,
            settings,
            count: 0,
            is_raster: false,
            cell_source: None,
            last_length: 0,
            error: None,
            is_done: false,
            subject,
            ahead,
        }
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
        messages.extend(self.placed(self.reader.account(&self.rows).notes));
        messages.extend(self.on_distance_from_roads(false));
        messages
    }

    fn placed(&self, texts: Vec<String>) -> impl Iterator<Item = Message> {
        texts.into_iter().map(|text| self.rows.label.note(None, text))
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
            .chain(self.placed(self.reader.account(&self.rows).warnings))
            .chain(self.on_distance_from_roads(true))
            .collect()
    }

    /// How the rows so far were read.
    pub fn reading(&self) -> Reading {
        let system = self.reader.reach_reader().and_then(ReachReader::system);
        let off_road =
            self.reader.reach_reader().and_then(|reader| Some(reader.gauge.as_ref()?.off_road()));
        let of_rows = self.rows.reading(self.subject);
        let account::Account { details, cell_size, .. } = self.reader.account(&self.rows);
        Reading {
            count: self.count,
            system: system.map(System::name),
            off_road,
            details,
            cell_size,
            has_ids: of_rows.has_ids || self.is_raster,
            has_geometry: of_rows.has_geometry && !self.is_raster,
            ..of_rows
        }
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
        // A raster's faults name their cells themselves, and what the content as a whole lacks has no line.
        let has_line = |fault: &Fault| !self.is_raster && fault.kind() != Some(FaultKind::Content);
        self.error = filled
            .err()
            .map(|fault| self.rows.label.error(has_line(&fault).then(|| self.rows.line()), fault));
        self.last_length = filling.lines.len();
        self.count += self.last_length as u64;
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
                share_of_cells: self.reader.share_of_cells(),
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
