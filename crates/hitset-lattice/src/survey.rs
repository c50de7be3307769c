//! Weighs a block, and samples from it exactly, where a point weighs base^(boxes that hold it).
//!
//! Summing those weights takes time exponential in d, but neither job needs the sum. The block is
//! cut into cells, each with a lower and an upper bound on its weight, until the bounds tell light
//! from heavy and lie close enough together for rejection sampling to be quick.

use hitset_online::{Error, ErrorKind};
use rand::{Rng, RngExt};

use crate::block::Block;

/// Rejection takes this many tries for a sample at most, on average.
const MOST_TRIES: f64 = 16.0;
/// Bounds the time and memory of one survey. A block of 3^12 points needs no more.
const MOST_CELLS: usize = 600_000;

/// A round cuts each cell whose bounds differ by this share of the widest gap. Less takes fewer rounds,
/// and makes more cells.
const SHARE_WORTH_CUTTING: f64 = 1.0 / 16.0;

/// The law of the weights.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scale {
    pub base: f64,
    /// A block with this much weight is heavy.
    pub threshold: f64,
}

impl Scale {
    fn weight(self, count: usize) -> f64 {
        libm::pow(self.base, count as f64)
    }

    /// Only light blocks are raised, so no point is in more boxes than this.
    fn most_boxes(self) -> usize {
        (libm::log(self.threshold) / libm::log(self.base)) as usize + 2
    }
}

struct Cell {
    block: Block,
    /// How many boxes hold the whole cell, and the weight that they give each point.
    holders: usize,
    factor: f64,
    /// The boxes that hold a part of the cell, with the volume of each part.
    partial: Vec<(u32, f64)>,
    /// A point in k partial boxes weighs at most factor·(1 + slope·k), by convexity.
    slope: f64,
    lower: f64,
    upper: f64,
}

/// A light block, cut finely enough to sample from.
pub(crate) struct Survey<'a> {
    scale: Scale,
    boxes: &'a [Block],
    cells: Vec<Cell>,
    /// Running sums of the cells' upper bounds.
    uppers: Vec<f64>,
}

impl<'a> Survey<'a> {
    /// `None` if the block is heavy.
    pub fn new(scale: Scale, block: &Block, boxes: &'a [Block]) -> Result<Option<Self>, Error> {
        let mut survey = Self { scale, boxes, cells: Vec::new(), uppers: Vec::new() };
        survey.cells.push(survey.cell(block.clone(), 0, 0..boxes.len() as u32));
        loop {
            let (lower, upper) = survey
                .cells
                .iter()
                .fold((0.0, 0.0), |(l, u), cell| (l + cell.lower, u + cell.upper));
            if lower >= scale.threshold {
                return Ok(None);
            }
            if upper < scale.threshold && upper <= MOST_TRIES * lower {
                break;
            }
            let widest =
                survey.cells.iter().map(|cell| cell.upper - cell.lower).fold(0.0, f64::max);
            // The bounds have met, so the block is light and sampling rejects nothing.
            if widest == 0.0 {
                break;
            }
            if survey.cells.len() > MOST_CELLS {
                return Err(Error::new(
                    ErrorKind::Limit,
                    "too many earlier cubes overlap this one to sample from it",
                ));
            }
            for cell in std::mem::take(&mut survey.cells) {
                if cell.upper - cell.lower < widest * SHARE_WORTH_CUTTING {
                    survey.cells.push(cell);
                } else {
                    let halves = survey.cut(&cell);
                    survey.cells.extend(halves);
                }
            }
        }
        let sums = survey.cells.iter().scan(0.0, |sum, cell| {
            *sum += cell.upper;
            Some(*sum)
        });
        survey.uppers = sums.collect();
        Ok(Some(survey))
    }

    fn cell(
        &self,
        block: Block,
        mut holders: usize,
        candidates: impl Iterator<Item = u32>,
    ) -> Cell {
        let mut partial = Vec::new();
        for index in candidates {
            let other = &self.boxes[index as usize];
            if other.holds(&block.low) && other.holds(&block.high) {
                holders += 1;
            } else if block.meets(&other.low, &other.high) {
                partial.push((index, block.shared_volume(other)));
            }
        }
        let deepest = partial.len().min(self.scale.most_boxes().saturating_sub(holders)).max(1);
        let slope = (self.scale.weight(deepest) - 1.0) / deepest as f64;
        let (factor, volume) = (self.scale.weight(holders), block.volume());
        let shared: f64 = partial.iter().map(|&(_, volume)| volume).sum();
        // base^k lies above its chord from 0 to 1 for whole k, and below its chord up to the deepest k.
        // Summed over the points, k is the volume shared with the partial boxes.
        let [lower, upper] =
            [self.scale.base - 1.0, slope].map(|slope| factor * (volume + slope * shared));
        Cell { block, holders, factor, partial, slope, lower, upper }
    }

    /// Cuts at a face of a box, the median one on the axis where that promises the most.
    fn cut(&self, cell: &Cell) -> [Cell; 2] {
        let boxes = || cell.partial.iter().map(|&(index, _)| &self.boxes[index as usize]);
        let mut best = (f64::INFINITY, 0, 0);
        for (axis, (low, high)) in cell.block.sides().enumerate() {
            // A cut at t puts t and what is above it in the second half.
            let faces = boxes().flat_map(|other| [other.low[axis], other.high[axis] + 1]);
            let mut faces: Vec<_> = faces.filter(|&at| low < at && at <= high).collect();
            faces.sort_unstable();
            let Some(&at) = faces.get(faces.len() / 2) else { continue };
            let below = boxes().filter(|other| other.low[axis] < at).count() as f64;
            let above = boxes().filter(|other| other.high[axis] >= at).count() as f64;
            // Cubes favour a cut that leaves few boxes on both sides over one that empties one side.
            let crowding = below.powi(3) + above.powi(3);
            if crowding < best.0 {
                best = (crowding, axis, at);
            }
        }
        let (_, axis, at) = best;
        let mut halves = [cell.block.clone(), cell.block.clone()];
        (halves[0].high[axis], halves[1].low[axis]) = (at - 1, at);
        halves
            .map(|half| self.cell(half, cell.holders, cell.partial.iter().map(|&(index, _)| index)))
    }

    /// A point of the block, with probability in proportion to its weight.
    pub fn sample(&self, rng: &mut impl Rng) -> Vec<i64> {
        loop {
            let target = rng.random::<f64>() * self.uppers[self.uppers.len() - 1];
            let cell = &self.cells
                [self.uppers.partition_point(|&sum| sum <= target).min(self.cells.len() - 1)];
            // The upper bound is a mixture: the whole cell, and each partial box `slope` times.
            let mut rest = rng.random::<f64>() * cell.upper / cell.factor;
            let part = cell.partial.iter().find(|&&(_, volume)| {
                rest -= cell.slope * volume;
                rest < 0.0
            });
            let point = match part {
                Some(&(index, _)) => {
                    cell.block.intersection(&self.boxes[index as usize]).sample(rng)
                }
                None => cell.block.sample(rng),
            };
            let count = cell
                .partial
                .iter()
                .filter(|&&(index, _)| self.boxes[index as usize].holds(&point))
                .count();
            // Keeping the point with its true weight over its bound makes the sample exact.
            if rng.random::<f64>() * (1.0 + cell.slope * count as f64) < self.scale.weight(count) {
                return point;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use hitset_testkit::rng;

    use super::*;

    #[test]
    fn the_verdict_and_the_samples_follow_the_true_weights() {
        let mut rng = rng(1);
        let block = Block { low: vec![0; 3], high: vec![2; 3] };
        for count in [0, 1, 2, 5, 9] {
            let mut side = || [0; 2].map(|_| rng.random_range(-1..=3));
            let boxes: Vec<_> = (0..count)
                .map(|_| {
                    Block::from_sides(
                        [side(), side(), side()].into_iter().map(|[a, b]| (a.min(b), a.max(b))),
                    )
                })
                .collect();
            let weight = |point: &[i64]| {
                3_f64.powi(boxes.iter().filter(|other| other.holds(point)).count() as i32)
            };
            let total: f64 = block.points().map(|point| weight(&point)).sum();
            let survey =
                |threshold| Survey::new(Scale { base: 3.0, threshold }, &block, &boxes).unwrap();
            assert!(survey(total).is_none() && survey(total + 1.0).is_some());
            let light = survey(1e9).unwrap();
            let samples: Vec<_> = (0..30_000).map(|_| light.sample(&mut rng)).collect();
            for point in block.points() {
                let (seen, expected) = (
                    samples.iter().filter(|&s| *s == point).count() as f64,
                    30_000.0 * weight(&point) / total,
                );
                assert!(
                    (seen - expected).abs() < 5.0 * expected.sqrt(),
                    "{seen} against {expected}"
                );
            }
        }
    }
}
