//! The kinds of work on a budget's points, which run side by side in each round.

use hitset_model::solving::Deadline;

use super::exact::prove;
use super::frontier::Frontier;
use super::knapsack::Knapsack;
use super::local_search::LocalSearch;
use super::problem::Problem;
use crate::relaxation::{BudgetConstraint, Relaxation};

/// How many of a curve's points get prices of their own in a round. Those bound the points between them too.
const PRICED_POINTS: usize = 12;

pub(super) enum Worker<'a> {
    /// Improves the last point's sites.
    ImproveAnswer(LocalSearch<'a>),
    /// Goes through a curve's points, each time starting from the sites of the point before.
    ImproveCurve(LocalSearch<'a>),
    /// Lowers the last point's bound.
    BoundAnswer(Relaxation),
    /// Lowers the bounds of a curve's other points.
    BoundCurve(Relaxation),
}

/// What each worker is given in one round.
#[derive(Clone, Copy)]
pub(super) struct Round<'a> {
    pub problem: &'a Problem,
    pub number: usize,
    pub visits: usize,
    pub deadline: Deadline<'a>,
}

impl Worker<'_> {
    pub fn work(&mut self, frontier: &mut Frontier, round: Round) {
        let last = frontier.last();
        let mut unsolved = frontier.unsolved();
        let is_last_unsolved = unsolved.pop_if(|point| *point == last).is_some();
        match self {
            Self::ImproveAnswer(local_search) if is_last_unsolved => {
                local_search.go_to(&frontier.sites);
                sweep(local_search, frontier, &[last], round);
            }
            Self::BoundAnswer(relaxation) if is_last_unsolved => {
                bound(relaxation, frontier, &[last], round)
            }
            Self::ImproveCurve(local_search) if !unsolved.is_empty() => {
                // Going down from the best sites finds other answers than going up from none.
                if round.number % 2 == 1 {
                    local_search.go_to(&frontier.sites);
                    unsolved.reverse();
                }
                sweep(local_search, frontier, &unsolved, round);
            }
            Self::BoundCurve(relaxation) if !unsolved.is_empty() => {
                let stride = unsolved.len().div_ceil(PRICED_POINTS);
                let mut sample: Vec<_> =
                    unsolved.into_iter().skip(round.number % stride).step_by(stride).collect();
                // It turns round at each end, so that its prices always suit the next point.
                if round.number.is_multiple_of(2) {
                    sample.reverse();
                }
                bound(relaxation, frontier, &sample, round);
            }
            _ => {}
        }
    }
}

pub(super) fn sweep(
    local_search: &mut LocalSearch,
    frontier: &mut Frontier,
    order: &[usize],
    round: Round,
) {
    for &point in order.iter().take_while(|_| !round.deadline.has_passed()) {
        let (budget, limit, visits) =
            (frontier.budgets[point], frontier.limits[point], round.visits / order.len());
        local_search.improve(budget, visits, round.deadline);
        // Sites that just fit on the grid may not really, and the search would keep coming back to them.
        if !local_search.keeps(limit) {
            local_search.improve(
                round.problem.surely_within(budget, local_search.sites().len()),
                visits,
                round.deadline,
            );
        }
        let totals = local_search.settle(limit);
        frontier.offer(point, local_search.sites(), totals);
    }
}

/// Half of each point's visits go into prices, and half into an exact search that uses them.
fn bound(relaxation: &mut Relaxation, frontier: &mut Frontier, order: &[usize], round: Round) {
    let Round { problem, deadline, .. } = round;
    let visits = round.visits / order.len() / 2;
    for &point in order.iter().take_while(|_| !deadline.has_passed()) {
        let budget = frontier.budgets[point];
        relaxation.advance(
            &problem.subproblem,
            Some(BudgetConstraint { weights: &problem.weights, budget }),
            visits,
            deadline,
        );
        let prices = Knapsack::at(problem, &relaxation.prices);
        frontier.tighten(problem, &prices);
        if !frontier.is_solved(point) {
            prove(&prices, frontier, point, Round { visits, ..round });
        }
    }
}
