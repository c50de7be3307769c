//! Online hitting set where the sites are all of Z^d.
//!
//! A [`Lattice`] takes the place of a list of sites in the usual [`Solver`]. [`CloseToCenter`]
//! serves cubes, balls and any [`FatObject`]; [`LayeredRir`] and [`LatticeReweighting`] serve cubes
//! at random, with ratios that grow more slowly with d.
//!
//! ```
//! use hitset_lattice::{CloseToCenter, Lattice, LatticeRange, Solver};
//!
//! let mut solver = Solver::with_open(Lattice::new(3)?, CloseToCenter::new());
//! let decision = solver.serve(&LatticeRange::cube(&[5.0, 0.5, -7.0], 2.0)?)?;
//! assert_eq!(decision.opened()[0].coordinates(), [4, 0, -8]);
//! # Ok::<(), hitset_lattice::Error>(())
//! ```

mod block;
mod close_to_center;
mod index;
mod lattice;
mod range;
mod reserve;
mod reweighting;
mod rir;
mod rir_ratio;
mod survey;

pub use close_to_center::CloseToCenter;
#[doc(no_inline)]
pub use hitset_online::{Error, Solver};
pub use lattice::{Lattice, LatticePoint};
pub use range::{FatObject, LatticeRange};
pub use reweighting::LatticeReweighting;
pub use rir::{Core, LayeredRir, Rir};

/// The highest dimension of a lattice.
pub const MAX_DIMENSION: usize = 256;
/// The highest dimension for the randomized algorithms, whose worst-case time is exponential in it.
pub const MAX_RANDOMIZED_DIMENSION: usize = 12;
/// The largest magnitude of a centre's coordinate or of a size. Every integer in reach is then an `f64`.
pub const MAX_MAGNITUDE: f64 = 1e15;
