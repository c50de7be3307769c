//! What each site can earn at some multipliers, within its capacity.

use super::State;
use super::knapsack::{Filling, Item};
use crate::model::Model;

/// It keeps its memory from one step of an ascent to the next.
pub(super) struct Profits {
    /// By site: the requests that would pay more than their trip costs.
    offers: Vec<Vec<Item>>,
    fillings: Vec<Filling>,
    pub by_site: Vec<f64>,
}

impl Profits {
    pub fn new(site_count: usize) -> Self {
        Self {
            offers: vec![Vec::new(); site_count],
            fillings: vec![Filling::default(); site_count],
            by_site: vec![0.0; site_count],
        }
    }

    /// Works them out anew, and says how many pairs that took.
    pub fn update(&mut self, model: &Model, states: &[State], multipliers: &[f64]) -> usize {
        let loads = model.problem.room.as_ref().map(|room| &room.loads);
        let mut visits = 0;
        self.offers.iter_mut().for_each(Vec::clear);
        for (request, &multiplier) in multipliers.iter().enumerate() {
            let load = loads.map_or(0.0, |loads| loads[request] as f64);
            for (site, cost) in model.costs(request).take_while(|trip| trip.1 < multiplier) {
                visits += 1;
                if states[site as usize] != State::Closed {
                    self.offers[site as usize].push(Item::new(
                        request as u32,
                        multiplier - cost,
                        load,
                    ));
                }
            }
        }
        for (site, offers) in self.offers.iter_mut().enumerate() {
            let capacity = model.terms.capacities.get(site).map_or(0.0, |&own| own as f64);
            self.fillings[site] = Filling::of(offers, capacity);
            self.by_site[site] = self.fillings[site].profit;
        }
        visits
    }

    /// The requests that a site takes, each with its share.
    pub fn taken_by(&self, site: usize) -> impl Iterator<Item = (usize, f64)> {
        self.fillings[site].taken(&self.offers[site])
    }
}
