//! A network of roads becomes lists of sites. This crate knows no file: `hitset_io::Roads` reads those.
//!
//! A [`Profile`] says what OpenStreetMap's tags mean to a car, a bike or a walker. The [`Ways`] that it
//! allows make a [`Network`]. A [`Router`] puts sites on that, and gives any place its sites with their
//! times and distances. It implements the model's [`Routes`](hitset_model::Routes).
//!
//! The method is Dijkstra's, bounded by the limit, on a graph of junctions. Nothing is prepared beyond
//! that graph. Times and lengths are whole numbers of small units, so a pair's value is the same from
//! whichever end it was sought.
//!
//! ```
//! use std::sync::Arc;
//!
//! use hitset_model::{Point, Routes};
//! use hitset_roads::{Limit, Mode, Network, Profile, Router, Trips, Ways};
//!
//! let street = Profile::new(Mode::Foot).road(&[("highway", "residential")]).unwrap();
//! let mut ways = Ways::default();
//! ways.add_line(street, [[0.0, 0.0], [0.009, 0.0], [0.018, 0.0]])?;
//! let network = Arc::new(Network::new(Mode::Foot, ways, &mut |_| {})?);
//!
//! let [west, east, home] = [0.0, 0.018, 0.006].map(|lon| Point::clamped(lon, 0.0));
//! let trips = Trips::default().with_limit(Some(Limit::Minutes(10.0)))?;
//! let in_reach = Router::new(network, trips, &[west, east]).list(home);
//! let (site, minutes) = in_reach.values().next().unwrap();
//! assert_eq!((in_reach.len(), site.index(), minutes.unwrap().round()), (1, 0, 8.0));
//! # Ok::<(), hitset_model::Error>(())
//! ```

mod build;
mod cost;
mod digest;
mod grouped;
mod main_roads;
mod many;
mod mode;
mod nearest;
mod network;
mod position;
mod profile;
mod queue;
mod road;
mod router;
mod search;
mod snap;
mod trips;
mod ways;

pub use main_roads::Prominence;
pub use mode::{Mode, Towards};
pub use network::Network;
pub use position::Position;
#[doc(hidden)]
pub use profile::speed_tags::KM_IN_A_MILE;
pub use profile::{Profile, Tags};
pub use road::{Passage, Road};
pub use router::{Router, Trip};
pub use trips::{Limit, Trips};
pub use ways::Ways;
