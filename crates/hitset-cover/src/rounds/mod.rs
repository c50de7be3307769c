//! Runs one round of a search: allots its work, does it on every core, and keeps what was found.
//!
//! Work is counted in *visits*, each of which reads one member of a set, and not in seconds. It is planned for a number
//! of *lanes*, which are logical threads and do not depend on the machine's cores. So a search that ends by proving its
//! cover optimal repeats exactly, on any machine.

mod allotment;
mod workload;

use hitset_model::in_parallel;
use hitset_model::solving::Deadline;

use self::workload::Workload;
use crate::Thresholds;
use crate::component::Component;
use crate::technique::{Allowance, Finding, Task};

/// It returns the visits that the round was planned for.
pub(crate) fn run_round(
    components: &mut [Component],
    round: u32,
    thresholds: &Thresholds,
    deadline: Deadline,
) -> f64 {
    let mut unsolved: Vec<_> =
        components.iter_mut().filter(|component| !component.is_solved()).collect();
    let members = unsolved.iter().map(|component| component.member_count()).sum();
    let workload = Workload::of(round, members, thresholds);
    let allotments = allotment::allotments(&unsolved, &workload, thresholds);
    let tasks = unsolved
        .iter_mut()
        .zip(allotments)
        .map(|(component, share)| component.tasks(share, thresholds));
    let threads = thresholds.thread_count();
    let findings = run(tasks.collect(), threads, deadline);
    in_parallel(unsolved.into_iter().zip(findings), threads, |(component, own)| {
        component.learn(own)
    });
    workload.visits
}

/// Does each component's tasks, and gives each component's findings. The longest start first, so that the cores finish together.
fn run(
    tasks_by_component: Vec<Vec<Task>>,
    threads: usize,
    deadline: Deadline,
) -> Vec<Vec<Finding>> {
    let mut findings: Vec<_> = tasks_by_component.iter().map(|_| Vec::new()).collect();
    let numbered = tasks_by_component.into_iter().enumerate();
    let mut tasks: Vec<_> = numbered
        .flat_map(|(component, own)| own.into_iter().map(move |task| (component, task)))
        .collect();
    tasks.sort_by_key(|(_, task)| std::cmp::Reverse(task.visits));
    let results =
        in_parallel(tasks, threads, |(component, Task { state, technique, visits, lanes })| {
            let allowance = Allowance { visits, threads: threads.min(lanes), deadline };
            (!deadline.has_passed()).then(|| (component, technique.advance(state, allowance)))
        });
    results
        .into_iter()
        .flatten()
        .for_each(|(component, finding)| findings[component].push(finding));
    findings
}
