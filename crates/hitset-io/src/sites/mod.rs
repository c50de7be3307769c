//! Sites as their source states them: a file's rows, or a model that a program has made; and several sources as one.

mod areas;
mod contours;
mod grouping;
mod join;
mod merge;
mod places;
mod rows;
mod settle;
mod stated;
mod terms;

pub(crate) use join::{PlacedSites, is_left_to_the_plan, join};
pub(crate) use rows::{Purpose, SiteRows};
pub(crate) use settle::settle;
pub(crate) use stated::{StatedService, StatedSites};
