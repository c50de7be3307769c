//! A guess at the requests to come near one request, in the coordinates of its lens.
//!
//! The loops run over fixed groups of `f32`, which the compiler turns into vector instructions.
//! They use only operations that IEEE 754 defines exactly, so every platform decides alike.

use std::array::from_fn;

use arrayvec::ArrayVec;

use super::lens::Lens;
use crate::Turn;

/// How many candidates get the full comparison: one group.
pub(super) const FINALISTS: usize = 8;
type Group = [f32; FINALISTS];

/// The most sites that stand in for demand, and the most open sites that are heeded.
pub(super) const MOST_PROXIES: usize = 160;
const NEIGHBOURS: usize = 64;
/// The most steps from the middle of the even spread to its edge.
const MOST_STEPS: f32 = 6.0;
const MOST_POINTS: usize = MOST_PROXIES + 13 * 13 + FINALISTS;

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
}

/// Places where a request may be centred, column by column.
#[derive(Default)]
struct Places {
    x: ArrayVec<f32, MOST_POINTS>,
    y: ArrayVec<f32, MOST_POINTS>,
    weight: ArrayVec<f32, MOST_POINTS>,
    /// The chance that a request there is not served yet.
    unserved: ArrayVec<f32, MOST_POINTS>,
}

impl Places {
    #[inline]
    fn push(&mut self, [x, y]: [f32; 2], weight: f32, unserved: f32) {
        self.x.push(x);
        self.y.push(y);
        self.weight.push(weight);
        self.unserved.push(unserved);
    }

    fn len(&self) -> usize {
        self.x.len()
    }
}

pub(super) struct Demand {
    /// Only those with a chance of being unserved, padded with weightless ones to whole groups.
    places: Places,
    open: ArrayVec<[f32; 2], NEIGHBOURS>,
    metric: Metric,
    reach: Reach,
}

impl Demand {
    pub fn survey(turn: &Turn, lens: &Lens, reach: Reach, most_proxies: usize) -> Self {
        let metric = Metric { roundness: if lens.is_square { 0.0 } else { 1.0 } };
        // As far as a candidate can serve, and a little more to see what it would cut off.
        let extent = 1.0 + reach.high + 0.2 * reach.typical;
        let mut open = ArrayVec::new();
        turn.open().sample_in(&lens.window(extent + reach.high), NEIGHBOURS, |_, point| {
            open.push(lens.view(point))
        });

        let mut all = Places::default();
        turn.sites().sample_in(&lens.window(extent), most_proxies, |_, point| {
            all.push(lens.view(point), 1.0, 1.0)
        });
        let proxies = all.len();
        // Where sites are few they say little about demand, so an even spread has the weight of
        // eight sites in a typical range, and of some more where there are many.
        let step = (reach.typical / 2.5).max(extent / MOST_STEPS);
        let spread_weight = step
            * step
            * (2.6 / (reach.typical * reach.typical) + 0.105 * proxies as f32 / (extent * extent));
        let steps = (extent / step) as i32;
        for (i, j) in (-steps..=steps).flat_map(|i| (-steps..=steps).map(move |j| (i, j))) {
            all.push([i as f32 * step, j as f32 * step], spread_weight, 1.0);
        }
        for ((unserved, &x), &y) in all.unserved.iter_mut().zip(&all.x).zip(&all.y) {
            *unserved = if metric.squared(x, y) < extent * extent { 1.0 } else { 0.0 };
        }
        for &[ox, oy] in &open {
            for ((unserved, x), y) in all.unserved.iter_mut().zip(&all.x).zip(&all.y) {
                *unserved = lesser(*unserved, reach.miss(metric.squared(x - ox, y - oy)));
            }
        }

        let mut places = Places::default();
        let inland = 2.25 * reach.typical * reach.typical;
        for i in (0..all.len()).filter(|&i| all.unserved[i] > 0.0) {
            let [x, y] = [all.x[i], all.y[i]];
            // Far from every site there is sea or desert, and no demand.
            let near = |(px, py): (&f32, &f32)| u32::from(metric.squared(x - px, y - py) < inland);
            if i < proxies
                || all.x[..proxies].iter().zip(&all.y[..proxies]).map(near).sum::<u32>() > 0
            {
                // A request is evidence of demand round it.
                let closeness = 1.0 + 2.4 / (1.8 + metric.squared(x, y));
                places.push([x, y], all.weight[i] * closeness, all.unserved[i]);
            }
        }
        while !places.len().is_multiple_of(FINALISTS) {
            places.push([0.0; 2], 0.0, 0.0);
        }
        Self { places, open, metric, reach }
    }

    /// How many places have a chance of being unserved, rounded up to whole groups.
    pub fn len(&self) -> usize {
        self.places.len()
    }

    /// The demand that a site would serve. The request in hand counts as one, and of otherwise equal
    /// sites the farthest from the open ones gains a little more.
    pub fn gain(&self, [cx, cy]: [f32; 2]) -> f64 {
        let groups = |column| <[f32]>::as_chunks::<FINALISTS>(column).0.iter();
        let Places { x, y, weight, unserved } = &self.places;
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
        let clearance =
            self.open.iter().map(|[x, y]| self.metric.squared(x - cx, y - cy)).fold(100.0, lesser);
        1.0 + f64::from(sums.iter().sum::<f32>()) + 1e-6 * f64::from(clearance)
    }

    /// How much less work is left after opening each of some sites, counting the request in hand.
    ///
    /// Unserved demand takes sites in proportion to the square root of how much lies together, so
    /// each place counts for its weight over the root of the weight round it.
    pub fn relief(&self, sites: [[f32; 2]; FINALISTS]) -> [f64; FINALISTS] {
        const ALONE: f32 = 1.6;
        let Places { x, y, weight, unserved } = &self.places;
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
            let (mut around_before, mut around): (f32, Group) = (ALONE, [ALONE; FINALISTS]);
            for &j in &near[..count] {
                around_before += kernel[j] * weight[j] * unserved[j];
                around = from_fn(|k| around[k] + kernel[j] * left[j][k]);
            }
            before += weight[i] * unserved[i] / around_before.sqrt();
            after = from_fn(|k| after[k] + left[i][k] / around[k].sqrt());
        }
        after.map(|after| 1.0 + f64::from(before - after).max(0.0))
    }
}
