//! The one reader: any input, in any format, as rows of fields with roles.

// What the optional formats share is unused in a build without them.
#![cfg_attr(not(feature = "all-formats"), allow(dead_code))]

#[cfg(feature = "zip")]
mod archive;
mod collection;
#[cfg(feature = "shapefile")]
mod dbf;
mod delimited;
#[cfg(feature = "geopackage")]
mod geopackage;
#[cfg(feature = "gpx")]
mod gpx;
mod header;
mod header_search;
mod in_memory;
mod json;
mod object;
mod open;
mod record;
#[cfg(feature = "shapefile")]
mod shapes;
mod source;
mod systems;
mod table;
mod unpack;
#[cfg(feature = "excel")]
mod workbook;

pub(crate) use header_search::no_header;
pub(crate) use open::{open, open_requests};
pub(crate) use table::{Step, Table};
