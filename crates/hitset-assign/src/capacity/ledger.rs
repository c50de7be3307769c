//! An assignment of requests to open sites, in which every change can be undone.
//!
//! What is unserved goes to one more site, *nowhere*, which is always open and has room for all.

use hitset_model::solving::Deadline;
use hitset_model::solving::IndexSet;
use smallvec::SmallVec;

use super::edges::Edges;
use crate::model::{Model, Vicinity};
use crate::plan::{Leg, Plan};
use crate::travel::trips_of;

/// Some units of a request at one site.
#[derive(Clone, Copy, Debug)]
pub(super) struct Portion {
    pub site: u32,
    /// Its position among that site's members.
    slot: u32,
    pub units: i64,
    /// What a unit costs there.
    pub rate: f64,
}

/// A site that a request could go to.
#[derive(Clone, Copy, Debug)]
pub(super) struct SiteRate {
    pub site: u32,
    /// What a unit of the request costs there.
    pub rate: f64,
}

impl Portion {
    pub fn site_rate(&self) -> SiteRate {
        SiteRate { site: self.site, rate: self.rate }
    }
}

/// What a plan comes to. All but the whole numbers drift by rounding.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Totals {
    pub travel: f64,
    pub opening: f64,
    pub penalty: f64,
    /// The priority that is unserved, and how many requests have some of that.
    pub unserved: f64,
    pub unserved_count: usize,
    pub spent: i64,
    pub chosen_count: usize,
}

#[derive(Clone, Copy, Debug)]
enum Change {
    /// With the rate at the site that the units came from.
    Shifted {
        request: u32,
        from: u32,
        to: u32,
        units: i64,
        rate: f64,
    },
    Toggled(u32),
    Repriced(u32, f64),
}

pub(crate) struct Ledger<'a> {
    pub model: &'a Model<'a>,
    pub(super) vicinity: &'a Vicinity,
    pub(super) deadline: Deadline<'a>,
    pub(super) nowhere: u32,
    /// By request.
    pub(super) loads: &'a [i64],
    pub(super) penalties: Vec<f64>,
    pub(super) portions: Vec<SmallVec<[Portion; 1]>>,
    /// By site, with nowhere last.
    pub(super) members: Vec<Vec<u32>>,
    /// It is below 0 while a site is overloaded.
    pub(super) room: Vec<i64>,
    pub is_open: Vec<bool>,
    /// In a flow, what a unit of room is worth. Only a full site has a price.
    pub prices: Vec<f64>,
    /// The open sites that are not given.
    pub(super) chosen: IndexSet,
    pub totals: Totals,
    pub(super) committed: Totals,
    journal: Vec<Change>,
    /// Only in a flow.
    pub(super) edges: Option<Box<Edges>>,
    /// In a flow, the sites whose room has changed. In a packing, the requests that wait for a site.
    pub(super) unsettled: Vec<u32>,
    pub visits: usize,
}

impl<'a> Ledger<'a> {
    /// Everyone is nowhere, and there are no edges.
    pub(super) fn new(
        model: &'a Model<'a>,
        vicinity: &'a Vicinity,
        penalties: Vec<f64>,
        is_open: &[bool],
        deadline: Deadline<'a>,
    ) -> Self {
        let (site_count, request_count) = (model.site_count(), model.request_count());
        let mut ledger = Self {
            model,
            vicinity,
            deadline,
            nowhere: site_count as u32,
            loads: model.problem.room.as_ref().map_or(&[], |room| &room.loads),
            penalties,
            portions: vec![SmallVec::new(); request_count],
            members: vec![Vec::new(); site_count + 1],
            room: model.terms.capacities.iter().copied().chain([i64::MAX / 2]).collect(),
            is_open: model.terms.is_given.iter().copied().chain([true]).collect(),
            prices: vec![0.0; site_count + 1],
            chosen: IndexSet::new(site_count),
            totals: Totals::default(),
            committed: Totals::default(),
            journal: Vec::new(),
            edges: None,
            unsettled: Vec::new(),
            visits: 4 * vicinity.by_request.total(),
        };
        (0..site_count)
            .filter(|&site| is_open[site] && !model.terms.is_given[site])
            .for_each(|site| ledger.flip(site));
        (0..request_count).for_each(|request| {
            ledger.add(request, ledger.nowhere, ledger.units(request), ledger.penalty_rate(request))
        });
        ledger
    }

    #[inline]
    pub(super) fn units(&self, request: usize) -> i64 {
        self.loads[request].max(1)
    }

    #[inline]
    pub(super) fn penalty_rate(&self, request: usize) -> f64 {
        self.penalties[request] / self.units(request) as f64
    }

    #[inline]
    pub(super) fn portion(&self, request: usize, site: u32) -> Option<&Portion> {
        self.portions[request].iter().find(|portion| portion.site == site)
    }

    /// The open sites of a request and then nowhere, each with what a unit costs there.
    #[inline]
    pub(super) fn choices(&self, request: usize) -> impl Iterator<Item = SiteRate> {
        let units = self.units(request) as f64;
        let open = trips_of(&self.vicinity.by_request, request)
            .filter(|trip| self.is_open[trip.0 as usize]);
        open.map(move |(site, cost)| SiteRate { site, rate: cost / units })
            .chain([self.to_nowhere(request)])
    }

    /// Nowhere, as a destination for a request.
    #[inline]
    pub(super) fn to_nowhere(&self, request: usize) -> SiteRate {
        SiteRate { site: self.nowhere, rate: self.penalty_rate(request) }
    }

    /// What a unit of a request pays at a site, with the price of its room.
    #[inline]
    pub(super) fn priced(&self, request: usize, at: SiteRate) -> f64 {
        at.rate + if self.loads[request] > 0 { self.prices[at.site as usize] } else { 0.0 }
    }

    /// Counts some units in or, if they are negative, out.
    #[inline]
    fn count(&mut self, request: usize, site: u32, units: i64, rate: f64) {
        self.room[site as usize] -= if self.loads[request] > 0 { units } else { 0 };
        if site == self.nowhere {
            self.totals.penalty += rate * units as f64;
            self.totals.unserved += self.model.problem.priorities[request]
                * (units as f64 / self.units(request) as f64);
        } else {
            self.totals.travel += rate * units as f64;
        }
    }

    fn is_missed(&self, request: usize, site: u32) -> bool {
        site == self.nowhere && self.model.problem.priorities[request] > 0.0
    }

    fn add(&mut self, request: usize, site: u32, units: i64, rate: f64) {
        self.count(request, site, units, rate);
        if let Some(portion) =
            self.portions[request].iter_mut().find(|portion| portion.site == site)
        {
            portion.units += units;
            return;
        }
        self.portions[request].push(Portion {
            site,
            slot: self.members[site as usize].len() as u32,
            units,
            rate,
        });
        self.members[site as usize].push(request as u32);
        self.totals.unserved_count += usize::from(self.is_missed(request, site));
        self.offer_moves(request, site, rate);
    }

    /// It gives the rate at which the units were there.
    fn remove(&mut self, request: usize, site: u32, units: i64) -> f64 {
        let Some(position) = self.portions[request].iter().position(|portion| portion.site == site)
        else {
            return 0.0;
        };
        self.portions[request][position].units -= units;
        let Portion { slot, units: left, rate, .. } = self.portions[request][position];
        self.count(request, site, -units, rate);
        if left == 0 {
            self.portions[request].swap_remove(position);
            self.totals.unserved_count -= usize::from(self.is_missed(request, site));
            let members = &mut self.members[site as usize];
            members.swap_remove(slot as usize);
            if let Some(&moved) = members.get(slot as usize) {
                self.portions[moved as usize]
                    .iter_mut()
                    .filter(|portion| portion.site == site)
                    .for_each(|portion| portion.slot = slot);
            }
        }
        rate
    }

    /// Moves some units of a request to another site.
    pub(super) fn shift(&mut self, request: usize, from: u32, to: SiteRate, units: i64) {
        let SiteRate { site: to, rate } = to;
        let earlier_rate = self.remove(request, from, units);
        self.add(request, to, units, rate);
        self.journal.push(Change::Shifted {
            request: request as u32,
            from,
            to,
            units,
            rate: earlier_rate,
        });
        self.visits += 20;
        if self.edges.is_some() {
            self.unsettled.extend([from, to]);
        }
    }

    /// Gives a request another penalty. That is not undone.
    pub(super) fn set_penalty(&mut self, request: usize, penalty: f64) {
        let unserved = self.portion(request, self.nowhere).map_or(0, |portion| portion.units);
        self.remove(request, self.nowhere, unserved);
        self.penalties[request] = penalty;
        self.portions[request]
            .clone()
            .iter()
            .for_each(|portion| self.offer_moves(request, portion.site, portion.rate));
        if unserved > 0 {
            self.add(request, self.nowhere, unserved, self.penalty_rate(request));
        }
    }

    fn flip(&mut self, site: usize) {
        self.is_open[site] ^= true;
        let (terms, sign) = (&self.model.terms, if self.is_open[site] { 1 } else { -1 });
        self.totals.spent += sign * terms.budget_costs[site];
        self.totals.opening += sign as f64 * terms.opening[site];
        self.chosen.set(site, self.is_open[site] && !terms.is_given[site]);
        self.totals.chosen_count = self.chosen.len();
        self.relink(site);
    }

    /// Opens a closed site or closes an open one, and moves nobody.
    pub(super) fn toggle(&mut self, site: usize) {
        self.flip(site);
        self.journal.push(Change::Toggled(site as u32));
    }

    pub(super) fn reprice(&mut self, site: usize, price: f64) {
        self.journal.push(Change::Repriced(
            site as u32,
            std::mem::replace(&mut self.prices[site], price.max(0.0)),
        ));
    }

    /// Opens a site, for the requests that gain by it. The ledger is then still to be [settled](Self::settle).
    pub fn open(&mut self, site: usize) {
        self.toggle(site);
        if self.edges.is_some() { self.draw_into_flow(site) } else { self.release_for(site) }
    }

    /// The same for closing one.
    pub fn close(&mut self, site: usize) {
        self.toggle(site);
        while let Some(request) = self.members[site].last().map(|&request| request as usize) {
            if self.edges.is_some() {
                self.send_to_cheapest(request, site as u32)
            } else {
                self.release(request)
            }
        }
    }

    /// Finds everyone a site, as far as there is room. `shuffle` varies the order in which a packing does so.
    pub fn settle(&mut self, shuffle: u64) {
        if self.edges.is_some() { self.balance() } else { self.pack(shuffle) }
    }

    /// The sites that requests have left or joined since the last commit.
    pub(super) fn touched_sites(&self) -> Vec<u32> {
        let ends = self.journal.iter().filter_map(|change| match *change {
            Change::Shifted { from, to, .. } => Some([from, to]),
            _ => None,
        });
        let mut sites: Vec<_> = ends.flatten().filter(|&site| site != self.nowhere).collect();
        sites.sort_unstable();
        sites.dedup();
        sites
    }

    pub fn commit(&mut self) {
        self.journal.clear();
        if self.totals.unserved_count == 0 {
            self.totals.unserved = 0.0;
        }
        self.committed = self.totals;
    }

    pub fn undo(&mut self) {
        while let Some(change) = self.journal.pop() {
            match change {
                Change::Shifted { request, from, to, units, rate } => {
                    self.remove(request as usize, to, units);
                    self.add(request as usize, from, units, rate);
                    self.visits += 20;
                }
                Change::Toggled(site) => self.flip(site as usize),
                Change::Repriced(site, price) => self.prices[site as usize] = price,
            }
        }
        self.unsettled.clear();
        self.totals = self.committed;
    }

    /// The priority that is unserved, counted anew.
    pub fn unserved(&self) -> f64 {
        let lost = |&request: &u32| {
            let (request, units) = (
                request as usize,
                self.portion(request as usize, self.nowhere).map_or(0, |own| own.units),
            );
            self.model.problem.priorities[request] * (units as f64 / self.units(request) as f64)
        };
        self.members[self.nowhere as usize]
            .iter()
            .map(lost)
            .collect::<hitset_model::Total>()
            .value()
    }

    pub fn plan(&self) -> Plan {
        debug_assert!(self.room.iter().all(|&room| room >= 0), "a site is overloaded");
        let mut legs = Vec::with_capacity(self.portions.len());
        for (request, portions) in self.portions.iter().enumerate() {
            let served = portions.iter().filter(|portion| portion.site != self.nowhere).count();
            let trips = trips_of(&self.model.pairs, request)
                .filter_map(|(site, value)| Some((self.portion(request, site)?, value)));
            legs.extend(trips.take(served).map(|(portion, value)| Leg {
                request: request as u32,
                site: self.model.sites[portion.site as usize],
                units: portion.units,
                value,
            }));
        }
        Plan::new(self.model.problem, legs)
    }
}
