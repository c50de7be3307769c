//! How each request stands with the sites that are open today.

use std::path::Path;

use hitset::{OpenSet, Reach, SiteId};
use hitset_io::{Opened, Requests, SiteTable, Sources};
use hitset_message::mention;
use hitset_plot::{Ink, Picture};
use hitset_store::Store;
use serde_json::{Value, json};

use crate::demand::{Demand, Headcount, short_line};
use crate::map::Map;
use crate::nearest::nearest_open;
use crate::open::Open;
use crate::report::{Findings, Quality, Sample};
use crate::resume::locate;
use crate::unreachable::Unreachable;
use crate::words::{counted, json_number};
use crate::{Note, NoteKind, PlanError, Progress, Standing, Tiles};

/// One request's row of a [`Coverage`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Served<'a> {
    /// The request's id.
    pub request: &'a str,
    /// Its line or row in its input, from 1.
    pub line: u64,
    /// Whether it has what it needs.
    pub standing: Standing,
    /// The nearest open site in reach, or if there is none the nearest of all, where that is known.
    pub site: Option<SiteId>,
    /// The table's value for that site, or else how far it is: in km on the globe, and in the
    /// coordinates' unit in the plane.
    pub distance: Option<f64>,
    /// How many open sites are in reach.
    pub open_in_reach: usize,
}

impl Served<'_> {
    /// The names of the [`values`](Self::values).
    pub const COLUMNS: [&'static str; 5] =
        ["request", "status", "site", "distance", "open_in_reach"];

    /// The row as a table has it.
    pub fn values(&self, sites: &SiteTable) -> [Value; 5] {
        [
            json!(self.request),
            json!(self.standing.as_str()),
            json!(self.site.map(|site| sites.id(site))),
            self.distance.map_or(Value::Null, json_number),
            json!(self.open_in_reach),
        ]
    }
}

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
    pub(crate) table: SiteTable,
    pub(crate) open: Open,
    requests: Option<Requests<Reach>>,
    pub(crate) count: Headcount,
    pub(crate) unreachable: Unreachable,
    sample: Sample,
    notes: Vec<Note>,
}

impl Coverage {
    /// Reads the sites, any table, and the open sites of any stored plan, which is not changed.
    pub fn open(
        mut sources: Sources,
        state: Option<&Path>,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<Self, PlanError> {
        let stored = state.map(Store::open_sites_of).transpose()?.unwrap_or_default();
        if let Some((space, has_areas)) = state.and_then(Store::form_of) {
            sources = sources.resuming(space, has_areas);
        }
        let sources = sources.watching(stored.iter().map(|site| site.id().to_owned()).collect());
        let Opened { sites: table, requests, .. } =
            sources.read(|read, size| progress(Progress::Table(read, size)))?;
        let file = state.unwrap_or(Path::new("")).display();
        let stored = locate(&stored, &table)
            .map_err(|cause| PlanError::input(format!("{file}: {cause}")))?;
        let (open, mut notes) = (Open::at_start(&table).with(&stored), Note::on_sites(&table));
        if open.members().is_empty() {
            let (column, state) = (mention("site-column open=HEADER"), mention("state"));
            let text = format!(
                "no site is open; mark some in a column named open, name that column with {column}, or give a stored plan with {state}"
            );
            notes.push(Note::new(NoteKind::Warning, text));
        }
        Ok(Self {
            table,
            open,
            requests,
            count: Headcount::default(),
            unreachable: Unreachable::default(),
            notes,
            sample: Sample::default(),
        })
    }

    /// Goes through the requests of the sources, and delivers their rows a batch at a time.
    pub fn run<E: From<PlanError>>(
        &mut self,
        progress: &mut dyn FnMut(Progress),
        mut deliver: impl FnMut(&[Served], &SiteTable) -> Result<(), E>,
    ) -> Result<(), E> {
        let Some(mut requests) = self.requests.take() else { return Ok(()) };
        for batch in requests.by_ref() {
            let (batch, mut rows) = (batch.map_err(PlanError::from)?, Vec::new());
            self.count.has_weights |= batch.has_weights();
            let admitted = Demand::all_in(&batch).enumerate().try_for_each(|(index, demand)| {
                self.open.admit(demand.reach).map_err(|error| batch.error(index, error))?;
                rows.push(self.assess(&demand, batch.line(index).unwrap_or(0)));
                Ok::<(), PlanError>(())
            });
            self.sample.offer(&batch, rows.iter().map(|row| row.standing));
            // The rows before a bad request are still delivered.
            deliver(&rows, &self.table)?;
            admitted?;
            progress(Progress::Requests(batch.bytes_read()));
        }
        self.notes.extend(requests.messages().into_iter().map(Note::from));
        self.notes.extend(self.unreachable.notes(&self.table, self.count.requests));
        Ok(())
    }

    fn assess<'a>(&mut self, demand: &Demand<'a>, line: u64) -> Served<'a> {
        let supply = self.open.supply(demand.reach, demand.need);
        self.count.add_supplied(demand, supply);
        if supply.possible == 0 {
            self.unreachable.add(demand.id, demand.reach);
        }
        let mut in_reach = Vec::new();
        self.open.for_each_open_in(demand.reach, |site| in_reach.push(site));
        let (site, distance) =
            nearest_open(demand.id, demand.reach, &in_reach, &self.open, &self.table).unzip();
        Served {
            request: demand.id,
            line,
            standing: Standing::of(supply),
            site,
            distance: distance.flatten(),
            open_in_reach: in_reach.len(),
        }
    }

    /// The sites.
    pub fn sites(&self) -> &SiteTable {
        &self.table
    }

    /// The open ones.
    pub fn open_sites(&self) -> &[SiteId] {
        self.open.members()
    }

    /// The notes that have come up since the last call.
    pub fn take_notes(&mut self) -> Vec<Note> {
        std::mem::take(&mut self.notes)
    }

    /// The result in one line.
    pub fn title(&self) -> String {
        let (open, reached) =
            (counted(self.open.members().len() as u64, "open site"), self.count.reached());
        let (uncovered, unreachable) =
            (counted(self.count.uncovered(), "request"), self.count.unreachable);
        format!("covered by {open}: {reached}; {uncovered} uncovered, {unreachable} unreachable")
    }

    /// A few lines for people.
    pub fn lines(&self) -> Vec<String> {
        [self.title()].into_iter().chain(short_line(self.count.short)).collect()
    }

    /// The sites, the open ones, and the requests that lack some, if the sources were
    /// [keeping their columns](Sources::keeping_request_columns). It is an error without coordinates.
    pub fn picture(&self) -> Result<Picture, PlanError> {
        let mut map = Map::new(&self.table, "")?;
        map.add_areas(self.open.members());
        let mut picture = map.picture(&self.title(), self.open.members(), &self.unreachable);
        let uncovered = self.sample.of(Standing::Uncovered).iter();
        let crosses = uncovered.filter_map(|request| Some((request.reach.place()?, &request.id)));
        picture.crosses(
            format!("uncovered requests ({})", self.count.uncovered()),
            Ink::Green,
            crosses,
        );
        Ok(picture)
    }

    /// The result as one page of HTML. It shows the requests on the same terms as the picture.
    pub fn report(&self, tiles: Option<&Tiles>) -> String {
        let open_sites = self.open.members().iter().map(|&site| (site, None)).collect();
        let (table, open, sample) = (&self.table, &self.open, &self.sample);
        Findings {
            table,
            open,
            open_sites,
            count: self.count,
            quality: Quality::Today,
            curve: None,
            sample,
        }
        .page(tiles)
    }

    /// The summary's fields, as one object.
    pub fn to_json(&self) -> Value {
        let own = [
            ("sites", self.table.sites().len() as u64),
            ("open", self.open.members().len() as u64),
            ("covered", self.count.covered),
            ("uncovered", self.count.uncovered()),
        ];
        let own = own.into_iter().map(|(name, count)| (name.to_owned(), json!(count)));
        Value::Object(own.chain(self.count.fields()).collect())
    }
}
