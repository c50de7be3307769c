//! Points, areas and lines as files give them, in their own coordinates.

mod degrees;
mod json;
mod overlay;
mod plain_polygon;
mod rings;
mod shape;
mod well_known;

pub use degrees::{Angle, Axis, hemisphere, sexagesimal};
pub(crate) use json::{from_json, is_geometry_type, stated_in};
pub use overlay::valid_union;
pub use rings::Ring;
pub use shape::{Basis, Drawing, Geometry, RING_REPAIRED, Shape};
pub use well_known::{from_cell, from_wkb, from_wkt, is_lettered_pair};
