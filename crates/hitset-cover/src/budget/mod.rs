//! The most weight that can be reached within a limit, which is the maximal covering location problem:
//!
//! ```text
//! maximise   Σ_i weight_i·z_i
//! such that  Σ_{j in set i} x_j ≥ need_i·z_i,      Σ_j cost_j·x_j ≤ limit,      x_j, z_i ∈ {0, 1}
//! ```
//!
//! x says which sites are chosen, and z which sets are covered. For a limit on the number of sites, each costs 1. A
//! [local search](local_search) finds the sites, [dual prices](knapsack) give an upper bound, and [branch and
//! bound](exact) closes small gaps. The [frontier] keeps the best of each for every limit of a curve.

mod exact;
mod frontier;
mod greedy;
mod knapsack;
mod local_search;
mod offsets;
mod problem;
mod result;
mod search;
mod steps;
mod true_totals;
mod workers;

pub use result::{Limit, Reached, Step};
pub use steps::curve_limits;
