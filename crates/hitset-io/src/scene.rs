//! What reading a request depends on, besides its row.

use hitset_crs::{Anchor, Frame, System};
use hitset_model::Candidates;

use crate::columns::Content;
use crate::options::{RequestOptions, WeightColumn};
use crate::road_reach::RoadReach;

/// It is made once, when the sites and their reach are complete.
#[derive(Clone, Debug)]
pub(crate) struct Scene {
    pub candidates: Candidates,
    pub coordinates: Coordinates,
    /// If the candidates' routes are roads that were read here.
    pub roads: Option<RoadReach>,
    pub settings: RequestSettings,
}

impl Scene {
    pub fn with_options(&self, options: RequestOptions) -> Self {
        Self { settings: RequestSettings { options, ..self.settings.clone() }, ..self.clone() }
    }

    #[inline]
    pub fn options(&self) -> &RequestOptions {
        &self.settings.options
    }

    #[inline]
    pub fn has_areas(&self) -> bool {
        self.candidates.areas().is_some()
    }

    #[inline]
    pub fn has_routes(&self) -> bool {
        self.candidates.routes().is_some()
    }

    /// Whether the sites say themselves what is in reach of any place, so that a request is only that.
    #[inline]
    pub fn takes_bare_places(&self) -> bool {
        self.has_areas() || self.has_routes()
    }

    #[inline]
    pub fn has_table(&self) -> bool {
        self.candidates.table().is_some()
    }

    pub fn content(&self) -> Content {
        if self.has_table() { Content::TabledRequests } else { Content::Requests }
    }
}

/// The sites' coordinates, and those of the plan.
#[derive(Clone, Debug)]
pub(crate) struct Coordinates {
    /// Of the sites as their source has them. Requests that name no system share it.
    pub system: System,
    pub frame: Frame,
    /// Every conversion into the frame goes by it.
    pub anchor: Anchor,
    /// The sites' own coordinates could be degrees, whatever they are said to be.
    pub could_be_degrees: bool,
    pub axes: Axes,
}

/// Which coordinates the sites' source gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Axes {
    /// Both, or none at all.
    Both,
    /// The sites are on a line.
    XAlone,
    /// There is x but no y, and another column that could be a y by another name.
    XBesideUnknown,
}

/// What the settings say of every input of requests.
#[derive(Clone, Debug, Default)]
pub(crate) struct RequestSettings {
    pub options: RequestOptions,
    pub weights: WeightColumn,
    /// Each batch keeps its requests' own columns.
    pub keeps_columns: bool,
}
