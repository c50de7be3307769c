//! Who goes where: the least travel, capacities and targets, each with a proved bound.
//!
//! [`Solver`] finds the sites with the least worst, mean or total travel, which are the p-center, p-median and
//! warehouse problems. Where sites have capacities it answers the questions of covering too. Like every
//! solver here it gives a claim, which the model then recounts.
//!
//! With y saying which sites are open, x who goes where, and u who is unserved, all of these are one model:
//!
//! ```text
//! minimise   Σ_j cost_j·y_j + Σ_ij weight_i·trip_ij·x_ij
//! such that  Σ_j x_ij + u_i = 1,   x_ij ≤ y_j,   Σ_i load_i·x_ij ≤ capacity_j·y_j,   and the sites keep the limit
//! ```

//!
//! ```
//! use hitset_assign::Solver;
//! use hitset_cover::Search;
//! use hitset_model::{Answer, Candidates, Demand, Ids, Measure, Objective, SiteId, SiteList};
//!
//! let depots = Candidates::without_places(Ids::from_iter(["mill", "quarry", "dock"]))?;
//! let minutes = [[4.0, 12.0, 21.0], [30.0, 9.0, 2.0]];
//! let reaches = minutes.map(|row| SiteList::by_value((0..).map(SiteId::new).zip(row)).into());
//! let towns = [Demand::new(reaches.into(), ["Ash", "Elm"].into_iter().collect())?];
//!
//! let objective = Objective::LeastTravel { measure: Measure::Mean, max_sites: Some(1), budget: None };
//! let claim = Solver::new(&depots, &towns).solve(objective, &Search::new(), &mut |_, _| {})?;
//! let answer = Answer::recount(&depots, towns.into(), claim)?;
//! assert_eq!((depots.id(answer.chosen()[0]), answer.travel()), ("quarry", Some(10.5)));
//! assert!(answer.is_optimal());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Without capacities, [`cheapest_reaching`] meets a target, and a [`Preference`] chooses among covers that are
//! equally good. [`order_of_building`], [`sole_weights`] and [`shortfalls`] say more about any answer.

mod bound;
mod capacity;
mod centre;

mod curve;
mod effort;
mod figures;
mod goal;
mod incumbent;
mod median;
mod model;
mod optimise;

mod plan;
mod prefer;
mod problem;
mod relax;
mod seeding;
mod serve;
mod shortlist;
mod solver;
mod stages;
mod target;
mod threshold;
mod travel;
mod units;

#[doc(hidden)]
pub use effort::Thresholds;
pub use figures::{Shortfall, order_of_building, shortfalls, sole_weights};
pub use prefer::Preference;
pub use solver::Solver;
pub use target::{Reaching, cheapest_reaching};
