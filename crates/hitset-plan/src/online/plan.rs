//! An online plan: requests are served as they come, and an opened site stays open.

use std::fmt;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};

use hitset::forecast::Forecast;
use hitset::{Decision, Reach, SiteId};
use hitset_io::{Batch, Input, Opened, Reading, Requests, SiteTable, Sources};
use hitset_model::{Baseline, with_causes};
use hitset_store::Store;

use super::PlanOptions;
use super::certificate::Witnesses;
use super::engine::{self, Witnessed};
use super::foresight::Foresight;
use super::pipeline::{decide, read_ahead, stream_to_end};
use super::record::Record;
use super::remarks;
use super::resume::{self, Past};
use crate::needs::Needs;
use crate::readings::Readings;
use crate::{Note, PlanError, Progress};

/// Sites, and those of them that requests have opened so far. The [crate's example](crate) makes one.
pub struct Plan {
    pub(super) site_table: SiteTable,
    pub(super) options: PlanOptions,
    pub(super) server: Witnessed,
    pub(super) record: Record,
    /// The sources' own, until they are served.
    requests: Option<Requests<Reach>>,
    pub(super) open_before: usize,
    /// How many of the record's openings are from earlier runs.
    pub(super) earlier_openings: usize,
    pub(super) foresight: Option<Foresight>,
    notes: Vec<Note>,
    pub(super) readings: Readings,
    /// The sources' own requests are among the readings already.
    has_read_ahead: bool,
}

impl Plan {
    /// Reads the sites and any table or roads, and goes on from the stored plan if there is one.
    pub fn open(
        sources: Sources,
        options: &PlanOptions,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<Self, PlanError> {
        options.check()?;
        crate::sense::check_no_capacities(&sources, "run")?;
        let occasion = resume::occasion(options.state.as_deref()).online();
        let (asked, needs) = (options, Needs::of(&sources));
        let options = &asked.suited_to_plan(needs);
        let reach = sources.options().clone();
        let Opened { sites: site_table, mut requests, forecast, .. } =
            sources.read_for(occasion, Progress::of_reading(progress))?;
        let (mut notes, mut readings) = (Note::on_sites(&site_table), Readings::of(&site_table));
        let has_read_ahead = readings.add_if_short(requests.as_mut());
        let read = |requests| {
            Foresight::read(
                requests,
                &site_table,
                &options.thresholds,
                &mut notes,
                &mut readings,
                progress,
            )
        };
        let foresight = forecast.map(read).transpose()?;
        // This comes before the stored plan is opened, so that a refusal leaves no file behind.
        engine::check(&site_table, options)?;
        let mut record = Record::default();
        if let Some(path) = &options.state {
            let (store, past) = Past::read(path, &site_table, &reach, needs, options, &mut notes)?;
            (record.store, record.past) = (Some(store), past);
        }
        let none = Forecast::new();
        let forecast = foresight.as_ref().map_or(&none, |foresight| &foresight.forecast);
        let start = |options: &PlanOptions, progress: &mut dyn FnMut(Progress)| {
            engine::start(&site_table, record.past.start(&site_table), forecast, options, progress)
        };
        let engine = record.past.resume(options, start, progress)?;

        notes.extend(remarks::on_method(options, &site_table, &engine, foresight.as_ref()));
        notes.extend(remarks::on_lean_form(asked, options, needs));
        // The summary is about this run alone.
        record.baseline = Some(Baseline::new(site_table.candidates(), engine.open().members()));
        let (open_before, earlier_openings) =
            (engine.open().members().len(), record.past.openings.len());
        Ok(Self {
            site_table,
            options: options.clone(),
            server: Witnessed { engine, witnesses: Witnesses::new(&options.thresholds) },
            record,
            requests,
            open_before,
            earlier_openings,
            foresight,
            notes,
            readings,
            has_read_ahead,
        })
    }

    /// Looks for the faults that [`open`](Self::open) would find whatever the requests are. A front end
    /// that has none yet can so refuse bad input at once, and open the plan when the first ones come.
    pub fn try_out(
        sources: Sources,
        options: &PlanOptions,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<(), PlanError> {
        options.check()?;
        crate::sense::check_no_capacities(&sources, "run")?;
        let has_content =
            |path: &&std::path::PathBuf| path.metadata().is_ok_and(|about| about.len() > 0);
        options.state.as_ref().filter(has_content).map(Store::open_sites_of).transpose()?;
        Ok(sources.try_out_in_stages(Progress::of_reading(progress))?)
    }

    /// Serves the requests of the plan's sources. Each batch is stored, and then delivered with its
    /// decisions, while the next ones are read and decided on other threads.
    pub fn run<E: From<PlanError>>(
        mut self,
        mut deliver: impl FnMut(&Batch<Reach>, &[Decision], &SiteTable) -> Result<(), E>,
    ) -> Result<Self, E> {
        self.record.failure.clone().map_or(Ok(()), Err)?;
        let Some(requests) = self.requests.take() else { return Ok(self) };
        let (server, requests) = stream_to_end(requests, self.server, |batch, decisions| {
            self.record.add(batch, decisions, &self.site_table)?;
            deliver(batch, decisions, &self.site_table)
        })?;
        self.server = server;
        self.take_account_of(&requests, true);
        Ok(self)
    }

    /// Serves more requests, and gives each one's id and decision. After a bad request the plan can
    /// go on, and those before it stay served.
    pub fn serve(&mut self, input: Input) -> Result<Vec<(String, Decision)>, PlanError> {
        let mut answers = Vec::new();
        self.serve_until(Some(input), &AtomicBool::new(false), |batch, decisions| {
            let ids = (0..decisions.len()).map(|index| batch.id(index).to_owned());
            answers.extend(ids.zip(decisions.iter().cloned()));
        })?;
        Ok(answers)
    }

    /// Serves more requests, or with `None` those of the plan's sources, until another thread sets `stop`.
    /// Each batch is stored, and then delivered with the decisions that it got. The plan can go on after
    /// a stop, or after a bad request.
    pub fn serve_until(
        &mut self,
        input: Option<Input>,
        stop: &AtomicBool,
        mut deliver: impl FnMut(&Batch<Reach>, &[Decision]),
    ) -> Result<(), PlanError> {
        self.record.failure.clone().map_or(Ok(()), Err)?;
        let given = input.map(|input| Requests::reaching(&self.site_table, input)).transpose()?;
        let are_own = given.is_none();
        let Some(mut requests) = given.or_else(|| self.requests.take()) else { return Ok(()) };
        read_ahead(&mut requests, |batch| {
            let (decisions, refusal) = decide(&mut self.server, &batch, stop);
            self.record.add(&batch, &decisions, &self.site_table)?;
            deliver(&batch, &decisions);
            match refusal {
                Some(error) => Err(PlanError::from(error)),
                None if stop.load(Ordering::Relaxed) => Ok(ControlFlow::Break(())),
                None => Ok(ControlFlow::Continue(())),
            }
        })?;
        self.take_account_of(&requests, are_own);
        Ok(())
    }

    /// For requests that have been served. `are_own` says that they are those of the plan's sources.
    fn take_account_of(&mut self, requests: &Requests<Reach>, are_own: bool) {
        self.notes.extend(Note::on_requests(requests));
        if !(are_own && self.has_read_ahead) {
            self.readings.add_requests(requests);
        }
    }

    /// Lets go of the stored plan's file. Results can still be asked for, but no more is served.
    pub fn close(&mut self) {
        self.record.store = None;
        self.record.failure.get_or_insert_with(|| PlanError::setting("the plan is closed"));
    }

    /// The sites.
    pub fn sites(&self) -> &SiteTable {
        &self.site_table
    }

    /// Every open site in the order of opening, with the request that opened it.
    pub fn open_sites(&self) -> Vec<(SiteId, Option<&str>)> {
        let openings = self.record.past.openings.iter();
        let causes = openings
            .flat_map(|opening| opening.sites().iter().map(|&site| (site, opening.request())));
        with_causes(self.server.engine.open().members(), causes)
    }

    /// How the inputs were read that have become known since the last call. Requests that are long, or
    /// come over a pipe, are known only at their end.
    pub fn take_readings(&mut self) -> Vec<Reading> {
        self.readings.take_untold()
    }

    /// The notes on the inputs that have come up since the last call.
    pub fn take_notes(&mut self) -> Vec<Note> {
        std::mem::take(&mut self.notes)
    }
}

impl fmt::Debug for Plan {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Plan")
            .field("options", &self.options)
            .field("tally", &self.server.engine.tally())
            .finish_non_exhaustive()
    }
}
