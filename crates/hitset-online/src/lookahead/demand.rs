//! A guess at the requests to come near one request, in the coordinates of its lens.
//!
//! The loops run over fixed groups of `f32`, which the compiler turns into vector instructions.
//! They use only operations that IEEE 754 defines exactly, so every platform decides alike.

use std::array::from_fn;

use arrayvec::ArrayVec;

use super::lens::Lens;
use super::scope::{Scope, THOROUGH};
use super::tuning::LookaheadTuning;
use crate::Turn;

/// How many candidates get the full comparison: one group.
pub(super) const FINALISTS: usize = 8;
type Group = [f32; FINALISTS];

/// The most open sites that are taken into account.
const NEIGHBOURS: usize = 64;
/// A greater need is planned for as this one.
const GREATEST_NEED: usize = 16;
/// The squared distance from the open sites past which farther is no better.
const FULL_CLEARANCE: f32 = 100.0;
/// So small that clearance only breaks ties.
const CLEARANCE_WEIGHT: f64 = 1e-6;
const MOST_POINTS: usize = THOROUGH.proxies.unwrap() + (2 * THOROUGH.steps + 1).pow(2) + FINALISTS;

/// The sizes of the requests to come: evenly spread, by area, between two radii.
#[derive(Clone, Copy)]
pub(super) struct Reach {
    low_squared: f32,
    per_squared: f32,
    typical: f32,
    high: f32,
}

impl Reach {
    pub fn new(low: f32, high: f32) -> Self {
        Self {
            low_squared: low * low,
            per_squared: 1.0 / (high * high - low * low),
            typical: (low + high) / 2.0,
            high,
        }
    }

    /// The chance that a request misses a site at a squared distance from its centre.
    #[inline(always)]
    fn miss(&self, squared: f32) -> f32 {
        lesser(greater((squared - self.low_squared) * self.per_squared, 0.0), 1.0)
    }
}

#[inline(always)]
fn lesser(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}

#[inline(always)]
fn greater(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

/// Squared distance: Euclidean if `roundness` is 1, and along the farther axis if it is 0.
#[derive(Clone, Copy)]
struct Metric {
    roundness: f32,
}

impl Metric {
    #[inline(always)]
    fn squared(self, dx: f32, dy: f32) -> f32 {
        let (x, y) = (dx * dx, dy * dy);
        greater(x, y) + self.roundness * lesser(x, y)
    }

    /// From each of a group of places to the nearest of some others.
    #[inline(always)]
    fn least_squared(self, x: &Group, y: &Group, others: impl Iterator<Item = [f32; 2]>) -> Group {
        let mut least = [f32::INFINITY; FINALISTS];
        for [other_x, other_y] in others {
            for i in 0..FINALISTS {
                least[i] = lesser(least[i], self.squared(x[i] - other_x, y[i] - other_y));
            }
        }
        least
    }

    /// The same to the `need`-th nearest, which decides whether a request there is served.
    #[inline(always)]
    fn nth_squared(self, x: &Group, y: &Group, others: &[[f32; 2]], need: usize) -> Group {
        if need == 1 {
            return self.least_squared(x, y, others.iter().copied());
        }
        // In ascending order. Each distance sinks to its place, and pushes the rest along.
        let mut nearest = [[f32::INFINITY; FINALISTS]; GREATEST_NEED];
        let nearest = &mut nearest[..need.min(GREATEST_NEED)];
        for [ox, oy] in others {
            let mut carried: Group = from_fn(|i| self.squared(x[i] - ox, y[i] - oy));
            for held in nearest.iter_mut() {
                (*held, carried) = (
                    from_fn(|i| lesser(held[i], carried[i])),
                    from_fn(|i| greater(held[i], carried[i])),
                );
            }
        }
        nearest[nearest.len() - 1]
    }
}

/// Places where a request may be centred, column by column. Past the last, all columns are zero.
struct Places {
    len: usize,
    x: [f32; MOST_POINTS],
    y: [f32; MOST_POINTS],
    weight: [f32; MOST_POINTS],
    /// The chance that a request there is not served yet.
    unserved: [f32; MOST_POINTS],
}

impl Places {
    fn new() -> Self {
        let zeros = [0.0; MOST_POINTS];
        Self { len: 0, x: zeros, y: zeros, weight: zeros, unserved: zeros }
    }

    /// Takes no branch, which would often be mispredicted.
    #[inline(always)]
    fn push_if(&mut self, is_kept: bool, [x, y]: [f32; 2], weight: f32, unserved: f32) {
        let (at, kept) = (self.len, |value: f32| if is_kept { value } else { 0.0 });
        [self.x[at], self.y[at], self.weight[at], self.unserved[at]] =
            [x, y, weight, unserved].map(kept);
        self.len += usize::from(is_kept);
    }

    /// Each column, padded to whole groups.
    fn columns(&self) -> [&[f32]; 4] {
        [&self.x, &self.y, &self.weight, &self.unserved]
            .map(|column| &column[..self.len.next_multiple_of(FINALISTS)])
    }
}

fn groups(column: &[f32]) -> impl Iterator<Item = &Group> {
    column.as_chunks().0.iter()
}

pub(super) struct Demand {
    /// Only those with a chance of being unserved.
    places: Places,
    open: ArrayVec<[f32; 2], NEIGHBOURS>,
    metric: Metric,
    reach: Reach,
    sliver: f32,
}

impl Demand {
    #[inline(always)]
    pub fn survey(
        turn: &Turn,
        lens: &Lens,
        reach: Reach,
        scope: &Scope,
        tuning: &LookaheadTuning,
        candidates: impl Iterator<Item = [f32; 2]>,
    ) -> Self {
        let metric = Metric { roundness: if lens.is_square { 0.0 } else { 1.0 } };
        // As far as a candidate can serve.
        let extent = 1.0 + reach.high;
        let mut open = ArrayVec::new();
        turn.open().sample_in(&lens.window(extent + reach.high), NEIGHBOURS, |_, point| {
            open.push(lens.view(point))
        });

        let mut all = Places::new();
        let mut add_proxy = |at| all.push_if(true, at, 1.0, 1.0);
        match scope.proxies {
            Some(most) => turn
                .sites()
                .sample_in(&lens.window(extent), most, |_, point| add_proxy(lens.view(point))),
            None => candidates.step_by(2).for_each(add_proxy),
        }
        let proxies = all.len;
        // Where sites are few they say little about demand, so an even spread adds to them.
        let (steps, step) = (scope.steps as i32, extent / scope.steps as f32);
        let spread_weight = tuning.spread as f32 * (step * step) / (reach.typical * reach.typical);
        let is_near = |[x, y]: [f32; 2]| metric.squared(x, y) < extent * extent;
        for i in -steps..=steps {
            for at in (-steps..=steps).map(|j| [i as f32 * step, j as f32 * step]) {
                all.push_if(is_near(at), at, spread_weight, 1.0);
            }
        }

        let mut places = Places::new();
        let inland = tuning.inland as f32 * reach.typical * reach.typical;
        let (pull, pull_width) = (tuning.pull as f32, tuning.pull_width as f32);
        let [xs, ys, ..] = all.columns();
        for (group, (x, y)) in groups(xs).zip(groups(ys)).enumerate() {
            let unserved =
                metric.nth_squared(x, y, &open, turn.need()).map(|squared| reach.miss(squared));
            if unserved.iter().all(|&chance| chance == 0.0) {
                continue;
            }
            // Far from every site there is sea or desert, and no demand.
            let first = group * FINALISTS;
            let to_site = if first + FINALISTS <= proxies {
                [0.0; FINALISTS]
            } else {
                metric.least_squared(x, y, (0..proxies).map(|i| [xs[i], ys[i]]))
            };
            for i in 0..FINALISTS.min(all.len - first) {
                let at = [x[i], y[i]];
                let closeness = 1.0 + pull / (pull_width + metric.squared(x[i], y[i]));
                let is_kept = (unserved[i] > 0.0) & (to_site[i] < inland) & is_near(at);
                places.push_if(is_kept, at, all.weight[first + i] * closeness, unserved[i]);
            }
        }
        Self { places, open, metric, reach, sliver: tuning.sliver as f32 }
    }

    /// How many places have a chance of being unserved.
    pub fn len(&self) -> usize {
        self.places.len
    }

    /// The demand that each of some sites would serve. The request in hand counts as one, and of
    /// otherwise equal sites the farthest from the open ones gains a little more.
    #[inline(always)]
    pub fn gains(&self, sites: [[f32; 2]; FINALISTS]) -> [f64; FINALISTS] {
        let (site_x, site_y) = (sites.map(|[x, _]| x), sites.map(|[_, y]| y));
        let [x, y, weight, unserved] = self.places.columns();
        let mut served: Group = [0.0; FINALISTS];
        for (((x, y), weight), unserved) in x.iter().zip(y).zip(weight).zip(unserved) {
            for i in 0..FINALISTS {
                let miss = self.reach.miss(self.metric.squared(x - site_x[i], y - site_y[i]));
                served[i] += weight * greater(unserved - miss, 0.0);
            }
        }
        let clearances = self.metric.least_squared(&site_x, &site_y, self.open.iter().copied());
        from_fn(|i| {
            let clearance = lesser(clearances[i], FULL_CLEARANCE);
            1.0 + f64::from(served[i]) + CLEARANCE_WEIGHT * f64::from(clearance)
        })
    }

    /// How many fewer sites are still needed after opening each of some, counting the request in hand.
    ///
    /// Unserved demand that lies together takes about one site however much it is, unless it is so
    /// little that it may never come. So each place counts for its share of the weight round it.
    #[inline(always)]
    pub fn relief(&self, sites: [[f32; 2]; FINALISTS]) -> [f64; FINALISTS] {
        /// One for each site that may open, and last one for opening none.
        const OUTCOMES: usize = FINALISTS + 1;
        /// By outcome: the weight that is unserved at a place.
        type Left = [f32; OUTCOMES];
        let (site_x, site_y) = (sites.map(|[x, _]| x), sites.map(|[_, y]| y));
        let [xs, ys, weights, unserved] = self.places.columns();
        let mut left = ArrayVec::<Left, MOST_POINTS>::new();
        for (((x, y), weight), &unserved) in xs.iter().zip(ys).zip(weights).zip(unserved) {
            let mut own: Left = [weight * unserved; OUTCOMES];
            for i in 0..FINALISTS {
                let miss = self.reach.miss(self.metric.squared(x - site_x[i], y - site_y[i]));
                own[i] = weight * lesser(unserved, miss);
            }
            left.push(own);
        }

        let per_squared = 1.0 / (self.reach.typical * self.reach.typical);
        let mut needed = [[0.0; FINALISTS]; OUTCOMES];
        for ((x, y), own) in groups(xs).zip(groups(ys)).zip(left.as_chunks::<FINALISTS>().0) {
            // By outcome, and then by place of this group.
            let mut around = [[self.sliver; FINALISTS]; OUTCOMES];
            for ((other_x, other_y), other) in xs.iter().zip(ys).zip(&left) {
                let mut nearness: Group = [0.0; FINALISTS];
                for i in 0..FINALISTS {
                    let squared = self.metric.squared(other_x - x[i], other_y - y[i]);
                    nearness[i] = greater(1.0 - squared * per_squared, 0.0);
                }
                for site in 0..OUTCOMES {
                    for i in 0..FINALISTS {
                        around[site][i] += nearness[i] * other[site];
                    }
                }
            }
            for site in 0..OUTCOMES {
                for i in 0..FINALISTS {
                    needed[site][i] += own[i][site] / around[site][i];
                }
            }
        }
        let [after @ .., before] = needed.map(|shares| shares.iter().sum::<f32>());
        after.map(|after| 1.0 + f64::from(before - after).max(0.0))
    }
}
