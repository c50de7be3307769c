//! Sets the searches going on an instance, on as much of it as the time allows.
//!
//! Where there is no time to list every pair, a cover is sought among a shortlist of the sites, and the
//! bound comes from a sample of the requests. Both stay true of the whole.

use hitset::cover::{Hindsight, Limit, Reached, SetSystem, Step};
use hitset::{CountedSet, OpenSet, SiteId, Solver};

use crate::by_reach::ByReach;
use crate::heuristics::Heuristics;
use crate::open::Open;
use crate::pairs::{Lack, Lister, Numbering, PAIRS_IN_NO_TIME, checked_pairs};
use crate::question::Clock;
use crate::{Instance, PlanError, PlanOptions, Progress};

/// How many pairs a second of the time limit allows. Listing them takes about a third of it.
pub(crate) const PAIRS_PER_SECOND: f64 = 2e7;
/// A shortlist has this much fewer pairs than the time allows, since a bound is sought too, and since
/// a search that has time finds more than a few more sites would give.
const SHORTLIST_MARGIN: usize = 4;
const LISTING_SHARE: f64 = 0.6;
const BOUNDING_SHARE: f64 = 0.3;

pub(crate) struct Cover {
    pub sites: Vec<SiteId>,
    pub lower_bound: f64,
    pub is_optimal: bool,
}

/// The requests that lack sites, ready to be searched.
pub(crate) struct Searcher<'a> {
    instance: &'a Instance,
    lacks: Vec<Lack<'a>>,
    numbering: Numbering,
    pub pairs: usize,
    /// The shortlist has one site of this many. It is 1 if there is time for all.
    pub stride: usize,
}

impl<'a> Searcher<'a> {
    pub fn new(instance: &'a Instance, clock: &Clock) -> Result<Self, PlanError> {
        let (mut lacks, numbering) = (instance.lacks(), Numbering::by_place(&instance.table));
        let pairs = checked_pairs(&lacks, &instance.open)?;
        let allowed =
            PAIRS_IN_NO_TIME.max((PAIRS_PER_SECOND * clock.left().as_secs_f64()) as usize);
        if instance.table.has_places() && !(clock.has_run_out() && pairs > allowed) {
            numbering.sort(&mut lacks, &instance.open);
        }
        let stride =
            if pairs <= allowed { 1 } else { (SHORTLIST_MARGIN * pairs).div_ceil(allowed) };
        Ok(Self { instance, lacks, numbering, pairs, stride })
    }

    fn lister(&self, is_for_a_cover: bool) -> Lister<'_> {
        Lister {
            open: &self.instance.open,
            numbering: &self.numbering,
            shortlist: None,
            is_for_a_cover,
            clock: None,
        }
    }

    /// The system of all the requests that there is time for, and whether nothing is left out of it.
    fn system(&self, is_for_a_cover: bool, clock: &Clock) -> Result<(SetSystem, bool), PlanError> {
        let (shortlist, clock) =
            ((self.stride > 1).then(|| self.shortlist()), clock.share(LISTING_SHARE));
        let lister = Lister {
            shortlist: shortlist.as_ref(),
            clock: Some(&clock),
            ..self.lister(is_for_a_cover)
        };
        let (system, has_all_requests) = lister.system(&self.lacks, self.pairs / self.stride)?;
        Ok((system, has_all_requests && self.stride == 1))
    }

    /// The cheapest closed site of each run of neighbours.
    fn shortlist(&self) -> Open {
        let open = &self.instance.open;
        let cheapest = |run: &[SiteId]| {
            let closed = run.iter().copied().filter(|site| !open.is_open(site));
            closed.min_by(|a, b| open.cost(a).total_cmp(&open.cost(b)))
        };
        let sites: Vec<_> = self.numbering.sites.chunks(self.stride).filter_map(cheapest).collect();
        Open::all_closed(&self.instance.table).with(&sites)
    }

    pub fn cheapest_cover(
        &self,
        clock: &Clock,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<Cover, PlanError> {
        let sampled_bound = (self.stride > 1)
            .then(|| self.sampled_bound(&clock.share(BOUNDING_SHARE)))
            .transpose()?;
        let bound = |found: &Hindsight| sampled_bound.unwrap_or(found.lower_bound());
        let (system, is_whole) = self.system(true, clock)?;
        let found = clock
            .search()
            .consume(system, |so_far| progress(Progress::Search(so_far.cost(), bound(so_far))));
        let (sites, lower_bound) = (self.numbering.sites_of(found.sites()), bound(&found));
        if is_whole {
            return Ok(Cover { sites, lower_bound, is_optimal: found.is_optimal() });
        }
        let sites = self.completed(&sites)?;
        Ok(Cover { is_optimal: self.instance.cost_of(&sites) <= lower_bound, sites, lower_bound })
    }

    fn sampled_bound(&self, clock: &Clock) -> Result<f64, PlanError> {
        let sample: Vec<_> = self.lacks.iter().step_by(self.stride).copied().collect();
        let lister = Lister { clock: Some(clock), ..self.lister(true) };
        let (system, _) = lister.system(&sample, self.pairs / self.stride)?;
        Ok(clock.search().consume(system, |_| {}).lower_bound())
    }

    /// Some sites, and those that the online heuristic adds for the requests that they miss.
    fn completed(&self, sites: &[SiteId]) -> Result<Vec<SiteId>, PlanError> {
        let given = &self.instance.open;
        let auto = ByReach::new(&PlanOptions::new(), Heuristics::plain);
        let mut solver = Solver::with_open(given.clone().with(sites), auto);
        self.instance
            .demands()
            .try_for_each(|demand| solver.serve_needing(demand.reach, demand.need).map(drop))?;
        let mut sites = solver.open().members()[given.members().len()..].to_vec();
        sites.sort_unstable();
        Ok(sites)
    }

    /// The search's result and its sites, and whether its bounds hold for the whole instance.
    pub fn most_weight(
        &self,
        (limit, has_curve): (Limit, bool),
        clock: &Clock,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<(Reached, Vec<SiteId>, bool), PlanError> {
        let (mut system, is_whole) = self.system(false, clock)?;
        self.instance.add_served_weight(&mut system)?;
        let report = |step: &Step| progress(Progress::Search(step.weight(), step.upper_bound()));
        let reached = clock.search().reach(system, limit, has_curve, report)?;
        let sites = self.numbering.sites_of(reached.sites());
        Ok((reached, sites, is_whole))
    }
}
