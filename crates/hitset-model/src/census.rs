//! Counts how requests stand with some open sites: all together, by group and by site.

use std::sync::OnceLock;

use hitset_online::SiteId;

use crate::{
    Allocation, Candidates, Destination, Groups, Headcount, Journeys, OpenSites, Portion, Request,
    Standing, Total, Visit,
};

/// The figures of some requests so far.
#[derive(Clone, Debug, Default)]
pub struct Census {
    /// Of all of them.
    pub count: Headcount,
    /// Of those that have a group.
    pub groups: Groups,
    /// Of those that are covered.
    pub journeys: Journeys,
    /// Among capacities, the weight that had room before any site was chosen.
    pub(crate) allocated_before: Total,
}

impl Census {
    /// Counts a request that goes to its nearest open site. `before` is for [its group](Groups::add).
    #[inline]
    pub fn add(
        &mut self,
        open: &OpenSites,
        request: &Request,
        visit: Visit,
        before: impl FnOnce() -> Standing,
    ) {
        self.count.add_supplied(request, visit.supply);
        self.groups.add(request, visit.supply.standing(), before);
        let Some(portion) = visit.portion else { return };
        self.journeys.add(request, portion);
        match (visit.has_backup, request.need) {
            (true, _) => self.journeys.add_backup(request.weight),
            (false, 1) => self.journeys.add_sole(portion.site, request.weight),
            (false, need) => {
                let sites = open.few_open_in(request.reach, need).into_iter();
                sites.for_each(|site| self.journeys.add_sole(site, request.weight));
            }
        }
    }

    /// Counts the request at a position by where it is sent now, and where it was before any site was chosen.
    pub(crate) fn add_allocated(
        &mut self,
        open: &OpenSites,
        position: usize,
        request: &Request,
        now: &Allocation,
        before: Option<&Allocation>,
    ) {
        let weight_in = |allocation: &Allocation| match allocation.unserved_share(position) {
            0.0 => request.weight,
            _ => allocation.portions(position).map(|own: Portion| own.of(request.weight)).sum(),
        };
        match now.destination(open, position, request) {
            Destination { is_full: true, .. } => {
                self.count.add_full(request.weight, weight_in(now))
            }
            Destination { standing, .. } => self.count.add(standing, request.weight),
        }
        let weight_before = before.map_or(0.0, weight_in);
        self.allocated_before.add(weight_before);
        self.groups.add_weights(request, weight_in(now), weight_before);
        now.portions(position).for_each(|portion| self.journeys.add(request, portion));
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
