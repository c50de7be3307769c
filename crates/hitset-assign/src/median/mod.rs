//! Improves a plan in which every request goes to its nearest open site. This is the p-median problem, or with
//! opening costs the uncapacitated facility location problem:
//!
//! ```text
//! minimise   Σ_{j in S} opening_j + Σ_i weight_i · min_{j in S} trip_ij      over the sets S of sites within the limit
//! ```
//!
//! A round starts from the best plan, or from a rounding of the relaxation. It anneals that by [swaps], and
//! [crosses](mod@crossover) the result with the best plan, which keeps the better of the two in each part of the map.

mod anneal;
mod crossover;
mod swaps;

use std::collections::BinaryHeap;

use ordered_float::OrderedFloat;
use rand::RngExt;
use rand_chacha::ChaCha8Rng;

pub(crate) use self::crossover::crossover;
use self::swaps::Swaps;
use crate::incumbent::Incumbent;
use crate::model::Vicinity;
use crate::optimise::Round;
use crate::travel::trips_of;

/// A walk lists each request's sites as far as this many open ones.
const OPEN_SITES_LISTED: usize = 4;
/// Most walks choose among so many sites for each open one, and some more, that the relaxation favours.
const FAVOURED_PER_OPEN_SITE: usize = 6;
const FAVOURED_ANYWAY: usize = 100;
/// A walk starts at a temperature between these shares of what a site saves.
const TEMPERATURES: [f64; 2] = [0.004, 0.04];

pub(crate) fn improve(round: &Round, best: &mut Incumbent) {
    let (model, mut random) = (round.model, round.effort.random(1 + round.number));
    let (of_best, has_relaxation) = (model.open_in(&best.plan), !round.reduced_profits.is_empty());
    let kind = round.number / 2 + round.number % 2;
    let is_wanted = if has_relaxation && !kind.is_multiple_of(4) {
        favoured(round, &of_best)
    } else {
        vec![true; model.site_count()]
    };
    let vicinity = Vicinity::new(model, &is_wanted, &of_best, |_, _, open_count| {
        open_count == OPEN_SITES_LISTED
    });
    let start = if has_relaxation && kind % 2 == 1 {
        rounded(round, &vicinity, &mut random)
    } else {
        of_best
    };

    let mut swaps = Swaps::new(model, &vicinity, &best.plan, &start);
    let candidates: Vec<_> = (0..model.site_count())
        .filter(|&site| is_wanted[site] && !model.terms.is_given[site])
        .map(|site| site as u32)
        .collect();
    // In the plane, one more site saves half of what the trips to a site cost.
    let saving = best.value() / (2 * best.plan.sites.len().max(1)) as f64;
    let temperature =
        saving * TEMPERATURES[0] * libm::pow(TEMPERATURES[1] / TEMPERATURES[0], random.random());
    anneal::anneal(&mut swaps, candidates, temperature, round, &mut random);
    let plan = model.plan_of(&swaps.is_open);
    let crossed = crossover(model, &best.plan, &plan);
    best.offer(plan);
    crossed.into_iter().for_each(|plan| _ = best.offer(plan));
}

/// By site: whether it is open, or among those that the relaxation opens most or finds most profitable.
fn favoured(round: &Round, is_open: &[bool]) -> Vec<bool> {
    let count =
        FAVOURED_PER_OPEN_SITE * is_open.iter().filter(|&&own| own).count() + FAVOURED_ANYWAY;
    let (mut is_favoured, mut sites) = (is_open.to_vec(), (0..is_open.len()).collect::<Vec<_>>());
    for merits in [round.openness, round.reduced_profits] {
        sites.sort_by(|&one, &other| merits[other].total_cmp(&merits[one]));
        sites.iter().take(count / 2).for_each(|&site| is_favoured[site] = true);
    }
    is_favoured
}

/// By site: whether it is open in a plan that follows the relaxation. Neighbours share their openness there,
/// so a site counts with all of theirs, as far as no site that has opened serves the same requests.
fn rounded(round: &Round, vicinity: &Vicinity, random: &mut ChaCha8Rng) -> Vec<bool> {
    /// Less open sites are not worth a place in the queue, unless they are above the mean.
    const LEAST_OPENNESS: f64 = 0.01;
    const NOISE: f64 = 0.2;
    let (model, openness) = (round.model, round.openness);
    // A request is served in the relaxation by its nearest sites, until their openness comes to 1.
    let last_cost = |request: usize| {
        let mut served = 0.0;
        let mut trips = trips_of(&vicinity.by_request, request);
        trips
            .find(|trip| {
                served += openness[trip.0 as usize];
                served >= 0.99
            })
            .map_or(f64::INFINITY, |trip| trip.1)
    };
    let last_costs: Vec<_> = (0..model.request_count()).map(last_cost).collect();
    let clients = |site: usize| {
        trips_of(&vicinity.by_site, site)
            .filter(|&(request, cost)| cost <= last_costs[request as usize])
            .map(|trip| trip.0 as usize)
    };
    let (mut is_open, mut is_served) =
        (model.terms.is_given.clone(), vec![false; model.request_count()]);
    (0..is_open.len())
        .filter(|&site| is_open[site])
        .flat_map(clients)
        .for_each(|request| is_served[request] = true);
    let mean_openness = openness.iter().sum::<f64>() / openness.len() as f64;
    let least_openness = LEAST_OPENNESS.min(mean_openness);
    let likely =
        (0..is_open.len()).filter(|&site| !is_open[site] && openness[site] >= least_openness);
    let merits: Vec<_> =
        openness.iter().map(|own| own.sqrt() * (1.0 + NOISE * random.random::<f64>())).collect();
    let mut queue: BinaryHeap<_> = likely.map(|site| (OrderedFloat(merits[site]), site)).collect();
    let mut left = model.terms.limit;
    let mut count_left = (0..is_open.len())
        .filter(|&site| !is_open[site])
        .map(|site| openness[site])
        .sum::<f64>()
        .round();
    while let Some((OrderedFloat(earlier), site)) = queue.pop().filter(|_| count_left > 0.0) {
        let (all, unserved) = clients(site).fold((0.0_f64, 0.0), |(all, unserved), request| {
            (all + 1.0, unserved + f64::from(!is_served[request]))
        });
        let merit = merits[site] * unserved / all.max(1.0);
        if merit < earlier {
            queue.push((OrderedFloat(merit), site));
        } else if model.terms.budget_costs[site] <= left {
            (is_open[site], left, count_left) =
                (true, left - model.terms.budget_costs[site], count_left - 1.0);
            clients(site).for_each(|request| is_served[request] = true);
        }
    }
    is_open
}
