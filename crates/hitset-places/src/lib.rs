//! Makes places where a planner has none. This crate knows no file.
//!
//! A [`Grid`] lays cells of one size over the plane or the globe. Their centres can be candidate sites, and
//! the [pieces](Grid::cut) into which they cut a polygon can be demand. [`Anywhere`] finds the few places that
//! matter if sites may stand at any point and each request reaches as far as a [`Circle`].
//!
//! ```
//! use hitset_online::{Point, Space};
//! use hitset_places::{Anywhere, Circle, Effort};
//!
//! // The circles touch in a single point, and a site there serves both.
//! let towns = [0.0, 6.0].map(|x| Circle { centre: Point::clamped(x, 0.0), radius: 3.0 });
//! let anywhere = Anywhere::among(Space::Plane, towns.into(), &|_| true, Effort::for_seconds(5.0), &mut |_| {})?;
//! assert_eq!(anywhere.places(), [Point::clamped(3.0, 0.0)]);
//! # Ok::<(), hitset_online::Error>(())
//! ```

mod anywhere;
mod circle;
mod cut;
mod footprint;
mod grid;
mod rounding;

pub use anywhere::{Anywhere, Effort, StandIns, Thinning};
pub use circle::{Circle, KM_IN_A_DEGREE};
pub use cut::{Piece, Pieces};
pub use footprint::Footprint;
pub use grid::{Cell, Grid};
