//! A file of sites: read as it stands, and then settled to suit the requests.

mod agreement;
mod areas;
mod merge;
mod places;
mod rows;
mod settle;
mod table;
mod terms;

pub(crate) use rows::{Purpose, SiteRows};
pub(crate) use settle::settle;
pub use table::SiteTable;
