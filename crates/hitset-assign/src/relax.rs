//! A question without its capacities, which the faster searches answer.
//!
//! Capacities only forbid plans, so what is proved without them holds with them. And the sites that are best
//! without them are a good start wherever most have room to spare.

use hitset_cover::Limit;
use hitset_model::solving::Margin;
use hitset_online::Error;

use crate::effort::Effort;
use crate::goal::{Aim, Floor, Goal};
use crate::plan::Plan;
use crate::problem::Problem;
use crate::seeding::seed;
use crate::serve::system_of;
use crate::shortlist::{Hints, model_around};
use crate::stages::{Asked, Question};
use crate::target::cheapest_reaching;

/// The share of the time that the question gets at first, and of the rest if its answer then fits the capacities.
const FIRST_SHARE: f64 = 0.2;
const SHARE_IF_IT_FITS: f64 = 0.75;

pub(crate) struct Uncapacitated {
    pub plan: Plan,
    /// For the priority that is unserved, and for the objective.
    pub unserved_floor: Floor,
    pub floor: Floor,
    is_proved: bool,
}

pub(crate) fn without_capacities(
    question: &Question,
    effort: &Effort,
) -> Result<Uncapacitated, Error> {
    let problem = Problem { room: None, ..question.problem.clone() };
    let relaxed = Question { problem: &problem, ..*question };
    let first = answer(&relaxed, &effort.share(FIRST_SHARE))?;
    if first.is_proved || !fits(question.problem, &first.plan) || effort.deadline.has_passed() {
        return Ok(first);
    }
    let second = answer(&relaxed, &effort.share(SHARE_IF_IT_FITS))?;
    let keeps_first = relaxed.is_better(&first.plan, &second.plan);
    Ok(if keeps_first { Uncapacitated { plan: first.plan, ..second } } else { second })
}

/// Whether the sites have room for everyone to go to the nearest.
fn fits(problem: &Problem, plan: &Plan) -> bool {
    problem.room.as_ref().is_none_or(|room| {
        let mut left = room.capacities.clone();
        plan.legs
            .iter()
            .for_each(|leg| left[leg.site as usize] -= room.loads[leg.request as usize]);
        left.iter().all(|&own| own >= 0)
    })
}

fn answer(question: &Question, effort: &Effort) -> Result<Uncapacitated, Error> {
    if let Asked::LeastCost(_) = question.asked {
        return cheapest(question, effort);
    }
    let served = question.serve(effort, &mut |_, _| {})?;
    let met = question.meet(&served.plan, effort, &mut |_, _| {})?;
    Ok(Uncapacitated {
        unserved_floor: Floor { value: served.bound, allowance: f64::INFINITY },
        floor: Floor { value: met.bound, allowance: met.plan.unserved },
        is_proved: served.is_proved && met.is_proved,
        plan: met.plan,
    })
}

/// A cover, or the sites for a target.
fn cheapest(question: &Question, effort: &Effort) -> Result<Uncapacitated, Error> {
    let (problem, allowance) = (question.problem, question.spare_weight().unwrap_or(0.0));
    // Even a target of all the weight need not reach those who have none.
    let is_target = question.asked != Asked::LeastCost(None);
    let goal = Goal::new(Aim::Cost { allowance, must_serve: !is_target }, None);
    let plan_of = |sites: &[u32]| Plan::to_nearest(problem, sites, f64::INFINITY);
    let random = &mut effort.random(0);
    let start = plan_of(&seed(problem, &goal, random));
    let model = model_around(problem, goal, &start, Hints::default(), effort, random);
    let (system, search) = (system_of(&model, Limit::Cost(f64::INFINITY))?, effort.cover_search());
    let (positions, bound) = if is_target {
        let weight =
            Margin::of_sum(2, problem.total_priority).lower(problem.total_priority - allowance);
        let found = cheapest_reaching(&system, weight, &search, &mut |_, _| {})?;
        found.map_or((Vec::new(), 0.0), |own| (own.sites().to_vec(), own.lower_bound()))
    } else {
        let cover = search.consume(system, |_| {});
        (
            cover.sites().to_vec(),
            if cover.is_optimal() { cover.cost() } else { cover.lower_bound() },
        )
    };
    let chosen = positions.into_iter().map(|position| model.sites[position]);
    let plan = plan_of(&chosen.chain(problem.given.iter().copied()).collect::<Vec<_>>());
    let value = if model.has_all_pairs() { bound } else { 0.0 };
    Ok(Uncapacitated {
        unserved_floor: Floor::default(),
        floor: Floor { value, allowance },
        is_proved: value >= plan.cost,
        plan,
    })
}
