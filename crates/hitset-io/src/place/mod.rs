//! Where things are: shapes as files give them, coordinate systems, and the way between the two.

mod crs;
mod datum;
mod esri;
mod frame;
mod geometry;
mod json_geometry;
mod plain_polygon;
mod rings;
mod well_known;

pub use crs::Crs;
pub(crate) use crs::System;
pub(crate) use frame::{Conversion, Frame, is_in_degrees, looks_like_degrees};
pub(crate) use geometry::{Basis, Geometry, Shape};
pub(crate) use json_geometry::{from_json, is_geometry_type, stated_in};
pub(crate) use rings::Ring;
pub(crate) use well_known::{from_cell, from_wkb, from_wkt};
