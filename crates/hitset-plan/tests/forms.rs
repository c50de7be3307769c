//! The three forms of reach are one problem, and behave alike.

use std::time::Duration;

use hitset_plan::io::{Columns, Input, RequestOptions, Sources};
use hitset_plan::{Instance, Plan, PlanOptions};
use rand::RngExt;

const RADIUS: i32 = 5;

#[derive(Clone, Copy, Debug)]
enum Form {
    Disks,
    Table,
    SiteRadii,
}

const FORMS: [Form; 3] = [Form::Disks, Form::Table, Form::SiteRadii];

/// Whole coordinates, so that many sites lie exactly on a border, and some on one another.
struct Places {
    sites: Vec<[i32; 2]>,
    costs: Vec<f64>,
    requests: Vec<[i32; 2]>,
}

impl Places {
    fn new(seed: u64, sites: usize, side: i32) -> Self {
        let mut random = hitset_testkit::rng(seed);
        let costs = (0..sites)
            .map(|_| f64::from(random.random_range(1..=1 + seed as u32 % 2 * 4)))
            .collect();
        let mut points =
            |count| (0..count).map(|_| [0; 2].map(|_| random.random_range(0..side))).collect();
        Self { sites: points(sites), costs, requests: points(4 * sites) }
    }

    fn squared_distance(&self, site: usize, request: usize) -> i32 {
        (0..2).map(|axis| (self.sites[site][axis] - self.requests[request][axis]).pow(2)).sum()
    }

    fn columns(prefix: &str, points: &[[i32; 2]], rows: std::ops::Range<usize>) -> Columns {
        let axis =
            |axis: usize| points[rows.clone()].iter().map(move |point| f64::from(point[axis]));
        Columns::new()
            .texts("id", rows.clone().map(|row| format!("{prefix}{row}")))
            .numbers("x", axis(0))
            .numbers("y", axis(1))
    }

    fn requests(&self, rows: std::ops::Range<usize>) -> Input {
        Input::from_columns("requests", Self::columns("r", &self.requests, rows))
    }

    /// The first site is open from the start.
    fn sources(&self, form: Form) -> Sources {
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

    fn cheapest_by_brute_force(&self) -> f64 {
        let sites = 0..self.sites.len();
        let reach = |request| {
            sites
                .clone()
                .filter(|&site| self.squared_distance(site, request) <= RADIUS * RADIUS)
                .map(|site| 1 << site)
                .sum()
        };
        let reaches: Vec<u32> = (0..self.requests.len()).map(reach).collect();
        let covers = (0..1_u32 << sites.len())
            .filter(|open| reaches.iter().all(|&reach| reach == 0 || reach & (open | 1) != 0));
        let cost = |open: u32| {
            sites.clone().filter(|site| open >> site & 1 == 1).map(|site| self.costs[site]).sum()
        };
        covers.map(cost).fold(f64::INFINITY, f64::min)
    }
}

#[test]
fn every_form_has_the_optimum_that_brute_force_finds() {
    for seed in 0..30 {
        let places = Places::new(seed, 11, 16);
        for form in FORMS {
            let instance = Instance::read(
                places.sources(form).with_requests(places.requests(0..44)),
                &mut |_| {},
            )
            .unwrap();
            let best = instance.optimum(Duration::from_secs(60), 0, &mut |_| {}).to_json();
            assert_eq!(
                (best["best"].as_f64(), &best["optimal"]),
                (Some(places.cheapest_by_brute_force()), &true.into()),
                "{seed} {form:?}"
            );
        }
    }
}

#[test]
fn a_split_run_decides_as_an_unbroken_one_in_each_form() {
    for (seed, form) in (0..2).flat_map(|seed| FORMS.map(|form| (seed, form))) {
        for method in ["auto", "nearest", "reweighting"] {
            let (places, folder) = (Places::new(seed, 150, 50), tempfile::tempdir().unwrap());
            let options = PlanOptions::new()
                .with_method(method.parse().unwrap())
                .with_seed(seed)
                .with_effort(hitset::Effort::Quick);
            let run = |options: &PlanOptions, rows| {
                Plan::open(places.sources(form), options, &mut |_| {})
                    .unwrap()
                    .serve(places.requests(rows))
                    .unwrap()
            };
            let whole = run(&options, 0..600);
            let stored = options.with_state(Some(folder.path().join("plan.db")));
            let parts = [0..7, 7..8, 8..60, 60..600].map(|rows| run(&stored, rows));
            assert_eq!(parts.concat(), whole, "{seed} {form:?} {method}");
            for (request, (_, decision)) in whole.iter().enumerate() {
                let is_in_reach =
                    |site: usize| places.squared_distance(site, request) <= RADIUS * RADIUS;
                assert_eq!(
                    decision.site().is_some_and(|site| is_in_reach(site.index())),
                    (0..150).any(is_in_reach)
                );
            }
        }
    }
}

/// Each request has one hub and a decoy of its own, and the forecast has requests for the decoys alone.
#[test]
fn lists_built_to_fool_the_heuristic_stay_within_the_guards_bound() {
    const DECOYS: usize = 400;
    let lines = |line: fn(usize) -> String| {
        Input::new("lists", std::io::Cursor::new((0..DECOYS).map(line).collect::<String>()))
    };
    let ids = (0..DECOYS).map(|decoy| decoy.to_string()).chain(["hub".to_owned()]);
    let baits = lines(|decoy| format!(r#"{{"sites":[{decoy}]}}"#).repeat(2));
    let sources = Sources::new(Input::from_columns("sites", Columns::new().texts("id", ids)))
        .with_forecast(Some(baits));
    let mut plan = Plan::open(sources, &PlanOptions::new(), &mut |_| {}).unwrap();
    plan.serve(lines(|decoy| format!(r#"{{"sites":[{decoy},"hub"]}}"#))).unwrap();
    let summary = plan.summary().to_json();
    // The hub alone would do. It affords ⌈log₂ 401⌉ = 9 strikes, and then the guard takes over.
    let [opened, handed_over, bound] =
        ["opened", "handed_over", "ratio_bound"].map(|field| summary[field].as_f64().unwrap());
    assert_eq!(opened - handed_over, 9.0);
    assert!(handed_over > 0.0 && opened <= bound && bound < DECOYS as f64 / 2.0, "{summary}");
}
