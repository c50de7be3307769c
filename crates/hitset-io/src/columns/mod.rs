//! Which column means what.

mod content;
mod layout;
mod loose;
mod remarks;
mod role;
mod schema;

pub(crate) use content::Content;
pub(crate) use layout::{Layout, OPENED_BY};
pub(crate) use remarks::ignored_columns;
pub use role::ColumnName;
pub(crate) use role::{Role, normalised, words};
pub(crate) use schema::RoleSchema;
