//! Online hitting set for regular polygons with four or more sides: [`AlgoEs`] for translates, and
//! [`LayeredEs`] for homothets, which it covers with a [`shrunk_set`] of translates.

mod algo_es;
mod extreme;
mod layered_es;
mod shrunk;
mod tiles;

pub use algo_es::AlgoEs;
#[doc(no_inline)]
pub use hitset_online::{Error, Lean, Range, SiteId, Sites, Solver, Template};
pub use layered_es::LayeredEs;
pub use shrunk::shrunk_set;
