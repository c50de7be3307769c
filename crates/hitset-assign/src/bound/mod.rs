//! Lower bounds, by the Lagrangian relaxation of the rule that each request is served once.
//!
//! Give each request a *multiplier* λ_i, which it pays whoever serves it. A site's *profit* v_j is the most
//! that it can earn, Σ_i (λ_i − cost_ij)·x_ij, within its capacity. Whatever the multipliers are, no plan of
//! the [model](crate::model) has a value below
//!
//! ```text
//! Σ λ_i  −  max { Σ (v_j − opening_j)·y_j : Σ budget_cost_j·y_j ≤ limit }  −  max { Σ λ_i·u_i : Σ priority_i·u_i ≤ allowance }
//! ```
//!
//! where y and u may be fractions. The best multipliers give the bound of the linear relaxation. The method is
//! that of Cornuéjols, Fisher and Nemhauser, *Location of Bank Accounts to Optimize Float*. The multipliers are
//! found by a *dual ascent*: [`primal_dual`] without capacities, and [`volume`] with them. [`tree`] then branches to
//! close the gap that is left.

mod knapsack;
mod leaf;
pub(crate) mod pricing;
mod primal_dual;
mod profits;
pub(crate) mod schedule;
pub(crate) mod simple;
mod start;
#[cfg(test)]
mod tests;
pub(crate) mod tree;
mod volume;

use hitset_model::solving::{Deadline, Margin};

use self::knapsack::{Filling, Item};
use crate::goal::{Aim, OPTIMALITY_GAP};
use crate::model::{Model, Terms};
use crate::plan::Plan;
use crate::problem::Problem;

/// What a branch has decided about a site.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum State {
    Free,
    Open,
    Closed,
}

impl State {
    /// The given sites are open, and so are those that cost nothing and take none of the limit.
    pub fn at_the_root(terms: &Terms) -> Vec<Self> {
        let state = |site: usize| {
            let takes_of_limit = terms.has_limit() && terms.budget_costs[site] > 0;
            match terms.is_given[site] || (terms.opening[site] == 0.0 && !takes_of_limit) {
                true => Self::Open,
                false if takes_of_limit && terms.budget_costs[site] > terms.limit => Self::Closed,
                false => Self::Free,
            }
        };
        (0..terms.opening.len()).map(state).collect()
    }
}

/// What a bound is to show.
#[derive(Clone, Copy)]
pub(crate) struct Task<'a> {
    /// The priority that may be unserved. It is 0 where that is what is minimised, since the
    /// [ceilings](Model::ceiling) then allow for it.
    pub allowance: f64,
    /// The value of the best plan.
    pub best: f64,
    /// A bound of this or more shows that there is nothing better to find.
    pub cutoff: f64,
    pub deadline: Deadline<'a>,
}

/// The relaxation at some multipliers.
#[derive(Clone, Debug)]
pub(crate) struct Relaxed {
    /// The bound, less its rounding margin.
    pub value: f64,
    /// The number of terms in the bound, and their magnitude.
    terms: usize,
    magnitude: f64,
    /// By site: how much the bound would rise if it had to close, or if this is negative, to open.
    pub reduced_profits: Vec<f64>,
    /// The sites that are open in it, with their shares.
    open: Vec<(usize, f64)>,
    /// The same for the requests that are unserved.
    unserved: Vec<(usize, f64)>,
}

impl Relaxed {
    pub fn at(
        problem: &Problem,
        terms: &Terms,
        states: &[State],
        profits: &[f64],
        multipliers: &[f64],
        allowance: f64,
    ) -> Self {
        let net = |site: usize| profits[site] - terms.opening[site];
        let size = |site: usize| terms.size_in_limit(site);
        let mut open: Vec<_> = (0..states.len())
            .filter(|&site| states[site] == State::Open)
            .map(|site| (site, 1.0))
            .collect();
        let spent: i64 = open.iter().map(|&(site, _)| terms.budget_costs[site]).sum();
        let of_open: f64 = open.iter().map(|&(site, _)| net(site)).sum();
        let gainful =
            (0..states.len()).filter(|&site| states[site] == State::Free && net(site) > 0.0);
        let mut sites: Vec<_> =
            gainful.map(|site| Item::new(site as u32, net(site), size(site))).collect();
        let of_free = Filling::of(&mut sites, (terms.limit - spent).max(0) as f64);
        open.extend(of_free.taken(&sites));

        let may_be_left = |&request: &usize| {
            multipliers[request] > 0.0 && (allowance > 0.0 || problem.priorities[request] == 0.0)
        };
        let item = |request: usize| {
            Item::new(request as u32, multipliers[request], problem.priorities[request])
        };
        let mut requests: Vec<_> = (0..multipliers.len()).filter(may_be_left).map(item).collect();
        let of_unserved = Filling::of(&mut requests, allowance);

        let paid: f64 = multipliers.iter().sum();
        let magnitude = paid
            + open
                .iter()
                .map(|&(site, share)| share * (profits[site] + terms.opening[site]))
                .sum::<f64>();
        let term_count = multipliers.len() + open.len();
        let value = paid - of_open - of_free.profit - of_unserved.profit;
        Self {
            value: Margin::of_sum(term_count, magnitude).lower(value),
            terms: term_count,
            magnitude,
            reduced_profits: (0..states.len())
                .map(|site| net(site) - of_free.price * size(site))
                .collect(),
            open,
            unserved: of_unserved.taken(&requests).collect(),
        }
    }

    /// The bound on the plans in which a site that is free here is open, or closed.
    pub fn value_with(&self, site: usize, state: State) -> f64 {
        let profit = self.reduced_profits[site];
        let rise = if state == State::Open { -profit } else { profit }.max(0.0);
        self.value + Margin::of_sum(self.terms, self.magnitude + rise).lower(rise).max(0.0)
    }
}

/// Where an ascent stands.
#[derive(Clone, Debug)]
pub(crate) struct DualAscent {
    /// By request.
    pub multipliers: Vec<f64>,
    /// By site: about how far it is open in the linear relaxation.
    pub openness: Vec<f64>,
    /// By request, or none at all: the same for how far it is unserved.
    unserved: Vec<f64>,
    /// By request: about how far its multiplier may have to move.
    scales: Vec<f64>,
    /// The volume algorithm's factor on its steps.
    step_factor: f64,
    /// How many steps it has taken in all.
    pub steps: usize,
}

/// The best bound that an ascent has passed, and the work that the ascent took.
#[derive(Clone, Debug)]
pub(crate) struct BestBound {
    pub relaxed: Relaxed,
    pub multipliers: Vec<f64>,
    /// How many pairs were visited.
    pub visits: usize,
    pub steps: usize,
}

impl DualAscent {
    /// Starts from some multipliers that suit a plan.
    pub fn from(model: &Model, plan: &Plan) -> Self {
        let mut multipliers = match model.goal.aim {
            Aim::Unserved { .. } => {
                model.problem.priorities.iter().map(|priority| priority / 2.0).collect()
            }
            Aim::Cost { .. } => start::at_the_cheapest_room(model),
            Aim::Travel { .. } => start::as_paid_in(model, plan),
        };
        multipliers
            .iter_mut()
            .enumerate()
            .for_each(|(request, own)| *own = own.min(model.ceiling(request)));
        let even_share =
            (plan.sites.len().max(1) as f64 / model.site_count().max(1) as f64).min(1.0);
        let mean = (multipliers.iter().sum::<f64>() / multipliers.len().max(1) as f64)
            .max(OPTIMALITY_GAP * model.goal.value(plan))
            .max(f64::MIN_POSITIVE);
        const SHARE_OF_MEAN: f64 = 0.1;
        Self {
            openness: vec![even_share; model.site_count()],
            unserved: Vec::new(),
            scales: multipliers.iter().map(|own| own + SHARE_OF_MEAN * mean).collect(),
            multipliers,
            step_factor: volume::FIRST_STEP_FACTOR,
            steps: 0,
        }
    }

    /// The same ascent on another model. A site that is new there starts with a small share.
    pub fn moved(mut self, from: &[u32], to: &Model) -> Self {
        const NEW_SHARE: f64 = 0.02;
        let mut openness = vec![NEW_SHARE; to.site_count()];
        for (&site, &share) in from.iter().zip(&self.openness) {
            openness
                .get_mut(to.positions[site as usize] as usize)
                .into_iter()
                .for_each(|own| *own = share);
        }
        self.multipliers
            .iter_mut()
            .enumerate()
            .for_each(|(request, own)| *own = own.min(to.ceiling(request)));
        Self { openness, ..self }
    }

    /// Raises the bound for at most so many steps or visits, or until the bound reaches the task's cutoff.
    pub fn ascend(
        &mut self,
        model: &Model,
        states: &[State],
        task: Task,
        limit: AscentLimit,
    ) -> BestBound {
        let best_bound = match model.problem.room {
            Some(_) => volume::ascend(self, model, states, task, limit),
            None => primal_dual::ascend(self, model, states, task, limit),
        };
        self.steps += best_bound.steps;
        best_bound
    }
}

/// How long an ascent may be. It always takes one step.
#[derive(Clone, Copy, Debug)]
pub(crate) struct AscentLimit {
    pub steps: usize,
    pub visits: usize,
}

impl AscentLimit {
    /// Whether an ascent must end after so many steps and visits, at a bound.
    fn is_reached(self, steps: usize, visits: usize, bound: f64, task: Task) -> bool {
        bound >= task.cutoff
            || steps >= self.steps
            || visits >= self.visits
            || task.deadline.has_passed()
    }
}

impl BestBound {
    fn at(relaxed: &Relaxed, multipliers: &[f64]) -> Self {
        Self { relaxed: relaxed.clone(), multipliers: multipliers.to_vec(), visits: 0, steps: 0 }
    }

    /// Keeps a relaxation if its bound is the higher, and says whether it is.
    fn keep_if_better(&mut self, relaxed: &Relaxed, multipliers: &[f64]) -> bool {
        let is_better = relaxed.value > self.relaxed.value;
        if is_better {
            *self = Self::at(relaxed, multipliers);
        }
        is_better
    }
}
