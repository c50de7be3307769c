//! Rows become the model, and results become files.
//!
//! [`Sources`] reads a plan's sites, requests and travel-time table or [`Roads`], and brings them into one
//! coordinate system. What they come to is the model of `hitset-model`, with the names and lines that
//! messages need. [`SiteTable`] and [`Requests`] also read sites and shapes on their own. One
//! reader serves them all. It finds the format, the encoding, the delimiter, the header and the
//! decimal mark from the bytes alone, and never waits for more input than the next row needs. Each
//! input's [`Reading`] says how it was understood.
//!
//! CSV, JSON in its geographic dialects, ASCII grids and gzip are always read. The features `excel`,
//! `geopackage`, `geotiff`, `gpx`, `kml`, `osm`, `parquet`, `shapefile` and `zip` each add a format, and `all-formats` adds them all.
//!
//! ```
//! use hitset_io::{Input, RequestOptions, Requests, SiteTable};
//!
//! let depots = SiteTable::read(Input::new("depots", &b"Depots\r\nID;X;Y\r\n007;1,5;2\r\n"[..]))?;
//! assert_eq!(depots.sites().points()[0].x(), 1.5);
//!
//! let input = Input::new("towns", &br#"{"x": 1, "y": 2, "radius": 3}"#[..]);
//! let batch = Requests::among(&depots, input, RequestOptions::default())?.next().unwrap()?;
//! assert_eq!(batch.id(0), "1");
//! # Ok::<(), hitset_io::InputError>(())
//! ```

// A module imports only from the groups above its own, which `tests/layers.rs` checks.

// Units, lengths on the ground, and distances from roads.
mod ground;
mod off_road;
mod units;

// Single values.
mod crs;
mod encoding;
mod escape;
mod likeness;
mod memory;
mod numbers;
mod outlines;
mod radius;
mod reading;
mod stage;
mod template;
mod travel_table;

// The size of a grid's cells, and the roads that sites stand on.
mod road_reach;
mod spacing;

// Errors, and what the user says about the inputs.
mod columns;
mod error;
mod generator;
mod occasion;
mod options;

// One input.
mod input;

// What its requests are read among.
mod scene;

// An input's rows, with a role for each column.
mod rows;

// What is taken from the rows before they are used.
mod outline_rows;
mod own_columns;
mod preview;

// What is known of the sites beside the model.
mod provenance;

// Rows become sites, a table, roads, and reaches.
mod reach;
mod roads;
mod site_table;
mod sites;
mod travel;

// Requests in batches, and sites beside those of a stored plan.
mod requests;
mod sameness;

// Sites that no file has.
mod generate;

// The four steps from the inputs to the model.
mod steps;

// The ways in and out.
mod sources;
mod write;

pub use columns::{ColumnName, RoadColumn, is_word_for_people, words_of_header};
pub use crs::Crs;
pub use encoding::Encoding;
pub use error::InputError;
pub use generator::Generator;
#[doc(no_inline)]
pub use hitset_message::FaultKind;
#[doc(no_inline)]
pub use hitset_roads::{Mode, Prominence, Towards, Trip};
pub use input::Input;
pub use memory::{Columns, Matrix};
pub use numbers::DecimalMark;
pub use occasion::Occasion;
pub use options::RequestOptions;
pub use own_columns::{OwnColumns, Row};
pub use radius::Radius;
pub use reading::{CellSize, Reading};
pub use requests::{Batch, CellSource, Requests};
pub use road_reach::RoadReach;
pub use roads::{RoadOptions, Roads};
pub use site_table::SiteTable;
pub use sources::Sources;
pub use spacing::Spacing;
pub use stage::Stage;
pub use steps::Opened;
pub use template::parse_template;
pub use travel_table::TravelTable;
pub use units::{Unit, Within};
pub use write::assignment_model::AssignmentModel;
pub use write::decisions::DecisionWriter;
pub use write::export::{write_lattice_requests, write_requests, write_sites};
pub use write::file_name::Output;
pub use write::format::Format;
pub use write::model::{write_budget_lp, write_hgr, write_lp, write_target_lp};
pub use write::open_sites::{write_open_sites, write_open_sites_with};
pub use write::output::{Outputs, replace_file};
pub use write::results::{ResultsFile, write_results, write_results_file, write_results_header};
pub use write::site_figures::SiteFigures;

/// The most bytes in one line, row or GeoJSON feature.
pub const MAX_ROW_BYTES: usize = hitset_formats::MAX_ROW_BYTES;
/// The most columns in a row, or keys in an object.
pub const MAX_COLUMNS: usize = hitset_formats::MAX_COLUMNS;
/// The deepest that JSON may nest.
pub const MAX_NESTING: usize = hitset_formats::MAX_NESTING;
/// How many times its own size a compressed input may unpack to, beyond its first 32 MiB.
pub const MAX_COMPRESSION: u64 = hitset_formats::MAX_COMPRESSION;
/// The most bytes of a file in an archive, or of one that must be copied to be read.
pub const MAX_UNPACKED_BYTES: u64 = hitset_formats::MAX_UNPACKED_BYTES;
/// The most cells in a workbook's sheet.
pub const MAX_CELLS: usize = hitset_formats::MAX_CELLS;
/// The most sites that a [`Generator`] may make.
pub const MAX_GENERATED_SITES: usize = generate::MOST_SITES;
/// The most cells that polygons may be [cut into](Sources::with_cell).
pub const MAX_CUT_CELLS: usize = requests::MOST_CUT_CELLS;
