//! Spreads independent tasks over the processor's cores.
//!
//! The threads end with the call. A lasting pool would hang in a process that has forked, as
//! Python's workers do.

use std::sync::{Mutex, PoisonError};
use std::thread;

/// How many threads can run at once.
pub fn core_count() -> usize {
    thread::available_parallelism().map_or(1, usize::from)
}

/// Does each task on one of at most `threads` threads, and gives the results in the tasks' order.
/// Tasks start in that order too, so the long ones should come first.
pub fn in_parallel<T: Send, R: Send>(
    tasks: impl IntoIterator<Item = T>,
    threads: usize,
    work: impl Fn(T) -> R + Sync,
) -> Vec<R> {
    let tasks: Vec<_> = tasks.into_iter().collect();
    let helper_count = threads.min(tasks.len()).saturating_sub(1);
    let queue = Mutex::new(tasks.into_iter().enumerate());
    let next_task = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
    let drain = || -> Vec<_> {
        std::iter::from_fn(next_task).map(|(index, task)| (index, work(task))).collect()
    };
    let mut results = thread::scope(|scope| {
        // If no thread can be had, this one does all the work.
        let spawn = |_| thread::Builder::new().spawn_scoped(scope, drain).ok();
        let helpers: Vec<_> = (0..helper_count).filter_map(spawn).collect();
        let mut results = drain();
        for helper in helpers {
            results.extend(helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        results
    });
    results.sort_unstable_by_key(|&(index, _)| index);
    results.into_iter().map(|(_, result)| result).collect()
}
