//! Points, ranges and exact predicates.
//!
//! Every range is closed, and in the plane membership is decided exactly on the `f64` values
//! given. Numbers are checked once, in the constructors: each must be finite and at most
//! [`MAX_MAGNITUDE`] in size.
//!
//! ```
//! use hitset_geom::{Point, Range, Region};
//!
//! let disk = Range::disk(0.0, 0.0, 5.0)?;
//! assert!(disk.contains(Point::new(3.0, 4.0)?));
//! assert!(!disk.contains(Point::new(3.0, 4.0_f64.next_up())?));
//! # Ok::<(), hitset_geom::Error>(())
//! ```
//!
//! The feature `geo-types` adds conversions from that crate's shapes, and `serde` makes points,
//! polygons, templates and ranges serializable.

mod body;
mod bounds;
mod cap;
mod disk;
mod error;
pub mod exact;
mod frame;
#[cfg(feature = "geo-types")]
mod geo;
mod half_plane;
mod homothet;
mod lp;
mod part;
mod point;
mod polygon;
mod range;
mod rectangle;
mod region;
mod rim;
mod ring;
#[cfg(feature = "serde")]
mod serial;
mod slabs;
mod space;
mod sweep;
mod template;
mod validity;

pub use body::ConvexBody;
pub use bounds::Bounds;
pub use cap::Cap;
pub use disk::Disk;
pub use error::{Error, ErrorKind};
pub use frame::Frame;
pub use half_plane::HalfPlane;
pub use homothet::Homothet;
pub use point::{MAX_MAGNITUDE, Point};
pub use polygon::Polygon;
pub use range::Range;
pub use rectangle::Rectangle;
pub use region::{Overlap, Region};
#[doc(hidden)]
pub use rim::Rim;
pub use space::{EARTH_RADIUS_KM, Ruler, Space};
pub use template::Template;
