//! Sites opened on the real workloads.

use std::path::Path;
use std::time::Duration;

use anyhow::Result;
use hitset::cover::{Search, SetSystem};
use hitset::{Algorithm, Auto, Lean, Method, Nearest, Range, SiteSet, Sites, Solver};
use hitset_io::{Input, RequestOptions, Requests, SiteTable, parse_template};
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::measure::table;

struct Workload {
    /// Its row of `reference.csv`.
    reference: csv::StringRecord,
    sites: Sites,
    ranges: Vec<Range>,
}

fn load() -> Result<Vec<Workload>> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../fixtures/workloads");
    let load_one = |reference: csv::StringRecord| {
        let input = |kind: &str| Input::open(folder.join(format!("{}.{kind}.csv", &reference[0])));
        let options = RequestOptions::default()
            .with_radius(reference[1].strip_prefix("--radius ").map(str::parse).transpose()?)
            .with_template(
                reference[1].strip_prefix("--template ").map(parse_template).transpose()?,
            );
        let (table, mut ranges) = (SiteTable::read(input("sites")?)?, Vec::new());
        for batch in Requests::among(&table, input("requests")?, options)? {
            ranges.extend_from_slice(batch?.ranges());
        }
        Ok(Workload { reference, sites: table.sites().clone(), ranges })
    };
    csv::Reader::from_path(folder.join("reference.csv"))?
        .into_records()
        .map(|row| load_one(row?))
        .collect()
}

fn cost(sites: &Sites, ranges: &[Range], algorithm: impl Algorithm) -> Result<f64> {
    let mut solver = Solver::new(sites.clone(), algorithm);
    ranges.iter().try_for_each(|range| solver.serve(range).map(drop))?;
    Ok(solver.tally().cost())
}

fn share(sites: &Sites, ranges: &[Range]) -> Result<f64> {
    Ok(cost(sites, ranges, Auto::new())? / cost(sites, ranges, Nearest::new())?)
}

pub fn run(shrink: u32) -> Result<()> {
    let workloads = load()?;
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
            (cost(sites, ranges, Nearest::new())?, cost(sites, ranges, Auto::new())?);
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
        let (mut system, closed) = (SetSystem::over(sites), SiteSet::new(sites.clone()));
        ranges.iter().try_for_each(|range| system.push_range(&closed, range).map(drop))?;
        let best = Search::new().time_limit(Duration::from_secs(5) / shrink).run(&system);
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
    for method in Method::all().filter(|method| !["auto", "nearest"].contains(&method.name())) {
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
