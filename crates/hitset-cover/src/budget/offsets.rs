//! Turns a point of the frontier into a step of the result, by adding the weight that was covered from the start.

use hitset_model::Total;
use hitset_model::solving::Margin;

use super::Step;
use super::problem::Problem;
use super::true_totals::Totals;
use crate::SetSystem;

/// What the [`Problem`] has left out of a system.
pub(super) struct Offsets {
    served_weight: f64,
    /// With the sets that needed nothing.
    set_count: usize,
    are_weights_whole: bool,
    /// How many sets weigh anything.
    weighty_count: usize,
}

impl Offsets {
    pub fn of(system: &SetSystem) -> Self {
        let mut all_weights = system.weights.iter().chain([&system.served_weight]);
        Self {
            served_weight: system.served_weight,
            set_count: system.weights.len() + system.served_count,
            are_weights_whole: all_weights.all(|weight| weight.fract() == 0.0),
            weighty_count: system.weights.iter().filter(|&&weight| weight > 0.0).count(),
        }
    }

    /// Whether the limit has ruled out none of the sets.
    pub fn is_all(&self, problem: &Problem) -> bool {
        problem.weights.len() == self.weighty_count
    }

    pub fn step(&self, limit: f64, totals: Totals, bound: f64) -> Step {
        let upper_bound = self.served_weight + bound.max(totals.weight);
        let margin =
            Margin::of_sum(self.set_count, upper_bound).unless_whole(self.are_weights_whole);
        Step {
            limit,
            site_count: totals.site_count,
            cost: totals.cost,
            weight: Total::from_iter([self.served_weight, totals.weight]).value(),
            upper_bound: margin.raise(upper_bound),
            is_optimal: totals.weight >= bound,
        }
    }
}
