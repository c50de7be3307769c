//! The requests that called for sites to open.

use std::collections::HashMap;

use hitset_online::{Reach, SiteId};

use crate::{Pairs, Texts};

/// Requests in order, each with the sites that were opened for it.
#[derive(Clone, Debug, Default)]
pub struct Openings {
    ids: Texts,
    reaches: Vec<Reach>,
    sites: Pairs,
}

/// One of some [`Openings`].
#[derive(Clone, Copy, Debug)]
pub struct Opening<'a> {
    request: &'a str,
    reach: &'a Reach,
    sites: &'a [u32],
}

impl Openings {
    /// Adds a request by its id and its reach.
    pub fn push(&mut self, request: &str, reach: &Reach, sites: &[SiteId]) {
        self.ids.push(request);
        self.reaches.push(reach.clone());
        self.sites.push(sites.iter().map(|site| site.index() as u32));
    }

    /// Each in turn.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Opening<'_>> {
        let columns = self.ids.iter().zip(&self.reaches).zip(self.sites.iter());
        columns.map(|((request, reach), sites)| Opening { request, reach, sites })
    }
}

impl<'a> Opening<'a> {
    /// The request's id.
    pub fn request(self) -> &'a str {
        self.request
    }

    /// Its reach.
    pub fn reach(self) -> &'a Reach {
        self.reach
    }

    /// The sites that were opened for it.
    pub fn sites(self) -> impl ExactSizeIterator<Item = SiteId> + Clone + use<'a> {
        self.sites.iter().map(|&site| SiteId::new(site as usize))
    }
}

/// Each of some open sites with the id of the request that called for it, if one of the `causes` did.
pub fn with_causes<'a>(
    open: &[SiteId],
    causes: impl IntoIterator<Item = (SiteId, &'a str)>,
) -> Vec<(SiteId, Option<&'a str>)> {
    let causes: HashMap<_, _> = causes.into_iter().collect();
    open.iter().map(|site| (*site, causes.get(site).copied())).collect()
}
