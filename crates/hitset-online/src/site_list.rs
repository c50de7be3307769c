//! A request's reach as a plain list of sites.

use std::sync::Arc;

use crate::SiteId;

/// The sites that could serve a request, the nearest first. Clones share the list.
///
/// ```
/// use hitset_online::{SiteId, SiteList};
///
/// let [mill, quarry] = [0, 1].map(SiteId::new);
/// let list = SiteList::by_value([(mill, 22.0), (quarry, 7.5)]);
/// assert!(list.sites().eq([quarry, mill]));
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct SiteList {
    /// Without values, each site has its rank.
    entries: Arc<[Entry]>,
    site_bound: usize,
    has_values: bool,
}

/// Packed, since the lists of a large plan are most of its memory, and padding would add a third.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(C, packed(4))]
struct Entry {
    site: SiteId,
    value: f64,
}

impl SiteList {
    /// Sites in the order of preference. A repeated one counts where it first stands.
    pub fn new(sites: impl IntoIterator<Item = SiteId>) -> Self {
        let ranked = sites.into_iter().zip(0..).map(|(site, rank)| (site, f64::from(rank)));
        Self { has_values: false, ..Self::by_value(ranked) }
    }

    /// Sites with a time or a distance each. The least value comes first, and of equals the first
    /// site. A repeated site keeps its least value.
    pub fn by_value(sites: impl IntoIterator<Item = (SiteId, f64)>) -> Self {
        let mut entries: Vec<_> = sites.into_iter().collect();
        entries.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        entries.dedup_by_key(|&mut (site, _)| site);
        entries.sort_by(|a, b| a.1.total_cmp(&b.1));
        let site_bound = entries.iter().map(|(site, _)| site.index() + 1).max().unwrap_or(0);
        let entries = entries.into_iter().map(|(site, value)| Entry { site, value }).collect();
        Self { entries, site_bound, has_values: true }
    }

    /// How many sites there are.
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Whether no site could serve the request.
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// The sites, the nearest first.
    #[inline]
    pub fn sites(&self) -> impl ExactSizeIterator<Item = SiteId> + Clone {
        self.entries.iter().map(|entry| entry.site)
    }

    /// The sites, each with its value if the list was made [with values](Self::by_value).
    pub fn values(&self) -> impl ExactSizeIterator<Item = (SiteId, Option<f64>)> {
        self.entries.iter().map(|&Entry { site, value }| (site, self.has_values.then_some(value)))
    }

    /// The value of the last site, if the list has values and any site.
    pub fn greatest_value(&self) -> Option<f64> {
        self.entries.last().map(|entry| entry.value).filter(|_| self.has_values)
    }

    /// The fewest sites that the list can be among: one more than its highest position.
    #[inline]
    pub(crate) fn site_bound(&self) -> usize {
        self.site_bound
    }
}
