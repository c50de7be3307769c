//! A numbering of the sites in which neighbours on the map are neighbours in memory.
//!
//! A request's sites lie close together, so a search then finds their data in the processor's cache.

use hitset_online::{Bounds, SiteId, Sites};

/// A permutation of the sites, and its inverse.
#[derive(Clone, Debug, Default)]
pub struct SiteOrder {
    /// By number.
    sites: Vec<SiteId>,
    /// By site.
    numbers: Vec<u32>,
}

impl SiteOrder {
    /// The order of the sites' spatial index. Without places, so many sites keep the order that they have.
    pub fn by_place(places: Option<&Sites>, site_count: usize) -> Self {
        let mut sites = Vec::with_capacity(site_count);
        match places {
            Some(places) => places.for_each_in(&Bounds::EVERYTHING, |site, _| sites.push(site)),
            None => sites.extend((0..site_count).map(SiteId::new)),
        }
        let mut numbers = vec![0; site_count];
        for (site, number) in sites.iter().zip(0..) {
            numbers[site.index()] = number;
        }
        Self { sites, numbers }
    }

    /// The sites, in this order.
    #[inline]
    pub fn sites(&self) -> &[SiteId] {
        &self.sites
    }

    /// The position in this order of the site with some index.
    #[inline]
    pub fn number_of(&self, site: usize) -> u32 {
        self.numbers[site]
    }
}
