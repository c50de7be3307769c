//! Shrinks a set system without changing its optimum, by the three classical reductions:
//!
//! - A set that needs all of its sites *forces* them into the cover.
//! - A set is *dominated* by one that it contains and whose need is as great, since covering that one covers it too.
//! - A site is *dominated* by one that lies in all of its sets and costs no more.

use std::cell::Cell;
use std::cmp::Reverse;
use std::ops::ControlFlow;

use hitset_model::Pairs;
use hitset_model::in_parallel;
use hitset_model::solving::Deadline;

use crate::Thresholds;
use crate::inclusion::Inclusions;
use crate::subproblem::Subproblem;

/// Another round is worth its time only if the last one removed this share of the members.
const LEAST_SHRINKAGE: f64 = 0.03;
/// Below this many members a round takes no time to speak of, so any shrinkage will do.
const FEW_MEMBERS: usize = 20_000;

/// Applies the reductions until little changes or the deadline comes. It returns the origins of the forced sites.
pub(crate) fn reduce(subproblem: &mut Subproblem, deadline: Deadline, threads: usize) -> Vec<u32> {
    let mut taken = Vec::new();
    while !deadline.has_passed() {
        let size = subproblem.sets.total();
        taken.extend(take_forced(subproblem));
        drop_dominated_sets(subproblem, deadline, threads);
        if !deadline.has_passed() {
            drop_dominated_sites(subproblem, deadline, threads);
        }
        let enough = if size > FEW_MEMBERS { (size as f64 * LEAST_SHRINKAGE) as usize } else { 0 };
        if size - subproblem.sets.total() <= enough {
            break;
        }
    }
    taken
}

/// Splits a system into independent components, the largest first, and reduces each. It returns the origins of
/// the forced sites too.
pub(crate) fn reduced_components(
    mut whole: Subproblem,
    deadline: Deadline,
    thresholds: &Thresholds,
) -> (Vec<u32>, Vec<Subproblem>) {
    let threads = thresholds.thread_count();
    let (mut taken, members) = (take_forced(&mut whole), whole.sets.total());
    let reduced = in_parallel(whole.into_components(), threads, |mut subproblem| {
        let size = subproblem.sets.total();
        if size > thresholds.largest_dense_reduced
            && size > thresholds.dense_set_size * subproblem.sets.len()
        {
            return (Vec::new(), vec![subproblem]);
        }
        (
            reduce(&mut subproblem, deadline, (threads * size).div_ceil(members)),
            subproblem.into_components(),
        )
    });
    let mut components = Vec::new();
    for (own_taken, subproblems) in reduced {
        taken.extend(own_taken);
        components.extend(subproblems);
    }
    components.sort_by_key(|component| Reverse(component.sets.total()));
    (taken, components)
}

/// Takes every member of each set that needs them all.
fn take_forced(subproblem: &mut Subproblem) -> Vec<u32> {
    let mut is_taken = vec![false; subproblem.site_count()];
    for set in (0..subproblem.sets.len())
        .filter(|&set| subproblem.sets.get(set).len() == subproblem.need(set))
    {
        subproblem.sets.of(set).for_each(|site| is_taken[site] = true);
    }
    take(subproblem, &is_taken)
}

/// Removes some sites as chosen, with the sets that they cover. It returns their origins.
pub(crate) fn take(subproblem: &mut Subproblem, is_taken: &[bool]) -> Vec<u32> {
    let sites = (0..subproblem.site_count()).filter(|&site| is_taken[site]);
    let taken: Vec<_> = sites.map(|site| subproblem.origins[site]).collect();
    if !taken.is_empty() {
        for (set, need) in subproblem.needs.iter_mut().enumerate() {
            *need = need.saturating_sub(
                subproblem.sets.of(set).filter(|&site| is_taken[site]).count() as u32,
            );
        }
        let is_served: Vec<_> = subproblem.needs.iter().map(|&need| need == 0).collect();
        subproblem.retain(|set| !is_served[set], |site| !is_taken[site]);
    }
    taken
}

/// By set: whether another dominates it.
pub(crate) fn dominated_sets(
    sets: &Pairs,
    needs: &[u32],
    site_count: usize,
    deadline: Deadline,
    threads: usize,
) -> Vec<bool> {
    let dominated = Inclusions::new(sets, site_count).survey(
        deadline,
        threads,
        Vec::new,
        |finder, outer, dominated| {
            // Of equal sets the first stays. The order is strict, so a chain ends at one that stays.
            let dominates = |inner: usize, is_equal: bool| match is_equal {
                true => (needs[inner], Reverse(inner)) > (needs[outer], Reverse(outer)),
                false => needs[inner] >= needs[outer],
            };
            if finder.within(outer, dominates, |_| ControlFlow::Break(())).is_break() {
                dominated.push(outer);
            }
        },
    );
    let mut is_dominated = vec![false; sets.len()];
    dominated.into_iter().flatten().for_each(|set| is_dominated[set] = true);
    is_dominated
}

pub(crate) fn drop_dominated_sets(subproblem: &mut Subproblem, deadline: Deadline, threads: usize) {
    let is_dominated = dominated_sets(
        &subproblem.sets,
        &subproblem.needs,
        subproblem.site_count(),
        deadline,
        threads,
    );
    subproblem.retain_sets(|set| !is_dominated[set]);
}

/// A site is dropped if as many sites dominate it as any of its sets needs. In a cover that has it, either one of
/// those is unchosen and can take its place, or they all are chosen and cover its sets without it.
pub(crate) fn drop_dominated_sites(
    subproblem: &mut Subproblem,
    deadline: Deadline,
    threads: usize,
) {
    let sets_by_site = subproblem.sets_by_site();
    let greatest_need =
        |site| sets_by_site.of(site).map(|set| subproblem.needs[set]).max().unwrap_or(0);
    let needed: Vec<_> = (0..subproblem.site_count()).map(greatest_need).collect();
    let (costs, none_yet) = (&subproblem.costs, || vec![0_u32; subproblem.site_count()]);
    let counts = Inclusions::new(&sets_by_site, subproblem.sets.len()).survey(
        deadline,
        threads,
        none_yet,
        |finder, outer, dominators| {
            let dominators = Cell::from_mut(dominators.as_mut_slice()).as_slice_of_cells();
            let is_dominated = |inner: usize, is_equal: bool| match is_equal {
                _ if dominators[inner].get() >= needed[inner] => false,
                true => (costs[outer], outer) < (costs[inner], inner),
                false => costs[outer] <= costs[inner],
            };
            let _ = finder.within(outer, is_dominated, |inner| {
                dominators[inner].update(|count| count + 1);
                ControlFlow::Continue(())
            });
        },
    );
    drop(sets_by_site);
    // A site in no set needs no site to dominate it, and goes too.
    subproblem.retain_sites(|site| {
        counts.iter().map(|dominators| dominators[site]).sum::<u32>() < needed[site]
    });
}
