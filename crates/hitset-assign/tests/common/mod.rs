//! Small seeded instances, and every plan that they have.

#![allow(dead_code, reason = "each test file uses some of it")]

use std::sync::Arc;
use std::time::Duration;

use hitset_assign::{Solver, Thresholds};
use hitset_cover::Search;
use hitset_model::{
    Answer, Candidates, Demand, Ids, Measure, Objective, Range, Reach, SiteId, SiteList, Sites,
};
use rand::RngExt;

pub const MEASURES: [Measure; 3] = [Measure::Worst, Measure::Mean, Measure::Total];

#[derive(Clone, Debug)]
pub struct Town {
    pub seed: u64,
    pub sites: Vec<(f64, f64)>,
    pub requests: Vec<(f64, f64)>,
    pub radius: f64,
    /// Otherwise the requests are disks.
    pub is_listed: bool,
    pub costs: Option<Vec<f64>>,
    pub given: Vec<usize>,
    pub weights: Vec<f64>,
    pub loads: Vec<f64>,
    pub needs: Vec<usize>,
    pub capacities: Option<Vec<f64>>,
    pub may_split: bool,
}

/// What one plan comes to.
#[derive(Clone, Copy, Debug, Default)]
pub struct Outcome {
    /// The new sites.
    pub bits: u32,
    pub cost: f64,
    pub weight: f64,
    pub travel: f64,
    pub worst: f64,
    pub backup: f64,
}

impl Town {
    /// The seed also decides the form of reach, and whether there are a radius, costs and an open site.
    pub fn new(seed: u64, site_count: usize, request_count: usize) -> Self {
        let mut random = hitset_testkit::rng(seed);
        let mut places = |count| {
            (0..count)
                .map(|_| {
                    (f64::from(random.random_range(0..12)), f64::from(random.random_range(0..12)))
                })
                .collect::<Vec<_>>()
        };
        let (sites, requests) = (places(site_count), places(request_count));
        let costs = (0..site_count).map(|_| f64::from(random.random_range(0..40)) / 4.0).collect();
        let weights: Vec<_> =
            (0..request_count).map(|_| f64::from(random.random_range(1..9))).collect();
        Self {
            seed,
            sites,
            requests,
            radius: [4.5, 7.0, 100.0][random.random_range(0..3)],
            is_listed: random.random(),
            costs: random.random_bool(0.5).then_some(costs),
            given: if random.random_bool(0.3) { vec![1] } else { Vec::new() },
            loads: weights.clone(),
            weights,
            needs: vec![1; request_count],
            capacities: None,
            may_split: false,
        }
    }

    /// Loads are small whole numbers, so that a split request can be tried unit by unit.
    pub fn with_capacities(mut self, may_split: bool) -> Self {
        let mut random = hitset_testkit::rng(self.seed + 1000);
        let (least, most) = if may_split { (1, 2) } else { (0, 6) };
        self.loads =
            self.weights.iter().map(|_| f64::from(random.random_range(least..=most))).collect();
        if random.random_bool(0.4) {
            self.weights = self.loads.iter().map(|load| load.max(1.0)).collect();
        }
        let capacities = self.sites.iter().map(|_| f64::from(random.random_range(0..=2 * most)));
        Self { capacities: Some(capacities.collect()), may_split, ..self }
    }

    pub fn value(&self, site: usize, request: usize) -> Option<f64> {
        let ((x, y), (u, v)) = (self.sites[site], self.requests[request]);
        let distance = (x - u).hypot(y - v);
        (distance <= self.radius).then_some(if self.is_listed {
            distance.floor()
        } else {
            distance
        })
    }

    pub fn candidates(&self) -> Candidates {
        let mut all = Candidates::new(
            Sites::plane(self.sites.clone()).unwrap(),
            Ids::numbered(self.sites.len()),
        )
        .unwrap();
        all = self.costs.iter().fold(all, |all, costs| all.with_costs(costs.clone()).unwrap());
        all =
            self.capacities.iter().fold(all, |all, own| all.with_capacities(own.clone()).unwrap());
        all.with_open(self.given.iter().map(|&site| SiteId::new(site))).unwrap()
    }

    pub fn demand(&self) -> Arc<[Demand]> {
        let reach = |request: usize| -> Reach {
            let trips = (0..self.sites.len())
                .filter_map(|site| Some((SiteId::new(site), self.value(site, request)?)));
            let (x, y) = self.requests[request];
            if self.is_listed {
                SiteList::by_value(trips).into()
            } else {
                Range::disk(x, y, self.radius).unwrap().into()
            }
        };
        let count = self.requests.len();
        let demand =
            Demand::new((0..count).map(reach).collect(), Ids::numbered(count).texts().clone())
                .unwrap();
        [demand
            .with_weights(self.weights.clone())
            .unwrap()
            .with_loads(self.loads.clone())
            .unwrap()
            .with_needs(self.needs.clone())
            .unwrap()]
        .into()
    }

    pub fn cost_of(&self, bits: u32) -> f64 {
        (0..self.sites.len())
            .filter(|site| bits >> site & 1 == 1)
            .map(|site| self.costs.as_ref().map_or(1.0, |own| own[site]))
            .sum()
    }

    pub fn given_bits(&self) -> u32 {
        self.given.iter().map(|site| 1 << site).sum()
    }

    /// With each request at its nearest site, once it has its need or all that it could have.
    pub fn nearest(&self, bits: u32) -> Outcome {
        let mut outcome = Outcome { bits, cost: self.cost_of(bits), ..Outcome::default() };
        for (request, &weight) in self.weights.iter().enumerate() {
            let values = |bits: u32| {
                (0..self.sites.len())
                    .filter(move |site| bits >> site & 1 == 1)
                    .filter_map(|site| self.value(site, request))
            };
            let (open, need) = (
                values(bits | self.given_bits()),
                self.needs[request].min(values(u32::MAX).count()),
            );
            if let Some(value) =
                open.clone().reduce(f64::min).filter(|_| open.clone().count() >= need)
            {
                outcome = Outcome {
                    weight: outcome.weight + weight,
                    travel: outcome.travel + weight * value,
                    worst: outcome.worst.max(value),
                    ..outcome
                };
                outcome.backup += if open.count() > self.needs[request] { weight } else { 0.0 };
            }
        }
        outcome
    }

    /// Without capacities, one for each choice of sites. With them, one for each way to send the requests.
    pub fn outcomes(&self) -> Vec<Outcome> {
        let Some(capacities) = &self.capacities else {
            return (0..1 << self.sites.len())
                .filter(|bits| bits & self.given_bits() == 0)
                .map(|bits| self.nearest(bits))
                .collect();
        };
        let count = |request: usize| if self.may_split { self.loads[request] as usize } else { 1 };
        let pieces: Vec<_> = (0..self.requests.len())
            .flat_map(|request| vec![(request, 1.0 / count(request) as f64); count(request)])
            .collect();
        let mut all = Vec::new();
        self.send(&pieces, &mut capacities.clone(), Outcome::default(), &mut all);
        all
    }

    fn send(
        &self,
        pieces: &[(usize, f64)],
        room: &mut [f64],
        so_far: Outcome,
        all: &mut Vec<Outcome>,
    ) {
        let Some((&(request, share), rest)) = pieces.split_first() else {
            let bits = so_far.bits & !self.given_bits();
            return all.push(Outcome { bits, cost: self.cost_of(bits), ..so_far });
        };
        self.send(rest, room, so_far, all);
        let (weight, load) = (share * self.weights[request], share * self.loads[request]);
        for site in 0..room.len() {
            let Some(value) = self.value(site, request).filter(|_| room[site] >= load) else {
                continue;
            };
            room[site] -= load;
            let Outcome { bits, travel, worst, .. } = so_far;
            self.send(
                rest,
                room,
                Outcome {
                    bits: bits | 1 << site,
                    weight: so_far.weight + weight,
                    travel: travel + weight * value,
                    worst: worst.max(value),
                    ..so_far
                },
                all,
            );
            room[site] += load;
        }
    }

    pub fn answer(&self, objective: Objective, thresholds: Thresholds, has_curve: bool) -> Answer {
        let (candidates, demand) = (self.candidates(), self.demand());
        let solver = Solver::new(&candidates, &demand)
            .splitting(self.may_split)
            .with_curve(has_curve)
            .with_thresholds(thresholds);
        let claim = solver.solve(objective, &unhurried().seed(self.seed), &mut |_, _| {}).unwrap();
        Answer::recount(&candidates, demand, claim)
            .unwrap_or_else(|fault| panic!("{fault}: {objective:?} of {self:?}"))
    }

    /// The objectives to try, each with a limit that the seed chooses.
    pub fn objectives(&self) -> Vec<Objective> {
        let (count, budget) = (self.seed as usize % 4, (self.seed % 13) as f64 + 0.25);
        let (max_sites, budget_or_none) =
            if self.seed.is_multiple_of(3) { (None, Some(budget)) } else { (Some(count), None) };
        let mut all: Vec<_> = MEASURES
            .map(|measure| Objective::LeastTravel { measure, max_sites, budget: budget_or_none })
            .into();
        all.extend(self.costs.as_ref().map(|_| Objective::LeastTravel {
            measure: Measure::Total,
            max_sites: None,
            budget: None,
        }));
        if self.capacities.is_some() {
            let share = [0.3, 0.5, 0.75, 1.0][self.seed as usize % 4];
            all.extend([
                Objective::CheapestCover,
                Objective::CheapestReaching(share),
                Objective::MostWeightWithSites(count),
                Objective::MostWeightWithBudget(budget),
            ]);
        }
        all
    }

    /// The most weight within an objective's limit, and its least value among the plans that serve at least `weight`.
    pub fn best(&self, outcomes: &[Outcome], objective: Objective, weight: f64) -> (f64, f64) {
        let (max_sites, budget) = match objective {
            Objective::MostWeightWithSites(count) => (Some(count), None),
            Objective::MostWeightWithBudget(budget) => (None, Some(budget)),
            Objective::LeastTravel { max_sites, budget, .. } => (max_sites, budget),
            _ => (None, None),
        };
        let allowed = outcomes.iter().filter(|own| {
            max_sites.is_none_or(|most| own.bits.count_ones() as usize <= most)
                && budget.is_none_or(|most| own.cost <= most)
        });
        let value = |own: &Outcome| match objective {
            Objective::LeastTravel { measure: Measure::Worst, .. } => own.worst,
            Objective::LeastTravel { measure: Measure::Mean, .. } => {
                own.travel / own.weight.max(1e-300)
            }
            Objective::LeastTravel { .. } => {
                own.travel + if self.costs.is_some() { own.cost } else { 0.0 }
            }
            _ => own.cost,
        };
        let least = allowed
            .clone()
            .filter(|own| own.weight >= weight - 1e-9)
            .map(value)
            .fold(f64::INFINITY, f64::min);
        (allowed.map(|own| own.weight).fold(0.0, f64::max), least)
    }
}

pub fn unhurried() -> Search {
    Search::new().time_limit(Duration::MAX)
}

pub fn bits(sites: &[SiteId]) -> u32 {
    sites.iter().map(|site| 1 << site.index()).sum()
}

pub fn is_close(one: f64, other: f64) -> bool {
    (one - other).abs() <= 1e-7 * one.abs().max(other.abs()).max(1e-3)
}

/// Holds an answer's bounds and its word on being optimal to brute force, and says whether it is optimal.
pub fn check(town: &Town, outcomes: &[Outcome], answer: &Answer) -> bool {
    let (objective, weight) = (answer.objective().unwrap(), answer.count().covered_weight());
    let (most_weight, _) = town.best(outcomes, objective, 0.0);
    let case = format!(
        "{objective:?} of {town:?}: weight {weight}, value {:?}, cost {}, bound {}",
        answer.travel(),
        answer.cost(),
        answer.bound()
    );
    let is_of_weight =
        matches!(objective, Objective::MostWeightWithSites(_) | Objective::MostWeightWithBudget(_));
    let weight_bound =
        if is_of_weight { answer.bound() } else { answer.weight_bound().unwrap_or(weight) };
    assert!(weight_bound >= most_weight - 1e-7, "{weight_bound} is below {most_weight}: {case}");
    let wanted = match objective {
        Objective::CheapestReaching(share) => {
            most_weight.min(share * answer.count().total_weight())
        }
        _ => most_weight,
    };
    let (_, least) = town.best(outcomes, objective, wanted.min(weight));
    let value = answer.travel().unwrap_or(answer.cost());
    assert!(
        is_of_weight || answer.bound() <= least * (1.0 + 1e-12) + 1e-12,
        "the least is {least}: {case}"
    );
    let is_best = weight >= wanted - 1e-7 && (is_of_weight || is_close(value, least));
    assert!(is_best || !answer.is_optimal(), "the best is {wanted} at {least}: {case}");
    is_best
}
