//! A budget's problem, on a grid of numbers whose sums are exact.
//!
//! Weights are rounded up and costs down, so a bound on this problem holds for the real one. Whole
//! numbers of any usual size are not changed. It also lets 0.1 and 0.2 fit a budget of 0.3.

use super::Limit;
use hitset_model::Pairs;

use crate::SetSystem;
use crate::deadline::Deadline;
use crate::part::{Part, retain_at};
use crate::reduce::drop_outdone_sites;

/// The grid of weights divides their total into at most 2 to this power, and that of costs the budget.
/// An `f64` has 53 bits, and sums of costs pass the budget now and then.
const WEIGHT_BITS: i32 = 50;
const COST_BITS: i32 = 46;

pub(super) struct Problem {
    /// Its costs are what counts against the limit.
    pub part: Part,
    pub hits: Pairs,
    pub weights: Vec<f64>,
    /// The system's own, by site of the part.
    pub true_costs: Vec<f64>,
    pub least_cost: f64,
    pub total_weight: f64,
    /// Every weight that can be reached is a multiple of this.
    pub weight_step: f64,
    cost_step: f64,
}

/// The power of two that divides an amount into at most 2^`bits` steps.
fn grid(amount: f64, bits: i32) -> f64 {
    libm::ldexp(1.0, libm::frexp(amount).1 - bits).max(f64::MIN_POSITIVE)
}

impl Problem {
    pub fn new(system: SetSystem, limit: Limit, threads: usize, deadline: Deadline) -> Self {
        let (mut weights, all_costs) = (system.weights.clone(), system.costs.clone());
        let mut part = Part::whole(system);
        if let Limit::Sites(_) = limit {
            part.costs.fill(1.0);
        }
        let cost_step = grid(limit.amount().min(part.costs.iter().sum()), COST_BITS);
        let is_affordable: Vec<_> = part.costs.iter().map(|&cost| cost <= limit.amount()).collect();
        part.retain_sites(|site| is_affordable[site]);
        // A cost too small for the grid is left as it is, and is lost in any sum.
        let on_grid = |cost: f64| {
            if cost < cost_step { cost } else { (cost / cost_step).floor() * cost_step }
        };
        part.costs.iter_mut().for_each(|cost| *cost = on_grid(*cost));

        let most_sites = if let Limit::Sites(count) = limit { count } else { usize::MAX };
        let counts = |set: usize| {
            weights[set] > 0.0 && part.need(set) <= part.sets.get(set).len().min(most_sites)
        };
        let counts: Vec<_> = (0..weights.len()).map(counts).collect();
        part.retain_sets(|set| counts[set]);
        retain_at(&mut weights, |set| counts[set]);
        if !deadline.has_passed() {
            drop_outdone_sites(&mut part, deadline, threads);
        }

        let finest = grid(weights.iter().sum(), WEIGHT_BITS);
        let are_whole = finest <= 1.0 && weights.iter().all(|weight| weight.fract() == 0.0);
        weights.iter_mut().for_each(|weight| *weight = (*weight / finest).ceil().max(1.0) * finest);
        Self {
            hits: part.hits(),
            true_costs: part.origins.iter().map(|&site| all_costs[site as usize]).collect(),
            least_cost: part.costs.iter().copied().fold(f64::INFINITY, f64::min),
            total_weight: weights.iter().fold(0.0, |sum, weight| sum + weight),
            weight_step: if are_whole { 1.0 } else { finest },
            weights,
            cost_step,
            part,
        }
    }

    /// A limit's amount on the grid.
    pub fn budget(&self, amount: f64) -> f64 {
        let steps = (amount / self.cost_step).ceil();
        if steps.is_finite() { steps * self.cost_step } else { amount }
    }

    /// The weight of the sets that some sites serve.
    pub fn weight_of(&self, sites: &[u32]) -> f64 {
        let mut sets: Vec<_> =
            sites.iter().flat_map(|&site| self.hits.get(site as usize)).collect();
        sets.sort_unstable();
        let served = sets
            .chunk_by(|a, b| a == b)
            .filter(|same| same.len() >= self.part.need(*same[0] as usize));
        served.fold(0.0, |sum, same| sum + self.weights[*same[0] as usize])
    }

    /// The greatest weight that can be reached at or below a bound, which may be a little too low by
    /// the rounding of sums with as many terms as there are sets and sites.
    pub fn round_down(&self, bound: f64) -> f64 {
        let terms = (self.weights.len() + self.part.site_count() + 4) as f64;
        let safe_bound = bound + 2.0 * f64::EPSILON * terms * bound.max(self.total_weight);
        ((safe_bound / self.weight_step).floor() * self.weight_step).min(self.total_weight)
    }
}
