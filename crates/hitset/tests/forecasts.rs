//! The planner under the guard: with true, hostile and awkward forecasts.

use hitset::adversary::{Game, Shape};
use hitset::forecast::{Forecast, Planner};
use hitset::{Auto, Effort, Nearest, Range, Region, Sites, Solver, Space};
use hitset_testkit::{any_cap, any_range, inside, layouts, optimum, rng};
use rand::RngExt;
use rand::seq::SliceRandom;

fn quick(forecast: impl IntoIterator<Item = Range>) -> Planner {
    Planner::new(forecast.into_iter().collect()).with_effort(Effort::Quick)
}

/// Two requests at every site but the one that would serve the whole game.
fn hostile(game: &Game) -> Vec<Range> {
    let requests = game.play(Nearest::new()).unwrap().requests().to_vec();
    let decoys = game
        .sites()
        .points()
        .iter()
        .filter(|&&site| !requests.iter().all(|range| range.contains(site)));
    let baits: Vec<_> = decoys
        .map(|site| Range::rectangle(site.x(), site.y(), site.x(), site.y()).unwrap())
        .collect();
    [baits.clone(), baits].concat()
}

#[test]
fn a_hostile_forecast_stays_within_the_guards_bound_in_every_game() {
    let shapes = [Shape::Intervals, Shape::Squares, Shape::Disks];
    let games =
        shapes.into_iter().flat_map(|shape| [Game::halving(shape, 1024), Game::nested(shape, 400)]);
    let mut most_unguarded = 0;
    for game in games.chain([Game::star(1024), Game::hull_trap()]).map(Result::unwrap) {
        most_unguarded = most_unguarded.max(game.play(quick(hostile(&game))).unwrap().opened());
        let outcome = game.play(Auto::with_heuristic(quick(hostile(&game)), 0)).unwrap();
        // The proved ratios have large constants, so the test holds it to far less as well.
        let limit =
            outcome.guarantee().ratio().unwrap().min(9.0 * (game.sites().len() as f64).log2());
        assert!(
            outcome.opened() as f64 <= limit * outcome.optimum() as f64,
            "{}",
            outcome.opened()
        );
    }
    assert!(most_unguarded > 100, "the forecast is not hostile: {most_unguarded}");
}

#[test]
fn a_true_forecast_comes_close_to_the_exact_optimum() {
    let (mut planned, mut blind, mut best) = (0.0, 0.0, 0.0);
    for seed in 0..40 {
        let mut rng = rng(seed);
        let costs: Vec<_> =
            (0..24).map(|_| f64::from(rng.random_range(1..=1 + seed as u32 % 2 * 3))).collect();
        let mut place = || (rng.random_range(0.0..10.0), rng.random_range(0.0..10.0));
        let sites =
            Sites::plane((0..24).map(|_| place())).unwrap().with_costs(costs.clone()).unwrap();
        let mut ranges: Vec<_> =
            (0..30).map(|_| place()).map(|(x, y)| Range::disk(x, y, 2.5).unwrap()).collect();
        best += optimum(
            &costs,
            &ranges.iter().map(|range| inside(sites.points(), range)).collect::<Vec<_>>(),
        );
        let planner = Planner::new(ranges.iter().cloned().collect());
        ranges.shuffle(&mut rng);
        for (total, auto) in
            [(&mut planned, Auto::with_heuristic(planner, 0)), (&mut blind, Auto::new())]
        {
            let mut solver = Solver::new(sites.clone(), auto);
            ranges.iter().for_each(|range| _ = solver.serve(range).unwrap());
            *total += solver.tally().cost();
        }
    }
    assert!(planned <= 1.02 * best && blind > 1.1 * best, "{planned} {blind} {best}");
}

#[test]
fn any_forecast_among_any_sites_opens_one_at_a_time_and_replays() {
    let mut rng = rng(3);
    let mut all: Vec<_> = layouts(&mut rng, 80, 20.0)
        .into_iter()
        .map(|(_, points)| Sites::new(Space::Plane, points).unwrap())
        .collect();
    all.push(Sites::lon_lat((0..80).map(|_| any_cap(&mut rng).centre().xy().into())).unwrap());
    for (sites, forecast_length) in all.iter().flat_map(|sites| [(sites, 0), (sites, 60)]) {
        let wild_costs = sites.ids().map(|_| 10_f64.powi(rng.random_range(-149..=149))).collect();
        for sites in [sites.clone(), sites.clone().with_costs(wild_costs).unwrap()] {
            let is_planar = sites.space() == Space::Plane;
            let ranges: Vec<_> = (0..140)
                .map(|_| if is_planar { any_range(&mut rng, 20.0) } else { any_cap(&mut rng) })
                .collect();
            let fresh = || {
                Solver::new(
                    sites.clone(),
                    Auto::with_heuristic(quick(ranges[..forecast_length].to_vec()), 0),
                )
            };
            let (mut whole, mut resumed) = (fresh(), fresh());
            for (index, range) in ranges.iter().enumerate().skip(50) {
                let decision = whole.serve(range).unwrap();
                assert!(decision.opened().len() <= 1);
                match decision.opened() {
                    _ if index >= 70 => assert_eq!(resumed.serve(range).unwrap(), decision),
                    [] => {}
                    opened => resumed.replay(range, opened).unwrap(),
                }
            }
            assert_eq!(whole.tally().fallbacks(), 0);
        }
    }
}

#[test]
fn a_bad_weight_is_refused() {
    for weight in [-1.0, f64::NAN] {
        assert!(Forecast::new().push(Range::interval(0.0, 1.0).unwrap(), weight).is_err());
    }
}

#[test]
fn one_more_site_changes_the_count_by_less_than_a_hundredth() {
    let mut rng = rng(1);
    let mut place = || (rng.random_range(0.0..200.0), rng.random_range(0.0..200.0));
    let places: Vec<_> = (0..50_001).map(|_| place()).collect();
    let ranges: Vec<_> =
        (0..30_000).map(|_| place()).map(|(x, y)| Range::disk(x, y, 2.5).unwrap()).collect();
    let [fewer, more] = [50_000, 50_001].map(|count| {
        let mut solver =
            Solver::new(Sites::plane(places[..count].iter().copied()).unwrap(), Auto::new());
        ranges.iter().for_each(|range| _ = solver.serve(range).unwrap());
        solver.tally().cost()
    });
    assert!((more / fewer - 1.0).abs() < 0.01, "{fewer} {more}");
}
