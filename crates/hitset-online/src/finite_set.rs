//! What the guard, the lean form and the set-system algorithms need of any finite set of sites.

use std::fmt::Debug;

use hitset_geom::with_common_shape;
use hitset_index::SiteValues;

use crate::{CountedSet, Point, Range, Region, SiteId, SiteSet};

/// An [`OpenSet`](crate::OpenSet) whose sites are numbered from 0, whatever form its ranges take.
///
/// [`SiteSet`] is the one for shapes, and [`ListedSet`](crate::ListedSet) the one for lists.
pub trait FiniteSet: CountedSet<Site = SiteId, Range: Clone + Debug + Send> + Debug {
    /// A number for each site, in a form that suits the ranges.
    type Ledger: Ledger<Self::Range>;

    /// How many sites there are, open or not.
    fn site_count(&self) -> usize;

    /// Whether some sites cost more than others.
    fn costs_differ(&self) -> bool;

    /// The open sites, in the order in which they were opened.
    fn open_sites(&self) -> &[SiteId];

    /// The same sites, all closed.
    fn all_closed(&self) -> Self;

    /// Visits every site in an admitted range, open or not, once and in no set order.
    fn for_each_site_in(&self, range: &Self::Range, visit: impl FnMut(SiteId));

    /// Of the open sites in an admitted range that pass a test, the cheapest, and of those the nearest.
    fn best_open_in(
        &self,
        range: &Self::Range,
        is_allowed: impl Fn(SiteId) -> bool,
    ) -> Option<SiteId>;

    /// A site in an admitted range with about as many of the others on each side, if sites have sides.
    fn middle_site_in(&self, _range: &Self::Range) -> Option<SiteId> {
        None
    }

    /// A ledger that starts each site at a value.
    fn ledger(&self, value: impl Fn(SiteId) -> f64) -> Self::Ledger;
}

/// A number for each site, which the sites of a range can be asked for or charged together.
pub trait Ledger<R>: Debug + Send {
    /// The site in a range with the least number, and that number.
    fn least_in(&self, range: &R) -> Option<(SiteId, f64)>;

    /// Whether every site in a range has at least an amount.
    fn all_have(&self, range: &R, amount: f64) -> bool {
        self.least_in(range).is_none_or(|(_, least)| amount <= least)
    }

    /// Adds an amount to one site's number.
    fn add(&mut self, site: SiteId, amount: f64);

    /// Adds an amount to the number of every site in a range.
    fn add_in(&mut self, range: &R, amount: f64);
}

impl FiniteSet for SiteSet {
    type Ledger = SiteValues;

    fn site_count(&self) -> usize {
        self.sites().len()
    }

    #[inline]
    fn costs_differ(&self) -> bool {
        self.sites().costs_differ()
    }

    fn open_sites(&self) -> &[SiteId] {
        self.members()
    }

    fn all_closed(&self) -> Self {
        Self::new(self.sites().clone())
    }

    fn for_each_site_in(&self, range: &Range, mut visit: impl FnMut(SiteId)) {
        with_common_shape!(range, shape => self.sites().for_each_in(shape, |site, _| visit(site)));
    }

    fn best_open_in(&self, range: &Range, is_allowed: impl Fn(SiteId) -> bool) -> Option<SiteId> {
        let ruler = self.sites().space().ruler(range.centre());
        let mut best: Option<(f64, f64, SiteId)> = None;
        self.for_each_in(range, |site, point| {
            let candidate = (self.sites().cost(site), ruler.to(point), site);
            if best.is_none_or(|best| candidate < best) && is_allowed(site) {
                best = Some(candidate);
            }
        });
        best.map(|(_, _, site)| site)
    }

    fn middle_site_in(&self, range: &Range) -> Option<SiteId> {
        /// The medians of this many sites are close enough to those of all.
        const SAMPLE: usize = 1024;
        let mut sample = Vec::new();
        self.sites().sample_in(range, SAMPLE, |_, point| sample.push(point.xy()));
        let middle = sample.len().checked_sub(1)? / 2;
        let [x, y] = [0, 1].map(|axis| {
            sample.select_nth_unstable_by(middle, |a, b| a[axis].total_cmp(&b[axis])).1[axis]
        });
        self.sites().nearest_in(range, Point::clamped(x, y))
    }

    fn ledger(&self, value: impl Fn(SiteId) -> f64) -> SiteValues {
        SiteValues::new(self.sites(), value)
    }
}

impl Ledger<Range> for SiteValues {
    fn least_in(&self, range: &Range) -> Option<(SiteId, f64)> {
        Self::least_in(self, range)
    }

    fn all_have(&self, range: &Range, amount: f64) -> bool {
        // On ordinary streams no site anywhere runs short, which saves the search.
        amount <= self.least()
            || Self::least_in(self, range).is_none_or(|(_, least)| amount <= least)
    }

    fn add(&mut self, site: SiteId, amount: f64) {
        Self::add(self, site, amount);
    }

    fn add_in(&mut self, range: &Range, amount: f64) {
        with_common_shape!(range, shape => Self::add_in(self, shape, amount));
    }
}
