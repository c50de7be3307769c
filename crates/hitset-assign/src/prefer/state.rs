//! Some open sites with what they cover and how well they suit a preference, and the best such sites so far.

use hitset_model::Total;
use hitset_model::solving::{IndexSet, Selection, TouchedRow};

use super::Preference;
use crate::model::{Model, Vicinity};
use crate::travel::trips_of;

pub(super) struct PreferenceState<'a> {
    pub model: &'a Model<'a>,
    pub vicinity: &'a Vicinity,
    pub preference: Preference,
    /// By request: how many open sites it needs and could have.
    pub needs: Vec<u32>,
    /// All the open sites, and each request's surplus of them.
    pub open: Selection,
    /// By request: what it adds to the drawback.
    drawbacks: Vec<f64>,
    /// Whether each request has all that it asked for once it has its need.
    can_have_backup: Vec<bool>,

    /// The open sites that are not given.
    pub chosen: IndexSet,
    pub spent: i64,
    /// The priority that is uncovered. It is exact, so that sites are never taken that cover slightly less.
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

impl<'a> PreferenceState<'a> {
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
        let needs: Vec<_> = (0..count)
            .map(|request| need(request).min(model.pairs.get(request).len()) as u32)
            .collect();
        let mut state = Self {
            model,
            vicinity,
            preference,
            open: Selection::empty(model.site_count(), &needs),
            needs,
            can_have_backup: (0..count)
                .map(|request| need(request) < model.pairs.get(request).len())
                .collect(),

            drawbacks: vec![0.0; count],

            chosen: IndexSet::new(model.site_count()),
            spent: 0,
            uncovered: problem.priorities.iter().copied().collect(),
            drawback: 0.0,
            visits: 0,
            best: Best::default(),
        };
        (0..model.site_count())
            .filter(|&site| model.terms.is_given[site])
            .for_each(|site| state.toggle(site));
        start.iter().for_each(|&site| state.toggle(site as usize));
        state.best = Best {
            sites: start.to_vec(),
            uncovered: state.uncovered(),
            drawback: state.drawback,
            spent: state.spent,
        };
        state.visits = 0;
        state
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
        let mut redundant = Vec::new();
        if self.preference == Preference::Near {
            let is_free = |site: &usize| self.model.terms.budget_costs[*site] == 0;
            let free: Vec<_> =
                self.chosen.iter().map(|&site| site as usize).filter(is_free).collect();
            for site in free {
                if self.vicinity.by_site.of(site).all(|own| self.open.surplus(own) != 0) {
                    self.toggle(site);
                    redundant.push(site);
                }
            }
        }
        self.keep_if_better();
        redundant.into_iter().for_each(|site| self.toggle(site));
    }

    fn keep_if_better(&mut self) {
        /// The running sum of the drawback may drift by this share.
        const DRIFT: f64 = 1e-10;
        let Best { uncovered, drawback, spent, .. } = self.best;
        let suits_better = self.drawback < drawback - DRIFT * drawback.abs();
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
        let (problem, terms, vicinity) = (self.model.problem, &self.model.terms, self.vicinity);
        let opens = !self.open.has(site);
        self.spent += if opens { 1 } else { -1 } * terms.budget_costs[site];
        self.chosen.set(site, opens && !terms.is_given[site]);
        let requests = vicinity.by_site.get(site);
        let mut costs = trips_of(&vicinity.by_site, site).map(|(_, cost)| cost);
        self.open.flip(site, requests, |touched| {
            let TouchedRow { row: request, surplus_with_site, is_chosen: is_open, .. } = touched;
            let (cost, earlier) = (costs.next().unwrap_or(0.0), self.drawbacks[request]);
            let surplus = surplus_with_site - i32::from(!opens);
            if surplus_with_site == 0 {
                self.uncovered.add(if opens { -1.0 } else { 1.0 } * problem.priorities[request]);
            }
            let drawback = match self.preference {
                _ if surplus < 0 => 0.0,
                Preference::Backup => {
                    -f64::from(surplus > 0 && self.can_have_backup[request])
                        * problem.weights[request]
                }
                // The nearest open site is known without a search, unless it has just closed.
                Preference::Near if opens && surplus > 0 => earlier.min(cost),
                Preference::Near if !opens && cost > earlier => earlier,
                Preference::Near if opens && self.needs[request] == 1 => cost,
                Preference::Near => {
                    self.visits += vicinity.by_request.get(request).len() / 4;
                    let mut trips = trips_of(&vicinity.by_request, request);
                    trips.find(|&(site, _)| is_open[site as usize]).map_or(0.0, |(_, cost)| cost)
                }
            };
            self.drawback += drawback - earlier;
            self.drawbacks[request] = drawback;
        });
        self.visits += 10 + 3 * requests.len();
    }
}
