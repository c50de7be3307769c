//! Sites opened with a forecast, over those that hindsight needs.

use std::time::Duration;

use anyhow::Result;
use hitset::forecast::Planner;
use hitset::{Auto, Effort, Nearest};

use crate::cases::{self, Case, KINDS};
use crate::measure::{table, timed};
use crate::workloads::{cost, default_auto, geometric_mean, held_out};

const EFFORTS: [Effort; 3] = [Effort::Quick, Effort::Normal, Effort::Best];

/// The ratios to hindsight of `nearest`, without a forecast and at each effort, and the normal effort's seconds.
fn measure(case: &Case, efforts: &[Effort]) -> Result<(Vec<f64>, f64)> {
    let (mut costs, mut normal_seconds) = (
        vec![
            cost(&case.sites, &case.stream, Nearest::new())?,
            cost(&case.sites, &case.stream, default_auto())?,
        ],
        0.0,
    );
    for &effort in efforts {
        let planner = Planner::new(case.forecast.iter().cloned().collect()).with_effort(effort);
        // With no forecast, the command makes no draft at the quick effort, and a cautious one at the normal.
        let auto = match effort {
            _ if !case.forecast.is_empty() || effort == Effort::Best => {
                Auto::with_heuristic(planner, 0)
            }
            Effort::Normal => default_auto(),
            _ => Auto::with_heuristic(hitset::Lookahead::new().with_effort(effort), 0),
        };
        let (cost, seconds) = timed(|| cost(&case.sites, &case.stream, auto))?;
        costs.push(cost);
        normal_seconds = if effort == Effort::Normal { seconds } else { normal_seconds };
    }
    Ok((costs.into_iter().map(|cost| cost / case.hindsight).collect(), normal_seconds))
}

pub fn run(shrink: u32, efforts: usize) -> Result<()> {
    let mut workloads = held_out()?;
    for workload in &mut workloads {
        workload.ranges.truncate(workload.ranges.len().div_ceil(shrink as usize));
    }
    let efforts = &EFFORTS[..if shrink > 1 { 1 } else { efforts }];
    let names = &["`quick`", "`normal`", "`best`"][..efforts.len()];
    table(
        "Sites over hindsight",
        &[&["forecast", "`nearest`", "without it"], names, &["slowest `normal`, s"]].concat(),
    );
    for kind in KINDS {
        let (mut rows, mut slowest) = (Vec::new(), (0.0, String::new()));
        for workload in &workloads {
            let case = cases::of(workload, kind, 0, Duration::from_secs(1) / shrink)?;
            let (ratios, seconds) = measure(&case, efforts)?;
            rows.push(ratios);
            slowest = if seconds > slowest.0 { (seconds, case.name) } else { slowest };
        }
        let means: Vec<_> = (0..2 + efforts.len())
            .map(|column| format!("{:.3}", geometric_mean(rows.iter().map(|row| row[column]))))
            .collect();
        println!("| {kind} | {} | {:.1} {} |", means.join(" | "), slowest.0, slowest.1);
    }
    Ok(())
}
