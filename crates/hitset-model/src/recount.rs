//! Counts what a solver's sites achieve, from the model alone, and holds the solver's claim to that.
//!
//! A recount shows that an answer is feasible and that its figures are its own. It cannot prove a
//! bound, but it refutes one that the answer itself beats.

use std::fmt;
use std::sync::Arc;

use hitset_online::{CountedSet, OpenSet, Reach, SiteId};

use crate::solving::Margin;
use crate::{
    Allocation, Baseline, Candidates, Census, Claim, Curve, CurveAxis, CurveStep, Demand,
    Headcount, Journeys, Measure, Objective, OpenSites, Request, Standing, core_count, in_parallel,
};

/// A search for the least travel, or among capacities, calls an answer optimal within a billionth of its bound, and measures
/// straight lines in a quicker way than the model. Both together stay below this share of the value.
const SEARCH_MARGIN: f64 = 1e-8;
/// On the globe, its distances may be off by so many km, however short they are.
const DISTANCE_MARGIN: f64 = 1e-9;

/// A solver's claim that the model contradicts. It is the solver's fault, and never the input's.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Miscount(String);

impl fmt::Display for Miscount {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "the answer failed its recount: {}", self.0)
    }
}

impl std::error::Error for Miscount {}

pub(crate) fn require(holds: bool, fault: impl FnOnce() -> String) -> Result<(), Miscount> {
    if holds { Ok(()) } else { Err(Miscount(fault())) }
}

/// How far a solver's bound may be from the recount's sum of some terms, by rounding alone.
fn rounding_tolerance(total: f64, terms: u64) -> f64 {
    Margin::of_sum(terms as usize, total).tolerance()
}

/// What some chosen sites come to.
pub(crate) struct Recount {
    count: Headcount,
    sites: Arc<[SiteId]>,
    cost: f64,
    /// Where travel is minimised, its value.
    travel: Option<f64>,
    has_capacities: bool,
}

/// What is left of a claim's proof once it has been held to the recount.
pub(crate) struct Proof {
    pub bound: f64,
    pub is_optimal: bool,
    pub curve: Option<Curve>,
    pub weight_bound: Option<f64>,
}

/// The sites that are open from the start, and some chosen ones.
pub(crate) fn opened(candidates: &Candidates, chosen: &[SiteId]) -> Result<OpenSites, Miscount> {
    let mut open = OpenSites::at_start(candidates);
    for site in chosen {
        let exists = site.index() < candidates.sites().len();
        require(exists, || format!("there is no site {}", site.index()))?;
        require(!open.is_open(site), || {
            format!("the site {:?} is open already", candidates.id(*site))
        })?;
        open.open(site);
    }
    Ok(open)
}

/// Counts the requests, each at its nearest open site.
pub(crate) fn census(open: &OpenSites, demand: &[Demand]) -> Result<Census, Miscount> {
    /// The visits of so many parts are held at once.
    const PARTS_AT_A_TIME: usize = 16;
    let (mut census, candidates) = (Census::default(), open.candidates());
    let baseline = Baseline::new(candidates, candidates.open_at_start());
    let visit = |request: Request| admit(open, &request).map(|()| open.visit(&request));
    for parts in demand.chunks(PARTS_AT_A_TIME) {
        let visits = in_parallel(parts, core_count(), |part| {
            part.requests().map(visit).collect::<Result<Vec<_>, _>>()
        });
        for (part, visits) in parts.iter().zip(visits) {
            census.count.note_weights(part.has_weights());
            for (request, visit) in part.requests().zip(visits?) {
                census.add(open, &request, visit, || baseline.standing(&request));
            }
        }
    }
    Ok(census)
}

fn admit(open: &OpenSites, request: &Request) -> Result<(), Miscount> {
    open.admit(request.reach)
        .map_err(|error| Miscount(format!("request {:?}: {error}", request.id)))
}

/// Checks a claim's allocations, which it takes out, and counts the requests by those.
pub(crate) fn census_of_allocation(
    open: &OpenSites,
    demand: &[Demand],
    claim: &mut Claim,
) -> Result<(Census, Allocation), Miscount> {
    let requests: Vec<_> = demand.iter().flat_map(Demand::requests).collect();
    requests.iter().try_for_each(|request| admit(open, request))?;
    let missing =
        || Miscount("the sites have capacities, and it does not say who goes where".to_owned());
    let now = claim.allocation.take().ok_or_else(missing)?.checked(open, &requests)?;
    let check_before =
        |own: Allocation| own.checked(&OpenSites::at_start(open.candidates()), &requests);
    let before = claim.allocation_before.take().map(check_before).transpose()?;
    let mut census = Census::default();
    census.count.note_weights(demand.iter().any(Demand::has_weights));
    requests.iter().enumerate().for_each(|(position, request)| {
        census.add_allocated(open, position, request, &now, before.as_ref())
    });
    Ok((census, now))
}

/// The value of some trips, with sites of some cost. With nobody to travel, it is 0.
pub(crate) fn travel(
    measure: Measure,
    journeys: &Journeys,
    candidates: &Candidates,
    cost: f64,
) -> Option<f64> {
    let sum = journeys.weighted_sum()?;
    Some(match measure {
        Measure::Worst => journeys.worst().unwrap_or(0.0),
        Measure::Mean => journeys.mean().unwrap_or(0.0),
        Measure::Total if candidates.sites().has_costs() => sum + cost,
        Measure::Total => sum,
    })
}

impl Recount {
    pub fn of(candidates: &Candidates, claim: &Claim, census: &Census) -> Self {
        let cost = candidates.cost_of(&claim.sites);
        let travel = match claim.objective {
            Objective::LeastTravel { measure, .. } => {
                travel(measure, &census.journeys, candidates, cost)
            }
            _ => None,
        };
        let has_capacities = candidates.capacities().is_some();
        Self {
            count: census.count,
            sites: claim.sites.as_slice().into(),
            cost,
            travel,
            has_capacities,
        }
    }

    /// Refuses a claim whose sites are not allowed, or whose figures these contradict.
    pub fn judge(&self, claim: Claim) -> Result<Proof, Miscount> {
        let (covered, claimed) = (self.count.covered_weight(), claim.weight);
        require(claimed <= covered + self.weight_margin(), || {
            format!("its sites cover a weight of {covered}, and not {claimed}")
        })?;
        let most = claim.weight_bound.unwrap_or(f64::INFINITY);
        require(covered <= most + self.weight_margin(), || {
            format!("it covers a weight of {covered}, which is above its own bound of {most}")
        })?;
        match claim.objective {
            Objective::CheapestCover => {
                self.check_serves(self.count.of(Standing::Uncovered) == 0, &claim)?;
                self.judge_cost(claim)
            }
            Objective::CheapestReaching(share) => {
                let wanted = Objective::weight_for(share, self.count.total_weight());
                let margin = if self.has_capacities { self.weight_margin() } else { 0.0 };
                self.check_serves(
                    covered + margin >= wanted.min(self.count.reachable_weight()),
                    &claim,
                )?;
                self.judge_cost(claim)
            }
            Objective::MostWeightWithSites(limit) => {
                self.check_limits(Some(limit), None)?;
                self.judge_weight(claim, limit as f64)
            }
            Objective::MostWeightWithBudget(budget) => {
                self.check_limits(None, Some(budget))?;
                self.judge_weight(claim, budget)
            }
            Objective::LeastTravel { max_sites, budget, .. } => {
                self.check_limits(max_sites, budget)?;
                self.judge_travel(claim, max_sites.map(|count| count as f64).or(budget))
            }
        }
    }

    fn check_limits(&self, max_sites: Option<usize>, budget: Option<f64>) -> Result<(), Miscount> {
        let (site_count, cost) = (self.sites.len(), self.cost);
        let (most_sites, budget) =
            (max_sites.unwrap_or(usize::MAX), budget.unwrap_or(f64::INFINITY));
        require(site_count <= most_sites, || {
            format!("it opens {site_count} sites, and the limit is {most_sites}")
        })?;
        require(cost <= budget, || format!("it costs {cost}, and the budget is {budget}"))
    }

    /// Only a lack of room excuses an answer that serves too few, and then it must own up to that.
    fn check_serves(&self, serves_enough: bool, claim: &Claim) -> Result<(), Miscount> {
        require(serves_enough || (self.has_capacities && claim.weight_bound.is_some()), || {
            format!("its sites leave {} requests uncovered", self.count.of(Standing::Uncovered))
        })
    }

    fn judge_cost(&self, claim: Claim) -> Result<Proof, Miscount> {
        let Claim { objective, bound, is_optimal, curve, weight_bound, .. } = claim;
        let cost = self.cost;
        check_lower_bound(bound, cost, self.sites.len())?;
        let margin = if self.has_capacities { SEARCH_MARGIN * cost } else { 0.0 };
        let meets_bound =
            cost <= bound + margin + rounding_tolerance(cost, self.sites.len() as u64);
        require(meets_bound || !is_optimal, || {
            format!("it is called optimal at a cost of {cost}, but its bound is only {bound}")
        })?;
        // Whatever it costs, a cover reaches all the weight that can be reached. Of other sites, only
        // the curve's own search knows whether their cost could reach more.
        let ended = |curve: Curve| {
            let limit = self.amount_on(curve.axis());
            let own =
                curve.steps().iter().find(|step| step.limit >= limit).map(|step| step.upper_bound);
            let (covered, reachable) = (self.count.covered_weight(), self.count.reachable_weight());
            let most = match objective {
                Objective::CheapestCover => weight_bound.unwrap_or(covered),
                _ => own.unwrap_or(reachable),
            };
            self.ended(curve, self.step(limit, most, most <= covered + self.weight_margin()))
        };
        Ok(Proof { bound, is_optimal, curve: curve.map(ended).transpose()?, weight_bound })
    }

    fn judge_travel(&self, claim: Claim, limit: Option<f64>) -> Result<Proof, Miscount> {
        let Claim { bound, is_optimal, curve, weight_bound, .. } = claim;
        let value =
            self.travel.ok_or_else(|| Miscount("some of its trips have no value".to_owned()))?;
        let uncovered = self.count.of(Standing::Uncovered);
        require(uncovered == 0 || weight_bound.is_some(), || {
            format!("its sites leave {uncovered} requests uncovered")
        })?;
        let margin = SEARCH_MARGIN * value + DISTANCE_MARGIN * self.count.covered_weight().max(1.0);
        require(bound <= value + margin, || {
            format!("its travel is {value}, which is below its own bound of {bound}")
        })?;
        require(value <= bound + margin || !is_optimal, || {
            format!("it is called optimal at a travel of {value}, but its bound is only {bound}")
        })?;
        let bound = bound.min(value);
        let ended = |curve: Curve| {
            let limit = limit.unwrap_or(self.amount_on(curve.axis()));
            let last = self.step(limit, weight_bound.unwrap_or(0.0), is_optimal);
            self.ended(curve, CurveStep { lower_bound: bound, ..last })
        };
        Ok(Proof { bound, is_optimal, curve: curve.map(ended).transpose()?, weight_bound })
    }

    fn amount_on(&self, axis: CurveAxis) -> f64 {
        match axis {
            CurveAxis::Sites => self.sites.len() as f64,
            CurveAxis::Cost => self.cost,
        }
    }

    /// These sites as a step of a curve.
    fn step(&self, limit: f64, upper_bound: f64, is_optimal: bool) -> CurveStep {
        let Self { cost, count, travel, .. } = *self;
        let weight = count.covered_weight();
        let upper_bound = upper_bound.max(weight);
        CurveStep {
            limit,
            site_count: self.sites.len(),
            sites: Some(self.sites.clone()),
            cost,
            weight,
            upper_bound,
            travel,
            lower_bound: 0.0,
            is_optimal,
        }
    }

    fn judge_weight(&self, claim: Claim, limit: f64) -> Result<Proof, Miscount> {
        let Claim { bound, is_optimal, curve, .. } = claim;
        let (covered, margin) = (self.count.covered_weight(), self.weight_margin());
        require(covered <= bound + margin, || {
            format!("it covers a weight of {covered}, which is above its own bound of {bound}")
        })?;
        require(bound <= covered + margin || !is_optimal, || {
            format!("it is called optimal at a weight of {covered}, but its bound is {bound}")
        })?;
        let (bound, is_optimal) = (bound.max(covered), is_optimal || covered >= bound);
        let ended = |curve| self.ended(curve, self.step(limit, bound, is_optimal));
        Ok(Proof { bound, is_optimal, curve: curve.map(ended).transpose()?, weight_bound: None })
    }

    /// The curve with these sites as its last step. Recounting each other step would take as long as the answer's
    /// own, so those are held only to each other: what one limit reaches, no greater limit's bound may be below.
    fn ended(&self, curve: Curve, last: CurveStep) -> Result<Curve, Miscount> {
        let mut reached = 0.0_f64;
        let earlier = curve.steps().iter().filter(|step| step.limit < last.limit);
        let margin = self.weight_margin();
        for CurveStep { limit, cost, weight, upper_bound, .. } in earlier.chain([&last]) {
            require(curve.axis() != CurveAxis::Cost || cost <= limit, || {
                format!("its curve spends {cost} of a budget of {limit}")
            })?;
            reached = reached.max(*weight);
            require(reached <= upper_bound + margin, || {
                format!(
                    "its curve reaches {reached} within {limit}, above its bound of {upper_bound}"
                )
            })?;
        }
        Ok(curve.ending_with(last, self.count.reachable_weight()))
    }

    fn weight_margin(&self) -> f64 {
        let Self { count, has_capacities, .. } = self;
        // A search with capacities counts the weight that it leaves out, which is a share of the whole.
        let of_capacities =
            if *has_capacities { SEARCH_MARGIN * count.reachable_weight() } else { 0.0 };
        rounding_tolerance(count.covered_weight(), count.requests()) + of_capacities
    }
}

/// Refuses a lower bound that a cover of so many sites is below.
pub(crate) fn check_lower_bound(bound: f64, cost: f64, site_count: usize) -> Result<(), Miscount> {
    require(bound <= cost + rounding_tolerance(cost, site_count as u64), || {
        format!("it costs {cost}, which is below its own bound of {bound}")
    })
}

impl Candidates {
    /// Refuses an online decision that sends a request to a site out of its reach.
    pub fn recount_decision(
        &self,
        request: &str,
        reach: &Reach,
        site: SiteId,
    ) -> Result<(), Miscount> {
        require(self.is_in_reach(site, reach), || {
            format!("the request {request:?} was given a site that is out of its reach")
        })
    }
}

impl OpenSites {
    /// Refuses these as the sites of an online plan, if a request that it served still lacks some.
    pub fn recount_need(&self, request: &str, reach: &Reach, need: usize) -> Result<(), Miscount> {
        let lack = self.supply(reach, need).lack();
        require(lack == 0, || format!("the request {request:?} was served, but lacks {lack} sites"))
    }
}
