//! The frame of online hitting set: the [`Algorithm`] trait, and the [`Solver`] that owns the open
//! sites, asks an algorithm only about requests that need it, and checks what it proposes.
//!
//! An algorithm runs as published when handed to a solver, [`Lean`] when only one of its picks is
//! opened at a time, and [`Guarded`] when it stands behind a heuristic. Requests are shapes
//! among a [`SiteSet`], or lists of sites among a [`ListedSet`].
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
mod chase;
mod counted_set;
mod credits;
mod decision;
mod effort;
mod finite_set;
mod guarantee;
mod guarded;
mod lean;
mod listed_set;
mod lookahead;
mod nearest;
mod need;
mod open_set;
mod reach;
mod site_list;
mod solver;

pub use algorithm::{Algorithm, Turn, unsupported};
pub use counted_set::CountedSet;
pub use decision::{Decision, Status, Tally};
pub use effort::Effort;
pub use finite_set::{FiniteSet, Ledger};
pub use guarantee::Guarantee;
pub use guarded::Guarded;
pub use hitset_geom as geom;
#[doc(no_inline)]
pub use hitset_geom::{
    Bounds, ConvexBody, Error, ErrorKind, Point, Range, Region, Space, Template,
};
#[doc(no_inline)]
pub use hitset_index::{AreaSet, Areas, SiteId, SiteSet, Sites};
pub use lean::Lean;
pub use listed_set::ListedSet;
pub use lookahead::Lookahead;
#[doc(hidden)]
pub use lookahead::LookaheadTuning;
pub use nearest::{FirstListed, Nearest};
pub use open_set::OpenSet;
pub use reach::Reach;
pub use site_list::SiteList;
pub use solver::Solver;
