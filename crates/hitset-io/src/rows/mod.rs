//! An input's rows, in which each column may have a role.

mod cells;
mod cursor;
mod in_memory;
mod offers;
mod one_system;
mod open;
mod outline;
mod place;
mod radius;
mod rival_places;
mod stale_axes;
mod systems;
mod usage;

pub(crate) use cursor::RoleCursor;
pub(crate) use one_system::OneSystem;
pub(crate) use open::{open, open_requests};
pub(crate) use outline::{Outline, list_column, outline};
pub(crate) use radius::RadiusColumn;
pub(crate) use usage::Used;
