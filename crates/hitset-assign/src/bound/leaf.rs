//! Settles a branch in which every site is open or closed, so that only the assignment is left.

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use super::{State, Task};
use crate::capacity::{self, Ledger, Walk, enumerate};
use crate::goal::{Aim, exceeds};
use crate::incumbent::Incumbent;
use crate::model::{Model, Vicinity};

/// Before every packing is tried, a good one is sought for so many visits, which rules out most.
const REPACKING_VISITS_PER_REQUEST: usize = 3000;

pub(super) struct Leaf {
    /// No plan with these sites is both better than the best and below this. It is infinite once that is settled.
    pub bound: f64,
    pub visits: usize,
}

/// Offers the best plan with the open sites.
pub(super) fn settle(
    model: &Model,
    states: &[State],
    best: &mut Incumbent,
    task: Task,
    most_visits: usize,
) -> Leaf {
    let is_open: Vec<_> = states.iter().map(|&state| state == State::Open).collect();
    let is_complete = |request: usize| model.horizons[request].is_infinite();
    if model.problem.room.is_none() {
        let plan = model.plan_of(&is_open);
        // A request that lists no open site may have one beyond its horizon.
        let is_exact =
            plan.unserved_units(model.problem).iter().all(|&(request, _)| is_complete(request));
        best.offer(plan);
        return Leaf {
            bound: if is_exact { f64::INFINITY } else { 0.0 },
            visits: model.pairs.total(),
        };
    }
    let mut leaf = with_capacities(model, &is_open, best, task, most_visits);
    if !(0..model.request_count()).all(is_complete) {
        leaf.bound = 0.0;
    }
    leaf
}

fn with_capacities(
    model: &Model,
    is_open: &[bool],
    best: &mut Incumbent,
    task: Task,
    most_visits: usize,
) -> Leaf {
    let (problem, vicinity) = (model.problem, Vicinity::of_sites(model, is_open));
    let opening: f64 = model
        .terms
        .opening
        .iter()
        .zip(is_open)
        .filter(|(_, is_open)| **is_open)
        .map(|(own, _)| own)
        .sum();
    let rate = capacity::rate_of_priority(model, &vicinity);
    let penalties = capacity::penalties(model, &vicinity, task.allowance);
    let mut flow = Ledger::flowing(model, &vicinity, penalties, is_open, task.deadline);
    let (totals, mut visits) = (flow.totals, model.pairs.total() + flow.visits);
    if flow.is_late() {
        return Leaf { bound: 0.0, visits };
    }

    // The flow's energy is the least of all plans here, split or not. Less this offset, it bounds their values.
    let offset = match model.goal.aim {
        Aim::Unserved { .. } => 0.0,
        Aim::Cost { .. } => task.allowance,
        Aim::Travel { .. } => rate * task.allowance - opening,
    };
    let serves_enough = !exceeds(problem, flow.unserved(), task.allowance);
    let bound = match model.goal.aim {
        Aim::Unserved { .. } => totals.penalty,
        Aim::Cost { .. } if serves_enough => opening,
        Aim::Travel { .. } if serves_enough => {
            opening + totals.travel + rate * (flow.unserved() - task.allowance).min(0.0)
        }
        // Penalties outweigh any trip, so where everyone must be served the flow serves all who can be.
        Aim::Travel { .. } if task.allowance > 0.0 => {
            opening + totals.travel + rate * (flow.unserved() - task.allowance)
        }
        Aim::Cost { .. } | Aim::Travel { .. } => f64::INFINITY,
    };
    if bound >= task.cutoff {
        return Leaf { bound: f64::INFINITY, visits };
    }
    if !problem.needs_packing() {
        best.offer(flow.plan());
        let is_settled = serves_enough
            || !model.goal.counts_travel()
            || best.task(task.deadline).cutoff <= bound;
        return Leaf { bound: if is_settled { f64::INFINITY } else { bound }, visits };
    }

    let prices = flow.prices.clone();
    flow.make_whole();
    let mut walk = Walk::new(flow, task, &[], ChaCha8Rng::seed_from_u64(visits as u64));
    walk.repack_for(best, (REPACKING_VISITS_PER_REQUEST * model.request_count()).min(most_visits));
    let flow = walk.ledger;
    visits = model.pairs.total() + flow.visits;
    let most_energy = |best: &Incumbent| match (model.goal.aim, best.task(task.deadline).cutoff) {
        (_, cutoff) if cutoff <= bound || best.is_enough() => f64::NEG_INFINITY,
        (Aim::Cost { .. }, _) => (offset + 1e-12 * problem.total_priority).max(f64::MIN_POSITIVE),
        (_, cutoff) => cutoff + offset,
    };
    let search = enumerate::Search::new(
        &flow,
        &prices,
        task.allowance > 0.0 || matches!(model.goal.aim, Aim::Unserved { .. }),
    );
    let (is_finished, own_visits) = search.run(most_energy(best), most_visits / 8, |plan| {
        best.offer(plan);
        most_energy(best)
    });
    visits += own_visits;
    Leaf { bound: if is_finished { f64::INFINITY } else { bound }, visits }
}
