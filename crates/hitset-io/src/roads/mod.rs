//! Roads, from an extract or a layer of lines, which are read once and used in any number of plans.

mod census;
mod extract;
mod layer;
mod line_tags;
mod map;
mod one_way;
mod speeds;

use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

use hitset_message::mention;
use hitset_model::Candidates;
use hitset_online::Space;
use hitset_roads::{Limit, Mode, Network, Router, Towards, Trips};

use self::map::RoadMap;
use crate::columns::{Content, RoadColumn};
use crate::error::{InputError, Label};
use crate::input::Input;
use crate::off_road::{Finding, OffRoad};
use crate::provenance::{Provenance, Source, SourceKind};
use crate::reading::{Reading, Subject};
use crate::road_reach::RoadReach;
use crate::units::{Unit, Within};

/// What makes a network of a file of roads. The default is by car, at the usual speeds.
#[derive(Debug, Default)]
pub struct RoadOptions {
    mode: Mode,
    speeds: Option<Input>,
    columns: Vec<RoadColumn>,
}

impl RoadOptions {
    /// How people travel.
    pub fn with_mode(self, mode: Mode) -> Self {
        Self { mode, ..self }
    }

    /// Rows of a class of road and its speed in km/h, which set, open or with 0 shut those classes.
    pub fn with_speeds(self, speeds: Option<Input>) -> Self {
        Self { speeds, ..self }
    }

    /// Says what unusual headers of a layer of lines mean.
    pub fn with_columns(mut self, columns: impl IntoIterator<Item = RoadColumn>) -> Self {
        self.columns.extend(columns);
        self
    }
}

enum State {
    Unread(Box<(Input, RoadOptions)>),
    Read(Result<Arc<RoadMap>, InputError>),
}

/// An OpenStreetMap extract, which needs the feature `osm`, or a layer of lines in any format. It is read
/// when it is first needed, and clones share what was read.
///
/// ```
/// use hitset_io::{Input, Mode, RequestOptions, RoadOptions, Roads, Sources};
/// use hitset_model::{Point, Routes};
///
/// let streets = Input::new("streets", &b"highway,wkt\nresidential,\"LINESTRING(9 47, 9 47.02)\"\n"[..]);
/// let opened = Sources::new(Input::new("schools", &b"id,lon,lat\nsouth,9,47\nnorth,9,47.02\n"[..]))
///     .with_roads(Some(Roads::new(streets, RoadOptions::default().with_mode(Mode::Foot))))
///     .with_options(RequestOptions::default().with_limit(Some("10min".parse()?)))
///     .read(|_, _| {})?;
/// let in_reach = opened.sites.roads().unwrap().router().list(Point::lon_lat(9.0, 47.015)?);
/// assert!(in_reach.sites().eq(opened.sites.find("north")));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Roads {
    /// That of the roads, and then that of any speeds.
    names: Vec<String>,
    state: Arc<Mutex<State>>,
    towards: Towards,
    off_road_kmh: Option<f64>,
}

impl Roads {
    /// Roads that have not been read yet.
    pub fn new(input: Input, options: RoadOptions) -> Self {
        let names =
            [&input].into_iter().chain(&options.speeds).map(|own| own.name.clone()).collect();
        let state = Arc::new(Mutex::new(State::Unread(Box::new((input, options)))));
        Self { names, state, towards: Towards::default(), off_road_kmh: None }
    }

    /// Says where trips end. By default they go from the sites to the requests.
    pub fn with_towards(self, towards: Towards) -> Self {
        Self { towards, ..self }
    }

    /// Sets the km/h between a place and its road, which by default is 5. Infinity makes that way free.
    pub fn with_off_road_speed(self, off_road_kmh: Option<f64>) -> Self {
        Self { off_road_kmh, ..self }
    }

    /// Reads the roads now, unless that has been done, and gives their network. `progress` is told the share
    /// that is done.
    pub fn read(&self, progress: &mut dyn FnMut(f64)) -> Result<Arc<Network>, InputError> {
        self.map(progress).map(|map| map.network.clone())
    }

    fn map(&self, progress: &mut dyn FnMut(f64)) -> Result<Arc<RoadMap>, InputError> {
        let mut state = self.state.lock().unwrap_or_else(PoisonError::into_inner);
        // This stays if `progress` unwinds, since a stream cannot be read again.
        let given_up = State::Read(Err(self.label().error(None, "reading it was given up")));
        let map = match std::mem::replace(&mut *state, given_up) {
            State::Unread(unread) => RoadMap::read(unread.0, unread.1, progress).map(Arc::new),
            State::Read(map) => map,
        };
        *state = State::Read(map.clone());
        map
    }

    pub(crate) fn input_names(&self) -> &[String] {
        &self.names
    }

    pub(crate) fn label(&self) -> Label {
        Label::of_text(&self.names[0])
    }

    /// The settings for trips within a limit, if they are sound.
    pub(crate) fn trips(&self, within: Option<Within>) -> Result<Trips, InputError> {
        let refuse = |setting: &str, cause: &dyn fmt::Display| {
            self.label().bad_setting(format!("{}: {cause}", mention(setting)))
        };
        let limit = within.map(|within| {
            let minutes = within.in_unit(Unit::Minute).map(Limit::Minutes);
            minutes.or(within.in_unit(Unit::Kilometre).map(Limit::Kilometres)).ok_or_else(|| {
                let [time, length] =
                    ["min", "km"].map(|unit| mention(&format!("within {within}{unit}")));
                self.label().bad_setting(format!(
                    "by road, the limit needs a unit, as in {time} or {length}"
                ))
            })
        });
        let trips = Trips::default().with_towards(self.towards);
        let trips =
            trips.with_limit(limit.transpose()?).map_err(|error| refuse("within", &error))?;
        let kmh = self.off_road_kmh.unwrap_or(trips.off_road_speed());
        trips
            .with_off_road_speed(kmh)
            .map_err(|error| refuse("off-road-speed", &format!("{error}, or inf")))
    }

    /// Puts some sites on the roads, and adds what there is to say of both to the sites' provenance.
    pub(crate) fn reach_of(
        &self,
        candidates: &Candidates,
        within: Option<Within>,
        provenance: &mut Provenance,
        progress: &mut dyn FnMut(f64),
    ) -> Result<RoadReach, InputError> {
        let sites = candidates.sites();
        if sites.space() != Space::Sphere {
            let setting = Content::Sites.naming_crs();
            let cause = format!(
                "the sites are on no map, and so cannot be put on roads; name their coordinate system with {setting}"
            );
            return Err(provenance.label.bad_setting(cause));
        }
        let (trips, map) = (self.trips(within)?, self.map(progress)?);
        let router = Router::new(map.network.clone(), trips, sites.points());
        let reach = RoadReach { router, facts: map.facts.clone() };

        for Source { kind, label, sites: own, reading, .. } in provenance.all_sources(sites.len()) {
            let mut off_road = OffRoad::default();
            off_road.add(&map.network, &sites.points()[own.clone()], |site| {
                candidates.ids().texts().get(own.start + site)
            });
            // A grid's points are off the roads by their nature, and requests are told of themselves.
            match off_road
                .finding(Subject::Sites.noun(), &trips)
                .filter(|_| kind != SourceKind::Made)
            {
                Some(Finding { text, is_warning: true }) => {
                    provenance.warnings.push(label.note(None, text))
                }
                Some(Finding { text, is_warning: false }) => {
                    provenance.messages.push(label.note(None, text))
                }
                None => {}
            }
            reading.into_iter().for_each(|position| {
                provenance.readings[position].off_road = Some(off_road.clone())
            });
        }
        provenance
            .readings
            .push(Reading { details: vec![reach.account()], ..map.account.reading.clone() });
        provenance.readings.extend(map.speeds_reading.clone());
        provenance.messages.extend_from_slice(&map.account.notes);
        provenance.warnings.extend_from_slice(&map.account.warnings);
        Ok(reach)
    }
}

impl fmt::Debug for Roads {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Roads").field("names", &self.names).finish_non_exhaustive()
    }
}
