//! The hindsight search and online reweighting against brute-force optima.

use std::time::Duration;

use hitset_cover::{Reweighter, Search, SetSystem};
use hitset_testkit::{Rng, optimum, rng};
use rand::RngExt;

fn instance(rng: &mut Rng, round: usize) -> (Vec<f64>, Vec<Vec<usize>>) {
    let count = 1 + round % 17;
    let mut cost = || match round % 5 {
        0 => 1.0,
        1 => 0.1,
        2 => f64::from(rng.random_range(1..6)),
        3 => rng.random_range(1.0..3.0),
        _ => 10_f64.powf(rng.random_range(-9.0..9.0)),
    };
    let costs = (0..count).map(|_| cost()).collect();
    let set = |_| (0..rng.random_range(2..5)).map(|_| rng.random_range(0..count)).collect();
    (costs, (0..round % 41).map(set).collect())
}

#[test]
fn cover_and_bound_enclose_the_optimum_with_or_without_time() {
    let mut rng = rng(1);
    let mut gaps = 0;
    for round in 0..700 {
        let (costs, sets) = instance(&mut rng, round);
        let mut system = SetSystem::new(costs.clone()).unwrap();
        assert!(sets.iter().all(|set| system.push(set.iter().copied()).unwrap()));
        let exact = optimum(&costs, &sets);
        for limit in [Duration::ZERO, Duration::MAX] {
            let found = Search::new().time_limit(limit).run(&system);
            assert!(sets.iter().all(|set| set.iter().any(|site| found.sites().contains(site))));
            let summed: f64 = found.sites().iter().map(|&site| costs[site]).sum();
            assert!((found.cost() - summed).abs() <= 1e-14 * summed);
            assert!(
                found.lower_bound() <= exact && exact <= found.cost() * (1.0 + 1e-14),
                "{found:?} {exact}"
            );
            assert!(found.is_optimal() || limit.is_zero());
            assert!(!found.is_optimal() || found.cost() <= exact * (1.0 + 1e-14));
            gaps += usize::from(!found.is_optimal());
        }
    }
    assert!(gaps > 100);
}

#[test]
fn the_fractional_cover_and_its_rounding_stay_within_their_bounds() {
    let mut rng = rng(2);
    for round in 0..200 {
        let (costs, sets) = instance(&mut rng, round);
        let (exact, factor) = (optimum(&costs, &sets), 2.0 * (costs.len() as f64 + 1.0).ln());
        let mut spent = 0.0;
        for seed in 0..20 {
            let mut online = Reweighter::new(costs.clone(), seed).unwrap();
            let mut open = Vec::new();
            for set in &sets {
                let (was_hit, new) = (
                    set.iter().any(|site| open.contains(site)),
                    online.serve(set.iter().copied()).unwrap(),
                );
                assert!(new.is_empty() == was_hit && new.iter().all(|site| set.contains(site)));
                assert!(
                    was_hit
                        || set.iter().map(|&site| online.fractions()[site]).sum::<f64>()
                            > 1.0 - 1e-9
                );
                open.extend(new);
            }
            let fractional: f64 =
                online.fractions().iter().zip(&costs).map(|(x, cost)| x * cost).sum();
            assert!(fractional <= factor * exact * (1.0 + 1e-9));
            spent += open.iter().map(|&site| costs[site]).sum::<f64>() / 20.0;
        }
        assert!(spent <= (factor + 1.0) * ((sets.len().max(1) as f64).ln() + 3.0) * exact);
    }
}

#[test]
fn reweighting_finds_a_hub_that_cheapest_first_never_would() {
    let costs: Vec<_> = (0..=2000).map(|site| if site == 0 { 3.0 } else { 1.0 }).collect();
    for seed in 0..20 {
        let mut online = Reweighter::new(costs.clone(), seed).unwrap();
        let opened: usize = (1..=2000).map(|spoke| online.serve([0, spoke]).unwrap().len()).sum();
        assert!(opened < 30, "{opened}");
    }
}

#[test]
fn bad_systems_are_refused() {
    assert!(SetSystem::new(vec![-1.0]).is_err() && Reweighter::new(vec![f64::NAN], 0).is_err());
    let mut system = SetSystem::new(vec![1.0]).unwrap();
    assert!(system.push([1]).is_err() && !system.push([]).unwrap());
}
