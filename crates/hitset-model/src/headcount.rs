//! How a request stands with the open sites, and the count of many.

use hitset_online::Tally;

use crate::{Request, Total};

/// A request's sites, counted no further than its need.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Supply {
    pub(crate) open: usize,
    pub(crate) possible: usize,
}

impl Supply {
    /// How many more must open for the request to have its need, or all that it can have.
    #[inline]
    pub fn lack(self) -> usize {
        self.possible - self.open
    }

    /// How that leaves the request.
    #[inline]
    pub fn standing(self) -> Standing {
        match (self.possible, self.lack()) {
            (0, _) => Standing::Unreachable,
            (_, 0) => Standing::Covered,
            _ => Standing::Uncovered,
        }
    }
}

/// How a request stands with the sites that are open.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Standing {
    /// It has as many open sites in reach as it needs, or all that it has are open.
    Covered,
    /// Opening more would help it.
    Uncovered,
    /// No site at all is in reach.
    Unreachable,
}

impl Standing {
    /// `covered`, `uncovered` or `unreachable`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Covered => "covered",
            Self::Uncovered => "uncovered",
            Self::Unreachable => "unreachable",
        }
    }
}

/// Requests and their weight, by standing. Weights are summed as a [`Total`], so that every
/// question gives the same figure for the same sites.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Headcount {
    requests: u64,
    covered: u64,
    unreachable: u64,
    short: u64,
    full: u64,
    covered_weight: Total,
    reachable_weight: Total,
    total_weight: Total,
    has_weights: bool,
}

impl Headcount {
    /// Counts a request by its standing alone.
    #[inline]
    pub fn add(&mut self, standing: Standing, weight: f64) {
        let (is_covered, is_reachable) =
            (standing == Standing::Covered, standing != Standing::Unreachable);
        self.requests += 1;
        self.covered += u64::from(is_covered);
        self.unreachable += u64::from(!is_reachable);
        if is_covered {
            self.covered_weight.add(weight);
        }
        if is_reachable {
            self.reachable_weight.add(weight);
        }
        self.total_weight.add(weight);
    }

    /// Counts a request by its sites, which also show whether it is [short](Self::short).
    #[inline]
    pub fn add_supplied(&mut self, request: &Request, supply: Supply) {
        self.add(supply.standing(), request.weight);
        self.short += u64::from((1..request.need).contains(&supply.possible));
    }

    /// Counts a request as uncovered, since its open sites have room for only some of its weight, or none.
    pub(crate) fn add_full(&mut self, weight: f64, covered_weight: f64) {
        self.add(Standing::Uncovered, weight);
        self.full += 1;
        self.covered_weight.add(covered_weight);
    }

    /// Takes note of whether some requests that are counted have weights of their own.
    pub fn note_weights(&mut self, has_weights: bool) {
        self.has_weights |= has_weights;
    }

    /// The count of an online run, which serves every request that it can. The weights are this
    /// count's, if it has any, and otherwise each request weighs 1.
    pub fn with_tally(self, tally: Tally) -> Self {
        let (requests, unreachable) = (tally.requests(), tally.unreachable());
        let covered = requests - unreachable;
        let weight_of = |count: u64| Total::from_iter([count as f64]);
        let unweighted = Self {
            covered_weight: weight_of(covered),
            reachable_weight: weight_of(covered),
            total_weight: weight_of(requests),
            ..Self::default()
        };
        let weights = if self.has_weights { self } else { unweighted };
        Self { requests, covered, unreachable, short: tally.short(), ..weights }
    }

    /// How many requests there are.
    pub fn requests(&self) -> u64 {
        self.requests
    }

    /// How many have a standing.
    pub fn of(&self, standing: Standing) -> u64 {
        match standing {
            Standing::Covered => self.covered,
            Standing::Uncovered => self.requests - self.covered - self.unreachable,
            Standing::Unreachable => self.unreachable,
        }
    }

    /// How many have some sites in reach, but fewer than they need.
    pub fn short(&self) -> u64 {
        self.short
    }

    /// How many of the uncovered ones have open sites in reach, which lack the room.
    pub fn full(&self) -> u64 {
        self.full
    }

    /// The weight of those that are covered, and of the shares that have a site.
    pub fn covered_weight(&self) -> f64 {
        self.covered_weight.value()
    }

    /// The weight that would be covered with every site open.
    pub fn reachable_weight(&self) -> f64 {
        self.reachable_weight.value()
    }

    /// The weight of all.
    pub fn total_weight(&self) -> f64 {
        self.total_weight.value()
    }

    /// Whether some requests have weights of their own.
    pub fn has_weights(&self) -> bool {
        self.has_weights
    }

    /// What part of the total a weight is. With no weight at all, nothing is missed.
    pub fn share(&self, weight: f64) -> f64 {
        let total = self.total_weight();
        if total > 0.0 { weight / total } else { 1.0 }
    }
}
