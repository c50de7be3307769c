//! Raises the bound by a primal-dual method, for sites without capacities.
//!
//! With v_j(λ) = Σ_i max(0, λ_i − cost_ij), it seeks the saddle point
//!
//! ```text
//! max over λ ≥ 0,  min over 0 ≤ y ≤ 1 within the limit,  of   Σ_i λ_i − Σ_j y_j·(v_j(λ) − opening_j)
//! ```
//!
//! The multipliers take a proximal step, which is exact because each request's sites are in order of cost. The openness
//! y takes a multiplicative step on the extrapolated profits. That is the method of Hamedani and Aybat, *A Primal-Dual
//! Algorithm with Line Search for General Convex-Concave Saddle Point Problems*, with an entropic distance on y. Each
//! request and site has its own step size, as in Pock and Chambolle, *Diagonal Preconditioning for First Order
//! Primal-Dual Algorithms in Convex Optimization*.
//!
//! Every part of a large map then converges at its own rate, where a subgradient would open only the few sites with the
//! greatest profit on the whole map. The bound does not rest on convergence, since it holds at any multipliers.

use super::{AscentLimit, BestBound, DualAscent, Relaxed, State, Task};
use crate::model::Model;

/// A multiplier's step, as a share of its scale, for a request that is not served at all.
const STEP: f64 = 0.02;
/// A share stays above this, so that it can come back in a few steps.
const LEAST_SHARE: f64 = 1e-6;

/// Shares from 0 to 1 of some items, whose sizes may not pass some room.
struct Shares<'a> {
    shares: &'a mut [f64],
    /// What a unit of room was worth at the last step.
    price: f64,
}

/// What one item's share moves by.
#[derive(Clone, Copy)]
struct Gradient {
    index: usize,
    gain: f64,
    size: f64,
    /// A gain of 1 over this about trebles the share.
    step_size: f64,
}

/// It is about exp(x) near 0, but grows only with the square, and needs no library.
#[inline]
fn growth(x: f64) -> f64 {
    let factor = 1.0 + x.abs() * (1.0 + x.abs() / 2.0);
    if x >= 0.0 { factor } else { 1.0 / factor }
}

impl Shares<'_> {
    /// Multiplies each share by the growth of its gain, less the price at which they just fit the room.
    fn step(&mut self, gradients: &[Gradient], room: f64) {
        const MOST_TRIES: usize = 12;
        const NEAR_ENOUGH: f64 = 1e-4;
        let moved = |share: f64, gradient: &Gradient, price: f64| {
            (share * growth((gradient.gain - price * gradient.size) * gradient.step_size))
                .clamp(LEAST_SHARE, 1.0)
        };
        let (mut low, mut high) = (
            0.0,
            gradients
                .iter()
                .map(|gradient| gradient.gain / gradient.size)
                .filter(|own| own.is_finite())
                .fold(0.0, f64::max),
        );
        high = 2.0 * high.max(self.price);
        for _ in 0..if room.is_finite() { MOST_TRIES } else { 0 } {
            let (mut taken, mut slope) = (0.0, 0.0);
            for gradient in gradients {
                let share = moved(self.shares[gradient.index], gradient, self.price);
                taken += share * gradient.size;
                slope += if share < 1.0 {
                    share * gradient.size * gradient.size * gradient.step_size
                } else {
                    0.0
                };
            }
            if (taken - room).abs()
                <= NEAR_ENOUGH * room.min(100.0 * taken / gradients.len() as f64 + taken * 1e-2)
                || (taken < room && self.price == 0.0)
            {
                break;
            }
            *(if taken > room { &mut low } else { &mut high }) = self.price;
            let by_newton = self.price + (taken - room) / slope;
            self.price = if low < by_newton && by_newton < high {
                by_newton
            } else if low == 0.0 && by_newton < 0.0 {
                0.0
            } else {
                (low + high) / 2.0
            };
        }
        gradients.iter().for_each(|gradient| {
            self.shares[gradient.index] = moved(self.shares[gradient.index], gradient, self.price)
        });
    }
}

/// The multiplier after a proximal step, which raises it while the request is served less than once.
#[inline]
fn proximal_step(
    model: &Model,
    openness: &[f64],
    request: usize,
    from: f64,
    step: f64,
    to_serve: f64,
) -> f64 {
    let mut multiplier = from + step * to_serve;
    for (site, cost) in model.costs(request) {
        if multiplier <= cost {
            break;
        }
        multiplier -= step * openness[site as usize];
        if multiplier <= cost {
            return cost;
        }
    }
    multiplier.max(0.0)
}

/// What a site earns at the present multipliers.
#[derive(Clone, Copy, Default)]
struct Earnings {
    profit: f64,
    /// How fast the profit follows the site's own openness: the sum of its requests' step sizes.
    curvature: f64,
}

/// The iterates of one ascent.
struct Iterates<'a> {
    model: &'a Model<'a>,
    multipliers: &'a mut [f64],
    scales: &'a [f64],
    /// A site counts as having at least one request of the mean scale.
    least_curvature: f64,
    ceilings: Vec<f64>,
    openness: Shares<'a>,
    /// It has no shares if everyone must be served.
    unserved: Shares<'a>,
    free_sites: Vec<usize>,
    /// What the open sites leave of the limit.
    budget_left: f64,
    /// By site.
    earnings: Vec<Earnings>,
    /// The same profits by themselves, as the relaxation takes them.
    profits: Vec<f64>,
    /// Those of the step before, to extrapolate from. They are empty at first.
    earlier_profits: Vec<f64>,
    earlier_multipliers: Vec<f64>,
}

impl<'a> Iterates<'a> {
    fn new(
        ascent: &'a mut DualAscent,
        model: &'a Model<'a>,
        states: &[State],
        allowance: f64,
    ) -> Self {
        let DualAscent { multipliers, openness, unserved, scales, .. } = ascent;
        let may_be_unserved = if allowance > 0.0 { model.request_count() } else { 0 };
        unserved.resize(may_be_unserved, allowance / model.problem.total_priority);
        for (share, state) in openness.iter_mut().zip(states) {
            *share = match state {
                State::Free => share.max(LEAST_SHARE),
                decided => f64::from(*decided == State::Open),
            };
        }
        let (terms, sites_in) =
            (&model.terms, |state| (0..states.len()).filter(move |&site| states[site] == state));
        let spent: i64 = sites_in(State::Open).map(|site| terms.budget_costs[site]).sum();
        Self {
            model,
            multipliers,
            least_curvature: STEP * scales.iter().sum::<f64>() / scales.len().max(1) as f64,
            scales,
            ceilings: (0..model.request_count()).map(|request| model.ceiling(request)).collect(),
            openness: Shares { shares: openness, price: 0.0 },
            unserved: Shares { shares: unserved, price: 0.0 },
            free_sites: sites_in(State::Free).collect(),
            budget_left: if terms.has_limit() {
                (terms.limit - spent) as f64
            } else {
                f64::INFINITY
            },
            earnings: vec![Earnings::default(); model.site_count()],
            profits: Vec::new(),
            earlier_profits: Vec::new(),
            earlier_multipliers: Vec::new(),
        }
    }

    /// Sums the sites' earnings, and returns the visits that this took. With `moves`, each multiplier first takes
    /// its step. The two share one pass, so that each request's trips are fetched once.
    fn update_earnings(&mut self, moves: bool) -> usize {
        /// The rest of a step takes about so many visits for each request and site.
        const VISITS_PER_PLACE: usize = 20;
        let model = self.model;
        let mut visits = VISITS_PER_PLACE * (model.request_count() + model.site_count());
        self.earnings.fill(Earnings::default());
        if !self.unserved.shares.is_empty() {
            self.earlier_multipliers = self.multipliers.to_vec();
        }
        for (request, multiplier) in self.multipliers.iter_mut().enumerate() {
            let step = STEP * self.scales[request].max(*multiplier);
            if moves {
                let to_serve = 1.0 - self.unserved.shares.get(request).unwrap_or(&0.0);
                *multiplier = proximal_step(
                    model,
                    self.openness.shares,
                    request,
                    *multiplier,
                    step,
                    to_serve,
                )
                .min(self.ceilings[request]);
            }
            for (site, cost) in model.costs(request).take_while(|&(_, cost)| cost <= *multiplier) {
                let earnings = &mut self.earnings[site as usize];
                earnings.profit += *multiplier - cost;
                earnings.curvature += step;
                visits += 2;
            }
        }
        self.profits.clear();
        self.profits.extend(self.earnings.iter().map(|own| own.profit));
        visits
    }

    /// Moves the sites' openness and the requests' unserved shares.
    fn step_shares(&mut self, allowance: f64) {
        let (problem, terms) = (self.model.problem, &self.model.terms);
        let extrapolated = |now: f64, earlier: Option<&f64>| 2.0 * now - earlier.unwrap_or(&now);

        let of_site = |&site: &usize| Gradient {
            index: site,
            gain: extrapolated(self.earnings[site].profit, self.earlier_profits.get(site))
                - terms.opening[site],
            size: terms.size_in_limit(site),
            step_size: 1.0 / self.earnings[site].curvature.max(self.least_curvature),
        };
        let gradients: Vec<_> = self.free_sites.iter().map(of_site).collect();
        self.openness.step(&gradients, self.budget_left);
        self.earlier_profits.clone_from(&self.profits);

        let of_request = |request: usize| Gradient {
            index: request,
            gain: extrapolated(self.multipliers[request], self.earlier_multipliers.get(request)),
            size: problem.priorities[request],
            step_size: 0.5 / (STEP * self.scales[request].max(self.multipliers[request])),
        };
        let gradients: Vec<_> = (0..self.unserved.shares.len()).map(of_request).collect();
        self.unserved.step(&gradients, allowance);
    }
}

pub(super) fn ascend(
    ascent: &mut DualAscent,
    model: &Model,
    states: &[State],
    task: Task,
    limit: AscentLimit,
) -> BestBound {
    let relax = |iterates: &Iterates| {
        Relaxed::at(
            model.problem,
            &model.terms,
            states,
            &iterates.profits,
            iterates.multipliers,
            task.allowance,
        )
    };
    let mut iterates = Iterates::new(ascent, model, states, task.allowance);
    let (mut steps, mut visits) = (1, iterates.update_earnings(false));
    let mut best = BestBound::at(&relax(&iterates), iterates.multipliers);
    while !limit.is_reached(steps, visits, best.relaxed.value, task) {
        iterates.step_shares(task.allowance);
        visits += iterates.update_earnings(true);
        steps += 1;
        best.keep_if_better(&relax(&iterates), iterates.multipliers);
    }
    BestBound { visits, steps, ..best }
}
