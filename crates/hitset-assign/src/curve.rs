//! The answers for smaller limits, each of which is a search of its own.

use std::time::Instant;

use hitset_cover::{Limit, curve_limits};
use hitset_model::{Curve, CurveAxis, CurveStep};
use hitset_online::Error;

use crate::effort::Effort;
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
    let (problem, start) = (question.problem, Instant::now());
    let limit = question.limit.unwrap_or(match problem.travel.candidates.sites().costs_differ() {
        true => Limit::Cost(answer.plan.cost),
        false => Limit::Sites(answer.plan.new_site_count),
    });
    let costs: Vec<_> = (0..problem.site_count())
        .filter(|&site| !problem.is_given[site])
        .map(|site| problem.costs[site])
        .collect();
    let mut amounts = curve_limits(limit, &costs);
    amounts.retain(|&amount| amount < limit.amount());
    let mut order: Vec<_> = (0..amounts.len()).collect();
    order.sort_by_key(|row| row.reverse_bits());

    let asked =
        if let Asked::LeastTravel(_) = question.asked { question.asked } else { Asked::MostWeight };
    let of_row = |amount: f64| Question {
        problem,
        asked,
        relaxed: None,
        limit: Some(if let Limit::Sites(_) = limit {
            Limit::Sites(amount as usize)
        } else {
            Limit::Cost(amount)
        }),
    };
    let mut steps = Vec::new();
    for (done, &row) in order.iter().enumerate() {
        if effort.deadline.has_passed() && start.elapsed().as_secs_f64() > SECONDS_IN_NO_TIME {
            break;
        }
        let own = of_row(amounts[row]);
        let found =
            own.answer(&effort.share(1.0 / (order.len() - done) as f64), false, &mut |_, _| {})?;
        let has_travel = asked != Asked::MostWeight && !found.plan.legs.is_empty();
        let mut step = CurveStep::default();
        (step.limit, step.site_count, step.cost) =
            (amounts[row], found.plan.new_site_count, found.plan.cost);
        (step.weight, step.upper_bound) =
            (found.plan.served_weight, found.most_weight.max(found.plan.served_weight));
        (step.travel, step.lower_bound) =
            (has_travel.then(|| own.value(&found.plan)), found.lower_bound);
        step.is_optimal = found.is_optimal;
        step.sites = Some(found.plan.new_sites(problem).into());
        steps.push(step);
        if !answer.is_optimal && question.is_better(&found.plan, &answer.plan) {
            answer.lower_bound = answer.lower_bound.min(question.value(&found.plan));
            answer.plan = found.plan;
        }
    }
    steps.sort_by(|one, other| one.limit.total_cmp(&other.limit));
    // What a smaller limit achieves, a greater one does too.
    for row in 1..steps.len() {
        let (smaller, own) = (steps[row - 1].clone(), &mut steps[row]);
        if !own.is_optimal
            && (smaller.weight > own.weight
                || (smaller.weight == own.weight && smaller.travel < own.travel))
        {
            (own.site_count, own.cost, own.weight, own.travel) =
                (smaller.site_count, smaller.cost, smaller.weight, smaller.travel);
            own.sites = smaller.sites;
            own.lower_bound = own.lower_bound.min(own.travel.unwrap_or(0.0));
        }
    }
    Ok(Curve::new(
        if let Limit::Sites(_) = limit { CurveAxis::Sites } else { CurveAxis::Cost },
        steps,
    ))
}
