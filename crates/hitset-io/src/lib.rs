//! The files that hitset reads and writes.
//!
//! [`Sources`] reads a plan's sites, requests and travel-time table, and brings them into one
//! coordinate system. [`SiteTable`] and [`Requests`] also read sites and shapes on their own. One
//! reader serves them all. It finds the format, the encoding, the delimiter, the header and the
//! decimal mark from the bytes alone, and never waits for more input than the next row needs.
//!
//! CSV, JSON in its geographic dialects, and gzip are always read. The features `excel`,
//! `geopackage`, `gpx`, `shapefile` and `zip` each add a format, and `all-formats` adds them all.
//!
//! ```
//! use hitset_io::{Input, RequestOptions, Requests, SiteTable};
//!
//! let table = SiteTable::read(Input::new("depots", &b"Depots\r\nID;X;Y\r\n007;1,5;2\r\n"[..]))?;
//! assert_eq!(table.sites().points()[0].x(), 1.5);
//!
//! let input = Input::new("towns", &br#"{"x": 1, "y": 2, "radius": 3}"#[..]);
//! let batch = Requests::among(&table, input, RequestOptions::default())?.next().unwrap()?;
//! assert_eq!(batch.id(0), "1");
//! # Ok::<(), hitset_io::InputError>(())
//! ```

mod columns;
mod decisions;
mod error;
mod escape;
mod export;
mod input;
mod memory;
mod model;
mod numbers;
mod open_sites;
mod options;
mod output;
mod place;
mod radius;
mod reach;
mod read;
mod requests;
mod results;
mod short_decimal;
mod sites;
mod sources;
mod template;
mod texts;
mod travel;

pub use columns::{ColumnName, Row};
pub use decisions::{DecisionWriter, Format};
pub use error::InputError;
pub use export::{write_lattice_requests, write_requests, write_sites};
pub use input::Input;
pub use memory::Columns;
pub use model::{write_budget_lp, write_hgr, write_lp};
pub use numbers::DecimalMark;
pub use open_sites::write_open_sites;
pub use options::RequestOptions;
pub use output::{Outputs, replace_file};
pub use place::Crs;
pub use radius::Radius;
pub use requests::{Batch, Requests};
pub use results::{write_results, write_results_header};
pub use sites::SiteTable;
pub use sources::{Opened, Sources};
pub use template::parse_template;
pub use travel::{Matrix, TravelTable};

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
