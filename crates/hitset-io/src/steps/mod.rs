//! The four steps from a plan's inputs to its model, each a function of the one before.
//!
//! 1. [`read_demand`] opens the requests and any forecast. The first request shows the form of reach.
//! 2. [`obtain_sites`] gets the sites from their source, in the source's own coordinates.
//! 3. [`choose_frame`] settles the coordinates in which sites and requests meet, and moves the sites there.
//! 4. [`build_reach`] adds the service areas, the table or the roads, and hands over the requests to be read.

mod agreement;
mod build_reach;
mod choose_frame;
mod obtain_sites;
mod read_demand;

pub use build_reach::{Opened, Stage};
pub(crate) use build_reach::{ReachInput, TableInput, build_reach};
pub(crate) use choose_frame::choose_frame;
pub(crate) use obtain_sites::{SiteSource, obtain_sites};
pub(crate) use read_demand::{DemandInputs, OpenDemand, read_demand};
