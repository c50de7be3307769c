//! The value of the trip from a request to each site in its reach, in every form of reach.
//!
//! No matrix is held. A caller asks for the sites within a *horizon* of each request, or for its nearest
//! few, among some of the sites.

mod lines;
mod routed;

use hitset_model::{Candidates, Pairs, core_count, in_parallel};
use hitset_online::{Range, Reach, Region, SiteId};

use self::lines::Lines;

/// A site's number, and the value of the trip to it.
pub(crate) type Trip = (u32, f64);

/// Fewer requests than this are not worth a thread.
const LEAST_RUN: usize = 512;
/// A core takes several runs, since some are far slower than others.
const RUNS_PER_CORE: usize = 8;

/// The trips of some requests.
#[derive(Clone, Debug)]
pub(crate) struct Travel<'a> {
    pub candidates: &'a Candidates,
    pub reaches: Vec<&'a Reach>,
    /// By request, if it must go whole to a site with a capacity. Smaller sites are then out of its reach.
    pub whole_loads: Option<Vec<f64>>,
}

/// Some of the sites, indexed.
pub(crate) struct Among {
    sites: Vec<SiteId>,
    is_member: Vec<bool>,
    /// Only if some request has a shape.
    lines: Option<Lines>,
}

/// The nearest first, and of equals the first site.
pub(crate) fn sort_trips(trips: &mut [Trip]) {
    // Values are not negative, so their bits are in their order.
    trips.sort_unstable_by_key(|&(site, value)| (value.to_bits(), site));
}

impl Travel<'_> {
    pub fn among(&self, sites: &[u32]) -> Among {
        let mut is_member = vec![false; self.candidates.sites().len()];
        sites.iter().for_each(|&site| is_member[site as usize] = true);
        let has_shapes = self.reaches.iter().any(|reach| matches!(reach, Reach::Shape(_)));
        Among {
            sites: sites.iter().map(|&site| SiteId::new(site as usize)).collect(),
            is_member,
            lines: has_shapes.then(|| Lines::new(self.candidates.sites(), sites)),
        }
    }

    /// A value that none of a request's trips passes.
    pub fn extent(&self, request: usize) -> f64 {
        match self.reaches[request] {
            Reach::Shape(range) => radius_of(range).unwrap_or(f64::INFINITY),
            Reach::List(list, _) => list.greatest_value().unwrap_or(0.0),
            Reach::Place(_) => f64::INFINITY,
        }
    }

    /// Whether every trip's value is known to be a whole number.
    pub fn has_whole_values(&self) -> bool {
        let is_whole = |value: Option<f64>| value.is_some_and(|own| own == (own as u32).into());
        self.reaches.iter().all(|reach| matches!(reach, Reach::List(list, _) if list.values().all(|(_, value)| is_whole(value))))
    }

    #[inline]
    fn fits(&self, request: usize, site: u32) -> bool {
        let both = self.whole_loads.as_ref().zip(self.candidates.capacities());
        both.is_none_or(|(loads, capacities)| loads[request] <= capacities[site as usize])
    }

    fn is_routed(&self, request: usize) -> bool {
        matches!(self.reaches[request], Reach::Place(_)) && self.candidates.routes().is_some()
    }

    /// Shows `visit` the trips of each request within its horizon, in no set order. Runs of requests are
    /// visited on several threads, each with a state of its own, and the states are the result.
    pub fn visit_within<T: Send>(
        &self,
        among: &Among,
        horizons: &[(u32, f64)],
        start: impl Fn() -> T + Sync,
        visit: impl Fn(&mut T, usize, &mut Vec<Trip>) + Sync,
    ) -> Vec<T> {
        let (routed, others): (Vec<_>, Vec<_>) =
            horizons.iter().partition(|&&(request, _)| self.is_routed(request as usize));
        let mut states = in_parallel(runs(&others), core_count(), |run| {
            let (mut state, mut trips) = (start(), Vec::new());
            for &(request, horizon) in run {
                self.list(among, request as usize, horizon, &mut trips);
                visit(&mut state, request as usize, &mut trips);
            }
            state
        });
        if !routed.is_empty() {
            let mut state = start();
            self.visit_routed(among, routed, |request, trips| visit(&mut state, request, trips));
            states.push(state);
        }
        states
    }

    /// The trips of each request within its horizon, the nearest first, in the order of `horizons`.
    pub fn within(&self, among: &Among, horizons: &[(u32, f64)]) -> Pairs {
        let start = || (Vec::new(), Pairs::with_values());
        let runs =
            self.visit_within(among, horizons, start, |(requests, pairs), request, trips| {
                if !matches!(self.reaches[request], Reach::List(..)) {
                    sort_trips(trips);
                }
                requests.push(request);
                pairs.push_valued(trips.iter().copied());
            });
        let mut places = vec![(0, 0); self.reaches.len()];
        for (run, (requests, _)) in runs.iter().enumerate() {
            requests.iter().enumerate().for_each(|(list, &request)| places[request] = (run, list));
        }
        let mut all = Pairs::with_values();
        all.reserve(horizons.len(), runs.iter().map(|(_, pairs)| pairs.total()).sum());
        for &(request, _) in horizons {
            let (run, list) = places[request as usize];
            all.push_valued(trips_of(&runs[run].1, list));
        }
        all
    }

    /// About how many pairs lie within some horizons, from an even sample.
    pub fn estimated_pairs(&self, among: &Among, horizons: &[(u32, f64)]) -> f64 {
        const SAMPLE: usize = 64;
        let sample: Vec<_> =
            horizons.iter().step_by(horizons.len().div_ceil(SAMPLE).max(1)).copied().collect();
        let counts =
            self.visit_within(among, &sample, || 0, |count, _, trips| *count += trips.len());
        counts.iter().sum::<usize>() as f64 * horizons.len() as f64 / sample.len().max(1) as f64
    }

    /// The nearest `count` trips of each of some requests, or as many as it has, in the order of `requests`.
    pub fn nearest(&self, among: &Among, requests: &[u32], count: usize) -> Pairs {
        let is_routed = requests.iter().any(|&request| self.is_routed(request as usize));
        let index = is_routed.then(|| self.index_of_routes(among, count)).flatten();
        let runs = in_parallel(runs(requests), core_count(), |run| {
            let (mut pairs, mut trips) = (Pairs::with_values(), Vec::new());
            for request in run.iter().map(|&request| request as usize) {
                match &index {
                    Some(index) if self.is_routed(request) => {
                        self.nearest_by_route(&**index, among, request, &mut trips)
                    }
                    _ => self.nearest_of(among, request, count, &mut trips),
                }
                pairs.push_valued(trips.iter().copied().take(count));
            }
            pairs
        });
        let mut all = Pairs::with_values();
        runs.iter()
            .for_each(|run| (0..run.len()).for_each(|list| all.push_valued(trips_of(run, list))));
        all
    }

    /// Fills `trips` with at least the nearest `count`, in order.
    fn nearest_of(&self, among: &Among, request: usize, count: usize, trips: &mut Vec<Trip>) {
        trips.clear();
        match (self.reaches[request], &among.lines) {
            (Reach::List(..), _) => trips.extend(self.listed(among, request).take(count)),
            (Reach::Shape(range), Some(lines)) if radius_of(range).is_some() => {
                let near = lines.nearest_first(range.centre());
                let in_reach = near.take_while(|&(_, value)| !is_surely_outside(range, value));
                trips.extend(
                    in_reach
                        .filter(|&(site, value)| {
                            self.holds(range, site, value) && self.fits(request, site)
                        })
                        .take(count),
                );
            }
            _ => {
                self.list(among, request, f64::INFINITY, trips);
                sort_trips(trips);
            }
        }
    }

    /// A list without values gives each trip the value 0.
    fn listed(&self, among: &Among, request: usize) -> impl Iterator<Item = Trip> {
        let list = if let Reach::List(list, _) = self.reaches[request] { Some(list) } else { None };
        let trips = list.into_iter().flat_map(|list| list.values());
        let trips = trips.map(|(site, value)| (site.index() as u32, value.unwrap_or(0.0)));
        trips.filter(move |&(site, _)| among.is_member[site as usize] && self.fits(request, site))
    }

    /// Fills `trips` for a request that is not routed.
    fn list(&self, among: &Among, request: usize, horizon: f64, trips: &mut Vec<Trip>) {
        let (reach, sites) = (self.reaches[request], self.candidates.sites());
        trips.clear();
        let mut measure = |site: SiteId| {
            if let Some(place) = reach.place().filter(|_| among.is_member[site.index()]) {
                trips.push((site.index() as u32, sites.space().distance(place, sites.point(site))));
            }
        };
        match (reach, &among.lines) {
            (Reach::List(list, _), _) => {
                let near =
                    list.values().map(|(site, value)| (site.index() as u32, value.unwrap_or(0.0)));
                trips.extend(
                    near.take_while(|trip| trip.1 <= horizon)
                        .filter(|trip| among.is_member[trip.0 as usize]),
                );
            }
            (Reach::Shape(range), Some(lines)) if radius_of(range).is_some() => {
                lines.push_within(range.centre(), horizon.min(self.extent(request)), trips);
                trips.retain(|&(site, value)| self.holds(range, site, value));
            }
            (Reach::Shape(range), _) => sites.for_each_in(range, |site, _| measure(site)),
            (Reach::Place(place), _) => {
                self.candidates
                    .areas()
                    .into_iter()
                    .flat_map(|areas| areas.sites_serving(*place))
                    .for_each(measure);
            }
        }
        trips.retain(|&(site, value)| value <= horizon && self.fits(request, site));
    }

    /// Whether a circle holds a site. Near its border only the exact predicate can tell.
    #[inline]
    fn holds(&self, circle: &Range, site: u32, value: f64) -> bool {
        radius_of(circle).is_some_and(|radius| lines::padded(value) < radius)
            || circle.contains(self.candidates.sites().point(SiteId::new(site as usize)))
    }
}

#[inline]
fn radius_of(range: &Range) -> Option<f64> {
    match range {
        Range::Disk(disk) => Some(disk.radius()),
        Range::Cap(cap) => Some(cap.radius_km()),
        _ => None,
    }
}

fn is_surely_outside(circle: &Range, value: f64) -> bool {
    radius_of(circle).is_some_and(|radius| value > lines::padded(radius))
}

fn runs<T>(all: &[T]) -> impl Iterator<Item = &[T]> {
    all.chunks(all.len().div_ceil(RUNS_PER_CORE * core_count()).max(LEAST_RUN))
}

/// One list of some pairs that have values.
#[inline]
pub(crate) fn trips_of(
    pairs: &Pairs,
    list: usize,
) -> impl DoubleEndedIterator<Item = Trip> + ExactSizeIterator + Clone {
    pairs.get(list).iter().copied().zip(pairs.values(list).unwrap_or_default().iter().copied())
}
