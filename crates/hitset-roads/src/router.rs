//! Some sites on a network, and their trips to any place.

use std::fmt;
use std::ops::ControlFlow;
use std::sync::Arc;

use hitset_model::{Horizon, NearestSites, Routes};
use hitset_online::{Point, SiteId, SiteList};

use crate::cost::{ticks_within, value_of};
use crate::nearest::Labels;
use crate::search::Targets;
use crate::{Network, Trips};

/// One place's route to or from one site, with the ways to and from the road.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Trip {
    /// The site.
    pub site: SiteId,
    /// How long it takes.
    pub minutes: f64,
    /// How long it is.
    pub km: f64,
}

/// Some sites on a network. Clones share everything.
///
/// A place's list takes one search of the roads within the limit. Many places take one search for each
/// site, if those are fewer. Its values are minutes, or kilometres if the limit is a length.
///
/// # Panics
/// A method that is given a site panics like indexing if that is not one of these.
#[derive(Clone)]
pub struct Router {
    network: Arc<Network>,
    trips: Trips,
    /// As a search from a place ends at them.
    sites: Arc<Targets>,
}

impl Router {
    /// Puts sites on a network, by their longitudes and latitudes.
    pub fn new(network: Arc<Network>, trips: Trips, sites: &[Point]) -> Self {
        let spots = network.snap_all(sites);
        let sites = Targets::new(&network, &trips, spots, trips.direction_from_sites().reversed());
        Self { network, trips, sites: Arc::new(sites) }
    }

    /// The network.
    pub fn network(&self) -> &Network {
        &self.network
    }

    /// The settings.
    pub fn trips(&self) -> &Trips {
        &self.trips
    }

    pub(crate) fn sites(&self) -> &Targets {
        &self.sites
    }

    /// Hands `take` the trips in reach of each place in turn, in the order of the sites, until it says to
    /// stop. `progress` is told the share that is done.
    pub fn trips_of_each(
        &self,
        places: &[Point],
        progress: &mut dyn FnMut(f64),
        take: &mut dyn FnMut(&[Trip]) -> ControlFlow<()>,
    ) {
        let mut trips = Vec::new();
        let _ = self.costs_of_each(places, None, progress, &mut |costs| {
            trips.clear();
            trips.extend(costs.iter().map(|&(site, cost)| {
                let [minutes, km] = self.trips.measure().time_and_length(cost).map(value_of);
                Trip { site: SiteId::new(site as usize), minutes, km }
            }));
            take(&trips)
        });
    }
}

impl Routes for Router {
    fn site_count(&self) -> usize {
        self.sites.spots.len()
    }

    fn list_each(
        &self,
        places: &[Point],
        among: Option<&[SiteId]>,
        progress: &mut dyn FnMut(f64),
        take: &mut dyn FnMut(SiteList) -> ControlFlow<()>,
    ) {
        let _ = self.costs_of_each(places, among, progress, &mut |costs| {
            let values = costs
                .iter()
                .map(|&(site, cost)| (SiteId::new(site as usize), value_of(cost.measured)));
            take(SiteList::by_value(values))
        });
    }

    fn within(&self, limit: f64) -> Box<dyn Routes> {
        Box::new(Self { trips: self.trips.at_most(limit), ..self.clone() })
    }

    fn nearest_sites(&self, depth: usize, horizon: Horizon) -> Box<dyn NearestSites> {
        let most = match horizon {
            Horizon::InReach => self.trips.most_ticks(),
            Horizon::Anywhere => ticks_within(f64::INFINITY),
        };
        Box::new(Labels::new(self.clone(), depth, most))
    }

    fn likely_places(&self, most: usize) -> Vec<Point> {
        self.network.sample_places(most)
    }

    fn digest(&self) -> u64 {
        self.network.digest_with(&self.trips)
    }
}

impl fmt::Debug for Router {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Router").field("trips", &self.trips).finish_non_exhaustive()
    }
}
