//! Online hitting set where ranges meet the sites in runs from left to right: [`LowestPoint`] for
//! bottomless rectangles and [`IntervalRanking`] for intervals.
//!
//! Their cores work on plain positions, for algorithms that reduce to them: [`LowestPoints`],
//! [`canonical_partition`] and [`top_ranked`].

mod canonical;
mod columns;
mod lowest_point;
mod ranking;

pub use canonical::{LowestPoints, canonical_partition};
pub use columns::Columns;
#[doc(no_inline)]
pub use hitset_online::{Error, Lean, Range, SiteId, Sites, Solver};
pub use lowest_point::LowestPoint;
pub use ranking::{IntervalRanking, rank_count, top_ranked};
