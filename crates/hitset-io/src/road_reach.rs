//! The roads that a plan's sites stand on, and how to say what they are.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::Arc;

use hitset_message::figures::{grouped, json_number};
use hitset_roads::{Limit, Mode, Profile, Router, Towards};
use serde_json::{Value, json};

use crate::reading::Detail;

/// What the speeds on some roads come from.
#[derive(Debug)]
pub(crate) struct RoadFacts {
    pub profile: Profile,
    /// Each class that the file has, with how many of its ways are in use.
    pub classes: BTreeMap<String, u64>,
    /// Some roads have a speed of their own in a column.
    pub has_speed_column: bool,
    pub may_have_limits: bool,
    /// The roads are known to come from OpenStreetMap.
    pub is_openstreetmap: bool,
}

/// The roads by which a plan's sites reach their requests.
#[derive(Clone, Debug)]
pub struct RoadReach {
    pub(crate) router: Router,
    pub(crate) facts: Arc<RoadFacts>,
}

impl RoadReach {
    /// The sites on their network.
    pub fn router(&self) -> &Router {
        &self.router
    }

    /// The mode of travel, with any speeds that were set.
    pub fn profile(&self) -> &Profile {
        &self.facts.profile
    }

    /// What the values of the sites' lists are in: `minutes` or `km`.
    pub fn unit(&self) -> &'static str {
        match self.router.trips().limit() {
            Some(Limit::Kilometres(_)) => "km",
            _ => "minutes",
        }
    }

    /// The credit that the roads' licence asks of whatever is made from them, if that is known.
    pub fn credit(&self) -> Option<&'static str> {
        self.facts.is_openstreetmap.then_some("© OpenStreetMap contributors")
    }

    /// Such as "by car from the site".
    pub fn travel_in_words(&self) -> String {
        let end = if self.router.trips().towards() == Towards::Sites { "to" } else { "from" };
        format!("{} {end} the site", self.profile().mode().in_words())
    }

    /// The speeds on the roads and off them, in km/h.
    pub fn speeds_in_words(&self) -> String {
        let RoadFacts { profile, has_speed_column, may_have_limits, .. } = &*self.facts;
        let listed = |speeds: &[(&str, f64)]| {
            let each = speeds.iter().map(|&(class, kmh)| format!("{class} {}", json_number(kmh)));
            each.collect::<Vec<_>>().join(", ")
        };
        let own: Vec<_> =
            profile.own_speeds().iter().map(|(class, kmh)| (&**class, *kmh)).collect();
        let usual = self.usual_speeds();
        let by_class = match usual[..] {
            [] => None,
            [(_, kmh)] if profile.mode() == Mode::Foot => Some(format!("{kmh} km/h")),
            _ => Some(format!("km/h: {}", listed(&usual))),
        };
        let by_class =
            by_class.map(|speeds| match (profile.mode(), has_speed_column, may_have_limits) {
                (Mode::Car, true, _) => format!("each road's own speed, or else {speeds}"),
                (Mode::Car, false, true) => {
                    format!("{speeds}, or {} of the limit", Profile::SHARE_OF_LIMIT)
                }
                _ => speeds,
            });
        let set = (!own.is_empty()).then(|| format!("km/h as set: {}", listed(&own)));
        let off_road = match self.router.trips().off_road_speed() {
            f64::INFINITY => "the way to the road is free".to_owned(),
            kmh => format!("{} km/h off the road", grouped(json_number(kmh))),
        };
        set.into_iter().chain(by_class).chain([off_road]).collect::<Vec<_>>().join("; ")
    }

    /// Each class in use that has a speed, with that and the number of its ways.
    fn speeds_in_use(&self) -> impl Iterator<Item = (&str, f64, u64)> {
        let in_use = self.facts.classes.iter().filter(|&(_, &count)| count > 0);
        in_use
            .filter_map(|(class, &count)| Some((&**class, self.profile().speed_on(class)?, count)))
    }

    /// Each usual speed in use, from the highest, under the name of residential streets if they have
    /// it, and else of its commonest class. Slip roads are left out.
    fn usual_speeds(&self) -> Vec<(&str, f64)> {
        let is_set = |class: &str| self.profile().own_speeds().iter().any(|(own, _)| own == class);
        let mut speeds: Vec<_> = self.speeds_in_use().collect();
        speeds.retain(|(class, ..)| !is_set(class) && !class.ends_with("_link"));
        speeds.sort_by_key(|&(class, _, count)| (class != "residential", Reverse(count)));
        speeds.sort_by(|one, other| other.1.total_cmp(&one.1));
        speeds.dedup_by_key(|&mut (_, kmh, _)| kmh);
        speeds.into_iter().map(|(class, kmh, _)| (class, kmh)).collect()
    }

    /// The clauses and the fields that the roads' reading has beside those of any input.
    pub(crate) fn account(&self) -> Detail {
        let (trips, km) = (self.router.trips(), self.router.network().length_km());
        let km = json_number(if km < 100.0 { (km * 10.0).round() / 10.0 } else { km.round() });
        let text = format!(
            "{} km {}; {}",
            grouped(km.clone()),
            self.travel_in_words(),
            self.speeds_in_words()
        );
        let speeds =
            self.speeds_in_use().map(|(class, kmh, _)| (class.to_owned(), json_number(kmh)));
        let off_road = Some(trips.off_road_speed()).filter(|kmh| kmh.is_finite());
        let fields = [
            ("km", km),
            ("mode", json!(self.profile().mode().to_string())),
            ("towards", json!(trips.towards().to_string())),
            ("speeds", Value::Object(speeds.collect())),
            ("off_road_speed", json!(off_road.map(json_number))),
            ("unit", json!(self.unit())),
        ];
        Detail::new(text, fields)
    }
}
