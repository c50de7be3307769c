//! The limits that a curve has a point for.

use hitset_model::Total;

use super::Limit;

/// A curve of costs has about this many points at most.
const MOST_COST_STEPS: f64 = 100.0;

/// Ascending from 0 to the limit, or to where every site could be had.
pub fn curve_limits(limit: Limit, costs: &[f64]) -> Vec<f64> {
    let (end, step) = match limit {
        Limit::Sites(count) => (count.min(costs.len()) as f64, 1.0),
        Limit::Cost(budget) => {
            let end = budget.min(costs.iter().copied().collect::<Total>().value());
            (end, cost_step(end, costs))
        }
    };
    // Twelve digits make three steps of 0.1 come to 0.3.
    let tidy = |amount: f64| match limit {
        Limit::Sites(_) => amount,
        Limit::Cost(_) => format!("{amount:.11e}").parse().unwrap_or(amount),
    };
    let below = (0..).map(|index| tidy(f64::from(index) * step)).take_while(|&amount| amount < end);
    below.chain([end]).collect()
}

/// The costs' greatest common divisor, or a round number if that would make too many points.
fn cost_step(end: f64, costs: &[f64]) -> f64 {
    let finest = (end / MOST_COST_STEPS).max(f64::MIN_POSITIVE);
    let divisor = |mut a: f64, mut b: f64| {
        while b > 0.0 {
            (a, b) = (b, a % b);
        }
        a
    };
    let common = costs.iter().copied().fold(0.0, |common, cost| divisor(cost, common));
    if common >= finest {
        return common;
    }
    let power = libm::exp10(libm::log10(finest).floor());
    [1.0, 2.0, 5.0]
        .into_iter()
        .map(|digit| digit * power)
        .find(|&step| step >= finest)
        .unwrap_or(10.0 * power)
}
