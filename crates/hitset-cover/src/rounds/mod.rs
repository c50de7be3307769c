//! Plays one round of a search: allots its work, does it on every core, and keeps what was found.
//!
//! A round's work is counted in visits to members and not in seconds, and is planned for a number of
//! *lanes* that does not depend on the cores. So a search that ends by proving its cover optimal repeats
//! exactly, on any machine.

mod allotment;
mod workload;

use self::workload::Workload;
use crate::deadline::Deadline;
use crate::piece::Piece;
use crate::technique::{Allowance, Finding, Task};
use crate::{Thresholds, in_parallel};

/// Gives the visits that the round was planned for.
pub(crate) fn play(
    pieces: &mut [Piece],
    round: u32,
    thresholds: &Thresholds,
    deadline: Deadline,
) -> f64 {
    let mut unsolved: Vec<_> = pieces.iter_mut().filter(|piece| !piece.is_solved()).collect();
    let members = unsolved.iter().map(|piece| piece.member_count()).sum();
    let workload = Workload::of(round, members, thresholds);
    let shares = allotment::shares(&unsolved, &workload, thresholds);
    let tasks =
        unsolved.iter_mut().zip(shares).map(|(piece, share)| piece.tasks(share, thresholds));
    let threads = thresholds.thread_count();
    let findings = run(tasks.collect(), threads, deadline);
    in_parallel(unsolved.into_iter().zip(findings), threads, |(piece, own)| piece.learn(own));
    workload.visits
}

/// Does each piece's tasks, and gives each piece's findings. The longest start first, so that the cores finish together.
fn run(tasks_by_piece: Vec<Vec<Task>>, threads: usize, deadline: Deadline) -> Vec<Vec<Finding>> {
    let mut findings: Vec<_> = tasks_by_piece.iter().map(|_| Vec::new()).collect();
    let numbered = tasks_by_piece.into_iter().enumerate();
    let mut tasks: Vec<_> =
        numbered.flat_map(|(piece, own)| own.into_iter().map(move |task| (piece, task))).collect();
    tasks.sort_by_key(|(_, task)| std::cmp::Reverse(task.visits));
    let results =
        in_parallel(tasks, threads, |(piece, Task { known, technique, visits, lanes })| {
            let allowance = Allowance { visits, threads: threads.min(lanes), deadline };
            (!deadline.has_passed()).then(|| (piece, technique.advance(known, allowance)))
        });
    results.into_iter().flatten().for_each(|(piece, finding)| findings[piece].push(finding));
    findings
}
