//! The most weight that can be reached within a limit.

mod accounts;
mod exact;
mod greedy;
mod knapsack;
mod problem;
mod result;
mod rows;
mod search;
mod steps;
mod walk;
mod workers;

pub use result::{Limit, Reached, Step};
pub use steps::curve_limits;
