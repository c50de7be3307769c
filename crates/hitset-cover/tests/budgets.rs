//! Budgets, curves and needs against every choice of sites.

use std::time::Duration;

use hitset_cover::{Limit, Search, SetSystem, Step};
use hitset_testkit::{Rng, choices, rng};
use rand::RngExt;

type Sets = Vec<(Vec<usize>, usize, f64)>;

fn instance(rng: &mut Rng, round: usize) -> (Vec<f64>, Sets, SetSystem) {
    let count = 1 + round % 11;
    let number = |rng: &mut Rng, kind: usize| match kind {
        0 => 1.0,
        1 => f64::from(rng.random_range(1..6)),
        2 => f64::from(rng.random_range(1..6)) / 10.0,
        3 => rng.random_range(1.0..3.0),
        _ => 10_f64.powf(rng.random_range(-3.0..3.0)),
    };
    let costs: Vec<_> = (0..count).map(|_| number(rng, round % 5)).collect();
    let set = |_| {
        let members = (0..rng.random_range(1..6)).map(|_| rng.random_range(0..count)).collect();
        (members, rng.random_range(1..=1 + round % 3), number(rng, round / 5 % 5))
    };
    let sets: Sets = (0..round % 29).map(set).collect();
    let mut system = SetSystem::new(costs.clone()).unwrap();
    for (members, need, weight) in &sets {
        system.push_with(members.iter().copied(), *need, *weight).unwrap();
    }
    (costs, sets, system)
}

fn is_close(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-11 * a.abs().max(1.0)
}

#[test]
fn each_row_and_its_bound_enclose_the_most_weight_with_or_without_time() {
    let (mut rng, mut gaps) = (rng(1), 0);
    for round in 0..600 {
        let (costs, sets, system) = instance(&mut rng, round);
        let all = choices(&costs, &sets);
        let limit = match round % 2 {
            0 => Limit::Sites(rng.random_range(0..6)),
            _ => Limit::Cost(
                (rng.random_range(0.0..0.7) * costs.iter().sum::<f64>() * 10.0).round() / 10.0,
            ),
        };
        let fits = |&(chosen, cost, _): &(u32, f64, f64), amount: f64| match limit {
            Limit::Sites(_) => f64::from(chosen.count_ones()) <= amount,
            _ => cost <= amount * (1.0 + 1e-14),
        };
        for time in [Duration::ZERO, Duration::MAX] {
            let reached = Search::new()
                .time_limit(time)
                .reach(system.clone(), limit, round % 4 < 2, |_| {})
                .unwrap();
            let choice = all[reached.sites().iter().map(|site| 1 << site).sum::<usize>()];
            assert!(
                fits(&choice, limit.amount()) && is_close(choice.2, reached.best().weight()),
                "{round}"
            );
            assert!(is_close(choice.1, reached.best().cost()));
            let mut check = |step: &Step| {
                let within = || all.iter().filter(|choice| fits(choice, step.limit()));
                let most = within().map(|choice| choice.2).fold(0.0, f64::max);
                assert!(most <= step.upper_bound(), "{round} {step:?} {most}");
                assert!(
                    within().any(|choice| is_close(choice.2, step.weight())),
                    "{round} {step:?}"
                );
                assert!(if step.is_optimal() {
                    is_close(step.weight(), most)
                } else {
                    time.is_zero()
                });
                gaps += usize::from(!step.is_optimal());
            };
            reached.curve().iter().chain([reached.best()]).for_each(&mut check);
        }
    }
    assert!(gaps > 100);
}

#[test]
fn a_cover_with_needs_and_its_bounds_enclose_the_optimum() {
    let mut rng = rng(2);
    for round in 0..600 {
        let (costs, sets, system) = instance(&mut rng, round);
        let all = choices(&costs, &sets);
        let everything = all[all.len() - 1].2;
        let least = all
            .iter()
            .filter(|choice| choice.2 == everything)
            .map(|choice| choice.1)
            .fold(f64::MAX, f64::min);
        for time in [Duration::ZERO, Duration::MAX] {
            let found = Search::new().time_limit(time).run(&system);
            assert_eq!(
                all[found.sites().iter().map(|site| 1 << site).sum::<usize>()].2,
                everything
            );
            assert!(found.lower_bound() <= least, "{round} {found:?} {least}");
            assert!(
                if found.is_optimal() { is_close(found.cost(), least) } else { time.is_zero() },
                "{round}"
            );
        }
        let [quick, thorough] =
            [0, usize::MAX].map(|visits| system.clone().into_lower_bound(visits));
        assert!(
            quick <= least && thorough <= least && thorough >= least / 2.0,
            "{round} {thorough} {least}"
        );
    }
}

#[test]
fn a_curve_has_a_row_for_each_step_and_ends_at_full_cover() {
    let mut system = SetSystem::new(vec![0.1, 0.2, 0.4]).unwrap();
    (0..3).for_each(|site| assert!(system.push([site]).unwrap()));
    let rows = |limit| -> Vec<_> {
        let reached = Search::new().reach(system.clone(), limit, true, |_| {}).unwrap();
        reached.curve().iter().map(|step| (step.limit(), step.weight())).collect()
    };
    assert_eq!(rows(Limit::Sites(usize::MAX)), [(0.0, 0.0), (1.0, 1.0), (2.0, 2.0), (3.0, 3.0)]);
    assert_eq!(rows(Limit::Cost(0.3)), [(0.0, 0.0), (0.1, 1.0), (0.2, 1.0), (0.3, 2.0)]);
    assert!(Search::new().reach(system, Limit::Cost(f64::NAN), false, |_| {}).is_err());
}
