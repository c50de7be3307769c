//! The answer to any question: the open sites, who goes where, the figures and the bound.

use std::sync::{Arc, OnceLock};

use hitset_online::{OpenSet, SiteId};

use crate::recount::{self, Proof, Recount, check_lower_bound};
use crate::{
    Allocation, Assignment, Candidates, Census, Claim, Curve, Demand, Destination, Groups,
    Headcount, Journeys, Miscount, Objective, OpenSites, Openings, Request, with_causes,
};

/// Which sites are open, what they achieve, and what is proved about that. It owns or shares all that
/// it needs, so it outlives whatever found it.
///
/// An answer in hindsight keeps its demand. The others come from a stream of any length, so they keep
/// only its count, and can [assign](OpenSites::assign) any request that they are shown.
#[derive(Clone, Debug)]
pub struct Answer {
    candidates: Candidates,
    /// In the order of opening.
    open_in_order: Vec<SiteId>,
    chosen: Vec<SiteId>,
    count: Headcount,
    weight_before: Option<f64>,
    groups: Groups,
    journeys: Option<Arc<Journeys>>,
    allocation: Option<Arc<Allocation>>,
    objective: Option<Objective>,
    bound: f64,
    weight_bound: Option<f64>,
    is_optimal: bool,
    curve: Option<Curve>,
    demand: Arc<[Demand]>,
    /// These two take work that most outputs do not need, so they are made when first asked for.
    open: OnceLock<OpenSites>,
    openings: OnceLock<Openings>,
}

impl Answer {
    /// The answer in hindsight that a claim comes to, if the sites and the demand bear it out. The
    /// demand may come in any number of parts.
    pub fn recount(
        candidates: &Candidates,
        demand: Arc<[Demand]>,
        mut claim: Claim,
    ) -> Result<Self, Miscount> {
        let open = recount::opened(candidates, &claim.sites)?;
        if candidates.capacities().is_none() {
            let census = recount::census(&open, &demand)?;
            return Self::judged(open, demand, claim, census);
        }
        let knows_before = claim.allocation_before.is_some();
        let (census, allocation) = recount::census_of_allocation(&open, &demand, &mut claim)?;
        Ok(Self {
            weight_before: knows_before.then(|| census.allocated_before.value()),
            allocation: Some(allocation.into()),
            ..Self::judged(open, demand, claim, census)?
        })
    }

    /// The same for requests that are too many to keep, among sites without capacities. `count` goes through them all with the claim's sites
    /// open. `demand` has some that stand for them, and only says which request called for each site.
    pub fn recount_by<E: From<Miscount>>(
        candidates: &Candidates,
        demand: Arc<[Demand]>,
        claim: Claim,
        count: impl FnOnce(&OpenSites) -> Result<Census, E>,
    ) -> Result<Self, E> {
        let has_no_capacities = candidates.capacities().is_none();
        recount::require(has_no_capacities, || "capacities need every request".to_owned())?;
        let open = recount::opened(candidates, &claim.sites)?;
        let census = count(&open)?;
        Ok(Self::judged(open, demand, claim, census)?)
    }

    fn judged(
        open: OpenSites,
        demand: Arc<[Demand]>,
        claim: Claim,
        census: Census,
    ) -> Result<Self, Miscount> {
        let (objective, chosen) = (claim.objective, claim.sites.clone());
        let Proof { bound, is_optimal, curve, weight_bound } =
            Recount::of(open.candidates(), &claim, &census).judge(claim)?;
        let counted = Self::today(&open, census.count).with_census(census);
        Ok(Self {
            chosen,
            objective: Some(objective),
            bound,
            weight_bound,
            is_optimal,
            curve,
            demand,
            open: open.into(),
            openings: OnceLock::new(),
            ..counted
        })
    }

    /// What some open sites reach, as it was counted from them. It chooses nothing.
    pub fn today(open: &OpenSites, count: Headcount) -> Self {
        Self {
            candidates: open.candidates().clone(),
            open_in_order: open.members().to_vec(),
            chosen: Vec::new(),
            count,
            weight_before: None,
            groups: Groups::default(),
            journeys: None,
            allocation: None,
            objective: None,
            bound: 0.0,
            weight_bound: None,
            is_optimal: false,
            curve: None,
            demand: Arc::default(),
            open: OnceLock::new(),
            openings: Openings::default().into(),
        }
    }

    /// What an online plan has come to. It chose all the open sites but those that are open from the
    /// start or `given`. Its bound is 0 until it is [certified](Self::certified).
    pub fn online(
        open: &OpenSites,
        given: &[SiteId],
        openings: Openings,
        count: Headcount,
    ) -> Self {
        let mut free = [open.candidates().open_at_start(), given].concat();
        free.sort_unstable();
        let paid_for = open.members().iter().filter(|site| free.binary_search(site).is_err());
        Self {
            chosen: paid_for.copied().collect(),
            objective: Some(Objective::CheapestCover),
            openings: openings.into(),
            ..Self::today(open, count)
        }
    }

    /// An online answer with a cost that no cover is below, unless the answer itself is.
    pub fn certified(self, lower_bound: f64) -> Result<Self, Miscount> {
        let cost = self.cost();
        check_lower_bound(lower_bound, cost, self.chosen.len())?;
        Ok(Self { bound: lower_bound.min(cost), is_optimal: lower_bound >= cost, ..self })
    }

    /// The same answer with figures by group.
    pub fn with_groups(self, groups: Groups) -> Self {
        Self { groups, ..self }
    }

    /// The same answer, with how its requests stood before any site was chosen. Among capacities that count
    /// knows nothing of room, and the answer keeps its own figure.
    pub fn with_count_before(self, before: &Headcount) -> Self {
        match self.allocation {
            Some(_) => self,
            None => Self { weight_before: Some(before.covered_weight()), ..self },
        }
    }

    /// The weight that was covered before any site was chosen, if that was counted.
    pub fn covered_weight_before(&self) -> Option<f64> {
        self.weight_before
    }

    /// The same answer with all the figures of a census.
    pub fn with_census(self, Census { count, groups, journeys, .. }: Census) -> Self {
        Self { count, groups, journeys: Some(journeys.into()), ..self }
    }

    /// How far the requests travel, and how much each site takes. An online plan does not know, since
    /// a site that opens may be nearer to requests that have gone by.
    pub fn journeys(&self) -> Option<&Journeys> {
        self.journeys.as_deref()
    }

    /// Who goes where, by position in the [demand](Self::demand), if the sites have capacities.
    pub fn allocation(&self) -> Option<&Allocation> {
        self.allocation.as_deref()
    }

    /// The value of the objective, if that is [travel](Objective::LeastTravel).
    pub fn travel(&self) -> Option<f64> {
        let Objective::LeastTravel { measure, .. } = self.objective? else { return None };
        recount::travel(measure, self.journeys()?, &self.candidates, self.cost())
    }

    /// Where capacities or a limit keep the answer from serving all that it should, a weight that no
    /// allowed sites pass.
    pub fn weight_bound(&self) -> Option<f64> {
        self.weight_bound.map(|bound| bound.max(self.count.covered_weight()))
    }

    /// How the requests stand in each of their groups, if they have any.
    pub fn groups(&self) -> &Groups {
        &self.groups
    }

    /// All the sites, open or not.
    pub fn candidates(&self) -> &Candidates {
        &self.candidates
    }

    /// The open sites, in the order of opening.
    pub fn open_in_order(&self) -> &[SiteId] {
        &self.open_in_order
    }

    /// The open sites, indexed.
    pub fn open(&self) -> &OpenSites {
        self.open.get_or_init(|| OpenSites::all_closed(&self.candidates).with(&self.open_in_order))
    }

    /// The open sites that the answer chose, and pays for.
    pub fn chosen(&self) -> &[SiteId] {
        &self.chosen
    }

    /// What they cost.
    pub fn cost(&self) -> f64 {
        self.candidates.cost_of(&self.chosen)
    }

    /// How the requests stand.
    pub fn count(&self) -> &Headcount {
        &self.count
    }

    /// What the sites were chosen for, unless none were to be.
    pub fn objective(&self) -> Option<Objective> {
        self.objective
    }

    /// The value of the [objective](Objective) that no choice of sites can beat.
    pub fn bound(&self) -> f64 {
        self.bound
    }

    /// Whether it is proved that no choice does better than this one.
    pub fn is_optimal(&self) -> bool {
        self.is_optimal
    }

    /// What smaller limits reach, if that was asked for.
    pub fn curve(&self) -> Option<&Curve> {
        self.curve.as_ref()
    }

    /// The demand, in its parts, if the answer keeps it; or what [stands for it](Self::recount_by).
    pub fn demand(&self) -> &[Demand] {
        &self.demand
    }

    /// The nearest open site of each request of the [demand](Self::demand), whatever the capacities.
    pub fn assignments(&self) -> impl Iterator<Item = Assignment<'_>> {
        self.demand.iter().flat_map(Demand::requests).map(|request| self.open().assign(request))
    }

    /// The requests that called for sites. In hindsight, those are the
    /// [first that would have](Self::first_requests).
    pub fn openings(&self) -> &Openings {
        self.openings.get_or_init(|| {
            let mut openings = Openings::default();
            for (site, request) in self.first_requests(&self.demand) {
                openings.push(request.id, request.reach, &[site]);
            }
            openings
        })
    }

    /// The open sites in the order of opening, each with the id of the request that called for it.
    pub fn open_with_causes(&self) -> Vec<(SiteId, Option<&str>)> {
        let causes = self
            .openings()
            .iter()
            .flat_map(|opening| opening.sites().map(move |site| (site, opening.request())));
        with_causes(&self.open_in_order, causes)
    }

    /// Each chosen site with the first request of some demand that would have needed it. Where
    /// travel or capacities count, that is the first of the answer's own demand that goes there.
    pub fn first_requests<'a>(&self, demand: &'a [Demand]) -> Vec<(SiteId, Request<'a>)> {
        if self.allocation.is_some() || self.travel().is_some() {
            return self.first_visitors(demand);
        }
        let chosen = OpenSites::all_closed(&self.candidates).with(&self.chosen);
        let (mut needed, mut firsts) = (OpenSites::at_start(&self.candidates), Vec::new());
        for request in demand.iter().flat_map(Demand::requests) {
            let mut lack = needed.supply(request.reach, request.need).lack();
            if lack > 0 {
                chosen.for_each_open_in(request.reach, |site| {
                    if lack > 0 && needed.open(&site) {
                        firsts.push((site, request));
                        lack -= 1;
                    }
                });
            }
        }
        firsts
    }

    fn first_visitors<'a>(&self, demand: &'a [Demand]) -> Vec<(SiteId, Request<'a>)> {
        let (mut visited, mut firsts) = (OpenSites::at_start(&self.candidates), Vec::new());
        for (position, request) in demand.iter().flat_map(Demand::requests).enumerate() {
            let sites =
                self.destination(position, &request).portions.into_iter().map(|own| own.site);
            firsts.extend(sites.filter(|site| visited.open(site)).map(|site| (site, request)));
            if firsts.len() == self.chosen.len() {
                break;
            }
        }
        firsts
    }

    /// Where the request at a position in the demand goes. Without capacities the position does not matter.
    pub fn destination(&self, position: usize, request: &Request) -> Destination {
        match &self.allocation {
            Some(allocation) => allocation.destination(self.open(), position, request),
            None => self.open().visit(request).into(),
        }
    }
}
