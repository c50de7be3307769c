//! Fits the heuristics' constants, one at a time, on places that no figure is reported on.

use std::panic::resume_unwind;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;
use std::time::Duration;

use anyhow::{Context, Result};
use clap::ValueEnum;
use hitset::forecast::{Planner, PlannerTuning};
use hitset::{Auto, Lookahead};
use hitset_online::LookaheadTuning;

use crate::cases::{self, Case, KINDS};
use crate::workloads::{cost, for_fitting, geometric_mean};

/// Each constant is tried at this many times its value, and at that fraction.
const STEP: f64 = 1.4;
/// A change must lower the score by more than the noise of the annealing.
const LEAST_GAIN: f64 = 0.002;
/// By kind of forecast: how much its sites count. An exact one leaves the least room to lose.
const IMPORTANCE: [f64; KINDS.len()] = [3.0, 1.5, 1.5, 1.0, 1.0, 1.0, 1.0];

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Heuristic {
    Lookahead,
    Planner,
}

#[derive(Clone, Copy, Debug, Default)]
struct Tunings(LookaheadTuning, PlannerTuning);

impl Tunings {
    fn constants(&mut self, heuristic: Heuristic) -> Vec<(&'static str, &mut f64)> {
        macro_rules! named {
            ($tuning:expr, $($name:ident),*) => { vec![$((stringify!($name), &mut $tuning.$name)),*] };
        }
        match heuristic {
            Heuristic::Lookahead => {
                named!(self.0, shrink, stretch, spread, inland, pull, pull_width, sliver)
            }
            Heuristic::Planner => named!(
                self.1,
                echo,
                echo_blur,
                haste,
                site_take_up,
                spacing_blur,
                take_up,
                most_penalty,
                novelty,
                requests_per_site,
                forecast_blur,
                site_blur,
                evidence_radius,
                nearby_evidence,
                draft_heat,
                draft_chill,
                repair_heat,
                repair_sites
            ),
        }
    }

    fn ratio(&self, heuristic: Heuristic, case: &Case) -> Result<f64> {
        let auto = match heuristic {
            Heuristic::Lookahead => Auto::with_heuristic(Lookahead::new().with_tuning(self.0), 0),
            Heuristic::Planner => Auto::with_heuristic(
                Planner::new(case.forecast.iter().cloned().collect()).with_tuning(self.1),
                0,
            ),
        };
        Ok(cost(&case.sites, &case.stream, auto)? / case.hindsight)
    }

    /// Prints a row of ratios to hindsight, and gives their weighted mean.
    fn score(&self, label: &str, heuristic: Heuristic, cases: &[Case]) -> Result<f64> {
        let ratios = in_parallel(cases, |case| self.ratio(heuristic, case))?;

        let mean_of = |kind: &str| {
            geometric_mean(
                cases
                    .iter()
                    .zip(&ratios)
                    .filter(|(case, _)| case.kind == kind)
                    .map(|(_, &ratio)| ratio),
            )
        };
        let means = KINDS.map(mean_of);
        let score =
            means.iter().zip(IMPORTANCE).map(|(mean, weight)| weight * mean.ln()).sum::<f64>()
                / IMPORTANCE.iter().sum::<f64>();
        println!(
            "| {label} | {} | {:.4} |",
            means.map(|mean| format!("{mean:.3}")).join(" | "),
            score.exp()
        );
        Ok(score)
    }
}

/// Each core takes the next item that is left.
fn in_parallel<T: Sync, U: Send>(
    items: &[T],
    work: impl Fn(&T) -> Result<U> + Sync,
) -> Result<Vec<U>> {
    let taken = AtomicUsize::new(0);
    let next = || {
        let index = taken.fetch_add(1, Ordering::Relaxed);
        items.get(index).map(|item| (index, work(item)))
    };
    let mut results: Vec<_> = thread::scope(|scope| {
        let cores = thread::available_parallelism().map_or(1, usize::from);
        let workers: Vec<_> = (0..cores)
            .map(|_| scope.spawn(|| std::iter::from_fn(next).collect::<Vec<_>>()))
            .collect();
        workers
            .into_iter()
            .flat_map(|worker| worker.join().unwrap_or_else(|panic| resume_unwind(panic)))
            .collect()
    });
    results.sort_by_key(|&(index, _)| index);
    results.into_iter().map(|(_, result)| result).collect()
}

/// `trials` are settings to score instead of a fit, each like `haste=3,novelty=2`.
pub fn run(heuristic: Heuristic, trials: &[String]) -> Result<()> {
    let workloads = for_fitting()?;
    let wanted: Vec<_> =
        workloads.iter().flat_map(|workload| KINDS.map(|kind| (workload, kind))).collect();
    let cases = in_parallel(&wanted, |&(workload, kind)| {
        cases::of(workload, kind, 0, Duration::from_millis(500))
    })?;
    crate::measure::table(
        "Sites over hindsight",
        &[&["constants"], &KINDS[..], &["score"]].concat(),
    );
    for trial in trials {
        let mut tunings = Tunings::default();
        for (name, value) in trial.split(',').filter_map(|setting| setting.split_once('=')) {
            let constant =
                tunings.constants(heuristic).into_iter().find(|(known, _)| *known == name);
            *constant.with_context(|| format!("there is no constant {name}"))?.1 = value.parse()?;
        }
        tunings.score(trial, heuristic, &cases)?;
    }
    if !trials.is_empty() {
        return Ok(());
    }
    let mut best = Tunings::default();
    let mut best_score = best.score("as they are", heuristic, &cases)?;
    for index in 0..best.constants(heuristic).len() {
        for factor in [STEP, 1.0 / STEP] {
            loop {
                let mut tried = best;
                let (name, value) = tried.constants(heuristic).swap_remove(index);
                *value *= factor;
                let label = format!("{name}={value:.3}");
                let score = tried.score(&label, heuristic, &cases)?;
                if score > best_score - LEAST_GAIN {
                    break;
                }
                (best, best_score) = (tried, score);
            }
        }
    }
    println!("\n{:?}", best.constants(heuristic));
    Ok(())
}
