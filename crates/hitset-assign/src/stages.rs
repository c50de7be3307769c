//! One question as a lexicographic optimisation in three stages:
//!
//! 1. Serve the most weight, or as much as a target asks.
//! 2. Among the plans that serve as much, minimise the objective: the cost, or the travel.
//! 3. Among the plans that are as good, shorten the trips.

use hitset_cover::Limit;
use hitset_model::{Measure, Objective};
use hitset_online::{Error, ErrorKind};

use crate::capacity::first::{assign, topped_up};
use crate::effort::Effort;
use crate::goal::{Aim, Floor, Goal, OPTIMALITY_GAP, exceeds};
use crate::optimise::{Outcome, optimise};
use crate::plan::Plan;
use crate::problem::Problem;
use crate::relax::{Uncapacitated, without_capacities};
use crate::seeding::{seed, with_room};
use crate::{centre, serve};

/// The most of the time that goes into serving more, where an objective is still to follow.
const SERVING_SHARE: f64 = 0.4;
/// And of what is left once the objective is settled.
const SECOND_SERVING_SHARE: f64 = 0.7;
/// The share of the time that is kept for shortening the trips, and the most rounds that that takes.
const SHORTENING_SHARE: f64 = 0.1;
const SHORTENING_ROUNDS: u32 = 14;

/// The last steps sum the trips anew, so a proved plan may end a little further from its bound than it was.
const GAP_AFTER_LAST_STEPS: f64 = 4.0 * OPTIMALITY_GAP;

/// What a question asks for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Asked {
    MostWeight,
    /// With at least some weight served, or with `None` all that can be.
    LeastCost(Option<f64>),
    LeastTravel(Measure),
}

impl Asked {
    /// With the limit, if there is one. `total_weight` is that of all the demand.
    pub fn of(objective: Objective, total_weight: f64) -> Result<(Self, Option<Limit>), Error> {
        let refusal = |message: &str| Err(Error::new(ErrorKind::Value, message));
        let (asked, limit) = match objective {
            Objective::CheapestCover => (Self::LeastCost(None), None),
            Objective::CheapestReaching(share) if (0.0..=1.0).contains(&share) => {
                (Self::LeastCost(Some(Objective::weight_for(share, total_weight))), None)
            }
            Objective::MostWeightWithSites(count) => (Self::MostWeight, Some(Limit::Sites(count))),
            Objective::MostWeightWithBudget(budget) => {
                (Self::MostWeight, Some(Limit::Cost(budget)))
            }
            Objective::LeastTravel { max_sites: Some(_), budget: Some(_), .. } => {
                return refusal("there are two limits; give one");
            }
            Objective::LeastTravel { measure, max_sites, budget } => (
                Self::LeastTravel(measure),
                max_sites.map(Limit::Sites).or(budget.map(Limit::Cost)),
            ),
            _ => return refusal("the objective is unknown, or its share is not from 0 to 1"),
        };
        limit.map_or(Ok(()), Limit::check).map(|()| (asked, limit))
    }
}

/// The answer to a question.
#[derive(Clone, Debug)]
pub(crate) struct Found {
    pub plan: Plan,
    /// No plan that serves as much has a lower cost or travel.
    pub lower_bound: f64,
    /// No plan within the limit serves more weight.
    pub most_weight: f64,
    pub is_optimal: bool,
}

/// What the first two stages have come to.
struct Outcomes {
    served: Outcome,
    met: Outcome,
}

#[derive(Clone, Copy)]
pub(crate) struct Question<'a> {
    pub problem: &'a Problem<'a>,
    pub asked: Asked,
    pub limit: Option<Limit>,
    /// Its answer without the capacities, once there is one.
    pub relaxed: Option<&'a Uncapacitated>,
}

impl Question<'_> {
    fn all_weight(&self) -> f64 {
        self.problem.weights.iter().copied().collect::<hitset_model::Total>().value()
    }

    /// The goal of the stage that meets the objective. The worst trip has a search of its own.
    fn goal(&self, served: &Plan) -> Goal {
        let has_costs = self.problem.travel.candidates.sites().has_costs();
        let aim = match self.asked {
            Asked::MostWeight => Aim::Unserved { enough: None },
            Asked::LeastCost(_) => match self
                .spare_weight()
                .filter(|&spare| !exceeds(self.problem, served.unserved, spare))
            {
                Some(spare) => Aim::Cost { allowance: spare, must_serve: false },
                None => Aim::Cost { allowance: served.unserved, must_serve: true },
            },
            Asked::LeastTravel(measure) => {
                Aim::Travel { counts_costs: measure == Measure::Total && has_costs }
            }
        };
        Goal { floor: self.floor(), ..Goal::new(aim, self.limit) }
    }

    fn floor(&self) -> Floor {
        self.relaxed.map(|own| own.floor).unwrap_or_default()
    }

    /// The weight that a target can do without, unless it asks for more than there is.
    pub fn spare_weight(&self) -> Option<f64> {
        let Asked::LeastCost(Some(weight)) = self.asked else { return None };
        Some(self.all_weight() - weight).filter(|&spare| spare >= 0.0)
    }

    pub fn is_better(&self, plan: &Plan, other: &Plan) -> bool {
        let goal = self.goal(other);
        match self.asked {
            Asked::LeastTravel(Measure::Worst) => {
                goal.allows(plan) && centre::is_better(self.problem, plan, other)
            }
            _ => goal.is_better(self.problem, plan, other),
        }
    }

    /// A sum of weighted trips, or a bound on that, in the objective's own terms.
    fn in_own_terms(&self, value: f64, plan: &Plan) -> f64 {
        match self.asked {
            Asked::LeastTravel(Measure::Mean) if plan.served_weight > 0.0 => {
                value / plan.served_weight
            }
            _ => value,
        }
    }

    /// The objective's value, if that is a cost or travel.
    pub fn value(&self, plan: &Plan) -> f64 {
        match self.asked {
            Asked::LeastTravel(Measure::Worst) => plan.worst,
            _ => self.in_own_terms(self.goal(plan).value(plan), plan),
        }
    }

    /// `report` is told the objective's value so far, and the bound.
    pub fn answer(
        &self,
        effort: &Effort,
        shortens: bool,
        report: &mut dyn FnMut(f64, f64),
    ) -> Result<Found, Error> {
        let relax = || without_capacities(self, &effort.share(1.0 - SHORTENING_SHARE));
        let relaxed = self.problem.room.is_some().then(relax).transpose()?;
        Question { relaxed: relaxed.as_ref(), ..*self }.in_stages(effort, shortens, report)
    }

    fn in_stages(
        &self,
        effort: &Effort,
        shortens: bool,
        report: &mut dyn FnMut(f64, f64),
    ) -> Result<Found, Error> {
        let shortens =
            shortens && !matches!(self.asked, Asked::LeastTravel(Measure::Mean | Measure::Total));
        let main = effort.share(if shortens { 1.0 - SHORTENING_SHARE } else { 1.0 });
        let Outcomes { served, met } = self.serve_and_meet(&main, report)?;
        let lower_bound = self.in_own_terms(met.bound, &met.plan);
        let plan = if shortens { self.shortened(met.plan, effort) } else { met.plan };
        let plan = self.with_spare_room_used(plan);
        let serves_most =
            served.is_proved || self.meets_target(&served.plan) || plan.unserved <= served.bound;
        // The last steps may have served a few more, whose trips the bound did not count.
        let is_optimal = serves_most
            && met.is_proved
            && (self.asked == Asked::MostWeight
                || self.value(&plan) <= lower_bound * (1.0 + GAP_AFTER_LAST_STEPS));
        Ok(Found {
            lower_bound: lower_bound.min(self.value(&plan)),
            most_weight: self.most_weight(served.bound),
            is_optimal,
            plan,
        })
    }

    /// The first two stages. If the objective is settled early while it is still open whether more would fit, the
    /// time that is left goes into serving more.
    fn serve_and_meet(
        &self,
        effort: &Effort,
        report: &mut dyn FnMut(f64, f64),
    ) -> Result<Outcomes, Error> {
        let problem = self.problem;
        let served = self.serve(effort, report)?;
        let mut met = self.meet(&served.plan, effort, report)?;
        let more_may_fit =
            !served.is_proved && problem.room.is_some() && !self.meets_target(&met.plan);
        if !(met.is_proved && more_may_fit) || self.asked == Asked::MostWeight {
            return Ok(Outcomes { served, met });
        }
        let for_serving = effort.share(SECOND_SERVING_SHARE);
        let more =
            optimise(problem, self.serving(None), met.plan.clone(), &for_serving, &mut |_, _| {});
        if exceeds(problem, met.plan.unserved, more.plan.unserved) {
            met = self.meet(&more.plan, effort, report)?;
        }
        Ok(Outcomes { served: Outcome { bound: more.bound.max(served.bound), ..more }, met })
    }

    /// Sends unserved requests to the plan's sites that still have room, as far as that keeps the worst trip.
    fn with_spare_room_used(&self, plan: Plan) -> Plan {
        if self.problem.room.is_none() {
            return plan;
        }
        let horizon = if self.asked == Asked::LeastTravel(Measure::Worst) {
            plan.worst
        } else {
            f64::INFINITY
        };
        let fuller = topped_up(self.problem, plan.clone(), &plan.sites, horizon);
        if fuller.legs.len() > plan.legs.len() || fuller.unserved < plan.unserved {
            fuller
        } else {
            plan
        }
    }

    fn meets_target(&self, plan: &Plan) -> bool {
        matches!(self.goal(plan).aim, Aim::Cost { must_serve: false, .. })
    }

    /// The most weight that is served, if at least some priority is not.
    fn most_weight(&self, unserved: f64) -> f64 {
        (self.problem.total_priority - unserved).min(self.all_weight())
    }

    fn serving(&self, enough: Option<f64>) -> Goal {
        let floor = self.relaxed.map(|own| own.unserved_floor).unwrap_or_default();
        Goal { floor, ..Goal::new(Aim::Unserved { enough }, self.limit) }
    }

    /// The first stage, which serves the most or as much as a target asks.
    pub fn serve(
        &self,
        effort: &Effort,
        report: &mut dyn FnMut(f64, f64),
    ) -> Result<Outcome, Error> {
        let problem = self.problem;
        let (goal, random) = (self.goal(&Plan::new(problem, Vec::new())), &mut effort.random(0));
        let sites = match self.relaxed {
            Some(relaxed) => with_room(problem, &goal, &relaxed.plan.sites, random),
            None => seed(problem, &goal, random),
        };
        if self.asked == Asked::MostWeight {
            return serve::most(problem, self.serving(None), &sites, effort, &mut |plan, bound| {
                report(plan.served_weight, self.most_weight(bound))
            });
        }
        let serve = |enough| {
            serve::most(
                problem,
                self.serving(enough),
                &sites,
                &effort.share(SERVING_SHARE),
                &mut |_, _| {},
            )
        };
        let served = serve(self.spare_weight())?;
        // A target that is out of reach leaves the question of how much is not.
        let misses_target = self.spare_weight().is_some() && !self.meets_target(&served.plan);
        if misses_target { serve(None) } else { Ok(served) }
    }

    /// The second stage, which meets the objective among the plans that serve as much as one does.
    pub fn meet(
        &self,
        served: &Plan,
        effort: &Effort,
        report: &mut dyn FnMut(f64, f64),
    ) -> Result<Outcome, Error> {
        let (problem, goal) = (self.problem, self.goal(served));
        match self.asked {
            Asked::MostWeight => Ok(Outcome { plan: served.clone(), bound: 0.0, is_proved: true }),
            Asked::LeastTravel(Measure::Worst) => {
                let limit = self.limit.unwrap_or(Limit::Sites(problem.site_count()));
                centre::least_worst(problem, limit, self.floor(), served.clone(), effort, report)
            }
            _ => {
                let start = self.with_nearest_assignment(goal, served.clone(), effort);
                Ok(optimise(problem, goal, start, effort, &mut |plan, bound| {
                    report(self.value(plan), self.in_own_terms(bound, plan))
                }))
            }
        }
    }

    /// The plan, or its sites with a better assignment for a goal of travel.
    fn with_nearest_assignment(&self, goal: Goal, plan: Plan, effort: &Effort) -> Plan {
        let other = (self.problem.room.is_some() && goal.counts_travel())
            .then(|| assign(self.problem, goal, &plan.sites, effort));
        other.filter(|other| goal.is_better(self.problem, other, &plan)).unwrap_or(plan)
    }

    /// A plan that is as good by the objective, and whose trips are as short as a brief search makes them.
    fn shortened(&self, plan: Plan, effort: &Effort) -> Plan {
        let (horizon, limit) = match (self.asked, self.limit) {
            (Asked::LeastTravel(_), limit) => (plan.worst, limit),
            (_, Some(Limit::Sites(_))) => (f64::INFINITY, Some(Limit::Sites(plan.new_site_count))),
            _ => (f64::INFINITY, Some(Limit::Cost(plan.cost))),
        };
        let goal = Goal { horizon, ..Goal::new(Aim::Travel { counts_costs: false }, limit) };
        let start = self.with_nearest_assignment(goal, plan, effort);
        if effort.deadline.has_passed() {
            start
        } else {
            optimise(
                self.problem,
                goal,
                start,
                &effort.for_rounds(SHORTENING_ROUNDS),
                &mut |_, _| {},
            )
            .plan
        }
    }
}
