//! What a request's row reaches, among sites that have been read.

mod absentees;
pub(crate) mod demand;
mod lattice;
mod placing;
mod reader;
mod road_gauge;
mod routine;

pub(crate) use lattice::lattice_range;
pub(crate) use reader::ReachReader;
