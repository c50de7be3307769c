//! Figures about an answer that take a search of their own: the order of building, what each site alone
//! is worth among capacities, and where room is lacking.

mod order;
mod shortfall;

use hitset_cover::Search;
use hitset_model::{Answer, SiteId};
use hitset_online::Error;

pub use self::order::order_of_building;
pub use self::shortfall::{Shortfall, shortfalls};
use crate::capacity::first::model_of;
use crate::capacity::{Ledger, penalties};
use crate::effort::{Effort, Thresholds};
use crate::goal::{Aim, Goal};
use crate::model::{Model, Vicinity};
use crate::plan::{Leg, Plan};
use crate::problem::{Priority, Problem};

fn problem_of(answer: &Answer) -> Result<Problem<'_>, Error> {
    let may_split = answer.allocation().is_some_and(|allocation| allocation.may_split());
    Problem::new(answer.candidates(), answer.demand(), may_split, Priority::Weight)
}

fn open_sites(answer: &Answer) -> Vec<u32> {
    answer.open_in_order().iter().map(|site| site.index() as u32).collect()
}

/// The answer's own allocation, as a plan.
fn plan_of(problem: &Problem, answer: &Answer) -> Plan {
    let legs = |(request, &origin): (usize, &u32)| {
        let portions =
            answer.allocation().into_iter().flat_map(move |own| own.portions(origin as usize));
        portions.map(move |portion| Leg {
            request: request as u32,
            site: portion.site.index() as u32,
            units: (portion.share * problem.units(request) as f64).round() as i64,
            value: portion.distance.unwrap_or(0.0),
        })
    };
    Plan::new(problem, problem.origins.iter().enumerate().flat_map(legs).collect())
}

/// The model of an answer's open sites, for the most that they can serve. It has the answer's own pairs.
fn model_of_open<'a>(problem: &'a Problem<'a>, answer: &Answer, plan: &Plan) -> Model<'a> {
    let (search, goal) = (Search::new(), Goal::new(Aim::Unserved { enough: None }, None));
    let model =
        model_of(problem, goal, &open_sites(answer), &Effort::of(&search, Thresholds::default()));
    let mut horizons = model.horizons.clone();
    plan.legs.iter().for_each(|leg| {
        horizons[leg.request as usize] =
            horizons[leg.request as usize].max(leg.value * (1.0 + 1e-9))
    });
    if horizons == model.horizons {
        model
    } else {
        Model::new(problem, goal, open_sites(answer), horizons)
    }
}

/// For each open site of an answer, in its order, the weight that would be lost without it.
///
/// With capacities, its requests may go to any other open site that has room or can make room. Where they
/// must stay whole, that is as far as one quick reassignment finds.
pub fn sole_weights(answer: &Answer) -> Result<Vec<f64>, Error> {
    let Some(_) = answer.allocation() else {
        let sole = |&site: &SiteId| answer.journeys().map_or(0.0, |own| own.sole_weight(site));
        return Ok(answer.open_in_order().iter().map(sole).collect());
    };
    let problem = problem_of(answer)?;
    let plan = plan_of(&problem, answer);
    let model = model_of_open(&problem, answer, &plan);
    let is_open = vec![true; model.site_count()];
    let vicinity = Vicinity::of_sites(&model, &is_open);
    let (penalties, never) =
        (penalties(&model, &vicinity, 0.0), hitset_model::solving::Deadline::NEVER);
    let mut ledger = match problem.needs_packing() {
        true => Ledger::packed(
            &model,
            &vicinity,
            penalties,
            &Plan { sites: open_sites(answer), ..plan },
            never,
        ),
        false => Ledger::flowing(&model, &vicinity, penalties, &is_open, never),
    };
    let unserved = ledger.unserved();
    let lost_without = |site: u32| {
        ledger.close(model.positions[site as usize] as usize);
        ledger.settle(0);
        let lost = hitset_model::Total::from_iter([ledger.unserved(), -unserved]).value();
        ledger.undo();
        lost.max(0.0)
    };
    Ok(open_sites(answer).into_iter().map(lost_without).collect())
}
