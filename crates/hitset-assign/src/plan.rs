//! Some open sites and who goes to each, with what that comes to.

use hitset_model::{Allocation, Pairs, Total};
use hitset_online::SiteId;

use crate::problem::Problem;
use crate::travel::trips_of;

/// Some units of a request at one site.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Leg {
    pub request: u32,
    pub site: u32,
    pub units: i64,
    /// That of the trip.
    pub value: f64,
}

#[derive(Clone, Debug)]
pub(crate) struct Plan {
    /// In ascending order: the given sites, and the new ones that serve someone.
    pub sites: Vec<u32>,
    /// In the order of the requests.
    pub legs: Vec<Leg>,
    pub new_site_count: usize,
    pub cost: f64,
    /// The priority of what has no site.
    pub unserved: f64,
    pub served_weight: f64,
    /// The sum of each leg's weight times its value.
    pub travel: f64,
    pub worst: f64,
}

impl Plan {
    /// `legs` are in the order of their requests.
    pub fn new(problem: &Problem, legs: Vec<Leg>) -> Self {
        let mut sites: Vec<_> =
            legs.iter().map(|leg| leg.site).chain(problem.given.iter().copied()).collect();
        sites.dedup();
        sites.sort_unstable();
        sites.dedup();
        let (mut travel, mut served_weight, mut worst) = (0.0, 0.0, 0.0_f64);
        for leg in &legs {
            let request = leg.request as usize;
            let weight =
                problem.weights[request] * (leg.units as f64 / problem.units(request) as f64);
            served_weight += weight;
            travel += weight * leg.value;
            worst = worst.max(leg.value);
        }
        let (new_site_count, cost) = (sites.len() - problem.given.len(), problem.cost_of(&sites));
        let plan =
            Self { sites, legs, new_site_count, cost, unserved: 0.0, served_weight, travel, worst };
        let lost = |(request, units): (usize, i64)| {
            problem.priorities[request] * (units as f64 / problem.units(request) as f64)
        };
        Self {
            unserved: plan.unserved_units(problem).into_iter().map(lost).collect::<Total>().value(),
            ..plan
        }
    }

    /// Sends each request to the nearest of some sites, whatever the capacities, if that is within a horizon.
    pub fn to_nearest(problem: &Problem, sites: &[u32], horizon: f64) -> Self {
        let firsts =
            problem.travel.nearest(&problem.travel.among(sites), &problem.all_requests(), 1);
        let leg = |request: usize| {
            let (site, value) =
                trips_of(&firsts, request).next().filter(|trip| trip.1 <= horizon)?;
            Some(Leg { request: request as u32, site, units: problem.units(request), value })
        };
        Self::new(problem, (0..problem.request_count()).filter_map(leg).collect())
    }

    /// Each request that is not served in full, with the units that have no site.
    pub fn unserved_units(&self, problem: &Problem) -> Vec<(usize, i64)> {
        let mut left: Vec<_> =
            (0..problem.request_count()).map(|request| problem.units(request)).collect();
        self.legs.iter().for_each(|leg| left[leg.request as usize] -= leg.units);
        left.into_iter().enumerate().filter(|&(_, units)| units > 0).collect()
    }

    pub fn new_sites(&self, problem: &Problem) -> Vec<SiteId> {
        let sites = self.sites.iter().map(|&site| site as usize);
        sites.filter(|&site| !problem.is_given[site]).map(SiteId::new).collect()
    }

    /// The legs as the model has them.
    pub fn allocation(&self, problem: &Problem) -> Allocation {
        let mut by_origin = vec![&[][..]; problem.demand_length];
        for legs in self.legs.chunk_by(|one, other| one.request == other.request) {
            by_origin[problem.origins[legs[0].request as usize] as usize] = legs;
        }
        let mut shares = Pairs::with_values();
        for legs in by_origin {
            shares.push_valued(legs.iter().map(|leg| {
                (leg.site, leg.units as f64 / problem.units(leg.request as usize) as f64)
            }));
        }
        Allocation::new(shares, problem.may_split)
    }
}
