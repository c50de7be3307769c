//! The trips between the sites and many places, on every core.
//!
//! There is one search for each site or for each place, whichever are fewer. Both give the same costs.

use std::ops::ControlFlow;

use hitset_model::{core_count, in_parallel};
use hitset_online::{Point, SiteId};

use crate::Router;
use crate::cost::Cost;
use crate::search::{Search, Targets};
use crate::snap::Spot;

/// Each core does so many searches between two reports of progress.
const SEARCHES_PER_CORE: usize = 64;
/// A thread takes so many at a time.
const SEARCHES_PER_TASK: usize = 4;
/// The pairs that searches from the sites may hold at once, at 12 bytes each. Past this many, the places
/// are taken in several rounds.
const MOST_PAIRS: usize = 40_000_000;
/// So many searches show how many sites a place has.
const SAMPLED_SEARCHES: usize = 32;
/// So many places at a time are gathered from the sites' results.
const PLACES_PER_RUN: usize = 4096;

/// Takes one place's sites, in the order of their numbers.
pub(crate) type Take<'a> = &'a mut dyn FnMut(&[(u32, Cost)]) -> ControlFlow<()>;

impl Router {
    /// Hands `take` the costs of each place in turn.
    pub(crate) fn costs_of_each(
        &self,
        places: &[Point],
        among: Option<&[SiteId]>,
        progress: &mut dyn FnMut(f64),
        take: Take,
    ) -> ControlFlow<()> {
        self.costs_in_rounds(places, among, MOST_PAIRS, progress, take)
    }

    fn costs_in_rounds(
        &self,
        places: &[Point],
        among: Option<&[SiteId]>,
        most_pairs: usize,
        progress: &mut dyn FnMut(f64),
        take: Take,
    ) -> ControlFlow<()> {
        let sites = among.map(|some| {
            let mut numbers: Vec<_> = some.iter().map(|site| site.index() as u32).collect();
            numbers.sort_unstable();
            numbers.dedup();
            numbers
        });
        let site_count = sites.as_ref().map_or(self.sites().spots.len(), Vec::len);
        let round_length = self.round_length(places, sites.as_deref(), site_count, most_pairs);
        if round_length <= site_count {
            return self.search_from_places(places, sites.as_deref(), progress, take);
        }
        let sites = sites.unwrap_or_else(|| (0..site_count as u32).collect());
        let round_count = places.len().div_ceil(round_length) as f64;
        places.chunks(round_length).zip(0..).try_for_each(|(round, done)| {
            let progress = &mut |share| progress((f64::from(done) + share) / round_count);
            self.search_from_sites(round, &sites, progress, take)
        })
    }

    /// How many places can be searched for at once.
    fn round_length(
        &self,
        places: &[Point],
        among: Option<&[u32]>,
        site_count: usize,
        most_pairs: usize,
    ) -> usize {
        if places.len() <= site_count || places.len().saturating_mul(site_count) <= most_pairs {
            return places.len();
        }
        let sample: Vec<_> =
            places.iter().step_by(places.len().div_ceil(SAMPLED_SEARCHES)).copied().collect();
        let mut pairs = 0;
        let _ = self.search_from_places(&sample, among, &mut |_| {}, &mut |costs| {
            pairs += costs.len();
            ControlFlow::Continue(())
        });
        let all_pairs = pairs.div_ceil(sample.len()).saturating_mul(places.len());
        places.len().div_ceil(all_pairs.div_ceil(most_pairs).max(1))
    }

    /// Hands `take` the result of a search from each of some spots in turn.
    fn search_from_each(
        &self,
        starts: &[Spot],
        targets: &Targets,
        progress: &mut dyn FnMut(f64),
        mut take: impl FnMut(Vec<(u32, Cost)>) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let search_all = |starts: &[Spot]| {
            let mut search = Search::new(self.network(), self.trips());
            starts.iter().map(|start| search.run(start, targets)).collect::<Vec<_>>()
        };
        // Asking the system for its cores takes longer than a short search.
        let cores = if starts.len() <= SEARCHES_PER_TASK { 1 } else { core_count() };
        let mut done = 0;
        for wave in starts.chunks(SEARCHES_PER_CORE * cores) {
            let results = in_parallel(wave.chunks(SEARCHES_PER_TASK), cores, search_all);
            results.into_iter().flatten().try_for_each(&mut take)?;
            done += wave.len();
            progress(done as f64 / starts.len() as f64);
        }
        ControlFlow::Continue(())
    }

    /// `among` is in ascending order.
    fn search_from_places(
        &self,
        places: &[Point],
        among: Option<&[u32]>,
        progress: &mut dyn FnMut(f64),
        take: Take,
    ) -> ControlFlow<()> {
        let starts = self.network().snap_all(places);
        self.search_from_each(&starts, self.sites(), progress, |mut costs| {
            costs.retain(|(site, _)| among.is_none_or(|sites| sites.binary_search(site).is_ok()));
            take(&costs)
        })
    }

    /// `sites` is in ascending order.
    fn search_from_sites(
        &self,
        places: &[Point],
        sites: &[u32],
        progress: &mut dyn FnMut(f64),
        take: Take,
    ) -> ControlFlow<()> {
        let (network, trips) = (self.network(), self.trips());
        let targets =
            Targets::new(network, trips, network.snap_all(places), trips.direction_from_sites());
        // Neighbours search much the same roads, which are then still in the processor's cache.
        let spot_of = |rank: usize| self.sites().spots[sites[rank] as usize];
        let mut order: Vec<_> = (0..sites.len()).collect();
        order.sort_by_key(|&rank| spot_of(rank).tail);
        let starts: Vec<_> = order.iter().map(|&rank| spot_of(rank)).collect();
        let (mut by_site, mut done) = (vec![Vec::new(); sites.len()], 0);
        self.search_from_each(&starts, &targets, progress, |costs| {
            by_site[order[done]] = costs;
            done += 1;
            ControlFlow::Continue(())
        })?;
        drop(targets);

        // Each site has its places in order, so a run of places takes the front of each one's list.
        let mut unread: Vec<_> = by_site.iter().map(Vec::as_slice).collect();
        let mut by_place = vec![Vec::new(); PLACES_PER_RUN.min(places.len())];
        for first in (0..places.len()).step_by(PLACES_PER_RUN) {
            let end = places.len().min(first + PLACES_PER_RUN);
            for (&site, costs) in sites.iter().zip(&mut unread) {
                while let [(place, cost), later @ ..] = costs
                    && (*place as usize) < end
                {
                    by_place[*place as usize - first].push((site, *cost));
                    *costs = later;
                }
            }
            for costs in &mut by_place[..end - first] {
                take(costs)?;
                costs.clear();
            }
        }
        ControlFlow::Continue(())
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use rand::RngExt;

    use super::*;
    use crate::{Limit, Mode, Network, Profile, Trips, Ways};

    #[test]
    fn rounds_and_runs_of_places_change_no_cost() {
        let (mut ways, mut random) = (Ways::default(), hitset_testkit::rng(2));
        let street = Profile::new(Mode::Foot).road(&[("highway", "residential")]).unwrap();
        for line in (0..6).map(|line| f64::from(line) / 500.0) {
            let steps = (0..6).map(|step| f64::from(step) / 500.0);
            ways.add_line(street, steps.clone().map(|step| [line, step])).unwrap();
            ways.add_line(street, steps.map(|step| [step, line])).unwrap();
        }
        let mut place =
            |_| Point::clamped(random.random_range(0.0..0.01), random.random_range(0.0..0.01));
        let sites: Vec<_> = (0..9).map(&mut place).collect();
        let places: Vec<_> = (0..2 * PLACES_PER_RUN + 7).map(&mut place).collect();
        let network = Arc::new(Network::new(Mode::Foot, ways, &mut |_| {}).unwrap());
        let router = Router::new(
            network,
            Trips::default().with_limit(Some(Limit::Minutes(8.0))).unwrap(),
            &sites,
        );

        // The least leaves a round too few places for searches from the sites.
        let [by_places, in_rounds, at_once] = [1, 5000, usize::MAX].map(|most_pairs| {
            let mut all = Vec::new();
            let _ = router.costs_in_rounds(&places, None, most_pairs, &mut |_| {}, &mut |costs| {
                all.push(costs.to_vec());
                ControlFlow::Continue(())
            });
            all
        });
        assert!(by_places.len() == places.len() && by_places.concat().len() > 2 * 5000);
        assert!(by_places == in_rounds && by_places == at_once);
    }
}
