//! Games that force an online algorithm to open many sites where one would do.
//!
//! A [`Game`] is played on a list of sites and a [`LatticeGame`] on Z^d, against any algorithm,
//! your own included. The [`Outcome`] has the requests, the count and the proved lower bound.
//!
//! ```
//! use hitset_adversary::{Game, Shape};
//! use hitset_online::Nearest;
//!
//! let outcome = Game::halving(Shape::Disks, 1023)?.play(Nearest::new())?;
//! assert_eq!((outcome.opened(), outcome.optimum(), outcome.lower_bound()), (10, 1, 10.0));
//! # Ok::<(), hitset_adversary::Error>(())
//! ```

mod lattice;
mod outcome;
mod planar;

#[doc(no_inline)]
pub use hitset_online::Error;
pub use lattice::LatticeGame;
pub use outcome::Outcome;
pub use planar::{Game, Shape};
