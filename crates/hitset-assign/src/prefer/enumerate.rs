//! Tries every choice of a few sites that could cover as much for as little.

use hitset_model::solving::Margin;

use super::state::PreferenceState;

/// With more sites to choose from, it would not come to an end.
const MOST_SITES: usize = 40;
/// About a hundredth of a second.
const MOST_VISITS: usize = 8_000_000;

struct Search<'b, 'a> {
    state: &'b mut PreferenceState<'a>,
    sites: Vec<usize>,
    /// By request: how many of its sites are open or still undecided.
    possible: Vec<u32>,
}

/// Says whether it came to the end. Either way it leaves the best sites open.
pub(super) fn try_all(state: &mut PreferenceState) -> bool {
    let is_useful = |&site: &usize| {
        !state.model.terms.is_given[site] && !state.vicinity.by_site.get(site).is_empty()
    };
    let sites: Vec<_> = (0..state.model.site_count()).filter(is_useful).collect();
    if sites.len() > MOST_SITES {
        return false;
    }
    let chosen_at_first = state.chosen.to_vec();
    chosen_at_first.into_iter().for_each(|site| state.toggle(site as usize));
    let possible = state.model.pairs.iter().map(|own| own.len() as u32).collect();
    let is_finished = Search { state, sites, possible }.decide(0, 0.0);
    state.best_sites().to_vec().into_iter().for_each(|site| state.toggle(site as usize));
    is_finished
}

impl Search<'_, '_> {
    /// Decides the sites from a position on. `lost` is the priority that can no longer be covered.
    fn decide(&mut self, position: usize, lost: f64) -> bool {
        let (most_uncovered, most_spent) = self.state.allowances();
        if Margin::of_sum(self.possible.len(), lost).lower(lost) > most_uncovered {
            return true;
        }
        let budget_costs = &self.state.model.terms.budget_costs;
        // Sites are left out before they are taken, so one that is free is taken only if it helps.
        let Some(&site) = self.sites.get(position).filter(|_| {
            self.sites[position..]
                .iter()
                .any(|&own| self.state.spent + budget_costs[own] <= most_spent)
        }) else {
            self.state.offer();
            self.state.visits += 40;
            return self.state.visits < MOST_VISITS;
        };
        let (requests, mut also_lost) = (self.state.vicinity.by_site.get(site), 0.0);
        for request in requests.iter().map(|&request| request as usize) {
            also_lost += if self.possible[request] == self.state.needs[request] {
                self.state.model.problem.priorities[request]
            } else {
                0.0
            };
            self.possible[request] -= 1;
        }
        self.state.visits += 10 + 2 * requests.len();
        let mut is_finished =
            self.state.visits < MOST_VISITS && self.decide(position + 1, lost + also_lost);
        requests.iter().for_each(|&request| self.possible[request as usize] += 1);
        if is_finished && self.state.spent + budget_costs[site] <= most_spent {
            self.state.toggle(site);
            is_finished = self.decide(position + 1, lost);
            self.state.toggle(site);
        }
        is_finished
    }
}
