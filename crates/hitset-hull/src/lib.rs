//! Online hitting set for disks, in the plane and on the globe, for homothets of a convex body,
//! and for half-planes.
//!
//! [`Hull`] sorts ranges into layers by size, tiles the plane for each layer, and serves a range
//! from its own tile or across that tile's four sides. Beyond a side, the sites are *peeled* in the
//! order in which ever larger ranges stop reaching them: see [`Peeling`]. [`HalfPlaneRanking`]
//! needs only the last stage of that, the convex hull.

mod algorithm;
mod body;
mod chart;
mod convex;
mod curved;
mod family;
mod half_planes;
mod line;
mod outline;
mod pair;
mod peeling;
mod ranking;
mod round;
#[cfg(test)]
mod tests;
mod tile;
mod widening;

pub use algorithm::Hull;
pub use half_planes::HalfPlaneRanking;
#[doc(no_inline)]
pub use hitset_online::{Error, Lean, Range, SiteId, Sites, Solver, Template};
pub use peeling::Peeling;
