//! Which column means what.

mod content;
mod layout;
mod loose;
mod own;
mod remarks;
mod role;

pub(crate) use content::Content;
pub(crate) use layout::{Layout, OPENED_BY};
pub(crate) use own::OwnColumns;
pub use own::Row;
pub(crate) use remarks::ignored_columns;
pub use role::ColumnName;
pub(crate) use role::{Role, normalised, words};
