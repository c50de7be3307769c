//! In which directions a way may be travelled.

use super::{Tags, tag};
use crate::Mode;

const BOTH: [bool; 2] = [true, true];
const ALONG: [bool; 2] = [true, false];

fn meaning(oneway: &str) -> Option<[bool; 2]> {
    match oneway {
        "yes" | "1" | "true" => Some(ALONG),
        "-1" | "reverse" => Some([false, true]),
        "no" | "0" | "false" | "alternating" => Some(BOTH),
        // Its direction changes with the hour, so no trip can count on it.
        "reversible" => Some([false, false]),
        _ => None,
    }
}

/// Whether it is open along its nodes, and against them.
pub(super) fn open_directions(mode: Mode, class: &str, tags: &Tags) -> [bool; 2] {
    let stated = |key| tag(tags, key).and_then(meaning);
    let of_vehicles = || {
        let is_implied =
            class == "motorway" || matches!(tag(tags, "junction"), Some("roundabout" | "circular"));
        stated("oneway").unwrap_or(if is_implied { ALONG } else { BOTH })
    };
    match mode {
        Mode::Car => {
            stated("oneway:motorcar").or(stated("oneway:motor_vehicle")).unwrap_or_else(of_vehicles)
        }
        Mode::Bike => {
            let has_contraflow = ["cycleway", "cycleway:left", "cycleway:right"]
                .into_iter()
                .any(|key| tag(tags, key).is_some_and(|lane| lane.starts_with("opposite")));
            stated("oneway:bicycle").or(has_contraflow.then_some(BOTH)).unwrap_or_else(of_vehicles)
        }
        Mode::Foot => stated("oneway:foot").unwrap_or(BOTH),
    }
}
