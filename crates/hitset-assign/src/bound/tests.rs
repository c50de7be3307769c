//! The relaxation on short lists, beside the optimum over all the pairs.
//!
//! A search caps its bound at its best plan, which hides a false bound wherever that plan is optimal.

use hitset_cover::Limit;
use hitset_model::solving::Deadline;
use hitset_model::{Candidates, Demand, Ids, SiteId, SiteList};
use rand::RngExt;

use super::{AscentLimit, DualAscent, State, Task};
use crate::goal::{Aim, Goal};
use crate::model::Model;
use crate::plan::Plan;
use crate::problem::{Priority, Problem};

const SITES: [&str; 6] = ["a", "b", "c", "d", "e", "f"];
const REQUESTS: [&str; 9] = ["1", "2", "3", "4", "5", "6", "7", "8", "9"];

#[test]
fn a_bound_on_short_lists_holds_for_the_unlisted_sites() {
    for seed in 0..40 {
        let mut random = hitset_testkit::rng(seed);
        let trips = REQUESTS.map(|_| SITES.map(|_| random.random_range(1.0..100.0_f64)));
        let total = |one: usize, other: usize| -> f64 {
            trips.iter().map(|row| row[one].min(row[other])).sum()
        };
        let totals = (0..SITES.len()).flat_map(|one| (0..one).map(move |other| total(one, other)));
        let optimum = totals.fold(f64::INFINITY, f64::min);

        let mut candidates = Candidates::without_places(Ids::from_iter(SITES)).unwrap();
        // These bind nobody, but take the other way of climbing.
        if seed % 2 == 1 {
            candidates = candidates.with_capacities(vec![100.0; SITES.len()]).unwrap();
        }
        let reaches = trips.map(|row| SiteList::by_value((0..).map(SiteId::new).zip(row)).into());
        let demand = [Demand::new(reaches.into(), REQUESTS.into_iter().collect()).unwrap()];
        let problem = Problem::new(&candidates, &demand, false, Priority::Everyone).unwrap();
        let goal = Goal::new(Aim::Travel { counts_costs: false }, Some(Limit::Sites(2)));
        let horizons = problem.nearest.iter().map(|trip| trip.1 + 10.0).collect();
        let model = Model::new(&problem, goal, problem.all_sites(), horizons);

        let start = Plan::to_nearest(&problem, &[0, 1], f64::INFINITY);
        let task = Task {
            allowance: 0.0,
            best: start.travel,
            cutoff: 2.0 * start.travel,
            deadline: Deadline::NEVER,
        };
        let (states, limit) =
            (State::at_the_root(&model.terms), AscentLimit { steps: 1000, visits: usize::MAX });
        let bound =
            DualAscent::from(&model, &start).ascend(&model, &states, task, limit).relaxed.value;
        let at_the_nearest: f64 = problem.nearest.iter().map(|trip| trip.1).sum();
        assert!(at_the_nearest < bound && bound <= optimum, "seed {seed}: {bound}, {optimum}");
    }
}
