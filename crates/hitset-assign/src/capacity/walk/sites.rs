//! Chooses the sites that a walk's next move opens and closes.

use ordered_float::OrderedFloat;
use rand::RngExt;
use rand::seq::IndexedRandom;

use super::Walk;
use crate::goal::Aim;

/// A swap is the best of up to so many sites to open, each with up to so many to close.
const MOST_ENTERING: usize = 16;
const MOST_LEAVING: usize = 4;

impl Walk<'_> {
    /// Opens a site near a request, closes one, or both.
    pub(super) fn move_sites(&mut self, request: usize) {
        let (terms, entering) = (&self.ledger.model.terms, self.pick_entering(request));
        let has_opening = matches!(self.aim(), Aim::Travel { counts_costs: true });
        if has_opening && self.random.random_ratio(1, 12) {
            return self
                .pick_leaving(None)
                .into_iter()
                .for_each(|site| self.ledger.close(site as usize));
        }
        let opening = |site: usize| if has_opening { terms.opening[site] } else { 0.0 };
        let gains: Vec<_> =
            entering.iter().map(|&site| self.ledger.gain_of(site) - opening(site)).collect();
        let Some(alone) = (0..entering.len()).max_by_key(|&slot| OrderedFloat(gains[slot])) else {
            return;
        };
        let is_affordable =
            self.ledger.totals.spent + terms.budget_costs[entering[alone]] <= self.limit;
        let mut best = None;
        if !is_affordable || (has_opening && self.random.random_ratio(7, 8)) {
            entering.iter().zip(0..).for_each(|(&site, slot)| self.slots[site] = slot);
            let mut recoveries = vec![0.0; entering.len()];
            for _ in 0..self.random.random_range(1..=MOST_LEAVING) {
                let near = entering.choose(&mut self.random).copied();
                let Some(leaving) = self.pick_leaving(near) else { continue };
                let loss = self.ledger.loss_of(leaving, &self.slots, &mut recoveries)
                    - opening(leaving as usize);
                let swaps = (0..entering.len()).map(|slot| {
                    (OrderedFloat(loss - gains[slot] - recoveries[slot]), slot, leaving)
                });
                best = swaps.chain(best).min();
            }
            entering.iter().for_each(|&site| self.slots[site] = u8::MAX);
        }
        let site = entering[best.map_or(alone, |(_, slot, _)| slot)];
        best.into_iter().for_each(|(.., leaving)| self.ledger.close(leaving as usize));
        self.ledger.open(site);
        self.close_down_to_the_limit(Some(site));
    }

    /// Some closed sites of a request. Of two that are drawn, the one that the relaxation favours is taken.
    fn pick_entering(&mut self, request: usize) -> Vec<usize> {
        let (listed, terms) =
            (self.ledger.vicinity.by_request.get(request), &self.ledger.model.terms);
        // With travel, a site is of use to a request only if it is among its nearer ones.
        let length = if self.ledger.model.goal.counts_travel() {
            self.random
                .random_range(0..=listed.len())
                .min(self.random.random_range(0..=listed.len()))
                + 1
        } else {
            listed.len()
        };
        let (listed, mut sites) = (&listed[..length.min(listed.len())], Vec::new());
        for _ in 0..self.random.random_range(1..=MOST_ENTERING) {
            let two = [0, 1].map(|_| listed.choose(&mut self.random).map(|&site| site as usize));
            let usable = two.into_iter().flatten().filter(|&site| {
                !self.ledger.is_open[site]
                    && terms.budget_costs[site] <= self.limit
                    && !sites.contains(&site)
            });
            sites.extend(
                usable.max_by_key(|&site| self.openness.get(site).map(|&own| OrderedFloat(own))),
            );
        }
        sites
    }

    /// A chosen site: mostly one that shares requests with a site that might open, and else a lightly loaded one.
    fn pick_leaving(&mut self, near: Option<usize>) -> Option<u32> {
        const DRAWS: usize = 6;
        let Self { ledger, random, .. } = self;
        let shared = near
            .filter(|_| random.random_ratio(3, 4))
            .and_then(|site| ledger.vicinity.by_site.get(site).choose(random));
        let shared = shared.map(|&request| ledger.portions[request as usize][0].site);
        shared
            .filter(|&site| ledger.model.terms.is_given.get(site as usize) == Some(&false))
            .or_else(|| {
                let drawn = (0..random.random_range(1..=DRAWS))
                    .filter_map(|_| ledger.chosen.choose(random).copied())
                    .collect::<Vec<_>>();
                drawn.into_iter().min_by_key(|&site| {
                    ledger.model.terms.capacities[site as usize] - ledger.room[site as usize]
                })
            })
    }

    /// Closes the sites that lose least for their price, of a few that are drawn, until the limit is kept.
    pub(super) fn close_down_to_the_limit(&mut self, kept: Option<usize>) {
        const DRAWS: usize = 8;
        let budget_costs = &self.ledger.model.terms.budget_costs;
        while self.ledger.totals.spent > self.limit {
            let is_closable =
                |site: &u32| Some(*site as usize) != kept && budget_costs[*site as usize] > 0;
            let mut drawn: Vec<_> =
                (0..DRAWS).filter_map(|_| self.pick_leaving(kept)).filter(is_closable).collect();
            drawn.extend(self.ledger.chosen.iter().copied().find(is_closable));
            let rate = |site: &u32| {
                OrderedFloat(
                    self.ledger.loss_of(*site, &self.slots, &mut [])
                        / budget_costs[*site as usize] as f64,
                )
            };
            let Some(site) = drawn.into_iter().min_by_key(rate) else { return };
            self.ledger.close(site as usize);
        }
    }
}
