//! Which sites, and which open sites, lie in a range.
//!
//! [`Sites`] is the fixed list of candidates, in a balanced k-d tree. [`SiteSet`] is a growing
//! subset of them, and [`SiteValues`] a number for each that ranges can query and change. Every
//! answer goes through the range's own predicate, so it is as exact as that is.
//!
//! [`Areas`] and [`AreaSet`] answer the opposite question: which sites' service areas hold a point.
//!
//! ```
//! use hitset_geom::Range;
//! use hitset_index::{SiteSet, Sites};
//!
//! let sites = Sites::plane([(0.0, 0.0), (3.0, 4.0), (9.0, 9.0)])?;
//! let disk = Range::disk(4.0, 4.0, 2.0)?;
//! let site = sites.any_in(&disk).unwrap();
//! let mut open = SiteSet::new(sites);
//! assert_eq!(open.any_in(&disk), None);
//! open.insert(site);
//! assert_eq!(open.any_in(&disk), Some(site));
//! # Ok::<(), hitset_geom::Error>(())
//! ```

mod areas;
mod grid;
mod kd;
mod members;
mod packing;
mod presort;
mod search;
mod set;
mod site_id;
mod sites;
mod sure_cells;
mod values;

pub use areas::{AreaSet, Areas};
pub use set::SiteSet;
pub use site_id::SiteId;
pub use sites::Sites;
pub use values::SiteValues;
