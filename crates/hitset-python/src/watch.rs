//! Does long work on another thread without the GIL, while this one shows progress and watches for Ctrl-C.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use hitset_plan::{PlanError, Progress, best_and_bound};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::errors::raised;

const BETWEEN_LOOKS: Duration = Duration::from_millis(50);
/// As much as the command's main thread has.
const STACK_BYTES: usize = 8 << 20;

/// Giving work up poisons the locks that it holds, though it leaves nothing half done.
pub fn locked<T: ?Sized>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// What the work shares with the thread that watches it.
#[derive(Default)]
pub struct Watch {
    /// Set by Ctrl-C.
    pub stop: Arc<AtomicBool>,
    latest: Mutex<String>,
}

/// What work unwinds with when it is given up.
struct GivenUp;

impl Watch {
    pub fn say(&self, text: String) {
        *locked(&self.latest) = text;
    }

    /// Takes note of progress. After Ctrl-C it gives up any step that has no result so far, which closes
    /// what the step had open. A search reads the flag itself, and its recount must go on.
    pub fn progress(&self, progress: Progress) {
        if self.stop.load(Ordering::Relaxed)
            && !matches!(progress, Progress::Search(..) | Progress::Recount(_))
        {
            resume_unwind(Box::new(GivenUp));
        }
        self.say(match progress {
            Progress::Table(bytes, _) => format!("reading the table: {} MB", bytes / 1_000_000),
            Progress::Roads(done) => format!("reading the roads: {:.0}%", 100.0 * done),
            Progress::Routes(done) => format!("finding routes: {:.0}%", 100.0 * done),
            Progress::Sites(done) => format!("making the candidates: {:.0}%", 100.0 * done),
            Progress::Cells(done) => format!("going through the cells: {:.0}%", 100.0 * done),
            Progress::Recount(done) => format!("recounting: {:.0}%", 100.0 * done),
            Progress::Draft(done) => format!("drafting the plan: {:.0}%", 100.0 * done),
            Progress::Replay(done) => format!("taking up the stored plan: {:.0}%", 100.0 * done),
            Progress::Comparison(done) => format!("comparing algorithms: {:.0}%", 100.0 * done),
            Progress::Search(best, bound) => {
                format!("searching: {}", best_and_bound(best, bound))
            }
            _ => "reading the requests".to_owned(),
        });
    }
}

/// The work's result, and the exception that stopped it early if one did. `show` is called with a line
/// of progress now and then.
pub fn watched_partly<T: Send>(
    show: &Bound<PyAny>,
    work: impl FnOnce(&Watch) -> Result<T, PlanError> + Send,
) -> PyResult<(T, Option<PyErr>)> {
    let (py, watch, is_done, watcher) =
        (show.py(), Watch::default(), AtomicBool::new(false), thread::current());
    let mut interruption = None;
    let ended = thread::scope(|scope| {
        let worker = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, || {
            let ended = catch_unwind(AssertUnwindSafe(|| work(&watch)));
            is_done.store(true, Ordering::Release);
            watcher.unpark();
            ended
        })?;
        while interruption.is_none() && !is_done.load(Ordering::Acquire) {
            py.detach(|| thread::park_timeout(BETWEEN_LOOKS));
            let latest = locked(&watch.latest).clone();
            interruption = py.check_signals().and_then(|()| show.call1((latest,))).err();
        }
        watch.stop.store(true, Ordering::Relaxed);
        PyResult::Ok(py.detach(|| worker.join()).and_then(|ended| ended))
    })?;
    match (ended, interruption) {
        (Ok(Ok(result)), interruption) => Ok((result, interruption)),
        (_, Some(interruption)) => Err(interruption),
        (Ok(Err(error)), None) => Err(raised(error)),
        (Err(_), None) => {
            Err(PyRuntimeError::new_err("hitset has met a fault of its own; please report it"))
        }
    }
}

/// The same for work whose partial result is of no use.
pub fn watched<T: Send>(
    show: &Bound<PyAny>,
    work: impl FnOnce(&Watch) -> Result<T, PlanError> + Send,
) -> PyResult<T> {
    let (result, interruption) = watched_partly(show, work)?;
    interruption.map_or(Ok(result), Err)
}
