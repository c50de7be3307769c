//! An input's rows, in which each column may have a role.

mod cells;
mod cursor;
mod in_memory;
mod open;
mod outline;
mod radius;
mod systems;

pub(crate) use cursor::RoleCursor;
pub(crate) use open::{open, open_requests};
pub(crate) use outline::{Outline, list_column, outline};
pub(crate) use radius::RadiusColumn;
