//! First sites, spread over the demand without listing any pairs.
//!
//! Each round doubles the sites, by drawing requests in proportion to what their trips cost so far and
//! opening the site nearest to each. That is the seeding of Bahmani, Moseley, Vattani, Kumar and
//! Vassilvitskii, *Scalable K-Means++*, with distances in place of their squares.

use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use crate::goal::{Goal, Spending};
use crate::problem::Problem;
use crate::travel::trips_of;

/// Once everyone has a site, a sample of so many requests, and some more for each site, shows where to go on.
const LEAST_SAMPLE: usize = 10_000;
const SAMPLE_PER_SITE: usize = 20;
/// In the plane, trips fall with the root of the number of sites, so the best plan spends half as much on
/// sites as on trips.
const TRAVEL_PER_COST: f64 = 2.0;

struct Seeding<'a> {
    problem: &'a Problem<'a>,
    spending: Spending,
    sites: Vec<u32>,
    is_open: Vec<bool>,
}

/// The given sites and some others, within the limit.
pub(crate) fn seed(problem: &Problem, goal: &Goal, random: &mut ChaCha8Rng) -> Vec<u32> {
    let mut seeding = Seeding::new(problem, goal, &problem.given);
    let mut unserved = problem.all_requests();
    loop {
        let firsts = problem.travel.nearest(&problem.travel.among(&seeding.sites), &unserved, 1);
        let mut lists = firsts.iter();
        unserved.retain(|_| lists.next().is_some_and(<[u32]>::is_empty));
        let urges = unserved.iter().map(|&request| (request, problem.priorities[request as usize]));
        if !seeding.double(urges.collect(), random) {
            break;
        }
    }
    loop {
        let (urges, travel) = seeding.urges_of_travel();
        let is_worth_more = match goal.counts_costs() {
            true => {
                goal.counts_travel() && travel > TRAVEL_PER_COST * problem.cost_of(&seeding.sites)
            }
            false => goal.limit.is_some(),
        };
        if !(is_worth_more && seeding.double(urges, random)) {
            return seeding.sites;
        }
    }
}

/// Some sites, with as many others as the limit allows until their capacities come to all the load.
pub(crate) fn with_room(
    problem: &Problem,
    goal: &Goal,
    sites: &[u32],
    random: &mut ChaCha8Rng,
) -> Vec<u32> {
    let mut seeding = Seeding::new(problem, goal, sites);
    while seeding.lacks_room() && seeding.double(seeding.urges_of_travel().0, random) {}
    seeding.sites
}

impl<'a> Seeding<'a> {
    fn new(problem: &'a Problem<'a>, goal: &Goal, sites: &[u32]) -> Self {
        let (mut spending, mut is_open) =
            (goal.spending(problem), vec![false; problem.site_count()]);
        for site in sites.iter().map(|&site| site as usize) {
            is_open[site] = true;
            spending.limit -= spending.budget_costs[site];
        }
        Self { problem, spending, sites: sites.to_vec(), is_open }
    }

    /// What a sample of the requests would save at their nearest sites of all, and about what all would.
    fn urges_of_travel(&self) -> (Vec<(u32, f64)>, f64) {
        let problem = self.problem;
        let sample_length = LEAST_SAMPLE + SAMPLE_PER_SITE * self.sites.len();
        let stride = problem.request_count().div_ceil(sample_length).max(1);
        let sample: Vec<_> = (0..problem.request_count() as u32).step_by(stride).collect();
        let firsts = problem.travel.nearest(&problem.travel.among(&self.sites), &sample, 1);
        let excess = |(list, &request): (usize, &u32)| {
            let (value, own) = (trips_of(&firsts, list).next()?.1, request as usize);
            Some((request, problem.weights[own] * (value - problem.nearest[own].1)))
        };
        let urges: Vec<_> = sample.iter().enumerate().filter_map(excess).collect();
        let travel = stride as f64 * urges.iter().map(|own| own.1).sum::<f64>();
        (urges, travel)
    }

    fn lacks_room(&self) -> bool {
        self.problem.room.as_ref().is_some_and(|room| {
            let capacity: f64 =
                self.sites.iter().map(|&site| room.capacities[site as usize] as f64).sum();
            capacity < room.loads.iter().sum::<i64>() as f64
        })
    }

    /// Opens the sites nearest to some requests that are drawn by their urges, and says whether it opened any.
    fn double(&mut self, mut urges: Vec<(u32, f64)>, random: &mut ChaCha8Rng) -> bool {
        let site_of = |request: u32| self.problem.nearest[request as usize].0 as usize;
        let (before, Spending { budget_costs, limit }) = (self.sites.len(), &mut self.spending);
        urges.retain(|&(request, urge)| {
            urge > 0.0
                && !self.is_open[site_of(request)]
                && budget_costs[site_of(request)] <= *limit
        });
        let Some(&(first, _)) = urges.first() else { return false };
        let affordable = (*limit / budget_costs[site_of(first)].max(1)) as usize;
        let count = (before - self.problem.given.len()).clamp(1, affordable.max(1));
        // Draws at even steps through neighbouring requests seldom fall close together.
        let step = urges.iter().map(|own| own.1).sum::<f64>() / count as f64;
        let mut until_next = step * random.random::<f64>();
        for (request, urge) in urges {
            until_next -= urge;
            let site = site_of(request);
            if until_next <= 0.0 && !self.is_open[site] && budget_costs[site] <= *limit {
                *limit -= budget_costs[site];
                self.is_open[site] = true;
                self.sites.push(site as u32);
                until_next = step + until_next % step;
            }
        }
        self.sites.len() > before
    }
}
