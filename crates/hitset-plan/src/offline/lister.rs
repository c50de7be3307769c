//! Lists the sites of each request that lacks some, as a set system, on every core.

use std::sync::atomic::{AtomicUsize, Ordering};

use hitset::cover::{SetSystem, core_count, in_parallel};
use hitset::{Bounds, CountedSet, Error, ErrorKind, OpenSet, SiteId};
use hitset_io::SiteTable;
use hitset_model::OpenSites;
use hitset_places::{Circle, StandIns};

use super::clock::Clock;
use crate::Thresholds;
use crate::lack::{Lack, estimated_pairs};

/// A chunk has an array or two for all the sites, which must be small beside its pairs.
const CHUNK_PAIRS_PER_SITE: usize = 6;

/// The estimate, unless the pairs are past their limit. Near it they are counted, which takes no memory.
pub(crate) fn checked_pairs(lacks: &[Lack], open: &OpenSites) -> Result<usize, Error> {
    let estimate = estimated_pairs(lacks.iter().map(|lack| lack.reach), lacks.len(), open);
    if estimate < SetSystem::MAX_MEMBERS / 5 * 4 {
        return Ok(estimate);
    }
    let total = AtomicUsize::new(0);
    let count = |lack: &Lack| {
        let own = open.count_in(lack.reach, usize::MAX);
        SetSystem::check_members(total.fetch_add(own, Ordering::Relaxed) + own)
    };
    let runs = lacks.chunks(lacks.len().div_ceil(core_count()));
    in_parallel(runs, core_count(), |run| run.iter().try_for_each(count))
        .into_iter()
        .collect::<Result<(), _>>()?;
    Ok(total.into_inner())
}

/// The order in which a set system has the sites, and their costs.
pub(crate) struct Numbering {
    /// By number.
    pub sites: Vec<SiteId>,
    /// By site.
    numbers: Vec<u32>,
    costs: Vec<f64>,
}

impl Numbering {
    /// As the file has them.
    pub fn as_stated(table: &SiteTable) -> Self {
        let own = Self::of(table, table.sites().ids().collect());
        Self { costs: table.stated_costs().map_or(own.costs, <[f64]>::to_vec), ..own }
    }

    /// Neighbours get neighbouring numbers, so that a search finds a set's sites in the cache.
    pub fn by_place(table: &SiteTable) -> Self {
        let mut sites = Vec::new();
        match table.has_places() {
            true => table.sites().for_each_in(&Bounds::EVERYTHING, |site, _| sites.push(site)),
            false => sites.extend(table.sites().ids()),
        }
        Self::of(table, sites)
    }

    /// Stand-ins have their own numbers, and cost what a site that is made does.
    pub fn of_stand_ins(stand_ins: &StandIns) -> Self {
        Self { sites: Vec::new(), numbers: Vec::new(), costs: vec![1.0; stand_ins.count()] }
    }

    fn of(table: &SiteTable, sites: Vec<SiteId>) -> Self {
        let mut numbers = vec![0; sites.len()];
        sites.iter().zip(0..).for_each(|(site, number)| numbers[site.index()] = number);
        Self { costs: sites.iter().map(|&site| table.sites().cost(site)).collect(), sites, numbers }
    }

    /// Puts neighbours next to each other, where a set is likely to meet those that imply it.
    pub fn sort(&self, lacks: &mut [Lack], open: &OpenSites) {
        lacks.sort_by_cached_key(|lack| {
            open.any_site_in(lack.reach).map(|site| self.numbers[site.index()])
        });
    }

    pub fn sites_of(&self, numbers: &[usize]) -> Vec<SiteId> {
        let mut sites: Vec<_> = numbers.iter().map(|&number| self.sites[number]).collect();
        sites.sort_unstable();
        sites
    }
}

/// What a set system is listed for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Listing {
    /// Weights play no part, so a set that another implies need not be kept.
    ForACover,
    /// Every set is kept, with its weight.
    WithWeights,
}

/// What a request's set holds.
#[derive(Clone, Copy)]
pub(crate) enum Members<'a> {
    /// The closed sites in its reach.
    InReach,
    /// Only those of them that are open here, if that leaves enough.
    Shortlisted(&'a OpenSites),
    /// All that any of its cells could have, which a bound must allow for.
    Widened,
    /// The same among the stand-ins for all places, which the numbering must be of.
    StandIns(&'a StandIns),
}

/// How requests become sets.
#[derive(Clone, Copy)]
pub(crate) struct Lister<'a> {
    pub open: &'a OpenSites,
    pub numbering: &'a Numbering,
    pub members: Members<'a>,
    pub listing: Listing,
    pub clock: Option<&'a Clock>,
    pub thresholds: &'a Thresholds,
}

impl Lister<'_> {
    /// The system, and whether there was time for all the requests.
    pub fn system(&self, lacks: &[Lack], pairs: usize) -> Result<(SetSystem, bool), Error> {
        let chunk =
            self.thresholds.least_chunk.max(CHUNK_PAIRS_PER_SITE * self.numbering.costs.len());
        let runs = lacks.chunks(lacks.len().div_ceil(pairs / chunk + 1).max(1));
        let listed = AtomicUsize::new(0);
        let chunks = in_parallel(runs, core_count(), |run| self.chunk(run, &listed, pairs > chunk));
        let (mut system, mut is_whole) = (SetSystem::new(self.numbering.costs.clone())?, true);
        for chunk in chunks {
            match chunk? {
                Some(chunk) => system.append(chunk)?,
                None => is_whole = false,
            }
        }
        Ok((system, is_whole))
    }

    /// `listed` counts the pairs of all chunks. `None` if the time is up.
    fn chunk(
        &self,
        lacks: &[Lack],
        listed: &AtomicUsize,
        is_one_of_many: bool,
    ) -> Result<Option<SetSystem>, Error> {
        if listed.load(Ordering::Relaxed) > self.thresholds.pairs_in_no_time
            && self.clock.is_some_and(Clock::has_run_out)
        {
            return Ok(None);
        }
        let (mut system, mut members) = (SetSystem::new(self.numbering.costs.clone())?, Vec::new());
        for lack in lacks {
            self.list(lack, &mut members)?;
            SetSystem::check_members(
                listed.fetch_add(members.len(), Ordering::Relaxed) + members.len(),
            )?;
            system.push_with(members.iter().copied(), lack.sites, lack.weight)?;
        }
        if self.listing == Listing::ForACover && is_one_of_many {
            system.drop_implied();
        }
        Ok(Some(system))
    }

    fn list(&self, lack: &Lack, members: &mut Vec<usize>) -> Result<(), Error> {
        let number = |site: SiteId| {
            (!self.open.is_open(&site)).then(|| self.numbering.numbers[site.index()] as usize)
        };
        members.clear();
        match (self.members, Circle::of(lack.reach).map(|own| own.widened(lack.widening))) {
            (Members::StandIns(stand_ins), Some(circle)) => {
                return stand_ins.for_each_reaching(circle, |own| members.push(own));
            }
            (Members::StandIns(_), None) => {
                return Err(Error::new(ErrorKind::Unsupported, "only a circle has stand-ins"));
            }
            (Members::Widened, Some(circle)) => {
                let widened = circle.range(self.open.sites().space())?.into();
                self.open.for_each_site_in(&widened, |site| members.extend(number(site)));
            }
            (Members::Shortlisted(shortlist), _) => {
                shortlist.for_each_open_in(lack.reach, |site| members.extend(number(site)));
            }
            (Members::InReach | Members::Widened, _) => {}
        }
        if members.len() < lack.sites {
            members.clear();
            self.open.for_each_site_in(lack.reach, |site| members.extend(number(site)));
        }
        Ok(())
    }
}
