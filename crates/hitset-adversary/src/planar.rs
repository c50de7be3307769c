//! The games on a list of sites.

use hitset_online::{Algorithm, Error, Range, SiteId, Sites, Solver};

use crate::Outcome;
use crate::outcome::{Claim, within};

/// How many times wider than high a step of the staircase is.
const STEP_WIDTH: f64 = 4.0;

/// The kind of range that a game asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shape {
    /// Intervals on a line.
    Intervals,
    /// Axis-aligned squares.
    Squares,
    /// Disks.
    Disks,
}

impl Shape {
    /// The range that meets the x-axis from `low` to `high`. A disk's centre lies `depth` times
    /// that length below the axis.
    fn over(self, low: f64, high: f64, depth: f64) -> Result<Range, Error> {
        let half = (high - low) / 2.0;
        match self {
            Self::Intervals => Range::interval(low, high),
            Self::Squares => Range::rectangle(low, -half, high, half),
            Self::Disks => {
                Range::disk(low + half, -2.0 * depth * half, libm::hypot(half, 2.0 * depth * half))
            }
        }
    }
}

/// A game on a list of sites.
#[derive(Clone, Debug)]
pub struct Game {
    sites: Sites,
    moves: Moves,
    claim: Claim,
}

#[derive(Clone, Debug)]
enum Moves {
    Halving(Shape),
    Staircase,
    Fixed { requests: Vec<Range>, witness: SiteId },
}

impl Game {
    /// Sites in a row, up to ten million. Each request spans the longest run of closed sites within
    /// the last one, so any algorithm opens at least ⌊log₂ n⌋ + 1. The adversary is adaptive.
    pub fn halving(shape: Shape, sites: usize) -> Result<Self, Error> {
        let claim = halving_claim(sites)?;
        Ok(Self {
            sites: Sites::plane((0..sites).map(|x| (x as f64, 0.0)))?,
            moves: Moves::Halving(shape),
            claim,
        })
    }

    /// Halving with equal squares, on up to ten million sites at (4i, −i). Each square's lower left corner
    /// just takes in the run, so nothing in its shape shows where the run's middle is. `nearest` opens every
    /// site, and any algorithm at least ⌊log₂ n⌋ + 1.
    pub fn staircase(sites: usize) -> Result<Self, Error> {
        let steps = (0..sites).map(|step| (STEP_WIDTH * step as f64, -(step as f64)));
        Ok(Self {
            claim: halving_claim(sites)?,
            sites: Sites::plane(steps)?,
            moves: Moves::Staircase,
        })
    }

    /// Up to 480 sites at the powers of two. Each request is centred near the farthest closed one
    /// and holds all before it, so `nearest` opens every site.
    pub fn nested(shape: Shape, sites: usize) -> Result<Self, Error> {
        within("the number of sites", sites, 1..=480)?;
        let powers = (0..sites as i32).map(|exponent| libm::scalbn(1.0, exponent));
        // The left end overshoots the first site by more than rounding can take back.
        let requests = powers
            .clone()
            .rev()
            .map(|x| shape.over(-x / 16.0, 1.875 * x, 2.0))
            .collect::<Result<_, _>>()?;
        Self::against_nearest(Sites::plane(powers.map(|x| (x, 0.0)))?, requests, sites)
    }

    /// Up to 100,000 sites: a hub, and a circle round it. Each of some equal disks holds the hub
    /// and one site of the circle, which is a little nearer its centre, so `nearest` opens all but
    /// the hub.
    pub fn star(sites: usize) -> Result<Self, Error> {
        within("the number of sites", sites, 3..=100_000)?;
        let angle = std::f64::consts::TAU / (sites - 1) as f64;
        let rim = (1..sites).map(|i| libm::sincos(angle * i as f64));
        // The centre moves towards the rim by so little that the disk still misses the site's neighbours
        // there.
        let nudge = (angle * angle / 64.0).min(0.01);
        let disk = |(x, y): (f64, f64)| {
            Range::disk(x * (0.5 + nudge), y * (0.5 + nudge), 0.5 + 2.0 * nudge)
        };
        let requests = rim.clone().map(disk).collect::<Result<_, _>>()?;
        Self::against_nearest(
            Sites::plane(std::iter::once((0.0, 0.0)).chain(rim))?,
            requests,
            sites - 1,
        )
    }

    fn against_nearest(sites: Sites, requests: Vec<Range>, opened: usize) -> Result<Self, Error> {
        let claim = Claim { at_least: opened as f64, for_whom: "nearest" };
        Ok(Self { sites, moves: Moves::Fixed { requests, witness: SiteId::new(0) }, claim })
    }

    /// Sixteen sites above the x-axis, and four disks centred below it, for which the published
    /// `hull` opens half the sites in the separated setting. The family goes on for any n, but
    /// larger members do not fit `f64`.
    pub fn hull_trap() -> Result<Self, Error> {
        const PAIRS: i32 = 8;
        let height = 4_f64.powi(PAIRS);
        let pair = |j| {
            [
                (height * (-8_f64).powi(j), height - 4_f64.powi(j)),
                (8.0 * height * (-8_f64).powi(j), height),
            ]
        };
        let sites = Sites::plane((0..PAIRS).flat_map(pair))?;
        let radii = (1..PAIRS).rev().step_by(2).map(|k| height * height * 16_f64.powi(k));
        let requests = radii
            .map(|radius| Range::disk(0.0, height - radius, radius))
            .collect::<Result<_, _>>()?;
        let claim =
            Claim { at_least: f64::from(PAIRS), for_whom: "hull, in the separated setting" };
        Ok(Self { sites, moves: Moves::Fixed { requests, witness: SiteId::new(0) }, claim })
    }

    /// The sites.
    pub fn sites(&self) -> &Sites {
        &self.sites
    }

    /// Plays against an algorithm. It is an error if the algorithm cannot serve the game's ranges.
    pub fn play(&self, algorithm: impl Algorithm) -> Result<Outcome, Error> {
        let mut solver = Solver::new(self.sites.clone(), algorithm);
        let (requests, witness) = match &self.moves {
            Moves::Halving(shape) => {
                halve(&mut solver, |first, last| shape.over(first - 0.25, last + 0.25, 0.0))?
            }
            Moves::Staircase => {
                let side = STEP_WIDTH * STEP_WIDTH * self.sites.len() as f64;
                halve(&mut solver, |first, last| {
                    Range::rectangle(
                        STEP_WIDTH * first,
                        -last,
                        STEP_WIDTH * first + side,
                        side - last,
                    )
                })?
            }
            Moves::Fixed { requests, witness } => {
                requests.iter().try_for_each(|range| solver.serve(range).map(drop))?;
                (requests.clone(), *witness)
            }
        };
        Outcome::new(&solver, requests, &witness, self.claim)
    }
}

fn halving_claim(sites: usize) -> Result<Claim, Error> {
    within("the number of sites", sites, 1..=10_000_000)?;
    Ok(Claim { at_least: f64::from(sites.ilog2() + 1), for_whom: "every algorithm" })
}

/// Opening k sites leaves a run with at least 1/(k + 1) ≥ 2^−k of the gaps. `over` gives the range with just
/// the sites from one position to another.
fn halve(
    solver: &mut Solver<impl Algorithm>,
    over: impl Fn(f64, f64) -> Result<Range, Error>,
) -> Result<(Vec<Range>, SiteId), Error> {
    let ids: Vec<_> = solver.sites().ids().collect();
    let (mut run, mut requests) = (ids.as_slice(), Vec::new());
    loop {
        let range = over(run[0].index() as f64, run[run.len() - 1].index() as f64)?;
        solver.serve(&range)?;
        requests.push(range);
        match run.split(|&site| solver.open().contains(site)).max_by_key(|closed| closed.len()) {
            Some(closed) if !closed.is_empty() => run = closed,
            _ => return Ok((requests, run[0])),
        }
    }
}
