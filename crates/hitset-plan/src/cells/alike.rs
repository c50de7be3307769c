//! Merges the cells that lack as many sites, and have the same closed ones in reach. No question of covering
//! can tell those apart, so one request with all their weight does for them.

use std::collections::HashMap;
use std::ops::ControlFlow;

use hitset::{CountedSet, Error, Reach};
use hitset_model::{Fingerprint, OpenSites, Request, Routes};
use hitset_places::{Circle, StandIns};

use super::Merger;
use super::merged::{Merged, Stand};
use super::rounds::{Cell, cells, judged};
use crate::{PlanError, Progress};

/// A request takes as much memory as so many of its pairs do.
pub(super) const OVERHEAD_IN_PAIRS: usize = 16;

/// What is the same for cells that are alike.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
struct Likeness {
    lack: usize,
    site_count: usize,
    /// Of the closed sites, and after their numbers of any stand-ins, since a bound is taken among those.
    sites: Fingerprint,
}

impl Likeness {
    fn of(
        reach: &Reach,
        lack: usize,
        open: &OpenSites,
        stand_ins: Option<&StandIns>,
    ) -> Result<Self, Error> {
        let mut own = Self { lack, ..Self::default() };
        open.for_each_site_in(reach, |site| {
            if !open.is_open(&site) {
                own.site_count += 1;
                own.sites.toggle(site.index());
            }
        });
        if let Some((stand_ins, circle)) = stand_ins.zip(Circle::of(reach)) {
            stand_ins.for_each_reaching(circle, |number| {
                own.sites.toggle(open.sites().len() + number)
            })?;
        }
        Ok(own)
    }
}

enum Stop {
    TooManyPairs,
    Failed(PlanError),
}

impl From<PlanError> for Stop {
    fn from(error: PlanError) -> Self {
        Self::Failed(error)
    }
}

pub(super) struct Alike<'a> {
    merger: Merger<'a>,
    merged: Merged,
    positions: HashMap<Likeness, usize>,
    /// Neighbours are mostly alike, which spares the look-up.
    last: Option<(Likeness, usize)>,
    pairs_left: usize,
}

impl<'a> Alike<'a> {
    /// It will add requests with at most so many pairs to some others.
    pub fn new(merger: Merger<'a>, merged: Merged, most_pairs: usize) -> Self {
        Self { merger, merged, positions: HashMap::new(), last: None, pairs_left: most_pairs }
    }

    /// Reads the cells, and merges those that lack sites and are wanted, by their reach and their lack. It is
    /// `None` if they have too many pairs.
    pub fn take(
        mut self,
        is_wanted: impl Fn(&Reach, usize) -> bool + Sync,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<Option<Merged>, PlanError> {
        let Merger { source, open, site_table, .. } = self.merger;
        let (routes, stand_ins) = (open.candidates().routes(), site_table.stand_ins());
        let judge = |&Request { reach, need, .. }: &Request| {
            // By road, a cell's sites are found with those of the whole round, and only then is its lack known.
            if routes.is_some() {
                return Ok((open.count_open_in(reach, need) < need).then(Likeness::default));
            }
            let lack = open.supply(reach, need).lack();
            (lack > 0 && is_wanted(reach, lack))
                .then(|| Likeness::of(reach, lack, open, stand_ins))
                .transpose()
        };
        let taken = judged(&mut source.read()?, open, judge, progress, |round, progress| {
            let mut lacking = cells(round).filter_map(|cell| Some((cell, cell.verdict?)));
            match routes {
                Some(routes) => {
                    self.add_by_route(lacking.map(|(cell, _)| cell), &**routes, progress)
                }
                None => lacking.try_for_each(|(cell, likeness)| {
                    self.add(&cell, likeness, || cell.request.reach.clone())
                }),
            }
        });
        match taken {
            Ok(()) => Ok(Some(self.merged)),
            Err(Stop::TooManyPairs) => Ok(None),
            Err(Stop::Failed(error)) => Err(error),
        }
    }

    fn add_by_route<'c, T>(
        &mut self,
        mut cells: impl Iterator<Item = Cell<'c, T>> + Clone,
        routes: &dyn Routes,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<(), Stop> {
        let places: Vec<_> = cells.clone().filter_map(|cell| cell.request.reach.place()).collect();
        let (open, mut added) = (self.merger.open, Ok(()));
        routes.list_each(
            &places,
            None,
            &mut |done| progress(Progress::Routes(done)),
            &mut |list| {
                let Some(cell) = cells.next() else { return ControlFlow::Break(()) };
                let listed = Reach::List(list, cell.request.reach.place());
                if let lack @ 1.. = open.supply(&listed, cell.request.need).lack() {
                    added = Likeness::of(&listed, lack, open, None)
                        .map_err(|error| Stop::Failed(error.into()))
                        .and_then(|likeness| self.add(&cell, likeness, || listed));
                }
                if added.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            },
        );
        added
    }

    #[inline]
    fn add<T>(
        &mut self,
        cell: &Cell<T>,
        likeness: Likeness,
        reach: impl FnOnce() -> Reach,
    ) -> Result<(), Stop> {
        let Cell { request: Request { id, weight, .. }, own_need, .. } = *cell;
        let of_last = self.last.filter(|&(last, _)| last == likeness).map(|(_, position)| position);
        let position = match of_last.or_else(|| self.positions.get(&likeness).copied()) {
            Some(position) => position,
            None => {
                let pairs = likeness.site_count + OVERHEAD_IN_PAIRS;
                self.pairs_left = self.pairs_left.checked_sub(pairs).ok_or(Stop::TooManyPairs)?;
                let stand = Stand {
                    id,
                    reach: reach(),
                    own_need,
                    lack: likeness.lack,
                    weight: 0.0,
                    widening: 0.0,
                };
                *self.positions.entry(likeness).or_insert(self.merged.push(stand))
            }
        };
        self.merged.add_weight(position, weight);
        self.last = Some((likeness, position));
        Ok(())
    }
}
