//! SVG pictures of sites and ranges, with a legend and a scale.
//!
//! A picture stays within a few megabytes however much is put in it: crowded dots are merged, and
//! of many ranges an even sample is drawn. All text is escaped.
//!
//! ```
//! use hitset_geom::{Point, Range, Space};
//! use hitset_plot::{Ink, Picture};
//!
//! let site = Point::new(1.0, 1.0)?;
//! let mut picture = Picture::new("One depot", Space::Plane);
//! picture.ranges("request", Ink::Blue, [Range::disk(0.0, 0.0, 2.0)?]);
//! picture.marks("open site", Ink::Blue, [(site, "Mill & Sons")]);
//! assert!(picture.to_svg().contains("Mill &amp; Sons"));
//! # Ok::<(), hitset_geom::Error>(())
//! ```

mod map_layers;
mod outline;
mod picture;
mod svg;
mod symbol;
mod view;
mod xml;

pub use outline::rings;
pub use picture::{Ink, Picture, Placed};
pub use symbol::{Colour, Glyph, Symbol};
