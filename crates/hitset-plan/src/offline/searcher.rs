//! Turns an instance into set systems, as much of it as the time allows.
//!
//! Where there is no time to list every pair, a search chooses from a shortlist of the sites, and a
//! bound can come from a sample of the requests. Where cells are in blocks, or the sites stand for all places
//! only roughly, the bound comes from a *relaxed* system, in which no answer does worse than it truly does.

use hitset::cover::{Search, SetSystem};
use hitset::{CountedSet, OpenSet, SiteId};
use hitset_message::mention;
use hitset_model::OpenSites;
use hitset_model::solving::Deadline;

use super::Instance;
use super::lister::{Lister, Listing, Members, Numbering, checked_pairs};
use crate::lack::Lack;
use crate::{PlanError, Question, Thresholds};

/// A shortlist has this much fewer pairs than the time allows, since a bound is sought too, and since
/// a search that has time finds more than a few more sites would give.
const SHORTLIST_MARGIN: usize = 4;
const LISTING_SHARE: f64 = 0.6;

/// A set system of an instance.
pub(crate) struct Listed {
    pub system: SetSystem,
    /// No site and no request was left out for want of time.
    pub is_whole: bool,
    /// No request was.
    pub has_all_requests: bool,
}

/// The requests that lack sites, ready to be searched.
pub(crate) struct Searcher<'a> {
    pub instance: &'a Instance,
    question: &'a Question,
    lacks: Vec<Lack<'a>>,
    numbering: Numbering,
    pairs: usize,
    /// The shortlist has one site of this many. It is 1 if there is time for all.
    stride: usize,
}

/// How many pairs the time that is left allows.
fn pairs_in_time(deadline: Deadline, thresholds: &Thresholds) -> usize {
    let in_the_time = (thresholds.pairs_per_second * deadline.seconds_left()) as usize;
    thresholds.pairs_in_no_time.max(in_the_time).max(1)
}

impl<'a> Searcher<'a> {
    pub fn new(
        instance: &'a Instance,
        question: &'a Question,
        deadline: Deadline,
    ) -> Result<Self, PlanError> {
        let (mut lacks, numbering) = (instance.lacks(), Numbering::by_place(&instance.site_table));
        let pairs = checked_pairs(&lacks, &instance.open)?;
        let allowed = pairs_in_time(deadline, &question.thresholds);
        if instance.site_table.has_places() && !(deadline.has_passed() && pairs > allowed) {
            numbering.sort(&mut lacks, &instance.open);
        }
        let stride =
            if pairs <= allowed { 1 } else { (SHORTLIST_MARGIN * pairs).div_ceil(allowed) };
        Ok(Self { instance, question, lacks, numbering, pairs, stride })
    }

    /// The settings for a search of one of its systems.
    pub fn search_until(&self, deadline: Deadline) -> Search {
        self.question.search_until(deadline)
    }

    /// Whether the [system](Self::system) has only a shortlist of the sites.
    pub fn is_thinned(&self) -> bool {
        self.stride > 1
    }

    /// The sites that a system knows by some numbers, in the order of their file.
    pub fn sites_of(&self, numbers: &[usize]) -> Vec<SiteId> {
        self.numbering.sites_of(numbers)
    }

    fn lister(&self, listing: Listing) -> Lister<'_> {
        Lister {
            open: &self.instance.open,
            numbering: &self.numbering,
            members: Members::InReach,
            listing,
            deadline: Deadline::NEVER,
            thresholds: &self.question.thresholds,
        }
    }

    /// The system of all the requests that there is time for.
    pub fn system(&self, listing: Listing, deadline: Deadline) -> Result<Listed, PlanError> {
        let (shortlist, deadline) =
            (self.is_thinned().then(|| self.shortlist()), deadline.share(LISTING_SHARE));
        let members = shortlist.as_ref().map_or(Members::InReach, Members::Shortlisted);
        let lister = Lister { members, deadline, ..self.lister(listing) };
        let (system, has_all_requests) = lister.system(&self.lacks, self.pairs / self.stride)?;
        Ok(Listed { system, is_whole: has_all_requests && !self.is_thinned(), has_all_requests })
    }

    /// The whole system with its weights, if there is still time for it. Otherwise it has all the requests
    /// but only the sites of a cover, which takes about as long as counting what those reach.
    pub fn system_after_cover(
        &self,
        cover: &[SiteId],
        deadline: Deadline,
    ) -> Result<Listed, PlanError> {
        if self.pairs <= pairs_in_time(deadline, &self.question.thresholds) {
            let listed = self.system(Listing::WithWeights, deadline)?;
            if listed.is_whole {
                return Ok(listed);
            }
        }
        let shortlist = OpenSites::all_closed(self.instance.open.candidates()).with(cover);
        let lister = Lister {
            members: Members::Shortlisted(&shortlist),
            ..self.lister(Listing::WithWeights)
        };
        let (system, has_all_requests) = lister.system(&self.lacks, self.lacks.len())?;
        Ok(Listed { system, is_whole: false, has_all_requests })
    }

    /// Whether a bound on the [system](Self::system) would be none on the instance, however whole that is.
    pub fn needs_relaxing(&self) -> bool {
        self.instance.site_table.stand_ins().is_some() || self.instance.greatest_spread().is_some()
    }

    /// A system to take a bound from: relaxed if need be, and with all its sites. If there is no time for all
    /// the requests it has an even sample of them, and no cover of all is cheaper than the best of those.
    pub fn system_for_a_bound(
        &self,
        listing: Listing,
        deadline: Deadline,
    ) -> Result<Listed, PlanError> {
        let sample: Vec<_> = self.lacks.iter().step_by(self.stride).copied().collect();
        let stand_ins =
            self.instance.site_table.stand_ins().map(|own| (own, Numbering::of_stand_ins(own)));
        let (members, numbering) = match &stand_ins {
            Some((stand_ins, numbering)) => (Members::StandIns(stand_ins), numbering),
            None => (Members::Widened, &self.numbering),
        };
        let lister = Lister { members, numbering, deadline, ..self.lister(listing) };
        let (system, has_all_sampled) = lister.system(&sample, self.pairs / self.stride)?;
        let has_all_requests = has_all_sampled && !self.is_thinned();
        Ok(Listed { system, is_whole: has_all_requests, has_all_requests })
    }

    /// The cheapest closed site of each run of neighbours.
    fn shortlist(&self) -> OpenSites {
        let open = &self.instance.open;
        let cheapest = |run: &[SiteId]| {
            let closed = run.iter().copied().filter(|site| !open.is_open(site));
            closed.min_by(|a, b| open.cost(a).total_cmp(&open.cost(b)))
        };
        let sites: Vec<_> =
            self.numbering.order.sites().chunks(self.stride).filter_map(cheapest).collect();
        OpenSites::all_closed(open.candidates()).with(&sites)
    }

    pub fn note_if_thinned(&self) -> Option<String> {
        /// Leaves room for the reading, and for the search itself.
        const AMPLE: f64 = 2.0;
        let Self { pairs, stride, question, .. } = self;
        self.is_thinned().then(|| {
            let seconds = (AMPLE * *pairs as f64 / question.thresholds.pairs_per_second).ceil();
            let enough = mention(&format!("time-limit {seconds}"));
            format!(
                "the time is too short for some {} million pairs of a request and a site, so the search chose among one site in {stride}; {enough} would take them all",
                pairs / 1_000_000
            )
        })
    }
}
