//! Covers a forecast that is too large to anneal, by the search for the hindsight optimum.
//!
//! Annealing needs hundreds of visits to each pair of a request and a site, and that search a few dozen.
//! Its cover is the forecast's *outline*. The larger sets then keep only the outline's sites, which holds
//! the draft to it, and leaves few enough pairs to anneal.

use std::time::Duration;

use hitset_cover::{Hindsight, Search, SetSystem, Thresholds};
use hitset_model::solving::SiteOrder;
use hitset_model::{Pairs, core_count, in_parallel};
use hitset_online::SiteId;

use crate::budget::Budget;
use crate::forecast::Expected;
use crate::sample::{Sample, scrambled};
use crate::sizes::Sizes;
use crate::source::Source;
use crate::world::World;

/// A request with this chance or more is worth covering in advance.
const LIKELY: f64 = 0.5;
/// An outline would mislead unless the likely requests are this share of all that is expected.
const LEAST_LIKELY_SHARE: f64 = 0.8;
/// With fewer visits for each pair, the search ends while it is still gaining fast.
const ENOUGH_VISITS_PER_PAIR: f64 = 40.0;
/// With more, it gains a few sites in a thousand.
const MOST_VISITS_PER_PAIR: f64 = 150.0;
/// From shorter lists than this, the best cover is clearly worse.
const ENOUGH_LISTED: usize = 64;
/// However many requests there are, each lists this many sites for each that it needs.
const FEWEST_LISTED: usize = 4;
/// The bound is not wanted here. It gets just enough of the work to show where the cover can gain.
const BOUNDING_SHARE: f64 = 0.1;
/// How many requests one thread lists at a time.
const CHUNK: usize = 4096;

#[derive(Clone, Debug)]
pub(crate) struct Outline {
    /// By site: whether it is open or in the cover.
    is_in: Vec<bool>,
    /// The work ran short, so more would give a clearly smaller cover.
    pub is_rough: bool,
    /// The forecast's sets, with the larger ones narrowed.
    pub sample: Sample,
    /// A set with no more sites than this is not narrowed.
    largest_whole: f64,
}

fn is_likely(expected: &Expected) -> bool {
    expected.chance >= LIKELY
}

/// What the likely requests are listed from.
struct Lister<'a> {
    world: &'a World,
    order: &'a SiteOrder,
    is_open: &'a [bool],
    /// By site: a list that is too long keeps those of least rank. Since all lists go by the same ranks,
    /// neighbours keep the same sites.
    ranks: Vec<u32>,
    most_listed: usize,
}

impl Lister<'_> {
    /// The numbers of the closed sites of each request that lacks some, and how many it lacks.
    fn list(&self, requests: &[Expected]) -> (Pairs, Vec<usize>) {
        let (mut sets, mut lacks, mut members) = (Pairs::new(), Vec::new(), Vec::new());
        for expected in requests.iter().filter(|expected| is_likely(expected)) {
            self.world.sites_among(&expected.reach, self.is_open.len(), &mut members);
            let usual_need = self.world.need.max(1);
            let need = expected.need.map_or(usual_need, |need| need.get() as usize);
            let (need, in_reach) = (need.min(members.len()), members.len());
            members.retain(|&site| !self.is_open[site as usize]);
            let lack = need.saturating_sub(in_reach - members.len());
            if lack == 0 {
                continue;
            }
            let most = self.most_listed.max(FEWEST_LISTED * lack);
            if members.len() > most {
                members.select_nth_unstable_by_key(most, |&site| self.ranks[site as usize]);
                members.truncate(most);
            }
            members.iter_mut().for_each(|site| *site = self.order.number_of(*site as usize));
            members.sort_unstable();
            sets.push(members.iter().copied());
            lacks.push(lack);
        }
        (sets, lacks)
    }

    /// The sets of all the likely requests, with neighbours together.
    fn system(&self, costs: &[f64]) -> Option<SetSystem> {
        let chunks = self.world.forecast.requests.chunks(CHUNK);
        let lists = in_parallel(chunks, core_count(), |chunk| self.list(chunk));
        let mut sets: Vec<_> =
            lists.iter().flat_map(|(sets, lacks)| sets.iter().zip(lacks)).collect();
        sets.sort_by_cached_key(|(members, _)| members[members.len() / 2]);
        let costs = self.order.sites().iter().map(|site| costs[site.index()]).collect();
        let mut system = SetSystem::new(costs).ok()?;
        for (members, &lack) in sets {
            system.push_with(members.iter().map(|&site| site as usize), lack, 1.0).ok()?;
        }
        Some(system)
    }
}

/// By site: its place in order of cost. Equals are in an order that has nothing to do with where they are.
fn ranks(costs: &[f64]) -> Vec<u32> {
    let mut sites: Vec<_> = (0..costs.len() as u32).collect();
    sites.sort_by_cached_key(|&site| (costs[site as usize].to_bits(), scrambled(site)));
    let mut ranks = vec![0; costs.len()];
    sites.into_iter().zip(0..).for_each(|(site, rank)| ranks[site as usize] = rank);
    ranks
}

/// What an outline is made from.
pub(crate) struct OutlineInputs<'a> {
    pub world: &'a World,
    /// Those of the forecast's sets.
    pub sizes: &'a Sizes,
    pub open_sites: &'a [SiteId],
    /// By site.
    pub costs: &'a [f64],
    pub budget: &'a Budget,
}

impl OutlineInputs<'_> {
    /// An outline is for a forecast that is too large to anneal, and whose own requests are likely to come.
    fn call_for_an_outline(&self) -> bool {
        let forecast = &self.world.forecast;
        let all_chances: f64 = forecast.requests.iter().map(|expected| expected.chance).sum();
        let likely = forecast.requests.iter().filter(|expected| is_likely(expected));
        let likely_chances: f64 = likely.map(|expected| expected.chance).sum();
        !forecast.is_a_sample
            && self.sizes.pairs(|size| size) > self.budget.most_annealed_pairs as f64
            && likely_chances >= LEAST_LIKELY_SHARE * all_chances
    }
}

/// The best cover that so many visits find. No clock is read, so that a run repeats exactly.
fn cover_within(
    system: SetSystem,
    visits: f64,
    seed: u64,
    progress: &mut dyn FnMut(f64),
) -> Hindsight {
    /// Each round does about the same work, and few searches have more than this many.
    const ROUNDS: f64 = 12.0;
    let limits = Thresholds {
        most_visits: visits,
        most_bounding_share: BOUNDING_SHARE,
        ..Thresholds::default()
    };
    let search = Search::new().time_limit(Duration::MAX).seed(seed).with_thresholds(limits);
    let mut rounds = 0.0;
    search.consume(system, |_| {
        rounds += 1.0;
        progress((rounds / ROUNDS).min(1.0));
    })
}

impl Outline {
    /// `None` if the forecast does not call for one. `progress` is told the share done.
    pub fn of(inputs: &OutlineInputs, seed: u64, progress: &mut dyn FnMut(f64)) -> Option<Self> {
        if !inputs.call_for_an_outline() {
            return None;
        }
        let &OutlineInputs { world, sizes, open_sites, costs, budget } = inputs;
        let most_listed =
            sizes.largest_limit(budget.most_outlined_pairs, |size, limit| size.min(limit)) as usize;
        let mut is_in = vec![false; costs.len()];
        open_sites.iter().for_each(|site| is_in[site.index()] = true);
        let order = &SiteOrder::by_place(world.sites.as_ref(), costs.len());
        let system = Lister { world, order, is_open: &is_in, ranks: ranks(costs), most_listed }
            .system(costs)?;
        let pairs: usize = system.sets().map(Iterator::count).sum();

        let visits = budget.outline_visits.min(MOST_VISITS_PER_PAIR * pairs as f64);
        let cover = cover_within(system, visits, seed, progress);
        cover.sites().iter().for_each(|&number| is_in[order.sites()[number].index()] = true);
        let is_short_of_visits = visits < ENOUGH_VISITS_PER_PAIR * pairs as f64;
        let is_short_of_sites = most_listed < ENOUGH_LISTED.min(sizes.largest());
        let is_rough = is_short_of_sites || (is_short_of_visits && !cover.is_optimal());
        let whole_or_none = |size, limit| if size <= limit { size } else { 0.0 };
        let largest_whole = sizes.largest_limit(budget.most_annealed_pairs, whole_or_none);
        Some(Self { is_in, is_rough, sample: Sample::default(), largest_whole })
    }

    /// Adds one of the forecast's requests, with all its sites.
    pub fn add(&mut self, expected: &Expected, members: &[u32]) {
        let is_whole = members.len() as f64 <= self.largest_whole;
        let kept: Vec<_> =
            members.iter().copied().filter(|&site| is_whole || self.is_in[site as usize]).collect();
        self.sample.add(Source::Forecast, &kept, expected.chance, expected.need);
    }

    /// The open sites, and those of the cover.
    pub fn sites(&self) -> impl Iterator<Item = u32> {
        (0..).zip(&self.is_in).filter(|&(_, &is_in)| is_in).map(|(site, _)| site)
    }
}
