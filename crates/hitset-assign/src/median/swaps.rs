//! The state of a swap search: each request's two nearest open sites, and what closing a site would lose.
//!
//! With those, one pass over a closed site's requests gives the gain of swapping it for every open site at
//! once. That is the fast interchange of Whitaker, *A Fast Algorithm for the Greedy Interchange for
//! Large-Scale Clustering and Median Location Problems*, with the losses kept as in Resende and Werneck, *A
//! Fast Swap-Based Local Search Procedure for Location Problems*, and only the nearer pairs visited.

use hitset_model::solving::IndexSet;

use crate::model::{Model, Terms, Vicinity};
use crate::plan::Plan;
use crate::travel::trips_of;

/// So many of the sites that are cheapest to close are tried against every site that might open.
const CHEAPEST_KEPT: usize = 4;

/// A request's nearest open site and the next. Where it has none, the site is one past the last.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Nearest {
    costs: [f64; 2],
    sites: [u32; 2],
}

/// Opens a site, closes one, or both.
#[derive(Clone, Copy, Debug)]
pub(super) struct Move {
    pub opened: Option<usize>,
    pub closed: Option<usize>,
    /// In the value of the plan.
    pub change: f64,
}

pub(super) struct Swaps<'a> {
    pub terms: &'a Terms,
    vicinity: &'a Vicinity,
    /// By request: what it costs to leave it unserved.
    penalties: Vec<f64>,
    nearest: Vec<Nearest>,
    /// By site: what its requests would pay more without it.
    losses: Vec<f64>,
    pub is_open: Vec<bool>,
    /// The open sites that are not given.
    pub chosen: IndexSet,
    cheapest: Vec<u32>,
    pub spent: i64,
    /// The value of the plan, less that at the start.
    pub change: f64,
    pub visits: usize,
    /// By site: how much of its loss the site that might open makes up for. It is all 0 between calls.
    recoveries: Vec<f64>,
    recovering: Vec<u32>,
}

impl<'a> Swaps<'a> {
    /// `best` shows what a plan may cost, and so what outweighs that.
    pub fn new(model: &'a Model, vicinity: &'a Vicinity, best: &Plan, is_open: &[bool]) -> Self {
        /// Where some are unserved anyway, a mean request outweighs the plan's value by this factor.
        const OF_A_MEAN_REQUEST: f64 = 1e3;
        let (problem, site_count) = (model.problem, model.site_count());
        let dearest = |request: usize| {
            vicinity.by_request.values(request).and_then(<[f64]>::last).copied().unwrap_or(0.0)
        };
        let outweighing = 2.0 * model.goal.value(best) + f64::MIN_POSITIVE;
        let rate =
            OF_A_MEAN_REQUEST * outweighing * model.request_count() as f64 / problem.total_priority;
        let penalty = |request: usize| {
            dearest(request)
                + if best.unserved > 0.0 { rate * problem.priorities[request] } else { outweighing }
        };
        let mut chosen = IndexSet::new(site_count);
        (0..site_count)
            .for_each(|site| chosen.set(site, is_open[site] && !model.terms.is_given[site]));
        let mut swaps = Self {
            terms: &model.terms,
            vicinity,
            penalties: (0..model.request_count()).map(penalty).collect(),
            nearest: Vec::new(),
            losses: vec![0.0; site_count + 1],
            is_open: is_open.to_vec(),
            spent: chosen.iter().map(|&site| model.terms.budget_costs[site as usize]).sum(),
            chosen,
            cheapest: Vec::new(),
            change: 0.0,
            visits: 2 * vicinity.by_request.total(),
            recoveries: vec![0.0; site_count + 1],
            recovering: Vec::new(),
        };
        swaps.nearest = (0..model.request_count()).map(|request| swaps.look_up(request)).collect();
        swaps
            .nearest
            .iter()
            .for_each(|own| swaps.losses[own.sites[0] as usize] += own.costs[1] - own.costs[0]);
        swaps
    }

    fn look_up(&self, request: usize) -> Nearest {
        let none = (self.is_open.len() as u32, self.penalties[request]);
        let mut open = trips_of(&self.vicinity.by_request, request)
            .filter(|trip| self.is_open[trip.0 as usize]);
        let [first, second] = [open.next(), open.next()].map(|trip| trip.unwrap_or(none));
        Nearest { costs: [first.1, second.1], sites: [first.0, second.0] }
    }

    #[inline]
    fn replace(&mut self, request: usize, new: Nearest) {
        let old = std::mem::replace(&mut self.nearest[request], new);
        self.losses[old.sites[0] as usize] -= old.costs[1] - old.costs[0];
        self.losses[new.sites[0] as usize] += new.costs[1] - new.costs[0];
        self.change += new.costs[0] - old.costs[0];
    }

    pub fn open(&mut self, site: usize) {
        self.is_open[site] = true;
        self.chosen.set(site, true);
        self.spent += self.terms.budget_costs[site];
        self.change += self.terms.opening[site];
        for (request, cost) in trips_of(&self.vicinity.by_site, site) {
            let Nearest { costs: [first, second], sites: [nearest, _] } =
                self.nearest[request as usize];
            if cost < first {
                self.replace(
                    request as usize,
                    Nearest { costs: [cost, first], sites: [site as u32, nearest] },
                );
            } else if cost < second {
                self.replace(
                    request as usize,
                    Nearest { costs: [first, cost], sites: [nearest, site as u32] },
                );
            }
        }
        self.visits += 2 * self.vicinity.by_site.get(site).len();
    }

    pub fn close(&mut self, site: usize) {
        self.is_open[site] = false;
        self.chosen.set(site, false);
        self.spent -= self.terms.budget_costs[site];
        self.change -= self.terms.opening[site];
        for request in self.vicinity.by_site.of(site) {
            if self.nearest[request].sites.contains(&(site as u32)) {
                self.replace(request, self.look_up(request));
                self.visits += 10 + self.vicinity.by_request.get(request).len() / 3;
            }
        }
        self.losses[site] = 0.0;
        self.visits += self.vicinity.by_site.get(site).len();
    }

    pub fn make(&mut self, Move { opened, closed, .. }: Move) {
        opened.into_iter().for_each(|site| self.open(site));
        closed.into_iter().for_each(|site| self.close(site));
    }

    /// How the value would change if an open site closed.
    pub fn change_without(&self, site: usize) -> f64 {
        self.losses[site] - self.terms.opening[site]
    }

    /// Finds the sites that are cheapest to close, which may be far from the one that opens.
    pub fn find_cheapest(&mut self) {
        let mut sites = self.chosen.to_vec();
        if sites.len() > CHEAPEST_KEPT {
            sites.select_nth_unstable_by(CHEAPEST_KEPT, |&one, &other| {
                self.change_without(one as usize).total_cmp(&self.change_without(other as usize))
            });
        }
        sites.truncate(CHEAPEST_KEPT);
        self.cheapest = sites;
        self.visits += 4 * self.chosen.len();
    }

    /// The best move that opens a closed site and keeps the limit.
    pub fn best_move_to(&mut self, site: usize) -> Option<Move> {
        let mut gain = -self.terms.opening[site];
        for (request, cost) in trips_of(&self.vicinity.by_site, site) {
            let Nearest { costs: [first, second], sites: [nearest, _] } =
                self.nearest[request as usize];
            if cost < second {
                gain += (first - cost).max(0.0);
                let recovery = &mut self.recoveries[nearest as usize];
                if *recovery == 0.0 {
                    self.recovering.push(nearest);
                }
                *recovery += second - cost.max(first);
            }
        }
        self.visits += 20 + self.vicinity.by_site.get(site).len() * 3 / 2;
        let excess = self.spent + self.terms.budget_costs[site] - self.terms.limit;
        let mut best =
            (excess <= 0).then_some(Move { opened: Some(site), closed: None, change: -gain });
        for other in self.recovering.iter().chain(&self.cheapest).map(|&other| other as usize) {
            let may_close = self.is_open.get(other) == Some(&true) && !self.terms.is_given[other];
            if may_close && self.terms.budget_costs[other] >= excess {
                let change = self.change_without(other) - self.recoveries[other] - gain;
                if best.is_none_or(|best| change < best.change) {
                    best = Some(Move { opened: Some(site), closed: Some(other), change });
                }
            }
        }
        self.recovering.drain(..).for_each(|other| self.recoveries[other as usize] = 0.0);
        best
    }

    /// In debug builds, checks the state against a recount.
    pub fn check_books(&self) {
        debug_assert!(
            (0..self.nearest.len())
                .all(|request| self.nearest[request].costs == self.look_up(request).costs)
        );
    }
}
