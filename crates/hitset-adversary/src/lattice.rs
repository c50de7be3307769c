//! The games on the integer lattice.

use hitset_lattice::{Lattice, LatticePoint, LatticeRange, MAX_DIMENSION};
use hitset_online::{Algorithm, Error, Solver};
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::Outcome;
use crate::outcome::{Claim, within};

/// A game on Z^d. Its cubes are fixed before play starts.
#[derive(Clone, Debug)]
pub struct LatticeGame {
    cubes: Vec<LatticeRange>,
    witness: LatticePoint,
    max_width: f64,
    claim: Claim,
}

impl LatticeGame {
    /// A random path through the tree of cubes of De, Mandal and Singh, *New Lower Bound and
    /// Algorithms for Online Geometric Hitting Set Problem*, section 3, with M = 4^`levels`.
    ///
    /// On average over the seeds, any algorithm opens at least (1 + d·log₄ M)/2 points.
    pub fn cube_tree(dimension: usize, levels: usize, seed: u64) -> Result<Self, Error> {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        Self::cube_path(dimension, levels, |_| rng.random())
    }

    /// The path through that tree that takes the upper child at step i, from 0, if `turn(i)` says so.
    /// It has d cubes on each of up to 24 levels. Every width is one less than the paper's, so that
    /// sibling cubes, which are closed, share no point.
    pub fn cube_path(
        dimension: usize,
        levels: usize,
        mut turn: impl FnMut(usize) -> bool,
    ) -> Result<Self, Error> {
        within("the dimension", dimension, 1..=MAX_DIMENSION)?;
        within("the number of levels", levels, 1..=24)?;
        let max_width = 4_f64.powi(levels as i32);
        let (mut first, mut width, mut cubes) = (vec![0.0; dimension], max_width, Vec::new());
        for _ in 0..levels {
            let mut centre = first.clone();
            for axis in 0..dimension {
                cubes.push(LatticeRange::cube(&centre, width - 1.0)?);
                centre[axis] += if turn(cubes.len() - 1) { width } else { -width };
            }
            // The next level starts in the middle of what this one's cubes and the last turn leave.
            first.iter_mut().zip(centre).for_each(|(first, last)| *first = (*first + last) / 2.0);
            width /= 4.0;
        }
        let claim = Claim {
            at_least: (1 + dimension * levels) as f64 / 2.0,
            for_whom: "every algorithm, on average over the seeds",
        };
        Ok(Self {
            cubes,
            witness: first.iter().map(|&v| v as i64).collect::<Vec<_>>().into(),
            max_width,
            claim,
        })
    }

    /// The 2^d cubes that are [1.5, 9.5] or [−5.5, 2.5] on each axis, shuffled, for d up to 16. All
    /// hold (2, …, 2), but no two share a point of (4Z)^d, so `layered-rir` opens 2^d points.
    pub fn orthants(dimension: usize, seed: u64) -> Result<Self, Error> {
        within("the dimension", dimension, 1..=16)?;
        let cube = |signs: u32| {
            let centre: Vec<_> = (0..dimension)
                .map(|axis| if signs >> axis & 1 == 1 { 5.5 } else { -1.5 })
                .collect();
            LatticeRange::cube(&centre, 4.0)
        };
        let mut cubes = (0..1 << dimension).map(cube).collect::<Result<Vec<_>, _>>()?;
        cubes.shuffle(&mut ChaCha8Rng::seed_from_u64(seed));
        let claim = Claim { at_least: cubes.len() as f64, for_whom: "layered-rir" };
        Ok(Self { cubes, witness: vec![2; dimension].into(), max_width: 4.0, claim })
    }

    /// The cubes, in order.
    pub fn requests(&self) -> &[LatticeRange] {
        &self.cubes
    }

    /// A point in every cube.
    pub fn witness(&self) -> &LatticePoint {
        &self.witness
    }

    /// M: no cube is wider.
    pub fn max_width(&self) -> f64 {
        self.max_width
    }

    /// Plays against an algorithm. It is an error if the algorithm cannot serve the game's cubes.
    pub fn play(&self, algorithm: impl Algorithm<Lattice>) -> Result<Outcome<LatticeRange>, Error> {
        let mut solver =
            Solver::with_open(Lattice::new(self.witness.coordinates().len())?, algorithm);
        self.cubes.iter().try_for_each(|cube| solver.serve(cube).map(drop))?;
        Outcome::new(&solver, self.cubes.clone(), &self.witness, self.claim)
    }
}
