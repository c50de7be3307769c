//! The kinds of work on a budget's rows, which run side by side in each round.

use super::exact::prove;
use super::knapsack::Knapsack;
use super::problem::Problem;
use super::rows::Rows;
use super::walk::Walk;
use crate::deadline::Deadline;
use crate::relaxation::{Purse, Relaxation};

/// How many of a curve's rows get prices of their own in a round. Those bound the rows between them too.
const PRICED_ROWS: usize = 12;

pub(super) enum Worker<'a> {
    /// Improves the last row's sites.
    Polisher(Walk<'a>),
    /// Goes through a curve's rows, each time starting from the sites of the row before.
    Sweeper(Walk<'a>),
    /// Lowers the last row's bound.
    Prover(Relaxation),
    /// Lowers the bounds of a curve's other rows.
    CurveProver(Relaxation),
}

#[derive(Clone, Copy)]
pub(super) struct Shift<'a> {
    pub problem: &'a Problem,
    pub round: usize,
    pub visits: usize,
    pub deadline: Deadline<'a>,
}

impl Worker<'_> {
    pub fn work(&mut self, rows: &mut Rows, shift: Shift) {
        let last = rows.last();
        let mut unsolved = rows.unsolved();
        let is_last_unsolved = unsolved.pop_if(|row| *row == last).is_some();
        match self {
            Self::Polisher(walk) if is_last_unsolved => {
                walk.go_to(&rows.sites);
                sweep(walk, rows, &[last], shift);
            }
            Self::Prover(relaxation) if is_last_unsolved => bound(relaxation, rows, &[last], shift),
            Self::Sweeper(walk) if !unsolved.is_empty() => {
                // Going down from the best sites finds other answers than going up from none.
                if shift.round % 2 == 1 {
                    walk.go_to(&rows.sites);
                    unsolved.reverse();
                }
                sweep(walk, rows, &unsolved, shift);
            }
            Self::CurveProver(relaxation) if !unsolved.is_empty() => {
                let stride = unsolved.len().div_ceil(PRICED_ROWS);
                let mut sample: Vec<_> =
                    unsolved.into_iter().skip(shift.round % stride).step_by(stride).collect();
                // It turns round at each end, so that its prices always suit the next row.
                if shift.round.is_multiple_of(2) {
                    sample.reverse();
                }
                bound(relaxation, rows, &sample, shift);
            }
            _ => {}
        }
    }
}

pub(super) fn sweep(walk: &mut Walk, rows: &mut Rows, order: &[usize], shift: Shift) {
    for &row in order.iter().take_while(|_| !shift.deadline.has_passed()) {
        let (budget, limit, visits) =
            (rows.budgets[row], rows.limits[row], shift.visits / order.len());
        walk.improve(budget, visits, shift.deadline);
        // Sites that just fit on the grid may not really, and the search would keep coming back to them.
        if !walk.keeps(limit) {
            walk.improve(
                shift.problem.surely_within(budget, walk.sites().len()),
                visits,
                shift.deadline,
            );
        }
        let find = walk.settle(limit);
        rows.offer(row, walk.sites(), find);
    }
}

/// Half of each row's visits go into prices, and half into an exact search that uses them.
fn bound(relaxation: &mut Relaxation, rows: &mut Rows, order: &[usize], shift: Shift) {
    let Shift { problem, deadline, .. } = shift;
    let visits = shift.visits / order.len() / 2;
    for &row in order.iter().take_while(|_| !deadline.has_passed()) {
        let budget = rows.budgets[row];
        relaxation.advance(
            &problem.part,
            Some(Purse { weights: &problem.weights, budget }),
            visits,
            deadline,
        );
        let prices = Knapsack::at(problem, &relaxation.prices);
        rows.tighten(problem, &prices);
        if !rows.is_solved(row) {
            prove(problem, &prices, (rows, row), visits, deadline);
        }
    }
}
