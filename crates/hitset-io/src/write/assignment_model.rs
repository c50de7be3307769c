//! A question of travel or capacities as a model for an exact solver. No user's text appears in one.

use std::io::{self, Write};

use hitset_formats::number_text;
use hitset_model::{Candidates, Measure, Objective, Pairs, Request, SiteId};

use super::model::{site_variable, write_binaries, write_terms};

/// A model of who goes where, which is written in CPLEX LP format.
///
/// The variable `s7` opens the seventh site, and `x3_7` is the share of the third request that goes there.
/// Where the worst trip is minimised it is `worst`, and with split requests `u3_7` says that a trip is used.
#[derive(Clone, Copy, Debug)]
pub struct AssignmentModel<'a> {
    candidates: &'a Candidates,
    requests: &'a [Request<'a>],
    pairs: &'a Pairs,
    objective: Objective,
    may_split: bool,
    least_weight: Option<f64>,
}

#[derive(Clone, Copy)]
struct Trip<'a> {
    request: &'a Request<'a>,
    ends: [usize; 2],
    value: f64,
}

impl Trip<'_> {
    fn variable(&self, letter: char) -> String {
        format!("{letter}{}_{}", self.ends[0] + 1, self.ends[1] + 1)
    }

    fn times(&self, factor: f64) -> String {
        format!("{} {}", number_text(factor), self.variable('x'))
    }
}

/// A row whose terms may be none, which is not allowed, so each has one that is nothing.
fn write_row(
    out: &mut dyn Write,
    name: &str,
    terms: impl Iterator<Item = String>,
    ending: &str,
) -> io::Result<()> {
    let mut terms = terms.peekable();
    write!(out, "\n {name}:")?;
    match terms.peek() {
        Some(_) => write_terms(out, " +", terms),
        None => write!(out, " 0 nothing"),
    }?;
    write!(out, "{ending}")
}

impl<'a> AssignmentModel<'a> {
    /// `pairs` has each request's sites with their values. Every request that has any must be served, unless the
    /// objective is the most weight.
    pub fn new(
        candidates: &'a Candidates,
        requests: &'a [Request<'a>],
        pairs: &'a Pairs,
        objective: Objective,
    ) -> Self {
        Self { candidates, requests, pairs, objective, may_split: false, least_weight: None }
    }

    /// Whether a request may be shared among sites.
    pub fn splitting(self, may_split: bool) -> Self {
        Self { may_split, ..self }
    }

    /// Asks for only so much weight to be served, in place of every request.
    pub fn serving(self, least_weight: Option<f64>) -> Self {
        Self { least_weight, ..self }
    }

    fn trips_of(&self, request: usize) -> impl Iterator<Item = Trip<'a>> + Clone + use<'a> {
        let (own, values) =
            (&self.requests[request], self.pairs.values(request).unwrap_or_default());
        self.pairs.of(request).zip(values).map(move |(site, &value)| Trip {
            request: own,
            ends: [request, site],
            value,
        })
    }

    fn trips(&self) -> impl Iterator<Item = Trip<'a>> + Clone {
        (0..self.pairs.len()).flat_map(|request| self.trips_of(request))
    }

    fn closed_sites(&self) -> impl Iterator<Item = SiteId> + Clone {
        self.candidates
            .sites()
            .ids()
            .filter(|site| self.candidates.open_at_start().binary_search(site).is_err())
    }

    fn costs(&self) -> impl Iterator<Item = String> {
        self.closed_sites().map(|site| {
            format!(
                "{} {}",
                number_text(self.candidates.sites().cost(site)),
                site_variable(site.index())
            )
        })
    }

    fn weights(&self) -> impl Iterator<Item = String> {
        self.trips().map(|trip| trip.times(trip.request.weight))
    }

    fn is_of_most_weight(&self) -> bool {
        matches!(
            self.objective,
            Objective::MostWeightWithSites(_) | Objective::MostWeightWithBudget(_)
        )
    }

    fn is_of_worst(&self) -> bool {
        matches!(self.objective, Objective::LeastTravel { measure: Measure::Worst, .. })
    }

    /// Writes it.
    pub fn write_lp(&self, out: &mut dyn Write) -> io::Result<()> {
        self.write_objective(out)?;
        write!(out, "\nSubject To")?;
        self.write_service(out)?;
        self.write_sites(out)?;
        if self.is_of_worst() {
            self.write_worst(out)?;
        }
        // Without capacities a request loses nothing by going whole to its nearest site, and need not be made to.
        let are_shares_whole = !self.may_split
            && (self.candidates.capacities().is_some() || self.least_weight.is_some());
        let letter = if self.may_split && self.is_of_worst() {
            Some('u')
        } else {
            are_shares_whole.then_some('x')
        };
        let of_trips = letter
            .into_iter()
            .flat_map(|letter| self.trips().map(move |trip| trip.variable(letter)));
        write_binaries(out, (0..self.candidates.sites().len()).map(site_variable).chain(of_trips))
    }

    fn write_objective(&self, out: &mut dyn Write) -> io::Result<()> {
        write!(out, "{}", if self.is_of_most_weight() { "Maximize" } else { "Minimize" })?;
        let trips = |divisor: f64| {
            self.trips().map(move |trip| trip.times(trip.request.weight * trip.value / divisor))
        };
        match self.objective {
            _ if self.is_of_most_weight() => write_row(out, "weight", self.weights(), ""),
            Objective::LeastTravel { measure: Measure::Worst, .. } => {
                write!(out, "\n travel: worst")
            }
            Objective::LeastTravel { measure: Measure::Mean, .. } => {
                let reachable = self
                    .requests
                    .iter()
                    .zip(self.pairs.iter())
                    .filter(|(_, sites)| !sites.is_empty());
                let weight = self
                    .least_weight
                    .unwrap_or_else(|| reachable.map(|(request, _)| request.weight).sum());
                write_row(out, "travel", trips(if weight > 0.0 { weight } else { 1.0 }), "")
            }
            Objective::LeastTravel { .. } => write_row(
                out,
                "travel",
                trips(1.0).chain(self.costs().filter(|_| self.candidates.sites().has_costs())),
                "",
            ),
            _ => write_row(out, "cost", self.costs(), ""),
        }
    }

    fn write_service(&self, out: &mut dyn Write) -> io::Result<()> {
        let ending =
            if self.is_of_most_weight() || self.least_weight.is_some() { " <= 1" } else { " = 1" };
        for request in (0..self.pairs.len()).filter(|&request| !self.pairs.get(request).is_empty())
        {
            write_row(
                out,
                &format!("r{}", request + 1),
                self.trips_of(request).map(|trip| trip.variable('x')),
                ending,
            )?;
        }
        self.least_weight.map_or(Ok(()), |weight| {
            write_row(out, "served", self.weights(), &format!(" >= {}", number_text(weight)))
        })
    }

    fn write_sites(&self, out: &mut dyn Write) -> io::Result<()> {
        for trip in self.trips() {
            write!(
                out,
                "\n {}: {} - {} <= 0",
                trip.variable('o'),
                trip.variable('x'),
                site_variable(trip.ends[1])
            )?;
        }
        let by_site = self.pairs.transposed(self.candidates.sites().len());
        for (site, &capacity) in self
            .candidates
            .capacities()
            .into_iter()
            .flatten()
            .enumerate()
            .filter(|(_, own)| own.is_finite())
        {
            let load = |request: usize| {
                Trip { request: &self.requests[request], ends: [request, site], value: 0.0 }
                    .times(self.requests[request].load)
            };
            let ending = format!(" - {} {} <= 0", number_text(capacity), site_variable(site));
            write_row(out, &format!("room{}", site + 1), by_site.of(site).map(load), &ending)?;
        }
        for site in self.candidates.open_at_start() {
            write!(out, "\n open{}: {} = 1", site.index() + 1, site_variable(site.index()))?;
        }
        let (max_sites, budget) = match self.objective {
            Objective::MostWeightWithSites(count) => (Some(count), None),
            Objective::MostWeightWithBudget(budget) => (None, Some(budget)),
            Objective::LeastTravel { max_sites, budget, .. } => (max_sites, budget),
            _ => (None, None),
        };
        if let Some(count) = max_sites {
            write_row(
                out,
                "limit",
                self.closed_sites().map(|site| site_variable(site.index())),
                &format!(" <= {count}"),
            )?;
        }
        budget.map_or(Ok(()), |budget| {
            write_row(out, "limit", self.costs(), &format!(" <= {}", number_text(budget)))
        })
    }

    fn write_worst(&self, out: &mut dyn Write) -> io::Result<()> {
        if !self.may_split {
            let row = |request: usize| {
                write_row(
                    out,
                    &format!("w{}", request + 1),
                    self.trips_of(request).map(|trip| trip.times(trip.value)),
                    " - worst <= 0",
                )
            };
            return (0..self.pairs.len()).try_for_each(row);
        }
        self.trips().try_for_each(|trip| {
            let [share, used, link, row] = ['x', 'u', 'v', 'w'].map(|letter| trip.variable(letter));
            write!(
                out,
                "\n {link}: {share} - {used} <= 0\n {row}: {} {used} - worst <= 0",
                number_text(trip.value)
            )
        })
    }
}
