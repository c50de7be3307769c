//! RIR, and `layered-rir`, which runs one for each layer of widths.
//!
//! For cubes of the width s, each point p of (sZ)^d has the weight
//!
//! ```text
//! w(p) = 3^k(p) / 3^(d+1),      where k(p) counts the tripled cubes that hold p
//! ```
//!
//! A cube R is tripled only while Σ_{p in R} w(p) < 1, so no such point is in more than d + 1 tripled cubes.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use hitset_online::geom::exact::power_of_two_below;
use hitset_online::{Algorithm, Error, ErrorKind, Guarantee, Turn};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::block::Block;
use crate::reserve::{Reserve, admit_cube, ratio_of_run};
use crate::rir_ratio::{expected_ratio, least_optimum, trials};
use crate::survey::Scale;
use crate::{Lattice, LatticePoint, LatticeRange};

/// The points of a cube that lie on its layer's coarser lattice (sZ)^d: two or three on each axis.
///
/// With e = ⌊log₂ w⌋, the spacing s is 2^e for a width w below 1.5·2^e, and 3·2^(e−1) otherwise.
/// Widths from 1.5 up to 2 have s = 1 and keep the lowest three integers on each axis. Widths below
/// 1 have s = 1 too, and may hold fewer points.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Core {
    /// Twice the layer's least width, which tells the three layers with s = 1 apart.
    layer: i64,
    spacing: i64,
    /// In units of the spacing.
    block: Block,
}

impl Core {
    /// The core of a cube. Other ranges have none.
    pub fn of(range: &LatticeRange) -> Option<Self> {
        let layer = layer_of(range.cube_width()?);
        Some(Self { layer, ..Self::on(spacing_of(layer), range) })
    }

    fn on(spacing: i64, range: &LatticeRange) -> Self {
        let sides = range.block.sides().map(|(low, high)| {
            // This rounds up, also below zero.
            let first = -(-low).div_euclid(spacing);
            (first, high.div_euclid(spacing).min(first + 2))
        });
        Self { layer: 0, spacing, block: Block::from_sides(sides) }
    }

    /// s.
    pub fn spacing(&self) -> i64 {
        self.spacing
    }

    /// On each axis, the first and last coordinate of its points.
    pub fn sides(&self) -> impl Iterator<Item = RangeInclusive<i64>> {
        self.block.sides().map(|(low, high)| low * self.spacing..=high * self.spacing)
    }

    fn new_reserve(&self) -> Reserve {
        let d = self.block.low.len();
        Reserve::new(Scale { base: 3.0, threshold: libm::pow(3.0, d as f64 + 1.0) }, trials(d))
    }

    fn serve(&self, reserve: &mut Reserve, rng: &mut impl Rng) -> Result<LatticePoint, Error> {
        Ok(spread(&reserve.serve(&self.block, rng)?, self.spacing))
    }
}

/// Twice the least width of a width's layer, or 0 below 1.
fn layer_of(width: f64) -> i64 {
    let power = power_of_two_below(width.max(1.0));
    let least = if width < 1.5 * power { power } else { 1.5 * power };
    if width < 1.0 { 0 } else { (2.0 * least) as i64 }
}

fn spacing_of(layer: i64) -> i64 {
    (layer / 2).max(1)
}

/// Whether a layer's cores keep all the integer points of their cubes, as those narrower than 1.5 do.
fn keeps_all_points(layer: i64) -> bool {
    layer < layer_of(1.5)
}

fn spread(point: &[i64], spacing: i64) -> LatticePoint {
    point.iter().map(|v| v * spacing).collect::<Vec<_>>().into()
}

/// RIR, randomized iterative reweighting, for cubes of one width s, with the points of (sZ)^d.
///
/// Every point starts at the weight 3^−(d+1). An unserved cube opens a point of the bookkeeping set
/// if it holds one, and any point if it weighs 1 or more. Otherwise ⌈5d/2⌉ weighted samples join
/// the bookkeeping set, one is opened, and the cube's weights are tripled.
///
/// - **Preconditions:** cubes of width s, with d up to
///   [`MAX_RANDOMIZED_DIMENSION`](crate::MAX_RANDOMIZED_DIMENSION).
/// - **Ratio:** O(d²) expected for d ≥ 3, against the best cover *from (sZ)^d* and requests that
///   do not depend on its choices. Against Z^d it is 2^d times that, unless s = 1.
/// - **Time and memory:** at worst 3^d steps a request, and O(d²) memory for each tripled cube.
/// - **Source:** De, Mandal and Singh, *New Lower Bound and Algorithms for Online Geometric Hitting
///   Set Problem*, section 4.
/// - **Departures:** none.
///
/// ```
/// use hitset_lattice::{Lattice, LatticeRange, Rir, Solver};
///
/// let mut solver = Solver::with_open(Lattice::new(2)?, Rir::new(4, 0)?);
/// solver.serve(&LatticeRange::cube(&[1.0, 1.0], 4.0)?)?;
/// assert_eq!(solver.algorithm().weight(&[4, 0]), 3.0 / 27.0);
/// # Ok::<(), hitset_lattice::Error>(())
/// ```
#[derive(Debug)]
pub struct Rir {
    spacing: i64,
    reserve: Option<Reserve>,
    dimension: Option<usize>,
    rng: ChaCha8Rng,
}

impl Rir {
    /// RIR for a width from 1 to 1e15.
    pub fn new(width: u64, seed: u64) -> Result<Self, Error> {
        if !(1.0..=crate::MAX_MAGNITUDE).contains(&(width as f64)) {
            return Err(Error::new(
                ErrorKind::Value,
                format!("the width is {width}, but must be from 1 to 1e15"),
            ));
        }
        Ok(Self {
            spacing: width as i64,
            reserve: None,
            dimension: None,
            rng: ChaCha8Rng::seed_from_u64(seed),
        })
    }

    /// A point's weight: zero off (sZ)^d.
    pub fn weight(&self, point: &[i64]) -> f64 {
        if point.iter().any(|v| v % self.spacing != 0)
            || self.dimension.is_some_and(|d| d != point.len())
        {
            return 0.0;
        }
        let scaled: Vec<_> = point.iter().map(|v| v / self.spacing).collect();
        self.reserve
            .as_ref()
            .map_or(libm::pow(3.0, -1.0 - point.len() as f64), |reserve| reserve.weight(&scaled))
    }

    /// The bookkeeping set.
    pub fn bookkeeping(&self) -> impl Iterator<Item = LatticePoint> {
        self.reserve
            .iter()
            .flat_map(|reserve| reserve.points.points())
            .map(|point| spread(point, self.spacing))
    }
}

impl Algorithm<Lattice> for Rir {
    fn name(&self) -> &str {
        "rir"
    }

    fn admit(&mut self, range: &LatticeRange, _: &Lattice) -> Result<(), Error> {
        match admit_cube("rir", range)? {
            width if width == self.spacing as f64 => Ok(()),
            width => Err(Error::new(
                ErrorKind::Unsupported,
                format!("rir serves cubes of width {}, not {width}", self.spacing),
            )),
        }
    }

    fn propose(&mut self, turn: &mut Turn<Lattice>) -> Result<(), Error> {
        let core = Core::on(self.spacing, turn.range());
        self.dimension = Some(turn.open().dimension());
        turn.pick([
            core.serve(self.reserve.get_or_insert_with(|| core.new_reserve()), &mut self.rng)?
        ]);
        Ok(())
    }

    fn guarantee(&self, open: &Lattice) -> Guarantee {
        let (dimension, is_whole) = (open.dimension(), self.spacing == 1);
        let of_run = |reserve: &Reserve| {
            ratio_of_run(reserve.opened, least_optimum(reserve, dimension, is_whole))
        };
        Guarantee::new(if is_whole { "O(d²) expected" } else { "O(2^d d²) expected" })
            .with_ratio(self.reserve.as_ref().map_or(1.0, of_run))
            .with_expected_ratio(expected_ratio(dimension, is_whole), 0.0)
    }
}

/// `layered-rir`: sorts cubes into layers by width, and feeds each one's [`Core`] to a [`Rir`] for
/// its layer.
///
/// - **Preconditions:** cubes, with d up to
///   [`MAX_RANDOMIZED_DIMENSION`](crate::MAX_RANDOMIZED_DIMENSION). The largest width M need not be
///   known.
/// - **Ratio:** O(2^d d² log M) expected, against requests that do not depend on its choices. The
///   paper claims O(d² log M), but 2^d cubes can share an integer point and no point of their
///   layer's lattice. [`LatticeReweighting`](crate::LatticeReweighting) has a polynomial ratio.
/// - **Time and memory:** those of RIR, for each layer.
/// - **Source:** De, Mandal and Singh, *New Lower Bound and Algorithms for Online Geometric Hitting
///   Set Problem*, section 4.
/// - **Departures:** the layers follow the paper's definition, not its formula ⌊log₁.₅ w⌋, and
///   widths below 2 are treated as [`Core`] says.
///
/// ```
/// use hitset_lattice::{Lattice, LatticeRange, LayeredRir, Solver};
///
/// let mut solver = Solver::with_open(Lattice::new(3)?, LayeredRir::new(0));
/// let decision = solver.serve(&LatticeRange::cube(&[0.5; 3], 7.0)?)?;
/// assert!(decision.opened()[0].coordinates().iter().all(|v| v % 6 == 0));
/// # Ok::<(), hitset_lattice::Error>(())
/// ```
#[derive(Debug)]
pub struct LayeredRir {
    /// Each layer that a cube has been in, with its reserve once one was unserved.
    layers: BTreeMap<i64, Option<Reserve>>,
    rng: ChaCha8Rng,
}

impl LayeredRir {
    /// The algorithm. The same seed and requests give the same run.
    pub fn new(seed: u64) -> Self {
        Self { layers: BTreeMap::new(), rng: ChaCha8Rng::seed_from_u64(seed) }
    }
}

impl Algorithm<Lattice> for LayeredRir {
    fn name(&self) -> &str {
        "layered-rir"
    }

    fn admit(&mut self, range: &LatticeRange, _: &Lattice) -> Result<(), Error> {
        self.layers.entry(layer_of(admit_cube("layered-rir", range)?)).or_default();
        Ok(())
    }

    fn propose(&mut self, turn: &mut Turn<Lattice>) -> Result<(), Error> {
        if let Some(core) = Core::of(turn.range()) {
            let reserve = self.layers.entry(core.layer).or_default();
            let reserve = reserve.get_or_insert_with(|| core.new_reserve());
            turn.pick([core.serve(reserve, &mut self.rng)?]);
        }
        Ok(())
    }

    fn guarantee(&self, open: &Lattice) -> Guarantee {
        let (mut opened, mut least, mut expected) = (0, 0.0_f64, 0.0);
        for (&layer, reserve) in &self.layers {
            let (dimension, is_whole) = (open.dimension(), keeps_all_points(layer));
            expected += expected_ratio(dimension, is_whole);
            if let Some(reserve) = reserve {
                opened += reserve.opened;
                least = least.max(least_optimum(reserve, dimension, is_whole));
            }
        }
        Guarantee::new("O(2^d d² log M) expected")
            .with_ratio(ratio_of_run(opened, least))
            .with_expected_ratio(expected.max(1.0), 0.0)
    }
}
