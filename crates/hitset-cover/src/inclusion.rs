//! Finds the lists that are subsets of another, which is the test for dominance.
//!
//! Each list is filed under its rarest item. The subsets of a given list are then among the few lists that are filed
//! under its items, so a search takes about as long as reading the list.

use std::ops::ControlFlow;

use hitset_model::Pairs;
use hitset_model::in_parallel;
use hitset_model::solving::Deadline;

/// The items that a lane reads between two looks at the clock.
const BETWEEN_CHECKS: usize = 1 << 16;
/// Fewer items than this are done before another thread could start.
const LEAST_FOR_A_LANE: usize = 1 << 17;

/// Many equal lists would make the search quadratic, so it ends after this many reads for each item.
const MOST_READS_PER_ITEM: usize = 200;
const LEAST_READS: usize = 10_000_000;

/// Enough of a list to rule most candidates out without fetching it.
#[derive(Clone, Copy, Default)]
struct Filed {
    list: u32,
    length: u32,
    ends: [u32; 2],
}

pub(crate) struct Inclusions<'a> {
    lists: &'a Pairs,
    /// By item: where the lists that are filed under it start, the shortest first.
    starts: Vec<u32>,
    filed: Vec<Filed>,
}

/// One lane's search.
pub(crate) struct Finder<'a> {
    index: &'a Inclusions<'a>,
    /// By item: one more than the last outer list that held it.
    marks: Vec<u32>,
    items_read: usize,
}

impl<'a> Inclusions<'a> {
    pub fn new(lists: &'a Pairs, item_count: usize) -> Self {
        let counts = lists.counts(item_count);
        let file = |list: usize| {
            let items = lists.get(list);
            let rarest = *items.iter().min_by_key(|&&item| counts[item as usize])?;
            let ends = [items[0], items[items.len() - 1]];
            Some((rarest, Filed { list: list as u32, length: items.len() as u32, ends }))
        };
        let mut filed: Vec<_> = (0..lists.len()).filter_map(file).collect();
        filed.sort_unstable_by_key(|&(item, filed)| (item, filed.length, filed.list));
        let mut starts = vec![0; item_count + 1];
        filed.iter().for_each(|&(item, _)| starts[item as usize + 1] += 1);
        (1..starts.len()).for_each(|item| starts[item] += starts[item - 1]);
        Self { lists, starts, filed: filed.into_iter().map(|(_, filed)| filed).collect() }
    }

    /// Asks about each list in turn until the deadline. The lists are shared among a few lanes,
    /// whatever the number of threads, and each lane gathers its answers in a `T`.
    pub fn survey<T: Send>(
        &self,
        deadline: Deadline,
        threads: usize,
        start: impl Fn() -> T + Sync,
        ask: impl Fn(&mut Finder, usize, &mut T) + Sync,
    ) -> Vec<T> {
        /// Lanes take turns at runs of this many lists, so that each gets some of the long ones.
        const RUN: usize = 256;
        /// Each lane has its own limit on work, so their number is part of the result.
        const MOST_LANES: usize = 4;
        let lanes = MOST_LANES.min(1 << (1 + self.lists.total() / LEAST_FOR_A_LANE).ilog2());
        let most_reads = LEAST_READS + MOST_READS_PER_ITEM * self.lists.total() / lanes;
        in_parallel(0..lanes, threads, |lane| {
            let (marks, mut next_check) = (vec![0; self.starts.len()], BETWEEN_CHECKS);
            let (mut finder, mut answers) = (Finder { index: self, marks, items_read: 0 }, start());
            for outer in (0..self.lists.len()).filter(|list| list / RUN % lanes == lane) {
                ask(&mut finder, outer, &mut answers);
                if finder.items_read >= next_check {
                    next_check = finder.items_read + BETWEEN_CHECKS;
                    if finder.items_read > most_reads || deadline.has_passed() {
                        break;
                    }
                }
            }
            answers
        })
    }
}

impl Finder<'_> {
    /// Visits the other lists within `outer` that `is_wanted` passes. It is told each candidate, and
    /// whether that is as long as `outer`.
    pub fn within(
        &mut self,
        outer: usize,
        is_wanted: impl Fn(usize, bool) -> bool,
        mut visit: impl FnMut(usize) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let Inclusions { lists, starts, filed } = self.index;
        let (mark, length) = (outer as u32 + 1, lists.get(outer).len() as u32);
        lists.of(outer).for_each(|item| self.marks[item] = mark);
        let is_held = |item: &u32| self.marks[*item as usize] == mark;
        for item in lists.of(outer) {
            let candidates = &filed[starts[item] as usize..starts[item + 1] as usize];
            self.items_read += 1 + candidates.len();
            for candidate in candidates.iter().take_while(|candidate| candidate.length <= length) {
                let inner = candidate.list as usize;
                let may_be_within = candidate.ends.iter().all(is_held) && inner != outer;
                if may_be_within && is_wanted(inner, candidate.length == length) {
                    self.items_read += candidate.length as usize;
                    if lists.get(inner).iter().all(is_held) {
                        visit(inner)?;
                    }
                }
            }
        }
        ControlFlow::Continue(())
    }
}
