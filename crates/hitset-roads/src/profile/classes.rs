//! The classes of road: who uses each, how fast, and which gives way to which.

use super::access::{Access, GENERAL_KEY, access};
use super::{Tags, has, tag};
use crate::road::Delays;
use crate::{Mode, Prominence};

pub(super) const FERRY: &str = "ferry";

const WALKING: f64 = 5.0;
const RIDING: f64 = 15.0;
const PUSHING: f64 = 4.0;
/// By car, on a way that only a tag opens to cars.
const CRAWLING: f64 = 10.0;

/// What a class is to a mode, with the speed in km/h.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Usual {
    Open(f64),
    /// A bike is pushed there, unless a tag lets it be ridden.
    Pushed(f64),
    /// It is shut, unless a tag opens it.
    ByTag(f64),
    /// No tag opens it.
    Shut,
}

use Usual::{ByTag, Open, Pushed, Shut};

const NOT_BY_DEFAULT: [Usual; 3] = [ByTag(CRAWLING), ByTag(RIDING), ByTag(WALKING)];

const fn street(by_car: f64) -> [Usual; 3] {
    [Open(by_car), Open(RIDING), Open(WALKING)]
}

const fn for_motors(by_car: f64) -> [Usual; 3] {
    [Open(by_car), ByTag(RIDING), ByTag(WALKING)]
}

const fn not_for_cars(by_bike: Usual) -> [Usual; 3] {
    [ByTag(CRAWLING), by_bike, Open(WALKING)]
}

/// A known class's rank, and what it is by car, by bike and on foot.
fn known(class: &str) -> Option<(u8, [Usual; 3])> {
    Some(match class {
        "motorway" => (8, for_motors(90.0)),
        "trunk" => (7, street(85.0)),
        "primary" => (6, street(65.0)),
        "secondary" => (5, street(55.0)),
        "tertiary" => (4, street(40.0)),
        "motorway_link" => (3, for_motors(45.0)),
        "trunk_link" => (3, street(40.0)),
        "primary_link" => (3, street(30.0)),
        "secondary_link" => (3, street(25.0)),
        "tertiary_link" => (3, street(20.0)),
        "unclassified" | "residential" => (2, street(25.0)),
        "living_street" => (2, street(10.0)),
        "service" => (1, street(15.0)),
        "track" => (0, not_for_cars(Open(12.0))),
        "path" => (0, not_for_cars(Open(13.0))),
        "cycleway" | "road" => (0, not_for_cars(Open(RIDING))),
        "footway" | "pedestrian" | "platform" | "pier" => (0, not_for_cars(Pushed(PUSHING))),
        "steps" => (0, [Shut, Open(2.0), Open(WALKING)]),
        FERRY => (0, [Open(5.0); 3]),
        "bridleway" | "busway" | "bus_guideway" | "corridor" | "elevator" | "escape"
        | "raceway" => (0, NOT_BY_DEFAULT),
        "construction" | "proposed" | "planned" | "abandoned" | "disused" | "razed" | "no" => {
            (0, [Shut; 3])
        }
        _ => return None,
    })
}

pub(super) fn is_known(class: &str) -> bool {
    known(class).is_some()
}

pub(super) fn usual(mode: Mode, class: &str) -> Usual {
    known(class).map_or(NOT_BY_DEFAULT, |(_, by_mode)| by_mode)[mode as usize]
}

/// Only for cars does it matter who gives way.
pub(super) fn rank(mode: Mode, class: &str) -> u8 {
    known(class).filter(|_| mode == Mode::Car).map_or(0, |(rank, _)| rank)
}

/// How a class is drawn, by its rank among the roads of cars.
pub(super) fn prominence(class: &str) -> Option<Prominence> {
    (class != FERRY).then(|| match rank(Mode::Car, class) {
        7.. => Prominence::Highway,
        6 => Prominence::Primary,
        5 => Prominence::Secondary,
        3 | 4 => Prominence::Tertiary,
        2 => Prominence::Street,
        0 | 1 => Prominence::Lane,
    })
}

/// Whether a way is of no use, whatever its class and its access.
pub(super) fn is_impassable(mode: Mode, tags: &Tags) -> bool {
    let is_not_for_cars = has(tags, "area") || tag(tags, "service") == Some("emergency_access");
    tag(tags, "smoothness") == Some("impassable")
        || has(tags, "impassable")
        || (mode == Mode::Car && is_not_for_cars)
}

/// The km/h by its class on a way that the mode may use. `is_class_opened` says that the class has been
/// given a speed, which then takes the place of this one.
pub(super) fn speed(
    mode: Mode,
    class: &str,
    tags: &Tags,
    stated: Option<(Access, &str)>,
    is_class_opened: bool,
) -> Option<f64> {
    // `access=yes` on a footway is about those whom footways are for.
    let is_for_walkers =
        matches!(class, "footway" | "pedestrian" | "path" | "cycleway" | "platform" | "pier");
    let is_opened_by_tag = stated.is_some_and(|(access, key)| {
        access == Access::Open
            && (key != GENERAL_KEY || !(is_for_walkers || class.starts_with("motorway")))
    });
    let may_walk = || !matches!(access(Mode::Foot, tags), Some((Access::Shut, _)));
    let must_dismount = mode == Mode::Bike && tag(tags, "bicycle") == Some("dismount");
    let is_expressway =
        has(tags, "motorroad") || (is_shunned(mode, class, tags) && has(tags, "oneway"));
    match usual(mode, class) {
        _ if matches!(stated, Some((Access::Shut, _))) => None,
        _ if is_class_opened => Some(CRAWLING),
        Shut => None,
        Open(kmh) if must_dismount => Some(kmh.min(PUSHING)),
        _ if must_dismount => Some(PUSHING),
        Open(_) if mode != Mode::Car && is_expressway && !is_opened_by_tag => None,
        Open(kmh) => Some(kmh),
        Pushed(_) if is_opened_by_tag => Some(RIDING),
        Pushed(kmh) => may_walk().then_some(kmh),
        ByTag(kmh) => is_opened_by_tag.then_some(kmh),
    }
}

/// Whether walkers and cyclists keep off a road if they can. A trunk road without a pavement may be an
/// expressway, or the only street of the villages along it. So it is shut if it has a carriageway for each
/// direction, and is otherwise left for the ends of a trip.
pub(super) fn is_shunned(mode: Mode, class: &str, tags: &Tags) -> bool {
    let has_pavement = matches!(tag(tags, "sidewalk"), Some("both" | "left" | "right" | "yes"));
    mode != Mode::Car && matches!(class, "trunk" | "trunk_link") && !has_pavement
}

impl Delays {
    /// These were fitted to OSRM's times, as `docs/roads.md` says.
    pub(crate) fn of(mode: Mode) -> Self {
        match mode {
            Mode::Car => {
                Self { giving_way: 3.0, among_equals: 0.5, with_priority: 0.2, at_a_halt: 2.0 }
            }
            Mode::Bike => {
                Self { giving_way: 0.0, among_equals: 1.0, with_priority: 0.0, at_a_halt: 2.0 }
            }
            Mode::Foot => Self::default(),
        }
    }
}
