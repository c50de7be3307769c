//! What a solver needs of its sites, for requests that need several of them.

use crate::{OpenSet, Range, SiteId, SiteSet};

/// An [`OpenSet`] that can count the sites in an admitted range.
pub trait CountedSet: OpenSet {
    /// Whether a site is open.
    fn is_open(&self, site: &Self::Site) -> bool;

    /// How many sites a range holds, open or not, or `limit` if that is less.
    fn count_in(&self, range: &Self::Range, limit: usize) -> usize;

    /// The same for the open ones.
    fn count_open_in(&self, range: &Self::Range, limit: usize) -> usize;

    /// The nearest closed site in a range.
    fn nearest_closed_in(&self, range: &Self::Range) -> Option<Self::Site>;
}

impl CountedSet for SiteSet {
    #[inline]
    fn is_open(&self, site: &SiteId) -> bool {
        self.contains(*site)
    }

    fn count_in(&self, range: &Range, limit: usize) -> usize {
        self.sites().count_in(range, limit)
    }

    fn count_open_in(&self, range: &Range, limit: usize) -> usize {
        let mut count = 0;
        self.sample_in(range, limit, |_, _| count += 1);
        count
    }

    fn nearest_closed_in(&self, range: &Range) -> Option<SiteId> {
        self.central_non_member_in(range)
    }
}
