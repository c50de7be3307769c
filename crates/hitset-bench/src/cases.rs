//! Splits a workload into a stream and a forecast of it, in ways from exact to wrong.

use std::time::Duration;

use anyhow::Result;
use hitset::{Range, Region, Sites};
use rand::SeedableRng;
use rand::seq::{IndexedRandom, SliceRandom};
use rand_chacha::ChaCha8Rng;

use crate::workloads::{Workload, hindsight};

pub const KINDS: [&str; 7] = ["exact", "most", "few", "last-year", "others", "wrong", "none"];
/// How far east a wrong forecast is, in kilometres and in degrees.
const WRONG_BY: [f64; 2] = [80.0, 1.0];

pub struct Case {
    pub kind: &'static str,
    pub sites: Sites,
    pub stream: Vec<Range>,
    pub forecast: Vec<Range>,
    pub hindsight: f64,
}

/// A range like one, at the centre of another and then moved east.
fn copy(shape: &Range, at: &Range, is_moved: bool) -> Result<Range> {
    let shift = if is_moved { WRONG_BY[usize::from(matches!(shape, Range::Cap(_)))] } else { 0.0 };
    let ([x, y], [width, height]) = (at.centre().xy(), shape.bounds().size());
    let x = x + shift;
    Ok(match (shape, at) {
        (Range::Cap(cap), _) => Range::cap(x, y, cap.radius_km()),
        (Range::Disk(disk), _) => Range::disk(x, y, disk.radius()),
        (Range::Homothet(copy), _) => Range::homothet(copy.template(), x, y, copy.scale()),
        _ => Range::rectangle(x - width / 2.0, y - height / 2.0, x + width / 2.0, y + height / 2.0),
    }?)
}

pub fn of(
    workload: &Workload,
    kind: &'static str,
    seed: u64,
    time_limit: Duration,
) -> Result<Case> {
    let (mut rng, mut all) = (ChaCha8Rng::seed_from_u64(seed), workload.ranges.clone());
    all.shuffle(&mut rng);
    let tenths = |count: usize| all[..all.len() * count / 10].to_vec();
    // Places drawn with replacement, each with a size drawn afresh.
    let mut year = || -> Result<Vec<_>> {
        let mut draw = || all.choose(&mut rng).unwrap_or(&all[0]);
        all.iter().map(|_| copy(draw(), draw(), false)).collect()
    };
    let (stream, forecast) = match kind {
        "exact" => (tenths(10), workload.ranges.clone()),
        "most" => (tenths(7), workload.ranges.clone()),
        "few" => (tenths(3), workload.ranges.clone()),
        "last-year" => (year()?, year()?),
        "others" => (tenths(5), all[all.len() / 2..].to_vec()),
        "wrong" => (
            tenths(10),
            workload.ranges.iter().map(|range| copy(range, range, true)).collect::<Result<_>>()?,
        ),
        _ => (tenths(10), Vec::new()),
    };
    let sites = workload.sites.clone();
    Ok(Case {
        hindsight: hindsight(&sites, &stream, time_limit)?.cost(),
        kind,
        sites,
        stream,
        forecast,
    })
}
