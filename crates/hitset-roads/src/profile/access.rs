//! Who may use a way or pass a node, by its access tags.

use super::{Tags, tag};
use crate::Mode;

/// From the least to the most that is allowed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Access {
    Shut,
    ForEnds,
    Open,
}

/// The key that says it of everyone.
pub(super) const GENERAL_KEY: &str = "access";

fn keys(mode: Mode) -> &'static [&'static str] {
    match mode {
        Mode::Car => &["motorcar", "motor_vehicle", "vehicle", GENERAL_KEY],
        Mode::Bike => &["bicycle", "vehicle", GENERAL_KEY],
        Mode::Foot => &["foot", GENERAL_KEY],
    }
}

fn meaning(value: &str) -> Option<Access> {
    match value.trim() {
        "yes" | "permissive" | "designated" | "dismount" => Some(Access::Open),
        "private" | "destination" | "customers" | "delivery" | "permit" | "residents" => {
            Some(Access::ForEnds)
        }
        "no" | "agricultural" | "forestry" | "psv" | "bus" | "taxi" | "emergency" | "military"
        | "use_sidepath" => Some(Access::Shut),
        _ => None,
    }
}

/// What the most specific tag with a known value says, and its key. A list allows what any of its values does.
pub(super) fn access(mode: Mode, tags: &Tags) -> Option<(Access, &'static str)> {
    keys(mode)
        .iter()
        .find_map(|&key| Some((tag(tags, key)?.split(';').filter_map(meaning).max()?, key)))
}
