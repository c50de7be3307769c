//! What the caller knows that the inputs do not show.

use std::time::Duration;

use hitset_online::Space;

/// How a stored plan was made.
#[derive(Clone, Copy, Debug)]
pub(crate) struct EarlierPlan {
    pub space: Space,
    pub has_areas: bool,
}

/// What [`Sources`](crate::Sources) are read for. The default is a new plan.
#[derive(Clone, Debug, Default)]
pub struct Occasion {
    pub(crate) earlier: Option<EarlierPlan>,
    pub(crate) watched: Option<Vec<String>>,
    /// The requests are still to come, so what only they could settle is left open.
    pub(crate) is_trial: bool,
    pub(crate) needs_no_limit: bool,
    pub(crate) is_online: bool,
    pub(crate) is_for_coverage: bool,
    pub(crate) search_time: Duration,
}

impl Occasion {
    /// Says that a plan goes on, and how it was made. That stands in for the first request if there
    /// is none, and the new requests need not be in the table.
    pub fn resuming(self, space: Space, has_areas: bool) -> Self {
        Self { earlier: Some(EarlierPlan { space, has_areas }), ..self }
    }

    /// Has the table keep each request's nearest open site even if it is out of reach. These ids are
    /// open beside those that the sites' file marks.
    pub fn watching(self, open_ids: Vec<String>) -> Self {
        Self { watched: Some(open_ids), ..self }
    }

    /// Says that trips are only measured, so that roads need no limit.
    pub fn measuring(self) -> Self {
        Self { needs_no_limit: true, ..self }
    }

    /// Says that requests are served as they come, so that no site may be made from those still to come.
    pub fn online(self) -> Self {
        Self { is_online: true, ..self }
    }

    /// Says that no site is to be chosen. In a list of a plan's open sites, all then count as open.
    pub fn for_coverage(self) -> Self {
        Self { is_for_coverage: true, ..self }
    }

    /// This occasion, with another's word wherever this one is silent.
    pub(crate) fn or(self, other: Self) -> Self {
        Self {
            earlier: self.earlier.or(other.earlier),
            watched: self.watched.or(other.watched),
            is_trial: self.is_trial || other.is_trial,
            is_online: self.is_online || other.is_online,
            is_for_coverage: self.is_for_coverage || other.is_for_coverage,
            search_time: self.search_time.max(other.search_time),
            needs_no_limit: self.needs_no_limit || other.needs_no_limit,
        }
    }
}
