//! The pairs of a table that are in reach, by request.

use hitset_online::{SiteId, SiteList};

use crate::texts::Dictionary;

/// For each request in a travel-time table, the sites in its reach. It takes 12 bytes for each
/// pair in reach, and nothing for the others.
#[derive(Debug)]
pub struct TravelTable {
    pub(super) requests: Dictionary,
    /// By request: where its pairs start. One more entry ends the last.
    pub(super) starts: Vec<usize>,
    /// In ascending order within each request.
    pub(super) sites: Vec<SiteId>,
    /// Beside the sites, unless the table has pairs alone.
    pub(super) values: Option<Vec<f64>>,
    /// By request, as far as any has one.
    pub(super) open_beyond: Vec<Option<(SiteId, f64)>>,
}

impl TravelTable {
    /// The sites in a request's reach, if the table has that request at all.
    pub fn reach_of(&self, request: &str) -> Option<SiteList> {
        self.requests.find(request).map(|request| self.list(request))
    }

    /// The nearest open site that is out of a request's reach, and its value, if the sources were
    /// [watching](crate::Sources::watching) for those.
    pub fn nearest_open_beyond(&self, request: &str) -> Option<(SiteId, f64)> {
        *self.open_beyond.get(self.requests.find(request)?)?
    }

    /// Every request of the table with its reach, in the order of their first pairs.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = (&str, SiteList)> {
        let ids = &self.requests.texts;
        (0..ids.len()).map(|request| (ids.get(request), self.list(request)))
    }

    pub(super) fn pairs_of(&self, request: usize) -> std::ops::Range<usize> {
        self.starts[request]..self.starts[request + 1]
    }

    fn list(&self, request: usize) -> SiteList {
        let sites = self.sites[self.pairs_of(request)].iter().copied();
        match &self.values {
            Some(values) => {
                SiteList::by_value(sites.zip(values[self.pairs_of(request)].iter().copied()))
            }
            None => SiteList::new(sites),
        }
    }
}
