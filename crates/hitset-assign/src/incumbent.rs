//! The best plan so far, and what a bound must reach to prove it optimal.

use hitset_model::solving::Deadline;

use crate::bound::Task;
use crate::goal::{Aim, Goal, OPTIMALITY_GAP, exceeds};
use crate::plan::Plan;
use crate::problem::Problem;
use crate::units::Step;

#[derive(Clone)]
pub(crate) struct Incumbent<'a> {
    problem: &'a Problem<'a>,
    pub goal: Goal,
    step: Option<Step>,
    pub plan: Plan,
}

impl<'a> Incumbent<'a> {
    pub fn new(problem: &'a Problem<'a>, goal: Goal, plan: Plan) -> Self {
        Self { problem, goal, step: goal.step(problem), plan }
    }

    /// Keeps a plan if it is better, and says whether it is.
    pub fn offer(&mut self, plan: Plan) -> bool {
        let is_better = self.goal.is_better(self.problem, &plan, &self.plan);
        if is_better {
            self.plan = plan;
        }
        is_better
    }

    pub fn value(&self) -> f64 {
        self.goal.value(&self.plan)
    }

    /// Whether the goal asks for no better plan.
    pub fn is_enough(&self) -> bool {
        matches!(self.goal.aim, Aim::Unserved { enough } if !exceeds(self.problem, self.plan.unserved, enough.unwrap_or(0.0)))
    }

    pub fn task<'d>(&self, deadline: Deadline<'d>) -> Task<'d> {
        let best = self.value();
        // What is unserved may be next to nothing, so its gap is a share of all the demand.
        let gap = OPTIMALITY_GAP
            * if self.goal.allowance(&self.plan).is_some() {
                best
            } else {
                self.problem.total_priority
            };
        let cutoff = match (self.goal.aim, self.step) {
            (Aim::Unserved { enough: Some(enough) }, _) => enough + gap,
            (_, Some(step)) if step.size() > 4.0 * gap => best - step.size() + gap,
            _ => best - gap,
        };
        Task { allowance: self.goal.allowance(&self.plan).unwrap_or(0.0), best, cutoff, deadline }
    }

    /// A bound, raised to the next value that a plan can have.
    pub fn sharpened(&self, bound: f64) -> f64 {
        self.step.map_or(bound, |step| step.at_least(bound)).min(self.value()).max(0.0)
    }
}
