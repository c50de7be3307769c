//! A lower bound by Lagrangian relaxation.
//!
//! For any prices y ≥ 0 on the sets, Σ y + Σ min(0, cost − the prices of a site's sets) is at most
//! the optimum. The best prices give the LP bound, and the volume algorithm of Barahona and Anbil
//! climbs towards them.

use std::time::Instant;

use crate::part::Part;

const MOST_STEPS: usize = 6000;
/// How much of each new subgradient joins the running direction.
const BLEND: f64 = 0.02;

/// A number no larger than the cost of any cover. `upper` is the cost of a known one.
pub(crate) fn lagrangian_bound(part: &Part, upper: f64, deadline: Instant) -> f64 {
    let share = |site: usize| part.costs[site] / part.hits.get(site).len() as f64;
    let mut best: Vec<f64> = (0..part.sets.len())
        .map(|set| part.sets.of(set).map(share).fold(f64::INFINITY, f64::min))
        .collect();
    // Steps are in proportion to each set's cheapest site, so that costs may differ widely.
    let units: Vec<f64> = (0..part.sets.len())
        .map(|set| part.sets.of(set).map(|s| part.costs[s]).fold(f64::INFINITY, f64::min))
        .collect();
    let mut slopes = vec![0.0; best.len()];
    let mut bound = evaluate(part, &best, &mut slopes);
    let (mut direction, mut trial) = (slopes.clone(), best.clone());
    let (mut boldness, mut failures) = (0.1, 0);
    for _ in 0..MOST_STEPS {
        if Instant::now() >= deadline || boldness < 1e-5 || bound >= upper * (1.0 - 1e-9) {
            break;
        }
        let is_free = |set: usize| best[set] > 0.0 || direction[set] > 0.0;
        let norm: f64 = (0..best.len())
            .filter(|&set| is_free(set))
            .map(|set| units[set] * direction[set].powi(2))
            .sum();
        let step = boldness * (upper - bound) / norm.max(f64::MIN_POSITIVE);
        for (set, price) in trial.iter_mut().enumerate() {
            *price = (best[set] + step * units[set] * direction[set]).max(0.0).min(units[set]);
        }
        let value = evaluate(part, &trial, &mut slopes);
        direction.iter_mut().zip(&slopes).for_each(|(old, new)| *old += BLEND * (new - *old));
        if value > bound {
            (bound, failures, boldness) = (value, 0, (boldness * 1.1).min(2.0));
            best.copy_from_slice(&trial);
        } else if failures < 20 {
            failures += 1;
        } else {
            (failures, boldness) = (0, boldness * 0.66);
        }
    }
    bound.max(0.0)
}

/// The bound at some prices, less all that rounding could have added, and a subgradient there.
fn evaluate(part: &Part, prices: &[f64], slopes: &mut [f64]) -> f64 {
    slopes.fill(1.0);
    let mut value: f64 = prices.iter().sum();
    let (mut magnitude, mut sum_error) = (value, 0.0);
    for (site, cost) in part.costs.iter().enumerate() {
        let earned: f64 = part.hits.of(site).map(|set| prices[set]).sum();
        sum_error += earned * part.hits.get(site).len() as f64;
        if earned > *cost {
            value -= earned - cost;
            magnitude += earned;
            part.hits.of(site).for_each(|set| slopes[set] -= 1.0);
        }
    }
    value - f64::EPSILON * (sum_error + magnitude * (prices.len() + part.costs.len() + 2) as f64)
}
