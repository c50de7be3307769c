//! The pairs of a table that are in reach, by request.

use std::sync::Arc;

use hitset_model::PairTable;
use hitset_online::{SiteId, SiteList};

/// For each request in a travel-time table, the sites in its reach. It takes 12 bytes for each
/// pair in reach, and nothing for the others. It is a view of the model's [`PairTable`].
#[derive(Clone, Debug)]
pub struct TravelTable(pub(crate) Arc<PairTable>);

impl TravelTable {
    /// The sites in a request's reach, if the table has that request at all.
    pub fn reach_of(&self, request: &str) -> Option<SiteList> {
        self.0.reach_of(request)
    }

    /// The nearest open site that is out of a request's reach, and its value, if the sources were
    /// [watching](crate::Occasion::watching) for those.
    pub fn nearest_open_beyond(&self, request: &str) -> Option<(SiteId, f64)> {
        self.0.nearest_open_beyond(request)
    }

    /// Every request of the table with its reach, in the order of their first pairs.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = (&str, SiteList)> {
        self.0.rows()
    }
}
