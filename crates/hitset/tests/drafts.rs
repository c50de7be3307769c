//! The planner's drafts for a forecast that is too large to anneal, and for no forecast at all.

use std::time::Duration;

use hitset::cover::{Search, SetSystem, Thresholds};
use hitset::forecast::{Forecast, Planner};
use hitset::{Algorithm, Effort, Lookahead, Range, SiteId, SiteSet, Sites, Solver};
use hitset_testkit::rng;
use rand::RngExt;

/// One place to a unit of area.
fn even_places(seed: u64, count: usize) -> Vec<(f64, f64)> {
    let (mut rng, side) = (rng(seed), (count as f64).sqrt());
    (0..count).map(|_| (rng.random_range(0.0..side), rng.random_range(0.0..side))).collect()
}

fn sites(places: &[(f64, f64)]) -> Sites {
    Sites::plane(places.iter().copied()).unwrap()
}

/// The last place asks first. `radius` is given each one's turn.
fn disks(places: &[(f64, f64)], mut radius: impl FnMut(usize) -> f64) -> Vec<Range> {
    let turns = places.iter().rev().enumerate();
    turns.map(|(turn, &(x, y))| Range::disk(x, y, radius(turn)).unwrap()).collect()
}

fn planner(forecast: &[Range]) -> Planner {
    Planner::new(forecast.iter().cloned().collect()).with_effort(Effort::Quick)
}

fn opened(sites: &Sites, stream: &[Range], algorithm: impl Algorithm) -> Vec<SiteId> {
    let mut solver = Solver::new(sites.clone(), algorithm);
    stream.iter().for_each(|range| _ = solver.serve(range).unwrap());
    solver.open().members().to_vec()
}

/// The cost of the best cover that a fixed amount of work finds, beside some open sites.
fn hindsight(open: &SiteSet, stream: &[Range], need: usize) -> f64 {
    let mut system = SetSystem::over(open.sites());
    for range in stream {
        let mut members = Vec::new();
        open.sites().for_each_in(range, |site, _| members.push(site));
        let (served_by, closed): (Vec<_>, Vec<_>) =
            members.into_iter().partition(|&site| open.contains(site));
        let lack = need.saturating_sub(served_by.len());
        system.push_with(closed.into_iter().map(SiteId::index), lack, 1.0).unwrap();
    }
    let work = Thresholds { most_visits: 1e8, ..Thresholds::default() };
    Search::new().time_limit(Duration::MAX).with_thresholds(work).run(&system).cost()
}

#[test]
fn a_large_forecast_comes_close_to_hindsight_with_needs_costs_and_open_sites() {
    let places = even_places(1, 30_000);
    let stream = disks(&places, |_| 4.5);
    let costs = (0..places.len()).map(|site| 1.0 + (site % 3) as f64 / 4.0).collect();
    let priced = sites(&places).with_costs(costs).unwrap();
    for (sites, need, open_count) in [(sites(&places), 1, 0), (priced, 2, 300)] {
        let mut open = SiteSet::new(sites);
        (0..open_count).for_each(|site| _ = open.insert(SiteId::new(site)));
        let best = hindsight(&open, &stream, need);
        let mut solver = Solver::with_open(open, planner(&stream).with_need(need));
        stream.iter().for_each(|range| _ = solver.serve_needing(range, need).unwrap());
        let cost = solver.tally().cost();
        assert!(cost <= 1.03 * best, "{cost} against {best} with a need of {need}");
    }
}

#[test]
fn a_large_forecast_keeps_its_gain_after_a_few_requests_that_it_lacks() {
    let places = even_places(2, 30_000);
    let (sites, stream) = (sites(&places), disks(&places, |_| 4.5));
    let exact = opened(&sites, &stream, planner(&stream)).len() as f64;
    let lacking = opened(&sites, &stream, planner(&stream[3..])).len() as f64;
    assert!(lacking <= 1.03 * exact, "{lacking} against {exact}");
}

#[test]
fn the_planner_says_when_a_forecast_is_too_large_for_its_effort() {
    let is_short = |count, radius: f64, chance| {
        let (places, mut forecast) = (even_places(3, count), Forecast::new());
        disks(&places, |_| radius)
            .into_iter()
            .for_each(|disk| forecast.push(disk, chance).unwrap());
        let sites = sites(&places);
        let mut planner =
            Planner::new(forecast).with_effort(Effort::Quick).with_sites(sites.clone());
        let mut shares = Vec::new();
        planner.prepare(&SiteSet::new(sites), &mut |done| shares.push(done));
        assert!(shares.is_sorted() && shares.last() == Some(&1.0), "{shares:?}");
        planner.is_short_of_work()
    };
    // Annealed whole, and covered with visits to spare.
    assert!(!is_short(2000, 3.0, 1.0) && !is_short(10_000, 3.0, 1.0));
    // Covered in haste, and thinned since it is too unlikely to cover.
    assert!(is_short(60_000, 4.5, 1.0) && is_short(30_000, 4.5, 0.1));
}

#[test]
fn with_no_forecast_a_draft_beats_the_lookahead_on_a_long_stream() {
    // The greatest radius over the least, and the most sites over the lookahead's.
    for (spread, most_share) in [(1.0_f64, 0.95), (2.0, 0.985)] {
        let (mut drafted, mut looked) = (0, 0);
        for seed in 0..4 {
            let (places, mut rng) = (even_places(seed, 4000), rng(seed + 100));
            let sites = sites(&places[..1500]);
            let mut stream = disks(&places, |_| 3.0 * spread.powf(rng.random()));
            rand::seq::SliceRandom::shuffle(&mut stream[..], &mut rng);
            drafted += opened(&sites, &stream, Planner::new(Forecast::new()).cautious()).len();
            looked += opened(&sites, &stream, Lookahead::new()).len();
        }
        assert!(drafted as f64 <= most_share * looked as f64, "{drafted} against {looked}");
    }
}

#[test]
fn the_lookahead_picks_where_a_draft_would_lose() {
    let places = even_places(5, 5300);
    let drafts = |site_count, stream: &[Range], planner: Planner| {
        let sites = sites(&places[..site_count]);
        let lookahead = Lookahead::new().with_effort(Effort::Quick);
        opened(&sites, stream, planner) != opened(&sites, stream, lookahead)
    };
    let (bold, cautious) = (|| planner(&[]), || planner(&[]).cautious());
    let (elsewhere, at_sites) = (&places[5000..], &places[..300]);

    // Among many sites, caution wants requests at them, or few of them in reach.
    assert!(!drafts(5000, &disks(elsewhere, |_| 3.5), cautious()));
    assert!(drafts(5000, &disks(elsewhere, |_| 3.5), bold()));
    assert!(drafts(2000, &disks(elsewhere, |_| 5.0), cautious()));
    assert!(drafts(5000, &disks(at_sites, |_| 3.5), cautious()));
    assert!(drafts(5000, &disks(elsewhere, |_| 1.5), cautious()));

    // Sizes may vary widely, but not very widely, nor among many sites, nor in a sweep.
    let by_turns = |large: f64| move |turn: usize| [3.0, large][turn % 2];
    assert!(drafts(2000, &disks(at_sites, by_turns(6.0)), bold()));
    assert!(!drafts(2000, &disks(at_sites, by_turns(12.0)), bold()));
    assert!(!drafts(5000, &disks(at_sites, by_turns(6.0)), bold()));
    let mut swept = places[..2000].to_vec();
    swept.sort_by(|a, b| a.0.total_cmp(&b.0));
    assert!(!drafts(2000, &disks(&swept, by_turns(6.0)), bold()));
}

#[test]
fn a_run_that_learns_its_sizes_goes_on_from_a_replay_as_if_never_stopped() {
    let places = even_places(6, 1000);
    let (sites, stream) =
        (sites(&places[..400]), disks(&places, |turn| 2.0 + (turn % 7) as f64 / 3.0));
    for stop in [3, 20, 150] {
        let fresh = || Solver::new(sites.clone(), planner(&[]).cautious());
        let (mut whole, mut resumed) = (fresh(), fresh());
        for (index, range) in stream.iter().enumerate() {
            let decision = whole.serve(range).unwrap();
            match decision.opened() {
                _ if index >= stop => assert_eq!(resumed.serve(range).unwrap(), decision),
                [] => {}
                opened => resumed.replay(range, opened).unwrap(),
            }
        }
    }
}
