//! Budgets, needs, coverage and certificates, against brute force and in each form of reach.

mod common;

use std::time::Duration;

use common::{FORMS, Form, Places, bits, check_most_weight};
use hitset_plan::{Coverage, Instance, Plan, PlanError, PlanOptions, Question, Standing};

fn cases() -> impl Iterator<Item = (u64, Form, Places)> {
    let case =
        |seed, form| (seed, form, Places::new(seed, 11, 14).needing(1 + seed as usize / 2 % 3));
    (0..24).flat_map(move |seed| FORMS.map(|form| case(seed, form)))
}

#[test]
fn answer_and_bound_enclose_the_most_weight_for_every_limit_of_a_curve() {
    for (seed, form, places) in cases() {
        let instance = Instance::read(places.with_requests(form), &mut |_| {}).unwrap();
        let choices: Vec<_> = places.choices().collect();
        for (is_cost, seconds) in [(false, 0), (false, 60), (true, 0), (true, 60)] {
            let question =
                Question::new().with_time_limit(Duration::from_secs(seconds)).with_curve(true);
            let question = question
                .with_budget(is_cost.then_some(5.0))
                .with_max_sites((!is_cost).then_some(5));
            let best = instance.optimum(&question, &mut |_| {}).unwrap();
            let case = format!("{seed} {form:?} {is_cost} {seconds}");
            check_most_weight(&best, &choices, is_cost, &case);
            assert!(seconds == 0 || best.to_json()["optimal"] == true, "{case}");
        }
    }
}

#[test]
fn a_run_opens_what_each_request_lacks_and_coverage_agrees_with_brute_force() {
    for (seed, form, places) in cases() {
        let folder = tempfile::tempdir().unwrap();
        let (path, mut open) = (folder.path().join("plan.db"), 1_u32);
        let options = PlanOptions::new().with_state(Some(path.clone()));
        let mut plan = Plan::open(places.with_requests(form), &options, &mut |_| {}).unwrap();
        let possible =
            |request: usize| places.reach(request).count_ones().min(places.needs[request] as u32);
        let lack = |request, open: u32| {
            possible(request).saturating_sub((places.reach(request) & open).count_ones())
        };
        for (request, (_, decision)) in
            plan.serve(places.requests(0..3)).unwrap().iter().enumerate()
        {
            assert_eq!(decision.opened().len() as u32, lack(request, open), "{seed} {form:?}");
            open |= bits(decision.opened());
            assert_eq!(lack(request, open), 0);
        }
        drop(plan);

        let mut coverage =
            Coverage::open(places.with_requests(form), Some(&path), &mut |_| {}).unwrap();
        let mut requests = 0..;
        let mut check = |row: &hitset_plan::Served| {
            let request = requests.next().unwrap();
            let standing = match (possible(request), lack(request, open)) {
                (0, _) => Standing::Unreachable,
                (_, 0) => Standing::Covered,
                _ => Standing::Uncovered,
            };
            let open_sites = (0..11).filter(|site| open >> site & 1 == 1);
            let least =
                open_sites.map(|site| places.squared_distance(site, request)).min().unwrap();
            let distance = if matches!(form, Form::Table) {
                f64::from(least)
            } else {
                f64::from(least).sqrt()
            };
            assert_eq!(
                (row.standing, row.open_in_reach as u32),
                (standing, (places.reach(request) & open).count_ones())
            );
            assert_eq!(
                places.squared_distance(row.site.unwrap().index(), request),
                least,
                "{seed} {form:?}"
            );
            assert!((row.distance.unwrap() - distance).abs() < 1e-12);
        };
        coverage
            .run(&mut |_| {}, |rows, _| {
                rows.iter().for_each(&mut check);
                Ok::<(), PlanError>(())
            })
            .unwrap();
        let weight = places.choices().find(|choice| choice.bits == open - 1).unwrap().weight;
        let short = (0..44)
            .filter(|&request| (1..places.needs[request] as u32).contains(&possible(request)))
            .count();
        let json = coverage.to_json();
        assert!(
            json["requests"] == 44 && json["covered_weight"] == weight && json["short"] == short,
            "{json}"
        );
    }
}

#[test]
fn the_certificate_and_the_guarantee_hold_against_the_exact_optimum() {
    let mut tight = 0;
    for (seed, form, places) in cases() {
        let best = places.cheapest_by_brute_force();
        for method in ["auto", "nearest", "reweighting"] {
            let options = PlanOptions::new().with_method(method.parse().unwrap());
            let plan = Plan::open(places.with_requests(form), &options, &mut |_| {}).unwrap();
            let summary = plan.run(|_, _, _| Ok::<(), PlanError>(())).unwrap().summary().to_json();
            let [cost, bound, certified, proved] =
                ["cost", "lower_bound", "certified_ratio", "ratio_bound"]
                    .map(|field| summary[field].as_f64().unwrap());
            assert!(
                bound <= best && best <= cost && cost <= proved * best,
                "{seed} {form:?} {best} {summary}"
            );
            assert_eq!(certified, cost / bound);
            tight += usize::from(bound == best);
        }
    }
    assert!(tight > 20, "{tight}");
}
