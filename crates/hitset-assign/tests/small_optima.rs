//! Answers and bounds against brute force, for every objective, with and without capacities.

mod common;

use common::{Town, check, is_close};
use hitset_assign::Thresholds;
use hitset_model::{Measure, Objective};

/// Enough for any of these proofs, and few enough that a test which cannot prove ends soon.
fn ample() -> Thresholds {
    Thresholds { most_rounds: 12, ..Thresholds::default() }
}

fn assert_proved(town: &Town) {
    let outcomes = town.outcomes();
    for objective in town.objectives() {
        let answer = town.answer(objective, ample(), false);
        assert!(
            check(town, &outcomes, &answer) && answer.is_optimal(),
            "{objective:?} of {town:?} gave {:?} for {}, bound {} {:?}",
            answer.travel(),
            answer.count().covered_weight(),
            answer.bound(),
            answer.weight_bound()
        );
    }
}

#[test]
fn the_least_travel_is_found_and_proved() {
    (0..120).for_each(|seed| assert_proved(&Town::new(seed, 10, 24)));
}

#[test]
fn so_is_every_objective_with_whole_requests() {
    (0..120).for_each(|seed| assert_proved(&Town::new(seed, 5, 6).with_capacities(false)));
}

#[test]
fn so_is_every_objective_with_split_requests() {
    (0..120).for_each(|seed| assert_proved(&Town::new(seed, 5, 4).with_capacities(true)));
}

#[test]
fn loads_that_are_no_short_decimals_fit_as_the_whole_ones_do() {
    for seed in 0..40 {
        let whole = Town::new(seed, 5, 4).with_capacities(seed % 2 == 0);
        let in_thirds = |amounts: &Vec<f64>| amounts.iter().map(|own| own / 3.0).collect();
        let town = Town {
            loads: in_thirds(&whole.loads),
            capacities: whole.capacities.as_ref().map(in_thirds),
            ..whole.clone()
        };
        let outcomes = whole.outcomes();
        for objective in town.objectives() {
            assert!(
                check(&whole, &outcomes, &town.answer(objective, ample(), false)),
                "{objective:?} of {town:?}"
            );
        }
    }
}

/// The bound of the relaxation alone, on lists that are cut short, and with few of the sites listed.
#[test]
fn the_paths_of_large_instances_keep_their_bounds_true() {
    let (mut best_count, mut close_count, mut count) = (0, 0, 0);
    for seed in 0..90 {
        let town = match seed % 3 {
            0 => Town::new(seed, 5, 6).with_capacities(false),
            1 => Town::new(seed, 5, 4).with_capacities(true),
            _ => Town::new(seed, 12, 30),
        };
        let (outcomes, pairs) = (town.outcomes(), town.sites.len() * town.requests.len());
        for most_pairs in [pairs, pairs / 2] {
            let thresholds = Thresholds {
                pairs_listed_anyway: 0,
                most_pairs,
                most_rounds: 4,
                branches: seed % 2 == 0,
                ..Thresholds::default()
            };
            for objective in town.objectives() {
                let answer = town.answer(objective, thresholds, false);
                best_count += usize::from(check(&town, &outcomes, &answer));
                close_count +=
                    usize::from(answer.bound() >= 0.8 * answer.travel().unwrap_or(answer.cost()));
                count += 1;
            }
        }
    }
    assert!(
        10 * best_count > 8 * count && 10 * close_count > 7 * count,
        "{best_count} best and {close_count} close of {count}"
    );
}

#[test]
fn each_row_of_a_curve_is_the_best_for_its_limit() {
    for seed in 0..24 {
        let town = if seed % 2 == 0 {
            Town::new(seed, 8, 16)
        } else {
            Town::new(seed, 5, 6).with_capacities(false)
        };
        let outcomes = town.outcomes();
        for measure in common::MEASURES {
            let with =
                |count| Objective::LeastTravel { measure, max_sites: Some(count), budget: None };
            let answer = town.answer(with(3), ample(), true);
            let steps = answer.curve().unwrap().steps();
            assert!(steps.iter().map(|step| step.limit).eq([0.0, 1.0, 2.0, 3.0]));
            for step in steps {
                let (most, least) = town.best(&outcomes, with(step.limit as usize), step.weight);
                let bits =
                    step.sites.as_ref().unwrap().iter().map(|site| 1 << site.index()).sum::<u32>();
                let of_its_sites: Vec<_> =
                    outcomes.iter().filter(|own| own.bits == bits).copied().collect();
                let with_its_sites =
                    town.best(&of_its_sites, with(step.limit as usize), step.weight);
                assert!(is_close(with_its_sites.0, most) && is_close(with_its_sites.1, least));
                assert!(
                    step.is_optimal
                        && is_close(step.weight, most)
                        && is_close(step.travel.unwrap_or(0.0), least),
                    "{step:?} of {town:?}"
                );
            }
        }
    }
}

#[test]
fn a_request_without_weight_is_served_all_the_same() {
    for seed in 0..40 {
        let mut town = Town { radius: 7.0, ..Town::new(seed, 8, 12) };
        town.weights.iter_mut().step_by(1 + seed as usize % 3).for_each(|weight| *weight = 0.0);
        town.capacities = (seed % 2 == 0).then(|| vec![100.0; 8]);
        for measure in common::MEASURES {
            let answer = town.answer(
                Objective::LeastTravel { measure, max_sites: Some(6), budget: None },
                ample(),
                false,
            );
            assert_eq!(
                answer.count().of(hitset_model::Standing::Uncovered),
                0,
                "{measure:?} of {town:?}"
            );
        }
    }
}

#[test]
fn a_target_need_not_serve_those_without_weight() {
    for seed in 0..40 {
        let mut town = Town::new(seed, 5, 6).with_capacities(false);
        town.weights.iter_mut().step_by(2).for_each(|weight| *weight = 0.0);
        let answer = town.answer(Objective::CheapestReaching(1.0), ample(), false);
        assert!(check(&town, &town.outcomes(), &answer), "{town:?}");
    }
}

#[test]
fn degenerate_instances_get_an_answer() {
    let extremes = [0.0, 1e-150, 1e-9, 1.0, 1e15, 1e150];
    for (seed, (site_count, request_count)) in
        (0..96).zip([(0, 3), (3, 0), (1, 1), (4, 5)].into_iter().cycle())
    {
        let mut town = Town { given: Vec::new(), ..Town::new(seed, site_count, request_count) };
        let pick = |turn: usize| {
            extremes[(seed as usize / 4 + turn * (seed as usize / 24)) % extremes.len()]
        };
        town.weights = (0..request_count).map(pick).collect();
        town.costs = Some((0..site_count).map(|turn| pick(turn + 1)).collect());
        if seed % 8 >= 4 {
            town.requests.fill((0.0, 0.0));
            (town.capacities, town.may_split) =
                (Some([0.0, 5.0, f64::INFINITY, 9.0][..site_count].to_vec()), seed % 16 >= 8);
        }
        for objective in town.objectives() {
            let answer =
                town.answer(objective, Thresholds { most_rounds: 3, ..ample() }, seed % 5 == 0);
            assert!(
                answer.bound().is_finite() && answer.count().requests() == request_count as u64,
                "{objective:?} of {town:?}"
            );
        }
    }
}

#[test]
fn a_proved_answer_is_the_same_on_any_number_of_threads() {
    let town = Town::new(7, 60, 200);
    let (candidates, demand) = (town.candidates(), town.demand());
    let objective =
        Objective::LeastTravel { measure: Measure::Total, max_sites: Some(9), budget: None };
    let [one, two] = [1, 2].map(|threads| {
        let search = common::unhurried().with_thresholds(hitset_cover::Thresholds {
            threads: Some(threads),
            ..Default::default()
        });
        hitset_assign::Solver::new(&candidates, &demand)
            .solve(objective, &search, &mut |_, _| {})
            .unwrap()
    });
    assert_eq!(one.sites(), two.sites());
}
