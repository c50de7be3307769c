//! Where an answer's sites lack room, and how much.

use std::collections::BTreeMap;

use hitset_model::solving::DisjointSets;
use hitset_model::{Allocation, Answer, Demand, Request, SiteId, Total};

use super::open_sites;
use crate::travel::Travel;

/// A request is counted against so many of its nearest open sites.
const NEAREST_SITES: usize = 8;

/// Some requests that found no room, and the open sites that they share.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Shortfall {
    /// The sites, in ascending order.
    pub sites: Vec<SiteId>,
    /// Their capacities together.
    pub capacity: f64,
    /// The positions of the requests in the demand, the one that lacks most first.
    pub requests: Vec<usize>,
    /// The load that has no site.
    pub lacking: f64,
    /// How many of the requests must stay whole, and are larger than each of the sites.
    pub too_large: usize,
}

/// A request that lacks room, with the sites that it lacks it at.
struct Unserved {
    /// Its position in the demand.
    request: usize,
    lacking: f64,
    sites: Vec<u32>,
    is_too_large: bool,
}

/// The places where requests have open sites in reach but no room, the worst first. A request that is too
/// large for every site in its reach is among them too, with those sites, though none of them is open.
pub fn shortfalls(answer: &Answer) -> Vec<Shortfall> {
    let Some((allocation, capacities)) = answer.allocation().zip(answer.candidates().capacities())
    else {
        return Vec::new();
    };
    let places = by_place(unserved(answer, allocation, capacities), capacities.len());
    let mut all: Vec<_> = places.map(|requests| Shortfall::of(requests, capacities)).collect();
    all.sort_by(|one, other| other.lacking.total_cmp(&one.lacking));
    all
}

fn unserved(answer: &Answer, allocation: &Allocation, capacities: &[f64]) -> Vec<Unserved> {
    let requests = answer.demand().iter().flat_map(Demand::requests).enumerate();
    let requests: Vec<_> =
        requests.filter(|&(position, _)| allocation.unserved_share(position) > 0.0).collect();
    if requests.is_empty() {
        return Vec::new();
    }
    let reaches = requests.iter().map(|(_, request)| request.reach).collect();
    let travel = Travel { candidates: answer.candidates(), reaches, whole_loads: None };
    let lists: Vec<_> = (0..requests.len() as u32).collect();
    let all_sites: Vec<_> = (0..capacities.len() as u32).collect();
    let nearest_open = travel.nearest(&travel.among(&open_sites(answer)), &lists, NEAREST_SITES);
    let nearest_of_all = travel.nearest(&travel.among(&all_sites), &lists, NEAREST_SITES);

    let describe = |(list, (position, request)): (usize, (usize, Request))| {
        let is_too_large_for = |sites: &[u32]| {
            !allocation.may_split()
                && sites.iter().all(|&site| capacities[site as usize] < request.load)
        };
        let sites = match nearest_open.get(list) {
            [] if is_too_large_for(nearest_of_all.get(list)) => nearest_of_all.get(list),
            open => open,
        };
        let served = allocation.portions(position).map(|portion| -portion.of(request.load));
        let lacking = served.chain([request.load]).collect::<Total>().value();
        Unserved {
            request: position,
            lacking,
            is_too_large: is_too_large_for(sites),
            sites: sites.to_vec(),
        }
    };
    requests.into_iter().enumerate().map(describe).collect()
}

/// Groups the requests that a chain of shared sites connects. One without any site is left out.
fn by_place(requests: Vec<Unserved>, site_count: usize) -> impl Iterator<Item = Vec<Unserved>> {
    let mut places = DisjointSets::new(site_count);
    for pair in requests.iter().flat_map(|request| request.sites.windows(2)) {
        places.join(pair[0] as usize, pair[1] as usize);
    }
    let mut by_place = BTreeMap::<usize, Vec<Unserved>>::new();
    for request in requests {
        if let Some(&site) = request.sites.first() {
            by_place.entry(places.root(site as usize)).or_default().push(request);
        }
    }
    by_place.into_values()
}

impl Shortfall {
    fn of(mut requests: Vec<Unserved>, capacities: &[f64]) -> Self {
        requests.sort_by(|one, other| other.lacking.total_cmp(&one.lacking));
        let sites = requests.iter().flat_map(|request| &request.sites);
        let mut sites: Vec<_> = sites.map(|&site| SiteId::new(site as usize)).collect();
        sites.sort_unstable();
        sites.dedup();
        Self {
            capacity: sum(sites.iter().map(|site| capacities[site.index()])),
            lacking: sum(requests.iter().map(|request| request.lacking)),
            too_large: requests.iter().filter(|request| request.is_too_large).count(),
            requests: requests.iter().map(|own| own.request).collect(),
            sites,
        }
    }
}

/// An exact sum, which is infinite if a site has no limit.
fn sum(amounts: impl Iterator<Item = f64> + Clone) -> f64 {
    if amounts.clone().all(f64::is_finite) {
        amounts.collect::<Total>().value()
    } else {
        f64::INFINITY
    }
}
