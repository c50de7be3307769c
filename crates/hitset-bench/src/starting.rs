//! Plans from a population grid, and with sites that may stand anywhere.

use std::path::Path;

use anyhow::{Context, Result};
use hitset_testkit::rng;
use rand::RngExt;
use serde_json::Value;

use crate::data::Places;
use crate::measure::table;
use crate::process::{hitset_binary, watch, write_lines, write_places};

const CELLS_PER_SITE: usize = 1000;
/// One cell in so many has people.
const CELLS_PER_POPULATED_ONE: usize = 3;
/// About 93 m, as in WorldPop.
const DEGREES_IN_A_CELL: f64 = 1.0 / 1200.0;
/// The search's own default, which shrinks with the sizes.
const SECONDS_PER_MILLION: f64 = 5.0;

/// Writes a grid with about so many populated cells, and sites that are spread evenly over it.
fn write_country(folder: &Path, populated: usize) -> Result<()> {
    let (side, mut random) = ((CELLS_PER_POPULATED_ONE * populated).isqrt(), rng(0));
    let header = format!(
        "ncols {side}\nnrows {side}\nxllcorner 30\nyllcorner 0\ncellsize {DEGREES_IN_A_CELL}"
    );
    let mut cell = |_| match random.random_range(0..CELLS_PER_POPULATED_ONE) {
        0 => format!("{} ", (100.0 * random.random::<f64>().powi(4)).ceil()),
        _ => "0 ".to_owned(),
    };
    write_lines(
        &folder.join("people"),
        &header,
        (0..side).map(|_| (0..side).map(&mut cell).collect()),
    )?;
    let (mut unit, width) = (Places::uniform(1), side as f64 * DEGREES_IN_A_CELL);
    let site = |_| {
        let [east, north] = unit.place().map(|share| share * width);
        format!("{:.6},{north:.6}", 30.0 + east)
    };
    write_lines(&folder.join("sites"), "lon,lat", (0..populated.div_ceil(CELLS_PER_SITE)).map(site))
}

/// An answer's value and its bound, and the seconds and the MiB that it took.
fn optimum(arguments: &str, folder: &Path) -> Result<[f64; 4]> {
    let outcome =
        watch(&hitset_binary()?, &format!("optimum {arguments} --summary answer.json"), folder)?;
    let answer: Value = serde_json::from_slice(&std::fs::read(folder.join("answer.json"))?)?;
    let fields = if answer["best"].is_null() {
        ["covered_weight", "upper_bound"]
    } else {
        ["best", "lower_bound"]
    };
    let [value, bound] = fields.map(|field| answer[field].as_f64().context(field));
    Ok([value?, bound?, outcome.seconds, outcome.peak_mib])
}

/// `scale` is a million at full size.
pub fn run(scale: usize) -> Result<()> {
    let (whole, tenth) = (tempfile::tempdir()?, tempfile::tempdir()?);
    let seconds = SECONDS_PER_MILLION * scale as f64 / 1e6;
    write_country(whole.path(), 10 * scale)?;
    write_country(tenth.path(), scale)?;
    let title = format!("A grid with {} populated cells", 10 * scale);
    table(&title, &["question", "seconds", "over a tenth of both", "peak MiB", "gap to the bound"]);
    for question in [
        "--radius 5km",
        "--radius 15km",
        "--radius 15km --max-sites 50",
        "--radius 50km",
        "--radius 50km --max-sites 20",
    ] {
        let arguments = format!("sites people {question} --time-limit {seconds}");
        let [.., small, _] = optimum(&arguments, tenth.path())?;
        let [value, bound, large, peak] = optimum(&arguments, whole.path())?;
        let gap = 100.0 * (value / bound - 1.0).abs();
        println!("| `{question}` | {large:.1} | {:.1} | {peak:.0} | {gap:.1}% |", large / small);
    }

    let count = scale / 10;
    write_places(&whole.path().join("towns"), Places::uniform(count).sites(count))?;
    let columns = [
        "radius",
        "time limit, s",
        "sites",
        "over those at the requests",
        "bound on all places",
        "seconds",
        "peak MiB",
    ];
    table(&format!("Anywhere among {count} requests, one to a unit of area"), &columns);
    for (radius, limit) in
        [(0.7, seconds), (1.5, seconds), (3.0, seconds), (3.0, 8.0 * seconds), (10.0, seconds)]
    {
        let arguments = |rule| {
            format!(
                "towns --request-crs none --radius {radius} --time-limit {limit} --candidates {rule}"
            )
        };
        let [at_requests, ..] = optimum(&arguments("requests"), whole.path())?;
        let [sites, bound, taken, peak] = optimum(&arguments("anywhere"), whole.path())?;
        println!(
            "| {radius} | {limit} | {sites} | {:.2} | {bound} | {taken:.1} | {peak:.0} |",
            sites / at_requests
        );
    }
    Ok(())
}
