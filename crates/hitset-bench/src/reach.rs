//! The command on service areas and on a travel-time table, at size.

use std::f64::consts::TAU;
use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;
use std::process::Command;

use anyhow::Result;

use crate::data::Places;
use crate::measure::{race, table};
use crate::process::{hitset_binary, watch, write_csv};

const VERTICES: u32 = 16;
const TABLE_SITES: usize = 500;
/// A disk of this share of the side holds a tenth of a square, on average over its centres.
const TENTH_IN_REACH: f64 = 0.195;

/// Ragged areas, of which about 15 hold each place, and ten times as many points.
fn write_areas(folder: &Path, count: usize) -> Result<()> {
    let (mut places, mut unit) = (Places::uniform(count), Places::uniform(1));
    let mut out = BufWriter::new(File::create(folder.join(format!("areas-{count}")))?);
    writeln!(out, "wkt")?;
    for [x, y] in places.sites(count) {
        let vertex = |index: u32| {
            let (radius, angle) =
                (1.5 + 1.5 * unit.place()[0], TAU * f64::from(index) / f64::from(VERTICES));
            format!("{:.3} {:.3}", x + radius * angle.cos(), y + radius * angle.sin())
        };
        writeln!(
            out,
            "\"POLYGON(({}))\"",
            (0..VERTICES).map(vertex).collect::<Vec<_>>().join(",")
        )?;
    }
    out.flush()?;
    write_csv(
        &folder.join(format!("points-{count}")),
        "id,x,y",
        (0..10 * count).map(|_| places.place()),
    )
}

fn write_table(folder: &Path, requests: usize) -> Result<()> {
    let mut places = Places::uniform(1);
    let (sites, requests) = (places.sites(TABLE_SITES), places.sites(requests));
    let mut out = BufWriter::new(File::create(folder.join("table"))?);
    writeln!(out, "site,request,distance")?;
    for (site, [x, y]) in (1..).zip(&sites) {
        for (request, [to_x, to_y]) in (1..).zip(&requests) {
            writeln!(out, "{site},{request},{:.3}", (x - to_x).hypot(y - to_y))?;
        }
    }
    out.flush()?;
    write_csv(&folder.join("sites"), "id,x,y", sites.into_iter())?;
    write_csv(&folder.join("requests"), "id,x,y", requests.into_iter())
}

pub fn run(size: usize) -> Result<()> {
    let (folder, hitset) = (tempfile::tempdir()?, hitset_binary()?);
    let (folder, few, many) = (folder.path(), size / 100, size / 10);
    write_areas(folder, few)?;
    write_areas(folder, many)?;
    write_table(folder, many)?;
    let run = |arguments: String| {
        watch(
            Command::new(&hitset).current_dir(folder).arg("run").args(arguments.split(' ')),
            &folder.join("out"),
        )
    };
    let on_areas = |count: usize| run(format!("areas-{count} points-{count}"));
    let on_table = || run(format!("sites requests --table table --within {TENTH_IN_REACH}"));
    let results = race([&|| on_areas(few), &|| on_areas(many), &on_table])?;
    let [small, large] = [few, many].map(|count| format!("{count} areas, {} requests", 10 * count));
    let names = [small, large, format!("a table of {} rows, a tenth in reach", TABLE_SITES * many)];
    table("Service areas and a table", &["input", "seconds", "over the first", "peak MiB"]);
    for (name, (peak, seconds)) in names.iter().zip(&results) {
        println!("| {name} | {seconds:.2} | {:.1} | {peak:.0} |", seconds / results[0].1);
    }
    Ok(())
}
