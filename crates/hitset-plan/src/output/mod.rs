//! An answer as text, JSON, a table, a picture or a page. Nothing here knows how it was found.

mod assigned;
pub(crate) mod counts;
mod curve;
mod findings;
pub(crate) mod groups;
mod map;
mod numbers;
pub(crate) mod places;
mod shortfalls;
mod tiles;
mod trips;
mod unreachable;

pub(crate) use assigned::AllRequests;
pub use assigned::Assigned;
pub use curve::Curve;
pub use findings::Findings;
pub(crate) use findings::{ShownRequests, Wording};
pub(crate) use map::Drawing;
pub use numbers::{best_and_bound, json_number, rounded};
pub(crate) use shortfalls::Shortfalls;
pub use tiles::Tiles;
pub(crate) use unreachable::{Unreachable, distance_text};
