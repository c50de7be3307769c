//! Bounds that need no pairs: no trip is shorter than to the nearest candidate, and the open sites' capacities must
//! add up to the load.

use hitset_model::solving::Margin;

use super::knapsack::{Filling, Item};
use crate::goal::{Aim, Goal};
use crate::model::Terms;
use crate::problem::Problem;

/// The greatest profit within some room, from each item's profit and size.
fn most(items: impl Iterator<Item = (f64, f64)>, room: f64) -> f64 {
    let gainful = items.filter(|&(profit, _)| profit > 0.0);
    Filling::of(
        &mut gainful.map(|(profit, size)| Item::new(0, profit, size)).collect::<Vec<_>>(),
        room,
    )
    .profit
}

/// The least sum of some items' amounts, if those of some size together may be left out.
fn least(items: impl Iterator<Item = (f64, f64)> + Clone, left_out: f64) -> f64 {
    let all: f64 = items.clone().map(|(amount, _)| amount).sum();
    let margin = Margin::of_sum(2 * items.clone().count(), 2.0 * all);
    margin.lower(all - most(items, left_out)).max(0.0)
}

/// A value that no plan is below if it leaves at most so much priority unserved.
pub(crate) fn bound(problem: &Problem, goal: &Goal, allowance: f64) -> f64 {
    without_pairs(problem, goal, allowance).max(goal.floor.at(allowance))
}

fn without_pairs(problem: &Problem, goal: &Goal, allowance: f64) -> f64 {
    let (terms, priorities) =
        (Terms::of(problem, goal, &problem.all_sites()), problem.priorities.iter().copied());
    let loads = problem.room.iter().flat_map(|room| room.loads.iter().map(|&load| load as f64));
    let capacities = terms.capacities.iter().map(|&capacity| capacity as f64);
    if let Aim::Unserved { .. } = goal.aim {
        let budget_costs = terms.budget_costs.iter().map(|&budget_cost| budget_cost as f64);
        let room = most(capacities.zip(budget_costs), terms.limit as f64);
        return least(priorities.zip(loads), room);
    }
    let trips = problem.nearest.iter().zip(&problem.weights).map(|(trip, weight)| trip.1 * weight);
    let travel =
        if goal.counts_travel() { least(trips.zip(priorities.clone()), allowance) } else { 0.0 };
    // The cheapest room is what stays if the dearest that can be spared is left out.
    let all_room: f64 = capacities.clone().sum();
    let spare_room = all_room - least(loads.zip(priorities), allowance);
    let spare_room = Margin::of_sum(problem.site_count(), all_room).raise(spare_room.max(0.0));
    let needed_cost = |(&cost, capacity): (&f64, f64)| (cost, capacity);
    travel + least(terms.opening.iter().zip(capacities).map(needed_cost), spare_room)
}

/// A worst trip that no plan is below if it leaves at most so much priority unserved.
pub(crate) fn least_worst(problem: &Problem, allowance: f64) -> f64 {
    let mut trips: Vec<_> =
        problem.nearest.iter().map(|trip| trip.1).zip(&problem.priorities).collect();
    trips.sort_by(|one, other| other.0.total_cmp(&one.0));
    // An allowance of 0 is exact, since then nobody may be left out.
    let margin = Margin::of_sum(trips.len(), problem.total_priority);
    let allowance = if allowance > 0.0 { margin.raise(allowance) } else { 0.0 };
    let mut left_out = 0.0;
    let first_served = trips.into_iter().find(|&(_, priority)| {
        left_out += priority;
        left_out > allowance
    });
    first_served.map_or(0.0, |(value, _)| value)
}
