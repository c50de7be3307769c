//! A plan from start to finish: sites and requests in, decisions, a summary and a map out.
//!
//! A request's reach may be a shape round it, the service areas round the sites, a row of a
//! travel-time table, or a limit by [road](io::Roads). Inputs are files or frames in memory. Nothing is printed: what a person should
//! know comes back as [`Note`]s, whose messages name settings for a front end to spell. How each input
//! was understood comes back as a [`Reading`](io::Reading).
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
//! budget reaches, the least travel, any of those with capacities, and a comparison of algorithms. [`Coverage`] tells what the open sites reach today.
//!
//! [`TripTable`] gives the times and distances by road themselves. Each of the other three ends in [`Findings`]: the model's [`Answer`](model::Answer), from which the text,
//! the JSON, the open sites, the picture and the page are all made.

mod cells;
mod error;
mod lack;
mod needs;
mod note;
mod offline;
mod online;
mod output;
mod progress;
mod readings;
mod routed;
pub mod save;
mod sense;
mod thresholds;

pub use error::PlanError;
pub use hitset_assign::Preference;
pub use hitset_io as io;
pub use hitset_message::{FaultKind, Message};
pub use hitset_model as model;
pub use note::{Note, NoteKind};
pub use offline::{
    Comparison, Coverage, Instance, Optimum, Question, Served, Share, Standing, TripRow, TripTable,
};
pub use online::{
    Plan, PlanOptions, Server, Summary, algorithm_for_shapes, alternatives, stream, stream_to_end,
};
pub use output::{
    Assigned, Curve, Findings, ReportOptions, Tiles, best_and_bound, json_number, rounded,
};
pub use progress::Progress;
#[doc(hidden)]
pub use thresholds::Thresholds;
