//! A plan from start to finish: sites and requests in, decisions, a summary and a map out.
//!
//! A request's reach may be a shape round it, the service areas round the sites, or a row of a
//! travel-time table. Inputs are files or tables in memory. Nothing is printed: what a person should
//! know comes back as [`Note`]s, whose messages name settings for a front end to spell.
//!
//! ```
//! use hitset_plan::io::{Columns, Input, RequestOptions, Sources};
//! use hitset_plan::{Plan, PlanOptions};
//!
//! let depots = Columns::new().texts("id", ["mill", "dock"]);
//! let times = Columns::new()
//!     .texts("site", ["mill", "dock", "dock"])
//!     .texts("request", ["Ash", "Ash", "Elm"])
//!     .numbers("minutes", [4.0, 21.0, 17.5]);
//! let sources = Sources::new(Input::from_columns("depots", depots))
//!     .with_table(Some(Input::from_columns("times", times)))
//!     .with_options(RequestOptions::default().with_within(Some(25.0)));
//!
//! let mut plan = Plan::open(sources, &PlanOptions::new(), &mut |_| {})?;
//! let towns = Input::from_columns("towns", Columns::new().texts("id", ["Ash", "Elm"]));
//! let decisions = plan.serve(towns)?;
//! assert_eq!(decisions[0].1.site(), plan.sites().find("dock").as_ref());
//! assert_eq!(plan.summary().to_json()["opened"], 1);
//! # Ok::<(), hitset_plan::PlanError>(())
//! ```
//!
//! [`Instance`] reads all the requests first, for the best cover in hindsight, the most that a
//! budget reaches, and a comparison of algorithms. [`Coverage`] tells what the open sites reach today.

mod among_areas;
mod by_reach;
mod certificate;
mod compare;
mod coverage;
mod curve;
mod demand;
mod engine;
mod error;
mod foresight;
mod heuristics;
mod hindsight;
mod instance;
mod map;
mod methods;
mod nearest;
mod note;
mod open;
mod optimum;
mod options;
mod pairs;
mod pipeline;
mod plan;
mod progress;
mod question;
mod record;
mod report;
mod resume;
pub mod save;
mod summary;
mod unreachable;
mod words;

pub use compare::Comparison;
pub use coverage::{Coverage, Served};
pub use curve::Curve;
pub use demand::Standing;
pub use error::PlanError;
pub use hitset_io as io;
pub use hitset_message::Message;
pub use instance::Instance;
pub use methods::{algorithm_for_shapes, alternatives};
pub use note::{Note, NoteKind};
pub use optimum::Optimum;
pub use options::PlanOptions;
pub use pipeline::{Server, stream};
pub use plan::Plan;
pub use progress::Progress;
pub use question::Question;
pub use report::Tiles;
pub use summary::Summary;
pub use words::{json_number, rounded};
