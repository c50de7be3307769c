//! How time and memory grow.

use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use hitset::bbd::BbdTree;
use hitset::{Auto, Error, Method, Range, Sites, Solver, Template};

use crate::data::Places;
use crate::measure::{ROUNDS, peak_mib, race, table, timed};

/// An algorithm, what its ranges are called, and the range for a centre and a size.
type Case = (&'static str, &'static str, fn(&Template, [f64; 3]) -> Result<Range, Error>);

const DISK: fn(&Template, [f64; 3]) -> Result<Range, Error> =
    |_, [x, y, size]| Range::disk(x, y, size);
const HEXAGON: fn(&Template, [f64; 3]) -> Result<Range, Error> =
    |template, [x, y, size]| Range::homothet(template, x, y, size);

const CASES: [Case; 15] = [
    ("auto", "disks", DISK),
    ("auto", "disks 100 times as wide", |_, [x, y, size]| Range::disk(x, y, 100.0 * size)),
    ("nearest", "disks", DISK),
    ("bbd", "squares", |_, [x, y, size]| Range::rectangle(x - size, y - size, x + size, y + size)),
    ("parallelograms", "hexagons", HEXAGON),
    ("lowest-point", "bottomless rectangles", |_, [x, y, size]| {
        Range::bottomless(x - size / 100.0, x + size / 100.0, y)
    }),
    ("hull", "disks", DISK),
    ("ranked-hull", "disks", DISK),
    ("ranked-hull", "disks a fifth as wide", |_, [x, y, size]| Range::disk(x, y, size / 5.0)),
    ("ranked-hull", "hexagons", HEXAGON),
    ("ranking", "intervals", |_, [x, _, size]| Range::interval(x - size / 100.0, x + size / 100.0)),
    ("ranking", "half-planes", |_, [x, y, size]| {
        Range::half_plane(size.cos(), size.sin(), x * size.cos() + y * size.sin())
    }),
    ("algo-es", "equal hexagons", |template, [x, y, _]| Range::homothet(template, x, y, 6.0)),
    ("layered-es", "hexagons", HEXAGON),
    ("reweighting", "disks", DISK),
];

fn indexed(sites: &[[f64; 2]]) -> Result<Sites> {
    Ok(Sites::plane(sites.iter().map(|&[x, y]| (x, y)))?)
}

/// Prints the seconds and the peak MiB for as many requests as sites.
pub fn one(case: usize, count: usize) -> Result<()> {
    let (name, _, range) = CASES.get(case).context("no such case")?;
    let (mut places, hexagon) = (Places::uniform(count), Template::regular(6, 0.0)?);
    let sites = places.sites(count);
    let ((), seconds) = timed(|| {
        let mut solver = Solver::new(indexed(&sites)?, name.parse::<Method>()?.build(0));
        for _ in 0..count {
            solver.serve(&range(&hexagon, places.request())?)?;
        }
        ensure!(solver.tally().fallbacks() == 0, "{name} fell back");
        Ok(())
    })?;
    println!("{seconds} {}", peak_mib(std::process::id()).unwrap_or(f64::NAN));
    Ok(())
}

fn in_a_process(case: usize, count: usize) -> Result<[f64; 2]> {
    let mut least = [f64::NAN; 2];
    for _ in 0..ROUNDS {
        let output = Command::new(std::env::current_exe()?)
            .args(["one", &case.to_string(), &count.to_string()])
            .output()?;
        ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        for (least, figure) in
            least.iter_mut().zip(String::from_utf8(output.stdout)?.split_whitespace())
        {
            *least = least.min(figure.parse()?);
        }
    }
    Ok(least)
}

pub fn run(count: usize) -> Result<()> {
    table(
        &format!("Scaling: {count} sites and as many requests"),
        &["algorithm", "ranges", "seconds", "over a tenth of both", "bytes a site"],
    );
    for (case, (name, ranges, _)) in CASES.iter().enumerate() {
        let ([small, _], [large, mib]) =
            (in_a_process(case, count / 10)?, in_a_process(case, count)?);
        println!(
            "| `{name}` | {ranges} | {large:.2} | {:.1} | {:.0} |",
            large / small,
            mib * 1_048_576.0 / count as f64
        );
    }
    let places = Places::uniform(count).sites(count);
    let sites = indexed(&places)?;
    let builds = race([&|| Ok(BbdTree::new(&sites).cells().count()), &|| {
        Ok(rstar::RTree::bulk_load(places.clone()).size())
    }])?;
    table(
        &format!("Building a tree of {count} sites"),
        &["BBD tree, s", "rstar bulk load, s", "ratio"],
    );
    println!("| {:.3} | {:.3} | {:.2} |", builds[0].1, builds[1].1, builds[0].1 / builds[1].1);
    Ok(())
}

pub fn huge(count: usize) -> Result<()> {
    // Forgets the peak of any benchmark that ran before in this process. Only Linux can.
    let _ = std::fs::write("/proc/self/clear_refs", "5");
    let mut places = Places::uniform(count);
    let (sites, indexing) = timed(|| Ok(Sites::plane((0..count).map(|_| places.place().into()))?))?;
    let mut solver = Solver::new(sites, Auto::new());
    let (mut serving, mut slowest) = (0.0, 0.0_f64);
    for _ in 0..count {
        let [x, y, radius] = places.request();
        let start = Instant::now();
        solver.serve(&Range::disk(x, y, radius)?)?;
        let seconds = start.elapsed().as_secs_f64();
        (serving, slowest) = (serving + seconds, slowest.max(seconds));
    }
    table(
        &format!("`auto` on {count} sites and as many disks"),
        &["indexing, s", "serving, s", "opened", "peak MiB", "slowest request, ms"],
    );
    let peak = peak_mib(std::process::id()).unwrap_or(f64::NAN);
    println!(
        "| {indexing:.2} | {serving:.2} | {} | {peak:.0} | {:.1} |",
        solver.tally().opened(),
        1e3 * slowest
    );
    Ok(())
}
