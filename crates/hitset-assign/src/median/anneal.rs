//! Simulated annealing over swaps, which ends in a descent.

use rand::RngExt;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;

use super::swaps::{Move, Swaps};
use crate::optimise::Round;

/// The temperature falls to this share of the first.
const COOLING: f64 = 0.05;
/// The share of a round that is kept for the descent.
const DESCENT_SHARE: f64 = 0.15;
/// Between two looks at the clock, the temperature and the cheapest sites, so many sites are tried.
const TRIES_AT_A_TIME: usize = 64;

/// Tries the candidates in turn, for the round's visits or until the descent has ended.
pub(super) fn anneal(
    swaps: &mut Swaps,
    mut candidates: Vec<u32>,
    first_temperature: f64,
    round: &Round,
    random: &mut ChaCha8Rng,
) {
    // Runs of neighbours share their requests, which then stay in the cache.
    let mut runs: Vec<_> = candidates.chunks_mut(TRIES_AT_A_TIME).collect();
    let (start, length) = (swaps.visits, (1.0 - DESCENT_SHARE) * round.visits as f64);
    let budget_costs_differ = swaps.terms.has_limit()
        && swaps.chosen.iter().any(|&site| swaps.terms.budget_costs[site as usize] != 1);
    loop {
        let (before, mut was_cold) = (swaps.change, true);
        runs.shuffle(random);
        for run in &mut runs {
            let progress = (swaps.visits - start) as f64 / length;
            if progress > 2.0 || round.effort.deadline.has_passed() {
                return swaps.check_books();
            }
            let temperature =
                if progress < 1.0 { first_temperature * libm::pow(COOLING, progress) } else { 0.0 };
            was_cold &= progress >= 1.0;
            swaps.find_cheapest();
            run.shuffle(random);
            for site in run.iter().map(|&site| site as usize) {
                let tolerated = |change: f64, random: &mut ChaCha8Rng| {
                    change < 0.0
                        || (change < 10.0 * temperature
                            && random.random::<f64>() < libm::exp(-change / temperature))
                };
                let proposed = match swaps.is_open[site] {
                    true => (swaps.terms.opening[site] > 0.0).then(|| Move {
                        opened: None,
                        closed: Some(site),
                        change: swaps.change_without(site),
                    }),
                    false => swaps.best_move_to(site),
                };
                swaps.visits += 4;
                match proposed {
                    Some(own) if tolerated(own.change, random) => swaps.make(own),
                    _ if budget_costs_differ
                        && !swaps.is_open[site]
                        && random.random_ratio(1, 16) =>
                    {
                        force_open(swaps, site, temperature)
                    }
                    _ => {}
                }
            }
        }
        if runs.is_empty() || (was_cold && swaps.change >= before - 1e-9 * first_temperature) {
            return swaps.check_books();
        }
    }
}

/// Opens a site that may cost more than any one that is open, and closes as many others as the budget asks.
/// It is undone if the plan is the worse for it by more than the temperature.
fn force_open(swaps: &mut Swaps, site: usize, temperature: f64) {
    if swaps.terms.budget_costs[site] > swaps.terms.limit {
        return;
    }
    let (before, mut closed) = (swaps.change, Vec::new());
    swaps.open(site);
    while swaps.spent > swaps.terms.limit {
        let rate =
            |other: &usize| swaps.change_without(*other) / swaps.terms.budget_costs[*other] as f64;
        let others = swaps
            .chosen
            .iter()
            .map(|&other| other as usize)
            .filter(|&other| other != site && swaps.terms.budget_costs[other] > 0);
        let Some(other) = others.min_by(|one, other| rate(one).total_cmp(&rate(other))) else {
            break;
        };
        swaps.visits += 4 * swaps.chosen.len();
        swaps.close(other);
        closed.push(other);
    }
    if swaps.change > before + temperature {
        closed.into_iter().for_each(|other| swaps.open(other));
        swaps.close(site);
    }
}
