//! What every algorithm promises, in every form and on every shape, checked by brute force.

use hitset::{
    Algorithm, Auto, Lean, Method, Point, Range, Region, SiteId, SiteSet, Sites, Solver, Space,
    Status, Template,
};
use hitset_testkit::{
    Rng, any_cap, any_range, convex_templates, coordinate, holed_template, inside, layouts,
    optimum, rng,
};
use rand::RngExt;

const SIDE: f64 = 16.0;

/// A stream for each family of planar ranges, and one that mixes them.
fn streams(rng: &mut Rng, length: usize) -> Vec<Vec<Range>> {
    let mut stream = |range: &dyn Fn([f64; 4]) -> Result<Range, hitset::Error>| -> Vec<_> {
        let limits = [(-2.0, SIDE + 2.0), (-2.0, SIDE + 2.0), (0.3, 7.0), (0.3, 7.0)];
        (0..length)
            .map(|_| range(limits.map(|(low, high)| coordinate(rng, low, high))).unwrap())
            .collect()
    };
    let mut streams = vec![
        stream(&|[x, y, a, _]| Range::disk(x, y, a)),
        stream(&|[x, y, a, b]| Range::rectangle(x, y, x + a, y + b)),
        stream(&|[x, y, a, _]| Range::bottomless(x, x + a, y)),
        stream(&|[x, _, a, _]| Range::interval(x, x + a / 4.0)),
        stream(&|[x, y, a, b]| {
            Range::half_plane(
                x - 8.5,
                y - 8.0,
                a * b + 16.0 * ((x - 8.5).min(0.0) + (y - 8.0).min(0.0)),
            )
        }),
    ];
    let regular = [(4, 0.0), (5, 90.0), (8, 0.0)]
        .map(|(sides, degrees)| Template::regular(sides, degrees).unwrap());
    let others = [holed_template(), Template::lp(3.0).unwrap(), Template::lp(1.0).unwrap()];
    for template in convex_templates().iter().chain(&regular).chain(&others) {
        streams.push(stream(&|[x, y, a, _]| Range::homothet(template, x, y, a)));
    }
    streams.extend(
        regular.iter().map(|template| stream(&|[x, y, _, _]| Range::homothet(template, x, y, 3.0))),
    );
    streams.push((0..length).map(|_| any_range(rng, SIDE)).collect());
    streams
}

/// Each algorithm that fits a stream, as published and lean.
fn entrants(
    sites: &Sites,
    ranges: &[Range],
) -> impl Iterator<Item = (String, Box<dyn Fn() -> Box<dyn Algorithm>>)> {
    let closed = SiteSet::new(sites.clone());
    Method::all().filter(move |method| method.fits(ranges, &closed)).flat_map(|method| {
        let published: Box<dyn Fn() -> Box<dyn Algorithm>> = Box::new(move || method.build(3));
        [
            (method.to_string(), published),
            (format!("lean {method}"), Box::new(move || Box::new(Lean::new(method.build(3))))),
        ]
    })
}

fn play(name: &str, sites: &Sites, ranges: &[Range], algorithm: Box<dyn Algorithm>) -> Solver {
    let mut solver = Solver::new(sites.clone(), algorithm);
    let mut open: Vec<SiteId> = Vec::new();
    for range in ranges {
        let holds = |site: &SiteId| range.contains(sites.point(*site));
        let expected = match () {
            () if open.iter().any(holds) => Status::Covered,
            () if sites.ids().any(|site| holds(&site)) => Status::Opened,
            () => Status::Unreachable,
        };
        let decision = solver.serve(range).unwrap();
        assert_eq!(decision.status(), expected, "{name} {range:?}");
        assert!(decision.opened().iter().all(|site| !open.contains(site)));
        assert!(decision.opened().len() <= 1 || !(name.starts_with("lean") || name == "auto"));
        open.extend(decision.opened());
        assert!(
            decision.site().is_none_or(|site| open.contains(site) && holds(site)),
            "{name} {range:?}"
        );
        assert_eq!(solver.open().members(), open, "{name} withdrew a site");
    }
    solver
}

#[test]
fn every_request_is_served_without_waste_or_fallbacks() {
    let mut rng = rng(1);
    let mut tried = Vec::new();
    for (layout, points) in [0, 1, 2, 150]
        .into_iter()
        .flat_map(|count| layouts(&mut rng.clone(), count, SIDE))
        .collect::<Vec<_>>()
    {
        let sites = Sites::new(Space::Plane, points).unwrap();
        for ranges in streams(&mut rng, 60) {
            for (name, build) in entrants(&sites, &ranges) {
                assert_eq!(
                    play(&name, &sites, &ranges, build()).tally().fallbacks(),
                    0,
                    "{name} on {layout} {:?}",
                    ranges[0]
                );
                tried.push(name);
            }
        }
    }
    assert!(Method::all().all(|method| tried.contains(&method.to_string())));
}

#[test]
fn the_globe_has_no_seams() {
    let mut rng = rng(2);
    for count in [30, 300, 3000] {
        let sites =
            Sites::new(Space::Sphere, (0..count).map(|_| any_cap(&mut rng).centre()).collect())
                .unwrap();
        let mut ranges: Vec<_> = (0..400).map(|_| any_cap(&mut rng)).collect();
        // Small ones first, or the large ones would serve them all.
        ranges.sort_by(|a, b| a.bounds().size()[1].total_cmp(&b.bounds().size()[1]));
        assert_eq!(entrants(&sites, &ranges).count(), 10);
        for (name, build) in entrants(&sites, &ranges) {
            assert_eq!(play(&name, &sites, &ranges, build()).tally().fallbacks(), 0, "{name}");
        }
    }
}

#[test]
fn the_count_is_within_the_proved_bound_of_the_exact_optimum() {
    let mut rng = rng(3);
    for (_, points) in layouts(&mut rng, 24, SIDE) {
        let sites = Sites::new(Space::Plane, points).unwrap();
        for ranges in streams(&mut rng, 16) {
            let sets: Vec<_> = ranges.iter().map(|range| inside(sites.points(), range)).collect();
            let best = optimum(&vec![1.0; sites.len()], &sets);
            for (name, build) in entrants(&sites, &ranges) {
                let solver = play(&name, &sites, &ranges, build());
                assert_eq!(
                    solver.guarantee().formula().is_none(),
                    name.trim_start_matches("lean ") == "hull"
                );
                let ratio = solver.guarantee().ratio().unwrap_or(f64::MAX);
                assert!((best..=ratio * best).contains(&solver.tally().cost()), "{name}");
            }
        }
    }
}

#[test]
fn replaying_the_openings_continues_a_run_exactly() {
    let mut rng = rng(4);
    let plain = Sites::new(Space::Plane, layouts(&mut rng, 400, SIDE).remove(0).1).unwrap();
    let priced =
        plain.clone().with_costs((0..400).map(|_| rng.random_range(1.0..9.0)).collect()).unwrap();
    for (ranges, sites) in
        streams(&mut rng, 120).iter().flat_map(|ranges| [(ranges, &plain), (ranges, &priced)])
    {
        for (name, build) in entrants(sites, ranges) {
            let [mut unbroken, mut resumed] = [0; 2].map(|_| Solver::new(sites.clone(), build()));
            for (index, range) in ranges.iter().enumerate() {
                let decision = unbroken.serve(range).unwrap();
                if index >= 30 {
                    assert_eq!(resumed.serve(range).unwrap(), decision, "{name}");
                } else if decision.status() == Status::Opened {
                    resumed.replay(range, decision.opened()).unwrap();
                }
            }
        }
    }
}

/// Rounding may cost fallbacks here, but never a wrong answer, a panic or a hang.
#[test]
fn the_ends_of_f64_are_served_correctly() {
    const SIZES: [f64; 8] =
        [5e-324, 1e-300, 1e-150, 1e-9, 1.0, 1.000_000_000_000_000_2, 1e17, 1e150];
    let mut rng = rng(5);
    let size = |rng: &mut Rng| SIZES[rng.random_range(0..SIZES.len())];
    let value = |rng: &mut Rng| size(rng) * f64::from(rng.random_range(-1..=1));
    for round in 0..240 {
        let sites = Sites::new(
            Space::Plane,
            (0..40).map(|_| Point::clamped(value(&mut rng), value(&mut rng))).collect(),
        )
        .unwrap();
        let sites = if round % 7 == 0 {
            sites.with_costs((0..40).map(|_| size(&mut rng).max(1e-150)).collect()).unwrap()
        } else {
            sites
        };
        let template = match round % 3 {
            0 => Template::regular(4 + round % 5, value(&mut rng)),
            1 => Template::ellipse(size(&mut rng), size(&mut rng), 20.0),
            _ => Template::polygon(&[(0..3 + round % 2)
                .map(|_| [value(&mut rng), value(&mut rng)])
                .collect()]),
        };
        let mut range = || {
            let (x, y, a) = (value(&mut rng), value(&mut rng), size(&mut rng));
            match round % 8 {
                0 => Range::disk(x, y, a * f64::from(rng.random_range(0..=1))),
                1 => Range::rectangle(x, y, x + a, y + size(&mut rng)),
                2 => Range::half_plane(x, y, value(&mut rng)),
                _ => Range::homothet(template.as_ref().map_err(Clone::clone)?, x, y, a),
            }
        };
        let ranges: Vec<_> = (0..25).filter_map(|_| range().ok()).collect();
        for (name, build) in entrants(&sites, &ranges) {
            play(&name, &sites, &ranges, build());
        }
    }
}

#[test]
fn auto_names_the_algorithm_that_guards_each_shape() {
    let copy = |template: Result<Template, _>| Range::homothet(&template.unwrap(), 0.0, 0.0, 1.0);
    let cases = [
        (Range::disk(0.0, 0.0, 1.0), "ranked-hull"),
        (Range::rectangle(0.0, 0.0, 1.0, 2.0), "bbd"),
        (Range::rectangle(0.0, 0.0, 1.0, 0.0), "reweighting"),
        (Range::bottomless(0.0, 1.0, 1.0), "lowest-point"),
        (Range::interval(0.0, 1.0), "ranking"),
        (Range::half_plane(0.0, 1.0, 1.0), "ranking"),
        (copy(Template::regular(3, 0.0)), "parallelograms"),
        (copy(Ok(holed_template())), "parallelograms"),
        (copy(Template::regular(64, 0.0)), "ranked-hull"),
        (copy(Template::ellipse(1.0, 2.0, 0.0)), "ranked-hull"),
        (Range::polygon(&[vec![[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]]]), "reweighting"),
    ];
    let sites = Sites::plane((0..1000).map(|i| (f64::from(i), 0.0))).unwrap();
    let priced = sites.clone().with_costs((1..=1000).map(f64::from).collect()).unwrap();
    for (range, guard) in cases {
        for (sites, guard) in [(&sites, guard), (&priced, "reweighting")] {
            let mut solver = Solver::new(sites.clone(), Auto::new());
            solver.serve(range.as_ref().unwrap()).unwrap();
            assert_eq!(solver.algorithm().guards().collect::<Vec<_>>(), [guard]);
        }
    }
}

#[test]
fn solvers_can_move_between_threads() {
    let mut solver =
        Solver::new(Sites::plane([(0.0, 0.0)]).unwrap(), Method::all().next().unwrap().build(0));
    let served = std::thread::spawn(move || solver.serve(&Range::disk(0.0, 0.0, 1.0).unwrap()));
    assert_eq!(served.join().unwrap().unwrap().status(), Status::Opened);
}
