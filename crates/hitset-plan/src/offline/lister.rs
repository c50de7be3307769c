//! Lists the sites of each request that lacks some, as a set system, on every core.

use std::sync::atomic::{AtomicUsize, Ordering};

use hitset::cover::SetSystem;
use hitset::{CountedSet, Error, ErrorKind, OpenSet, SiteId};
use hitset_io::SiteTable;
use hitset_model::solving::{Deadline, SiteOrder};
use hitset_model::{OpenSites, core_count, in_parallel};
use hitset_places::{Circle, StandIns};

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
    pub order: SiteOrder,
    /// By number.
    costs: Vec<f64>,
}

impl Numbering {
    /// As the file has them.
    pub fn as_stated(site_table: &SiteTable) -> Self {
        let own = Self::of(site_table, SiteOrder::by_place(None, site_table.sites().len()));
        Self { costs: site_table.stated_costs().map_or(own.costs, <[f64]>::to_vec), ..own }
    }

    /// With neighbours on the map next to each other.
    pub fn by_place(site_table: &SiteTable) -> Self {
        let sites = site_table.sites();
        Self::of(
            site_table,
            SiteOrder::by_place(site_table.has_places().then_some(sites), sites.len()),
        )
    }

    /// Stand-ins have their own numbers, and cost what a site that is made does.
    pub fn of_stand_ins(stand_ins: &StandIns) -> Self {
        Self { order: SiteOrder::default(), costs: vec![1.0; stand_ins.count()] }
    }

    fn of(site_table: &SiteTable, order: SiteOrder) -> Self {
        Self {
            costs: order.sites().iter().map(|&site| site_table.sites().cost(site)).collect(),
            order,
        }
    }

    /// Puts neighbours next to each other, where a set is likely to meet those that dominate it.
    pub fn sort(&self, lacks: &mut [Lack], open: &OpenSites) {
        lacks.sort_by_cached_key(|lack| {
            open.any_site_in(lack.reach).map(|site| self.order.number_of(site.index()))
        });
    }

    pub fn sites_of(&self, numbers: &[usize]) -> Vec<SiteId> {
        let mut sites: Vec<_> = numbers.iter().map(|&number| self.order.sites()[number]).collect();
        sites.sort_unstable();
        sites
    }
}

/// What a set system is listed for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Listing {
    /// Weights play no part, so a dominated set need not be kept.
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
    pub deadline: Deadline<'a>,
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
            && self.deadline.has_passed()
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
            (!self.open.is_open(&site))
                .then(|| self.numbering.order.number_of(site.index()) as usize)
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
