//! Estimates of what opening or closing a site would change, by which a walk chooses what to try.
//!
//! They take every other site's price as fixed. In a flow, a gain is then never below the truth.

use super::Ledger;
use crate::travel::trips_of;

impl Ledger<'_> {
    /// What a unit of a request pays at the dearest of its sites.
    #[inline]
    fn paid_by(&self, request: usize) -> f64 {
        self.portions[request]
            .iter()
            .map(|own| self.priced(request, own.site_rate()))
            .fold(0.0, f64::max)
    }

    /// What the requests would save by a closed site, within its capacity.
    pub fn gain_of(&mut self, site: usize) -> f64 {
        let (mut gain, mut load, mut best_rate) = (0.0, 0.0, 0.0_f64);
        for (request, cost) in
            trips_of(&self.vicinity.by_site, site).map(|trip| (trip.0 as usize, trip.1))
        {
            let units = self.units(request) as f64;
            let saving = self.paid_by(request) * units - cost;
            if saving > 0.0 {
                (gain, load, best_rate) = (
                    gain + saving,
                    load + self.loads[request] as f64,
                    best_rate.max(saving / units),
                );
            }
        }
        self.visits += 3 * self.vicinity.by_site.get(site).len();
        let capacity = self.model.terms.capacities[site] as f64;
        if load > capacity { gain.min(best_rate * capacity.max(1.0)) } else { gain }
    }

    /// What an open site's requests would pay more without it, and how much of that each of some closed
    /// sites would make up for. `slots` gives a site's position among those, or one past the last.
    pub fn loss_of(&mut self, site: u32, slots: &[u8], recoveries: &mut [f64]) -> f64 {
        /// Of a site with more members, an even sample is taken.
        const MOST_MEMBERS: usize = 200;
        /// Where trips cost nothing, another site's room is worth this share of a penalty, as it may run out.
        const CROWDING: f64 = 0.1;
        let members = &self.members[site as usize];
        let (stride, mut loss, mut visits) = (members.len().div_ceil(MOST_MEMBERS).max(1), 0.0, 0);
        recoveries.fill(0.0);
        for request in members.iter().step_by(stride).map(|&request| request as usize) {
            let units =
                (stride as i64 * self.portion(request, site).map_or(0, |own| own.units)) as f64;
            let here = self.portion(request, site).map_or(0.0, |own| own.rate);
            let crowding = if self.model.goal.counts_travel() {
                0.0
            } else {
                CROWDING * self.penalty_rate(request)
            };
            let others = self.choices(request).filter(|choice| choice.site != site);
            let elsewhere = others
                .map(|choice| self.priced(request, choice))
                .fold(f64::INFINITY, f64::min)
                .max(crowding);
            loss += units * (elsewhere - here);
            let (paid, all_units) = (self.paid_by(request), self.units(request) as f64);
            for (other, cost) in trips_of(&self.vicinity.by_request, request) {
                if let Some(recovery) = recoveries.get_mut(usize::from(slots[other as usize])) {
                    *recovery += units * (elsewhere - paid.max(cost / all_units)).max(0.0);
                }
            }
            visits += 2 * self.vicinity.by_request.get(request).len();
        }
        self.visits += visits;
        loss
    }
}
