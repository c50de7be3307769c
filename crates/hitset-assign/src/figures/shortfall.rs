//! Where an answer's sites lack room, and how much.

use std::collections::BTreeMap;

use hitset_model::{Answer, Demand, SiteId, Total};

use super::open_sites;
use crate::partition::Partition;
use crate::travel::Travel;

/// A request is laid to so many of its nearest open sites.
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

/// The places where requests have open sites in reach but no room, the worst first. A request that is too
/// large for every site in its reach is among them too, with those sites, though none of them is open.
pub fn shortfalls(answer: &Answer) -> Vec<Shortfall> {
    let Some((allocation, capacities)) = answer.allocation().zip(answer.candidates().capacities())
    else {
        return Vec::new();
    };
    let requests: Vec<_> = answer.demand().iter().flat_map(Demand::requests).collect();
    let unserved: Vec<_> =
        (0..requests.len()).filter(|&request| allocation.unserved_share(request) > 0.0).collect();
    if unserved.is_empty() {
        return Vec::new();
    }
    let travel = Travel {
        candidates: answer.candidates(),
        reaches: unserved.iter().map(|&own| requests[own].reach).collect(),
        whole_loads: None,
    };
    let lists: Vec<_> = (0..unserved.len() as u32).collect();
    let of_open = travel.nearest(&travel.among(&open_sites(answer)), &lists, NEAREST_SITES);
    let of_all = travel.nearest(
        &travel.among(&(0..capacities.len() as u32).collect::<Vec<_>>()),
        &lists,
        NEAREST_SITES,
    );
    let is_too_large = |list: usize, sites: &[u32]| {
        !allocation.may_split()
            && sites.iter().all(|&site| capacities[site as usize] < requests[unserved[list]].load)
    };
    let sites_of = |list: usize| match of_open.get(list) {
        [] if is_too_large(list, of_all.get(list)) => of_all.get(list),
        open => open,
    };
    let mut places = Partition::new(capacities.len());
    (0..unserved.len())
        .flat_map(|list| sites_of(list).windows(2))
        .for_each(|pair| places.join(pair[0] as usize, pair[1] as usize));
    let mut by_place = BTreeMap::<usize, Vec<usize>>::new();
    for list in 0..unserved.len() {
        sites_of(list)
            .first()
            .into_iter()
            .for_each(|&site| by_place.entry(places.root(site as usize)).or_default().push(list));
    }
    let lacking = |list: usize| {
        let load = requests[unserved[list]].load;
        allocation
            .portions(unserved[list])
            .map(|portion| -portion.of(load))
            .chain([load])
            .collect::<Total>()
            .value()
    };
    let shortfall = |mut lists: Vec<usize>| {
        lists.sort_by(|&one, &other| lacking(other).total_cmp(&lacking(one)));
        let mut sites: Vec<_> = lists
            .iter()
            .flat_map(|&list| sites_of(list))
            .map(|&site| SiteId::new(site as usize))
            .collect();
        sites.sort_unstable();
        sites.dedup();
        let sum = |amounts: Vec<f64>| {
            if amounts.iter().all(|own| own.is_finite()) {
                Total::from_iter(amounts).value()
            } else {
                f64::INFINITY
            }
        };
        Shortfall {
            capacity: sum(sites.iter().map(|site| capacities[site.index()]).collect()),
            lacking: sum(lists.iter().map(|&list| lacking(list)).collect()),
            too_large: lists.iter().filter(|&&list| is_too_large(list, sites_of(list))).count(),
            requests: lists.into_iter().map(|list| unserved[list]).collect(),
            sites,
        }
    };
    let mut all: Vec<_> = by_place.into_values().map(shortfall).collect();
    all.sort_by(|one, other| other.lacking.total_cmp(&one.lacking));
    all
}
