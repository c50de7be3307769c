//! The Lagrangian lower bound on the cost of a cover.
//!
//! Give each set i a *dual price* y_i ≥ 0. The *reduced cost* of site j is its cost less the prices of its sets,
//! and no cover costs less than L(y):
//!
//! ```text
//! r_j  = cost_j − Σ_{i holds j} y_i
//! L(y) = Σ_i need_i·y_i + Σ_j min(0, r_j)
//! ```
//!
//! This holds for any prices. The best ones give the value of the linear relaxation.

use hitset_model::solving::{LARGEST_EXACT_SUM, Margin};

use crate::relaxation::price_sums;
use crate::subproblem::Subproblem;

pub(crate) struct Bound {
    pub value: f64,
    /// By site. A cover that has a site costs at least that site's reduced cost more than the value.
    pub reduced_costs: Vec<f64>,
}

/// The sets whose prices a coordinate ascent may move.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Repriced {
    AllSets,
    SetsWithAPrice,
}

impl Bound {
    /// A first bound, from one pass over the sets.
    pub fn first(subproblem: &Subproblem) -> Self {
        Self::after_ascent(subproblem, &vec![0.0; subproblem.sets.len()], Repriced::AllSets)
    }

    /// L(y) at some prices, less its rounding margin.
    pub fn at(subproblem: &Subproblem, prices: &[f64]) -> Self {
        let price_sums = price_sums(subproblem, prices);
        let of_needs: f64 = prices
            .iter()
            .zip(&subproblem.needs)
            .map(|(price, &need)| price * f64::from(need))
            .sum();
        let reduced_costs: Vec<_> =
            subproblem.costs.iter().zip(&price_sums).map(|(cost, sum)| cost - sum).collect();
        let of_sites: f64 = reduced_costs.iter().map(|reduced_cost| reduced_cost.min(0.0)).sum();
        let magnitude = of_needs + price_sums.iter().sum::<f64>();
        let margin = Margin::of_sum(prices.len() + subproblem.site_count(), magnitude);
        Self { value: margin.lower(of_needs + of_sites).max(0.0), reduced_costs }
    }

    /// The bound after one pass of coordinate ascent, which moves each price in turn to the best that the others
    /// allow. That removes most of the negative reduced costs that the relaxation leaves.
    pub fn after_ascent(subproblem: &Subproblem, prices: &[f64], repriced: Repriced) -> Self {
        let mut reduced_costs = Self::at(subproblem, prices).reduced_costs;
        let (mut prices, mut to_select_from) = (prices.to_vec(), Vec::new());
        for (set, price) in prices.iter_mut().enumerate() {
            if *price <= 0.0 && repriced == Repriced::SetsWithAPrice {
                continue;
            }
            let of_members = subproblem.sets.of(set).map(|site| reduced_costs[site]);
            // A unit of price adds the need to L, and takes 1 off for each member whose reduced cost is negative.
            // So the best rise is the least reduced cost, or with a need of k the k-th least.
            let best_rise = match subproblem.need(set) {
                1 => of_members
                    .fold(f64::INFINITY, |least, own| if own < least { own } else { least }),
                need => {
                    to_select_from.clear();
                    to_select_from.extend(of_members);
                    *to_select_from.select_nth_unstable_by(need - 1, f64::total_cmp).1
                }
            };
            let step = best_rise.max(-*price);
            if step != 0.0 {
                *price += step;
                subproblem.sets.of(set).for_each(|site| reduced_costs[site] -= step);
            }
        }
        Self::at(subproblem, &prices)
    }
}

/// The step between the costs that covers can have, where that is known exactly.
#[derive(Clone, Copy)]
pub(crate) enum CostStep {
    /// Every site has this cost.
    Common(f64),
    Whole,
    Any,
}

impl CostStep {
    pub fn of(subproblem: &Subproblem) -> Self {
        let costs = &subproblem.costs;
        let are_sums_exact =
            || subproblem.has_whole_costs() && costs.iter().sum::<f64>() < LARGEST_EXACT_SUM;
        match costs.first() {
            Some(&first) if costs.iter().all(|&cost| cost == first) => Self::Common(first),
            _ if are_sums_exact() => Self::Whole,
            _ => Self::Any,
        }
    }

    /// The least cost that a cover can have at or above a bound.
    pub fn round_up(self, bound: f64) -> f64 {
        match self {
            // It is summed as a cover's cost is, so that an optimal cover compares as equal to it.
            Self::Common(cost) if cost.fract() != 0.0 || bound >= LARGEST_EXACT_SUM => {
                (0..(bound / cost).ceil() as usize).fold(0.0, |sum, _| sum + cost)
            }
            Self::Common(cost) => (bound / cost).ceil() * cost,
            Self::Whole => bound.ceil(),
            Self::Any => bound,
        }
    }

    /// The cutoff of a search for a cheaper cover: a branch whose bound is above this holds none. `terms` is how
    /// many terms that bound may have.
    pub fn cutoff(self, cost: f64, terms: usize) -> f64 {
        let margin = Margin::of_sum(terms, cost);
        match self {
            Self::Common(step) => margin.raise(cost - step).min(cost),
            Self::Whole => margin.raise(cost - 1.0).min(cost),
            Self::Any => margin.raise(cost),
        }
    }
}
