//! The three forms of reach are one problem, and behave alike.

mod common;

use std::time::Duration;

use common::{FORMS, Places, RADIUS};
use hitset_plan::io::{Columns, Input, Sources};
use hitset_plan::{Instance, Plan, PlanOptions, Question};

#[test]
fn every_form_has_the_optimum_that_brute_force_finds() {
    for seed in 0..30 {
        let places = Places::new(seed, 11, 16).needing(1 + seed as usize % 3);
        for form in FORMS {
            let instance = Instance::read(
                places.sources(form).with_requests(places.requests(0..44)),
                &mut |_| {},
            )
            .unwrap();
            let best = instance
                .optimum(&Question::new().with_time_limit(Duration::from_secs(60)), &mut |_| {})
                .unwrap()
                .to_json();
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
    for (seed, form) in (0..4).flat_map(|seed| FORMS.map(|form| (seed, form))) {
        for method in ["auto", "nearest", "reweighting"] {
            let (places, folder) = (
                Places::new(seed, 150, 50).needing(1 + seed as usize / 2 * 2),
                tempfile::tempdir().unwrap(),
            );
            let options = PlanOptions::new()
                .with_method(method.parse().unwrap())
                .with_seed(seed)
                .with_effort(hitset::Effort::Quick);
            let run = |options: &PlanOptions, rows| {
                let sources = places.sources(form).with_requests(places.requests(0..0));
                let mut plan = Plan::open(sources, options, &mut |_| {}).unwrap();
                (
                    plan.serve(places.requests(rows)).unwrap(),
                    plan.summary().to_json()["lower_bound"].clone(),
                )
            };
            let (whole, bound) = run(&options, 0..600);
            let stored = options.with_state(Some(folder.path().join("plan.db")));
            let parts = [0..7, 7..8, 8..60, 60..600].map(|rows| run(&stored, rows));
            assert_eq!(parts[3].1, bound, "{seed} {form:?} {method}");
            assert_eq!(
                parts.map(|(decisions, _)| decisions).concat(),
                whole,
                "{seed} {form:?} {method}"
            );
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

/// The two forms show `reweighting` the same sets, so only its coins can tell them apart.
#[test]
fn lists_have_other_coins_than_shapes() {
    let differs = |&seed: &u64| {
        let options = PlanOptions::new().with_method(hitset::Method::REWEIGHTING).with_seed(seed);
        let [of_shapes, of_lists] = [common::Form::Disks, common::Form::Table].map(|form| {
            let places = Places::new(0, 30, 15);
            let mut plan = Plan::open(places.sources(form), &options, &mut |_| {}).unwrap();
            plan.serve(places.requests(0..40)).unwrap();
            format!("{:?}", plan.open_sites())
        });
        of_shapes != of_lists
    };
    assert!((0..10).filter(differs).count() > 7);
}
