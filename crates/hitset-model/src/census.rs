//! Counts how requests stand with some open sites: all together, and by group.

use std::sync::OnceLock;

use hitset_online::SiteId;

use crate::{Candidates, Groups, Headcount, OpenSites, Request, Standing, Supply};

/// The figures of some requests so far.
#[derive(Clone, Debug, Default)]
pub struct Census {
    /// Of all of them.
    pub count: Headcount,
    /// Of those that have a group.
    pub groups: Groups,
}

impl Census {
    /// Counts a request by the sites that it has now. `before` is for [its group](Groups::add).
    #[inline]
    pub fn add(&mut self, request: &Request, supply: Supply, before: impl FnOnce() -> Standing) {
        self.count.add_supplied(request, supply);
        self.groups.add(request, supply.standing(), before);
    }
}

/// The sites that were open before any was chosen. Only figures by group need them, so they are indexed when
/// they are first asked about.
#[derive(Clone, Debug)]
pub struct Baseline {
    candidates: Candidates,
    sites: Vec<SiteId>,
    open: OnceLock<OpenSites>,
}

impl Baseline {
    /// With these sites open.
    pub fn new(candidates: &Candidates, sites: &[SiteId]) -> Self {
        Self { candidates: candidates.clone(), sites: sites.to_vec(), open: OnceLock::new() }
    }

    /// How a request stood with them.
    pub fn standing(&self, request: &Request) -> Standing {
        let open =
            self.open.get_or_init(|| OpenSites::all_closed(&self.candidates).with(&self.sites));
        open.supply(request.reach, request.need).standing()
    }
}
