//! Targets, preferences and the figures of each site, against brute force.

mod common;

use common::{Outcome, Town, bits, is_close, unhurried};
use hitset_assign::{
    Preference, Thresholds, cheapest_reaching, order_of_building, shortfalls, sole_weights,
};
use hitset_cover::SetSystem;
use hitset_model::{Answer, Claim, Objective, SiteId};

/// Every third has requests that need two sites.
fn town(seed: u64, site_count: usize) -> Town {
    let town = Town { radius: 5.0, ..Town::new(seed, site_count, 20) };
    Town {
        needs: (0..20)
            .map(|request| 1 + usize::from(seed.is_multiple_of(3) && request % 2 == 0))
            .collect(),
        ..town
    }
}

fn sites_of(bits: u32) -> Vec<SiteId> {
    (0..32).filter(|site| bits >> site & 1 == 1).map(SiteId::new).collect()
}

fn cheapest_covers(town: &Town) -> Vec<Outcome> {
    let outcomes = town.outcomes();
    let (most, _) = town.best(&outcomes, Objective::CheapestCover, 0.0);
    let (_, least) = town.best(&outcomes, Objective::CheapestCover, most);
    outcomes.into_iter().filter(|own| own.weight == most && own.cost == least).collect()
}

#[test]
fn a_target_is_reached_at_the_least_cost() {
    for seed in 0..90 {
        let mut town = Town { given: Vec::new(), ..town(seed, 9) };
        if seed % 4 == 0 {
            town.costs = Some((1..10).map(|site| f64::from(site).sqrt()).collect());
        }
        let mut system = SetSystem::new(town.costs.clone().unwrap_or(vec![1.0; 9])).unwrap();
        for request in 0..20 {
            system
                .push_with(
                    (0..9).filter(|&site| town.value(site, request).is_some()),
                    town.needs[request],
                    town.weights[request],
                )
                .unwrap();
        }
        let weight = (seed % 10) as f64 / 9.0 * town.weights.iter().sum::<f64>();
        let (_, least) = town.best(&town.outcomes(), Objective::CheapestCover, weight);
        let Some(found) = cheapest_reaching(&system, weight, &unhurried(), &mut |_, _| {}).unwrap()
        else {
            assert!(least.is_infinite(), "{town:?}");
            continue;
        };
        assert!(town.nearest(found.sites().iter().map(|site| 1 << site).sum()).weight >= weight);
        assert!(
            found.is_optimal() && is_close(found.cost(), least),
            "{found:?} for {least}: {town:?}"
        );
    }
}

#[test]
fn of_all_cheapest_covers_the_preferred_one_is_taken() {
    let mut changed = 0;
    for seed in 0..90 {
        let town = town(seed, 11);
        let covers = cheapest_covers(&town);
        let preferred = |preference: Preference| {
            let claim = Claim::new(Objective::CheapestCover, sites_of(covers[0].bits), 0.0);
            let outcome = town.nearest(bits(
                preference
                    .apply(claim, &town.candidates(), &town.demand(), &unhurried())
                    .unwrap()
                    .sites(),
            ));
            assert!(outcome.cost == covers[0].cost && outcome.weight == covers[0].weight);
            outcome
        };
        let (near, backup) = (preferred(Preference::Near), preferred(Preference::Backup));
        let has_a_spare_site = |cover: &Outcome| {
            covers.iter().any(|own| own.bits != cover.bits && own.bits & !cover.bits == 0)
        };
        let mut lean = covers.iter().filter(|own| !has_a_spare_site(own));
        assert!(
            !has_a_spare_site(&near) && lean.all(|own| own.travel >= near.travel - 1e-9),
            "{town:?}"
        );
        assert!(covers.iter().all(|own| own.backup <= backup.backup), "{town:?}");
        changed +=
            usize::from(near.bits != covers[0].bits) + usize::from(backup.bits != covers[0].bits);
    }
    assert!(changed > 40);
}

#[test]
fn among_many_sites_swaps_keep_the_cover_and_suit_the_preference() {
    let town = Town { radius: 3.0, costs: None, given: Vec::new(), ..Town::new(5, 120, 300) };
    let (candidates, demand) = (town.candidates(), town.demand());
    let mut system = SetSystem::new(vec![1.0; 120]).unwrap();
    (0..300).for_each(|request| {
        _ = system.push((0..120).filter(|&site| town.value(site, request).is_some()))
    });
    let cover = unhurried().time_limit(std::time::Duration::ZERO).run(&system);
    let claim = Claim::new(
        Objective::CheapestCover,
        cover.sites().iter().map(|&site| SiteId::new(site)).collect(),
        0.0,
    );
    let recounted = |claim: Claim| Answer::recount(&candidates, demand.clone(), claim).unwrap();
    let [near, backup] = [Preference::Near, Preference::Backup].map(|own| {
        recounted(own.apply(claim.clone(), &candidates, &demand, &unhurried()).unwrap())
    });
    let plain = recounted(claim);
    assert!(near.cost() <= plain.cost() && backup.cost() <= plain.cost());
    assert!(near.journeys().unwrap().mean() < plain.journeys().unwrap().mean());
    assert!(backup.journeys().unwrap().backup_weight() > plain.journeys().unwrap().backup_weight());
}

#[test]
fn each_site_in_the_order_of_building_adds_the_most_and_is_alone_worth_what_its_loss_would_be() {
    for seed in 0..60 {
        let town = town(seed, 10);
        let chosen = 0b11_0110_1101 & !town.given_bits();
        let claim = Claim::new(Objective::MostWeightWithSites(10), sites_of(chosen), 1e6);
        let answer = Answer::recount(&town.candidates(), town.demand(), claim).unwrap();
        let (mut built, all) = (0, town.nearest(chosen));
        for site in order_of_building(&answer).unwrap() {
            let most = sites_of(chosen & !built)
                .iter()
                .map(|own| town.nearest(built | 1 << own.index()).weight)
                .fold(0.0, f64::max);
            built |= 1 << site.index();
            assert!(town.nearest(built).weight == most || town.needs.contains(&2), "{town:?}");
        }
        assert_eq!(built, chosen);
        for (site, sole) in answer.open_in_order().iter().zip(sole_weights(&answer).unwrap()) {
            let others = Town {
                given: town.given.iter().copied().filter(|&own| own != site.index()).collect(),
                ..town.clone()
            };
            assert_eq!(
                sole,
                all.weight - others.nearest(chosen & !(1 << site.index())).weight,
                "{town:?}"
            );
        }
        let assigned: f64 = answer
            .open_in_order()
            .iter()
            .map(|&site| answer.journeys().unwrap().assigned_weight(site))
            .sum();
        assert!(
            assigned == all.weight
                && is_close(answer.journeys().unwrap().weighted_sum().unwrap(), all.travel)
        );
    }
}

#[test]
fn among_capacities_the_figures_follow_the_room() {
    let mut short_count = 0;
    for seed in 0..60 {
        let town = Town { given: Vec::new(), ..Town::new(seed, 5, 4).with_capacities(true) };
        let (answer, outcomes) = (
            town.answer(Objective::MostWeightWithSites(2), Thresholds::default(), false),
            town.outcomes(),
        );
        let most = |open: u32| {
            outcomes
                .iter()
                .filter(|own| own.bits & !open == 0)
                .map(|own| own.weight)
                .fold(0.0, f64::max)
        };
        let open = bits(answer.chosen());
        for (site, sole) in answer.chosen().iter().zip(sole_weights(&answer).unwrap()) {
            assert!(is_close(sole, most(open) - most(open & !(1 << site.index()))), "{town:?}");
        }
        if let Some(first) = order_of_building(&answer).unwrap().first() {
            assert!(
                answer
                    .chosen()
                    .iter()
                    .all(|site| most(1 << site.index()) <= most(1 << first.index()))
            );
        }
        // A request is in a shortfall just if it is full, and then all of its open sites are.
        let (journeys, all) = (answer.journeys().unwrap(), shortfalls(&answer));
        assert_eq!(
            all.iter().map(|own| own.requests.len() as u64).sum::<u64>(),
            answer.count().full()
        );
        for own in &all {
            assert_eq!(
                own.sites.iter().map(|&site| journeys.assigned_load(site)).sum::<f64>(),
                own.capacity,
                "{town:?}"
            );
            let lacking = |&request: &usize| {
                town.loads[request] * answer.allocation().unwrap().unserved_share(request)
            };
            assert!(is_close(own.lacking, own.requests.iter().map(lacking).sum()));
            short_count += 1;
        }
    }
    assert!(short_count > 10);
}
