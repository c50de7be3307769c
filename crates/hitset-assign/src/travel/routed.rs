//! The trips of requests that are bare places among routes, which are found for many at once.

use std::ops::ControlFlow;

use hitset_model::{Horizon, NearestSites};
use hitset_online::SiteList;

use super::{Among, Travel, Trip};

/// Horizons within this factor of each other share their searches, which go as far as the longest.
const BAND: f64 = 2.0;

impl Travel<'_> {
    pub(super) fn visit_routed(
        &self,
        among: &Among,
        mut horizons: Vec<(u32, f64)>,
        mut visit: impl FnMut(usize, &mut Vec<Trip>),
    ) {
        let Some(routes) = self.candidates.routes() else { return };
        horizons.sort_by(|one, other| other.1.total_cmp(&one.1));
        let (mut rest, mut trips) = (horizons.as_slice(), Vec::new());
        while let Some(&(_, longest)) = rest.first() {
            let (band, later) = rest.split_at(rest.partition_point(|own| own.1 * BAND >= longest));
            let places: Vec<_> =
                band.iter().filter_map(|own| self.reaches[own.0 as usize].place()).collect();
            let mut requests = band.iter();
            routes.within(longest).list_each(
                &places,
                Some(&among.sites),
                &mut |_| {},
                &mut |list| {
                    let Some(&(request, horizon)) = requests.next() else {
                        return ControlFlow::Break(());
                    };
                    self.take_fitting(&list, request as usize, horizon, &mut trips);
                    visit(request as usize, &mut trips);
                    ControlFlow::Continue(())
                },
            );
            rest = later;
        }
    }

    fn take_fitting(&self, list: &SiteList, request: usize, horizon: f64, trips: &mut Vec<Trip>) {
        let all = list.values().map(|(site, value)| (site.index() as u32, value.unwrap_or(0.0)));
        trips.clear();
        trips.extend(all.filter(|&(site, value)| value <= horizon && self.fits(request, site)));
    }

    pub(super) fn index_of_routes(
        &self,
        among: &Among,
        count: usize,
    ) -> Option<Box<dyn NearestSites>> {
        let mut index = self.candidates.routes()?.nearest_sites(count, Horizon::InReach);
        index.add(&among.sites);
        Some(index)
    }

    pub(super) fn nearest_by_route(
        &self,
        index: &dyn NearestSites,
        among: &Among,
        request: usize,
        trips: &mut Vec<Trip>,
    ) {
        let Some((routes, place)) = self.candidates.routes().zip(self.reaches[request].place())
        else {
            return;
        };
        trips.clear();
        trips.extend(index.of(place).into_iter().map(|(site, value)| (site.index() as u32, value)));
        // The index knows nothing of capacities, so a request that is too large for these takes a search.
        if !trips.iter().all(|&(site, _)| self.fits(request, site)) {
            self.take_fitting(&routes.list(place), request, f64::INFINITY, trips);
            trips.retain(|&(site, _)| among.is_member[site as usize]);
        }
    }
}
