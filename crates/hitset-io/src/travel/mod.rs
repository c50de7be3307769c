//! Tables of travel times or distances, in whichever arrangement a routing program wrote them.
//!
//! A table has two sides. Its pairs are gathered before it is settled which side is the sites,
//! because only all of its ids can show that.

mod arrangement;
mod array;
mod far_pairs;
mod gather;
mod gathered;
mod long;
mod matrix;
mod parties;
mod sample;
mod sides;
mod strays;
mod watch;
mod whole;

pub(crate) use parties::Parties;
pub(crate) use watch::Watch;
pub(crate) use whole::read;
