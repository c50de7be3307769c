//! A run's certificate among more requests than it keeps, and over the runs of a stored plan.

mod common;

use common::{FORMS, Form, Places};
use hitset::Method;
use hitset_plan::{Plan, PlanOptions, Thresholds};
use rand::RngExt;

fn options(most_witnesses: usize) -> PlanOptions {
    let thresholds = Thresholds { most_witnesses, ..Thresholds::default() };
    PlanOptions::new().with_method(Method::NEAREST).with_thresholds(thresholds)
}

/// The bound after some runs of requests.
fn bound(places: &Places, form: Form, options: &PlanOptions, ends: &[usize]) -> f64 {
    let mut plan = Plan::open(places.sources(form), options, &mut |_| {}).unwrap();
    ends.windows(2).for_each(|ends| drop(plan.serve(places.requests(ends[0]..ends[1])).unwrap()));
    plan.findings().unwrap().answer().bound()
}

#[test]
fn a_sample_adds_to_the_bound_and_does_not_depend_on_the_batches() {
    const REQUESTS: usize = 12_000;
    let (mut places, mut random) = (Places::new(0, 900, 60), hitset_testkit::rng(1));
    places.requests = (0..REQUESTS).map(|_| [0; 2].map(|_| random.random_range(0..60))).collect();
    (places.weights, places.needs) = (vec![1.0; REQUESTS], vec![1; REQUESTS]);
    // They sweep across the map, so the first ones show nothing of the rest.
    places.requests.sort_unstable();
    let [none, sampled, all] =
        [0, 1200, REQUESTS].map(|kept| bound(&places, Form::Disks, &options(kept), &[0, REQUESTS]));
    assert_eq!(bound(&places, Form::Disks, &options(1200), &[0, 7, 5001, REQUESTS]), sampled);
    assert!(none < sampled && sampled < all, "{none} {sampled} {all}");
}

#[test]
fn a_stored_plan_keeps_its_best_bound_until_its_sites_are_updated() {
    let mut kept = 0;
    for (seed, form) in (0..8).flat_map(|seed| FORMS.map(|form| (seed, form))) {
        let (folder, mut places) =
            (tempfile::tempdir().unwrap(), Places::new(2 * seed + 1, 12, 14));
        let stored = options(1000).with_state(Some(folder.path().join("plan.db")));
        let first = bound(&places, form, &stored, &[0, 48]);
        assert_eq!(bound(&places, form, &stored, &[]), first, "{seed} {form:?}");
        kept += usize::from(first > bound(&places, form, &options(0), &[0, 48]));

        places.costs.iter_mut().for_each(|cost| *cost /= 2.0);
        let updated = bound(&places, form, &stored.with_update_sites(true), &[]);
        assert!(0.0 < updated && updated <= places.cheapest_by_brute_force(), "{seed} {form:?}");
    }
    assert!(kept > 5, "{kept}");
}
