//! Who goes where with some sites open, without any search over the sites.

use std::cmp::Reverse;

use ordered_float::OrderedFloat;

use super::{Ledger, penalties};
use crate::effort::Effort;
use crate::goal::Goal;
use crate::model::{Model, Vicinity};
use crate::plan::{Leg, Plan};
use crate::problem::Problem;
use crate::shortlist::{horizons_around, wanted_horizons};
use crate::travel::trips_of;

/// The lists of the unserved are widened at most so many times.
const MOST_WIDENINGS: usize = 6;
/// The unserved are listed so many pairs at a time.
const PAIRS_AT_A_TIME: usize = 4_000_000;

/// The model of some sites alone, with all their pairs if those are few enough.
pub(crate) fn model_of<'a>(
    problem: &'a Problem<'a>,
    goal: Goal,
    sites: &[u32],
    effort: &Effort,
) -> Model<'a> {
    let unlimited: Vec<_> =
        (0..problem.request_count() as u32).map(|request| (request, goal.horizon)).collect();
    let few_pairs = effort.thresholds.pairs_listed_anyway;
    let are_few = sites.len() * unlimited.len() <= few_pairs
        || problem.travel.estimated_pairs(&problem.travel.among(sites), &unlimited)
            <= few_pairs as f64;
    let horizons = match are_few {
        true => vec![f64::INFINITY; unlimited.len()],
        false => horizons_around(
            problem,
            &Plan { sites: sites.to_vec(), ..Plan::new(problem, Vec::new()) },
            &[],
        ),
    };
    Model::new(problem, goal, sites.to_vec(), horizons)
}

/// Serves the most with some sites, and for a goal of travel the nearest. Where requests stay whole, or the
/// time runs out, it may fall short of that.
pub(crate) fn assign(problem: &Problem, goal: Goal, sites: &[u32], effort: &Effort) -> Plan {
    if problem.room.is_none() {
        return Plan::to_nearest(problem, sites, goal.horizon);
    }
    let (mut model, is_open, mut widenings) =
        (model_of(problem, goal, sites, effort), vec![true; sites.len()], 0);
    loop {
        let vicinity = Vicinity::of_sites(&model, &is_open);
        let mut ledger = Ledger::flowing(
            &model,
            &vicinity,
            penalties(&model, &vicinity, f64::INFINITY),
            &is_open,
            effort.deadline,
        );
        let of_flow = ledger.plan();
        let (horizons, is_any_wider) = wanted_horizons(&model, &of_flow, &[]);
        if of_flow.unserved == 0.0
            || !is_any_wider
            || widenings == MOST_WIDENINGS
            || effort.deadline.has_passed()
        {
            if !problem.needs_packing() {
                return topped_up(problem, of_flow, sites, goal.horizon);
            }
            ledger.make_whole();
            return topped_up(problem, ledger.plan(), sites, goal.horizon);
        }
        let horizons = horizons
            .into_iter()
            .zip(&model.horizons)
            .map(|(wanted, &own)| wanted.max(own))
            .collect();
        drop(ledger);
        (model, widenings) = (Model::new(problem, goal, sites.to_vec(), horizons), widenings + 1);
    }
}

/// Sends the unserved to whichever of some sites still have room for them, however far down their lists.
pub(crate) fn topped_up(problem: &Problem, plan: Plan, sites: &[u32], horizon: f64) -> Plan {
    let (Some(room), mut unserved) = (&problem.room, plan.unserved_units(problem)) else {
        return plan;
    };
    let (mut legs, mut left) = (plan.legs, room.capacities.clone());
    legs.iter()
        .filter(|leg| room.loads[leg.request as usize] > 0)
        .for_each(|leg| left[leg.site as usize] -= leg.units);
    unserved.sort_by_key(|&(request, _)| {
        Reverse(OrderedFloat(problem.priorities[request] / room.loads[request].max(1) as f64))
    });
    for run in unserved.chunks((PAIRS_AT_A_TIME / sites.len().max(1)).max(1)) {
        let least = run
            .iter()
            .map(|&(request, _)| {
                room.loads[request].min(if problem.may_split { 1 } else { i64::MAX })
            })
            .min();
        let with_room: Vec<_> =
            sites.iter().copied().filter(|&site| Some(left[site as usize]) >= least).collect();
        let wanted: Vec<_> = run.iter().map(|&(request, _)| (request as u32, horizon)).collect();
        let pairs = problem.travel.within(&problem.travel.among(&with_room), &wanted);
        for (list, &(request, mut lacking)) in run.iter().enumerate() {
            for (site, value) in trips_of(&pairs, list) {
                let free = if room.loads[request] > 0 { left[site as usize] } else { lacking };
                let units =
                    if problem.may_split || free >= lacking { lacking.min(free) } else { 0 };
                if units > 0 {
                    left[site as usize] -= units.min(room.loads[request]);
                    lacking -= units;
                    legs.push(Leg { request: request as u32, site, units, value });
                }
            }
        }
    }
    legs.sort_by_key(|leg| (leg.request, OrderedFloat(leg.value), leg.site));
    legs.dedup_by(|leg, kept| {
        let is_same = (leg.request, leg.site) == (kept.request, kept.site);
        kept.units += if is_same { leg.units } else { 0 };
        is_same
    });
    Plan::new(problem, legs)
}
