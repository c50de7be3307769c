//! The shrunk set, the lemma behind the ratio, and the seed.

use hitset_kgon::{AlgoEs, LayeredEs, Range, Sites, Solver, Template, shrunk_set};
use hitset_online::{Bounds, Region, Space, Status};
use hitset_testkit::{coordinate, inside, layouts, point, rng};
use rand::RngExt;

#[test]
fn the_shrunk_sets_union_is_the_polygon() {
    let mut rng = rng(1);
    for (sides, scale) in
        [4, 5, 6, 7, 12, 31].into_iter().flat_map(|k| [(k, 2.0), (k, 2.5), (k, 3.999)])
    {
        let whole =
            Range::homothet(&Template::regular(sides, 11.0).unwrap(), 1.0, -1.0, scale).unwrap();
        let parts = shrunk_set(&whole);
        assert_eq!(parts.len(), if scale == 2.0 { 1 } else { sides + 1 });
        for _ in 0..3000 {
            let probe = point(rng.random_range(-3.0..5.0), rng.random_range(-5.0..3.0));
            assert_eq!(parts.iter().any(|part| part.contains(probe)), whole.contains(probe));
        }
    }
}

#[test]
fn no_site_lies_in_more_unserved_translates_than_four_for_each_rank() {
    let mut rng = rng(2);
    for (sides, degrees) in [(4, 0.0), (4, 45.0), (5, 0.0), (6, 0.0), (9, 17.0)] {
        let template = Template::regular(sides, degrees).unwrap();
        for (name, points) in layouts(&mut rng, 127, 4.0) {
            let mut solver =
                Solver::new(Sites::new(Space::Plane, points.clone()).unwrap(), AlgoEs::new());
            let mut steps = vec![0; points.len()];
            for _ in 0..1000 {
                let range = Range::homothet(
                    &template,
                    coordinate(&mut rng, -4.0, 8.0),
                    coordinate(&mut rng, -4.0, 8.0),
                    4.0,
                )
                .unwrap();
                if solver.serve(&range).unwrap().status() == Status::Opened {
                    inside(&points, &range).iter().for_each(|&site| steps[site] += 1);
                }
            }
            assert!((1..=4 * 7).contains(steps.iter().max().unwrap()), "{name}");
            assert_eq!(solver.tally().fallbacks(), 0, "{template} {name}");
            assert!(solver.serve(&Range::homothet(&template, 0.0, 0.0, 5.0).unwrap()).is_err());
        }
    }
}

#[test]
fn the_seed_decides_the_run() {
    let sites = Sites::new(Space::Plane, layouts(&mut rng(3), 400, 20.0).remove(0).1).unwrap();
    let template = Template::regular(6, 0.0).unwrap();
    let run = |seed| {
        let mut solver = Solver::new(sites.clone(), LayeredEs::new(seed));
        for site in &sites.points()[..60] {
            solver.serve(&Range::homothet(&template, site.y(), site.x(), 3.0).unwrap()).unwrap();
        }
        solver.open().members().to_vec()
    };
    assert_eq!(run(7), run(7));
    assert_ne!(run(7), run(8));
}

/// The counterexample to Observation 15.
#[test]
fn a_diamond_that_misses_an_upright_tiles_apexes_is_served() {
    let diamond = Range::homothet(&Template::regular(4, 0.0).unwrap(), 0.25, 1.45, 1.0).unwrap();
    // The tile is [0, ½]², and its apexes lie ⅝ from its centre on each axis.
    let apexes = Bounds::new([-0.375; 2], [0.875; 2]).corners();
    assert!(!apexes.iter().any(|&[x, y]| diamond.contains(point(x, y))));
    let mut solver = Solver::new(Sites::plane([(0.25, 0.49)]).unwrap(), AlgoEs::new());
    assert_eq!(solver.serve(&diamond).unwrap().status(), Status::Opened);
    assert_eq!(solver.tally().fallbacks(), 0);
}

/// Lemma 20 does not reach down to k = 3.
#[test]
fn a_triangle_is_refused_because_its_smaller_copies_leave_a_gap() {
    let template = Template::regular(3, 0.0).unwrap();
    let copy = |[x, y]: [f64; 2], scale| Range::homothet(&template, x, y, scale).unwrap();
    let (whole, gap) = (copy([0.0; 2], 3.9), point(-1.5, 0.0));
    let corners = template.as_regular().unwrap().iter().map(|vertex| vertex.xy().map(|v| 1.9 * v));
    assert!(whole.contains(gap));
    assert!(!corners.chain([[0.0; 2]]).any(|at| copy(at, 2.0).contains(gap)));
    assert!(shrunk_set(&whole).is_empty());
    assert!(
        Solver::new(Sites::plane([(-1.5, 0.0)]).unwrap(), LayeredEs::new(0)).serve(&whole).is_err()
    );
}
