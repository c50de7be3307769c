//! How each request stands with the sites that are open today.

use std::path::Path;
use std::sync::Arc;

use hitset::{OpenSet, Reach, SiteId};
use hitset_io::{Batch, Opened, Reading, Requests, SiteTable, Sources};
use hitset_message::figures::counted;
use hitset_message::mention;
use hitset_model::{Answer, Assignment, Census, OpenSites, Standing};
use hitset_plot::Picture;
use hitset_report::{Sample, Verdict};
use hitset_store::Store;
use serde_json::{Value, json};

use super::Served;
use crate::online::resume::{self, locate};
use crate::output::counts::{reached, short_line, with_fields};
use crate::output::{ShownRequests, Unreachable, Wording};
use crate::readings::Readings;
use crate::{
    Assigned, FaultKind, Findings, Note, NoteKind, PlanError, Progress, Tiles, routed, save, sense,
};

/// The sites that are open, by their column or in a stored plan, and what they reach. It opens nothing.
///
/// ```
/// use hitset_plan::io::{Input, Sources};
/// use hitset_plan::{Coverage, PlanError, Standing};
///
/// let sources = Sources::new(Input::new("depots", &b"id,x,y,open\nmill,0,0,1\ndock,9,0,0\n"[..]))
///     .with_requests(Input::new("towns", &b"x,y,radius\n7,0,3\n"[..]));
/// let mut coverage = Coverage::open(sources, None, &mut |_| {})?;
/// coverage.run(&mut |_| {}, |rows, _| {
///     assert_eq!((rows[0].standing, rows[0].distance), (Standing::Uncovered, Some(7.0)));
///     Ok::<(), PlanError>(())
/// })?;
/// assert_eq!(coverage.to_json()["covered_weight"], 0);
/// # Ok::<(), PlanError>(())
/// ```
#[derive(Debug)]
pub struct Coverage {
    site_table: SiteTable,
    open: OpenSites,
    requests: Option<Requests<Reach>>,
    census: Census,
    unreachable: Unreachable,
    sample: Arc<Sample>,
    notes: Vec<Note>,
    readings: Readings,
    /// The requests are among the readings already.
    has_read_ahead: bool,
}

impl Coverage {
    /// Reads the sites, any table or roads, and the open sites of any stored plan, which is not changed.
    pub fn open(
        sources: Sources,
        state: Option<&Path>,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<Self, PlanError> {
        sense::check_no_capacities(&sources, "coverage")?;
        let read_stored = |path: &Path| {
            let is_missing = path.try_exists().is_ok_and(|exists| !exists);
            Store::open_sites_of(path).map_err(|error| match is_missing {
                true => PlanError::new(FaultKind::NotFound, error.to_string()),
                false => error.into(),
            })
        };
        let stored = state.map(read_stored).transpose()?.unwrap_or_default();
        let stored_ids = stored.iter().map(|site| site.id().to_owned()).collect();
        let occasion = resume::occasion(state).watching(stored_ids).for_coverage();
        let Opened { sites: site_table, mut requests, .. } =
            sources.read_for(occasion, Progress::of_reading(progress))?;
        let stored = locate(&stored, &site_table)
            .map_err(|cause| PlanError::stored_plan(state.unwrap_or(Path::new("")), cause))?;
        let open = OpenSites::at_start(site_table.candidates()).with(&stored);
        let mut notes = Note::on_sites(&site_table);
        if open.members().is_empty() {
            let [existing, column, state] =
                ["existing FILE", "site-column open=HEADER", "state"].map(mention);
            let text = format!(
                "no site is open; if all of a file's sites are, give it with {existing}; otherwise mark some in a column named open, name that column with {column}, or give a stored plan with {state}"
            );
            notes.push(Note::new(NoteKind::Warning, text));
        }
        let mut readings = Readings::of(&site_table);
        Ok(Self {
            has_read_ahead: readings.add_if_short(requests.as_mut()),
            readings,
            site_table,
            open,
            requests,
            census: Census::default(),
            unreachable: Unreachable::default(),
            notes,
            sample: Arc::default(),
        })
    }

    /// Goes through the requests of the sources, and delivers their rows a batch at a time.
    pub fn run<E: From<PlanError>>(
        &mut self,
        progress: &mut dyn FnMut(Progress),
        mut deliver: impl FnMut(&[Served], &SiteTable) -> Result<(), E>,
    ) -> Result<(), E> {
        let Some(mut requests) = self.requests.take() else { return Ok(()) };
        // The sender of a stream may wait for each answer.
        let one_at_a_time = self.site_table.candidates().routes().is_none() || requests.is_stream();
        let length = if one_at_a_time { 1 } else { routed::MOST_GATHERED };
        routed::in_rounds(&mut requests, length, progress, |batches, progress| {
            self.assess(batches, progress, &mut deliver)
        })?;
        if !self.has_read_ahead {
            self.readings.add_requests(&requests);
        }
        self.notes.extend(Note::on_requests(&requests));
        self.notes.extend(sense::one_site_for_all(
            &self.site_table,
            self.open.members().len(),
            &self.census.count,
        ));
        self.notes.extend(self.unreachable.notes(&self.site_table, self.census.count.requests()));
        Ok(())
    }

    /// The same, and saves [who goes where](Assigned) if there is a path for that.
    pub fn run_saving<E: From<PlanError>>(
        &mut self,
        assignments: Option<&Path>,
        progress: &mut dyn FnMut(Progress),
        mut deliver: impl FnMut(&[Served], &SiteTable) -> Result<(), E>,
    ) -> Result<(), E> {
        let Some(path) = assignments else { return self.run(progress, deliver) };
        save::assigned_rows(path, |write| {
            self.run(progress, |rows, sites| {
                write(&rows.iter().map(Assigned::of_served).collect::<Vec<_>>(), sites)?;
                deliver(rows, sites)
            })
        })
    }

    /// Counts some batches, and delivers their rows as far as the first bad request.
    fn assess<E: From<PlanError>>(
        &mut self,
        batches: &[Batch<Reach>],
        progress: &mut dyn FnMut(Progress),
        deliver: &mut impl FnMut(&[Served], &SiteTable) -> Result<(), E>,
    ) -> Result<(), E> {
        let all = batches.iter().flat_map(|batch| batch.demand().requests());
        let admitted: Vec<_> =
            all.take_while(|request| self.open.admit(request.reach).is_ok()).collect();
        let progress = &mut |done| progress(Progress::Routes(done));
        let mut assignments = self.open.assign_all(&admitted, progress).into_iter();
        for batch in batches {
            let (mut rows, mut standings) = (Vec::new(), Vec::new());
            self.census.count.note_weights(batch.has_weights());
            for assignment in assignments.by_ref().take(batch.ranges().len()) {
                let Assignment { request, supply, .. } = assignment;
                self.census.add(&self.open, &request, assignment.visit(), || supply.standing());
                if supply.standing() == Standing::Unreachable {
                    self.unreachable.add(request.id, request.reach, self.site_table.candidates());
                }
                standings.push(supply.standing());
                rows.push(Served::new(assignment, batch.line(rows.len()).unwrap_or(0)));
            }
            if let Some(columns) = batch.own_columns() {
                Arc::make_mut(&mut self.sample).offer(
                    batch.demand(),
                    columns,
                    standings.into_iter(),
                );
            }
            deliver(&rows, &self.site_table)?;
            if let Some(Err(error)) =
                batch.ranges().get(rows.len()).map(|reach| self.open.admit(reach))
            {
                return Err(PlanError::from(batch.error(rows.len(), error)).into());
            }
        }
        Ok(())
    }

    /// The sites.
    pub fn sites(&self) -> &SiteTable {
        &self.site_table
    }

    /// The open ones.
    pub fn open_sites(&self) -> &[SiteId] {
        self.open.members()
    }

    /// How the inputs were read that have become known since the last call. Long requests are known only
    /// at their end.
    pub fn take_readings(&mut self) -> Vec<Reading> {
        self.readings.take_untold()
    }

    /// The notes that have come up since the last call.
    pub fn take_notes(&mut self) -> Vec<Note> {
        std::mem::take(&mut self.notes)
    }

    /// What the requests so far have come to, and every output that is made from that.
    pub fn findings(&self) -> Findings {
        let answer = Answer::today(&self.open, self.census.count).with_census(self.census.clone());
        let (wording, shown) = (wording(&answer), ShownRequests::Sampled(self.sample.clone()));
        Findings::new(
            answer,
            &self.site_table,
            self.readings.all(),
            &self.unreachable,
            shown,
            wording,
        )
    }

    /// The result in one line.
    pub fn title(&self) -> String {
        self.findings().title().to_owned()
    }

    /// A few lines for people.
    pub fn lines(&self) -> Vec<String> {
        self.findings().lines().to_vec()
    }

    /// The [findings' picture](Findings::picture).
    pub fn picture(&self) -> Result<Picture, PlanError> {
        self.findings().picture()
    }

    /// The [findings' page](Findings::report).
    pub fn report(&self, tiles: Option<&Tiles>) -> String {
        self.findings().report(tiles)
    }

    /// The summary's fields, as one object.
    pub fn to_json(&self) -> Value {
        self.findings().to_json()
    }
}

fn wording(answer: &Answer) -> Wording {
    let (count, open) = (answer.count(), answer.open_in_order().len() as u64);
    let [uncovered, unreachable] =
        [Standing::Uncovered, Standing::Unreachable].map(|each| count.of(each));
    let title = format!(
        "covered by {}: {}; {} uncovered, {unreachable} unreachable",
        counted(open, "open site"),
        reached(count),
        counted(uncovered, "request")
    );
    let own_fields = [("sites", json!(answer.candidates().sites().len())), ("open", json!(open))];
    Wording {
        lines: [title.clone()].into_iter().chain(short_line(count.short())).collect(),
        title,
        fields: with_fields(own_fields, count),
        verdict: Verdict::today(answer),
    }
}
