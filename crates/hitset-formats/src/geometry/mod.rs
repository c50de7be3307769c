//! Points and areas as files give them, in their own coordinates.

mod json;
mod plain_polygon;
mod rings;
mod shape;
mod well_known;

pub(crate) use json::{from_json, is_geometry_type, stated_in};
pub use rings::Ring;
pub use shape::{Basis, Geometry, Shape};
pub use well_known::{from_cell, from_wkb, from_wkt};
