//! Small random inputs in each form of reach, and their answers by brute force.

// Each test file uses its own part of this.
#![allow(dead_code)]

use hitset::SiteId;
use hitset_plan::Optimum;
use hitset_plan::io::{Columns, Input, RequestOptions, Sources};
use rand::RngExt;

pub const RADIUS: i32 = 5;

#[derive(Clone, Copy, Debug)]
pub enum Form {
    Disks,
    Table,
    SiteRadii,
}

pub const FORMS: [Form; 3] = [Form::Disks, Form::Table, Form::SiteRadii];

/// Whole coordinates, so that many sites lie exactly on a border, and some on one another.
pub struct Places {
    pub sites: Vec<[i32; 2]>,
    pub costs: Vec<f64>,
    pub requests: Vec<[i32; 2]>,
    pub weights: Vec<f64>,
    /// All 1 unless [`needing`](Self::needing) draws them.
    pub needs: Vec<usize>,
}

impl Places {
    pub fn new(seed: u64, sites: usize, side: i32) -> Self {
        let mut random = hitset_testkit::rng(seed);
        let costs = (0..sites)
            .map(|_| f64::from(random.random_range(1..=1 + seed as u32 % 2 * 4)))
            .collect();
        let mut points =
            |count| (0..count).map(|_| [0; 2].map(|_| random.random_range(0..side))).collect();
        let (sites, requests): (_, Vec<_>) = (points(sites), points(4 * sites));
        // Tenths have no exact sums, and some weights are 0.
        let parts = if seed.is_multiple_of(3) { 10.0 } else { 1.0 };
        let weights =
            requests.iter().map(|_| f64::from(random.random_range(0..40)) / parts).collect();
        Self { sites, costs, needs: vec![1; requests.len()], requests, weights }
    }

    pub fn needing(self, most: usize) -> Self {
        Self { needs: (0..self.requests.len()).map(|request| 1 + request % most).collect(), ..self }
    }

    pub fn squared_distance(&self, site: usize, request: usize) -> i32 {
        (0..2).map(|axis| (self.sites[site][axis] - self.requests[request][axis]).pow(2)).sum()
    }

    pub fn columns(prefix: &str, points: &[[i32; 2]], rows: std::ops::Range<usize>) -> Columns {
        let axis =
            |axis: usize| points[rows.clone()].iter().map(move |point| f64::from(point[axis]));
        Columns::new()
            .texts("id", rows.clone().map(|row| format!("{prefix}{row}")))
            .numbers("x", axis(0))
            .numbers("y", axis(1))
    }

    pub fn requests(&self, rows: std::ops::Range<usize>) -> Input {
        let columns = Self::columns("r", &self.requests, rows.clone())
            .numbers("people", self.weights[rows.clone()].to_vec())
            .numbers("backup", self.needs[rows].iter().map(|&need| need as f64));
        let roles = ["weight=people", "need=backup"];
        let named = &roles[..1 + usize::from(self.needs.iter().any(|&need| need > 1))];
        Input::from_columns("requests", columns)
            .with_columns(named.iter().map(|name| name.parse().unwrap()))
    }

    pub fn with_requests(&self, form: Form) -> Sources {
        self.sources(form).with_requests(self.requests(0..self.requests.len()))
    }

    /// The first site is open from the start.
    pub fn sources(&self, form: Form) -> Sources {
        let count = self.sites.len();
        let sites = Self::columns("s", &self.sites, 0..count)
            .numbers("cost", self.costs.clone())
            .numbers("open", (0..count).map(|site| f64::from(site == 0)));
        let of = |sites| Sources::new(Input::from_columns("sites", sites));
        match form {
            Form::Disks => of(sites).with_options(
                RequestOptions::default().with_radius(RADIUS.to_string().parse().ok()),
            ),
            Form::SiteRadii => of(sites.numbers("radius", vec![f64::from(RADIUS); count])),
            Form::Table => {
                let rows = 0..self.requests.len();
                let mut table =
                    Columns::new().texts("request", rows.clone().map(|row| format!("r{row}")));
                for site in 0..count {
                    table = table.numbers(
                        &format!("s{site}"),
                        rows.clone().map(|row| f64::from(self.squared_distance(site, row))),
                    );
                }
                let limit = RequestOptions::default().with_within(Some(f64::from(RADIUS * RADIUS)));
                of(sites).with_table(Some(Input::from_columns("table", table))).with_options(limit)
            }
        }
    }

    /// A request's sites, as bits.
    pub fn reach(&self, request: usize) -> u32 {
        let is_in_reach = |&site: &usize| self.squared_distance(site, request) <= RADIUS * RADIUS;
        (0..self.sites.len()).filter(is_in_reach).map(|site| 1 << site).sum()
    }

    /// Each choice of sites beside the open one, with its cost and which requests it covers.
    pub fn choices(&self) -> impl Iterator<Item = Choice> {
        let reaches: Vec<_> = (0..self.requests.len()).map(|request| self.reach(request)).collect();
        (0..1_u32 << self.sites.len()).step_by(2).map(move |bits| {
            let is_met = |request: usize| {
                let possible = reaches[request].count_ones().min(self.needs[request] as u32);
                (reaches[request] & (bits | 1)).count_ones() >= possible
            };
            let covered =
                (0..reaches.len()).filter(|&request| reaches[request] != 0 && is_met(request));
            let chosen = (0..self.sites.len()).filter(|site| bits >> site & 1 == 1);
            Choice {
                bits,
                cost: sum(chosen.map(|site| self.costs[site])),
                weight: sum(covered.map(|request| self.weights[request])),
                is_cover: (0..reaches.len()).all(is_met),
            }
        })
    }

    /// The most weight that so many new sites reach, or new sites of such a cost.
    pub fn most_weight(choices: &[Choice], is_cost: bool, limit: f64) -> f64 {
        let within = choices.iter().filter(|choice| choice.spent(is_cost) <= limit);
        within.map(|choice| choice.weight).fold(0.0, f64::max)
    }

    pub fn cheapest_by_brute_force(&self) -> f64 {
        self.choices()
            .filter(|choice| choice.is_cover)
            .map(|choice| choice.cost)
            .fold(f64::INFINITY, f64::min)
    }
}

/// Tenths are summed as whole numbers, and so exactly. Other terms are summed as they come.
pub fn sum(terms: impl Iterator<Item = f64> + Clone) -> f64 {
    let tenths = terms.clone().map(|term| (10.0 * term).round());
    let total = tenths.clone().fold(0.0, |sum, term| sum + term);
    let are_tenths = tenths.zip(terms.clone()).all(|(tenths, term)| tenths / 10.0 == term);
    if are_tenths && total < 9e15 { total / 10.0 } else { terms.sum() }
}

pub struct Choice {
    pub bits: u32,
    pub cost: f64,
    pub weight: f64,
    pub is_cover: bool,
}

impl Choice {
    pub fn spent(&self, is_cost: bool) -> f64 {
        if is_cost { self.cost } else { f64::from(self.bits.count_ones()) }
    }
}

pub fn bits(sites: &[SiteId]) -> u32 {
    sites.iter().map(|site| 1 << site.index()).sum()
}

/// Checks a search within a limit of 5, and each row of its curve, against every choice of sites.
#[track_caller]
pub fn check_most_weight(best: &Optimum, choices: &[Choice], is_cost: bool, case: &str) {
    let (json, most) = (best.to_json(), |limit| Places::most_weight(choices, is_cost, limit));
    let chosen = choices.iter().find(|choice| choice.bits == bits(best.sites())).unwrap();
    assert!(chosen.spent(is_cost) <= 5.0 && json["covered_weight"] == chosen.weight, "{case}");
    assert!(json["upper_bound"].as_f64().unwrap() >= most(5.0), "{case}");
    assert!(json["optimal"] == false || chosen.weight >= most(5.0) - 1e-9, "{case}");
    check_curve(best, choices, is_cost, case);
}

#[track_caller]
pub fn check_curve(best: &Optimum, choices: &[Choice], is_cost: bool, case: &str) {
    for row in best.curve().unwrap().rows() {
        let [.., weight, _, bound, is_optimal] = &row[..] else { panic!("{row:?}") };
        let most = Places::most_weight(choices, is_cost, row[0].as_f64().unwrap());
        let weight = weight.as_f64().unwrap();
        assert!(weight <= most + 1e-9 && most <= bound.as_f64().unwrap(), "{case} {row:?}");
        assert!(is_optimal == false || weight >= most - 1e-9, "{case} {row:?}");
    }
}
