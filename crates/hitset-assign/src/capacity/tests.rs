//! A flow that is repaired as sites open and close, beside one that is worked out anew.

use hitset_model::solving::Deadline;
use hitset_model::{Candidates, Demand, Ids, SiteId, SiteList};
use rand::RngExt;

use super::{Ledger, penalties};
use crate::goal::{Aim, Goal};
use crate::model::{Model, Vicinity};
use crate::problem::{Priority, Problem};

const SITES: [&str; 6] = ["a", "b", "c", "d", "e", "f"];
const REQUESTS: [&str; 9] = ["1", "2", "3", "4", "5", "6", "7", "8", "9"];

#[test]
fn a_repaired_flow_costs_as_little_as_a_new_one() {
    for seed in 0..40 {
        let mut random = hitset_testkit::rng(seed);
        let capacities = SITES.map(|_| f64::from(random.random_range(4..20)));
        let loads = REQUESTS.map(|_| f64::from(random.random_range(1..8)));
        let reaches = REQUESTS.map(|_| {
            let trips = SITES.map(|_| random.random_range(1.0..100.0));
            SiteList::by_value((0..).map(SiteId::new).zip(trips)).into()
        });
        let candidates = Candidates::without_places(Ids::from_iter(SITES)).unwrap();
        let candidates = candidates.with_capacities(capacities.into()).unwrap();
        let demand = Demand::new(reaches.into(), REQUESTS.into_iter().collect()).unwrap();
        let demand = [demand.with_loads(loads.into()).unwrap()];
        let problem = Problem::new(&candidates, &demand, true, Priority::Everyone).unwrap();
        let goal = Goal::new(Aim::Travel { counts_costs: false }, None);
        let model =
            Model::new(&problem, goal, problem.all_sites(), vec![f64::INFINITY; REQUESTS.len()]);
        let vicinity = Vicinity::of_sites(&model, &[true; SITES.len()]);
        let flow_of = |is_open: &[bool]| {
            let penalties = penalties(&model, &vicinity, 0.0);
            Ledger::flowing(&model, &vicinity, penalties, is_open, Deadline::NEVER)
        };
        let cost = |flow: &Ledger| flow.totals.travel + flow.totals.penalty;

        let mut flow = flow_of(&[true; SITES.len()]);
        for _ in 0..30 {
            let site = random.random_range(0..SITES.len());
            if flow.is_open[site] {
                flow.close(site)
            } else {
                flow.open(site)
            }
            flow.settle(0);
            if random.random_bool(0.3) {
                flow.undo()
            } else {
                flow.commit()
            }
            let (repaired, new) = (cost(&flow), cost(&flow_of(&flow.is_open)));
            assert!((repaired - new).abs() <= 1e-9 * new, "seed {seed}: {repaired} and {new}");
        }
    }
}
