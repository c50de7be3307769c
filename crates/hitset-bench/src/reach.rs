//! The command on service areas, polygon requests and a travel-time table, each against its peer.

use std::f64::consts::TAU;
use std::path::Path;

use anyhow::Result;

use crate::data::Places;
use crate::process::{rows, start_table, write_lines, write_places};

const VERTICES: u32 = 16;
const TABLE_SITES: usize = 500;
/// A disk of this share of the side holds a tenth of a square, on average over its centres.
const TENTH_IN_REACH: f64 = 0.195;
const EFFORTS: [&str; 2] = ["normal", "quick"];

/// Ragged polygons with an area of about 15, one round each place.
fn write_polygons(path: &Path, places: Vec<[f64; 2]>) -> Result<()> {
    let mut unit = Places::uniform(1);
    let polygon = |[x, y]: [f64; 2]| {
        let vertex = |index: u32| {
            let radius = 1.5 + 1.5 * unit.place()[0];
            let angle = TAU * f64::from(index) / f64::from(VERTICES);
            format!("{:.3} {:.3}", x + radius * angle.cos(), y + radius * angle.sin())
        };
        let vertices: Vec<_> = (0..VERTICES).map(vertex).collect();
        format!("\"POLYGON(({},{}))\"", vertices.join(","), vertices[0])
    };
    write_lines(path, "wkt", places.into_iter().map(polygon))
}

fn areas(folder: &Path, count: usize, requests: usize) -> Result<()> {
    let mut places = Places::uniform(count);
    write_polygons(&folder.join("sites"), places.sites(count))?;
    write_places(&folder.join("requests"), places.sites(requests))?;
    let input = format!("{count} areas, {requests} points");
    rows(&input, folder, "sites requests", &EFFORTS, "areas sites requests")
}

fn polygons(folder: &Path, count: usize, requests: usize) -> Result<()> {
    let mut places = Places::uniform(count);
    write_places(&folder.join("sites"), places.sites(count))?;
    write_polygons(&folder.join("requests"), places.sites(requests))?;
    let input = format!("{count} sites, {requests} polygons");
    rows(&input, folder, "sites requests", &EFFORTS[..1], "polygons sites requests")
}

fn long_table(folder: &Path, requests: usize) -> Result<()> {
    let mut places = Places::uniform(1);
    let (sites, towns) = (places.sites(TABLE_SITES), places.sites(requests));
    let pairs = (1..).zip(&sites).flat_map(|(site, [x, y])| {
        let pair = move |(request, [to_x, to_y]): (usize, &[f64; 2])| {
            format!("{site},{request},{:.3}", (x - to_x).hypot(y - to_y))
        };
        (1..).zip(&towns).map(pair)
    });
    write_lines(&folder.join("table"), "site,request,distance", pairs)?;
    for (name, count) in [("sites", TABLE_SITES), ("requests", requests)] {
        write_lines(&folder.join(name), "id", (1..=count).map(|id| id.to_string()))?;
    }
    let input = format!("a table of {} rows", TABLE_SITES * requests);
    let ours = format!("sites requests --table table --within {TENTH_IN_REACH}");
    rows(&input, folder, &ours, &EFFORTS, &format!("table table requests {TENTH_IN_REACH}"))
}

pub fn run(size: usize) -> Result<()> {
    let folder = tempfile::tempdir()?;
    start_table("The command on areas, polygons and a table");
    areas(folder.path(), size / 100, size / 10)?;
    areas(folder.path(), size / 10, size)?;
    areas(folder.path(), size / 10, 10 * size)?;
    polygons(folder.path(), size / 10, size)?;
    long_table(folder.path(), size / 10)
}
