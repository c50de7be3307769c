//! Reads, solves and writes on three threads, a batch at a time and in order.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{channel, sync_channel};
use std::thread::{self, JoinHandle};

use hitset::{Decision, Error};
use hitset_io::{Batch, InputError, Requests};

use crate::{Note, PlanError};

/// How many batches a stage may run ahead: enough to ride out a slow one, and a bound on memory.
const AHEAD: usize = 16;

/// What decides requests in a [`stream`], on the solving thread.
pub trait Server: Send + 'static {
    /// What a request asks for.
    type Range: Send + 'static;
    /// What names a site.
    type Site: Send + 'static;

    /// Decides one request, which needs some number of open sites.
    fn serve(&mut self, range: &Self::Range, need: usize) -> Result<Decision<Self::Site>, Error>;

    /// The message for a range that could not be served.
    fn explain(&self, _range: &Self::Range, error: &Error) -> String {
        error.to_string()
    }
}

/// A batch's decisions, as far as the first request that is refused, or until `stop` is set.
pub(crate) fn decide<S: Server>(
    server: &mut S,
    batch: &Batch<S::Range>,
    stop: &AtomicBool,
) -> (Vec<Decision<S::Site>>, Option<InputError>) {
    let mut decisions = Vec::with_capacity(batch.ranges().len());
    for (index, range) in batch.ranges().iter().enumerate() {
        if stop.load(Ordering::Relaxed) {
            break;
        }
        match server.serve(range, batch.need(index)) {
            Ok(decision) => decisions.push(decision),
            Err(error) => {
                return (decisions, Some(batch.error(index, server.explain(range, &error))));
            }
        }
    }
    (decisions, None)
}

/// Hands each batch and its decisions to `deliver`, on this thread. At the end it returns the server
/// and the reader's notes. On a bad request, the decisions before it are delivered first.
///
/// After a failure the other threads are left behind, because the reader may be waiting for input
/// that never comes.
pub fn stream<S: Server, E: From<PlanError>>(
    requests: Requests<S::Range>,
    server: S,
    deliver: impl FnMut(&Batch<S::Range>, &[Decision<S::Site>]) -> Result<(), E>,
) -> Result<(S, Vec<Note>), E> {
    let (server, requests) = stream_to_end(requests, server, deliver)?;
    Ok((server, Note::on_requests(&requests)))
}

/// As [`stream`], but it returns the spent requests, which can say how they were read.
pub fn stream_to_end<S: Server, E: From<PlanError>>(
    mut requests: Requests<S::Range>,
    mut server: S,
    mut deliver: impl FnMut(&Batch<S::Range>, &[Decision<S::Site>]) -> Result<(), E>,
) -> Result<(S, Requests<S::Range>), E> {
    let (to_solver, batches) = sync_channel(AHEAD);
    let (to_writer, answers) = sync_channel(AHEAD);
    let (to_reader, spent) = channel();
    let reader = thread::spawn(move || {
        let _ = requests.by_ref().try_for_each(|batch| {
            // Polygons are freed on the thread that made them, or the two would queue for the allocator.
            spent.try_iter().for_each(drop);
            to_solver.send(batch).map_err(drop)
        });
        requests
    });
    let solver = thread::spawn(move || {
        for batch in batches {
            let batch: Batch<S::Range> = batch?;
            let (decisions, refusal) = decide(&mut server, &batch, &AtomicBool::new(false));
            if to_writer.send((batch, decisions)).is_err() {
                break;
            }
            refusal.map_or(Ok(()), Err)?;
        }
        Ok::<_, PlanError>(server)
    });
    for (batch, decisions) in answers {
        deliver(&batch, &decisions)?;
        let _ = to_reader.send(batch);
    }
    let server = finish(solver)??;
    Ok((server, finish(reader)?))
}

/// Hands each batch to `take` on this thread, until it says to stop. Past the first few thousand
/// requests, another thread reads ahead. Unlike a [`stream`], it waits for that thread at the end.
pub(crate) fn read_ahead<R: Send, E: From<PlanError>>(
    requests: &mut Requests<R>,
    mut take: impl FnMut(Batch<R>) -> Result<ControlFlow<()>, E>,
) -> Result<(), E> {
    let mut take = |batch: Result<_, InputError>| take(batch.map_err(PlanError::from)?);
    let Some(first) = requests.next() else { return Ok(()) };
    if take(first)?.is_break() {
        return Ok(());
    }
    let Some(second) = requests.next() else { return Ok(()) };
    thread::scope(|scope| {
        let (sender, later) = sync_channel(AHEAD);
        scope.spawn(move || requests.try_for_each(|batch| sender.send(batch).map_err(drop)));
        for batch in std::iter::once(second).chain(later) {
            if take(batch)?.is_break() {
                break;
            }
        }
        Ok(())
    })
}

fn finish<T>(thread: JoinHandle<T>) -> Result<T, PlanError> {
    thread.join().map_err(|_| PlanError::internal("a worker thread stopped unexpectedly"))
}
