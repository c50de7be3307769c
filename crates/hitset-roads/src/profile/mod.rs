//! What OpenStreetMap's tags mean for one mode of travel.
//!
//! The speeds and most of the rules are those of the stock profiles of OSRM 26.10, and the tags' meanings
//! are from the OpenStreetMap wiki. `docs/roads.md` has them as tables.

mod access;
mod barrier;
mod classes;
mod direction;
pub(crate) mod speed_tags;

use hitset_online::{Error, ErrorKind};

use self::access::{Access, access};
use self::classes::{FERRY, Usual};
use crate::Mode;
use crate::cost::{Pace, ticks};
use crate::road::{Passage, Road};

/// Keys with their values.
pub type Tags<'a> = [(&'a str, &'a str)];

fn tag<'a>(tags: &Tags<'a>, wanted: &str) -> Option<&'a str> {
    tags.iter().find(|(key, _)| *key == wanted).map(|&(_, value)| value)
}

/// Whether a tag is there, and does not say "no".
fn has(tags: &Tags, key: &str) -> bool {
    tag(tags, key).is_some_and(|value| value != "no")
}

/// A mode of travel, and any speeds that take the place of the usual ones.
#[derive(Clone, Debug, Default)]
pub struct Profile {
    mode: Mode,
    /// By class, in km/h, in the order of the classes' names.
    own_speeds: Vec<(String, f64)>,
}

impl Profile {
    /// Drivers keep this share of a speed limit, over a whole trip.
    pub const SHARE_OF_LIMIT: f64 = 0.8;

    /// A mode with its usual speeds.
    pub fn new(mode: Mode) -> Self {
        Self { mode, own_speeds: Vec::new() }
    }

    /// Sets the speed on every road of a class, such as `track` or `ferry`, whatever its speed limit and
    /// its surface. That opens a class which the mode does not use, and 0 shuts one.
    pub fn with_speed(mut self, class: &str, kmh: f64) -> Result<Self, Error> {
        if kmh != 0.0 {
            Self::check_speed(kmh)?;
        }
        match self.own_speeds.binary_search_by(|(own, _)| own.as_str().cmp(class)) {
            Ok(index) => self.own_speeds[index].1 = kmh,
            Err(index) => self.own_speeds.insert(index, (class.to_owned(), kmh)),
        }
        Ok(self)
    }

    /// Refuses a speed at which nothing travels.
    pub fn check_speed(kmh: f64) -> Result<(), Error> {
        if (0.1..=1000.0).contains(&kmh) {
            return Ok(());
        }
        Err(Error::new(
            ErrorKind::Value,
            format!("the speed is {kmh}, but must be from 0.1 to 1000 km/h"),
        ))
    }

    /// The mode.
    pub fn mode(&self) -> Mode {
        self.mode
    }

    /// The classes whose speeds [were set](Self::with_speed), with those speeds.
    pub fn own_speeds(&self) -> &[(String, f64)] {
        &self.own_speeds
    }

    fn own_speed(&self, class: &str) -> Option<f64> {
        let index = self.own_speeds.binary_search_by(|(own, _)| own.as_str().cmp(class)).ok()?;
        Some(self.own_speeds[index].1)
    }

    /// The km/h on a road of some class that has no other tag, if the mode may use that.
    pub fn speed_on(&self, class: &str) -> Option<f64> {
        let usual = || match classes::usual(self.mode, class) {
            Usual::Open(kmh) | Usual::Pushed(kmh) => Some(kmh),
            Usual::ByTag(_) | Usual::Shut => None,
        };
        self.own_speed(class).or_else(usual).filter(|&kmh| kmh > 0.0)
    }

    /// Whether a class is one of OpenStreetMap's, or has been given a speed.
    pub fn knows(&self, class: &str) -> bool {
        classes::is_known(class) || self.own_speed(class).is_some()
    }

    /// A way's `highway` tag, or else `ferry`, `pier` or `platform`. It has none if it is no road at all.
    pub fn class_of<'a>(tags: &Tags<'a>) -> Option<&'a str> {
        let named = |key, class| tag(tags, key).filter(|&value| value == class);
        named("route", FERRY)
            .or_else(|| tag(tags, "highway"))
            .or_else(|| named("man_made", "pier"))
            .or_else(|| named("railway", "platform"))
    }

    /// How a way can be travelled, unless it cannot.
    pub fn road(&self, tags: &Tags) -> Option<Road> {
        self.road_at(tags, None)
    }

    /// The same where the speed of a car on this very way may be known, in km/h.
    pub fn road_at(&self, tags: &Tags, known_kmh: Option<f64>) -> Option<Road> {
        let (mode, class) = (self.mode, Self::class_of(tags)?);
        let (own_kmh, access) = (self.own_speed(class), access(mode, tags));
        if own_kmh == Some(0.0) || classes::is_impassable(mode, tags) {
            return None;
        }
        let usual_kmh = classes::speed(mode, class, tags, access, own_kmh.is_some())?;
        let fixed_kmh = own_kmh.or(known_kmh.filter(|_| mode == Mode::Car));
        let is_open = direction::open_directions(mode, class, tags);
        let paces = [0, 1].map(|direction| {
            let kmh = fixed_kmh.unwrap_or_else(|| match class {
                FERRY => usual_kmh,
                _ => speed_tags::speed(mode, usual_kmh, tags, direction),
            });
            is_open[direction].then(|| Pace::of_kmh(kmh))
        });
        let duration =
            tag(tags, "duration").filter(|_| class == FERRY).and_then(speed_tags::minutes);
        paces.iter().any(Option::is_some).then(|| Road {
            paces,
            duration: duration.map(ticks).filter(|&ticks| ticks > 0),
            rank: classes::rank(mode, class),
            prominence: classes::prominence(class),
            is_for_ends: access.map_or(
                own_kmh.is_none() && classes::is_shunned(mode, class, tags),
                |(access, _)| access == Access::ForEnds,
            ),
            holds_places: !matches!(class, FERRY | "motorway" | "motorway_link")
                && tag(tags, "tunnel").is_none_or(|kind| matches!(kind, "no" | "building_passage")),
        })
    }

    /// What a node does to those who come to it, if anything.
    pub fn passage(&self, tags: &Tags) -> Option<Passage> {
        barrier::passage(self.mode, tags)
    }
}
