//! What reading a request depends on, besides its row.

use hitset_crs::{Anchor, Frame, System};
use hitset_model::Candidates;

use crate::columns::{ColumnName, Content, Role};
use crate::input::Input;
use crate::options::{RequestOptions, WeightColumn};
use crate::outlines::Outlines;
use crate::road_reach::RoadReach;
use crate::spacing::Spacing;

/// It is made once, when the sites and their reach are complete.
#[derive(Clone, Debug)]
pub(crate) struct Scene {
    pub candidates: Candidates,
    pub coordinates: Coordinates,
    /// If the candidates' routes are roads that were read here.
    pub roads: Option<RoadReach>,
    pub settings: RequestSettings,
    pub outlines: Outlines,
    /// Set only while requests are looked through in order to make sites. There are no candidates yet.
    pub awaited: Option<Awaited>,
}

/// The form of reach that sites will have, once they have been made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Awaited {
    ByRequest,
    Areas,
    Table,
    Routes,
}

impl Scene {
    pub fn new(
        candidates: Candidates,
        coordinates: Coordinates,
        settings: RequestSettings,
    ) -> Self {
        Self {
            candidates,
            coordinates,
            roads: None,
            settings,
            outlines: Outlines::default(),
            awaited: None,
        }
    }

    /// Whether a request's place is needed even if it goes by a table or a list.
    #[inline]
    pub fn locates_requests(&self) -> bool {
        !self.outlines.is_empty() || self.settings.cell.is_some()
    }

    /// Whether nothing at all is in the plan's coordinates, so that requests may be in any.
    pub fn is_empty(&self) -> bool {
        self.candidates.sites().is_empty() && self.awaited.is_none() && !self.locates_requests()
    }

    pub fn with_options(&self, options: RequestOptions) -> Self {
        Self { settings: RequestSettings { options, ..self.settings.clone() }, ..self.clone() }
    }

    #[inline]
    pub fn options(&self) -> &RequestOptions {
        &self.settings.options
    }

    #[inline]
    pub fn has_areas(&self) -> bool {
        self.candidates.areas().is_some() || self.awaited == Some(Awaited::Areas)
    }

    #[inline]
    pub fn has_routes(&self) -> bool {
        self.candidates.routes().is_some() || self.awaited == Some(Awaited::Routes)
    }

    /// Whether the sites say themselves what is in reach of any place, so that a request is only that.
    #[inline]
    pub fn takes_bare_places(&self) -> bool {
        self.has_areas() || self.has_routes()
    }

    #[inline]
    pub fn has_table(&self) -> bool {
        self.candidates.table().is_some() || self.awaited == Some(Awaited::Table)
    }

    pub fn content(&self) -> Content {
        if self.has_table() { Content::TabledRequests } else { Content::Requests }
    }
}

/// The sites' coordinates, and those of the plan.
#[derive(Clone, Debug)]
pub(crate) struct Coordinates {
    /// Of the sites as their source has them, and as outputs give them.
    pub system: System,
    /// What requests that name no system are in. It differs only if the sites have several sources.
    pub of_requests: System,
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
    /// The size into which polygons are cut, and rasters summed.
    pub cell: Option<Spacing>,
    /// A raster holds a number per km².
    pub is_density: bool,
    /// The header of the requests' column of groups.
    pub by: Option<String>,
}

impl RequestSettings {
    /// An input of real requests, with what these settings say of its columns.
    pub fn applied_to(&self, input: Input) -> Input {
        let group = self.by.as_deref().map(|header| ColumnName::new(Role::Group, header));
        input.with_weight_column(self.weights).with_columns(group)
    }
}
