//! Keeps at each junction its nearest few sites, so that a place's are a look-up.
//!
//! If a site is among the nearest k at a junction, it is so at every junction on its route there. So the
//! search from a new site ends wherever k others are nearer, and most are short.

use std::fmt;

use hitset_model::NearestSites;
use hitset_online::{Point, SiteId};

use crate::Router;
use crate::cost::value_of;
use crate::queue::Queue;

/// A site, after its measured cost. Equal costs go by the sites' numbers, as in a list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Label {
    cost: u32,
    site: u32,
}

const VACANT: Label = Label { cost: u32::MAX, site: u32::MAX };

pub(crate) struct Labels {
    router: Router,
    depth: usize,
    /// The greatest cost that is kept.
    most: u32,
    /// `depth` for each junction, the nearest first.
    labels: Vec<Label>,
    is_added: Vec<bool>,
}

impl Labels {
    pub fn new(router: Router, depth: usize, most: u32) -> Self {
        let site_count = router.sites().spots.len();
        let depth = depth.min(site_count).max(1);
        let labels = vec![VACANT; depth * router.network().junction_count()];
        Self { router, depth, most, labels, is_added: vec![false; site_count] }
    }

    fn at(&self, junction: u32) -> &[Label] {
        &self.labels[junction as usize * self.depth..][..self.depth]
    }

    /// Keeps a label if it is among a junction's nearest, and has it passed on from there.
    #[inline]
    fn offer(&mut self, junction: u32, label: Label, queue: &mut Queue<(u32, u32)>) {
        let own = &mut self.labels[junction as usize * self.depth..][..self.depth];
        // It takes the place of the same site's, or else of the farthest.
        let outdone =
            own.iter().position(|other| other.site == label.site).unwrap_or(own.len() - 1);
        if label.cost <= self.most && label < own[outdone] {
            let rank = own.partition_point(|&other| other < label);
            own.copy_within(rank..outdone, rank + 1);
            own[rank] = label;
            queue.push(label.cost, (label.site, junction));
        }
    }
}

impl NearestSites for Labels {
    fn add(&mut self, sites: &[SiteId]) {
        let router = self.router.clone();
        let (network, trips) = (router.network(), router.trips());
        let (measure, direction) = (trips.measure(), trips.direction_from_sites());
        let mut queue = Queue::new();
        for site in sites.iter().map(|site| site.index()) {
            self.is_added[site] = true;
            for (junction, cost) in trips.links(network, &router.sites().spots[site], direction) {
                let label = Label { cost: cost.measured, site: site as u32 };
                self.offer(junction, label, &mut queue);
            }
        }
        while let Some((cost, (site, junction))) = queue.pop() {
            let label = Label { cost, site };
            if !self.at(junction).contains(&label) {
                continue;
            }
            for &arc in network.arcs.get(junction) {
                if let Some(step) = network.kind(arc).cost(measure, direction, arc.length, true) {
                    let label = Label { cost: label.cost.saturating_add(step.measured), ..label };
                    self.offer(arc.head, label, &mut queue);
                }
            }
        }
    }

    fn of(&self, place: Point) -> Vec<(SiteId, f64)> {
        let (network, trips) = (self.router.network(), self.router.trips());
        let spot = network.snap(place);
        let links = trips.links(network, &spot, trips.direction_from_sites().reversed());
        let by_junctions = links.flat_map(|(junction, last_leg)| {
            let labels = self.at(junction).iter();
            labels.map(move |&Label { cost, site }| Label {
                cost: cost.saturating_add(last_leg.measured),
                site,
            })
        });
        let beside = self.router.sites().beside(network, trips, &spot);
        let beside = beside.filter(|&(site, _)| self.is_added[site as usize]);
        let all =
            by_junctions.chain(beside.map(|(site, cost)| Label { cost: cost.measured, site }));
        let mut labels: Vec<_> = all.filter(|label| label.cost <= self.most).collect();
        labels.sort_unstable_by_key(|label| (label.site, label.cost));
        labels.dedup_by_key(|label| label.site);
        labels.sort_unstable();
        let nearest = labels.into_iter().take(self.depth);
        nearest.map(|label| (SiteId::new(label.site as usize), value_of(label.cost))).collect()
    }
}

impl fmt::Debug for Labels {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Labels").field("depth", &self.depth).finish_non_exhaustive()
    }
}
