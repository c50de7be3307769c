//! Bytes become rows: any input, in any format, as cells under headers.
//!
//! [`open`] finds the format, the encoding, the sheet or layer, the delimiter and the header from the
//! bytes alone. It knows nothing of what columns mean, and asks a [`Schema`] wherever that matters. The
//! [`Cursor`] that it gives never waits for more input than the next row needs.
//!
//! CSV, JSON in its geographic dialects, ASCII grids and gzip are always read. The features `excel`,
//! `geopackage`, `geotiff`, `gpx`, `kml`, `osm`, `parquet`, `shapefile` and `zip` each add a format, and `all-formats` adds
//! them all. `hitset-io` has the same features, and passes them on. The first two also let
//! [`TypedRows`] be written.
//!
//! ```
//! use std::sync::Arc;
//!
//! use hitset_formats::{Bytes, HeaderFit, Schema, Step, Strength, open};
//!
//! /// A header is a line with a cell "town".
//! struct Towns;
//!
//! impl Schema for Towns {
//!     fn judge(&self, cells: &[String]) -> HeaderFit {
//!         let mut fit = HeaderFit::default();
//!         if cells.iter().any(|cell| cell == "town") {
//!             (fit.known, fit.strength) = (1, Strength::Sure);
//!         }
//!         fit
//!     }
//! }
//!
//! let bytes = Bytes::Stream(Box::new(&b"The census\ntown;people\nAsh;120\n"[..]));
//! let mut opened = open("towns.csv", bytes, None, None, Arc::new(Towns)).unwrap();
//! assert_eq!(opened.heading.headers, ["town", "people"]);
//! assert_eq!(opened.cursor.advance(true, &mut opened.remarks).unwrap(), Step::Row);
//! assert_eq!(opened.cursor.cells().bytes(1), b"120");
//! ```

// What the optional formats share is unused in a build without them.
#![cfg_attr(not(feature = "all-formats"), allow(dead_code))]

#[cfg(feature = "zip")]
mod archive;
#[cfg(feature = "shapefile")]
mod code_page;
mod collection;
mod csv;
mod cursor;
#[cfg(feature = "shapefile")]
mod dbf;
mod declared;
mod delimited;
mod encoding;
mod error;
mod geometry;
#[cfg(feature = "geopackage")]
mod geopackage;
#[cfg(feature = "gpx")]
mod gpx;
mod header;
mod header_search;
mod header_width;
mod json;
#[cfg(feature = "kml")]
mod kml;
mod object;
mod open;
mod opened;
#[cfg(feature = "osm")]
pub mod osm;
mod overpass;
mod pace;
#[cfg(feature = "parquet")]
mod parquet;
mod parts;
mod raster;
mod record;
mod remarks;
mod reply;
mod schema;
#[cfg(feature = "shapefile")]
mod shapes;
mod signature;
mod source;
mod unpack;
#[cfg(feature = "excel")]
mod workbook;
mod write;
mod xml;
#[cfg(any(feature = "gpx", feature = "kml"))]
mod xml_walk;

pub use cursor::{Cursor, Step};
pub use declared::Declared;
pub use encoding::{Encoding, LEGACY_ENCODING, text};
pub use error::{InputName, ReadError, json_fault};
pub use geometry::{
    Angle, Axis, Basis, Drawing, Geometry, RING_REPAIRED, Ring, Shape, from_cell, from_wkb,
    from_wkt, hemisphere, is_lettered_pair, sexagesimal, valid_union,
};
pub use open::{Bytes, LAYER_MARK, open};
pub use opened::{Heading, Opened};
pub use pace::{PaceInstance, PaceProblem};
pub use raster::{Georeference, Raster, Window};
pub use record::{Cells, Layer, Record, Records, number_text};
pub use remarks::Remarks;
pub use schema::{HeaderFit, HeaderRule, PlaceColumns, Schema, Strength};
pub use unpack::Meter;
pub use write::{Shapes, TypedRows};

/// The most bytes in one line, row or GeoJSON feature.
pub const MAX_ROW_BYTES: usize = 16 << 20;
/// The most columns in a row, or keys in an object.
pub const MAX_COLUMNS: usize = 16_384;
/// The deepest that JSON may nest.
pub const MAX_NESTING: usize = 64;
/// How many times its own size a compressed input may unpack to, beyond its first 32 MiB.
pub const MAX_COMPRESSION: u64 = 200;
/// The most bytes of a file in an archive, or of one that must be copied to be read.
pub const MAX_UNPACKED_BYTES: u64 = 1 << 30;
/// The most cells in a workbook's sheet.
pub const MAX_CELLS: usize = 10_000_000;
