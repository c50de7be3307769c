//! Turns requests that are bare places among routes into lists, many at once.
//!
//! One place's list takes a search. Any number of places take at most one search for each site, so
//! whatever needs the lists of many gathers them first.

use std::ops::ControlFlow;

use hitset::cover::SetSystem;
use hitset::{Error, Reach, SiteList};
use hitset_io::{Batch, InputError, Requests};
use hitset_model::{Candidates, Routes};

use crate::{PlanError, Progress};

/// The requests that are gathered for one round of searches. They take about 100 MB.
pub(crate) const MOST_GATHERED: usize = 1 << 20;
/// So many places show how long the lists are.
const SAMPLED_PLACES: usize = 16;

/// Lists the bare places among some reaches, unless they have more pairs than a search can take.
pub(crate) fn list_all<'a>(
    candidates: &Candidates,
    reaches: impl IntoIterator<Item = &'a mut Reach>,
    progress: &mut dyn FnMut(Progress),
) -> Result<(), Error> {
    let progress = &mut |done| progress(Progress::Routes(done));
    candidates.list_by_route(reaches, None, progress, SetSystem::check_members)
}

/// Lists the first of some reaches, until they have so many pairs, and leaves out the rest.
pub(crate) fn list_first(
    candidates: &Candidates,
    reaches: impl Iterator<Item = Reach>,
    most_pairs: usize,
) -> Vec<Reach> {
    let count = candidates.routes().map_or(0, |routes| places_with(most_pairs, &**routes));
    let mut reaches: Vec<_> = reaches.take(count).collect();
    // The places may be unlike the sample that gave their number.
    let has_room = |pairs| if pairs / 2 <= most_pairs { Ok(()) } else { Err(()) };
    let _ = candidates.list_by_route(&mut reaches, None, &mut |_| {}, has_room);
    reaches.into_iter().take_while(|reach| !matches!(reach, Reach::Place(_))).collect()
}

/// The most places that a sample may have, and about the most pairs of those and the sites.
pub(crate) struct SampleSize {
    pub places: usize,
    pub pairs: usize,
}

/// The lists of a sample of the places where requests are likely.
pub(crate) fn likely_lists(
    candidates: &Candidates,
    most: SampleSize,
    progress: &mut dyn FnMut(Progress),
) -> Vec<SiteList> {
    let Some(routes) = candidates.routes() else { return Vec::new() };
    let places = routes.likely_places(most.places.min(places_with(most.pairs, &**routes)));
    let mut lists = Vec::new();
    routes.list_each(&places, None, &mut |done| progress(Progress::Routes(done)), &mut |list| {
        lists.extend((!list.is_empty()).then_some(list));
        ControlFlow::Continue(())
    });
    lists
}

/// About how many places have so many pairs between them.
fn places_with(pairs: usize, routes: &dyn Routes) -> usize {
    let sample = routes.likely_places(SAMPLED_PLACES);
    let sampled_pairs: usize = sample.iter().map(|&place| routes.list(place).len()).sum();
    pairs / (sampled_pairs / sample.len().max(1)).max(1)
}

/// Hands `take` all the requests, in rounds of batches that are to be routed together. A round ends with
/// the batch that brings it to `length`. The requests before a bad one are still handed over.
pub(crate) fn in_rounds<E: From<PlanError>>(
    requests: &mut Requests<Reach>,
    length: usize,
    progress: &mut dyn FnMut(Progress),
    mut take: impl FnMut(&[Batch<Reach>], &mut dyn FnMut(Progress)) -> Result<(), E>,
) -> Result<(), E> {
    loop {
        let (batches, fault) = gather(requests, length, progress);
        take(&batches, progress)?;
        match fault {
            Some(error) => return Err(PlanError::from(error).into()),
            None if batches.is_empty() => return Ok(()),
            None => {}
        }
    }
}

/// The batches of the next round, and any fault that came after them.
fn gather(
    requests: &mut Requests<Reach>,
    length: usize,
    progress: &mut dyn FnMut(Progress),
) -> (Vec<Batch<Reach>>, Option<InputError>) {
    let (mut batches, mut count) = (Vec::new(), 0);
    while count < length {
        match requests.next() {
            Some(Ok(batch)) => {
                progress(Progress::of_batch(&batch));
                count += batch.ranges().len();
                batches.push(batch);
            }
            end => return (batches, end.and_then(Result::err)),
        }
    }
    (batches, None)
}
