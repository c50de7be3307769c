//! The open set for requests that list their sites, with no geometry at all.

use std::sync::Arc;

use crate::open_set::count_and_cost_spread;
use crate::{CountedSet, Error, ErrorKind, FiniteSet, Ledger, OpenSet, SiteId, SiteList, Sites};

/// Sites with costs, and which of them are open, for requests that are [`SiteList`]s.
///
/// Every search goes once through the request's list, so a served request gets its nearest open
/// site.
///
/// ```
/// use hitset_online::{FirstListed, ListedSet, SiteId, SiteList, Solver, Status};
///
/// let [mill, quarry] = [0, 1].map(SiteId::new);
/// let mut solver = Solver::with_open(ListedSet::new(vec![1.0; 2])?, FirstListed::new());
/// assert_eq!(solver.serve(&SiteList::new([quarry, mill]))?.opened(), [quarry]);
/// assert_eq!(solver.serve(&SiteList::new([mill, quarry]))?.status(), Status::Covered);
/// # Ok::<(), hitset_online::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ListedSet {
    /// `None` if all sites have the common cost.
    costs: Option<Arc<[f64]>>,
    common_cost: f64,
    is_open: Vec<bool>,
    order: Vec<SiteId>,
}

impl ListedSet {
    /// Closed sites with these costs.
    pub fn new(costs: Vec<f64>) -> Result<Self, Error> {
        if costs.len() > Sites::MAX {
            let message = format!("there are more than {} sites", Sites::MAX);
            return Err(Error::new(ErrorKind::Limit, message));
        }
        costs.iter().try_for_each(|&cost| Sites::check_cost(cost))?;
        Ok(Self::closed(costs.iter().copied()))
    }

    /// The same sites as some that have places, with their costs, all closed.
    pub fn over(sites: &Sites) -> Self {
        Self::closed(sites.ids().map(|site| sites.cost(site)))
    }

    fn closed(costs: impl ExactSizeIterator<Item = f64> + Clone) -> Self {
        let common_cost = costs.clone().next().unwrap_or(1.0);
        let costs_differ = costs.clone().any(|cost| cost != common_cost);
        Self {
            is_open: vec![false; costs.len()],
            costs: costs_differ.then(|| costs.collect()),
            common_cost,
            order: Vec::new(),
        }
    }

    /// Whether a site is open.
    #[inline]
    pub fn contains(&self, site: SiteId) -> bool {
        self.is_open.get(site.index()) == Some(&true)
    }
}

impl OpenSet for ListedSet {
    type Site = SiteId;
    type Range = SiteList;

    #[inline]
    fn admit(&self, list: &SiteList) -> Result<(), Error> {
        if list.site_bound() <= self.site_count() {
            return Ok(());
        }
        let highest = list.site_bound() - 1;
        let message = format!("there is no site {highest} among {}", self.site_count());
        Err(Error::new(ErrorKind::Value, message))
    }

    #[inline]
    fn open_site_in(&self, list: &SiteList) -> Option<SiteId> {
        list.sites().find(|&site| self.contains(site))
    }

    fn any_site_in(&self, list: &SiteList) -> Option<SiteId> {
        list.sites().next()
    }

    fn lies_in(&self, site: &SiteId, list: &SiteList) -> bool {
        list.sites().any(|listed| listed == *site)
    }

    fn open(&mut self, site: &SiteId) -> bool {
        let was_closed = self.is_open.get(site.index()) == Some(&false);
        if was_closed {
            self.is_open[site.index()] = true;
            self.order.push(*site);
        }
        was_closed
    }

    fn cost(&self, site: &SiteId) -> f64 {
        let own = self.costs.as_ref().and_then(|costs| costs.get(site.index()));
        own.copied().unwrap_or(self.common_cost)
    }

    fn count_and_cost_spread(&self) -> Option<(usize, f64)> {
        Some(count_and_cost_spread(self))
    }
}

impl CountedSet for ListedSet {
    #[inline]
    fn is_open(&self, site: &SiteId) -> bool {
        self.contains(*site)
    }

    fn count_in(&self, list: &SiteList, limit: usize) -> usize {
        list.len().min(limit)
    }

    fn count_open_in(&self, list: &SiteList, limit: usize) -> usize {
        list.sites().filter(|&site| self.contains(site)).take(limit).count()
    }

    fn nearest_closed_in(&self, list: &SiteList) -> Option<SiteId> {
        list.sites().find(|&site| !self.contains(site))
    }
}

impl FiniteSet for ListedSet {
    type Ledger = Vec<f64>;

    #[inline]
    fn site_count(&self) -> usize {
        self.is_open.len()
    }

    fn costs_differ(&self) -> bool {
        self.costs.is_some()
    }

    fn open_sites(&self) -> &[SiteId] {
        &self.order
    }

    fn all_closed(&self) -> Self {
        let is_open = vec![false; self.site_count()];
        Self { costs: self.costs.clone(), is_open, order: Vec::new(), ..*self }
    }

    fn for_each_site_in(&self, list: &SiteList, visit: impl FnMut(SiteId)) {
        list.sites().for_each(visit);
    }

    fn best_open_in(&self, list: &SiteList, is_allowed: impl Fn(SiteId) -> bool) -> Option<SiteId> {
        // Of equals `min_by` keeps the first, which is the nearest.
        let open = list.sites().filter(|&site| self.contains(site) && is_allowed(site));
        open.min_by(|a, b| self.cost(a).total_cmp(&self.cost(b)))
    }

    fn ledger(&self, value: impl Fn(SiteId) -> f64) -> Vec<f64> {
        (0..self.site_count()).map(SiteId::new).map(value).collect()
    }
}

impl Ledger<SiteList> for Vec<f64> {
    fn least_in(&self, list: &SiteList) -> Option<(SiteId, f64)> {
        let numbers =
            list.sites().filter_map(|site| Some((site, self.get(site.index()).copied()?)));
        numbers.min_by(|a, b| a.1.total_cmp(&b.1))
    }

    fn add(&mut self, site: SiteId, amount: f64) {
        if let Some(number) = self.get_mut(site.index()) {
            *number += amount;
        }
    }

    fn add_in(&mut self, list: &SiteList, amount: f64) {
        list.sites().for_each(|site| self.add(site, amount));
    }
}
