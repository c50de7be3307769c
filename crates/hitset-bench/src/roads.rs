//! How the time and the memory of each command grow with a network of roads.

use std::fs::File;
use std::io::Write;

use anyhow::Result;
use hitset_testkit::grid_blocks;
use tempfile::TempDir;

use crate::data::Places;
use crate::measure::table;
use crate::process::{hitset_binary, watch, write_lines};

const JUNCTIONS_PER_REQUEST: usize = 10;
const REQUESTS_PER_SITE: usize = 100;
/// One site in so many is open from the start, so that there is a coverage to tell.
const SITES_PER_OPEN_ONE: usize = 50;
const DEGREES_BETWEEN_JUNCTIONS: f64 = 0.001;
/// With no time to search, `optimum` does the same work at each size.
const COMMANDS: [&str; 4] = ["table", "coverage", "optimum --time-limit 0", "run"];

/// A folder with a grid of streets, and sites and requests that are spread evenly over it.
fn country(requests: usize) -> Result<TempDir> {
    let (folder, side) = (tempfile::tempdir()?, (JUNCTIONS_PER_REQUEST * requests).isqrt());
    let mut extract = File::create(folder.path().join("roads"))?;
    grid_blocks(side as i64).try_for_each(|block| extract.write_all(&block))?;
    let (mut unit, width) = (Places::uniform(1), (side - 1) as f64 * DEGREES_BETWEEN_JUNCTIONS);
    let mut place = || {
        let [east, north] = unit.place().map(|share| share * width);
        format!("{:.6},{north:.6}", 10.0 + east)
    };
    let sites = (0..requests.div_ceil(REQUESTS_PER_SITE))
        .map(|site| format!("{},{}", place(), site % SITES_PER_OPEN_ONE == 0));
    write_lines(&folder.path().join("sites"), "lon,lat,open", sites)?;
    write_lines(&folder.path().join("requests"), "lon,lat", (0..requests).map(|_| place()))?;
    Ok(folder)
}

pub fn run(requests: usize) -> Result<()> {
    let (hitset, tenth, whole) =
        (hitset_binary()?, country(requests.div_ceil(10))?, country(requests)?);
    let title = format!("By road, with {} junctions", JUNCTIONS_PER_REQUEST * requests);
    table(&title, &["command", "seconds", "over a tenth of all three", "peak MiB"]);
    for command in COMMANDS {
        let arguments = format!("{command} sites requests --roads roads --within 15min");
        let small = watch(&hitset, &arguments, tenth.path())?;
        let large = watch(&hitset, &arguments, whole.path())?;
        let growth = large.seconds / small.seconds;
        println!("| `{command}` | {:.1} | {growth:.1} | {:.0} |", large.seconds, large.peak_mib);
    }
    Ok(())
}
