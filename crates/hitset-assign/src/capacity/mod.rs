//! Plans for sites with capacities. This is capacitated facility location, with a penalty for what is unserved:
//!
//! ```text
//! minimise   Σ_j opening_j·y_j + Σ_ij cost_ij·x_ij + Σ_i penalty_i·u_i
//! such that  Σ_j x_ij + u_i = 1,      Σ_i load_i·x_ij ≤ capacity_j·y_j,      and the sites keep the limit
//! ```
//!
//! A [`Ledger`] keeps who goes where. If requests may be split, then x for fixed y is a least-cost [flow], which stays
//! optimal as sites open and close. If they must stay whole, it is a generalised assignment problem, and a [packing]
//! starts from that flow. One [local search](walk) over the sites serves both, and [`enumerate`] solves small packings
//! exactly.

mod edges;
pub(crate) mod enumerate;
pub(crate) mod first;
mod flow;
mod ledger;
mod moves;
mod packing;
mod refill;
#[cfg(test)]
mod tests;
mod walk;

use rand::RngExt;
use rand_chacha::ChaCha8Rng;

pub(crate) use self::ledger::Ledger;
pub(crate) use self::walk::Walk;
use crate::goal::Aim;
use crate::incumbent::Incumbent;
use crate::model::{Model, UNLISTED, Vicinity};
use crate::optimise::Round;
use crate::plan::Plan;
use crate::travel::trips_of;

/// A walk lists each request's sites as far as this many open ones, and any that it goes to.
const OPEN_SITES_LISTED: usize = 8;
/// Where requests stay whole, the flow has this share of a round that starts with one.
const SHARE_OF_THE_FLOW: f64 = 0.4;

/// More than a unit of load can cost, even if it moves another at every site that may be open.
fn dearest_unit(model: &Model, vicinity: &Vicinity) -> f64 {
    let loads = model.problem.room.iter().flat_map(|room| &room.loads);
    let rate = |(request, &load): (usize, &i64)| {
        trips_of(&vicinity.by_request, request)
            .next_back()
            .filter(|_| load > 0)
            .map(|trip| trip.1 / load as f64)
    };
    let (dearest, site_count) = (
        loads.enumerate().filter_map(rate).fold(0.0, f64::max),
        vicinity.by_site.iter().filter(|own| !own.is_empty()).count(),
    );
    if dearest > 0.0 { (site_count + 2) as f64 * dearest } else { 1.0 }
}

/// What a unit of priority must cost to leave unserved, so that a flow serves the most and only then the nearest.
pub(crate) fn rate_of_priority(model: &Model, vicinity: &Vicinity) -> f64 {
    /// A request then gives way to one that has a sixteenth more priority for its load.
    const FINENESS: f64 = 16.0;
    /// Beyond this factor, penalties would drown the trips in rounding.
    const MOST_SPREAD: f64 = 1e6;
    let problem = model.problem;
    let loads = problem.room.iter().flat_map(|room| &room.loads);
    let densities = loads
        .zip(&problem.priorities)
        .filter(|&(&load, &priority)| load > 0 && priority > 0.0)
        .map(|(&load, priority)| priority / load as f64);
    let (least, greatest) = densities.fold((f64::INFINITY, 0.0_f64), |(least, greatest), own| {
        (least.min(own), greatest.max(own))
    });
    let longest = (0..model.request_count())
        .filter_map(|request| trips_of(&model.pairs, request).next_back())
        .fold(1.0, |most, trip| trip.1.max(most));
    (FINENESS * dearest_unit(model, vicinity) / least.max(greatest / MOST_SPREAD))
        .max(2.0 * longest)
}

/// By request: what it costs to leave all of it unserved.
pub(crate) fn penalties(model: &Model, vicinity: &Vicinity, allowance: f64) -> Vec<f64> {
    let problem = model.problem;
    if !model.goal.counts_travel() {
        return problem.priorities.clone();
    }
    if allowance > 0.0 {
        let rate = rate_of_priority(model, vicinity);
        return problem.priorities.iter().map(|priority| rate * priority).collect();
    }
    let rate = dearest_unit(model, vicinity);
    let penalty = |request: usize| {
        let dearest =
            trips_of(&vicinity.by_request, request).next_back().map_or(0.0, |trip| trip.1);
        if problem.priorities[request] > 0.0 {
            rate * problem.units(request) as f64 + 2.0 * dearest
        } else {
            0.0
        }
    };
    (0..model.request_count()).map(penalty).collect()
}

/// The pairs that a walk from a plan needs.
fn vicinity_of(model: &Model, plan: &Plan, is_open: &[bool]) -> Vicinity {
    let mut farthest = vec![UNLISTED; model.request_count()];
    for legs in plan.legs.chunk_by(|one, other| one.request == other.request) {
        let last = legs.iter().max_by(|one, other| one.value.total_cmp(&other.value));
        last.into_iter()
            .for_each(|leg| farthest[leg.request as usize] = model.positions[leg.site as usize]);
    }
    // A request must have passed its own sites, and one that is unserved never does.
    let open_before_own = |request: usize| {
        model
            .pairs
            .of(request)
            .take_while(|&site| site as u32 != farthest[request])
            .filter(|&site| is_open[site])
            .count()
    };
    let depths: Vec<_> = (0..model.request_count())
        .map(|request| (open_before_own(request) + 3).max(OPEN_SITES_LISTED))
        .collect();
    Vicinity::new(model, &vec![true; model.site_count()], is_open, |request, _, open_count| {
        open_count == depths[request]
    })
}

pub(crate) fn improve(round: &Round, best: &mut Incumbent) {
    let (model, mut random) = (round.model, round.effort.random(1 + round.number));
    let (of_best, task) = (model.open_in(&best.plan), best.task(round.effort.deadline));
    let vicinity = vicinity_of(model, &best.plan, &of_best);
    let penalties = penalties(model, &vicinity, task.allowance);
    let kind = round.number / 2 + round.number % 2;
    let is_packed = model.problem.needs_packing() && kind.is_multiple_of(2) && kind > 0;
    let start = match model.goal.aim {
        // The first sites were chosen with no regard to room, so where that is tight a greedy choice does better.
        Aim::Unserved { .. } | Aim::Cost { .. } if kind == 1 => model.terms.is_given.clone(),
        Aim::Travel { .. } if kind % 4 == 1 && !round.reduced_profits.is_empty() => {
            rounded(round, &mut random)
        }
        _ => of_best,
    };
    let ledger = match is_packed {
        true => Ledger::packed(model, &vicinity, penalties, &best.plan, task.deadline),
        false => Ledger::flowing(model, &vicinity, penalties, &start, task.deadline),
    };
    let mut walk = Walk::new(ledger, task, round.openness, random);
    if is_packed || !model.problem.needs_packing() {
        walk.fill_up();
        walk.run(best, round.visits);
    } else {
        walk.fill_up();
        let split = walk.run_apart(best, (SHARE_OF_THE_FLOW * round.visits as f64) as usize);
        let start = split.map_or(start, |plan| model.open_in(&plan));
        let mut ledger = Ledger::flowing(
            model,
            &vicinity,
            self::penalties(model, &vicinity, task.allowance),
            &start,
            task.deadline,
        );
        ledger.make_whole();
        let mut walk = Walk::new(ledger, task, round.openness, walk.into_random());
        walk.fill_up();
        walk.run(best, ((1.0 - SHARE_OF_THE_FLOW) * round.visits as f64) as usize);
    }
}

/// By site: whether it is open in a plan that is drawn with the relaxation's openness for its odds.
fn rounded(round: &Round, random: &mut ChaCha8Rng) -> Vec<bool> {
    let (terms, openness) = (&round.model.terms, round.openness);
    let mut sites: Vec<_> = (0..openness.len())
        .filter(|&site| !terms.is_given[site])
        .map(|site| (openness[site] / random.random_range(0.2..1.0), site))
        .collect();
    sites.sort_by(|one, other| other.0.total_cmp(&one.0));
    let count = (sites.iter().map(|&(_, site)| openness[site]).sum::<f64>()
        + random.random_range(0.3..1.0)) as usize;
    let (mut is_open, mut left) = (terms.is_given.clone(), terms.limit);
    for &(_, site) in sites.iter().take(count) {
        if terms.budget_costs[site] <= left {
            (is_open[site], left) = (true, left - terms.budget_costs[site]);
        }
    }
    is_open
}
