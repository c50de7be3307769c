//! Hitting set on plain set systems, with costs and without geometry.
//!
//! [`Reweighter`] serves sets online, and [`Reweighting`] is the same method as an algorithm for
//! any range. [`Search`] finds the best cover in hindsight, or the most weight within a
//! [`Limit`], and proves a bound on it.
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
mod deadline;
mod exact;
mod free;
mod greedy;
mod heuristics;
mod hindsight;
mod inclusion;
mod incumbent;
mod part;
mod piece;
mod prover;
mod reduce;
mod relaxation;
mod reweighting;
mod rounds;
mod search;
mod selection;
mod system;
mod technique;
mod thresholds;

#[doc(hidden)]
pub use budget::curve_limits;
pub use budget::{Limit, Reached, Step};
#[doc(hidden)]
pub use deadline::Deadline;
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
