//! An answer as text, JSON, a table, a picture or a page. Nothing here knows how it was found.

mod all_requests;
mod assigned;
pub(crate) mod counts;
mod curve;
mod findings;
pub(crate) mod groups;
mod numbers;
pub(crate) mod places;
mod report_options;
mod shortfalls;
mod tiles;
mod trips;
mod unreachable;

pub(crate) use all_requests::{AllRequests, Part};
pub use assigned::Assigned;
pub use curve::Curve;
pub use findings::Findings;
pub(crate) use findings::{ShownRequests, Wording};
pub use numbers::{best_and_bound, json_number, rounded};
pub use report_options::ReportOptions;
pub(crate) use shortfalls::Shortfalls;
pub use tiles::Tiles;
pub(crate) use unreachable::{Unreachable, distance_text};

/// The JSON's `groups` and `places`, where an answer has any.
pub(crate) fn groups_and_places(
    answer: &hitset_model::Answer,
    site_table: &hitset_io::SiteTable,
) -> impl Iterator<Item = (&'static str, serde_json::Value)> {
    [groups::field(answer), places::field(answer, site_table)].into_iter().flatten()
}
