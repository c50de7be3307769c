//! Plans that serve requests as they come.

mod among_areas;
mod by_reach;
mod certificate;
pub(crate) mod engine;
pub(crate) mod foresight;
mod heuristics;
mod methods;
mod options;
mod outcome;
mod pipeline;
mod plan;
mod record;
mod remarks;
pub(crate) mod resume;
mod summary;

pub use methods::{algorithm_for_shapes, alternatives};
pub use options::PlanOptions;
pub use pipeline::{Server, stream, stream_to_end};
pub use plan::Plan;
pub use summary::Summary;
