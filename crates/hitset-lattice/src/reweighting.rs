//! `lattice-reweighting`, whose ratio is polynomial in the dimension.
//!
//! For cubes of width at most M, with N = (2M + 1)^d, each point p of Z^d has the weight
//!
//! ```text
//! w(p) = 2^k(p) / (2N),      where k(p) counts the doubled cubes that hold p
//! ```
//!
//! A cube R is doubled only while Σ_{p in R} w(p) < 1, so no point is in more than ⌈log₂ 2N⌉ doubled cubes.

use hitset_online::{Algorithm, Error, ErrorKind, Guarantee, Turn};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use crate::reserve::{Reserve, admit_cube, ratio_of_run};
use crate::survey::Scale;
use crate::{Lattice, LatticeRange, MAX_MAGNITUDE};

/// `lattice-reweighting`: iterative reweighting on all of Z^d, for cubes of width at most M.
///
/// Let N = (2M + 1)^d and t = ⌈4 ln N⌉. Every point starts at the weight 1/(2N). An unserved cube
/// opens a point of the reserve if it holds one, and any point if it weighs 1 or more. Otherwise t
/// weighted samples join the reserve, one is opened, and the cube's weights are doubled.
///
/// - **Preconditions:** cubes of width at most M, with d up to
///   [`MAX_RANDOMIZED_DIMENSION`](crate::MAX_RANDOMIZED_DIMENSION).
/// - **Ratio:** t·⌈log₂ 2N⌉ + 1 = O(d² log² M) expected, against requests that do not depend on its
///   choices.
/// - **Time and memory:** t points for each doubled cube. Sampling is exact, and at worst
///   exponential in d; a request that would take over 600,000 cells is refused.
/// - **Source:** this project's repair of [`LayeredRir`](crate::LayeredRir).
///
/// ```
/// use hitset_lattice::{Lattice, LatticeRange, LatticeReweighting, Solver};
///
/// let mut solver = Solver::with_open(Lattice::new(10)?, LatticeReweighting::new(8.0, 0)?);
/// let cube = LatticeRange::cube(&[0.5; 10], 3.0)?;
/// assert!(cube.contains(solver.serve(&cube)?.opened()[0].coordinates()));
/// # Ok::<(), hitset_lattice::Error>(())
/// ```
#[derive(Debug)]
pub struct LatticeReweighting {
    max_width: f64,
    reserve: Option<Reserve>,
    rng: ChaCha8Rng,
}

impl LatticeReweighting {
    /// The algorithm for M = `max_width`, from 1 to 1e15. The same seed and requests give the same run.
    pub fn new(max_width: f64, seed: u64) -> Result<Self, Error> {
        if !(1.0..=MAX_MAGNITUDE).contains(&max_width) {
            return Err(Error::new(
                ErrorKind::Value,
                format!("the largest width is {max_width:?}, but must be from 1 to 1e15"),
            ));
        }
        Ok(Self { max_width, reserve: None, rng: ChaCha8Rng::seed_from_u64(seed) })
    }

    /// N and t.
    fn constants(&self, lattice: &Lattice) -> (f64, f64) {
        let points = libm::pow(2.0 * self.max_width + 1.0, lattice.dimension() as f64);
        (points, (4.0 * libm::log(points)).ceil())
    }
}

impl Algorithm<Lattice> for LatticeReweighting {
    fn name(&self) -> &str {
        "lattice-reweighting"
    }

    fn admit(&mut self, range: &LatticeRange, _: &Lattice) -> Result<(), Error> {
        match admit_cube("lattice-reweighting", range)? {
            width if width <= self.max_width => Ok(()),
            width => Err(Error::new(
                ErrorKind::Limit,
                format!("width {width} is above the max-width of {}", self.max_width),
            )),
        }
    }

    fn propose(&mut self, turn: &mut Turn<Lattice>) -> Result<(), Error> {
        let (points, trials) = self.constants(turn.open());
        let scale = Scale { base: 2.0, threshold: 2.0 * points };
        let reserve = self.reserve.get_or_insert_with(|| Reserve::new(scale, trials as usize));
        turn.pick([reserve.serve(&turn.range().block, &mut self.rng)?.into()]);
        Ok(())
    }

    fn guarantee(&self, open: &Lattice) -> Guarantee {
        let (points, trials) = self.constants(open);
        let most_doublings = libm::log2(2.0 * points).ceil();
        let of_run =
            |reserve: &Reserve| ratio_of_run(reserve.opened, reserve.least_optimum(most_doublings));
        Guarantee::new("O(d² log² M) expected")
            .with_ratio(self.reserve.as_ref().map_or(1.0, of_run))
            .with_expected_ratio(trials * most_doublings + 1.0, 0.0)
    }
}
