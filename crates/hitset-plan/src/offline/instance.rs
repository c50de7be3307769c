//! Sites and all their requests, read to the end.

use std::sync::Arc;
use std::time::{Duration, Instant};

use hitset::cover::SetSystem;
use hitset::forecast::Forecast;
use hitset::{Error, OpenSet, Reach};
use hitset_io::{CellSource, Occasion, Opened, OwnColumns, Reading, Requests, SiteTable, Sources};
use hitset_message::mention;
use hitset_model::solving::Deadline;
use hitset_model::{Candidates, Demand, Headcount, OpenSites, Request, Standing};

use super::lister::{Lister, Listing, Members, Numbering, checked_pairs};
use crate::cells::{Merged, Merger, Survey};
use crate::lack::{Lack, estimated_pairs};
use crate::needs::Needs;
use crate::online::foresight::Foresight;
use crate::output::Unreachable;
use crate::readings::Readings;
use crate::{FaultKind, Note, PlanError, Progress, Thresholds, routed};

/// Sites and all their requests, for questions that are asked in hindsight.
///
/// ```
/// use hitset_plan::io::{Input, Sources};
/// use hitset_plan::{Instance, Question};
///
/// let towns = r#"{"sites": ["mill", "dock"]} {"sites": ["quarry", "dock"]}"#;
/// let sources = Sources::new(Input::new("depots", &b"id\nmill\nquarry\ndock\n"[..]))
///     .with_requests(Input::new("towns", towns.as_bytes()));
/// let instance = Instance::read(sources, &mut |_| {})?;
/// let best = instance.optimum(&Question::new(), &mut |_| {})?;
/// assert_eq!(best.to_json()["sites"][0], "dock");
/// # Ok::<(), hitset_plan::PlanError>(())
/// ```
#[derive(Debug)]
pub struct Instance {
    pub(crate) site_table: SiteTable,
    pub(crate) open: OpenSites,
    /// In the parts in which it was read. Of cells, it has only what stands for those that lack sites.
    pub(crate) demand: Arc<[Demand]>,
    /// By part, or none at all if they were not kept.
    pub(crate) own_columns: Arc<[OwnColumns]>,
    /// By part, if they were read from an input: the line or row of each request.
    pub(crate) lines: Arc<[Vec<u64>]>,
    /// By request: how many more open sites it needs and could have.
    lacks: Vec<u32>,
    /// If the requests are cells, and are not each kept.
    pub(crate) cells: Option<Arc<CellSource>>,
    /// By request, as a [`Lack`] has it, or none at all.
    widenings: Vec<f64>,
    /// With the sites that are open from the start.
    pub(crate) count: Headcount,
    pub(crate) needs: Needs,
    pub(crate) unreachable: Unreachable,
    pub(crate) forecast: Forecast,
    notes: Vec<Note>,
    readings: Readings,
    routing_time: Duration,
}

impl Instance {
    /// Reads the sources to their end.
    pub fn read(sources: Sources, progress: &mut dyn FnMut(Progress)) -> Result<Self, PlanError> {
        Self::read_with_thresholds(sources, &Thresholds::default(), progress)
    }

    #[doc(hidden)]
    pub fn read_with_thresholds(
        sources: Sources,
        thresholds: &Thresholds,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<Self, PlanError> {
        let (needs, start) = (Needs::of(&sources), Instant::now());
        let (keeps_cells, has_capacities) = (sources.keeps_cells(), sources.has_capacities());
        let Opened { sites: site_table, requests, forecast, .. } =
            sources.read_for(Occasion::default(), Progress::of_reading(progress))?;
        if has_capacities
            && site_table.candidates().capacities().is_none()
            && !site_table.sites().is_empty()
        {
            return Err(PlanError::setting(format!(
                "none of the sites' files has the column that {} names",
                mention("site-column capacity=HEADER")
            )));
        }
        let mut instance = Self::without_requests(site_table, needs);
        if let Some(requests) = forecast {
            instance.forecast = Foresight::read(
                requests,
                &instance.site_table,
                thresholds,
                &mut instance.notes,
                &mut instance.readings,
                progress,
            )?
            .forecast;
        }
        let Some(mut requests) = requests else { return Ok(instance) };
        let source = requests.take_cell_source();
        let has_cells = source.is_some();
        let mut instance = match source {
            Some(source) if !keeps_cells => {
                instance.with_cells(&mut requests, source, thresholds, progress)?
            }
            source => {
                instance.with_rows(&mut requests, source, thresholds.most_kept_cells, progress)?
            }
        };
        instance.notes.extend(Note::on_requests(&requests));
        instance.readings.add_requests(&requests);
        if instance.site_table.roads().is_some()
            || instance.site_table.has_made_sites()
            || has_cells
        {
            instance.routing_time = start.elapsed();
        }
        Ok(instance)
    }

    /// Keeps every request. If they are cells, then `cells` is their source, and there may be only so many.
    fn with_rows(
        self,
        requests: &mut Requests<Reach>,
        cells: Option<CellSource>,
        most_cells: u64,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<Self, PlanError> {
        let (mut parts, mut own_columns, mut lines, mut count) =
            (Vec::new(), Vec::new(), Vec::new(), 0);
        for batch in requests.by_ref() {
            let batch = batch?;
            progress(Progress::of_batch(&batch));
            count += batch.ranges().len() as u64;
            // Past the limit they are only counted, to find the size that would fit.
            if cells.is_none() || count <= most_cells {
                self.admit(batch.demand(), |index, error| batch.error(index, error).into())?;
                lines.push(
                    (0..batch.ranges().len()).filter_map(|index| batch.line(index)).collect(),
                );
                let (demand, columns) = batch.into_parts();
                parts.push(demand);
                own_columns.extend(columns);
            }
        }
        if let Some(source) = cells.filter(|_| count > most_cells) {
            return Err(crate::cells::too_many_to_keep(requests, &source, count, most_cells));
        }
        Self { own_columns: own_columns.into(), lines: lines.into(), ..self }
            .with_demand(parts, progress)
    }

    fn with_cells(
        self,
        requests: &mut Requests<Reach>,
        source: CellSource,
        thresholds: &Thresholds,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<Self, PlanError> {
        let merger =
            Merger { source: &source, site_table: &self.site_table, open: &self.open, thresholds };
        let (Survey { count, unreachable, .. }, mut merged) = merger.merge(requests, progress)?;
        let demand = [merged.take_demand(self.needs.common)?].into();
        let Merged { lacks, widenings, .. } = merged;
        Ok(Self {
            demand,
            lacks,
            widenings,
            count,
            unreachable,
            cells: Some(source.into()),
            ..self
        })
    }

    /// An instance of a model that a program has made, without any file.
    ///
    /// ```
    /// use hitset_plan::model::{Candidates, Demand, Ids, SiteId, SiteList};
    /// use hitset_plan::{Instance, Question};
    ///
    /// let depots = Candidates::without_places(Ids::from_iter(["mill", "quarry", "dock"]))?;
    /// let [mill, quarry, dock] = [0, 1, 2].map(SiteId::new);
    /// let minutes = [[(mill, 4.0), (dock, 21.0)], [(quarry, 9.0), (dock, 17.5)]];
    /// let reaches = minutes.map(|row| SiteList::by_value(row).into());
    /// let towns = Demand::new(reaches.into(), ["Ash", "Elm"].into_iter().collect())?;
    ///
    /// let instance = Instance::new(depots, towns)?;
    /// let findings = instance.optimum(&Question::new(), &mut |_| {})?.into_findings();
    /// let ash = findings.answer().assignments().next().unwrap();
    /// assert_eq!((ash.site, ash.distance), (Some(dock), Some(21.0)));
    /// # Ok::<(), hitset_plan::PlanError>(())
    /// ```
    pub fn new(candidates: Candidates, demand: Demand) -> Result<Self, PlanError> {
        let instance = Self::without_requests(candidates.into(), Needs::of_demand(&demand));
        instance.admit(&demand, |index, error| {
            PlanError::new(FaultKind::Content, format!("request {:?}: {error}", demand.id(index)))
        })?;
        // The requests have no columns, but a page can show them all the same.
        Self { own_columns: [OwnColumns::default()].into(), ..instance }
            .with_demand(vec![demand], &mut |_| {})
    }

    fn without_requests(site_table: SiteTable, needs: Needs) -> Self {
        Self {
            open: OpenSites::at_start(site_table.candidates()),
            demand: Arc::default(),
            own_columns: Arc::default(),
            lines: Arc::default(),
            lacks: Vec::new(),
            cells: None,
            widenings: Vec::new(),
            count: Headcount::default(),
            needs,
            unreachable: Unreachable::default(),
            notes: Note::on_sites(&site_table),
            readings: Readings::of(&site_table),
            routing_time: Duration::ZERO,
            forecast: Forecast::new(),
            site_table,
        }
    }

    /// Refuses a request that does not suit the sites. `refusal` places its error.
    fn admit(
        &self,
        demand: &Demand,
        refusal: impl Fn(usize, Error) -> PlanError,
    ) -> Result<(), PlanError> {
        let mut reaches = demand.reaches().iter().enumerate();
        reaches.try_for_each(|(index, reach)| {
            self.open.admit(reach).map_err(|error| refusal(index, error))
        })
    }

    /// Takes all the requests, and counts how they stand.
    fn with_demand(
        mut self,
        mut parts: Vec<Demand>,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<Self, PlanError> {
        // Without a limit the lists would be a full matrix, so a search makes what it needs of them.
        if !self.site_table.options().has_unlimited_reach() {
            routed::list_all(
                self.site_table.candidates(),
                parts.iter_mut().flat_map(Demand::reaches_mut),
                progress,
            )?;
        }
        for demand in &parts {
            self.count.note_weights(demand.has_weights());
            for request in demand.requests() {
                let supply = self.open.supply(request.reach, request.need);
                self.count.add_supplied(&request, supply);
                self.lacks.push(supply.lack() as u32);
                if supply.standing() == Standing::Unreachable {
                    self.unreachable.add(request.id, request.reach, self.site_table.candidates());
                }
            }
        }
        Ok(Self { demand: parts.into(), ..self })
    }

    /// The sites.
    pub fn sites(&self) -> &SiteTable {
        &self.site_table
    }

    /// For another solver: the closed sites of each request that lacks some, with how many it lacks
    /// and its weight. Sites, costs and requests are as their files have them, but cells with the same sites
    /// are one set.
    pub fn system(&self) -> Result<SetSystem, PlanError> {
        if self.greatest_spread().is_some() {
            let cell = mention("cell SIZE");
            return Err(PlanError::setting(format!(
                "the cells make too many pairs to be listed for another solver; make larger ones with {cell}"
            )));
        }
        let (lacks, numbering) = (self.lacks(), Numbering::as_stated(&self.site_table));
        let lister = Lister {
            open: &self.open,
            numbering: &numbering,
            members: Members::InReach,
            listing: Listing::WithWeights,
            deadline: Deadline::NEVER,
            thresholds: &Thresholds::default(),
        };
        let (mut system, _) = lister.system(&lacks, checked_pairs(&lacks, &self.open)?)?;
        self.add_served_weight(&mut system)?;
        Ok(system)
    }

    /// Adds the weight of the requests that are served from the start.
    pub(crate) fn add_served_weight(&self, system: &mut SetSystem) -> Result<(), Error> {
        system.push_with([], 0, self.count.covered_weight()).map(drop)
    }

    /// How long it took to read the inputs and find their routes, if there are roads, cells or sites
    /// to be made. A question's time limit leaves that out, since on a large map it would leave nothing for the
    /// search.
    pub fn routing_time(&self) -> Duration {
        self.routing_time
    }

    /// How each input was read.
    pub fn readings(&self) -> &[Reading] {
        self.readings.all()
    }

    /// The notes on the inputs.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// The first unreachable requests, and a warning if most are.
    pub fn notes_on_unreachable(&self) -> Vec<Note> {
        self.unreachable.notes(&self.site_table, self.count.requests())
    }

    /// If cells are taken in blocks, how far one can be from its block's centre.
    pub(crate) fn greatest_spread(&self) -> Option<f64> {
        Some(self.widenings.iter().fold(0.0, |most, own| own.max(most)) / 2.0)
            .filter(|&own| own > 0.0)
    }

    /// Shows `visit` all the requests in order, some at a time. Cells are read again for that.
    pub(crate) fn for_each_part(
        &self,
        mut visit: impl FnMut(&Demand) -> Result<(), PlanError>,
    ) -> Result<(), PlanError> {
        match &self.cells {
            Some(source) => source.read()?.try_for_each(|batch| visit(batch?.demand())),
            None => self.demand.iter().try_for_each(visit),
        }
    }

    /// About how many pairs of a request and a site in its reach the demand has.
    pub(crate) fn estimated_pairs(&self) -> usize {
        estimated_pairs(self.requests().map(|request| request.reach), self.lacks.len(), &self.open)
    }

    /// The ids of the requests that are the sets of the [system](Self::system).
    pub(crate) fn ids_of_sets(&self) -> impl Iterator<Item = &str> {
        self.requests()
            .zip(&self.lacks)
            .filter(|(_, lack)| **lack > 0)
            .map(|(request, _)| request.id)
    }

    /// Each request of the demand, in order.
    pub(crate) fn requests(&self) -> impl Iterator<Item = Request<'_>> {
        self.demand.iter().flat_map(Demand::requests)
    }

    pub(crate) fn lacks(&self) -> Vec<Lack<'_>> {
        let widenings = self.widenings.iter().copied().chain(std::iter::repeat(0.0));
        let lacks =
            self.requests().zip(&self.lacks).zip(widenings).map(|((request, &lack), widening)| {
                Lack {
                    reach: request.reach,
                    sites: lack as usize,
                    weight: request.weight,
                    widening,
                }
            });
        lacks.filter(|lack| lack.sites > 0).collect()
    }
}
