//! What one search is to achieve, and so which of two plans is the better.

use hitset_cover::Limit;
use hitset_model::Total;

use crate::plan::Plan;
use crate::problem::Problem;
use crate::units::{Scale, Step};

/// A plan counts as optimal once the bound is within this share of its value.
pub(crate) const OPTIMALITY_GAP: f64 = 1e-9;
/// Two sums of priorities count as equal within this share of them all.
const EQUAL_PRIORITY: f64 = 1e-13;

/// What is minimised.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Aim {
    /// The priority that has no site. It may be enough to know whether that can be brought down to some amount.
    Unserved { enough: Option<f64> },
    /// The sites' cost, while at most so much priority is unserved. A cover `must_serve` all that fit.
    Cost { allowance: f64, must_serve: bool },
    /// First what is unserved, and then the weighted sum of the trips, with or without the sites' cost.
    Travel { counts_costs: bool },
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Goal {
    pub aim: Aim,
    pub limit: Option<Limit>,
    /// No trip may have a greater value.
    pub horizon: f64,
    pub floor: Floor,
}

/// A bound that is known before a search: no plan has a lower value if it leaves at most so much unserved.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Floor {
    pub value: f64,
    pub allowance: f64,
}

impl Floor {
    /// What it proves of the plans that leave at most so much unserved.
    pub fn at(self, allowance: f64) -> f64 {
        if allowance <= self.allowance { self.value } else { 0.0 }
    }
}

/// What each site takes of a limit, in whole units that are rounded in the sites' favour.
pub(crate) struct Spending {
    pub budget_costs: Vec<i64>,
    pub limit: i64,
}

impl Spending {
    /// More than any sum of budget costs.
    pub const UNLIMITED: i64 = 1 << 61;
}

impl Goal {
    pub fn new(aim: Aim, limit: Option<Limit>) -> Self {
        Self { aim, limit, horizon: f64::INFINITY, floor: Floor::default() }
    }

    pub fn counts_travel(&self) -> bool {
        matches!(self.aim, Aim::Travel { .. })
    }

    pub fn counts_costs(&self) -> bool {
        matches!(self.aim, Aim::Cost { .. } | Aim::Travel { counts_costs: true })
    }

    pub fn value(&self, plan: &Plan) -> f64 {
        match self.aim {
            Aim::Unserved { .. } => plan.unserved,
            Aim::Cost { .. } => plan.cost,
            Aim::Travel { counts_costs } => {
                plan.travel + if counts_costs { plan.cost } else { 0.0 }
            }
        }
    }

    /// The priority that a rival of the best plan may leave unserved, unless that is what is minimised.
    pub fn allowance(&self, best: &Plan) -> Option<f64> {
        match self.aim {
            Aim::Unserved { .. } => None,
            Aim::Cost { allowance, .. } => Some(allowance),
            Aim::Travel { .. } => Some(best.unserved),
        }
    }

    pub fn allows(&self, plan: &Plan) -> bool {
        plan.worst <= self.horizon
            && match self.limit {
                Some(Limit::Sites(count)) => plan.new_site_count <= count,
                Some(budget) => plan.cost <= budget.amount(),
                None => true,
            }
    }

    pub fn is_better(&self, problem: &Problem, plan: &Plan, other: &Plan) -> bool {
        let serves_less = |one: &Plan, allowance: f64| exceeds(problem, one.unserved, allowance);
        let allowance = match self.aim {
            Aim::Cost { allowance, .. } => allowance,
            Aim::Unserved { enough } => enough.unwrap_or(0.0),
            Aim::Travel { .. } => 0.0,
        };
        // Opening every site may serve enough, but is a poor start for the next stage.
        let rank = |own: &Plan| match self.aim {
            Aim::Unserved { .. } => (own.unserved.max(allowance), own.cost),
            _ => (self.value(own), 0.0),
        };
        self.allows(plan)
            && !serves_less(plan, other.unserved.max(allowance))
            && (serves_less(other, plan.unserved.max(allowance)) || rank(plan) < rank(other))
    }

    /// What every plan's value is a multiple of, where that is known.
    pub fn step(&self, problem: &Problem) -> Option<Step> {
        let are_whole = |amounts: &[f64]| amounts.iter().all(|amount| amount.fract() == 0.0);
        match self.aim {
            Aim::Cost { .. } => Step::of(problem.costs.iter().copied()),
            _ if problem.has_fractions() => None,
            Aim::Unserved { .. } => Step::of(problem.priorities.iter().copied()),
            Aim::Travel { counts_costs } => {
                let has_whole_costs = !counts_costs || are_whole(&problem.costs);
                (has_whole_costs
                    && are_whole(&problem.weights)
                    && problem.travel.has_whole_values())
                .then_some(Step::ONE)
            }
        }
    }

    /// By site. A search for the least cost has no limit, but sets itself one below its best plan's cost.
    pub fn spending(&self, problem: &Problem) -> Spending {
        let of_costs = |budget: f64| {
            let affordable = problem.costs.iter().copied().filter(|&cost| cost <= budget);
            let all = affordable.clone().collect::<Total>().value();
            let scale = Scale::of(affordable.chain([budget.min(all)]), all);
            let in_units =
                |&cost: &f64| if cost <= budget { scale.down(cost) } else { Spending::UNLIMITED };
            Spending {
                budget_costs: problem.costs.iter().map(in_units).collect(),
                limit: scale.up(budget.min(all)) + i64::from(!scale.is_exact) * 1024,
            }
        };
        match self.limit {
            Some(Limit::Sites(count)) => Spending {
                budget_costs: problem
                    .is_given
                    .iter()
                    .map(|&is_given| i64::from(!is_given))
                    .collect(),
                limit: count.min(problem.site_count()) as i64,
            },
            Some(budget) => of_costs(budget.amount()),
            None if self.counts_costs() => {
                Spending { limit: Spending::UNLIMITED, ..of_costs(f64::INFINITY) }
            }
            None => {
                Spending { budget_costs: vec![0; problem.site_count()], limit: Spending::UNLIMITED }
            }
        }
    }
}

/// Whether more is unserved than some allowance, and not just by rounding. Beside 0, any is too much.
pub(crate) fn exceeds(problem: &Problem, unserved: f64, allowance: f64) -> bool {
    unserved
        > allowance + if allowance > 0.0 { EQUAL_PRIORITY * problem.total_priority } else { 0.0 }
}
