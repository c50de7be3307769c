//! The model that readers make and solvers work on. It is plain data, and knows no file.
//!
//! [`Candidates`] are the sites, and [`Demand`] is the requests. [`Pairs`] lists the sites of many
//! requests in little memory. A solver makes a [`Claim`], which becomes an [`Answer`] only by being
//! recounted from the sites and the demand.
//!
//! ```
//! use hitset_model::{Answer, Candidates, Claim, Demand, Ids, Objective, Range, SiteId, Sites};
//!
//! let places = Sites::plane([(0.0, 0.0), (10.0, 0.0)])?;
//! let depots = Candidates::new(places, Ids::from_iter(["mill", "dock"]))?;
//! let towns = vec![Range::disk(1.0, 0.0, 2.0)?.into(), Range::disk(7.0, 0.0, 4.0)?.into()];
//! let towns = [Demand::new(towns, ["Ash", "Elm"].into_iter().collect())?];
//!
//! let [mill, dock] = [0, 1].map(SiteId::new);
//! let too_few = Claim::new(Objective::CheapestCover, vec![mill], 1.0);
//! assert!(Answer::recount(&depots, towns.clone().into(), too_few).is_err());
//!
//! let both = Claim::new(Objective::CheapestCover, vec![mill, dock], 2.0);
//! let answer = Answer::recount(&depots, towns.into(), both)?;
//! let elm = answer.assignments().last().unwrap();
//! assert_eq!((elm.request.id, elm.site, elm.distance), ("Elm", Some(dock), Some(3.0)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod allocation;
mod answer;
mod assignment;
mod candidates;
mod census;
mod claim;
mod curve;
mod demand;
mod fingerprint;
mod groups;
mod headcount;
mod ids;
mod journeys;
mod nearest_cache;
mod objective;
mod open_sites;
mod openings;
mod pair_table;
mod pairs;
mod parallel;
mod recount;
mod routes;
#[doc(hidden)]
pub mod solving;
mod texts;
mod total;

pub use allocation::{Allocation, Destination, Portion};
pub use answer::Answer;
pub use assignment::{Assignment, Visit};
pub use candidates::Candidates;
pub use census::{Baseline, Census};
pub use claim::Claim;
pub use curve::{Curve, CurveAxis, CurveStep};
pub use demand::{Demand, Request};
pub use fingerprint::{Fingerprint, split_mix};
pub use groups::{Group, Groups};
pub use headcount::{Headcount, Standing, Supply};
#[doc(no_inline)]
pub use hitset_online::{Areas, Error, Point, Range, Reach, SiteId, SiteList, Sites};
pub use ids::{Dictionary, Ids};
pub use journeys::Journeys;
pub use objective::{Measure, Objective};
pub use open_sites::OpenSites;
pub use openings::{Opening, Openings, with_causes};
pub use pair_table::PairTable;
pub use pairs::Pairs;
pub use parallel::{core_count, in_parallel};
pub use recount::Miscount;
pub use routes::{Horizon, NearestSites, Routes};
pub use texts::Texts;
pub use total::Total;
