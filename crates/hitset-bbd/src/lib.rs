//! The balanced box-decomposition tree, and online hitting set for axis-aligned rectangles.
//!
//! [`BbdTree`] is the tree of Arya, Mount, Netanyahu, Silverman and Wu, usable alone. [`Bbd`] is
//! the algorithm on it, and [`Activation`] is its core, for algorithms that reduce to rectangles.

mod activation;
mod algorithm;
mod cell;
mod check;
mod dyadic;
mod extremes;
mod tree;

pub use activation::Activation;
pub use algorithm::Bbd;
pub use cell::{Cell, Division};
#[doc(no_inline)]
pub use hitset_online::geom::Frame;
#[doc(no_inline)]
pub use hitset_online::{Bounds, Error, Lean, Range, SiteId, Sites, Solver};
pub use tree::BbdTree;
