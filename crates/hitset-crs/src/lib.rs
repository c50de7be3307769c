//! Coordinate systems, and the way from one into the frame in which a plan is made.
//!
//! A [`Crs`] is a system by its code or its definition. A [`System`] is what an input shows of its
//! coordinates, which may be less. A [`Conversion`] takes them into a [`Frame`], by way of WGS 84.
//!
//! ```
//! use hitset_crs::{Anchor, Conversion, Crs, Frame, System};
//!
//! let (utm, place) = (System::from("EPSG:32632".parse::<Crs>()?), [500_000.0, 0.0]);
//! let anchor = Anchor::among(&utm, [place].into_iter());
//! let [lon, lat] = Conversion::new(&utm, &Frame::Globe, anchor).unwrap().apply(place).unwrap();
//! assert!((lon - 9.0).abs() < 1e-9 && lat.abs() < 1e-9);
//! # Ok::<(), hitset_geom::Error>(())
//! ```

mod conversion;
mod crs;
mod datum;
mod definition;
mod esri;
mod esri_codes;
mod frame;
mod from_wkt;
mod supplement;
mod system;
mod way;
mod wkt_tree;

pub use conversion::{Anchor, Conversion};
pub use crs::Crs;
pub use frame::{Frame, is_in_degrees, looks_like_degrees, looks_like_radians};
pub use system::System;
