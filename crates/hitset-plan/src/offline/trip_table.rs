//! The time and the distance by road of each pair of a site and a request.

use std::ops::ControlFlow;

use hitset::{Reach, SiteId};
use hitset_io::{Occasion, Opened, Reading, Requests, SiteTable, Sources, Trip};
use hitset_message::figures::json_number;
use hitset_message::mention;
use serde_json::{Value, json};

use crate::readings::Readings;
use crate::{Note, PlanError, Progress, routed};

/// The trips between some sites and requests. With a limit it has the pairs in reach. Without one it has
/// every pair, even those that have no route.
///
/// ```
/// use hitset_plan::io::{Input, RoadOptions, Roads, Sources};
/// use hitset_plan::{PlanError, TripTable};
///
/// let road = Input::new("roads", &b"speed,wkt\n60,\"LINESTRING(9 47, 9 47.09)\"\n"[..]);
/// let sources = Sources::new(Input::new("depots", &b"id,lon,lat\nmill,9,47\n"[..]))
///     .with_requests(Input::new("towns", &b"id,lon,lat\nAsh,9,47.09\n"[..]))
///     .with_roads(Some(Roads::new(road, RoadOptions::default())));
/// let mut minutes = Vec::new();
/// TripTable::open(sources, &mut |_| {})?.run(&mut |_| {}, |rows, _| {
///     minutes.extend(rows.iter().filter_map(|row| row.trip).map(|trip| trip.minutes.round()));
///     Ok::<(), PlanError>(())
/// })?;
/// assert_eq!(minutes, [10.0]);
/// # Ok::<(), PlanError>(())
/// ```
#[derive(Debug)]
pub struct TripTable {
    sites: SiteTable,
    requests: Option<Requests<Reach>>,
    notes: Vec<Note>,
    readings: Readings,
    /// The requests are among the readings already.
    has_read_ahead: bool,
}

/// One pair of a [`TripTable`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct TripRow<'a> {
    /// The site.
    pub site: SiteId,
    /// The request's id.
    pub request: &'a str,
    /// Its line or row in its input, from 1.
    pub line: u64,
    /// The trip, unless there is no route.
    pub trip: Option<Trip>,
}

impl TripRow<'_> {
    /// The names of the [`values`](Self::values).
    pub const COLUMNS: [&'static str; 4] = ["site", "request", "minutes", "km"];

    /// Its values, in the order of the columns.
    pub fn values(&self, sites: &SiteTable) -> [Value; 4] {
        let [minutes, km] = self
            .trip
            .map_or([Value::Null, Value::Null], |trip| [trip.minutes, trip.km].map(json_number));
        [json!(sites.id(self.site)), json!(self.request), minutes, km]
    }
}

impl TripTable {
    /// Reads the sites and the roads.
    pub fn open(sources: Sources, progress: &mut dyn FnMut(Progress)) -> Result<Self, PlanError> {
        if !sources.has_roads() {
            return Err(PlanError::setting(format!("a table of trips needs {}", mention("roads"))));
        }
        let Opened { sites, mut requests, .. } =
            sources.read_for(Occasion::default().measuring(), Progress::of_reading(progress))?;
        let mut readings = Readings::of(&sites);
        let has_read_ahead = readings.add_if_short(requests.as_mut());
        Ok(Self { notes: Note::on_sites(&sites), sites, requests, readings, has_read_ahead })
    }

    /// Goes through the requests of the sources, and delivers their rows some thousands at a time. Each
    /// request has its sites in their own order.
    pub fn run<E: From<PlanError>>(
        &mut self,
        progress: &mut dyn FnMut(Progress),
        mut deliver: impl FnMut(&[TripRow], &SiteTable) -> Result<(), E>,
    ) -> Result<(), E> {
        const ROWS_AT_A_TIME: usize = 8192;
        let (Some(mut requests), Some(roads)) = (self.requests.take(), self.sites.roads()) else {
            return Ok(());
        };
        let has_every_pair = roads.router().trips().limit().is_none();
        routed::in_rounds(&mut requests, routed::MOST_GATHERED, progress, |batches, progress| {
            let places: Vec<_> =
                batches.iter().flat_map(|batch| batch.ranges()).filter_map(Reach::place).collect();
            let mut named = batches.iter().flat_map(|batch| {
                (0..batch.ranges().len())
                    .map(|index| (batch.id(index), batch.line(index).unwrap_or(0)))
            });
            let (mut rows, mut delivered) = (Vec::new(), Ok(()));
            roads.router().trips_of_each(
                &places,
                &mut |done| progress(Progress::Routes(done)),
                &mut |trips| {
                    let ((request, line), mut trips) =
                        (named.next().unwrap_or_default(), trips.iter().copied().peekable());
                    let row = |site, trip| TripRow { site, request, line, trip };
                    match has_every_pair {
                        true => rows.extend(
                            self.sites
                                .sites()
                                .ids()
                                .map(|site| row(site, trips.next_if(|trip| trip.site == site))),
                        ),
                        false => rows.extend(trips.map(|trip| row(trip.site, Some(trip)))),
                    }
                    if rows.len() >= ROWS_AT_A_TIME {
                        delivered = deliver(&std::mem::take(&mut rows), &self.sites);
                    }
                    if delivered.is_ok() {
                        ControlFlow::Continue(())
                    } else {
                        ControlFlow::Break(())
                    }
                },
            );
            delivered.and_then(|()| deliver(&rows, &self.sites))
        })?;
        if !self.has_read_ahead {
            self.readings.add_requests(&requests);
        }
        self.notes.extend(Note::on_requests(&requests));
        Ok(())
    }

    /// The sites.
    pub fn sites(&self) -> &SiteTable {
        &self.sites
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
}
