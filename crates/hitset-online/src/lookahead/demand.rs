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

/// The most open sites that are heeded.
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
    #[inline]
    fn miss(&self, squared: f32) -> f32 {
        lesser(greater((squared - self.low_squared) * self.per_squared, 0.0), 1.0)
    }
}

#[inline]
fn lesser(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}

#[inline]
fn greater(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

/// Squared distance: Euclidean if `roundness` is 1, and along the farther axis if it is 0.
#[derive(Clone, Copy)]
struct Metric {
    roundness: f32,
}

impl Metric {
    #[inline]
    fn squared(self, dx: f32, dy: f32) -> f32 {
        let (x, y) = (dx * dx, dy * dy);
        greater(x, y) + self.roundness * lesser(x, y)
    }

    /// From each of a group of places to the nearest of some others.
    #[inline]
    fn least_squared(self, x: &Group, y: &Group, others: impl Iterator<Item = [f32; 2]>) -> Group {
        others.fold([f32::INFINITY; FINALISTS], |least, [ox, oy]| {
            from_fn(|i| lesser(least[i], self.squared(x[i] - ox, y[i] - oy)))
        })
    }

    /// The same to the `need`-th nearest, which decides whether a request there is served.
    #[inline]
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
    #[inline]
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

    /// The demand that a site would serve. The request in hand counts as one, and of otherwise equal
    /// sites the farthest from the open ones gains a little more.
    pub fn gain(&self, [cx, cy]: [f32; 2]) -> f64 {
        let [x, y, weight, unserved] = self.places.columns();
        let mut sums: Group = [0.0; FINALISTS];
        for (((x, y), weight), unserved) in
            groups(x).zip(groups(y)).zip(groups(weight)).zip(groups(unserved))
        {
            for i in 0..FINALISTS {
                sums[i] += weight[i]
                    * greater(
                        unserved[i] - self.reach.miss(self.metric.squared(x[i] - cx, y[i] - cy)),
                        0.0,
                    );
            }
        }
        let clearance = self
            .open
            .iter()
            .map(|[x, y]| self.metric.squared(x - cx, y - cy))
            .fold(FULL_CLEARANCE, lesser);
        1.0 + f64::from(sums.iter().sum::<f32>()) + CLEARANCE_WEIGHT * f64::from(clearance)
    }

    /// How many fewer sites are still needed after opening each of some, counting the request in hand.
    ///
    /// Unserved demand that lies together takes about one site however much it is, unless it is so
    /// little that it may never come. So each place counts for its share of the weight round it.
    pub fn relief(&self, sites: [[f32; 2]; FINALISTS]) -> [f64; FINALISTS] {
        let [x, y, weight, unserved] = self.places.columns();
        let left = |i: usize| {
            sites.map(|[cx, cy]| {
                weight[i]
                    * lesser(
                        unserved[i],
                        self.reach.miss(self.metric.squared(x[i] - cx, y[i] - cy)),
                    )
            })
        };
        let left: ArrayVec<Group, MOST_POINTS> = (0..x.len()).map(left).collect();
        let per_squared = 1.0 / (self.reach.typical * self.reach.typical);
        let (mut before, mut after) = (0.0, [0.0; FINALISTS]);
        let mut kernel = [0.0; MOST_POINTS];
        let mut near = [0; MOST_POINTS];
        for i in (0..x.len()).filter(|&i| weight[i] > 0.0) {
            for ((kernel, ox), oy) in kernel.iter_mut().zip(x).zip(y) {
                *kernel = 1.0 - self.metric.squared(ox - x[i], oy - y[i]) * per_squared;
            }
            // Listed without a branch, which would be mispredicted half the time.
            let mut count = 0;
            for (j, &kernel) in kernel[..x.len()].iter().enumerate() {
                near[count] = j;
                count += usize::from(kernel > 0.0);
            }
            let (mut around_before, mut around): (f32, Group) =
                (self.sliver, [self.sliver; FINALISTS]);
            for &j in &near[..count] {
                around_before += kernel[j] * weight[j] * unserved[j];
                around = from_fn(|k| around[k] + kernel[j] * left[j][k]);
            }
            before += weight[i] * unserved[i] / around_before;
            after = from_fn(|k| after[k] + left[i][k] / around[k]);
        }
        after.map(|after| 1.0 + f64::from(before - after).max(0.0))
    }
}
