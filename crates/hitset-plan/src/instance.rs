//! Sites and all their requests, read to the end.

use hitset::cover::SetSystem;
use hitset::forecast::Forecast;
use hitset::{Error, OpenSet, Reach, SiteId};
use hitset_io::{Batch, Opened, SiteTable, Sources};

use crate::demand::{Demand, Headcount, Needs};
use crate::foresight::Foresight;
use crate::open::Open;
use crate::pairs::{Lack, Lister, Numbering, checked_pairs};
use crate::unreachable::Unreachable;
use crate::{Note, PlanError, Progress};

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
    pub(crate) table: SiteTable,
    pub(crate) open: Open,
    pub(crate) batches: Vec<Batch<Reach>>,
    /// By request: how many more open sites it needs and could have.
    lacks: Vec<u32>,
    /// With the sites that are open from the start.
    pub(crate) count: Headcount,
    pub(crate) needs: Needs,
    pub(crate) unreachable: Unreachable,
    pub(crate) forecast: Forecast,
    notes: Vec<Note>,
}

impl Instance {
    /// Reads the sources to their end.
    pub fn read(sources: Sources, progress: &mut dyn FnMut(Progress)) -> Result<Self, PlanError> {
        let needs = Needs::of(&sources);
        let Opened { sites: table, requests, forecast, .. } =
            sources.read(|read, size| progress(Progress::Table(read, size)))?;
        let mut instance = Self {
            open: Open::at_start(&table),
            batches: Vec::new(),
            lacks: Vec::new(),
            count: Headcount::default(),
            needs,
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
            for (index, demand) in Demand::all_in(&batch).enumerate() {
                instance.add(&demand).map_err(|error| batch.error(index, error))?;
            }
            instance.count.has_weights |= batch.has_weights();
            progress(Progress::Requests(batch.bytes_read()));
            instance.batches.push(batch);
        }
        instance.notes.extend(requests.messages().into_iter().map(Note::from));
        Ok(instance)
    }

    fn add(&mut self, demand: &Demand) -> Result<(), Error> {
        self.open.admit(demand.reach)?;
        let supply = self.open.supply(demand.reach, demand.need);
        self.count.add_supplied(demand, supply);
        self.lacks.push(supply.lack() as u32);
        if supply.possible == 0 {
            self.unreachable.add(demand.id, demand.reach);
        }
        Ok(())
    }

    /// The sites.
    pub fn sites(&self) -> &SiteTable {
        &self.table
    }

    /// For another solver: the closed sites of each request that lacks some, with how many it lacks
    /// and its weight. Sites, costs and requests are as their files have them.
    pub fn system(&self) -> Result<SetSystem, PlanError> {
        let (lacks, numbering) = (self.lacks(), Numbering::as_stated(&self.table));
        let lister = Lister {
            open: &self.open,
            numbering: &numbering,
            shortlist: None,
            is_for_a_cover: false,
            clock: None,
        };
        let (mut system, _) = lister.system(&lacks, checked_pairs(&lacks, &self.open)?)?;
        self.add_served_weight(&mut system)?;
        Ok(system)
    }

    /// Adds the weight of the requests that are served from the start.
    pub(crate) fn add_served_weight(&self, system: &mut SetSystem) -> Result<(), Error> {
        system.push_with([], 0, self.count.covered_weight).map(drop)
    }

    /// The notes on the inputs.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// The first unreachable requests, and a warning if most are.
    pub fn notes_on_unreachable(&self) -> Vec<Note> {
        self.unreachable.notes(&self.table, self.count.requests)
    }

    /// Each request, in order.
    pub(crate) fn demands(&self) -> impl Iterator<Item = Demand<'_>> {
        self.batches.iter().flat_map(Demand::all_in)
    }

    pub(crate) fn lacks(&self) -> Vec<Lack<'_>> {
        let lacking = self.demands().zip(&self.lacks).filter(|&(_, &lack)| lack > 0);
        lacking
            .map(|(demand, &lack)| Lack {
                reach: demand.reach,
                sites: lack as usize,
                weight: demand.weight,
            })
            .collect()
    }

    pub(crate) fn cost_of(&self, sites: &[SiteId]) -> f64 {
        sites.iter().fold(0.0, |sum, site| sum + self.open.cost(site))
    }

    /// How the requests would stand with some more sites open.
    pub(crate) fn count_with(&self, sites: &[SiteId]) -> Headcount {
        let open = self.open.clone().with(sites);
        let mut count = Headcount { has_weights: self.count.has_weights, ..Headcount::default() };
        self.demands()
            .for_each(|demand| count.add_supplied(&demand, open.supply(demand.reach, demand.need)));
        count
    }
}
