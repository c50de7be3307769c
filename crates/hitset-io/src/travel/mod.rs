//! Tables of travel times or distances, in whichever arrangement a routing program wrote them.
//!
//! A table has two sides. Its pairs are gathered before it is settled which side is the sites,
//! because only all of its ids can show that.

mod arrangement;
mod array;
mod beyond;
mod far_pairs;
mod gather;
mod gathered;
mod header;
mod known_ids;
mod long;
mod matrix;
mod sample;
mod scale;
mod sense;
mod sides;
mod strays;
mod unlabelled;
mod value_column;
mod whole;

pub(crate) use beyond::PairsBeyond;
pub(crate) use known_ids::KnownIds;
pub(crate) use whole::{LoadedTable, read, read_ids};
