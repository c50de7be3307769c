//! Reads, solves and writes on three threads, a batch at a time and in order.

use std::sync::mpsc::sync_channel;
use std::thread::{self, JoinHandle};

use hitset::Decision;
use hitset_io::{Batch, InputError, Requests};

use crate::failure::{Failure, Result, note};

/// How many batches a stage may run ahead: enough to ride out a slow one, and a bound on memory.
const AHEAD: usize = 16;

/// What decides requests, on the solving thread.
pub trait Server: Send + 'static {
    type Range: Send + 'static;
    type Site: Send + 'static;

    fn serve(
        &mut self,
        range: &Self::Range,
    ) -> std::result::Result<Decision<Self::Site>, hitset::Error>;

    /// The message for a range that could not be served.
    fn explain(&self, _range: &Self::Range, error: &hitset::Error) -> String {
        error.to_string()
    }
}

/// Hands each batch and its decisions to `deliver`, on this thread, and returns the server at the
/// end. On a bad request, the decisions before it are delivered first.
///
/// After a failure the other threads are left behind, because the reader may be waiting for input
/// that never comes.
pub fn stream<S: Server>(
    mut requests: Requests<S::Range>,
    mut server: S,
    mut deliver: impl FnMut(&Batch<S::Range>, &[Decision<S::Site>]) -> Result,
) -> Result<S> {
    let name = requests.name().to_owned();
    let (to_solver, batches) = sync_channel(AHEAD);
    let (to_writer, answers) = sync_channel(AHEAD);
    let reader = thread::spawn(move || {
        let _ = requests.by_ref().try_for_each(|batch| to_solver.send(batch).map_err(drop));
        requests.notes()
    });
    let solver = thread::spawn(move || {
        for batch in batches {
            let batch: Batch<S::Range> = batch?;
            let mut decisions = Vec::with_capacity(batch.ranges().len());
            let refusal = batch.ranges().iter().find_map(|range| match server.serve(range) {
                Ok(decision) => {
                    decisions.push(decision);
                    None
                }
                Err(error) => Some(InputError::new(
                    &name,
                    batch.line(decisions.len()),
                    server.explain(range, &error),
                )),
            });
            if to_writer.send((batch, decisions)).is_err() {
                break;
            }
            refusal.map_or(Ok(()), Err)?;
        }
        Ok::<_, InputError>(server)
    });
    for (batch, decisions) in answers {
        deliver(&batch, &decisions)?;
    }
    let server = finish(solver)??;
    finish(reader)?.iter().for_each(|text| note(text));
    Ok(server)
}

fn finish<T>(thread: JoinHandle<T>) -> Result<T> {
    thread.join().map_err(|_| Failure::Other("a worker thread stopped unexpectedly".into()))
}

/// Standard output, for as long as anyone reads it.
pub struct Audience {
    /// The run goes on without a reader, because files are to be written at its end.
    is_optional: bool,
    has_left: bool,
}

impl Audience {
    pub fn new(is_optional: bool) -> Self {
        Self { is_optional, has_left: false }
    }

    pub fn write(&mut self, write: impl FnOnce() -> std::io::Result<()>) -> Result {
        match if self.has_left { Ok(()) } else { crate::failure::on_stdout(write()) } {
            Err(Failure::ClosedPipe) if self.is_optional => self.has_left = true,
            other => other?,
        }
        Ok(())
    }
}
