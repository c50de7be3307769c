//! Raises the bound by the volume algorithm, for sites with capacities.
//!
//! The subgradient of the [Lagrangian bound](super) at λ is g_i = 1 − u_i − Σ_j x_ij. The method moves from the best
//! multipliers so far along a running average d of the subgradients:
//!
//! ```text
//! d ← d + α·(g − d),      λ ← λ_best + f·(target − best bound)/‖d‖²·d
//! ```
//!
//! The same average of the open sites approaches the solution of the linear relaxation. See Barahona and Anbil, *The
//! Volume Algorithm: Producing Primal Solutions with a Subgradient Method*. Here each multiplier's step and its part in the
//! norm are in proportion to its own scale, since loads may differ by orders of magnitude.

use super::profits::Profits;
use super::{AscentLimit, BestBound, DualAscent, Relaxed, State, Task};
use crate::model::Model;

pub(super) const FIRST_STEP_FACTOR: f64 = 0.1;
const STEP_FACTORS: [f64; 2] = [1e-4, 2.0];
/// The step factor f grows after a step that gains, and shrinks after so many in a row that do not.
const STEP_GROWTH: f64 = 1.1;
const STEP_SHRINKAGE: f64 = 0.66;
const PATIENCE: usize = 12;
/// The least and the most that a new subgradient counts in the average, which is α.
const NEW_SHARES: [f64; 2] = [0.01, 0.1];
/// A knapsack takes about as long as so many plain visits to each of its pairs.
const VISITS_PER_OFFER: usize = 8;

/// The target lies this share past the best plan, or the steps would vanish before the bound got there.
const OVERSHOOT: f64 = 0.002;

/// The relaxation at some multipliers, with its subgradient by request.
struct Trial {
    multipliers: Vec<f64>,
    relaxed: Relaxed,
    subgradient: Vec<f64>,
    visits: usize,
}

impl Trial {
    fn at(
        multipliers: Vec<f64>,
        model: &Model,
        states: &[State],
        allowance: f64,
        profits: &mut Profits,
    ) -> Self {
        let offers = profits.update(model, states, &multipliers);
        let visits = VISITS_PER_OFFER * (offers + model.request_count() + model.site_count());
        let relaxed = Relaxed::at(
            model.problem,
            &model.terms,
            states,
            &profits.by_site,
            &multipliers,
            allowance,
        );
        let mut subgradient = vec![1.0; model.request_count()];
        relaxed.unserved.iter().for_each(|&(request, share)| subgradient[request] -= share);
        for &(site, openness) in &relaxed.open {
            profits
                .taken_by(site)
                .for_each(|(request, share)| subgradient[request] -= openness * share);
        }
        Self { multipliers, relaxed, subgradient, visits }
    }
}

/// The running averages of one ascent.
struct Volume<'a> {
    ascent: &'a mut DualAscent,
    /// By request.
    direction: Vec<f64>,
    ceilings: Vec<f64>,
    steps_without_gain: usize,
}

impl Volume<'_> {
    fn scaled_product(&self, one: &[f64], other: &[f64]) -> f64 {
        one.iter().zip(other).zip(&self.ascent.scales).map(|((a, b), scale)| a * b * scale).sum()
    }

    /// Takes a trial into the averages, and moves to it if it `is_best`.
    fn learn(&mut self, trial: &Trial, is_best: bool) {
        let (direction, subgradient) = (&self.direction, &trial.subgradient);
        let old = self.scaled_product(direction, direction);
        let mixed = self.scaled_product(direction, subgradient);
        let new = self.scaled_product(subgradient, subgradient);
        // This share would make the direction as short as it can be.
        let shortest = (old - mixed) / (old - 2.0 * mixed + new);
        let [least, most] = NEW_SHARES;
        let share = if shortest.is_nan() { least } else { shortest.clamp(least, most) };
        for (average, latest) in self.direction.iter_mut().zip(subgradient) {
            *average += share * (latest - *average);
        }
        let ascent = &mut *self.ascent;
        ascent.openness.iter_mut().for_each(|own| *own *= 1.0 - share);
        trial
            .relaxed
            .open
            .iter()
            .for_each(|&(site, openness)| ascent.openness[site] += share * openness);

        if is_best {
            ascent.multipliers.clone_from(&trial.multipliers);
            ascent.step_factor *= if mixed >= 0.0 { STEP_GROWTH } else { 1.0 };
            self.steps_without_gain = 0;
        } else {
            self.steps_without_gain += 1;
            let has_stalled = self.steps_without_gain.is_multiple_of(PATIENCE);
            ascent.step_factor *= if has_stalled { STEP_SHRINKAGE } else { 1.0 };
        }
        ascent.step_factor = ascent.step_factor.clamp(STEP_FACTORS[0], STEP_FACTORS[1]);
    }

    /// The multipliers to try next, for a bound that is `gap` below its target. There are none if no multiplier
    /// can move.
    fn next_multipliers(&self, gap: f64) -> Option<Vec<f64>> {
        let DualAscent { multipliers, scales, step_factor, .. } = &*self.ascent;
        // A multiplier that is held at one of its ends takes no part in the step.
        let projected = |request: usize| {
            let (rise, at) = (self.direction[request], multipliers[request]);
            let is_held = (rise > 0.0 && at >= self.ceilings[request]) || (rise < 0.0 && at <= 0.0);
            if is_held { 0.0 } else { rise }
        };
        let direction: Vec<_> = (0..multipliers.len()).map(projected).collect();
        let step = step_factor * gap / self.scaled_product(&direction, &direction);
        let moved = |request: usize| {
            (multipliers[request] + step * scales[request] * direction[request])
                .clamp(0.0, self.ceilings[request])
        };
        step.is_finite().then(|| (0..multipliers.len()).map(moved).collect())
    }
}

pub(super) fn ascend(
    ascent: &mut DualAscent,
    model: &Model,
    states: &[State],
    task: Task,
    limit: AscentLimit,
) -> BestBound {
    let mut profits = Profits::new(model.site_count());
    let first = Trial::at(ascent.multipliers.clone(), model, states, task.allowance, &mut profits);
    let ceilings = (0..model.request_count()).map(|request| model.ceiling(request)).collect();
    let mut volume =
        Volume { ascent, direction: first.subgradient.clone(), ceilings, steps_without_gain: 0 };
    volume.learn(&first, true);
    let mut best = BestBound::at(&first.relaxed, &first.multipliers);
    let (mut steps, mut visits) = (1, first.visits);
    let target = task.best.max(task.cutoff) * (1.0 + OVERSHOOT);
    while !limit.is_reached(steps, visits, best.relaxed.value, task)
        && let Some(multipliers) = volume.next_multipliers(target - best.relaxed.value)
    {
        let trial = Trial::at(multipliers, model, states, task.allowance, &mut profits);
        volume.learn(&trial, best.keep_if_better(&trial.relaxed, &trial.multipliers));
        steps += 1;
        visits += trial.visits;
    }
    BestBound { visits, steps, ..best }
}
