//! The least worst trip, which is the p-center problem:
//!
//! ```text
//! minimise r,  such that each request has an open site within r, and the sites keep the limit
//! ```
//!
//! For one r that is a question of covering, so a [search over r](crate::threshold) answers it. Where the pairs
//! are many, the cover is of a few requests only, and those that it leaves farthest out are added. What cannot
//! be done for a few cannot for all. See Chen and Chen, *New Relaxation-Based Algorithms for the Optimal Solution
//! of the Continuous and Discrete p-Center Problems*.

use hitset_cover::{Limit, SetSystem};
use hitset_online::Error;
use rustc_hash::FxHashMap;

use crate::bound::simple;
use crate::effort::Effort;
use crate::goal::{Aim, Floor, Goal, OPTIMALITY_GAP, Spending, exceeds};
use crate::optimise::Outcome;
use crate::plan::{Leg, Plan};
use crate::problem::Problem;
use crate::serve;
use crate::threshold::{self, Trial, Verdict};
use crate::travel::Among;

struct Centre<'a> {
    problem: &'a Problem<'a>,
    limit: Limit,
    best: Plan,
    /// The sites that the last question came nearest with, and the next starts from.
    sites: Vec<u32>,
    among_all: Among,
    /// The requests that a cover is sought for.
    rows: Vec<u32>,
    is_row: Vec<bool>,
    fault: Option<Error>,
}

/// Searches from a plan, among those that serve as much.
pub(crate) fn least_worst(
    problem: &Problem,
    limit: Limit,
    floor: Floor,
    start: Plan,
    effort: &Effort,
    report: &mut dyn FnMut(f64, f64),
) -> Result<Outcome, Error> {
    let lower =
        simple::least_worst(problem, start.unserved).max(floor.at(start.unserved).min(start.worst));
    let (among_all, is_row) =
        (problem.travel.among(&problem.all_sites()), vec![false; problem.request_count()]);
    let mut centre = Centre {
        problem,
        limit,
        sites: start.sites.clone(),
        best: start,
        among_all,
        rows: Vec::new(),
        is_row,
        fault: None,
    };
    let bound = threshold::least(&mut centre, lower, effort, report);
    let is_proved = bound >= centre.best.worst * (1.0 - OPTIMALITY_GAP);
    centre.fault.map_or(Ok(Outcome { plan: centre.best, bound, is_proved }), Err)
}

/// Whether a plan serves more than another, or as much with a shorter worst trip.
pub(crate) fn is_better(problem: &Problem, plan: &Plan, other: &Plan) -> bool {
    !exceeds(problem, plan.unserved, other.unserved)
        && (exceeds(problem, other.unserved, plan.unserved) || plan.worst < other.worst)
}

impl Trial for Centre<'_> {
    fn upper(&self) -> f64 {
        self.best.worst
    }

    fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) / 2.0
    }

    fn ask(&mut self, radius: f64, effort: &Effort) -> Verdict {
        let is_a_cover = self.best.unserved == 0.0 && self.problem.room.is_none();
        let verdict =
            if is_a_cover { self.by_rows(radius, effort) } else { self.by_serving(radius, effort) };
        verdict.unwrap_or_else(|error| {
            self.fault = Some(error);
            Verdict { is_impossible: true, next: f64::INFINITY }
        })
    }
}

impl Centre<'_> {
    fn goal(&self, horizon: f64) -> Goal {
        let aim = Aim::Unserved { enough: Some(self.best.unserved) };
        Goal { horizon, ..Goal::new(aim, Some(self.limit)) }
    }

    fn offer(&mut self, plan: Plan) {
        if self.goal(f64::INFINITY).allows(&plan)
            && plan.worst < self.best.worst
            && !exceeds(self.problem, plan.unserved, self.best.unserved)
        {
            self.best = plan;
        }
    }

    /// The least value above a radius of any trip of some requests, or the best plan's worst.
    fn next_above(&self, radius: f64, requests: &[u32]) -> f64 {
        let wanted: Vec<_> = requests.iter().map(|&request| (request, self.best.worst)).collect();
        let leasts = self.problem.travel.visit_within(
            &self.among_all,
            &wanted,
            || self.best.worst,
            |least, _, trips| {
                *least = trips
                    .iter()
                    .map(|trip| trip.1)
                    .filter(|&value| value > radius)
                    .fold(*least, f64::min);
            },
        );
        leasts.into_iter().fold(self.best.worst, f64::min)
    }

    /// Asks for the most that can be served within a radius.
    fn by_serving(&mut self, radius: f64, effort: &Effort) -> Result<Verdict, Error> {
        let (problem, allowance) = (self.problem, self.best.unserved);
        let found = serve::most(problem, self.goal(radius), &self.sites, effort, &mut |_, _| {})?;
        let is_impossible = found.is_proved && exceeds(problem, found.plan.unserved, allowance);
        self.sites.clone_from(&found.plan.sites);
        self.offer(found.plan);
        let wanted: Vec<_> =
            problem.all_requests().into_iter().map(|request| (request, self.best.worst)).collect();
        let can_look =
            problem.travel.estimated_pairs(&self.among_all, &wanted) <= effort.most_pairs();
        Ok(Verdict {
            is_impossible,
            next: if can_look { self.next_above(radius, &problem.all_requests()) } else { radius },
        })
    }

    /// Asks for a cover of the rows, and adds rows until that covers everyone.
    fn by_rows(&mut self, radius: f64, effort: &Effort) -> Result<Verdict, Error> {
        let problem = self.problem;
        if self.rows.is_empty() {
            self.add_rows(&self.best.clone(), radius);
        }
        loop {
            let wanted: Vec<_> = self.rows.iter().map(|&request| (request, radius)).collect();
            let pairs = problem.travel.within(&self.among_all, &wanted);
            let cost = |site: usize| {
                if matches!(self.limit, Limit::Sites(_)) { 1.0 } else { problem.costs[site] }
            };
            let mut system = SetSystem::new((0..problem.site_count()).map(cost).collect())?;
            let mut is_impossible = false;
            for row in
                (0..pairs.len()).filter(|&row| !pairs.of(row).any(|site| problem.is_given[site]))
            {
                is_impossible |= !system.push(pairs.of(row))?;
            }
            drop(pairs);
            let cover =
                effort.cover_search().settling_for(self.limit.amount()).consume(system, |_| {});
            let is_within = cover.cost() <= self.limit.amount();
            is_impossible |=
                !is_within && (cover.is_optimal() || cover.lower_bound() > self.limit.amount());
            let mut has_new_rows = false;
            if is_within && !is_impossible {
                let sites = cover
                    .sites()
                    .iter()
                    .map(|&site| site as u32)
                    .chain(problem.given.iter().copied());
                let plan = Plan::to_nearest(problem, &sites.collect::<Vec<_>>(), f64::INFINITY);
                has_new_rows = self.add_rows(&plan, radius);
                self.offer(self.with_spare_sites(plan));
            }
            if !has_new_rows || self.best.worst <= radius || effort.deadline.has_passed() {
                return Ok(Verdict {
                    is_impossible,
                    next: if self.best.worst <= radius {
                        radius
                    } else {
                        self.next_above(radius, &self.rows)
                    },
                });
            }
        }
    }

    /// By open site: the leg of the farthest request that passes a test, the farthest of all first.
    fn farthest_legs(plan: &Plan, is_wanted: impl Fn(&Leg) -> bool) -> Vec<Leg> {
        let mut farthest = FxHashMap::<u32, Leg>::default();
        for leg in plan.legs.iter().filter(|leg| is_wanted(leg)) {
            farthest
                .entry(leg.site)
                .and_modify(|own| *own = if leg.value > own.value { *leg } else { *own })
                .or_insert(*leg);
        }
        let mut legs: Vec<_> = farthest.into_values().collect();
        legs.sort_by(|one, other| {
            other.value.total_cmp(&one.value).then(one.request.cmp(&other.request))
        });
        legs
    }

    /// Adds some of the requests that a plan leaves beyond a radius, and says whether there were any.
    fn add_rows(&mut self, plan: &Plan, radius: f64) -> bool {
        /// So many requests are taken of each open site, and so many of those that have none.
        const PER_SITE: usize = 2;
        const UNSERVED: usize = 64;
        let before = self.rows.len();
        let unserved = plan.unserved_units(self.problem);
        let mut new: Vec<_> = unserved
            .iter()
            .step_by(unserved.len().div_ceil(UNSERVED).max(1))
            .map(|own| own.0 as u32)
            .collect();
        for _ in 0..PER_SITE {
            new.extend(
                Self::farthest_legs(plan, |leg| {
                    leg.value > radius && !self.is_row[leg.request as usize]
                })
                .iter()
                .map(|leg| leg.request),
            );
            self.rows.extend(
                new.drain(..).filter(|&request| {
                    !std::mem::replace(&mut self.is_row[request as usize], true)
                }),
            );
        }
        self.rows.len() > before
    }

    /// Spends what a plan leaves of the limit on the sites nearest to its farthest requests.
    fn with_spare_sites(&self, mut plan: Plan) -> Plan {
        let problem = self.problem;
        let Spending { budget_costs, limit } = self.goal(f64::INFINITY).spending(problem);
        loop {
            let mut left =
                limit - plan.sites.iter().map(|&site| budget_costs[site as usize]).sum::<i64>();
            let mut sites = plan.sites.clone();
            for leg in
                Self::farthest_legs(&plan, |_| true).iter().take(plan.sites.len().div_ceil(2))
            {
                let site = problem.nearest[leg.request as usize].0;
                if site != leg.site && budget_costs[site as usize] <= left && !sites.contains(&site)
                {
                    left -= budget_costs[site as usize];
                    sites.push(site);
                }
            }
            let wider = (sites.len() > plan.sites.len())
                .then(|| Plan::to_nearest(problem, &sites, f64::INFINITY));
            match wider.filter(|own| own.worst < plan.worst) {
                Some(wider) => plan = wider,
                None => return plan,
            }
        }
    }
}
