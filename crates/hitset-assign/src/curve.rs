//! The answers for smaller limits, each of which is a search of its own.

use hitset_cover::{Limit, curve_limits};
use hitset_model::solving::Deadline;
use hitset_model::{Curve, CurveAxis, CurveStep};
use hitset_online::Error;

use crate::effort::Effort;
use crate::problem::Problem;
use crate::stages::{Asked, Found, Question};

/// Rows are worked out for so many seconds even when the time is up, which is enough for all of a small curve.
const SECONDS_IN_NO_TIME: f64 = 0.2;

/// The curve up to an answer, which it replaces by any row that is better. If the time is too short for every
/// row, those that it has are evenly spread.
pub(crate) fn curve_up_to(
    question: &Question,
    answer: &mut Found,
    effort: &Effort,
) -> Result<Curve, Error> {
    let problem = question.problem;
    let limit = question.limit.unwrap_or(match problem.travel.candidates.sites().costs_differ() {
        true => Limit::Cost(answer.plan.cost),
        false => Limit::Sites(answer.plan.new_site_count),
    });
    let axis = if let Limit::Sites(_) = limit { CurveAxis::Sites } else { CurveAxis::Cost };
    let asked =
        if let Asked::LeastTravel(_) = question.asked { question.asked } else { Asked::MostWeight };
    let grace = Deadline::NEVER.within(SECONDS_IN_NO_TIME);

    let limits = smaller_limits(problem, limit);
    let mut steps = Vec::new();
    for (done, &smaller) in limits.iter().enumerate() {
        if effort.deadline.has_passed() && grace.has_passed() {
            break;
        }
        let own = Question { problem, asked, limit: Some(smaller), relaxed: None };
        let found =
            own.answer(&effort.share(1.0 / (limits.len() - done) as f64), false, &mut |_, _| {})?;
        steps.push(step_of(&own, smaller, &found));
        if !answer.is_optimal && question.is_better(&found.plan, &answer.plan) {
            answer.lower_bound = answer.lower_bound.min(question.value(&found.plan));
            answer.plan = found.plan;
        }
    }
    steps.sort_by(|one, other| one.limit.total_cmp(&other.limit));
    make_monotone(&mut steps);
    Ok(Curve::new(axis, steps))
}

/// The curve's limits below the answer's own. They come in bit-reversed order, so any first few are evenly spread.
fn smaller_limits(problem: &Problem, limit: Limit) -> Vec<Limit> {
    let closed = (0..problem.site_count()).filter(|&site| !problem.is_given[site]);
    let costs: Vec<_> = closed.map(|site| problem.costs[site]).collect();
    let amounts = curve_limits(limit, &costs).into_iter().filter(|&amount| amount < limit.amount());
    let mut amounts: Vec<_> = amounts.enumerate().collect();
    amounts.sort_by_key(|(position, _)| position.reverse_bits());
    let limit_of = |(_, amount): (usize, f64)| match limit {
        Limit::Sites(_) => Limit::Sites(amount as usize),
        _ => Limit::Cost(amount),
    };
    amounts.into_iter().map(limit_of).collect()
}

fn step_of(question: &Question, limit: Limit, found: &Found) -> CurveStep {
    let plan = &found.plan;
    let has_travel = question.asked != Asked::MostWeight && !plan.legs.is_empty();
    let mut step = CurveStep::default();
    step.limit = limit.amount();
    step.site_count = plan.new_site_count;
    step.cost = plan.cost;
    step.weight = plan.served_weight;
    step.upper_bound = found.most_weight.max(plan.served_weight);
    step.travel = has_travel.then(|| question.value(plan));
    step.lower_bound = found.lower_bound;
    step.is_optimal = found.is_optimal;
    step.sites = Some(plan.new_sites(question.problem).into());
    step
}

/// What a smaller limit achieves, a greater one does too. So a step takes the plan before it, if that is better.
fn make_monotone(steps: &mut [CurveStep]) {
    for position in 1..steps.len() {
        let (smaller, own) = (steps[position - 1].clone(), &mut steps[position]);
        let is_beaten = smaller.weight > own.weight
            || (smaller.weight == own.weight && smaller.travel < own.travel);
        if is_beaten && !own.is_optimal {
            own.site_count = smaller.site_count;
            own.cost = smaller.cost;
            own.weight = smaller.weight;
            own.travel = smaller.travel;
            own.sites = smaller.sites;
            own.lower_bound = own.lower_bound.min(own.travel.unwrap_or(0.0));
        }
    }
}
