//! Which column means what.

mod content;
mod header_unit;
mod layout;
mod likely;
mod loose;
mod of_roads;
mod open_words;
mod role;
mod schema;

pub(crate) use content::Content;
pub(crate) use header_unit::{names_a_time, unit_in};
pub(crate) use layout::{Layout, OPENED_BY};
pub use likely::is_word_for_people;
pub(crate) use likely::{
    Likely, likely_roles, sounds_like_ids, sounds_like_weights, without_a_role,
};
pub(crate) use loose::means_minutes;
pub use of_roads::RoadColumn;
pub(crate) use of_roads::RoadRole;
pub(crate) use open_words::says_open;
pub use role::ColumnName;
pub use role::words as words_of_header;
pub(crate) use role::{ByRole, Role, normalised, words};
pub(crate) use schema::RoleSchema;
