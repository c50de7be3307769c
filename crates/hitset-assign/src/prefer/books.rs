//! What some open sites cover and how well they suit a preference, and the best sites so far.

use hitset_model::Total;

use super::Preference;
use crate::chosen::Chosen;
use crate::model::{Model, Vicinity};
use crate::travel::trips_of;

pub(super) struct Books<'a> {
    pub model: &'a Model<'a>,
    pub vicinity: &'a Vicinity,
    pub preference: Preference,
    /// By request: how many open sites it needs and could have, and has.
    pub needs: Vec<u32>,
    pub counts: Vec<u32>,
    /// By request: what it adds to the drawback.
    drawbacks: Vec<f64>,
    /// Whether each request has all that it asked for once it has its need.
    can_have_backup: Vec<bool>,
    pub is_open: Vec<bool>,
    /// The open sites that are not given.
    pub chosen: Chosen,
    pub spent: i64,
    /// The priority that is uncovered. It is exact, so that sites are never taken that cover a hair less.
    uncovered: Total,
    /// The weighted trips, or the negative of the weight with backup.
    pub drawback: f64,
    pub visits: usize,
    best: Best,
}

#[derive(Default)]
struct Best {
    sites: Vec<u32>,
    uncovered: f64,
    drawback: f64,
    /// The most that sites may take of the limit.
    spent: i64,
}

impl<'a> Books<'a> {
    /// `needs` go by position in the demand.
    pub fn new(
        model: &'a Model<'a>,
        vicinity: &'a Vicinity,
        needs: &[usize],
        preference: Preference,
        start: &[u32],
    ) -> Self {
        let (problem, count) = (model.problem, model.request_count());
        let need = |request: usize| needs[problem.origins[request] as usize];
        let mut books = Self {
            model,
            vicinity,
            preference,
            needs: (0..count)
                .map(|request| need(request).min(model.pairs.get(request).len()) as u32)
                .collect(),
            can_have_backup: (0..count)
                .map(|request| need(request) < model.pairs.get(request).len())
                .collect(),
            counts: vec![0; count],
            drawbacks: vec![0.0; count],
            is_open: vec![false; model.site_count()],
            chosen: Chosen::new(model.site_count()),
            spent: 0,
            uncovered: problem.priorities.iter().copied().collect(),
            drawback: 0.0,
            visits: 0,
            best: Best::default(),
        };
        (0..model.site_count())
            .filter(|&site| model.terms.is_given[site])
            .for_each(|site| books.toggle(site));
        start.iter().for_each(|&site| books.toggle(site as usize));
        books.best = Best {
            sites: start.to_vec(),
            uncovered: books.uncovered(),
            drawback: books.drawback,
            spent: books.spent,
        };
        books.visits = 0;
        books
    }

    pub fn uncovered(&self) -> f64 {
        self.uncovered.value()
    }

    /// The most that may be uncovered, and spent.
    pub fn allowances(&self) -> (f64, i64) {
        (self.best.uncovered, self.best.spent)
    }

    pub fn best_sites(&self) -> &[u32] {
        &self.best.sites
    }

    pub fn is_allowed(&self) -> bool {
        self.spent <= self.best.spent && self.uncovered() <= self.best.uncovered
    }

    /// Keeps the open sites if they are the best so far: they cover more, cost less, or suit the preference better.
    ///
    /// Every free site would shorten some trip, and nobody has asked for that. So for nearness those that
    /// cover no one are left out.
    pub fn offer(&mut self) {
        if !self.is_allowed() {
            return;
        }
        let mut idle = Vec::new();
        if self.preference == Preference::Near {
            let is_free = |site: &usize| self.model.terms.prices[*site] == 0;
            let free: Vec<_> =
                self.chosen.iter().map(|&site| site as usize).filter(is_free).collect();
            for site in free {
                if self.vicinity.by_site.of(site).all(|own| self.counts[own] != self.needs[own]) {
                    self.toggle(site);
                    idle.push(site);
                }
            }
        }
        self.keep_if_better();
        idle.into_iter().for_each(|site| self.toggle(site));
    }

    fn keep_if_better(&mut self) {
        /// The drawback drifts by rounding.
        const ROUNDING: f64 = 1e-10;
        let Best { uncovered, drawback, spent, .. } = self.best;
        let suits_better = self.drawback < drawback - ROUNDING * drawback.abs();
        if self.uncovered() < uncovered || self.spent < spent || suits_better {
            self.best = Best {
                sites: self.chosen.to_vec(),
                uncovered: self.uncovered(),
                drawback: self.drawback,
                spent: self.spent,
            };
        }
    }

    /// Opens a closed site, or closes an open one.
    pub fn toggle(&mut self, site: usize) {
        self.is_open[site] ^= true;
        let opens = self.is_open[site];
        self.spent += if opens { 1 } else { -1 } * self.model.terms.prices[site];
        self.chosen.set(site, opens && !self.model.terms.is_given[site]);
        for (request, cost) in
            trips_of(&self.vicinity.by_site, site).map(|trip| (trip.0 as usize, trip.1))
        {
            let (need, earlier) = (self.needs[request], self.counts[request]);
            let count = if opens { earlier + 1 } else { earlier - 1 };
            self.counts[request] = count;
            if count.max(earlier) == need {
                self.uncovered
                    .add(if opens { -1.0 } else { 1.0 } * self.model.problem.priorities[request]);
            }
            let drawback = match self.preference {
                _ if count < need => 0.0,
                Preference::Backup => {
                    -f64::from(count > need && self.can_have_backup[request])
                        * self.model.problem.weights[request]
                }
                Preference::Near if opens && earlier >= need => self.drawbacks[request].min(cost),
                Preference::Near if !opens && cost > self.drawbacks[request] => {
                    self.drawbacks[request]
                }
                Preference::Near if opens && need == 1 => cost,
                Preference::Near => {
                    self.visits += self.vicinity.by_request.get(request).len() / 4;
                    trips_of(&self.vicinity.by_request, request)
                        .find(|trip| self.is_open[trip.0 as usize])
                        .map_or(0.0, |trip| trip.1)
                }
            };
            self.drawback += drawback - std::mem::replace(&mut self.drawbacks[request], drawback);
        }
        self.visits += 10 + 3 * self.vicinity.by_site.get(site).len();
    }
}
