//! Sites and all their requests, read to the end.

use hitset::cover::SetSystem;
use hitset::forecast::Forecast;
use hitset::{OpenSet, Reach};
use hitset_io::{Batch, Opened, SiteTable, Sources};

use crate::foresight::Foresight;
use crate::open::Open;
use crate::unreachable::Unreachable;
use crate::{Note, PlanError, Progress};

/// Sites and all their requests, for questions that are asked in hindsight.
///
/// ```
/// use std::time::Duration;
///
/// use hitset_plan::Instance;
/// use hitset_plan::io::{Input, Sources};
///
/// let towns = r#"{"sites": ["mill", "dock"]} {"sites": ["quarry", "dock"]}"#;
/// let sources = Sources::new(Input::new("depots", &b"id\nmill\nquarry\ndock\n"[..]))
///     .with_requests(Input::new("towns", towns.as_bytes()));
/// let instance = Instance::read(sources, &mut |_| {})?;
/// let best = instance.optimum(Duration::from_secs(1), 0, &mut |_| {});
/// assert_eq!(best.to_json()["sites"][0], "dock");
/// # Ok::<(), hitset_plan::PlanError>(())
/// ```
#[derive(Debug)]
pub struct Instance {
    pub(crate) table: SiteTable,
    pub(crate) open: Open,
    pub(crate) batches: Vec<Batch<Reach>>,
    pub(crate) system: SetSystem,
    pub(crate) unreachable: Unreachable,
    pub(crate) forecast: Forecast,
    notes: Vec<Note>,
}

impl Instance {
    /// Reads the sources to their end.
    pub fn read(sources: Sources, progress: &mut dyn FnMut(Progress)) -> Result<Self, PlanError> {
        let Opened { sites: table, requests, forecast, .. } =
            sources.read(|read, size| progress(Progress::Table(read, size)))?;
        let mut instance = Self {
            open: Open::at_start(&table),
            batches: Vec::new(),
            system: SetSystem::over(table.sites()),
            unreachable: Unreachable::default(),
            notes: Note::on_sites(&table),
            forecast: Forecast::new(),
            table,
        };
        if let Some(requests) = forecast {
            instance.forecast =
                Foresight::read(requests, &instance.open, &mut instance.notes)?.forecast;
        }
        let Some(mut requests) = requests else { return Ok(instance) };
        for batch in requests.by_ref() {
            let batch = batch?;
            for (index, reach) in batch.ranges().iter().enumerate() {
                if !instance.add(reach).map_err(|error| batch.error(index, error))? {
                    instance.unreachable.add(batch.id(index), reach);
                }
            }
            progress(Progress::Requests(batch.bytes_read()));
            instance.batches.push(batch);
        }
        instance.notes.extend(requests.messages().into_iter().map(Note::from));
        Ok(instance)
    }

    /// Says whether the request reaches any site.
    fn add(&mut self, reach: &Reach) -> Result<bool, hitset::Error> {
        self.open.admit(reach)?;
        if self.open.open_site_in(reach).is_some() {
            return Ok(true);
        }
        let mut members = Vec::new();
        self.open.for_each_site_in(reach, |site| members.push(site.index()));
        self.system.push(members)
    }

    /// The sites.
    pub fn sites(&self) -> &SiteTable {
        &self.table
    }

    /// For another solver: the sites of each request that is neither unreachable nor served from
    /// the start, with the costs as the file has them.
    pub fn system(&self) -> Result<SetSystem, PlanError> {
        let costs = self.table.stated_costs().unwrap_or(self.system.costs());
        let mut system = SetSystem::new(costs.to_vec())?;
        self.system.sets().try_for_each(|set| system.push(set).map(drop))?;
        Ok(system)
    }

    /// The notes on the inputs.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// The first unreachable requests, and a warning if most are.
    pub fn notes_on_unreachable(&self) -> Vec<Note> {
        self.unreachable.notes(&self.table, self.request_count())
    }

    pub(crate) fn request_count(&self) -> u64 {
        self.batches.iter().map(|batch| batch.ranges().len() as u64).sum()
    }

    /// Each request's id and reach, in order.
    pub(crate) fn requests(&self) -> impl Iterator<Item = (&str, &Reach)> {
        self.batches.iter().flat_map(|batch| {
            batch.ranges().iter().enumerate().map(|(index, reach)| (batch.id(index), reach))
        })
    }
}
