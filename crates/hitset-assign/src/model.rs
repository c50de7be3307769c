//! One search's problem, over the pairs that are listed:
//!
//! ```text
//! minimise   Σ opening_j·y_j + Σ cost_ij·x_ij
//! such that  Σ_j x_ij + u_i = 1,   x_ij ≤ y_j,   Σ_i load_i·x_ij ≤ capacity_j·y_j,
//!            Σ budget_cost_j·y_j ≤ limit,   Σ priority_i·u_i ≤ allowance
//! ```
//!
//! `y` says which sites are open, `x` who goes where, and `u` who is unserved. When the aim is to serve
//! the most, Σ priority_i·u_i is the objective instead. A request lists only the sites within its *horizon*, which is
//! a limit on the trip's value. Any other site would cost it more, so a bound may charge it the horizon for those.

use hitset_model::Pairs;

use crate::goal::{Aim, Goal, Spending};
use crate::plan::{Leg, Plan};
use crate::problem::Problem;
use crate::travel::{Trip, trips_of};

/// The position of a site that is not listed.
pub(crate) const UNLISTED: u32 = u32::MAX;

/// Sites are known by their positions among those that are listed.
pub(crate) struct Model<'a> {
    pub problem: &'a Problem<'a>,
    pub goal: Goal,
    /// By position: the problem's site. Neighbours are near each other.
    pub sites: Vec<u32>,
    /// By the problem's site.
    pub positions: Vec<u32>,
    /// By request: its trips, the nearest first.
    pub pairs: Pairs,
    /// By request: the greatest value that is listed, or infinity if all its trips are.
    pub horizons: Vec<f64>,
    /// By request: what a unit of value costs.
    pub factors: Vec<f64>,
    pub terms: Terms,
}

/// What each of some sites costs and can take.
pub(crate) struct Terms {
    /// What each adds to the objective when it opens.
    pub opening: Vec<f64>,
    /// What each takes of the limit: 1 for a limit on the number of sites, and otherwise its cost in whole units.
    pub budget_costs: Vec<i64>,
    pub limit: i64,
    pub is_given: Vec<bool>,
    /// Empty without capacities.
    pub capacities: Vec<i64>,
}

impl Terms {
    pub fn of(problem: &Problem, goal: &Goal, sites: &[u32]) -> Self {
        let (sites, Spending { budget_costs, limit }) =
            (sites.iter().map(|&site| site as usize), goal.spending(problem));
        Self {
            opening: sites
                .clone()
                .map(|site| if goal.counts_costs() { problem.costs[site] } else { 0.0 })
                .collect(),
            budget_costs: sites.clone().map(|site| budget_costs[site]).collect(),
            limit,
            is_given: sites.clone().map(|site| problem.is_given[site]).collect(),
            capacities: problem
                .room
                .iter()
                .flat_map(|room| sites.clone().map(|site| room.capacities[site]))
                .collect(),
        }
    }

    /// The room that a site takes in the knapsack of the limit. Without a limit it takes none.
    pub fn size_in_limit(&self, site: usize) -> f64 {
        if self.has_limit() { self.budget_costs[site] as f64 } else { 0.0 }
    }

    pub fn has_limit(&self) -> bool {
        self.limit < Spending::UNLIMITED
    }
}

impl<'a> Model<'a> {
    /// Lists some sites for each request, as far as its horizon.
    pub fn new(
        problem: &'a Problem<'a>,
        goal: Goal,
        mut sites: Vec<u32>,
        mut horizons: Vec<f64>,
    ) -> Self {
        sites.sort_unstable_by_key(|&site| problem.site_order.number_of(site as usize));
        let mut positions = vec![UNLISTED; problem.site_count()];
        sites.iter().zip(0..).for_each(|(&site, position)| positions[site as usize] = position);
        let wanted: Vec<_> = (0..).zip(horizons.iter().map(|own| own.min(goal.horizon))).collect();
        let mut pairs = problem.travel.within(&problem.travel.among(&sites), &wanted);
        pairs.retain(|_| true, |site| positions[site as usize]);
        for (request, horizon) in horizons.iter_mut().enumerate() {
            let has_every_site = pairs.get(request).len() == problem.site_count();
            if has_every_site || *horizon >= goal.horizon.min(problem.travel.extent(request)) {
                *horizon = f64::INFINITY;
            }
        }
        let factors = if goal.counts_travel() {
            problem.weights.clone()
        } else {
            vec![0.0; problem.request_count()]
        };
        Self {
            problem,
            goal,
            terms: Terms::of(problem, &goal, &sites),
            sites,
            positions,
            pairs,
            horizons,
            factors,
        }
    }

    pub fn site_count(&self) -> usize {
        self.sites.len()
    }

    pub fn request_count(&self) -> usize {
        self.pairs.len()
    }

    pub fn has_all_pairs(&self) -> bool {
        self.has_all_sites() && self.horizons.iter().all(|own| own.is_infinite())
    }

    pub fn has_all_sites(&self) -> bool {
        self.sites.len() == self.problem.site_count()
    }

    /// A request's listed sites, each with what it costs to go there.
    #[inline]
    pub fn costs(&self, request: usize) -> impl Iterator<Item = Trip> + Clone {
        let factor = self.factors[request];
        trips_of(&self.pairs, request).map(move |(site, value)| (site, factor * value))
    }

    /// The most that a bound may charge a request: the least that it would cost without its listed sites.
    pub fn ceiling(&self, request: usize) -> f64 {
        let unlisted = match self.horizons[request] {
            f64::INFINITY => f64::INFINITY,
            horizon => self.factors[request] * horizon,
        };
        match self.goal.aim {
            Aim::Unserved { .. } => unlisted.min(self.problem.priorities[request]),
            _ => unlisted,
        }
    }

    /// By position: whether a plan has that site.
    pub fn open_in(&self, plan: &Plan) -> Vec<bool> {
        let mut is_open = self.terms.is_given.clone();
        let listed = plan
            .sites
            .iter()
            .map(|&site| self.positions[site as usize])
            .filter(|&own| own != UNLISTED);
        listed.for_each(|position| is_open[position as usize] = true);
        is_open
    }

    /// Sends each request to the nearest open site that it lists, whatever the capacities.
    pub fn plan_of(&self, is_open: &[bool]) -> Plan {
        let leg = |request: usize| {
            let (site, value) =
                trips_of(&self.pairs, request).find(|trip| is_open[trip.0 as usize])?;
            Some(Leg { request: request as u32, site: self.sites[site as usize], units: 1, value })
        };
        Plan::new(self.problem, (0..self.request_count()).filter_map(leg).collect())
    }
}

/// The part of a model that one walk needs, from both sides and with costs for values.
pub(crate) struct Vicinity {
    pub by_request: Pairs,
    pub by_site: Pairs,
}

impl Vicinity {
    /// Each request has the wanted sites, as far as the last that `is_last` names. That is asked about each
    /// of them in turn, and told how many open ones there have been, with this one.
    pub fn new(
        model: &Model,
        is_wanted: &[bool],
        is_open: &[bool],
        is_last: impl Fn(usize, u32, usize) -> bool,
    ) -> Self {
        let (mut by_request, mut trips) = (Pairs::with_values(), Vec::new());
        for request in 0..model.request_count() {
            let mut open_count = 0;
            for trip in model.costs(request).filter(|trip| is_wanted[trip.0 as usize]) {
                trips.push(trip);
                open_count += usize::from(is_open[trip.0 as usize]);
                if is_last(request, trip.0, open_count) {
                    break;
                }
            }
            by_request.push_valued(trips.drain(..));
        }
        Self { by_site: by_request.transposed(model.site_count()), by_request }
    }

    /// All the pairs of some sites.
    pub fn of_sites(model: &Model, is_open: &[bool]) -> Self {
        Self::new(model, is_open, is_open, |_, _, _| false)
    }
}
