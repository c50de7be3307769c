//! Climbs by a primal-dual method, for sites without capacities.
//!
//! It seeks the saddle point of Σ λ_i − Σ y_j·(v_j(λ) − opening_j). The multipliers take a proximal step,
//! which is exact because each request's sites are in order. The openness y takes a multiplicative step on
//! the extrapolated profits. That is the method of Hamedani and Aybat, *A Primal-Dual Algorithm with Line
//! Search for General Convex-Concave Saddle Point Problems*, with an entropic distance on y, and with steps
//! that are set for each request and site as in Pock and Chambolle, *Diagonal Preconditioning for First
//! Order Primal-Dual Algorithms in Convex Optimization*.
//!
//! Every part of a large map moves at its own pace. A subgradient would open only the few sites with the
//! greatest profit on the whole map. The bound does not rest on convergence, as it holds at any multipliers.

use super::{Ascent, Length, Relaxed, State, Summit, Task};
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

/// One item's step.
#[derive(Clone, Copy)]
struct Push {
    index: usize,
    gain: f64,
    size: f64,
    /// The inverse of the gain that about trebles the share.
    agility: f64,
}

/// It is about exp(x) near 0, but grows only with the square, and needs no library.
#[inline]
fn growth(x: f64) -> f64 {
    let factor = 1.0 + x.abs() * (1.0 + x.abs() / 2.0);
    if x >= 0.0 { factor } else { 1.0 / factor }
}

impl Shares<'_> {
    /// Multiplies each share by the growth of its gain, less the price at which they just fit the room.
    fn step(&mut self, pushes: &[Push], room: f64) {
        const MOST_TRIES: usize = 12;
        const NEAR_ENOUGH: f64 = 1e-4;
        let moved = |share: f64, push: &Push, price: f64| {
            (share * growth((push.gain - price * push.size) * push.agility)).clamp(LEAST_SHARE, 1.0)
        };
        let (mut low, mut high) = (
            0.0,
            pushes
                .iter()
                .map(|push| push.gain / push.size)
                .filter(|own| own.is_finite())
                .fold(0.0, f64::max),
        );
        high = 2.0 * high.max(self.price);
        for _ in 0..if room.is_finite() { MOST_TRIES } else { 0 } {
            let (mut taken, mut slope) = (0.0, 0.0);
            for push in pushes {
                let share = moved(self.shares[push.index], push, self.price);
                taken += share * push.size;
                slope +=
                    if share < 1.0 { share * push.size * push.size * push.agility } else { 0.0 };
            }
            if (taken - room).abs()
                <= NEAR_ENOUGH * room.min(100.0 * taken / pushes.len() as f64 + taken * 1e-2)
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
        pushes.iter().for_each(|push| {
            self.shares[push.index] = moved(self.shares[push.index], push, self.price)
        });
    }
}

/// The multiplier after a proximal step, which raises it while the request is served less than once.
#[inline]
fn stepped(
    model: &Model,
    openness: &[f64],
    request: usize,
    from: f64,
    step: f64,
    lack: f64,
) -> f64 {
    let mut reach = from + step * lack;
    for (site, cost) in model.costs(request) {
        if reach <= cost {
            break;
        }
        reach -= step * openness[site as usize];
        if reach <= cost {
            return cost;
        }
    }
    reach.max(0.0)
}

pub(super) fn climb(
    ascent: &mut Ascent,
    model: &Model,
    states: &[State],
    task: Task,
    length: Length,
) -> Summit {
    let (problem, terms) = (model.problem, &model.terms);
    let (request_count, site_count) = (model.request_count(), model.site_count());
    let ceilings: Vec<_> = (0..request_count).map(|request| model.ceiling(request)).collect();
    let Ascent { multipliers, openness, unserved, scales, .. } = ascent;
    unserved.resize(
        if task.allowance > 0.0 { request_count } else { 0 },
        task.allowance / problem.total_priority,
    );
    for (share, state) in openness.iter_mut().zip(states) {
        *share = match state {
            State::Free => share.max(LEAST_SHARE),
            decided => f64::from(*decided == State::Open),
        };
    }
    let free: Vec<_> = (0..site_count).filter(|&site| states[site] == State::Free).collect();
    let spent: i64 = (0..site_count)
        .filter(|&site| states[site] == State::Open)
        .map(|site| terms.prices[site])
        .sum();
    let room = if terms.has_limit() { (terms.limit - spent) as f64 } else { f64::INFINITY };
    let least_stiffness = STEP * scales.iter().sum::<f64>() / request_count.max(1) as f64;

    let (mut sites, mut left_out) =
        (Shares { shares: openness, price: 0.0 }, Shares { shares: unserved, price: 0.0 });
    let (mut summit, mut visits, mut pushes) = (None::<Summit>, 0, Vec::new());
    let (mut profits, mut earlier_profits) = (vec![0.0; site_count], Vec::new());
    let mut step = 0;
    loop {
        step += 1;
        // By site: its profit, and how fast that follows its openness.
        let mut sums = vec![[0.0; 2]; site_count];
        let earlier_multipliers =
            if task.allowance > 0.0 { multipliers.clone() } else { Vec::new() };
        for (request, multiplier) in multipliers.iter_mut().enumerate() {
            let own_step = STEP * scales[request].max(*multiplier);
            if step > 1 {
                let lack = 1.0 - left_out.shares.get(request).unwrap_or(&0.0);
                *multiplier = stepped(model, sites.shares, request, *multiplier, own_step, lack)
                    .min(ceilings[request]);
            }
            for (site, cost) in model.costs(request).take_while(|trip| trip.1 <= *multiplier) {
                let sums = &mut sums[site as usize];
                *sums = [sums[0] + (*multiplier - cost), sums[1] + own_step];
                visits += 2;
            }
        }
        visits += 20 * (request_count + site_count);
        profits.iter_mut().zip(&sums).for_each(|(profit, sums)| *profit = sums[0]);
        let relaxed = Relaxed::at(problem, terms, states, &profits, multipliers, task.allowance);
        Summit::keep_better(&mut summit, &relaxed, multipliers);
        if relaxed.value >= task.cutoff
            || step >= length.steps
            || visits >= length.visits
            || task.deadline.has_passed()
        {
            break;
        }

        let extrapolated = |now: f64, earlier: Option<&f64>| 2.0 * now - earlier.unwrap_or(&now);
        pushes.clear();
        pushes.extend(free.iter().map(|&site| Push {
            index: site,
            gain: extrapolated(profits[site], earlier_profits.get(site)) - terms.opening[site],
            size: if terms.has_limit() { terms.prices[site] as f64 } else { 0.0 },
            agility: 1.0 / sums[site][1].max(least_stiffness),
        }));
        sites.step(&pushes, room);
        earlier_profits.clone_from(&profits);
        pushes.clear();
        pushes.extend((0..left_out.shares.len()).map(|request| Push {
            index: request,
            gain: extrapolated(multipliers[request], earlier_multipliers.get(request)),
            size: problem.priorities[request],
            agility: 0.5 / (STEP * scales[request].max(multipliers[request])),
        }));
        left_out.step(&pushes, task.allowance);
    }
    summit.map_or_else(
        || unreachable!("a climb takes a step"),
        |own| Summit { visits, steps: step, ..own },
    )
}
