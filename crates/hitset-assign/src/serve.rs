//! The most that sites within a limit can serve, which comes before any question of cost or travel:
//!
//! ```text
//! minimise Σ_i priority_i·u_i   over the plans of the model that keep the limit
//! ```
//!
//! Without capacities this is maximal covering, which `hitset-cover` solves.

use hitset_cover::{Limit, SetSystem};
use hitset_online::Error;

use crate::capacity::first::assign;
use crate::effort::Effort;
use crate::goal::{Aim, Goal, exceeds};
use crate::model::Model;
use crate::optimise::{Outcome, optimise};
use crate::plan::Plan;
use crate::problem::Problem;
use crate::shortlist::{Hints, model_around};

/// Where it is not known that some must be left out, a full cover is sought for this share of the time.
const COVERING_SHARE: f64 = 0.6;

/// A weight that is enough comes from a subtraction, and is lowered by this share. That is well below the tolerance
/// of [`exceeds`], so a plan that the search settles for does count as enough.
const SUBTRACTION_ERROR: f64 = 1e-14;

/// Searches from some sites for a goal of [the least unserved](Aim::Unserved).
pub(crate) fn most<'a>(
    problem: &'a Problem<'a>,
    goal: Goal,
    sites: &[u32],
    effort: &Effort,
    report: &mut dyn FnMut(&Plan, f64),
) -> Result<Outcome, Error> {
    let plan = assign(problem, goal, sites, effort);
    let enough = if let Aim::Unserved { enough } = goal.aim { enough } else { None };
    if !exceeds(problem, plan.unserved, enough.unwrap_or(0.0)) {
        return Ok(Outcome { plan, bound: 0.0, is_proved: true });
    }
    match problem.room {
        Some(_) => Ok(optimise(problem, goal, plan, effort, report)),
        None => by_covering(problem, goal, plan, enough, effort),
    }
}

/// The requests that no given site serves, as sets of a model's sites. For a limit on their number, each costs 1.
pub(crate) fn system_of(model: &Model, limit: Limit) -> Result<SetSystem, Error> {
    let cost = |&site: &u32| {
        if matches!(limit, Limit::Sites(_)) { 1.0 } else { model.problem.costs[site as usize] }
    };
    let mut system = SetSystem::new(model.sites.iter().map(cost).collect())?;
    for request in 0..model.request_count() {
        let need = usize::from(!model.pairs.of(request).any(|site| model.terms.is_given[site]));
        system.push_with(model.pairs.of(request), need, model.problem.priorities[request])?;
    }
    Ok(system)
}

/// Without capacities it is a question for the searches of `hitset-cover`.
fn by_covering(
    problem: &Problem,
    goal: Goal,
    mut plan: Plan,
    enough: Option<f64>,
    effort: &Effort,
) -> Result<Outcome, Error> {
    let limit = goal.limit.unwrap_or(Limit::Sites(problem.site_count()));
    let model = model_around(problem, goal, &plan, Hints::default(), effort, &mut effort.random(0));
    let system = system_of(&model, limit)?;
    let offer = |plan: &mut Plan, positions: &[usize]| {
        let sites: Vec<_> = positions
            .iter()
            .map(|&position| model.sites[position])
            .chain(problem.given.iter().copied())
            .collect();
        let found = Plan::to_nearest(problem, &sites, goal.horizon);
        if goal.is_better(problem, &found, plan) {
            *plan = found;
        }
    };
    if enough.is_none_or(|enough| enough == 0.0) {
        offer(
            &mut plan,
            effort
                .share(COVERING_SHARE)
                .cover_search()
                .settling_for(limit.amount())
                .run(&system)
                .sites(),
        );
    }
    if plan.unserved == 0.0 {
        return Ok(Outcome { plan, bound: 0.0, is_proved: true });
    }
    let (search, total) = (effort.cover_search(), problem.total_priority);
    let search = enough.map_or(search.clone(), |enough| {
        search.settling_for((total - enough) * (1.0 - SUBTRACTION_ERROR))
    });
    let found = search.reach(system, limit, false, |_| {})?;
    offer(&mut plan, found.sites());
    let bound = match found.best().is_optimal() {
        _ if !model.has_all_pairs() => 0.0,
        true => plan.unserved,
        false => (total - found.best().upper_bound()).clamp(0.0, plan.unserved),
    };
    let is_proved = bound >= plan.unserved
        || enough.is_some_and(|enough| {
            exceeds(problem, bound, enough) || !exceeds(problem, plan.unserved, enough)
        });
    Ok(Outcome { plan, bound, is_proved })
}
