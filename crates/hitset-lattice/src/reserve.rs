//! The weights and the sampled points that both randomized algorithms keep.

use std::sync::Arc;

use hitset_online::{Error, ErrorKind};
use rand::Rng;

use crate::block::Block;
use crate::index::PointIndex;
use crate::survey::{Scale, Survey};
use crate::{LatticeRange, MAX_RANDOMIZED_DIMENSION};

/// Iterative reweighting, which RIR and `lattice-reweighting` both run, with their own constants.
#[derive(Clone, Debug)]
pub(crate) struct Reserve {
    scale: Scale,
    trials: usize,
    pub points: PointIndex,
    /// Each block whose weights were raised, as its lower corner followed by its upper one.
    raised: PointIndex,
    raise_count: u64,
    /// How many points it has opened.
    pub opened: u64,
}

impl Reserve {
    pub fn new(scale: Scale, trials: usize) -> Self {
        let (points, raised) = Default::default();
        Self { scale, trials, points, raised, raise_count: 0, opened: 0 }
    }

    /// The fewest points that serve its blocks, if no point lies in more than so many raised ones.
    pub fn least_optimum(&self, most_raises: f64) -> f64 {
        (self.raise_count as f64 / most_raises).ceil()
    }

    fn raised_near(&self, block: &Block) -> Vec<Block> {
        let d = block.low.len();
        let mut found = Vec::new();
        self.raised.find(
            // The least lower corner and the greatest upper one span all the blocks under a node.
            |bounds| block.meets(&bounds.low[..d], &bounds.high[d..]),
            |corners| {
                let (low, high) = corners.split_at(d);
                found.extend(
                    block
                        .meets(low, high)
                        .then(|| Block { low: low.to_vec(), high: high.to_vec() }),
                );
                false
            },
        );
        found
    }

    /// A point's weight, where a block of weight 1 is heavy.
    pub fn weight(&self, point: &[i64]) -> f64 {
        let count = self.raised_near(&Block { low: point.to_vec(), high: point.to_vec() }).len();
        libm::pow(self.scale.base, count as f64) / self.scale.threshold
    }

    /// The point to open for an unserved block that is not empty.
    pub fn serve(&mut self, block: &Block, rng: &mut impl Rng) -> Result<Vec<i64>, Error> {
        self.pick(block, rng).inspect(|_| self.opened += 1)
    }

    fn pick(&mut self, block: &Block, rng: &mut impl Rng) -> Result<Vec<i64>, Error> {
        if let Some(point) = self.points.find_in(block) {
            return Ok(point.to_vec());
        }
        let raised = self.raised_near(block);
        // A heavy block opens any point and raises nothing, which is what bounds every weight.
        let Some(survey) = Survey::new(self.scale, block, &raised)? else {
            return Ok(block.middle());
        };
        let samples: Vec<_> = (0..self.trials).map(|_| survey.sample(rng)).collect();
        let mut distinct = samples.clone();
        distinct.sort_unstable();
        distinct.dedup();
        distinct.into_iter().for_each(|point| self.points.insert(point.into()));
        // Weights are never stored: a point's follows from how many raised blocks hold it.
        self.raised.insert(Arc::from([block.low.as_slice(), &block.high].concat()));
        self.raise_count += 1;
        Ok(samples[0].clone())
    }
}

/// The ratio of a run that opened so many points, where the optimum has at least so many.
pub(crate) fn ratio_of_run(opened: u64, least_optimum: f64) -> f64 {
    opened.max(1) as f64 / least_optimum.max(1.0)
}

/// A cube's width, if the randomized algorithms can take the range.
pub(crate) fn admit_cube(algorithm: &str, range: &LatticeRange) -> Result<f64, Error> {
    let dimension = range.centre().len();
    if dimension > MAX_RANDOMIZED_DIMENSION {
        let message = format!(
            "the dimension is {dimension}, and the limit for {algorithm} is {MAX_RANDOMIZED_DIMENSION}; close-to-center goes higher"
        );
        return Err(Error::new(ErrorKind::Limit, message));
    }
    let refuse = || {
        Error::new(
            ErrorKind::Unsupported,
            format!("{algorithm} serves cubes only; close-to-center serves balls too"),
        )
    };
    range.cube_width().ok_or_else(refuse)
}
