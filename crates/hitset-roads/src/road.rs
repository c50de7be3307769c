//! What a way or a node comes to for one mode, once its tags have been read.

use crate::Prominence;
use crate::cost::{Pace, ticks};

/// How a way can be travelled. A [`Profile`](crate::Profile) makes it from the way's tags.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Road {
    /// Along the way and against it. `None` where it is shut.
    pub(crate) paces: [Option<Pace>; 2],
    /// The time that the whole way takes, if it is a ferry that states one.
    pub(crate) duration: Option<u32>,
    /// At a junction, the lower rank gives way.
    pub(crate) rank: u8,
    /// It may be used only to start or to end a trip.
    pub(crate) is_for_ends: bool,
    /// A place beside it can get onto it.
    pub(crate) holds_places: bool,
    /// `None` if it is not drawn, as a ferry is not.
    pub(crate) prominence: Option<Prominence>,
}

impl Road {
    pub(crate) fn reversed(self) -> Self {
        let [along, against] = self.paces;
        Self { paces: [against, along], ..self }
    }

    /// Whether it is travelled just as another is, however the two are drawn.
    pub(crate) fn is_travelled_as(self, other: Self) -> bool {
        Self { prominence: other.prominence, ..self } == other
    }

    /// With the pace at which a way of some length takes its stated duration.
    pub(crate) fn spread_over(self, length: impl FnOnce() -> u32) -> Self {
        let Some(duration) = self.duration else { return self };
        let pace = Pace::of_kmh(f64::from(length()) / f64::from(duration) * 60.0);
        Self { paces: self.paces.map(|open| open.and(Some(pace))), duration: None, ..self }
    }
}

/// What a node does to those who come to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Passage {
    /// Nobody passes, as at a bollard by car.
    Blocked,
    /// It may be passed only to start or to end a trip, as a private gate may.
    ForEnds,
    /// Traffic signals or a stop sign take some seconds.
    Halt,
}

/// The seconds that are lost on coming to a junction.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Delays {
    /// On a road that is of a lower rank than another there.
    pub giving_way: f64,
    /// Where all the roads are of one rank.
    pub among_equals: f64,
    /// On a road of the highest rank, past lesser ones.
    pub with_priority: f64,
    pub at_a_halt: f64,
}

pub(crate) fn ticks_in_seconds(seconds: f64) -> u32 {
    ticks(seconds / 60.0)
}
