//! The figures in the docs.

use anyhow::{Context, Result};
use hitset::bbd::{Bbd, BbdTree, Cell};
use hitset::hull::Peeling;
use hitset::kgon::shrunk_set;
use hitset::polygon::decompose;
use hitset::{Auto, Bounds, Point, Range, Region, SiteId, Sites, Solver, Space, Status, Template};
use hitset_io::{Input, RequestOptions, Requests, SiteTable};
use hitset_plot::{Ink, Picture};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::folder::Files;

pub fn all() -> Result<Files> {
    let figures = [
        ("us-airports", airports()?),
        ("bbd", bbd()?),
        ("peeling", peeling()?),
        ("parallelograms", parallelograms()?),
        ("shrunk-set", shrunk()?),
    ];
    Ok(figures
        .into_iter()
        .map(|(name, picture)| (format!("{name}.svg"), picture.to_svg().into_bytes()))
        .collect())
}

fn closed(corners: &[[f64; 2]]) -> Vec<Point> {
    corners.iter().chain(&corners[..1]).map(|&[x, y]| Point::clamped(x, y)).collect()
}

fn unnamed(sites: &Sites, ids: impl IntoIterator<Item = SiteId>) -> Vec<(Point, &'static str)> {
    ids.into_iter().map(|site| (sites.point(site), "")).collect()
}

/// The README's run, cropped to where most of it happens.
fn airports() -> Result<Picture> {
    let input =
        |kind| Input::open(crate::in_root(&format!("fixtures/workloads/us-airports.{kind}.csv")));
    let table = SiteTable::read(input("sites")?)?;
    let (sites, crop) = (table.sites(), Bounds::new([-126.0, 24.0], [-66.0, 50.0]));
    let mut solver = Solver::new(sites.clone(), Auto::new());
    let (mut causes, mut unreachable) = (Vec::new(), Vec::new());
    for batch in Requests::among(
        &table,
        input("requests")?,
        RequestOptions::default().with_radius(Some("50km".parse()?)),
    )? {
        for range in batch?.ranges() {
            match solver.serve(range)?.status() {
                Status::Opened if crop.contains(range.centre()) => causes.push(range.clone()),
                Status::Unreachable if crop.contains(range.centre()) => {
                    unreachable.push((range.centre(), ""))
                }
                _ => {}
            }
        }
    }
    let tally = solver.tally();
    let title = format!(
        "{} of {} US airports serve {} towns within 50 km (48 states shown)",
        tally.opened(),
        sites.len(),
        tally.requests() - tally.unreachable()
    );
    let open =
        solver.open().members().iter().copied().filter(|&site| crop.contains(sites.point(site)));
    let mut picture = Picture::new(title, Space::Sphere);
    picture
        .dots(
            "airports",
            Ink::Grey,
            sites.points().iter().copied().filter(|&point| crop.contains(point)),
        )
        .ranges("towns that opened one", Ink::Orange, causes)
        .marks("open airports", Ink::Blue, unnamed(sites, open))
        .crosses("towns out of reach", Ink::Red, unreachable);
    Ok(picture)
}

fn bbd() -> Result<Picture> {
    let mut rng = ChaCha8Rng::seed_from_u64(5);
    let mut cloud = |count: usize, [x, y]: [f64; 2], [width, height]: [f64; 2]| -> Vec<_> {
        (0..count)
            .map(|_| (x + width * rng.random::<f64>(), y + height * rng.random::<f64>()))
            .collect()
    };
    let sites = Sites::plane(
        [cloud(90, [0.0, 0.0], [64.0, 64.0]), cloud(70, [32.0, 16.0], [16.0, 16.0])].concat(),
    )?;
    let (mut solver, mut requests) = (Solver::new(sites.clone(), Bbd::new()), Vec::new());
    for (x, y) in cloud(16, [0.0, 0.0], [58.0, 58.0]) {
        let square = Range::rectangle(x, y, x + 6.0, y + 6.0)?;
        if !solver.serve(&square)?.opened().is_empty() {
            requests.push(square);
        }
    }
    let activation = solver.algorithm().activation().context("no request held a site")?;
    let outline = |cell: Cell<'_>| closed(&cell.outer().corners());
    let mut picture =
        Picture::new(format!("A BBD tree after {} unserved squares", requests.len()), Space::Plane);
    picture
        .lines("cells", Ink::Grey, BbdTree::new(&sites).cells().map(outline))
        .lines(
            "active cells",
            Ink::Green,
            activation.tree().cells().filter(|&cell| activation.is_active(cell)).map(outline),
        )
        .ranges("requests", Ink::Orange, requests)
        .dots("sites", Ink::Grey, sites.points().iter().copied())
        .marks("open sites", Ink::Blue, unnamed(&sites, solver.open().members().iter().copied()));
    Ok(picture)
}

fn peeling() -> Result<Picture> {
    let mut rng = ChaCha8Rng::seed_from_u64(3);
    let sites =
        Sites::plane((0..40).map(|_| (rng.random_range(0.0..60.0), rng.random_range(0.5..14.0))))?;
    let peeling = Peeling::above_axis(&sites);
    let place = |site| sites.point(site);
    let arc = (-40..=40)
        .map(|step| libm::sincos(f64::from(step) * 0.0128))
        .map(|(sin, cos)| Point::clamped(30.0 + 40.0 * sin, 40.0 * cos - 34.9));
    let mut picture = Picture::new(
        "Peeling: a disk's sites on the chain are connected by the chain and the chords",
        Space::Plane,
    );
    picture
        .lines(
            "separating line",
            Ink::Grey,
            [vec![Point::clamped(0.0, 0.0), Point::clamped(60.0, 0.0)]],
        )
        .lines(
            "chords left by peeling",
            Ink::Green,
            peeling.triangles().map(|[left, _, right]| vec![place(left), place(right)]),
        )
        .lines("chain", Ink::Blue, [peeling.chain().map(place).collect()])
        .lines("a disk centred below", Ink::Orange, [arc.collect()])
        .dots("other sites", Ink::Grey, sites.points().iter().copied())
        .marks("", Ink::Blue, unnamed(&sites, peeling.chain()));
    Ok(picture)
}

fn parallelograms() -> Result<Picture> {
    let outer = vec![[0.0, 0.0], [9.0, 0.0], [12.0, 3.0], [8.0, 2.5], [6.0, 5.0], [1.0, 4.5]];
    let template = Template::polygon(&[outer, vec![[2.5, 1.5], [5.0, 1.5], [3.5, 3.0]]])?;
    let pieces = decompose(&template)?
        .iter()
        .map(|piece| Range::polygon(&[piece.corners().to_vec()]))
        .collect::<Result<Vec<_>, _>>()?;
    let rings: Vec<_> = template.as_polygon().context("a polygon")?.parts().flatten().collect();
    let mut picture = Picture::new(
        format!("A polygon with a hole, as {} overlapping parallelograms", pieces.len()),
        Space::Plane,
    );
    picture
        .ranges("the three of one triangle", Ink::Red, pieces[..3].to_vec())
        .ranges("the other pieces", Ink::Orange, pieces[3..].to_vec())
        .lines("template", Ink::Blue, rings.iter().map(|ring| [ring, &ring[..1]].concat()));
    Ok(picture)
}

fn shrunk() -> Result<Picture> {
    let template = Template::regular(5, 90.0)?;
    let whole = Range::homothet(&template, 0.0, 0.0, 3.6)?;
    let parts = shrunk_set(&whole);
    let corners: Vec<_> = template
        .as_regular()
        .context("a regular polygon")?
        .iter()
        .map(|vertex| vertex.xy().map(|v| 3.6 * v))
        .collect();
    let mut picture =
        Picture::new("A pentagon at scale 3.6, and its shrunk set at scale 2", Space::Plane);
    picture
        .ranges("copies in the corners", Ink::Orange, parts[1..].to_vec())
        .ranges("copy at the centre", Ink::Green, parts[..1].to_vec())
        .lines("request", Ink::Blue, [closed(&corners)]);
    Ok(picture)
}
