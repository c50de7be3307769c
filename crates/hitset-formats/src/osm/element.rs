//! The nodes, ways and relations of an extract, as both of its syntaxes give them.

use hitset_message::{Fault, FaultKind};

/// A longitude and a latitude in ten-millionths of a degree, as OpenStreetMap keeps them.
pub type Position = [i32; 2];
/// Keys with their values.
pub type Tags<'a> = [(&'a str, &'a str)];

pub(super) const UNITS_IN_A_DEGREE: f64 = 1e7;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    Node,
    Way,
    Relation,
}

impl Kind {
    pub fn name(self) -> &'static str {
        ["node", "way", "relation"][self as usize]
    }
}

/// One element. The sweep that gives it says of which kind it is.
pub(super) struct Element<'a> {
    pub id: i64,
    pub tags: &'a Tags<'a>,
    /// Only a node has one.
    pub position: Position,
    /// The ids of a way's nodes, or of a relation's ways.
    pub parts: &'a [i64],
}

/// The position of a node, from its longitude and latitude in degrees.
pub(super) fn position(id: i64, [lon, lat]: [f64; 2]) -> Result<Position, Fault> {
    if !(lon.abs() <= 180.0 && lat.abs() <= 90.0) {
        return Err(damaged(format!("node {id} is at {lon}, {lat}, which is not on the globe")));
    }
    Ok([lon, lat].map(|degrees| (degrees * UNITS_IN_A_DEGREE).round() as i32))
}

pub(super) fn damaged(cause: impl std::fmt::Display) -> Fault {
    Fault::new(FaultKind::Format, format!("the extract is damaged: {cause}"))
}

pub(super) fn cut_off() -> Fault {
    Fault::new(FaultKind::Format, "the extract is cut off; fetch it again")
}

pub(super) fn of_history() -> Fault {
    Fault::new(
        FaultKind::Format,
        "this is a history file, with old versions and deleted objects; use an ordinary extract, or make one with osmium time-filter",
    )
}

/// Notices a history file that does not say that it is one.
#[derive(Default)]
pub(super) struct HistoryWatch {
    last: Option<(i64, Option<i32>)>,
}

impl HistoryWatch {
    /// For each element of one kind in turn. The versions of an object stand together.
    #[inline]
    pub fn check(&mut self, id: i64, version: Option<i32>, is_visible: bool) -> Result<(), Fault> {
        let last = self.last.replace((id, version));
        let is_another_version = last.is_some_and(|(last_id, last_version)| {
            last_id == id && last_version.zip(version).is_some_and(|(last, own)| last != own)
        });
        if is_another_version || !is_visible { Err(of_history()) } else { Ok(()) }
    }
}
