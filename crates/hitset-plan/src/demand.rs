//! What requests ask for, and how much of it is met.

use hitset::Reach;
use hitset_io::{Batch, Sources};
use serde_json::{Map, Value, json};

use crate::open::Supply;
use crate::words::{json_number, percent, rounded};

/// One request.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Demand<'a> {
    pub id: &'a str,
    pub reach: &'a Reach,
    pub need: usize,
    pub weight: f64,
}

impl<'a> Demand<'a> {
    pub fn all_in(batch: &'a Batch<Reach>) -> impl Iterator<Item = Self> {
        batch.ranges().iter().enumerate().map(|(index, reach)| Self {
            id: batch.id(index),
            reach,
            need: batch.need(index),
            weight: batch.weight(index),
        })
    }
}

/// What the settings say of the requests' needs.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Needs {
    pub common: Option<usize>,
    has_column: bool,
}

impl Needs {
    pub fn of(sources: &Sources) -> Self {
        Self { common: sources.options().need(), has_column: sources.has_need_column() }
    }

    pub fn are_given(self) -> bool {
        self.has_column || self.common.is_some()
    }

    pub fn may_be_several(self) -> bool {
        self.has_column || self.common.is_some_and(|need| need > 1)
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
    pub(crate) const ALL: [Self; 3] = [Self::Covered, Self::Uncovered, Self::Unreachable];

    pub(crate) fn of(supply: Supply) -> Self {
        match (supply.possible, supply.lack()) {
            (0, _) => Self::Unreachable,
            (_, 0) => Self::Covered,
            _ => Self::Uncovered,
        }
    }

    /// `covered`, `uncovered` or `unreachable`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Covered => "covered",
            Self::Uncovered => "uncovered",
            Self::Unreachable => "unreachable",
        }
    }
}

/// Requests and their weight, by standing. Weights are summed in the requests' order, so that every
/// question gives the same figure for the same sites.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Headcount {
    pub requests: u64,
    pub covered: u64,
    pub unreachable: u64,
    /// Those with some sites in reach, but fewer than they need.
    pub short: u64,
    pub covered_weight: f64,
    pub reachable_weight: f64,
    pub total_weight: f64,
    pub has_weights: bool,
}

impl Headcount {
    #[inline]
    pub fn add(&mut self, standing: Standing, weight: f64) {
        let (is_covered, is_reachable) =
            (standing == Standing::Covered, standing != Standing::Unreachable);
        self.requests += 1;
        self.covered += u64::from(is_covered);
        self.unreachable += u64::from(!is_reachable);
        self.covered_weight += if is_covered { weight } else { 0.0 };
        self.reachable_weight += if is_reachable { weight } else { 0.0 };
        self.total_weight += weight;
    }

    pub fn add_supplied(&mut self, demand: &Demand, supply: Supply) {
        self.add(Standing::of(supply), demand.weight);
        self.short += u64::from((1..demand.need).contains(&supply.possible));
    }

    pub fn uncovered(&self) -> u64 {
        self.requests - self.covered - self.unreachable
    }

    /// The count once every request that can be served is.
    pub fn all_served(self) -> Self {
        Self {
            covered: self.requests - self.unreachable,
            covered_weight: self.reachable_weight,
            ..self
        }
    }

    /// What part of the total a weight is. With no weight at all, nothing is missed.
    pub fn share(&self, weight: f64) -> f64 {
        if self.total_weight > 0.0 { weight / self.total_weight } else { 1.0 }
    }

    /// Such as "7 of 8 requests (87.5%)".
    pub fn reached(&self) -> String {
        let (covered, total) = (rounded(self.covered_weight), rounded(self.total_weight));
        let share = percent(self.share(self.covered_weight));
        match self.has_weights {
            true => format!("a weight of {covered} of {total} ({share})"),
            false => format!("{covered} of {total} requests ({share})"),
        }
    }

    pub fn fields(&self) -> Map<String, Value> {
        let fields = [
            ("requests", json!(self.requests)),
            ("unreachable", json!(self.unreachable)),
            ("short", json!(self.short)),
            ("covered_weight", json_number(self.covered_weight)),
            ("total_weight", json_number(self.total_weight)),
        ];
        fields.into_iter().map(|(name, value)| (name.to_owned(), value)).collect()
    }
}

/// The line for people about requests that are short, if any are.
pub(crate) fn short_line(short: u64) -> Option<String> {
    let (requests, verb) =
        if short == 1 { ("request has", "it needs") } else { ("requests have", "they need") };
    (short > 0).then(|| format!("short: {short} {requests} fewer sites in reach than {verb}"))
}
