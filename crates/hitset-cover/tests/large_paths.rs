//! The paths that only large systems take, on systems small enough for brute force.

use std::time::Duration;

use hitset_cover::{Limit, Search, SetSystem, Thresholds};
use hitset_testkit::{choices, rng};
use rand::RngExt;

const SITES: usize = 15;

/// Each choice of sites as bits, with its cost and the weight that it reaches.
type Choices = Vec<(u32, f64, f64)>;

/// Sets of neighbours on a ring, so that the system can be cut into regions as a map can.
fn ring(seed: u64) -> (SetSystem, Choices) {
    let mut rng = rng(seed);
    let dearest = [1, 4][seed as usize % 2];
    let costs: Vec<_> = (0..SITES).map(|_| f64::from(rng.random_range(1..=dearest))).collect();
    let set = |_| {
        let first = rng.random_range(0..SITES);
        let members = (0..5).map(|_| (first + rng.random_range(0..7)) % SITES).collect();
        let need = rng.random_range(1..=1 + seed as usize / 2 % 3);
        (members, need, f64::from(rng.random_range(1..20)))
    };
    let sets: Vec<(Vec<_>, _, _)> = (0..40).map(set).collect();
    let mut system = SetSystem::new(costs.clone()).unwrap();
    for (members, need, weight) in &sets {
        system.push_with(members.iter().copied(), *need, *weight).unwrap();
    }
    (system, choices(&costs, &sets))
}

fn bits(sites: &[usize]) -> usize {
    sites.iter().map(|site| 1 << site).sum()
}

fn search(thresholds: Thresholds) -> Search {
    Search::new().time_limit(Duration::MAX).with_thresholds(thresholds)
}

/// Neither the reductions nor the exact search, which would leave the heuristics nothing to do.
fn heuristics_alone(most_rounds: u32) -> Thresholds {
    Thresholds {
        most_rounds,
        threads: Some(2),
        fewest_members_counted: 500,
        largest_tried_exactly: 0,
        largest_dense_reduced: 0,
        dense_set_size: 0,
        ..Thresholds::default()
    }
}

/// On how many of the rings a search finds the cheapest cover. Each answer and bound must be true.
fn optima_found(thresholds: Thresholds, rings: &[(SetSystem, Choices)]) -> usize {
    let is_found = |(system, all): &&(SetSystem, Choices)| {
        let everything = all[all.len() - 1].2;
        let covers = all.iter().filter(|choice| choice.2 == everything);
        let least = covers.map(|choice| choice.1).fold(f64::MAX, f64::min);
        let found = search(thresholds).run(system);
        let (_, cost, weight) = all[bits(found.sites())];
        assert_eq!((cost, weight), (found.cost(), everything), "{thresholds:?} {system:?}");
        assert!(found.lower_bound() <= least, "{found:?} {least}");
        assert!(cost == least || !found.is_optimal(), "{found:?} {least}");
        cost == least
    };
    rings.iter().filter(is_found).count()
}

#[test]
fn the_local_search_finds_the_optima_that_the_greedy_rule_misses() {
    let rings: Vec<_> = (0..60).map(ring).collect();
    let [greedy, searched] = [0, 12].map(|rounds| optima_found(heuristics_alone(rounds), &rings));
    assert!(greedy <= 45 && searched == rings.len(), "{greedy} {searched}");
}

#[test]
fn regions_and_narrow_cores_give_covers_that_meet_every_need() {
    let rings: Vec<_> = (60..120).map(ring).collect();
    let greedy = optima_found(heuristics_alone(0), &rings);
    for (region_size, core_scale) in [(2, 1.0), (3, 1.0), (4, 1.0), (4, 0.15), (100, 0.15)] {
        let thresholds = Thresholds { region_size, core_scale, ..heuristics_alone(12) };
        let found = optima_found(thresholds, &rings);
        assert!(found > greedy, "{found} against {greedy} with {thresholds:?}");
    }
}

#[test]
fn a_budget_that_is_cut_short_after_any_round_keeps_true_figures() {
    for seed in 120..150 {
        let (system, all) = ring(seed);
        for most_rounds in 0..4 {
            let thresholds = Thresholds { region_size: 2, ..heuristics_alone(most_rounds) };
            let reached =
                search(thresholds).reach(system.clone(), Limit::Cost(14.0), true, |_| {}).unwrap();
            let (_, cost, weight) = all[bits(reached.sites())];
            assert!(cost <= 14.0 && weight == reached.best().weight(), "{seed} {reached:?}");
            for step in reached.curve() {
                let within = all.iter().filter(|choice| choice.1 <= step.limit());
                let most = within.map(|choice| choice.2).fold(0.0, f64::max);
                assert!(step.weight() <= most && most <= step.upper_bound(), "{seed} {step:?}");
                assert!(step.weight() == most || !step.is_optimal(), "{seed} {step:?}");
            }
        }
    }
}

#[test]
fn a_search_names_the_same_sites_on_any_number_of_threads() {
    const LONG_RING: usize = 300;
    for seed in 0..6 {
        let (mut rng, mut system) = (rng(seed), SetSystem::new(vec![1.0; LONG_RING]).unwrap());
        for first in 0..2 * LONG_RING {
            system.push((0..6).map(|_| (first + rng.random_range(0..25)) % LONG_RING)).unwrap();
        }
        let [one, two, many] = [1, 2, 7].map(|threads| {
            let search = search(Thresholds { threads: Some(threads), ..heuristics_alone(6) });
            (
                search.run(&system),
                search.reach(system.clone(), Limit::Sites(30), false, |_| {}).unwrap(),
            )
        });
        assert!(one == two && two == many, "{seed}");
    }
}

/// Pairs of dear sites spend the whole budget, and leave nothing for the tiny costs that the grid loses.
#[test]
fn a_budget_is_spent_well_where_its_grid_lets_in_too_much() {
    const TINY_SITES: usize = 400;
    let costs = [&[6e5, 4e5, 3e5][..], &[1e-9; TINY_SITES]].concat();
    let weights = [&[90.0, 50.0, 30.0][..], &[1.0; TINY_SITES]].concat();
    let mut system = SetSystem::new(costs).unwrap();
    for (site, weight) in weights.into_iter().enumerate() {
        system.push_with([site], 1, weight).unwrap();
    }
    let reached =
        search(heuristics_alone(2)).reach(system, Limit::Cost(1e6), false, |_| {}).unwrap();
    assert_eq!(reached.best().weight(), 90.0 + 30.0 + TINY_SITES as f64);
}
