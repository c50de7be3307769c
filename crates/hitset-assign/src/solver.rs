//! The way in for travel and capacities: a model and an objective in, a claim out.

use hitset_cover::Search;
use hitset_model::{Candidates, Claim, Demand, Objective, Total};
use hitset_online::{Error, ErrorKind, OpenSet, Reach};

use crate::capacity::first::assign;
use crate::curve::curve_up_to;
use crate::effort::{Effort, Thresholds};
use crate::goal::{Aim, Goal};
use crate::problem::{Priority, Problem};
use crate::stages::{Asked, Question};

/// The share of the time that goes into the answer, if a curve is to follow.
const SHARE_BEFORE_A_CURVE: f64 = 0.6;

/// Finds the sites with the least travel, or the best by any objective where they have capacities.
///
/// It serves as much weight as the limit and the capacities allow, and only then minimises. Its bound holds
/// for every plan that serves as much. An answer is optimal once the bound is within a billionth of it.
#[derive(Clone, Copy, Debug)]
pub struct Solver<'a> {
    candidates: &'a Candidates,
    demand: &'a [Demand],
    may_split: bool,
    has_curve: bool,
    thresholds: Thresholds,
}

fn unsupported(message: String) -> Error {
    Error::new(ErrorKind::Unsupported, message)
}

impl<'a> Solver<'a> {
    /// For some sites and all their requests, which may come in any number of parts.
    pub fn new(candidates: &'a Candidates, demand: &'a [Demand]) -> Self {
        Self {
            candidates,
            demand,
            may_split: false,
            has_curve: false,
            thresholds: Thresholds::default(),
        }
    }

    /// Whether a request may be shared among several sites that have capacities.
    pub fn splitting(self, may_split: bool) -> Self {
        Self { may_split, ..self }
    }

    /// Whether to find the best for smaller limits too.
    pub fn with_curve(self, has_curve: bool) -> Self {
        Self { has_curve, ..self }
    }

    #[doc(hidden)]
    pub fn with_thresholds(self, thresholds: Thresholds) -> Self {
        Self { thresholds, ..self }
    }

    /// Searches for as long as `search` says. `report` is told the objective's value so far, and the bound.
    ///
    /// It is an error if a request needs several sites, if travel is asked of a list without values, or if the
    /// objective is one of covering and the sites have no capacities: that is for [`Search`] itself.
    pub fn solve(
        &self,
        objective: Objective,
        search: &Search,
        report: &mut dyn FnMut(f64, f64),
    ) -> Result<Claim, Error> {
        let effort = Effort::of(search, self.thresholds);
        let requests = || self.demand.iter().flat_map(Demand::requests);
        let (asked, limit) = Asked::of(
            objective,
            requests().map(|request| request.weight).collect::<Total>().value(),
        )?;
        self.check(asked)?;
        let priority = if matches!(asked, Asked::MostWeight | Asked::LeastCost(Some(_))) {
            Priority::Weight
        } else {
            Priority::Everyone
        };
        let problem = Problem::new(self.candidates, self.demand, self.may_split, priority)?;
        let question = Question { problem: &problem, asked, limit, relaxed: None };
        let has_groups = requests().any(|request| request.group.is_some());
        let of_given = || {
            assign(
                &problem,
                Goal::new(Aim::Travel { counts_costs: false }, None),
                &problem.given,
                &effort.share(0.1),
            )
        };
        let needs_before = has_groups || !self.candidates.open_at_start().is_empty();
        let before =
            (problem.room.is_some() && needs_before).then(|| of_given().allocation(&problem));

        let mut found = question.answer(
            &effort.share(if self.has_curve { SHARE_BEFORE_A_CURVE } else { 1.0 }),
            true,
            report,
        )?;
        let curve =
            self.has_curve.then(|| curve_up_to(&question, &mut found, &effort)).transpose()?;
        let bound = if asked == Asked::MostWeight { found.most_weight } else { found.lower_bound };
        let mut claim = Claim::new(objective, found.plan.new_sites(&problem), bound)
            .optimal(found.is_optimal)
            .with_curve(curve);
        if problem.room.is_some() || found.plan.unserved > 0.0 {
            claim = claim.covering_at_most(found.most_weight);
        }
        Ok(if problem.room.is_some() {
            claim.allocating(found.plan.allocation(&problem), before)
        } else {
            claim
        })
    }

    fn check(&self, asked: Asked) -> Result<(), Error> {
        let counts_travel = matches!(asked, Asked::LeastTravel(_));
        if !counts_travel && self.candidates.capacities().is_none() {
            return Err(unsupported(
                "without capacities or travel, this is a question of covering".to_owned(),
            ));
        }
        check_demand(self.candidates, self.demand)?;
        for request in self.demand.iter().flat_map(Demand::requests) {
            if request.need > 1 {
                return Err(unsupported(format!(
                    "the request {:?} needs {} sites, but here each goes to one",
                    request.id, request.need
                )));
            }
            if counts_travel
                && matches!(request.reach, Reach::List(list, _) if !list.is_empty() && list.greatest_value().is_none())
            {
                return Err(unsupported(format!(
                    "the request {:?} lists its sites without a time or a distance, so there is no travel to minimise",
                    request.id
                )));
            }
        }
        Ok(())
    }
}

/// Refuses a request that does not suit the sites.
pub(crate) fn check_demand(candidates: &Candidates, demand: &[Demand]) -> Result<(), Error> {
    let sites = hitset_model::OpenSites::all_closed(candidates);
    demand.iter().flat_map(Demand::reaches).try_for_each(|reach| sites.admit(reach))
}
