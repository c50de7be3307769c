//! Climbs by the volume algorithm, for sites with capacities.
//!
//! It is a subgradient method whose direction is a running average of the subgradients, so that the same
//! average of the open sites approaches the linear relaxation's. See Barahona and Anbil, *The Volume
//! Algorithm: Producing Primal Solutions with a Subgradient Method*. Here each multiplier's step is in
//! proportion to its own scale, since loads may differ by orders of magnitude.

use super::profits::Profits;
use super::{Ascent, Length, Relaxed, State, Summit, Task};
use crate::model::Model;

pub(super) const FIRST_PACE: f64 = 0.1;
const PACES: [f64; 2] = [1e-4, 2.0];
/// The pace grows after a step that gains, and shrinks after so many in a row that do not.
const QUICKENING: f64 = 1.1;
const SLOWING: f64 = 0.66;
const PATIENCE: usize = 12;
/// The least and the most that a new subgradient counts in the average.
const NEW_SHARES: [f64; 2] = [0.01, 0.1];
/// A knapsack takes about as long as so many plain visits to each of its pairs.
const VISITS_PER_OFFER: usize = 8;

pub(super) fn climb(
    ascent: &mut Ascent,
    model: &Model,
    states: &[State],
    task: Task,
    length: Length,
) -> Summit {
    let (problem, request_count) = (model.problem, model.request_count());
    let ceilings: Vec<_> = (0..request_count).map(|request| model.ceiling(request)).collect();
    let (mut profits, mut summit) = (Profits::new(model.site_count()), None::<Summit>);
    let (mut trial, mut direction) = (ascent.multipliers.clone(), Vec::new());
    let (mut visits, mut steps_in_vain) = (0, 0);
    let mut step = 0;
    loop {
        step += 1;
        visits += VISITS_PER_OFFER
            * (profits.update(model, states, &trial) + request_count + model.site_count());
        let relaxed =
            Relaxed::at(problem, &model.terms, states, &profits.by_site, &trial, task.allowance);
        let mut lacks = vec![1.0; request_count];
        relaxed.unserved.iter().for_each(|&(request, share)| lacks[request] -= share);
        for &(site, openness) in &relaxed.open {
            profits.taken_by(site).for_each(|(request, share)| lacks[request] -= openness * share);
        }
        if step == 1 {
            direction.clone_from(&lacks);
        }
        let product = |one: &[f64], other: &[f64]| -> f64 {
            one.iter().zip(other).zip(&ascent.scales).map(|((a, b), scale)| a * b * scale).sum()
        };
        let [old, mixed, new] =
            [product(&direction, &direction), product(&direction, &lacks), product(&lacks, &lacks)];
        // This share would make the direction as short as it can be.
        let shortest = (old - mixed) / (old - 2.0 * mixed + new);
        let [least, most] = NEW_SHARES;
        let share = if shortest.is_nan() { least } else { shortest.clamp(least, most) };
        direction.iter_mut().zip(&lacks).for_each(|(own, lack)| *own += share * (lack - *own));
        ascent.openness.iter_mut().for_each(|own| *own *= 1.0 - share);
        relaxed.open.iter().for_each(|&(site, openness)| ascent.openness[site] += share * openness);

        if Summit::keep_better(&mut summit, &relaxed, &trial) {
            ascent.multipliers.clone_from(&trial);
            ascent.pace *= if mixed >= 0.0 { QUICKENING } else { 1.0 };
            steps_in_vain = 0;
        } else {
            steps_in_vain += 1;
            ascent.pace *= if steps_in_vain % PATIENCE == 0 { SLOWING } else { 1.0 };
        }
        ascent.pace = ascent.pace.clamp(PACES[0], PACES[1]);
        let best = summit.as_ref().map_or(0.0, |own| own.relaxed.value);
        if best >= task.cutoff
            || step >= length.steps
            || visits >= length.visits
            || task.deadline.has_passed()
        {
            break;
        }

        // A multiplier that is held at one of its ends takes no part in the step.
        let free_part = |request: usize| match (direction[request], ascent.multipliers[request]) {
            (rise, at) if (rise > 0.0 && at >= ceilings[request]) || (rise < 0.0 && at <= 0.0) => {
                0.0
            }
            (rise, _) => rise,
        };
        let free: Vec<_> = (0..request_count).map(free_part).collect();
        /// The aim lies a little past the best plan, or the steps would vanish before the bound got there.
        const OVERSHOOT: f64 = 0.002;
        let stride = ascent.pace * (task.best.max(task.cutoff) * (1.0 + OVERSHOOT) - best)
            / product(&free, &free);
        if !stride.is_finite() {
            break;
        }
        for (request, own) in trial.iter_mut().enumerate() {
            *own = (ascent.multipliers[request] + stride * ascent.scales[request] * free[request])
                .clamp(0.0, ceilings[request]);
        }
    }
    summit.map_or_else(
        || unreachable!("a climb takes a step"),
        |own| Summit { visits, steps: step, ..own },
    )
}
