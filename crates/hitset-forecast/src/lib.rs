//! Plans from a forecast: the towns that may ask, or last year's calls.
//!
//! [`Planner`] keeps a draft of the sites that the expected requests would need, and opens one of
//! them only when a request needs it. It learns from the run how far to trust its [`Forecast`].
//! The draft D is an approximate solution of a prize-collecting set cover over the expected requests:
//!
//! ```text
//! minimise   Σ_{j in D} cost_j  +  Σ { penalty_i : no site of D or open site is in reach of request i }
//! ```
//!
//! ```
//! use hitset_forecast::{Forecast, Planner};
//! use hitset_online::{Range, Sites, Solver};
//!
//! let sites = Sites::plane([(0.0, 0.0), (-4.0, 0.0), (4.0, 0.0)])?;
//! let (here, west) = (Range::disk(0.0, 0.0, 5.0)?, Range::disk(-8.0, 0.0, 5.0)?);
//! let forecast: Forecast = [here.clone(), west].into_iter().collect();
//! let mut solver = Solver::new(sites, Planner::new(forecast));
//! assert_eq!(solver.serve(&here)?.opened()[0].index(), 1);
//! # Ok::<(), hitset_online::Error>(())
//! ```

mod anneal;
mod belief;
mod budget;
mod draft;
mod forecast;
mod imagine;
mod likelihood;
mod outline;
mod planner;
mod run;
mod sample;
mod shapes;
mod sizes;
mod source;
mod trust;
mod tuning;
mod unaided;
mod world;

pub use forecast::Forecast;
pub use planner::Planner;
#[doc(hidden)]
pub use tuning::PlannerTuning;
