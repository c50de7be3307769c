//! Dijkstra's algorithm from one spot to many, as far as the limit:
//!
//! ```text
//! d(v) = min over the arcs u → v of  d(u) + cost(u → v),      for every junction v with d(v) ≤ limit
//! ```
//!
//! A search sees a small part of a large network. So its costs are kept in pages that are handed out as it goes, and its
//! memory and its time are both in proportion to what it sees.

use crate::Trips;
use crate::cost::Cost;
use crate::grouped::Grouped;
use crate::network::{Direction, Network};
use crate::queue::Queue;
use crate::snap::Spot;

/// The junctions in a page, which are neighbours.
const PAGE: u32 = 128;
/// The slot of every page that a search has not come to. Its costs are never written.
const BLANK: u32 = 0;

fn page_count(network: &Network) -> usize {
    network.junction_count().div_ceil(PAGE as usize)
}

/// The spots at which searches in one direction end.
#[derive(Debug)]
pub(crate) struct Targets {
    pub spots: Vec<Spot>,
    search: Direction,
    /// By page: a junction, a target, and the cost between the two.
    links: Grouped<(u32, u32, Cost)>,
    /// Each target after its arc, in order.
    by_arc: Vec<(u32, u32)>,
}

impl Targets {
    pub fn new(network: &Network, trips: &Trips, spots: Vec<Spot>, search: Direction) -> Self {
        let links = spots.iter().zip(0..).flat_map(|(spot, target)| {
            let own = trips.links(network, spot, search.reversed());
            let in_reach = own.filter(|(_, cost)| cost.measured <= trips.most_ticks());
            in_reach.map(move |(junction, cost)| (junction / PAGE, (junction, target, cost)))
        });
        let links = Grouped::of(page_count(network), links);
        let mut by_arc: Vec<_> = spots.iter().map(|spot| spot.arc).zip(0..).collect();
        by_arc.sort_unstable();
        Self { spots, search, links, by_arc }
    }

    /// The targets that a spot has on its own street, each with its direct cost.
    pub fn beside(
        &self,
        network: &Network,
        trips: &Trips,
        spot: &Spot,
    ) -> impl Iterator<Item = (u32, Cost)> {
        let first = self.by_arc.partition_point(|&(arc, _)| arc < spot.arc);
        let on_street = self.by_arc[first..].iter().take_while(|&&(arc, _)| arc == spot.arc);
        on_street.filter_map(|&(_, target)| {
            Some((
                target,
                trips.direct(network, [spot, &self.spots[target as usize]], self.search)?,
            ))
        })
    }
}

/// What one thread keeps from search to search.
pub(crate) struct Search<'a> {
    network: &'a Network,
    trips: &'a Trips,
    /// By page: where in `costs` it starts.
    slots: Vec<u32>,
    /// The pages that have been come to.
    pages: Vec<u32>,
    costs: Vec<Cost>,
    /// Junctions, by their measured costs.
    queue: Queue<u32>,
}

impl<'a> Search<'a> {
    pub fn new(network: &'a Network, trips: &'a Trips) -> Self {
        let (slots, costs) =
            (vec![BLANK; page_count(network)], vec![Cost::NO_ROUTE; PAGE as usize]);
        Self { network, trips, slots, pages: Vec::new(), costs, queue: Queue::new() }
    }

    /// The targets in reach of a spot, in the order of their numbers, each with its least cost.
    pub fn run(&mut self, start: &Spot, targets: &Targets) -> Vec<(u32, Cost)> {
        self.settle(start, targets);
        let links = self.pages.iter().flat_map(|&page| targets.links.get(page));
        let by_junctions =
            links.map(|&(junction, target, last_leg)| (target, self.cost(junction) + last_leg));
        let routes = by_junctions.chain(targets.beside(self.network, self.trips, start));
        let most = self.trips.most_ticks();
        let mut found: Vec<_> = routes.filter(|(_, cost)| cost.measured <= most).collect();
        found.sort_unstable();
        found.dedup_by_key(|&mut (target, _)| target);
        found.shrink_to_fit();

        self.pages.drain(..).for_each(|page| self.slots[page as usize] = BLANK);
        self.costs.truncate(PAGE as usize);
        self.queue.clear();
        found
    }

    #[inline]
    fn cost(&self, junction: u32) -> Cost {
        self.costs[(self.slots[(junction / PAGE) as usize] + junction % PAGE) as usize]
    }

    #[inline(always)]
    fn offer(&mut self, junction: u32, cost: Cost) {
        let slot = match self.slots[(junction / PAGE) as usize] {
            BLANK => self.add_page(junction / PAGE),
            slot => slot,
        };
        let least = &mut self.costs[(slot + junction % PAGE) as usize];
        if cost < *least {
            *least = cost;
            self.queue.push(cost.measured, junction);
        }
    }

    #[cold]
    fn add_page(&mut self, page: u32) -> u32 {
        let slot = self.costs.len() as u32;
        self.costs.resize(self.costs.len() + PAGE as usize, Cost::NO_ROUTE);
        self.slots[page as usize] = slot;
        self.pages.push(page);
        slot
    }

    fn settle(&mut self, start: &Spot, targets: &Targets) {
        let (network, measure, most) =
            (self.network, self.trips.measure(), self.trips.most_ticks());
        for (junction, cost) in self.trips.links(network, start, targets.search) {
            if cost.measured <= most {
                self.offer(junction, cost);
            }
        }
        // The links that may not be settled yet. Without a limit, the search ends when none is left.
        let mut unsettled = targets.links.items();
        while let Some((measured, junction)) = self.queue.pop() {
            let so_far = self.cost(junction);
            if measured > so_far.measured {
                continue;
            }
            while let [(link, ..), later @ ..] = unsettled
                && self.cost(*link).measured < self.queue.floor()
            {
                unsettled = later;
            }
            if unsettled.is_empty() {
                return;
            }
            for &arc in network.arcs.get(junction) {
                let step = network.kind(arc).cost(measure, targets.search, arc.length, true);
                if let Some(cost) =
                    step.map(|step| so_far + step).filter(|cost| cost.measured <= most)
                {
                    self.offer(arc.head, cost);
                }
            }
        }
    }
}
