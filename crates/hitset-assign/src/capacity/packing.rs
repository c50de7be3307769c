//! Keeps a ledger whose requests stay whole. For fixed open sites, that is the generalised assignment problem:
//!
//! ```text
//! minimise Σ_ij cost_ij·x_ij   such that   Σ_j x_ij = 1,   Σ_i load_i·x_ij ≤ capacity_j,   x_ij ∈ {0, 1}
//! ```
//!
//! Some requests are released, and then put back one by one, each where it is cheapest or in the place of one that can go
//! elsewhere. The method is that of Schrimpf, Schneider, Stamm-Wilbrandt and Dueck, *Record Breaking Optimization Results
//! Using the Ruin and Recreate Principle*.

use std::cmp::Reverse;

use hitset_model::solving::Deadline;
use hitset_model::split_mix;
use ordered_float::OrderedFloat;
use rand::RngExt;
use rand::seq::IndexedRandom;
use rand_chacha::ChaCha8Rng;

use super::Ledger;
use super::ledger::SiteRate;
use crate::model::{Model, Vicinity};
use crate::plan::Plan;
use crate::travel::trips_of;

/// A request tries to take another's place at so many full sites, and at each looks at so many members.
const SITES_TRIED: usize = 3;
const MEMBERS_TRIED: usize = 16;
/// A ruin releases up to so many requests at each of up to so many sites.
const MOST_RELEASED: usize = 6;
const MOST_RUINED: usize = 4;
/// Split requests are made whole in so many waves, each of which splits some others.
const WAVES: usize = 8;

/// A request, and where it would go to make room for another.
type Ejection = (usize, SiteRate);

impl<'a> Ledger<'a> {
    /// The ledger of a plan whose requests are whole.
    pub fn packed(
        model: &'a Model<'a>,
        vicinity: &'a Vicinity,
        penalties: Vec<f64>,
        plan: &Plan,
        deadline: Deadline<'a>,
    ) -> Self {
        let mut ledger = Self::new(model, vicinity, penalties, &model.open_in(plan), deadline);
        for leg in &plan.legs {
            let (request, site) = (leg.request as usize, model.positions[leg.site as usize]);
            let listed = ledger.choices(request).find(|choice| choice.site == site);
            listed
                .into_iter()
                .for_each(|choice| ledger.shift(request, ledger.nowhere, choice, leg.units));
        }
        ledger.commit();
        ledger
    }

    /// Turns a flow into a packing. The largest split requests go whole to the site that has most of them, and
    /// the flow makes room by moving others. What is split in the end is packed like any request.
    pub fn make_whole(&mut self) {
        let is_split = |ledger: &Self, request: usize| ledger.portions[request].len() > 1;
        let mut unpinned_room = self.model.terms.capacities.clone();
        self.edges.iter_mut().for_each(|edges| edges.is_pinned = vec![false; self.loads.len()]);
        for _ in 0..WAVES {
            let mut split: Vec<_> =
                (0..self.loads.len()).filter(|&request| is_split(self, request)).collect();
            split.sort_by_key(|&request| Reverse(self.loads[request]));
            for request in split {
                let (load, portions) = (self.loads[request], self.portions[request].clone());
                let fitting = portions.iter().filter(|own| {
                    unpinned_room.get(own.site as usize).is_some_and(|&room| room >= load)
                });
                let Some(main) = fitting.max_by_key(|own| own.units).filter(|_| portions.len() > 1)
                else {
                    continue;
                };
                for other in portions.iter().filter(|other| other.site != main.site) {
                    self.shift(request, other.site, main.site_rate(), other.units);
                }
                unpinned_room[main.site as usize] -= load;
                self.edges.iter_mut().for_each(|edges| edges.is_pinned[request] = true);
                self.relieve();
                self.unsettled.clear();
            }
        }
        self.edges = None;
        self.prices.fill(0.0);
        let waiting = |&request: &usize| {
            is_split(self, request) || self.portion(request, self.nowhere).is_some()
        };
        (0..self.loads.len())
            .filter(waiting)
            .collect::<Vec<_>>()
            .into_iter()
            .for_each(|request| self.release(request));
        self.pack(0);
        if self.totals.unserved_count > 0 {
            (0..self.nowhere).for_each(|site| self.refill(site, self.nowhere));
        }
        self.commit();
    }

    /// Takes a request from its sites, to wait for one.
    pub(super) fn release(&mut self, request: usize) {
        for portion in self.portions[request]
            .clone()
            .iter()
            .filter(|portion| portion.site != self.nowhere)
            .collect::<Vec<_>>()
        {
            self.shift(request, portion.site, self.to_nowhere(request), portion.units);
        }
        self.unsettled.push(request as u32);
    }

    /// Releases the requests that gain most by a site, until they would more than fill it.
    pub(super) fn release_for(&mut self, site: usize) {
        let gain = |(request, cost): (u32, f64)| {
            let own = self.portions[request as usize][0];
            Some((OrderedFloat(cost / own.units as f64 - own.rate), request as usize))
                .filter(|gain| gain.0.0 < 0.0)
        };
        let mut gains: Vec<_> = trips_of(&self.vicinity.by_site, site).filter_map(gain).collect();
        gains.sort_unstable();
        self.visits += 3 * self.vicinity.by_site.get(site).len();
        let mut wanted = self.model.terms.capacities[site].saturating_mul(2);
        for (_, request) in gains {
            if wanted >= 0 || self.loads[request] == 0 {
                wanted -= self.loads[request];
                self.release(request);
            }
        }
    }

    /// Releases a request, some others at the sites round it, and some of the unserved there.
    pub(super) fn ruin_around(&mut self, mut request: usize, random: &mut ChaCha8Rng) {
        self.release(request);
        for _ in 0..random.random_range(1..=MOST_RUINED) {
            let near: Vec<_> = self
                .choices(request)
                .filter(|choice| choice.site != self.nowhere)
                .take(SITES_TRIED)
                .collect();
            let Some(&SiteRate { site, .. }) = near.choose(random) else { return };
            for _ in 0..random.random_range(1..=MOST_RELEASED) {
                if let Some(&member) = self.members[site as usize].choose(random) {
                    request = member as usize;
                    self.release(request);
                }
            }
            let neighbours = self.vicinity.by_site.get(site as usize);
            for _ in 0..if self.committed.unserved_count > 0 { MEMBERS_TRIED } else { 0 } {
                let other = neighbours
                    .choose(random)
                    .filter(|&&other| self.portions[other as usize][0].site == self.nowhere);
                self.unsettled.extend(other);
            }
            self.visits += 60;
        }
    }

    /// Finds a site for each waiting request. `shuffle` varies their order, in which the large tend to come first.
    pub(super) fn pack(&mut self, mut shuffle: u64) {
        let mut waiting = std::mem::take(&mut self.unsettled);
        waiting.sort_unstable();
        waiting.dedup();
        let manner = shuffle % 4;
        waiting.sort_by_cached_key(|&request| {
            shuffle = split_mix(shuffle.wrapping_add(request.into()));
            let (chance, request) =
                ((shuffle >> 11) as f64 / (1_u64 << 53) as f64, request as usize);
            OrderedFloat(match manner {
                0 => self.loads[request] as f64,
                1 => self.loads[request] as f64 * chance,
                2 => self.penalties[request] * (1.0 + chance),
                _ => chance,
            })
        });
        // A request that loses its place gets another try, but not without end.
        let mut tries_left = 2 * waiting.len() + 4;
        while let Some(request) = waiting.pop().map(|request| request as usize) {
            shuffle = split_mix(shuffle.wrapping_add(1));
            let Some((choice, ejection)) =
                self.best_place(request, shuffle, tries_left > waiting.len())
            else {
                continue;
            };
            if let Some((other, its_choice)) = ejection {
                self.shift(other, choice.site, its_choice, self.units(other));
                waiting.extend((its_choice.site == self.nowhere).then_some(other as u32));
            }
            self.shift(request, self.nowhere, choice, self.units(request));
            tries_left = tries_left.saturating_sub(1);
        }
    }

    /// The cheapest site with room for a request, other than one. Where trips cost nothing, the one that it
    /// fills best, or with an odd `shuffle` the nearest.
    fn with_room(&mut self, request: usize, barred: u32, shuffle: u64) -> SiteRate {
        self.visits += 10 + self.vicinity.by_request.get(request).len() / 2;
        let nowhere = self.to_nowhere(request);
        let mut fitting = self.choices(request).filter(|choice| {
            choice.site != barred && self.room[choice.site as usize] >= self.loads[request]
        });
        match self.model.goal.counts_travel() || shuffle % 2 == 1 {
            true => fitting.next(),
            false => fitting.min_by_key(|choice| self.room[choice.site as usize]),
        }
        .unwrap_or(nowhere)
    }

    /// Where a waiting request should go, if anywhere.
    fn best_place(
        &mut self,
        request: usize,
        shuffle: u64,
        may_eject: bool,
    ) -> Option<(SiteRate, Option<Ejection>)> {
        let (units, direct) =
            (self.units(request) as f64, self.with_room(request, u32::MAX, shuffle));
        let (mut best, mut least) = ((direct, None), direct.rate * units);
        let cheaper: Vec<_> = self
            .choices(request)
            .take_while(|choice| may_eject && choice.rate < direct.rate)
            .take(SITES_TRIED)
            .collect();
        for SiteRate { site, rate } in cheaper {
            let (lack, count) =
                (self.loads[request] - self.room[site as usize], self.members[site as usize].len());
            for turn in 0..count.min(MEMBERS_TRIED) {
                let other = self.members[site as usize]
                    [((shuffle >> 8) as usize % count + turn) % count]
                    as usize;
                if self.loads[other] < lack {
                    continue;
                }
                let (here, elsewhere) =
                    (self.portions[other][0], self.with_room(other, site, shuffle));
                let cost = rate * units + (elsewhere.rate - here.rate) * here.units as f64;
                if cost < least {
                    (best, least) = ((SiteRate { site, rate }, Some((other, elsewhere))), cost);
                }
            }
        }
        Some(best).filter(|(choice, _)| choice.site != self.nowhere)
    }
}
