//! What reading a request depends on, besides its row.

use std::sync::Arc;

use crate::columns::Content;
use crate::options::RequestOptions;
use crate::place::{Frame, System};
use crate::texts::Ids;
use crate::travel::TravelTable;

#[derive(Clone, Debug, Default)]
pub(crate) struct Scene {
    pub options: RequestOptions,
    pub site_ids: Arc<Ids>,
    /// Of the sites as their file has them. Requests that name no system share it.
    pub system: System,
    pub frame: Frame,
    pub has_places: bool,
    pub has_areas: bool,
    /// The sites' own coordinates could be degrees, whatever they are said to be.
    pub is_in_degrees: bool,
    /// There is x but no y, and another column that could be a y by another name.
    pub may_lack_y: bool,
    pub keeps_request_columns: bool,
    /// A column of weights may then be the forecast's alone.
    pub has_forecast: bool,
    pub table: Option<Arc<TravelTable>>,
}

impl Scene {
    pub fn with_options(&self, options: RequestOptions) -> Self {
        Self { options, ..self.clone() }
    }

    pub fn content(&self) -> Content {
        if self.table.is_some() { Content::TabledRequests } else { Content::Requests }
    }
}
