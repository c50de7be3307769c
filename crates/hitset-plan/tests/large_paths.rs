//! Shortlists, sampled bounds, chunks and packings, on inputs small enough for brute force.

mod common;

use std::time::Duration;

use common::{FORMS, Form, Places, bits, check_curve, check_most_weight};
use hitset_plan::{Instance, Plan, PlanError, PlanOptions, Question, Thresholds};

fn cases() -> impl Iterator<Item = (String, Form, Places)> {
    let case = |seed: u64, form| {
        let places = Places::new(seed, 12, 11 + seed as i32 % 8).needing(1 + seed as usize / 2 % 3);
        (format!("{seed} {form:?}"), form, places)
    };
    (0..24).flat_map(move |seed| FORMS.map(|form| case(seed, form)))
}

/// A search with all the time that it wants, which may list only so many pairs.
fn listing(pairs: usize) -> Question {
    let thresholds = Thresholds {
        pairs_in_no_time: pairs,
        pairs_per_second: 0.0,
        least_chunk: 1,
        ..Thresholds::default()
    };
    Question::new().with_time_limit(Duration::from_secs(3600)).with_thresholds(thresholds)
}

fn is_thinned(best: &hitset_plan::Optimum) -> bool {
    best.notes().iter().any(|note| note.message().to_string().contains("chose among one site in"))
}

#[test]
fn the_time_limit_that_a_thinned_search_offers_is_enough() {
    // At this rate an hour lists 36 pairs, and the seconds that the test takes do not count.
    let thresholds =
        Thresholds { pairs_in_no_time: 1, pairs_per_second: 0.01, ..Thresholds::default() };
    let within = |seconds| {
        Question::new().with_time_limit(Duration::from_secs(seconds)).with_thresholds(thresholds)
    };
    let mut tried = 0;
    for (case, form, places) in cases().take(20) {
        let instance = Instance::read(places.with_requests(form), &mut |_| {}).unwrap();
        let first = instance.optimum(&within(3600), &mut |_| {}).unwrap();
        for note in first.notes().iter().map(|note| note.message().to_string()) {
            let Some((_, offer)) = note.split_once("`time-limit ") else { continue };
            let seconds = offer.split('`').next().unwrap().parse().unwrap();
            assert!(
                !is_thinned(&instance.optimum(&within(seconds), &mut |_| {}).unwrap()),
                "{case}"
            );
            tried += 1;
        }
    }
    assert!(tried > 0);
}

#[test]
fn a_cover_from_a_shortlist_is_whole_and_its_sampled_bound_is_true() {
    let (mut thinned, mut tight, mut beaten) = (0, 0, 0);
    for (case, form, places) in cases() {
        let instance = Instance::read(places.with_requests(form), &mut |_| {}).unwrap();
        let (choices, least) =
            (places.choices().collect::<Vec<_>>(), places.cheapest_by_brute_force());
        for pairs in [30, 60, 90] {
            let best = instance.optimum(&listing(pairs).with_curve(true), &mut |_| {}).unwrap();
            let answer = best.findings().answer();
            let chosen = choices.iter().find(|choice| choice.bits == bits(best.sites())).unwrap();
            assert!(chosen.is_cover && chosen.cost == answer.cost(), "{case}");
            assert!(answer.bound() <= least, "{case}: {} for {least}", answer.bound());
            assert!(chosen.cost == least || !answer.is_optimal(), "{case}");
            check_curve(&best, &choices, instance.sites().sites().costs_differ(), &case);
            thinned += usize::from(is_thinned(&best));
            tight += usize::from(is_thinned(&best) && answer.bound() == least);
            beaten += usize::from(chosen.cost > least);
        }
    }
    // Only a bound that is sometimes tight shows a small overstatement.
    assert!(thinned > 150 && tight > 0 && beaten > 10, "{thinned} {tight} {beaten}");
}

#[test]
fn a_budget_from_a_shortlist_claims_no_bound_of_the_shortlist() {
    let mut beaten = 0;
    for (case, form, places) in cases() {
        let instance = Instance::read(places.with_requests(form), &mut |_| {}).unwrap();
        let choices: Vec<_> = places.choices().collect();
        for is_cost in [false, true] {
            let question = listing(60)
                .with_curve(true)
                .with_budget(is_cost.then_some(5.0))
                .with_max_sites((!is_cost).then_some(5));
            let best = instance.optimum(&question, &mut |_| {}).unwrap();
            check_most_weight(&best, &choices, is_cost, &case);
            let weight = best.findings().answer().count().covered_weight();
            beaten += usize::from(weight < Places::most_weight(&choices, is_cost, 5.0));
        }
    }
    assert!(beaten > 20, "{beaten}");
}

#[test]
fn listing_in_chunks_loses_nothing() {
    for (case, form, places) in cases() {
        let instance = Instance::read(places.with_requests(form), &mut |_| {}).unwrap();
        let best = instance.optimum(&listing(usize::MAX), &mut |_| {}).unwrap();
        let answer = best.findings().answer();
        assert_eq!(
            (answer.cost(), answer.is_optimal()),
            (places.cheapest_by_brute_force(), true),
            "{case}"
        );
    }
}

#[test]
fn a_certificate_by_packing_is_true() {
    let (mut tight, mut weaker) = (0, 0);
    for (case, form, places) in cases() {
        let least = places.cheapest_by_brute_force();
        let [packed, relaxed] = [0, usize::MAX / 2].map(|most_relaxed_pairs| {
            let options = PlanOptions::new()
                .with_method(hitset::Method::NEAREST)
                .with_thresholds(Thresholds { most_relaxed_pairs, ..Thresholds::default() });
            let plan = Plan::open(places.with_requests(form), &options, &mut |_| {}).unwrap();
            let plan = plan.run(|_, _, _| Ok::<(), PlanError>(())).unwrap();
            plan.findings().unwrap().answer().bound()
        });
        assert!(packed <= least && (packed > 0.0 || least == 0.0), "{case}: {packed} for {least}");
        tight += usize::from(packed == least);
        weaker += usize::from(packed < relaxed);
    }
    assert!(tight > 0 && weaker > 20, "{tight} {weaker}");
}
