//! The library against the peers' loops, on numbers already in memory. Building the indexes and
//! checking the numbers are part of each time.

use std::hint::black_box;

use anyhow::Result;
use hitset::geom::EARTH_RADIUS_KM;
use hitset::{Auto, Error, Range, Sites, Solver};

use crate::data::Places;
use crate::measure::{race, table};
use crate::peers::{Answer, Kiddo, Peer, Rstar};

type Request = [f64; 3];

fn ours(
    sites: Sites,
    requests: &[Request],
    range: impl Fn(Request) -> Result<Range, Error>,
) -> Result<u64> {
    let mut solver = Solver::new(sites, Auto::new());
    for &request in requests {
        black_box(solver.serve(&range(request)?)?.site().copied());
    }
    Ok(solver.tally().opened())
}

fn theirs<P: Peer<K>, const K: usize, const SQUARE: bool>(
    sites: &[[f64; K]],
    requests: impl Iterator<Item = ([f64; K], f64)>,
) -> Result<u64> {
    let (mut peer, mut opened) = (P::new(sites)?, 0);
    for (centre, size) in requests {
        opened += u64::from(matches!(
            black_box(peer.serve::<SQUARE>(sites, centre, size)?),
            Answer::Opened(_)
        ));
    }
    Ok(opened)
}

fn row(case: &str, rivals: [&dyn Fn() -> Result<u64>; 3]) -> Result<()> {
    let results = race(rivals)?;
    let [(opened, ours), (by_kiddo, kiddo), (_, rstar)] = [0, 1, 2].map(|i| results[i]);
    let share = opened as f64 / by_kiddo as f64;
    println!(
        "| {case} | {ours:.3} | {kiddo:.3} | {rstar:.3} | {:.2} | {:.2} | {share:.3} |",
        kiddo / ours,
        rstar / ours
    );
    Ok(())
}

fn planar<const SQUARE: bool>(
    case: &str,
    mut places: Places,
    sites: usize,
    requests: usize,
) -> Result<()> {
    let (sites, requests) = (places.sites(sites), places.requests(requests));
    let range = |[x, y, size]: Request| {
        if SQUARE {
            Range::rectangle(x - size, y - size, x + size, y + size)
        } else {
            Range::disk(x, y, size)
        }
    };
    let plain = || requests.iter().map(|&[x, y, size]| ([x, y], size));
    row(
        case,
        [
            &|| ours(Sites::plane(sites.iter().map(|&[x, y]| (x, y)))?, &requests, range),
            &|| theirs::<Kiddo<2>, 2, SQUARE>(&sites, plain()),
            &|| theirs::<Rstar<2>, 2, SQUARE>(&sites, plain()),
        ],
    )
}

/// The same square in kilometres, laid on the globe at 45° north. The peers work on unit vectors.
fn on_the_globe(mut places: Places, count: usize) -> Result<()> {
    let lay = |x: f64, y: f64| [x / 75.0, 43.0 + y / 111.0];
    let sites: Vec<_> = places.sites(count).into_iter().map(|[x, y]| lay(x, y)).collect();
    let requests: Vec<_> = places
        .requests(10 * count)
        .into_iter()
        .map(|[x, y, km]| [lay(x, y)[0], lay(x, y)[1], km])
        .collect();
    let vector = |at: [f64; 2]| {
        let [(sin_lon, cos_lon), (sin_lat, cos_lat)] =
            at.map(|degrees| degrees.to_radians().sin_cos());
        [cos_lat * cos_lon, cos_lat * sin_lon, sin_lat]
    };
    let vectors = || sites.iter().copied().map(vector).collect::<Vec<_>>();
    let chords = || {
        requests
            .iter()
            .map(|&[lon, lat, km]| (vector([lon, lat]), 2.0 * (km / EARTH_RADIUS_KM / 2.0).sin()))
    };
    row(
        "lon/lat disks",
        [
            &|| {
                ours(
                    Sites::lon_lat(sites.iter().map(|&[x, y]| (x, y)))?,
                    &requests,
                    |[lon, lat, km]| Range::cap(lon, lat, km),
                )
            },
            &|| theirs::<Kiddo<3>, 3, false>(&vectors(), chords()),
            &|| theirs::<Rstar<3>, 3, false>(&vectors(), chords()),
        ],
    )
}

pub fn run(sites: usize) -> Result<()> {
    let columns = [
        "case",
        "`auto`, s",
        "kiddo, s",
        "rstar, s",
        "speed over kiddo",
        "speed over rstar",
        "sites over kiddo's",
    ];
    table(&format!("Library: {sites} sites, {} requests", 10 * sites), &columns);
    planar::<false>("uniform disks", Places::uniform(sites), sites, 10 * sites)?;
    planar::<false>("clustered disks", Places::clustered(sites), sites, 10 * sites)?;
    planar::<true>("uniform squares", Places::uniform(sites), sites, 10 * sites)?;
    on_the_globe(Places::uniform(sites), sites)?;
    planar::<false>(
        "uniform disks, a hundredth of the requests",
        Places::uniform(sites),
        sites,
        sites / 10,
    )?;
    planar::<false>(
        "uniform disks, a hundredth of both",
        Places::uniform(sites / 100),
        sites / 100,
        sites / 10,
    )
}
