//! How much of its credit with the guard each site has left.

use crate::{FiniteSet, Ledger, SiteId};

/// What every site counts as costing when all cost the same, so that strikes add up exactly.
const COMMON_PRICE: f64 = 1.0;

pub(crate) fn price(open: &impl FiniteSet, site: SiteId) -> f64 {
    if open.costs_differ() { open.cost(&site) } else { COMMON_PRICE }
}

/// τ: how many times its own price each site has in credit.
pub(crate) fn strikes_allowed(open: &impl FiniteSet) -> f64 {
    f64::from(open.site_count().next_power_of_two().ilog2().max(1))
}

#[derive(Debug)]
pub(crate) struct Credits<O: FiniteSet> {
    pub credit: O::Ledger,
    /// Only where costs differ.
    prices: Option<O::Ledger>,
    /// How many of the open sites have been taken out of the ledger.
    retired: usize,
}

impl<O: FiniteSet> Credits<O> {
    pub fn new(open: &O) -> Self {
        let strikes = strikes_allowed(open);
        Self {
            credit: open.ledger(|site| strikes * price(open, site)),
            prices: open.costs_differ().then(|| open.ledger(|site| price(open, site))),
            retired: 0,
        }
    }

    /// Takes the open sites out, since they can neither pay nor be picked. Only the range of a backup
    /// holds any, so no other turn need do this.
    pub fn retire(&mut self, open: &O) {
        for &site in open.open_sites().iter().skip(self.retired) {
            self.credit.add(site, f64::INFINITY);
            self.prices.iter_mut().for_each(|prices| prices.add(site, f64::INFINITY));
        }
        self.retired = open.open_sites().len();
    }

    /// The least price of a closed site in a range. The site is given only if prices differ.
    pub fn cheapest_in(&self, range: &O::Range) -> (Option<SiteId>, f64) {
        let cheapest = self.prices.as_ref().and_then(|prices| prices.least_in(range));
        cheapest.map_or((None, COMMON_PRICE), |(site, price)| (Some(site), price))
    }
}
