//! Questions about requests that are all known: today's coverage, the best sites, and how the online
//! algorithms compare with those.

mod compare;
mod coverage;
mod instance;
mod lister;
pub(crate) mod objectives;
mod optimum;
mod question;
mod searcher;
mod served;
mod share;
mod trip_table;

pub use compare::Comparison;
pub use coverage::Coverage;
pub use instance::Instance;
pub use optimum::Optimum;
pub use question::Question;
pub use served::{Served, Standing};
pub use share::Share;
pub use trip_table::{TripRow, TripTable};
