//! The sites in reach of each request that a table names.

use hitset_online::{Error, ErrorKind, SiteId, SiteList};

use crate::{Dictionary, Pairs};

/// For each request, by its id, the sites in its reach and any time or distance to them.
///
/// ```
/// use hitset_model::{Dictionary, PairTable, Pairs};
///
/// let (mut towns, mut minutes) = (Dictionary::default(), Pairs::with_values());
/// towns.number("Ash");
/// minutes.push_valued([(0, 21.0), (1, 4.0)]);
/// let nearest = PairTable::new(towns, minutes)?.reach_of("Ash").unwrap().sites().next();
/// assert_eq!(nearest.unwrap().index(), 1);
/// # Ok::<(), hitset_model::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct PairTable {
    requests: Dictionary,
    pairs: Pairs,
    /// By request, as far as any has one.
    open_beyond: Vec<Option<(SiteId, f64)>>,
    /// The same: the nearest few of the sites that are out of its reach, in that order.
    nearest_beyond: Pairs,
}

impl PairTable {
    /// A table in which each request has the list of its number. Values must be 0 or more.
    pub fn new(requests: Dictionary, pairs: Pairs) -> Result<Self, Error> {
        let (request_count, list_count) = (requests.texts().len(), pairs.len());
        if request_count != list_count {
            let message = format!("there are {list_count} lists for {request_count} requests");
            return Err(Error::new(ErrorKind::Value, message));
        }
        let has_bad_value = |&request: &usize| {
            pairs.values(request).is_some_and(|values| !values.iter().all(|&value| value >= 0.0))
        };
        if let Some(request) = (0..list_count).find(has_bad_value) {
            let id = requests.texts().get(request);
            let message = format!("the request {id:?} has a value that is negative or no number");
            return Err(Error::new(ErrorKind::Value, message));
        }
        Ok(Self { requests, pairs, open_beyond: Vec::new(), nearest_beyond: Pairs::new() })
    }

    /// Adds, by request, the nearest open site that is out of its reach, with that pair's value.
    pub fn with_open_beyond(self, open_beyond: Vec<Option<(SiteId, f64)>>) -> Self {
        Self { open_beyond, ..self }
    }

    /// Adds, by request, the nearest few of the sites that are out of its reach, in that order and with values.
    pub fn with_nearest_beyond(self, nearest_beyond: Pairs) -> Self {
        Self { nearest_beyond, ..self }
    }

    /// The requests' ids.
    pub fn requests(&self) -> &Dictionary {
        &self.requests
    }

    /// The pairs in reach, by request.
    pub fn pairs(&self) -> &Pairs {
        &self.pairs
    }

    /// The sites in a request's reach, if the table has that request at all.
    pub fn reach_of(&self, request: &str) -> Option<SiteList> {
        self.requests.find(request).map(|request| self.list(request))
    }

    /// The nearest open site that is out of a request's reach, and its value, if that is known.
    pub fn nearest_open_beyond(&self, request: &str) -> Option<(SiteId, f64)> {
        *self.open_beyond.get(self.requests.find(request)?)?
    }

    /// As many as are known of the sites that are out of a request's reach, from the nearest on.
    pub fn nearest_beyond(&self, request: &str) -> impl Iterator<Item = (SiteId, f64)> {
        let beyond = &self.nearest_beyond;
        let request = self.requests.find(request).filter(|&request| request < beyond.len());
        request.into_iter().flat_map(|request| {
            let values = beyond.values(request).unwrap_or_default();
            beyond.of(request).map(SiteId::new).zip(values.iter().copied())
        })
    }

    /// Whether a list is a request's row here. A request may list sites of its own instead, and the table
    /// then says nothing about it, even if it has the same id.
    pub fn has_row(&self, request: &str, list: &SiteList) -> bool {
        self.reach_of(request).as_ref() == Some(list)
    }

    /// Every request with its reach, in order.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = (&str, SiteList)> {
        self.requests.texts().iter().enumerate().map(|(request, id)| (id, self.list(request)))
    }

    /// The fewest sites that the table can be among: one more than its highest site.
    pub(crate) fn site_bound(&self) -> usize {
        let lists = self.pairs.iter().chain(self.nearest_beyond.iter());
        let listed = lists.filter_map(|sites| sites.iter().max());
        let beyond = self.open_beyond.iter().flatten().map(|(site, _)| site.index());
        listed.map(|&site| site as usize).chain(beyond).max().map_or(0, |highest| highest + 1)
    }

    fn list(&self, request: usize) -> SiteList {
        let sites = self.pairs.of(request).map(SiteId::new);
        match self.pairs.values(request) {
            Some(values) => SiteList::by_value(sites.zip(values.iter().copied())),
            None => SiteList::new(sites),
        }
    }
}
