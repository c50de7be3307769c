//! Swaps sites for others that cover as much, by simulated annealing on the preference.

use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};

use super::Preference;
use super::state::PreferenceState;
use crate::effort::Effort;

/// The visits for each pair, and the fewest in all. Backup is asked for by name, and so gets more.
const VISITS_PER_PAIR: usize = 30;
const FEWEST_VISITS: usize = 1_000_000;
const MORE_FOR_BACKUP: usize = 100;
/// The first temperature, as a share of the drawback for each site.
const TEMPERATURE: f64 = 0.1;
/// So many replacements are tried for a site at a time.
const MOST_TRIED: usize = 8;

pub(super) fn swap(state: &mut PreferenceState, effort: &Effort) {
    let visits = (VISITS_PER_PAIR * state.model.pairs.total()).max(FEWEST_VISITS);
    // A descent comes first, since annealing that is cut short may end above its start.
    anneal(state, effort, visits, 0.0);
    if state.preference == Preference::Backup {
        anneal(state, effort, MORE_FOR_BACKUP * visits, TEMPERATURE);
    }
}

fn anneal(state: &mut PreferenceState, effort: &Effort, visits: usize, temperature_share: f64) {
    let (mut random, start) = (effort.random(0), state.visits);
    let first_temperature =
        temperature_share * state.drawback.abs() / state.chosen.len().max(1) as f64;
    let (seconds, mut restored) =
        (effort.deadline.seconds_left(), vec![0.0; state.model.site_count()]);
    loop {
        let (mut sites, before) = (state.chosen.to_vec(), state.drawback);
        sites.shuffle(&mut random);
        let by_clock = 1.0 - effort.deadline.seconds_left() / seconds;
        let progress = (state.visits - start) as f64 / visits as f64;
        // The clock has a say only where it would cut the annealing short.
        let temperature = first_temperature
            * (1.0 - 1.2 * if by_clock > 0.5 { progress.max(by_clock) } else { progress }).max(0.0);
        for site in sites.into_iter().map(|site| site as usize) {
            if state.visits - start > visits || effort.deadline.has_passed() {
                return state.offer();
            }
            let mut least = state.drawback - temperature * libm::log(1.0 - random.random::<f64>());
            state.toggle(site);
            let mut best = site;
            for other in replacements(state, site, &mut restored)
                .sample(&mut random, MOST_TRIED)
                .copied()
                .collect::<Vec<_>>()
            {
                state.toggle(other);
                if state.drawback < least && state.is_allowed() {
                    (best, least) = (other, state.drawback);
                }
                state.toggle(other);
            }
            state.toggle(best);
        }
        state.offer();
        if state.chosen.is_empty()
            || (temperature == 0.0 && state.drawback >= before && progress > 0.3)
        {
            return;
        }
    }
}

/// The closed sites that would cover again what a site that has just closed has left uncovered.
/// `restored` is by site, and all 0 between calls.
fn replacements(state: &mut PreferenceState, closed: usize, restored: &mut [f64]) -> Vec<usize> {
    let (vicinity, priorities) = (state.vicinity, &state.model.problem.priorities);
    let fallen = vicinity
        .by_site
        .of(closed)
        .filter(|&request| state.open.surplus(request) == -1 && priorities[request] > 0.0);
    let (mut lost, mut touched) = (0.0, Vec::new());
    for request in fallen {
        lost += priorities[request];
        for site in vicinity.by_request.of(request) {
            touched.extend((restored[site] == 0.0).then_some(site));
            restored[site] += priorities[request];
        }
        state.visits += vicinity.by_request.get(request).len();
    }
    if touched.is_empty() {
        touched.extend(
            vicinity.by_site.of(closed).take(1).flat_map(|request| vicinity.by_request.of(request)),
        );
    }
    let spare = state.allowances().1 - state.spent;
    touched.retain(|&site| {
        let restores_all = std::mem::take(&mut restored[site]) >= lost * (1.0 - 1e-9);
        restores_all
            && site != closed
            && !state.open.has(site)
            && state.model.terms.budget_costs[site] <= spare
    });
    touched
}
