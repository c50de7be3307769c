//! One pass over some cells, in which each is judged on every core.

use hitset::{Error, OpenSet, Reach};
use hitset_io::{Batch, Requests};
use hitset_model::{OpenSites, Request, core_count, in_parallel};

use crate::{PlanError, Progress, routed};

/// Enough for each core to have a few batches. Only routes gain by more.
const CELLS_PER_CORE: usize = 30_000;

/// Some batches, each with what was found of its cells.
pub(super) type Round<'a, T> = [(&'a Batch<Reach>, Vec<T>)];

/// Hands `take` all the cells, a round at a time, each with what `judge` makes of it.
pub(super) fn judged<T: Send, E: From<PlanError>>(
    requests: &mut Requests<Reach>,
    open: &OpenSites,
    judge: impl Fn(&Request) -> Result<T, Error> + Sync,
    progress: &mut dyn FnMut(Progress),
    mut take: impl FnMut(&Round<T>, &mut dyn FnMut(Progress)) -> Result<(), E>,
) -> Result<(), E> {
    let cores = core_count();
    let length =
        open.candidates().routes().map_or(cores * CELLS_PER_CORE, |_| routed::MOST_GATHERED);
    routed::in_rounds(requests, length, progress, |batches, progress| {
        let verdicts = in_parallel(batches, cores, |batch| {
            let cells = batch.demand().requests().enumerate();
            let verdicts = cells.map(|(index, cell)| {
                open.admit(cell.reach)
                    .and_then(|()| judge(&cell))
                    .map_err(|error| batch.error(index, error))
            });
            Ok((batch, verdicts.collect::<Result<_, _>>()?))
        });
        take(&verdicts.into_iter().collect::<Result<Vec<_>, PlanError>>()?, progress)
    })
}

/// One cell of a round, with what was found of it.
#[derive(Clone, Copy)]
pub(super) struct Cell<'a, T> {
    pub request: Request<'a>,
    pub own_need: Option<usize>,
    pub verdict: T,
}

/// The cells of a round, in order.
pub(super) fn cells<'a, T: Copy>(
    round: &'a Round<'a, T>,
) -> impl Iterator<Item = Cell<'a, T>> + Clone {
    round.iter().flat_map(|(batch, verdicts)| {
        let judged = batch.demand().requests().zip(verdicts).enumerate();
        judged.map(|(index, (request, &verdict))| Cell {
            request,
            own_need: batch.own_need(index),
            verdict,
        })
    })
}
