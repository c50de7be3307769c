//! Prices on the sets that approach the optimum of the linear relaxation's dual.
//!
//! A site's *load* is the sum of its sets' prices. The method is the proximal method of multipliers.
//! Each site has a fraction from 0 to 1, which rises while its load exceeds its cost and falls
//! otherwise. A pass gives each set in turn the price at which its sites' fractions would just meet
//! its need, and then moves the fractions. Any prices give a valid bound, so nothing here need be exact.

use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;

use crate::deadline::Deadline;
use crate::part::Part;

/// How far a fraction moves in a pass when the load is twice the cost. A low stiffness spreads prices
/// quickly, and a high one lets less load stand above the costs. So it starts low, and grows.
const FIRST_STIFFNESS: f64 = 0.3;
const STIFFNESS_GROWTH: f64 = 1.03;
const GREATEST_STIFFNESS: f64 = 4.0;
/// A set without a price rests for this many passes for each whole site that it has to spare.
const REST_PER_SURPLUS: f64 = 16.0;
const LONGEST_REST: f64 = 12.0;
/// Sets are shuffled within runs of this many, which keeps their sites in the cache.
const SHUFFLED_RUN: usize = 2048;

#[derive(Clone, Copy)]
struct Pull {
    /// The fraction that the site would move to, before it is held between 0 and 1.
    target: f64,
    /// How much that rises with the load.
    rate: f64,
}

/// What makes the problem one of reaching the most weight.
#[derive(Clone, Copy)]
pub(crate) struct Purse<'a> {
    /// By set. One may go unserved, so its price never exceeds its weight over its need.
    pub weights: &'a [f64],
    pub budget: f64,
}

#[derive(Clone)]
pub(crate) struct Relaxation {
    pub prices: Vec<f64>,
    pub fractions: Vec<f64>,
    /// What a unit of cost is worth in prices: 1 for a cover, and found by the passes for a budget.
    cost_price: f64,
    pulls: Vec<Pull>,
    /// By set: the passes that it may still skip.
    rests: Vec<u8>,
    order: Vec<u32>,
    stiffness: f64,
    pub passes: usize,
    rng: ChaCha8Rng,
}

fn held(target: f64) -> f64 {
    // Unlike `clamp`, this turns NaN into 0.
    if target > 0.0 { if target < 1.0 { target } else { 1.0 } } else { 0.0 }
}

impl Relaxation {
    pub fn new(part: &Part, cost_price: f64) -> Self {
        Self {
            prices: vec![0.0; part.sets.len()],
            fractions: vec![0.0; part.site_count()],
            cost_price,
            pulls: Vec::new(),
            rests: vec![0; part.sets.len()],
            order: (0..part.sets.len() as u32).collect(),
            stiffness: FIRST_STIFFNESS,
            passes: 0,
            rng: ChaCha8Rng::seed_from_u64(0),
        }
    }

    /// Makes whole passes until it has read about `visits` members.
    pub fn advance(
        &mut self,
        part: &Part,
        purse: Option<Purse>,
        visits: usize,
        deadline: Deadline,
    ) {
        let (mut loads, mut visited) = (loads(part, &self.prices), 0);
        while visited < visits && !deadline.has_passed() {
            let pull = |((fraction, load), cost): ((&f64, &f64), &f64)| {
                // The target is the fraction plus stiffness × (load / cost − 1), kept as a line in the
                // load.
                let rate = self.stiffness / (self.cost_price * cost);
                Pull { target: fraction + rate * load - self.stiffness, rate }
            };
            self.pulls.clear();
            self.pulls.extend(self.fractions.iter().zip(&loads).zip(&part.costs).map(pull));
            visited += 4 * (part.site_count() + part.sets.len()) + self.pass(part, purse, deadline);

            // The pass moved the targets and not the loads, which are read back from them here.
            for ((load, pull), fraction) in loads.iter_mut().zip(&self.pulls).zip(&self.fractions) {
                *load = (pull.target - fraction + self.stiffness) / pull.rate;
            }
            let shift = purse.map_or(0.0, |purse| self.meet_budget(part, purse.budget));
            for (fraction, pull) in self.fractions.iter_mut().zip(&self.pulls) {
                *fraction = held(pull.target - shift);
            }
            self.stiffness = (self.stiffness * STIFFNESS_GROWTH).min(GREATEST_STIFFNESS);
            self.passes += 1;
        }
    }

    /// The prices, each scaled so that the fullest of its set's sites has a load of about its cost. Long before the
    /// prices settle, that proves more than they do themselves. A site that is wholly chosen may bear more.
    pub fn prices_within_costs(&self, part: &Part) -> Vec<f64> {
        let mut fullnesses = loads(part, &self.prices);
        for (site, fullness) in fullnesses.iter_mut().enumerate() {
            *fullness = if self.fractions[site] < 1.0 { *fullness / part.costs[site] } else { 1.0 };
        }
        let scaled = |(set, &price): (usize, &f64)| {
            let greater = |most: f64, own: f64| if own > most { own } else { most };
            let fullest = || part.sets.of(set).map(|site| fullnesses[site]).fold(1.0, greater);
            if price > 0.0 { price / fullest() } else { 0.0 }
        };
        self.prices.iter().enumerate().map(scaled).collect()
    }

    /// Reprices each set that is not resting, and gives the members read.
    fn pass(&mut self, part: &Part, purse: Option<Purse>, deadline: Deadline) -> usize {
        let mut visited = 0;
        for run in self.order.chunks_mut(SHUFFLED_RUN) {
            if deadline.has_passed() {
                break;
            }
            run.shuffle(&mut self.rng);
            for set in run.iter().map(|&set| set as usize) {
                if self.rests[set] > 0 {
                    self.rests[set] -= 1;
                    continue;
                }
                let (members, need) = (part.sets.get(set), f64::from(part.needs[set]));
                let (met, slope) = response(&self.pulls, members, 0.0);
                visited += members.len();
                let price = self.prices[set];
                if price == 0.0 && met >= need {
                    self.rests[set] = ((met - need) * REST_PER_SURPLUS).min(LONGEST_REST) as u8;
                    continue;
                }
                let ceiling = purse.map_or(f64::MAX, |purse| purse.weights[set] / need);
                let step =
                    step(&self.pulls, members, need, (met, slope), [-price, ceiling - price]);
                if step != 0.0 && step.is_finite() {
                    self.prices[set] = (price + step).max(0.0);
                    for &site in members {
                        let pull = &mut self.pulls[site as usize];
                        pull.target += pull.rate * step;
                    }
                    visited += 2 * members.len();
                }
            }
        }
        visited
    }

    /// Moves the price of cost until the fractions spend the budget. That lowers every target by the
    /// same amount, which it gives.
    fn meet_budget(&mut self, part: &Part, budget: f64) -> f64 {
        /// The price may change by this share in a pass, since the rates are in its terms.
        const GREATEST_CHANGE: f64 = 0.3;
        const LEAST_COST_PRICE: f64 = 1e-200;
        const NEWTON_STEPS: usize = 4;
        let (limit, mut shift) = (GREATEST_CHANGE * self.stiffness, 0.0_f64);
        for _ in 0..NEWTON_STEPS {
            let (mut spent, mut slope) = (0.0, 0.0);
            for (pull, cost) in self.pulls.iter().zip(&part.costs) {
                let fraction = held(pull.target - shift);
                spent += cost * fraction;
                slope += if fraction > 0.0 && fraction < 1.0 { *cost } else { 0.0 };
            }
            // The mean cost keeps a step finite where no fraction is between its ends.
            let least_slope = budget / part.site_count() as f64;
            shift = (shift + (spent - budget) / slope.max(least_slope)).min(limit).max(-limit);
        }
        self.cost_price = (self.cost_price * (1.0 + shift / self.stiffness)).max(LEAST_COST_PRICE);
        shift
    }
}

/// The sum of some sites' fractions if their set's price rose by `step`, and its slope there.
#[inline]
fn response(pulls: &[Pull], members: &[u32], step: f64) -> (f64, f64) {
    /// Each addition waits for the one before, so several sums are kept side by side.
    const SUMS: usize = 4;
    let (mut mets, mut slopes) = ([0.0; SUMS], [0.0; SUMS]);
    let mut add = |sum: usize, Pull { target, rate }: Pull| {
        let target = target + rate * step;
        let fraction = held(target);
        mets[sum] += fraction;
        slopes[sum] += if fraction == target { rate } else { 0.0 };
    };
    let (runs, rest) = members.as_chunks::<SUMS>();
    for run in runs {
        let own = run.map(|site| pulls[site as usize]);
        (0..SUMS).for_each(|sum| add(sum, own[sum]));
    }
    rest.iter().for_each(|&site| add(0, pulls[site as usize]));
    (mets.iter().sum(), slopes.iter().sum())
}

/// About the change of price, within limits, at which a set's need is just met.
#[inline]
fn step(
    pulls: &[Pull],
    members: &[u32],
    need: f64,
    (met, slope): (f64, f64),
    [least, most]: [f64; 2],
) -> f64 {
    /// A need that is met to within this share of the first error needs no further step.
    const CLOSE_ENOUGH: f64 = 0.3;
    const MOST_CORRECTIONS: usize = 3;
    let error = need - met;
    let greatest_rate =
        || members.iter().map(|&site| pulls[site as usize].rate).fold(0.0, f64::max);
    let mut step = (error / if slope > 0.0 { slope } else { greatest_rate() }).min(most).max(least);
    // A rise wakes more sites than the slope knew of, and so overshoots. A fall seldom does.
    let may_overshoot = error > 0.0 || slope == 0.0 || need > 1.0;
    for _ in 0..if may_overshoot && step != 0.0 { MOST_CORRECTIONS } else { 0 } {
        let (met_after, slope_after) = response(pulls, members, step);
        let overshoot = (met_after - need) / error;
        if overshoot <= CLOSE_ENOUGH {
            break;
        }
        let by_secant = step / (1.0 + overshoot);
        let by_tangent = step - (met_after - need) / slope_after;
        step = if by_tangent / by_secant > 1.0 { by_tangent } else { by_secant };
    }
    step
}

/// By site: the sum of its sets' prices.
pub(crate) fn loads(part: &Part, prices: &[f64]) -> Vec<f64> {
    let mut loads = vec![0.0; part.site_count()];
    for (set, &price) in prices.iter().enumerate().filter(|&(_, &price)| price > 0.0) {
        part.sets.of(set).for_each(|site| loads[site] += price);
    }
    loads
}
