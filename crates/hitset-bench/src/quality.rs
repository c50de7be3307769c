//! Sites opened on the real workloads.

use std::time::Duration;

use anyhow::Result;
use hitset::{Lean, Method, Nearest, Range, SiteSet, Sites};
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::measure::table;
use crate::workloads::{Workload, cost, default_auto, for_reports, hindsight};

fn share(sites: &Sites, ranges: &[Range]) -> Result<f64> {
    Ok(cost(sites, ranges, default_auto())? / cost(sites, ranges, Nearest::new())?)
}

pub fn run(shrink: u32) -> Result<()> {
    let workloads = for_reports()?;
    let columns = [
        "workload",
        "`nearest`",
        "`auto`",
        "share",
        "share in ten shuffles",
        "share with costs",
        "hindsight",
        "bound",
        "HiGHS",
        "LP bound",
    ];
    table("Sites opened", &columns);
    let mut product = 1.0;
    for Workload { reference, sites, ranges } in &workloads {
        let (nearest, auto) =
            (cost(sites, ranges, Nearest::new())?, cost(sites, ranges, default_auto())?);
        let mut rng = ChaCha8Rng::seed_from_u64(0);
        let priced =
            sites.clone().with_costs(sites.ids().map(|_| 20_f64.powf(rng.random())).collect())?;
        let priced_share = share(&priced, ranges)?;
        let (mut shuffled, mut least, mut most) = (ranges.clone(), f64::INFINITY, 0.0);
        for _ in 0..10 {
            shuffled.shuffle(&mut rng);
            let share = share(sites, &shuffled)?;
            (least, most) = (share.min(least), share.max(most));
        }
        let best = hindsight(sites, ranges, Duration::from_secs(5) / shrink)?;
        let (name, highs, lp) = (&reference[0], &reference[6], &reference[8]);
        println!(
            "| {name} | {nearest} | {auto} | {:.3} | {least:.2} to {most:.2} | {priced_share:.3} | {} | {} | {highs} | {lp} |",
            auto / nearest,
            best.cost(),
            best.lower_bound()
        );
        product *= auto / nearest;
    }
    println!(
        "| geometric mean | | | {:.3} | | | | | | |",
        product.powf(1.0 / workloads.len() as f64)
    );

    let names: Vec<_> = ["algorithm"]
        .into_iter()
        .chain(workloads.iter().map(|workload| &workload.reference[0]))
        .collect();
    table("Sites opened as published / lean", &names);
    for method in Method::all().filter(|method| ![Method::AUTO, Method::NEAREST].contains(method)) {
        let cell = |Workload { sites, ranges, .. }: &Workload| match method
            .fits(ranges, &SiteSet::new(sites.clone()))
        {
            true => Ok(format!(
                "{} / {}",
                cost(sites, ranges, method.build(0))?,
                cost(sites, ranges, Lean::new(method.build(0)))?
            )),
            false => Ok(String::new()),
        };
        let cells = workloads.iter().map(cell).collect::<Result<Vec<_>>>()?;
        if cells.iter().any(|cell| !cell.is_empty()) {
            println!("| `{method}` | {} |", cells.join(" | "));
        }
    }
    Ok(())
}
