//! A lower bound from a fixed amount of work, which is the same on every run and machine.

use hitset_model::solving::Deadline;
use hitset_model::{core_count, in_parallel};

use crate::SetSystem;
use crate::bound::{Bound, CostStep};
use crate::dual_search::DualSearch;
use crate::free::FreeSites;
use crate::hindsight::surely_below;
use crate::reduce::reduce;
use crate::subproblem::Subproblem;

/// The relaxation gains little after it has read each member this many times.
const MOST_VISITS_PER_MEMBER: usize = 400;
/// The reductions take about as long as this many visits to each member.
const REDUCING_VISITS: usize = 20;

impl SetSystem {
    /// A cost that no cover can beat, found by reading about `visits` members, or each a few times if
    /// that is more. It does not depend on the time.
    pub fn into_lower_bound(self, visits: usize) -> f64 {
        let (costs, mut whole) = (self.costs.clone(), Subproblem::whole(self));
        FreeSites::take_from(&mut whole);
        let can_reduce = visits >= REDUCING_VISITS * whole.sets.total();
        let taken =
            if can_reduce { reduce(&mut whole, Deadline::NEVER, core_count()) } else { Vec::new() };
        let per_member = (visits / whole.sets.total().max(1)).min(MOST_VISITS_PER_MEMBER);
        let of_component = |subproblem: Subproblem| {
            let mut bound = Bound::first(&subproblem).value;
            if per_member > 0 && subproblem.sets.len() > 1 {
                let visits = per_member * subproblem.sets.total();
                let relaxed =
                    DualSearch::new(&subproblem).bound_after(&subproblem, visits, Deadline::NEVER);
                bound = bound.max(relaxed.value);
            }
            CostStep::of(&subproblem).round_up(bound)
        };
        let of_taken = taken.iter().map(|&site| costs[site as usize]);
        let of_components = in_parallel(whole.into_components(), core_count(), of_component);
        let sum = of_components.into_iter().chain(of_taken).fold(0.0, |a, b| a + b);
        surely_below(sum, costs.len(), &costs)
    }
}
