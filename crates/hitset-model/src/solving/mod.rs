//! What the solvers of this workspace share, so that each rule is written once. It is not part of the stable API.

mod deadline;
mod disjoint_sets;
mod index_set;
mod margin;
mod selection;
mod site_order;

pub use deadline::Deadline;
pub use disjoint_sets::DisjointSets;
pub use index_set::IndexSet;
pub use margin::{LARGEST_EXACT_SUM, Margin};
pub use selection::{Selection, TouchedRow};
pub use site_order::SiteOrder;
