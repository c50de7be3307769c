//! The files that hitset reads and writes.
//!
//! One reader serves [`SiteTable`] and [`Requests`]. It finds the encoding, the format (CSV, JSON
//! Lines or GeoJSON), the delimiter, the header and the decimal mark from the bytes alone, and never
//! waits for more input than the next row needs.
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
mod delimited;
mod error;
mod escape;
mod export;
mod geometry;
mod header;
mod input;
mod json;
mod numbers;
mod open_sites;
mod output;
mod ranges;
mod requests;
mod sites;
mod source;
mod table;
mod texts;

pub use columns::ColumnName;
pub use decisions::{DecisionWriter, Format};
pub use error::InputError;
pub use export::{write_hgr, write_lattice_requests, write_lp, write_requests, write_sites};
pub use geometry::parse_template;
pub use input::Input;
pub use numbers::DecimalMark;
pub use open_sites::write_open_sites;
pub use output::{Outputs, replace_file};
pub use ranges::{Radius, RequestOptions};
pub use requests::{Batch, Requests};
pub use sites::SiteTable;

/// The most bytes in one line, row or GeoJSON feature.
pub const MAX_ROW_BYTES: usize = 16 << 20;
/// The most columns in a row, or keys in an object.
pub const MAX_COLUMNS: usize = 16_384;
/// The deepest that JSON may nest.
pub const MAX_NESTING: usize = 64;
