//! The frame of online hitting set: the [`Algorithm`] trait, and the [`Solver`] that owns the open
//! sites, asks an algorithm only about requests that need it, and checks what it proposes.
//!
//! An algorithm runs as published when handed to a solver, [`Lean`] when only one of its picks is
//! opened at a time, and [`Guarded`] when it stands behind a heuristic.
//!
//! ```
//! use hitset_online::{Nearest, Range, SiteId, Sites, Solver, Status};
//!
//! let mut solver = Solver::new(Sites::plane([(0.0, 0.0), (10.0, 0.0)])?, Nearest::new());
//! let first = solver.serve(&Range::disk(9.0, 0.0, 2.0)?)?;
//! assert_eq!(first.opened(), [SiteId::new(1)]);
//! assert_eq!(solver.serve(&Range::disk(8.0, 0.0, 3.0)?)?.status(), Status::Covered);
//! # Ok::<(), hitset_online::Error>(())
//! ```

mod algorithm;
mod decision;
mod guarantee;
mod guarded;
mod lean;
mod lookahead;
mod nearest;
mod open_set;
mod solver;

pub use algorithm::{Algorithm, Turn, unsupported};
pub use decision::{Decision, Status, Tally};
pub use guarantee::Guarantee;
pub use guarded::Guarded;
pub use hitset_geom as geom;
#[doc(no_inline)]
pub use hitset_geom::{Bounds, Error, ErrorKind, Point, Range, Region, Space, Template};
#[doc(no_inline)]
pub use hitset_index::{SiteId, SiteSet, Sites};
pub use lean::Lean;
pub use lookahead::Lookahead;
pub use nearest::Nearest;
pub use open_set::OpenSet;
pub use solver::Solver;
