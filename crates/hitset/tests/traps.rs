//! Inputs where one site would do and the obvious rules open nearly all.

use hitset::adversary::{Game, Shape};
use hitset::cover::Reweighting;
use hitset::hull::Hull;
use hitset::{
    Algorithm, Auto, Guarded, Lean, Method, Nearest, Range, Region, SiteId, Sites, Solver, Template,
};

fn named(name: &str) -> Box<dyn Algorithm> {
    name.parse::<Method>().unwrap().build(0)
}

/// `auto`, the lean algorithm, and the guard with the worst heuristic there is for these inputs.
fn defenders(proved: &str) -> [Box<dyn Algorithm>; 3] {
    [
        named("auto"),
        Box::new(Lean::new(named(proved))),
        Box::new(Guarded::new(Nearest::new(), named(proved))),
    ]
}

fn limit(sites: usize) -> f64 {
    9.0 * (sites as f64).log2()
}

#[test]
fn nested_and_halving_games_cost_a_logarithm() {
    for (shape, proved) in
        [(Shape::Squares, "bbd"), (Shape::Disks, "ranked-hull"), (Shape::Intervals, "ranking")]
    {
        let traps = [Game::nested(shape, 480)]
            .into_iter()
            .chain((shape == Shape::Disks).then(|| Game::star(4096)));
        for game in traps.chain([Game::halving(shape, 4096)]).map(Result::unwrap) {
            let nearest = game.play(Nearest::new()).unwrap();
            assert_eq!(nearest.opened() as f64, nearest.lower_bound());
            for algorithm in defenders(proved) {
                let outcome = game.play(algorithm).unwrap();
                assert!(
                    outcome.opened() as f64 <= limit(game.sites().len()),
                    "{proved}: {}",
                    outcome.opened()
                );
                assert!(
                    outcome.opened() as f64 >= outcome.lower_bound()
                        || outcome.bound_holds_for() == "nearest"
                );
            }
        }
    }
}

/// Sites at the powers of two on a line. Each range reaches from the first site to just short of the
/// lowest open one, so the adversary follows whatever the algorithm does.
fn chase(algorithm: Box<dyn Algorithm>, range: &dyn Fn(f64) -> Range) -> u64 {
    let mut solver =
        Solver::new(Sites::plane((0..400).map(|i| (2_f64.powi(i), 0.0))).unwrap(), algorithm);
    let mut closed = 400;
    while closed > 0 {
        let range = range(2_f64.powi(closed - 1));
        assert!(range.contains(solver.sites().point(SiteId::new(0))));
        assert!(!solver.serve(&range).unwrap().opened().is_empty());
        closed = solver.open().members().iter().min().unwrap().index() as i32;
    }
    assert_eq!(solver.tally().fallbacks(), 0);
    solver.tally().opened()
}

#[test]
fn an_adaptive_chase_costs_a_logarithm() {
    let homothet = |template: Template, depth: f64| {
        move |x: f64| Range::homothet(&template, 0.875 * x, -depth * x, (1.0 + depth) * x).unwrap()
    };
    let square = |x: f64| Range::rectangle(0.0, -x, 1.875 * x, x).unwrap();
    let disk = |x: f64| Range::disk(0.875 * x, -4.0 * x, 17_f64.sqrt() * x).unwrap();
    let (hexagon, diamond) = (
        homothet(Template::regular(6, 0.0).unwrap(), 0.0),
        homothet(Template::regular(4, 0.0).unwrap(), 4.0),
    );
    let cases: [(&dyn Fn(f64) -> Range, _); 4] = [
        (&square, "bbd"),
        (&disk, "ranked-hull"),
        (&hexagon, "parallelograms"),
        (&diamond, "ranked-hull"),
    ];
    for (range, proved) in cases {
        assert_eq!(chase(named("nearest"), range), 400);
        for algorithm in defenders(proved) {
            let opened = chase(algorithm, range);
            assert!(opened as f64 <= limit(400), "{proved}: {opened}");
        }
    }
}

/// Sites in a row lie just inside one edge of a translate, which slides along them. The last one to
/// stay inside is always the nearest to the centre but for those opened already.
#[test]
fn translates_of_a_regular_polygon_cost_a_logarithm() {
    const COUNT: i32 = 1024;
    for sides in [4, 6, 8] {
        // A flat top, and a row that sinks towards the left, slowly enough to recede from the centre.
        let template = Template::regular(sides, 90.0 + 180.0 / sides as f64).unwrap();
        let top = template.as_regular().unwrap()[0].y();
        let place = |i: i32| (0.1 + f64::from(COUNT - i) * 1e-4, f64::from(i) * 1e-6);
        let sites = Sites::plane((0..COUNT).map(place)).unwrap();
        let ranges: Vec<_> = (0..COUNT)
            .rev()
            .map(|i| Range::homothet(&template, 0.0, place(i).1 + 5e-7 - top, 1.0).unwrap())
            .collect();
        let opened = |algorithm: Box<dyn Algorithm>| {
            let mut solver = Solver::new(sites.clone(), algorithm);
            ranges.iter().for_each(|range| drop(solver.serve(range).unwrap()));
            assert!(
                ranges.iter().all(|range| range.contains(sites.point(SiteId::new(0))))
                    && solver.tally().fallbacks() == 0
            );
            solver.tally().opened() as f64
        };
        assert_eq!(opened(named("nearest")), f64::from(COUNT));
        for name in ["auto", "algo-es", "layered-es", "ranked-hull", "parallelograms"] {
            assert!(opened(Box::new(Lean::new(named(name)))) <= limit(COUNT as usize), "{name}");
        }
    }
}

#[test]
fn the_published_hull_opens_half_the_sites_and_its_repair_does_not() {
    let game = Game::hull_trap().unwrap();
    let [published, ranked] = [Hull::published(), Hull::ranked()]
        .map(|hull| game.play(hull.above_axis()).unwrap().opened());
    assert_eq!((game.sites().len(), published), (16, 8));
    assert!(ranked <= 3, "{ranked}");
}

#[test]
fn the_guard_holds_with_costs_where_cheapest_first_is_fooled() {
    for (sites, hub_cost) in [(1024, 1.5), (4096, 20.0)] {
        let game = Game::star(sites).unwrap();
        let ranges = game.play(Nearest::new()).unwrap().requests().to_vec();
        let priced = game
            .sites()
            .clone()
            .with_costs((0..sites).map(|i| if i == 0 { hub_cost } else { 1.0 }).collect())
            .unwrap();
        let (n, tau) = (sites as f64, (sites as f64).log2());
        let bound = tau + (2.0 * (n + 1.0).ln() + 1.0) * (n.ln() + 3.0);
        for seed in 0..5 {
            // Here the nearest site is the cheapest too.
            let guarded: [Box<dyn Algorithm>; 2] = [
                Box::new(Auto::with_seed(seed)),
                Box::new(Guarded::new(Nearest::new(), Reweighting::new(seed))),
            ];
            for algorithm in guarded {
                let mut solver = Solver::new(priced.clone(), algorithm);
                ranges.iter().for_each(|range| drop(solver.serve(range).unwrap()));
                assert!(
                    solver.tally().cost() <= (bound * hub_cost).min(n / 8.0),
                    "{}",
                    solver.tally().cost()
                );
            }
        }
    }
}

#[test]
fn a_cheap_site_just_outside_is_never_chosen() {
    let sites = Sites::plane([(1.0_f64.next_up(), 0.0), (1.0, 0.0), (0.0, 0.0)])
        .unwrap()
        .with_costs(vec![1e-9, 90.0, 99.0])
        .unwrap();
    for name in ["auto", "reweighting"] {
        for range in [
            Range::disk(0.0, 0.0, 1.0),
            Range::interval(0.0, 1.0),
            Range::half_plane(1.0, 0.0, 1.0),
        ] {
            let decision = Solver::new(sites.clone(), named(name)).serve(&range.unwrap()).unwrap();
            assert!(!decision.opened().is_empty() && !decision.opened().contains(&SiteId::new(0)));
        }
    }
}
