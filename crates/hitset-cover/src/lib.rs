//! Hitting set on plain set systems, with costs and without geometry.
//!
//! [`Reweighter`] serves sets online, and [`Reweighting`] is the same method as an algorithm for
//! any range. [`Search`] finds the best cover in hindsight and proves a lower bound on it.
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
mod exact;
mod local;
mod part;
mod reduce;
mod reweighting;
mod search;
mod system;

#[doc(no_inline)]
pub use hitset_online::{Error, Lean, Range, SiteId, Sites, Solver};
pub use reweighting::{Reweighter, Reweighting};
pub use search::{Hindsight, Search};
pub use system::SetSystem;
