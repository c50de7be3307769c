//! Shrinks a set system without changing its optimum.

use std::cell::Cell;
use std::cmp::Reverse;
use std::ops::ControlFlow;

use hitset_model::Pairs;

use crate::Thresholds;
use crate::deadline::Deadline;
use crate::in_parallel;
use crate::inclusion::Inclusions;
use crate::part::Part;

/// Another round is worth its time only if the last one removed this share of the members.
const LEAST_SHRINKAGE: f64 = 0.03;
/// Below this many members a round takes no time to speak of, so any shrinkage will do.
const SMALL: usize = 20_000;

/// Takes the sites that a set cannot do without, and drops implied sets and outdone sites, until
/// little changes or the deadline comes. Gives the origins of the sites taken.
pub(crate) fn reduce(part: &mut Part, deadline: Deadline, threads: usize) -> Vec<u32> {
    let mut taken = Vec::new();
    while !deadline.has_passed() {
        let size = part.sets.total();
        taken.extend(take_forced(part));
        drop_implied_sets(part, deadline, threads);
        if !deadline.has_passed() {
            drop_outdone_sites(part, deadline, threads);
        }
        let enough = if size > SMALL { (size as f64 * LEAST_SHRINKAGE) as usize } else { 0 };
        if size - part.sets.total() <= enough {
            break;
        }
    }
    taken
}

/// Splits a system into independent pieces, the largest first, and reduces each. Gives the origins of the
/// sites taken too.
pub(crate) fn reduced_pieces(
    mut whole: Part,
    deadline: Deadline,
    thresholds: &Thresholds,
) -> (Vec<u32>, Vec<Part>) {
    let threads = thresholds.thread_count();
    let (mut taken, members) = (take_forced(&mut whole), whole.sets.total());
    let reduced = in_parallel(whole.into_components(), threads, |mut part| {
        let size = part.sets.total();
        if size > thresholds.largest_dense_reduced
            && size > thresholds.dense_set_size * part.sets.len()
        {
            return (Vec::new(), vec![part]);
        }
        (reduce(&mut part, deadline, (threads * size).div_ceil(members)), part.into_components())
    });
    let mut pieces = Vec::new();
    for (own_taken, parts) in reduced {
        taken.extend(own_taken);
        pieces.extend(parts);
    }
    pieces.sort_by_key(|piece| Reverse(piece.sets.total()));
    (taken, pieces)
}

/// Takes every member of each set that needs them all.
fn take_forced(part: &mut Part) -> Vec<u32> {
    let mut is_taken = vec![false; part.site_count()];
    for set in (0..part.sets.len()).filter(|&set| part.sets.get(set).len() == part.need(set)) {
        part.sets.of(set).for_each(|site| is_taken[site] = true);
    }
    take(part, &is_taken)
}

/// Removes some sites as chosen, with the sets that they serve. Gives their origins.
pub(crate) fn take(part: &mut Part, is_taken: &[bool]) -> Vec<u32> {
    let sites = (0..part.site_count()).filter(|&site| is_taken[site]);
    let taken: Vec<_> = sites.map(|site| part.origins[site]).collect();
    if !taken.is_empty() {
        for (set, need) in part.needs.iter_mut().enumerate() {
            *need = need
                .saturating_sub(part.sets.of(set).filter(|&site| is_taken[site]).count() as u32);
        }
        let is_served: Vec<_> = part.needs.iter().map(|&need| need == 0).collect();
        part.retain(|set| !is_served[set], |site| !is_taken[site]);
    }
    taken
}

/// By set: whether it holds another with as great a need, so that serving that one serves it too.
pub(crate) fn implied_sets(
    sets: &Pairs,
    needs: &[u32],
    site_count: usize,
    deadline: Deadline,
    threads: usize,
) -> Vec<bool> {
    let implied = Inclusions::new(sets, site_count).survey(
        deadline,
        threads,
        Vec::new,
        |finder, outer, implied| {
            // Of equal sets the first stays. The order is strict, so a chain ends at one that stays.
            let implies = |inner: usize, is_equal: bool| match is_equal {
                true => (needs[inner], Reverse(inner)) > (needs[outer], Reverse(outer)),
                false => needs[inner] >= needs[outer],
            };
            if finder.within(outer, implies, |_| ControlFlow::Break(())).is_break() {
                implied.push(outer);
            }
        },
    );
    let mut is_implied = vec![false; sets.len()];
    implied.into_iter().flatten().for_each(|set| is_implied[set] = true);
    is_implied
}

pub(crate) fn drop_implied_sets(part: &mut Part, deadline: Deadline, threads: usize) {
    let is_implied = implied_sets(&part.sets, &part.needs, part.site_count(), deadline, threads);
    part.retain_sets(|set| !is_implied[set]);
}

/// A site is outdone by one that is in all its sets for no more cost. It is dropped if as many outdo
/// it as any of its sets needs: either one of those is free to take its place, or they serve its sets
/// without it.
pub(crate) fn drop_outdone_sites(part: &mut Part, deadline: Deadline, threads: usize) {
    let hits = part.hits();
    let greatest_need = |site| hits.of(site).map(|set| part.needs[set]).max().unwrap_or(0);
    let needed: Vec<_> = (0..part.site_count()).map(greatest_need).collect();
    let (costs, none_yet) = (&part.costs, || vec![0_u32; part.site_count()]);
    let counts = Inclusions::new(&hits, part.sets.len()).survey(
        deadline,
        threads,
        none_yet,
        |finder, outer, betters| {
            let betters = Cell::from_mut(betters.as_mut_slice()).as_slice_of_cells();
            let is_outdone = |inner: usize, is_equal: bool| match is_equal {
                _ if betters[inner].get() >= needed[inner] => false,
                true => (costs[outer], outer) < (costs[inner], inner),
                false => costs[outer] <= costs[inner],
            };
            let _ = finder.within(outer, is_outdone, |inner| {
                betters[inner].update(|count| count + 1);
                ControlFlow::Continue(())
            });
        },
    );
    drop(hits);
    // A site in no set needs 0 betters, and goes too.
    part.retain_sites(|site| {
        counts.iter().map(|betters| betters[site]).sum::<u32>() < needed[site]
    });
}
