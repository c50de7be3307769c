//! Shrinks a set system without changing its optimum.

use std::time::Instant;

use crate::part::Part;
use crate::system::Lists;

/// Takes sites that are a set's only member, drops sets that hold another, and drops sites whose
/// sets another hits at no more cost, until nothing changes or the deadline comes. Returns what is
/// left, and the sites taken, by their numbers in the whole system.
pub(crate) fn reduce(mut part: Part, deadline: Instant) -> (Part, Vec<usize>) {
    let mut taken = Vec::new();
    while Instant::now() < deadline {
        let size = part.sets.total();
        let mut dropped_sets = vec![false; part.sets.len()];
        for set in 0..part.sets.len() {
            if let (&[site], false) = (part.sets.get(set), dropped_sets[set]) {
                taken.push(part.origins[site as usize]);
                part.hits.of(site as usize).for_each(|hit| dropped_sets[hit] = true);
            }
        }
        inclusions(&part.sets, &part.hits, &mut dropped_sets, deadline, |_, larger| Some(larger));
        part = part.without(&dropped_sets, &vec![false; part.costs.len()]);

        let mut dropped_sites = vec![false; part.costs.len()];
        let dominated = |smaller: usize, larger: usize| {
            (part.costs[larger] <= part.costs[smaller]).then_some(smaller)
        };
        inclusions(&part.hits, &part.sets, &mut dropped_sites, deadline, dominated);
        part = part.without(&vec![false; part.sets.len()], &dropped_sites);
        if part.sets.total() == size {
            break;
        }
    }
    (part, taken)
}

/// For each list within another, neither yet dropped, drops the one that `loser` names.
fn inclusions(
    lists: &Lists,
    holders: &Lists,
    dropped: &mut [bool],
    deadline: Instant,
    loser: impl Fn(usize, usize) -> Option<usize>,
) {
    let fingerprint = |list| lists.of(list).fold(0_u128, |bits, item| bits | 1 << (item % 128));
    let fingerprints: Vec<_> = (0..lists.len()).map(fingerprint).collect();
    let mut order: Vec<_> = (0..lists.len()).collect();
    order.sort_by_key(|&list| lists.get(list).len());
    for smaller in order {
        if dropped[smaller] {
            continue;
        }
        if Instant::now() >= deadline {
            return;
        }
        let Some(rarest) = lists.of(smaller).min_by_key(|&item| holders.get(item).len()) else {
            continue;
        };
        for larger in holders.of(rarest) {
            if larger == smaller
                || dropped[larger]
                || fingerprints[smaller] & !fingerprints[larger] != 0
            {
                continue;
            }
            let mut rest = lists.get(larger).iter();
            if let Some(loser) = loser(smaller, larger)
                && lists
                    .get(smaller)
                    .iter()
                    .all(|item| rest.find(|other| *other >= item) == Some(item))
            {
                dropped[loser] = true;
                if loser == smaller {
                    break;
                }
            }
        }
    }
}
