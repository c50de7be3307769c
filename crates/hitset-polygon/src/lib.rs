//! Online hitting set for homothets of any polygon, holes included.
//!
//! [`decompose`] writes the polygon as a union of parallelograms, and [`Parallelograms`] runs the
//! rectangle algorithm for each.

mod algorithm;
mod decompose;
mod piece;
mod trees;
mod triangulate;
mod view;

pub use algorithm::Parallelograms;
pub use decompose::{Parallelogram, decompose};
#[doc(no_inline)]
pub use hitset_online::{Error, Lean, Range, SiteId, Sites, Solver, Template};
