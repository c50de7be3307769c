//! What a request's row reaches, among sites that have been read.

pub(crate) mod demand;
mod lattice;
mod outline;
mod placing;
mod preview;
mod reader;
mod routine;
mod scene;

pub(crate) use lattice::lattice_range;
pub(crate) use preview::{Preview, Size};
pub(crate) use reader::Reader;
pub(crate) use scene::Scene;
