//! Keeps a ledger a least-cost flow, by successive shortest paths. For fixed open sites it solves the transportation
//! problem, in which f_ij is the load that request i sends to site j:
//!
//! ```text
//! minimise Σ_ij rate_ij·f_ij   such that   Σ_j f_ij = load_i,   Σ_i f_ij ≤ capacity_j   (with the dual price π_j)
//! ```
//!
//! The flow is optimal when every unit goes where rate_ij + π_j is least, no site is overloaded, and only full sites have
//! a price. Opening and closing a site keep the first condition, and shortest paths then restore the other two. See
//! Ahuja, Magnanti and Orlin, *Network Flows*, chapter 9.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use hitset_model::solving::Deadline;
use ordered_float::OrderedFloat;

use super::Ledger;
use super::edges::Edges;
use super::ledger::SiteRate;
use crate::model::{Model, Vicinity};
use crate::travel::trips_of;

/// Even when the time is up, a flow is worked out for so many visits, which take about a tenth of a second.
const VISITS_IN_NO_TIME: usize = 50_000_000;

/// What a search is for. Its number is the end of an edge that it leaves a site by.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Errand {
    /// From an overloaded site, along the edges to one with room.
    Relieve = 0,
    /// From a site with room and a price, against the edges to one whose price falls to 0.
    Refill = 1,
}

impl<'a> Ledger<'a> {
    /// The least-cost flow with some sites open. If the time runs out, it only keeps the capacities.
    pub fn flowing(
        model: &'a Model<'a>,
        vicinity: &'a Vicinity,
        penalties: Vec<f64>,
        is_open: &[bool],
        deadline: Deadline<'a>,
    ) -> Self {
        let mut ledger = Self::new(model, vicinity, penalties, is_open, deadline);
        (0..model.request_count())
            .for_each(|request| ledger.send_to_cheapest(request, ledger.nowhere));
        ledger.edges = Some(Box::new(Edges::new(ledger.room.len())));
        for request in 0..model.request_count() {
            let portion = ledger.portions[request][0];
            ledger.offer_moves(request, portion.site, portion.rate);
        }
        ledger.unsettled.extend(0..ledger.nowhere);
        ledger.balance();
        ledger.commit();
        ledger
    }

    /// Whether the flow may have been given up for want of time.
    pub fn is_late(&self) -> bool {
        self.visits > VISITS_IN_NO_TIME && self.deadline.has_passed()
    }

    /// Moves a request's units from a site to where they pay least. Of equals, one with room comes first.
    pub(super) fn send_to_cheapest(&mut self, request: usize, from: u32) {
        let units = self.portion(request, from).map_or(0, |portion| portion.units);
        let merit = |&choice: &SiteRate| {
            (OrderedFloat(self.priced(request, choice)), self.room[choice.site as usize] < units)
        };
        let cheapest = self
            .choices(request)
            .min_by_key(merit)
            .filter(|choice| choice.site != from && units > 0);
        self.visits += self.vicinity.by_request.get(request).len();
        cheapest.into_iter().for_each(|choice| self.shift(request, from, choice, units));
    }

    /// Fills a site that has just opened with the units that gain most there, and prices it at the next one's gain.
    pub(super) fn draw_into_flow(&mut self, site: usize) {
        let mut gains = Vec::new();
        for (request, cost) in
            trips_of(&self.vicinity.by_site, site).map(|trip| (trip.0 as usize, trip.1))
        {
            let rate = cost / self.units(request) as f64;
            for portion in &self.portions[request] {
                let gain = self.priced(request, portion.site_rate()) - rate;
                gains.extend((gain > 0.0).then_some((gain, request, *portion, rate)));
            }
        }
        // Those without a load take no room. Among equals, the unserved come first, which saves paths.
        gains.sort_unstable_by_key(|&(gain, request, portion, _)| {
            (self.loads[request] > 0, Reverse(OrderedFloat(gain)), Reverse(portion.site), request)
        });
        self.visits += 4 * self.vicinity.by_site.get(site).len();
        self.reprice(site, 0.0);
        for (gain, request, portion, rate) in gains {
            let units = if self.loads[request] > 0 {
                portion.units.min(self.room[site])
            } else {
                portion.units
            };
            if units > 0 {
                self.shift(request, portion.site, SiteRate { site: site as u32, rate }, units);
            }
            if units < portion.units {
                return self.reprice(site, gain);
            }
        }
    }

    /// Relieves every overloaded site.
    pub(super) fn relieve(&mut self) {
        let overloaded: Vec<_> = self
            .unsettled
            .iter()
            .map(|&site| site as usize)
            .filter(|&site| self.room[site] < 0)
            .collect();
        for site in overloaded {
            while self.room[site] < 0 {
                if self.is_late() || !self.augment(site, Errand::Relieve) {
                    self.turn_away_excess(site);
                }
            }
        }
    }

    pub(super) fn balance(&mut self) {
        self.relieve();
        while let Some(site) = self.unsettled.pop().map(|site| site as usize) {
            while self.is_open[site]
                && self.prices[site] > 0.0
                && self.room[site] > 0
                && !self.is_late()
            {
                self.augment(site, Errand::Refill);
            }
        }
    }

    fn turn_away_excess(&mut self, site: usize) {
        for request in self.members[site]
            .clone()
            .into_iter()
            .map(|request| request as usize)
            .filter(|&own| self.loads[own] > 0)
            .collect::<Vec<_>>()
        {
            let units = self
                .portion(request, site as u32)
                .map_or(0, |portion| portion.units)
                .min(-self.room[site]);
            if units > 0 {
                self.shift(request, site as u32, self.to_nowhere(request), units);
            }
        }
    }

    /// Finds the cheapest path for an errand, moves as much along it as it takes, and says whether there was one.
    fn augment(&mut self, start: usize, errand: Errand) -> bool {
        let Some(mut edges) = self.edges.take() else { return false };
        let (reached, found) = self.search(&mut edges, start, errand);
        let mut path = Vec::new();
        if let Some((length, end)) = found {
            for &site in &reached {
                let change = length - edges.labels[site].0;
                match errand {
                    Errand::Refill if site == end => self.reprice(site, 0.0),
                    _ if change <= 0.0 => {}
                    Errand::Refill => self.reprice(site, self.prices[site] - change),
                    Errand::Relieve => self.reprice(site, self.prices[site] + change),
                }
            }
            let mut site = end;
            while site != start {
                let edge = edges.labels[site].1;
                let ends = edges.all[edge as usize].ends;
                path.extend(self.cheapest_mover(&mut edges, edge).map(|mover| (ends, mover)));
                site = ends[errand as usize] as usize;
            }
        }
        reached.into_iter().for_each(|site| edges.labels[site] = Edges::UNREACHED);
        self.edges = Some(edges);
        let Some((_, end)) = found else { return false };
        let wanted = if errand == Errand::Relieve {
            self.room[end].min(-self.room[start])
        } else {
            self.room[start]
        };
        let present =
            path.iter().filter_map(|(ends, mover)| self.portion(mover.request as usize, ends[0]));
        let units = present.fold(wanted, |least, portion| least.min(portion.units));
        for ([from, to], mover) in path {
            self.shift(
                mover.request as usize,
                from,
                SiteRate { site: to, rate: mover.rate.0 },
                units,
            );
        }
        true
    }

    /// Dijkstra's search on the reduced costs. It gives every site that has a label, and the best end with its length.
    fn search(
        &mut self,
        edges: &mut Edges,
        start: usize,
        errand: Errand,
    ) -> (Vec<usize>, Option<(f64, usize)>) {
        // Where many paths cost the same, the one with the fewest edges is found first.
        let mut queue = BinaryHeap::from([Reverse((OrderedFloat(0.0), 0, start))]);
        let length_to_end = |ledger: &Self, site: usize, distance: f64| match errand {
            Errand::Relieve => (ledger.room[site] > 0).then_some(distance),
            Errand::Refill => Some(distance + ledger.prices[site]),
        };
        let (mut reached, mut found) =
            (vec![start], length_to_end(self, start, 0.0).map(|length| (length, start)));
        edges.labels[start].0 = 0.0;
        while let Some(Reverse((OrderedFloat(distance), hops, site))) = queue.pop() {
            if found.is_some_and(|(length, _)| length <= distance) {
                break;
            }
            if distance > edges.labels[site].0 {
                continue;
            }
            self.visits += 10 * edges.at[errand as usize][site].len() + 10;
            for position in 0..edges.at[errand as usize][site].len() {
                let edge = edges.at[errand as usize][site][position];
                let ends = edges.all[edge as usize].ends.map(|end| end as usize);
                let next = ends[1 - errand as usize];
                if edges.labels[next].0 <= distance {
                    continue;
                }
                let Some(mover) = self.cheapest_mover(edges, edge) else { continue };
                // Rounding may leave a reduced cost slightly below 0.
                let farther = distance
                    + (mover.extra.0 + self.prices[ends[1]] - self.prices[ends[0]]).max(0.0);
                if farther < edges.labels[next].0 {
                    reached.extend(edges.labels[next].0.is_infinite().then_some(next));
                    edges.labels[next] = (farther, edge);
                    queue.push(Reverse((OrderedFloat(farther), hops + 1, next)));
                    let length = length_to_end(self, next, farther)
                        .filter(|&length| found.is_none_or(|best| length < best.0));
                    found = length.map(|length| (length, next)).or(found);
                }
            }
        }
        (reached, found)
    }
}
