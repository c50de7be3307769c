//! Hitting set on plain set systems, with costs and without geometry.
//!
//! [`Reweighter`] serves sets online, and [`Reweighting`] is the same method as an algorithm for
//! any range. [`Search`] finds the best cover in hindsight, or the most weight within a
//! [`Limit`], and proves a bound on it. With x_j = 1 if site j is chosen, a cover solves
//!
//! ```text
//! minimise   Σ_j cost_j·x_j
//! such that  Σ_{j in set i} x_j ≥ need_i   for each set i,      x_j ∈ {0, 1}
//! ```
//!
//! This is weighted set multicover, in which each set is a *row* of the model and each site a *column*.
//!
//! ```
//! use hitset_cover::{Search, SetSystem};
//!
//! let mut system = SetSystem::new(vec![1.0, 3.0, 1.0])?;
//! system.push([0, 1])?;
//! system.push([1, 2])?;
//! let best = Search::new().run(&system);
//! assert_eq!((best.sites(), best.is_optimal()), (&[0, 2][..], true));
//! # Ok::<(), hitset_cover::Error>(())
//! ```

mod bound;
mod budget;
mod certificate;
mod component;
mod dual_search;
mod exact;
mod free;
mod greedy;
mod heuristics;
mod hindsight;
mod inclusion;
mod incumbent;
mod reduce;
mod relaxation;
mod reweighting;
mod rounds;
mod scored_selection;
mod search;
mod subproblem;
mod system;
mod technique;
mod thresholds;

#[doc(hidden)]
pub use budget::curve_limits;
pub use budget::{Limit, Reached, Step};
pub use hindsight::Hindsight;
#[doc(hidden)]
pub use hitset_model::{core_count, in_parallel};
#[doc(no_inline)]
pub use hitset_online::{Error, Lean, Range, SiteId, Sites, Solver};
pub use reweighting::{Reweighter, Reweighting};
pub use search::Search;
pub use system::SetSystem;
#[doc(hidden)]
pub use thresholds::Thresholds;
