//! The four steps from a plan's inputs to its model, each a function of the one before.
//!
//! 1. [`read_demand`] opens the requests and any forecast. The first request shows the form of reach.
//! 2. [`obtain_sites`] gets the sites from their files, each in its own coordinates.
//! 3. [`choose_frame`] settles the coordinates in which sites and requests meet, and moves the sites there.
//!    [`join_sites`] then adds those of a generator, which are made in these coordinates.
//! 4. [`build_reach`] adds the table or the roads, and hands over the requests to be read.
//!
//! A table that stands in for a file is [read for its ids](take_ids_from_table) before all of these.

mod agreement;
mod build_reach;
mod choose_frame;
mod ids_from_table;
mod join_sites;
mod obtain_sites;
mod read_demand;

pub use build_reach::Opened;
pub(crate) use build_reach::{ReachInput, TableInput, build_reach};
pub(crate) use choose_frame::choose_frame;
pub(crate) use ids_from_table::take_ids_from_table;
pub(crate) use join_sites::{Generation, join_sites};
pub(crate) use obtain_sites::{LoadedSources, SiteSource, obtain_sites};
pub(crate) use read_demand::{DemandInputs, OpenDemand, read_demand};
