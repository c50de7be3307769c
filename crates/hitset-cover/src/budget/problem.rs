//! A budget's problem, on a grid of numbers whose sums are exact.
//!
//! Weights are rounded up and costs down, so a bound on this problem holds for the real one. Whole
//! numbers of any usual size are not changed. The grid only steers the search: what some sites really
//! cost and reach is for the [`TrueTotals`](super::true_totals::TrueTotals) to say.

use hitset_model::solving::{Deadline, Margin};
use hitset_model::{Pairs, Total};

use super::Limit;
use crate::SetSystem;
use crate::reduce::drop_dominated_sites;
use crate::subproblem::{Subproblem, retain_at};

/// The grid of weights divides their total into at most 2 to this power, and that of costs the budget.
/// An `f64` has 53 bits, and sums of costs pass the budget now and then.
const WEIGHT_BITS: i32 = 50;
const COST_BITS: i32 = 46;
/// The cost, in steps of the grid, of a site that is free or too cheap for the grid. It vanishes in any sum, but
/// unlike 0 it can be divided by.
const TOKEN_COST: f64 = 1e-20;

pub(super) struct Problem {
    /// Its costs are what counts against the limit.
    pub subproblem: Subproblem,
    pub sets_by_site: Pairs,
    pub weights: Vec<f64>,
    /// The system's own, by site of the subproblem.
    pub true_costs: Vec<f64>,
    /// The system's own, by set of the subproblem.
    pub true_weights: Vec<f64>,
    pub true_total_weight: f64,
    /// Whether the limit is on the cost, and not on the number of sites.
    pub limits_cost: bool,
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

/// Whether the cheapest sites that would serve a set are within a limit. Each site is, by itself.
fn can_be_served(subproblem: &Subproblem, set: usize, limit: f64) -> bool {
    let (need, size) = (subproblem.need(set), subproblem.sets.get(set).len());
    if need == 1 || need > size {
        return need <= size;
    }
    let mut costs: Vec<_> = subproblem.sets.of(set).map(|site| subproblem.costs[site]).collect();
    costs.select_nth_unstable_by(need - 1, f64::total_cmp);
    costs[..need].iter().copied().collect::<Total>().value() <= limit
}

impl Problem {
    pub fn new(system: SetSystem, limit: Limit, threads: usize, deadline: Deadline) -> Self {
        let (mut weights, all_costs) = (system.weights.clone(), system.costs.clone());
        let mut subproblem = Subproblem::whole(system);
        let limits_cost = !matches!(limit, Limit::Sites(_));
        if !limits_cost {
            subproblem.costs.fill(1.0);
        }
        let is_affordable: Vec<_> =
            subproblem.costs.iter().map(|&cost| cost <= limit.amount()).collect();
        subproblem.retain_sites(|site| is_affordable[site]);
        // A set that the limit rules out could weigh so much that the grid would lose the others.
        let counts =
            |set: usize| weights[set] > 0.0 && can_be_served(&subproblem, set, limit.amount());
        let counts: Vec<_> = (0..weights.len()).map(counts).collect();
        subproblem.retain_sets(|set| counts[set]);
        retain_at(&mut weights, |set| counts[set]);
        // This goes before the grid, on which a dearer site may look as cheap as one whose sets it has.
        if !deadline.has_passed() {
            drop_dominated_sites(&mut subproblem, deadline, threads);
        }

        let cost_step = grid(limit.amount().min(subproblem.costs.iter().sum()), COST_BITS);
        let on_grid = |cost: f64| (cost / cost_step).floor().max(TOKEN_COST) * cost_step;
        subproblem.costs.iter_mut().for_each(|cost| *cost = on_grid(*cost));
        let true_weights = weights.clone();
        let finest = grid(weights.iter().sum(), WEIGHT_BITS);
        let are_whole = finest <= 1.0 && weights.iter().all(|weight| weight.fract() == 0.0);
        weights.iter_mut().for_each(|weight| *weight = (*weight / finest).ceil().max(1.0) * finest);
        Self {
            sets_by_site: subproblem.sets_by_site(),
            true_costs: subproblem.origins.iter().map(|&site| all_costs[site as usize]).collect(),
            true_total_weight: true_weights.iter().copied().collect::<Total>().value(),
            true_weights,
            limits_cost,
            least_cost: subproblem.costs.iter().copied().fold(f64::INFINITY, f64::min),
            total_weight: weights.iter().fold(0.0, |sum, weight| sum + weight),
            weight_step: if are_whole { 1.0 } else { finest },
            weights,
            cost_step,
            subproblem,
        }
    }

    /// A limit's amount on the grid. All sites that keep the limit keep this too.
    pub fn budget(&self, amount: f64) -> f64 {
        let room_for_token_costs = if self.least_cost < self.cost_step { 0.5 } else { 0.0 };
        let steps = (amount / self.cost_step).ceil() + room_for_token_costs;
        if steps.is_finite() { steps * self.cost_step } else { amount }
    }

    /// A budget less all that the grid can hide of so many sites' costs. It still has room for free sites.
    pub fn surely_within(&self, budget: f64, site_count: usize) -> f64 {
        (budget - (site_count + 2) as f64 * self.cost_step).max(self.cost_step / 2.0)
    }

    /// Raises a bound by its rounding margin, and then rounds it down to a weight that sites could reach.
    pub fn round_down(&self, bound: f64) -> f64 {
        let terms = self.weights.len() + self.subproblem.site_count();
        let safe_bound = Margin::of_sum(terms, bound + self.total_weight).raise(bound);
        ((safe_bound / self.weight_step).floor() * self.weight_step).min(self.true_total_weight)
    }
}
