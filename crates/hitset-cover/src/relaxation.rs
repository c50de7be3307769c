//! Dual prices that approach the optimum of the linear relaxation:
//!
//! ```text
//! minimise   Σ_j cost_j·x_j
//! such that  Σ_{j in set i} x_j ≥ need_i   (with the dual price y_i),      0 ≤ x_j ≤ 1
//! ```
//!
//! The method is the proximal method of multipliers, applied to the dual. With s_j the sum of the prices of site j's
//! sets and ρ the penalty parameter, each fraction would move to
//!
//! ```text
//! x_j(y) = clamp(x_j + ρ·(s_j / cost_j − 1), 0, 1)
//! ```
//!
//! A pass gives each set in turn the price at which its sites' x_j(y) just meet its need, and then moves the fractions
//! there. Any prices give a valid [bound](crate::bound), so nothing here need be exact.

use std::ops::RangeInclusive;

use hitset_model::solving::Deadline;
use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;

use crate::subproblem::Subproblem;

/// A low ρ spreads prices quickly, and a high one leaves fewer reduced costs negative. So it starts low, and grows.
const FIRST_PENALTY: f64 = 0.3;
const PENALTY_GROWTH: f64 = 1.03;
const GREATEST_PENALTY: f64 = 4.0;
/// A set without a price is skipped for this many passes for each whole site that it has to spare.
const SKIPS_PER_SURPLUS: f64 = 16.0;
const MOST_SKIPS: f64 = 12.0;
/// Sets are shuffled within runs of this many, which keeps their sites in the cache.
const SHUFFLED_RUN: usize = 2048;

/// A site's x_j(y) before it is clamped, as a linear function of its sum of prices.
#[derive(Clone, Copy)]
struct SiteTarget {
    /// Its value at the present prices.
    target: f64,
    /// Its slope.
    rate: f64,
}

/// What turns the relaxation into that of [maximal covering](crate::budget).
#[derive(Clone, Copy)]
pub(crate) struct BudgetConstraint<'a> {
    /// By set. One may go uncovered, so its price never exceeds its weight over its need.
    pub weights: &'a [f64],
    pub budget: f64,
}

#[derive(Clone)]
pub(crate) struct Relaxation {
    pub prices: Vec<f64>,
    pub fractions: Vec<f64>,
    /// The dual price of the budget, which the passes find. For a cover it is 1.
    cost_price: f64,
    targets: Vec<SiteTarget>,
    /// By set: the passes that it may still skip.
    passes_to_skip: Vec<u8>,
    order: Vec<u32>,
    penalty: f64,
    pub passes: usize,
    rng: ChaCha8Rng,
}

fn clamp_to_unit(target: f64) -> f64 {
    // Unlike `clamp`, this turns NaN into 0.
    if target > 0.0 { if target < 1.0 { target } else { 1.0 } } else { 0.0 }
}

impl Relaxation {
    pub fn new(subproblem: &Subproblem, cost_price: f64) -> Self {
        Self {
            prices: vec![0.0; subproblem.sets.len()],
            fractions: vec![0.0; subproblem.site_count()],
            cost_price,
            targets: Vec::new(),
            passes_to_skip: vec![0; subproblem.sets.len()],
            order: (0..subproblem.sets.len() as u32).collect(),
            penalty: FIRST_PENALTY,
            passes: 0,
            rng: ChaCha8Rng::seed_from_u64(0),
        }
    }

    /// Makes whole passes until it has read about `visits` members.
    pub fn advance(
        &mut self,
        subproblem: &Subproblem,
        constraint: Option<BudgetConstraint>,
        visits: usize,
        deadline: Deadline,
    ) {
        let (mut price_sums, mut visited) = (price_sums(subproblem, &self.prices), 0);
        while visited < visits && !deadline.has_passed() {
            let site_target = |((fraction, price_sum), cost): ((&f64, &f64), &f64)| {
                let rate = self.penalty / (self.cost_price * cost);
                SiteTarget { target: fraction + rate * price_sum - self.penalty, rate }
            };
            self.targets.clear();
            self.targets.extend(
                self.fractions.iter().zip(&price_sums).zip(&subproblem.costs).map(site_target),
            );
            visited += 4 * (subproblem.site_count() + subproblem.sets.len())
                + self.pass(subproblem, constraint, deadline);

            // The pass has updated only the targets, so the sums of prices are recovered from those.
            for ((price_sum, site_target), fraction) in
                price_sums.iter_mut().zip(&self.targets).zip(&self.fractions)
            {
                *price_sum = (site_target.target - fraction + self.penalty) / site_target.rate;
            }
            let shift = constraint
                .map_or(0.0, |constraint| self.meet_budget(subproblem, constraint.budget));
            for (fraction, site_target) in self.fractions.iter_mut().zip(&self.targets) {
                *fraction = clamp_to_unit(site_target.target - shift);
            }
            self.penalty = (self.penalty * PENALTY_GROWTH).min(GREATEST_PENALTY);
            self.passes += 1;
        }
    }

    /// The prices, each scaled down until no site of its set has a negative reduced cost, unless that site's
    /// fraction is 1. Long before the prices converge, these give a better bound than they do themselves.
    pub fn prices_within_costs(&self, subproblem: &Subproblem) -> Vec<f64> {
        let mut price_to_cost = price_sums(subproblem, &self.prices);
        for (site, ratio) in price_to_cost.iter_mut().enumerate() {
            *ratio = if self.fractions[site] < 1.0 { *ratio / subproblem.costs[site] } else { 1.0 };
        }
        let scaled = |(set, &price): (usize, &f64)| {
            let greater = |most: f64, own: f64| if own > most { own } else { most };
            let greatest_ratio =
                || subproblem.sets.of(set).map(|site| price_to_cost[site]).fold(1.0, greater);
            if price > 0.0 { price / greatest_ratio() } else { 0.0 }
        };
        self.prices.iter().enumerate().map(scaled).collect()
    }

    /// Reprices each set that is not to be skipped, and returns the number of members read.
    fn pass(
        &mut self,
        subproblem: &Subproblem,
        constraint: Option<BudgetConstraint>,
        deadline: Deadline,
    ) -> usize {
        let mut visited = 0;
        for run in self.order.chunks_mut(SHUFFLED_RUN) {
            if deadline.has_passed() {
                break;
            }
            run.shuffle(&mut self.rng);
            for set in run.iter().map(|&set| set as usize) {
                if self.passes_to_skip[set] > 0 {
                    self.passes_to_skip[set] -= 1;
                    continue;
                }
                let (members, need) = (subproblem.sets.get(set), f64::from(subproblem.needs[set]));
                let now = response(&self.targets, members, 0.0);
                visited += members.len();
                let price = self.prices[set];
                if price == 0.0 && now.coverage >= need {
                    self.passes_to_skip[set] =
                        ((now.coverage - need) * SKIPS_PER_SURPLUS).min(MOST_SKIPS) as u8;
                    continue;
                }
                let ceiling =
                    constraint.map_or(f64::MAX, |constraint| constraint.weights[set] / need);
                let step = price_step(&self.targets, members, need, now, -price..=ceiling - price);
                if step != 0.0 && step.is_finite() {
                    self.prices[set] = (price + step).max(0.0);
                    for &site in members {
                        let site_target = &mut self.targets[site as usize];
                        site_target.target += site_target.rate * step;
                    }
                    visited += 2 * members.len();
                }
            }
        }
        visited
    }

    /// Moves the budget's dual price until the fractions spend the budget. That lowers every target by the same
    /// amount, which it returns.
    fn meet_budget(&mut self, subproblem: &Subproblem, budget: f64) -> f64 {
        /// The price may change by this share in a pass, since the rates are in its terms.
        const GREATEST_CHANGE: f64 = 0.3;
        const LEAST_COST_PRICE: f64 = 1e-200;
        const NEWTON_STEPS: usize = 4;
        let (limit, mut shift) = (GREATEST_CHANGE * self.penalty, 0.0_f64);
        for _ in 0..NEWTON_STEPS {
            let (mut spent, mut slope) = (0.0, 0.0);
            for (site_target, cost) in self.targets.iter().zip(&subproblem.costs) {
                let fraction = clamp_to_unit(site_target.target - shift);
                spent += cost * fraction;
                slope += if fraction > 0.0 && fraction < 1.0 { *cost } else { 0.0 };
            }
            // The mean cost keeps a step finite where no fraction is between its ends.
            let least_slope = budget / subproblem.site_count() as f64;
            shift = (shift + (spent - budget) / slope.max(least_slope)).min(limit).max(-limit);
        }
        self.cost_price = (self.cost_price * (1.0 + shift / self.penalty)).max(LEAST_COST_PRICE);
        shift
    }
}

/// How a set's sites answer to one value of its price.
#[derive(Clone, Copy)]
struct Response {
    /// The sum of their fractions.
    coverage: f64,
    /// The derivative of that sum by the price.
    slope: f64,
}

/// The response of a set's sites, if its price rose by `step`.
#[inline]
fn response(targets: &[SiteTarget], members: &[u32], step: f64) -> Response {
    /// Each addition waits for the one before, so several sums are kept side by side.
    const SUMS: usize = 4;
    let (mut coverages, mut slopes) = ([0.0; SUMS], [0.0; SUMS]);
    let mut add = |sum: usize, SiteTarget { target, rate }: SiteTarget| {
        let target = target + rate * step;
        let fraction = clamp_to_unit(target);
        coverages[sum] += fraction;
        slopes[sum] += if fraction == target { rate } else { 0.0 };
    };
    let (runs, rest) = members.as_chunks::<SUMS>();
    for run in runs {
        let own = run.map(|site| targets[site as usize]);
        (0..SUMS).for_each(|sum| add(sum, own[sum]));
    }
    rest.iter().for_each(|&site| add(0, targets[site as usize]));
    Response { coverage: coverages.iter().sum(), slope: slopes.iter().sum() }
}

/// About the change of price, within some limits, at which a set's need is just met. It takes one Newton step,
/// and corrects that a few times if it overshoots.
#[inline]
fn price_step(
    targets: &[SiteTarget],
    members: &[u32],
    need: f64,
    now: Response,
    limits: RangeInclusive<f64>,
) -> f64 {
    /// A need that is met to within this share of the first error needs no further step.
    const CLOSE_ENOUGH: f64 = 0.3;
    const MOST_CORRECTIONS: usize = 3;
    let error = need - now.coverage;
    let greatest_rate =
        || members.iter().map(|&site| targets[site as usize].rate).fold(0.0, f64::max);
    let slope = if now.slope > 0.0 { now.slope } else { greatest_rate() };
    let mut step = (error / slope).min(*limits.end()).max(*limits.start());
    // A rise lifts fractions off 0 that the slope did not count, and so overshoots. A fall seldom does.
    let may_overshoot = error > 0.0 || now.slope == 0.0 || need > 1.0;
    if !may_overshoot || step == 0.0 {
        return step;
    }
    for _ in 0..MOST_CORRECTIONS {
        let after = response(targets, members, step);
        let overshoot = (after.coverage - need) / error;
        if overshoot <= CLOSE_ENOUGH {
            break;
        }
        let by_secant = step / (1.0 + overshoot);
        let by_tangent = step - (after.coverage - need) / after.slope;
        step = if by_tangent / by_secant > 1.0 { by_tangent } else { by_secant };
    }
    step
}

/// By site: the sum of its sets' prices.
pub(crate) fn price_sums(subproblem: &Subproblem, prices: &[f64]) -> Vec<f64> {
    let mut price_sums = vec![0.0; subproblem.site_count()];
    for (set, &price) in prices.iter().enumerate().filter(|&(_, &price)| price > 0.0) {
        subproblem.sets.of(set).for_each(|site| price_sums[site] += price);
    }
    price_sums
}
