//! The requests that a plan's own inputs lead it to expect.

use hitset::{Bounds, Reach, SiteList};
use hitset_io::SiteTable;

use crate::open::Open;

/// These bound the heuristic's memory. Past them, an even sample of the requests stands for all.
const MOST_REQUESTS: usize = 1_000_000;
const MOST_PAIRS: usize = 10_000_000;
/// How many places show how many service areas hold one.
const PROBES: usize = 64;

/// A table lists the places that may ask. Among service areas, people live where the sites are.
pub(crate) fn expected_lists(table: &SiteTable, open: &Open) -> Vec<SiteList> {
    if let Some(travel) = table.travel() {
        let stride = travel.rows().len().div_ceil(MOST_REQUESTS).max(1);
        return travel.rows().step_by(stride).map(|(_, list)| list).collect();
    }
    // The index gives neighbours together, which keeps their areas in the cache.
    let mut places = Vec::new();
    if table.areas().is_some() {
        table.sites().for_each_in(&Bounds::EVERYTHING, |_, place| places.push(place));
    }
    let every = |stride: usize| {
        places
            .iter()
            .step_by(stride.max(1))
            .map(|&place| open.list(&Reach::Place(place)).into_owned())
    };
    let stride_of_probes = places.len().div_ceil(PROBES);
    let pairs = stride_of_probes * every(stride_of_probes).map(|list| list.len()).sum::<usize>();
    every(pairs.div_ceil(MOST_PAIRS).max(places.len().div_ceil(MOST_REQUESTS))).collect()
}
