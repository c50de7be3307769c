//! Counts what a solver's sites achieve, from the model alone, and holds the solver's claim to that.
//!
//! A recount shows that an answer is feasible and that its figures are its own. It cannot prove a
//! bound, but it refutes one that the answer itself beats.

use std::fmt;

use hitset_online::{CountedSet, OpenSet, Reach, SiteId};

use crate::{
    Baseline, Candidates, Census, Claim, Curve, CurveAxis, CurveStep, Demand, Headcount, Objective,
    OpenSites, Standing,
};

/// A solver's claim that the model contradicts. It is the solver's fault, and never the input's.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Miscount(String);

impl fmt::Display for Miscount {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "the answer failed its recount: {}", self.0)
    }
}

impl std::error::Error for Miscount {}

fn require(holds: bool, fault: impl FnOnce() -> String) -> Result<(), Miscount> {
    if holds { Ok(()) } else { Err(Miscount(fault())) }
}

/// How far a solver's bound may be from the recount's sum of some terms, by rounding alone.
fn rounding_margin(total: f64, terms: u64) -> f64 {
    const FOR_EACH_TERM: f64 = 4.0 * f64::EPSILON;
    /// More than a solver adds to a bound to make it safe.
    const FOR_THE_SUM: f64 = 1e-11;
    total * (FOR_THE_SUM + FOR_EACH_TERM * terms as f64)
}

/// What some chosen sites come to.
pub(crate) struct Recount {
    count: Headcount,
    site_count: usize,
    cost: f64,
}

/// What is left of a claim's proof once it has been held to the recount.
pub(crate) struct Proof {
    pub bound: f64,
    pub is_optimal: bool,
    pub curve: Option<Curve>,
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

pub(crate) fn census(open: &OpenSites, demand: &[Demand]) -> Result<Census, Miscount> {
    let (mut census, candidates) = (Census::default(), open.candidates());
    let baseline = Baseline::new(candidates, candidates.open_at_start());
    for part in demand {
        census.count.note_weights(part.has_weights());
        for request in part.requests() {
            open.admit(request.reach)
                .map_err(|error| Miscount(format!("request {:?}: {error}", request.id)))?;
            let supply = open.supply(request.reach, request.need);
            census.add(&request, supply, || baseline.standing(&request));
        }
    }
    Ok(census)
}

impl Recount {
    pub fn of(candidates: &Candidates, chosen: &[SiteId], count: Headcount) -> Self {
        Self { count, site_count: chosen.len(), cost: candidates.cost_of(chosen) }
    }

    /// Refuses a claim whose sites are not allowed, or whose figures these contradict.
    pub fn judge(&self, claim: Claim) -> Result<Proof, Miscount> {
        let (covered, claimed) = (self.count.covered_weight(), claim.weight);
        require(claimed <= covered + self.weight_margin(), || {
            format!("its sites cover a weight of {covered}, and not {claimed}")
        })?;
        match claim.objective {
            Objective::CheapestCover => self.judge_cover(claim),
            Objective::MostWeightWithSites(limit) => {
                require(self.site_count <= limit, || {
                    format!("it opens {} sites, and the limit is {limit}", self.site_count)
                })?;
                self.judge_weight(claim, limit as f64)
            }
            Objective::MostWeightWithBudget(budget) => {
                require(self.cost <= budget, || {
                    format!("it costs {}, and the budget is {budget}", self.cost)
                })?;
                self.judge_weight(claim, budget)
            }
        }
    }

    fn judge_cover(&self, claim: Claim) -> Result<Proof, Miscount> {
        let Claim { bound, is_optimal, curve, .. } = claim;
        let (uncovered, cost) = (self.count.of(Standing::Uncovered), self.cost);
        require(uncovered == 0, || format!("its sites leave {uncovered} requests uncovered"))?;
        check_lower_bound(bound, cost, self.site_count)?;
        let meets_bound = cost <= bound + rounding_margin(cost, self.site_count as u64);
        require(meets_bound || !is_optimal, || {
            format!("it is called optimal at a cost of {cost}, but its bound is only {bound}")
        })?;
        // Whatever it costs, a cover reaches all the weight that can be reached.
        let ended = |curve: Curve| {
            let limit = match curve.axis() {
                CurveAxis::Sites => self.site_count as f64,
                CurveAxis::Cost => cost,
            };
            self.ended(curve, limit, self.count.covered_weight(), true)
        };
        Ok(Proof { bound, is_optimal, curve: curve.map(ended).transpose()? })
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
        let curve = curve.map(|curve| self.ended(curve, limit, bound, is_optimal)).transpose()?;
        Ok(Proof { bound, is_optimal, curve })
    }

    /// The curve with these sites as its last step. The other steps keep no sites to recount, so they
    /// are held only to each other: what one limit reaches, no greater limit's bound may be below.
    fn ended(
        &self,
        curve: Curve,
        limit: f64,
        upper_bound: f64,
        is_optimal: bool,
    ) -> Result<Curve, Miscount> {
        let Self { site_count, cost, count } = *self;
        let weight = count.covered_weight();
        let last = CurveStep { limit, site_count, cost, weight, upper_bound, is_optimal };
        let mut reached = 0.0_f64;
        let earlier = curve.steps().iter().filter(|step| step.limit < limit);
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
        Ok(curve.ending_with(last, count.reachable_weight()))
    }

    fn weight_margin(&self) -> f64 {
        rounding_margin(self.count.covered_weight(), self.count.requests())
    }
}

/// Refuses a lower bound that a cover of so many sites is below.
pub(crate) fn check_lower_bound(bound: f64, cost: f64, site_count: usize) -> Result<(), Miscount> {
    require(bound <= cost + rounding_margin(cost, site_count as u64), || {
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
