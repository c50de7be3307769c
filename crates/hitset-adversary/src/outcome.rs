//! How a game went, and what it proves.

use std::ops::RangeInclusive;

use hitset_online::{Algorithm, Error, ErrorKind, Guarantee, OpenSet, Range, Solver};

/// What a game proves: some algorithms open at least so many sites.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Claim {
    pub at_least: f64,
    pub for_whom: &'static str,
}

/// How a game went.
#[derive(Clone, Debug)]
pub struct Outcome<R = Range> {
    requests: Vec<R>,
    opened: u64,
    guarantee: Guarantee,
    claim: Claim,
}

impl<R> Outcome<R> {
    /// Sums up a game, after checking that the `witness` alone would have served every request.
    pub(crate) fn new<A: Algorithm<O>, O: OpenSet<Range = R>>(
        solver: &Solver<A, O>,
        requests: Vec<R>,
        witness: &O::Site,
        claim: Claim,
    ) -> Result<Self, Error> {
        if !requests.iter().all(|range| solver.open().lies_in(witness, range)) {
            return Err(Error::new(
                ErrorKind::Limit,
                "rounding has left the game's requests without a common site",
            ));
        }
        Ok(Self { requests, opened: solver.tally().opened(), guarantee: solver.guarantee(), claim })
    }

    /// The requests, in order.
    pub fn requests(&self) -> &[R] {
        &self.requests
    }

    /// How many sites the algorithm opened.
    pub fn opened(&self) -> u64 {
        self.opened
    }

    /// How many sites would have done. Every game checks that its requests share a site.
    pub fn optimum(&self) -> u64 {
        1
    }

    /// The fewest sites that the algorithms named by [`bound_holds_for`](Self::bound_holds_for) can
    /// open in this game.
    pub fn lower_bound(&self) -> f64 {
        self.claim.at_least
    }

    /// Which algorithms the lower bound is proved for.
    pub fn bound_holds_for(&self) -> &str {
        self.claim.for_whom
    }

    /// What the algorithm promised for this run.
    pub fn guarantee(&self) -> &Guarantee {
        &self.guarantee
    }
}

pub(crate) fn within(
    name: &str,
    value: usize,
    allowed: RangeInclusive<usize>,
) -> Result<(), Error> {
    if allowed.contains(&value) {
        return Ok(());
    }
    let message = format!(
        "{name} is {value}, but this game's limits are {} to {}",
        allowed.start(),
        allowed.end()
    );
    Err(Error::new(ErrorKind::Limit, message))
}
