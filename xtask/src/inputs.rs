//! Small seeded inputs for the snapshots. Numbers are whole or halves, so many sites lie on borders.

use anyhow::Result;
use hitset::adversary::LatticeGame;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::folder::Files;

const SITES: usize = 48;
const REQUESTS: usize = 14;

/// Draws a whole number between two others.
type Draw<'a> = &'a mut dyn FnMut(i32, i32) -> i32;

fn table(header: &str, prefix: &str, rows: usize, row: impl Fn(Draw) -> String) -> Vec<u8> {
    let mut rng = ChaCha8Rng::seed_from_u64(rows as u64);
    let lines = (1..=rows).map(|number| {
        format!("{prefix}{number},{}\n", row(&mut |low, high| rng.random_range(low..=high)))
    });
    (format!("id,{header}\n") + &lines.collect::<String>()).into_bytes()
}

pub fn all() -> Result<Files> {
    let requests = |header, row: &dyn Fn(Draw, i32, i32, i32) -> String| {
        table(header, "r", REQUESTS, |draw| {
            let [x, y, size] = [draw(-2, 26), draw(-2, 26), draw(2, 9)];
            row(draw, x, y, size)
        })
    };
    let half = |value: i32| f64::from(value) / 2.0;
    // The same places in degrees, round the date line.
    let lon_lat = |x: i32, y: i32| format!("{},{}", (x + 348) % 360 - 180, y + 50);
    let mut tree = Vec::new();
    hitset_io::write_lattice_requests(&mut tree, LatticeGame::cube_tree(3, 3, 0)?.requests())?;
    let files = [
        ("sites", table("x,y", "s", SITES, |draw| format!("{},{}", draw(0, 24), draw(0, 24)))),
        (
            "priced-sites",
            table("x,y,cost,open", "s", SITES, |draw| {
                format!("{},{},{},{}", draw(0, 24), draw(0, 24), draw(1, 9), draw(0, 15) == 0)
            }),
        ),
        ("globe-sites", table("lon,lat", "s", SITES, |draw| lon_lat(draw(0, 24), draw(0, 24)))),
        ("disks", requests("x,y,radius", &|_, x, y, size| format!("{x},{y},{size}"))),
        (
            "caps",
            requests("lon,lat,radius_km", &|_, x, y, size| {
                format!("{},{}", lon_lat(x, y), 70 * size)
            }),
        ),
        (
            "rectangles",
            requests("xmin,ymin,xmax,ymax", &|draw, x, y, size| {
                format!("{},{},{},{}", x - size, y - size, x + draw(0, 4), y + draw(0, 4))
            }),
        ),
        (
            "bottomless",
            requests("xmin,xmax,ymax", &|_, x, y, size| format!("{},{x},{y}", x - size)),
        ),
        (
            "intervals",
            requests("xmin,xmax", &|_, x, _, size| format!("{},{x}", f64::from(x) - half(size))),
        ),
        (
            "half-planes",
            requests("a,b,c", &|draw, _, _, size| {
                let [a, b] = [2 * draw(-2, 1) + 1, draw(-3, 3)];
                format!("{a},{b},{}", 24 * (a.min(0) + b.min(0)) + 2 * size)
            }),
        ),
        ("homothets", requests("x,y,scale", &|_, x, y, size| format!("{x},{y},{size}"))),
        ("translates", requests("x,y,scale", &|_, x, y, _| format!("{x},{y},6"))),
        (
            "polygons",
            requests("wkt", &|draw, x, y, size| {
                format!(
                    "\"POLYGON(({} {y},{} {y},{x} {},{} {y}))\"",
                    x - size,
                    x + size,
                    y + draw(2, 9),
                    x - size
                )
            }),
        ),
        (
            "cubes",
            requests("x1,x2,x3,width", &|draw, x, y, size| {
                format!("{},{},{},{}", half(x), half(y), half(draw(0, 9)), half(size - 2))
            }),
        ),
        (
            "balls",
            requests("x1,x2,x3,radius", &|draw, x, y, size| {
                format!("{},{},{},{}", half(x), half(y), half(draw(0, 9)), half(size - 1))
            }),
        ),
        ("cube-tree", tree),
    ];
    Ok(files.into_iter().map(|(name, content)| (format!("{name}.csv"), content)).collect())
}
