//! Settles a branch in which every site is open or closed, so that only the assignment is left.

use hitset_model::solving::Margin;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use super::{State, Task};
use crate::capacity::{self, Ledger, Walk, enumerate};
use crate::goal::{Aim, exceeds};
use crate::incumbent::Incumbent;
use crate::model::{Model, Vicinity};

/// Before every packing is tried, a good one is sought for so many visits, which rules out most.
const REPACKING_VISITS_PER_REQUEST: usize = 3000;

pub(super) struct Leaf {
    /// No plan with these sites is both better than the best and below this. It is infinite once that is settled.
    pub bound: f64,
    pub visits: usize,
}

/// Offers the best plan with the open sites.
pub(super) fn settle(
    model: &Model,
    states: &[State],
    best: &mut Incumbent,
    task: Task,
    most_visits: usize,
) -> Leaf {
    let is_open: Vec<_> = states.iter().map(|&state| state == State::Open).collect();
    let is_complete = |request: usize| model.horizons[request].is_infinite();
    if model.problem.room.is_none() {
        let plan = model.plan_of(&is_open);
        // A request that lists no open site may have one beyond its horizon.
        let is_exact =
            plan.unserved_units(model.problem).iter().all(|&(request, _)| is_complete(request));
        best.offer(plan);
        return Leaf {
            bound: if is_exact { f64::INFINITY } else { 0.0 },
            visits: model.pairs.total(),
        };
    }
    let mut leaf = with_capacities(model, &is_open, best, task, most_visits);
    if !(0..model.request_count()).all(is_complete) {
        leaf.bound = 0.0;
    }
    leaf
}

/// What the least-cost flow among some open sites proves. No plan with them has less *energy* than that flow, where
/// the energy is the travel plus the penalties for what is unserved.
struct FlowBound {
    /// No plan with these sites has a lower value.
    value: f64,
    /// A plan's energy is at most its value plus this.
    offset: f64,
    serves_enough: bool,
}

impl FlowBound {
    fn of(flow: &Ledger, vicinity: &Vicinity, is_open: &[bool], allowance: f64) -> Self {
        let model = flow.model;
        let open_costs = model.terms.opening.iter().zip(is_open).filter(|(_, is_open)| **is_open);
        let opening: f64 = open_costs.map(|(cost, _)| cost).sum();
        let (rate, unserved) = (capacity::rate_of_priority(model, vicinity), flow.unserved());
        let serves_enough = !exceeds(model.problem, unserved, allowance);
        let with_travel = opening + flow.totals.travel;
        let value = match model.goal.aim {
            Aim::Unserved { .. } => flow.totals.penalty,
            Aim::Cost { .. } if serves_enough => opening,
            Aim::Travel { .. } if serves_enough => {
                with_travel + rate * (unserved - allowance).min(0.0)
            }
            Aim::Travel { .. } if allowance > 0.0 => with_travel + rate * (unserved - allowance),
            // Penalties outweigh any trip, so where everyone must be served the flow serves all who can be.
            Aim::Cost { .. } | Aim::Travel { .. } => f64::INFINITY,
        };
        let offset = match model.goal.aim {
            Aim::Unserved { .. } => 0.0,
            Aim::Cost { .. } => allowance,
            Aim::Travel { .. } => rate * allowance - opening,
        };
        Self { value, offset, serves_enough }
    }
}

fn with_capacities(
    model: &Model,
    is_open: &[bool],
    best: &mut Incumbent,
    task: Task,
    most_visits: usize,
) -> Leaf {
    let vicinity = Vicinity::of_sites(model, is_open);
    let penalties = capacity::penalties(model, &vicinity, task.allowance);
    let flow = Ledger::flowing(model, &vicinity, penalties, is_open, task.deadline);
    let visits = model.pairs.total() + flow.visits;
    if flow.is_late() {
        return Leaf { bound: 0.0, visits };
    }
    let bound = FlowBound::of(&flow, &vicinity, is_open, task.allowance);
    if bound.value >= task.cutoff {
        return Leaf { bound: f64::INFINITY, visits };
    }
    if model.problem.needs_packing() {
        return with_whole_requests(flow, &bound, best, task, most_visits);
    }
    best.offer(flow.plan());
    let is_settled = bound.serves_enough
        || !model.goal.counts_travel()
        || best.task(task.deadline).cutoff <= bound.value;
    Leaf { bound: if is_settled { f64::INFINITY } else { bound.value }, visits }
}

/// Rounds a flow to a good packing, and then tries every packing that the flow's prices do not rule out.
fn with_whole_requests(
    mut flow: Ledger,
    bound: &FlowBound,
    best: &mut Incumbent,
    task: Task,
    most_visits: usize,
) -> Leaf {
    /// The enumeration gets one of so many of a round's visits.
    const ENUMERATING_DIVISOR: usize = 8;
    let (model, prices) = (flow.model, flow.prices.clone());
    let random = ChaCha8Rng::seed_from_u64((model.pairs.total() + flow.visits) as u64);
    flow.make_whole();
    let mut walk = Walk::new(flow, task, &[], random);
    walk.repack_for(best, (REPACKING_VISITS_PER_REQUEST * model.request_count()).min(most_visits));

    // A packing with more energy than this is no better than the best plan.
    let most_energy = |best: &Incumbent| match (model.goal.aim, best.task(task.deadline).cutoff) {
        (_, cutoff) if cutoff <= bound.value || best.is_enough() => f64::NEG_INFINITY,
        (Aim::Cost { .. }, _) => {
            let margin = Margin::of_sum(model.request_count(), model.problem.total_priority);
            margin.raise(bound.offset).max(f64::MIN_POSITIVE)
        }
        (_, cutoff) => cutoff + bound.offset,
    };
    let may_leave_unserved = task.allowance > 0.0 || matches!(model.goal.aim, Aim::Unserved { .. });
    let search = enumerate::Search::new(&walk.ledger, &prices, may_leave_unserved);
    let (is_finished, own_visits) =
        search.run(most_energy(best), most_visits / ENUMERATING_DIVISOR, |plan| {
            best.offer(plan);
            most_energy(best)
        });
    let visits = model.pairs.total() + walk.ledger.visits + own_visits;
    Leaf { bound: if is_finished { f64::INFINITY } else { bound.value }, visits }
}
