//! The invariant under each ratio, on thousands of sites that are nearly in line along a range's edge.
//!
//! An adversary keeps sending ranges that hold one site of its choice and no open one. The proofs allow
//! that only so often, and an algorithm that rounds where it should not can be kept going for ever.

use hitset::adversary::Game;
use hitset::bbd::BbdTree;
use hitset::{
    Algorithm, Auto, Bounds, ConvexBody, Lean, Method, Point, Range, Region, Sites, Solver, Space,
    Status, Template,
};
use hitset_testkit::{holed_template, inside, point, rng};
use rand::RngExt;

const COUNT: usize = 2048;

fn named(name: &str) -> Box<dyn Algorithm> {
    name.parse::<Method>().unwrap().build(0)
}

/// How many unserved ranges of one size may hold a site, where one tile, line or piece is at work.
fn steps_allowed(name: &str, sites: usize) -> usize {
    let ranks = sites.ilog2() as usize + 1;
    match name {
        "ranked-hull" => 2 * (3 * ranks + 3),
        "parallelograms" | "bbd" => BbdTree::depth_limit(sites) + 1,
        "auto" => ranks + BbdTree::depth_limit(sites) + 1,
        _ => 4 * ranks,
    }
}

/// Serves the ranges in order, and checks the invariant as it goes. Gives the ranges that were unserved.
#[track_caller]
fn check(name: &str, points: &[Point], ranges: &[Range]) -> usize {
    let mut solver = Solver::new(Sites::new(Space::Plane, points.to_vec()).unwrap(), named(name));
    let (mut steps, mut unserved) = (vec![0; points.len()], 0);
    for range in ranges {
        if solver.serve(range).unwrap().status() == Status::Opened {
            unserved += 1;
            for site in inside(points, range) {
                steps[site] += 1;
                assert!(steps[site] <= steps_allowed(name, points.len()), "{name}: {range:?}");
            }
        }
    }
    let ratio = solver.guarantee().after(ranges.len() as u64).ratio();
    assert!(
        solver.tally().fallbacks() == 0 && ratio.is_some(),
        "{name}: {:?} {:?}",
        solver.guarantee(),
        ranges[0]
    );
    unserved
}

fn polygon(ring: &[[f64; 2]]) -> Template {
    Template::polygon(&[ring.to_vec()]).unwrap()
}

/// Points along each edge of a template, in two ways that leave only the last bits to tell their sides. The
/// ranges hold ever fewer of them.
fn along_each_edge(template: &Template, scale: f64) -> Vec<(Vec<Point>, Vec<Range>)> {
    let (mut rng, mut cases) = (rng(1), Vec::new());
    let ring = template.as_polygon().unwrap().parts().flatten().next().unwrap();
    for (a, b) in (0..ring.len()).map(|edge| (ring[edge].xy(), ring[(edge + 1) % ring.len()].xy()))
    {
        let side = [0, 1].map(|i| scale * (b[i] - a[i]));
        let outwards = [side[1], -side[0]];
        let at = |share: f64, out: f64| {
            point(share * side[0] + out * outwards[0], share * side[1] + out * outwards[1])
        };
        // The edge's start is put at a point, as nearly as rounding allows.
        let range = |start: Point| {
            Range::homothet(template, start.x() - scale * a[0], start.y() - scale * a[1], scale)
                .unwrap()
        };
        for step in [2_f64.powi(-70), 2_f64.powi(-55)] {
            let share = |site: usize| 0.4 + 0.01 * site as f64 / COUNT as f64;
            let depth = |site: usize| (site % 2 * site) as f64 * step;
            let points = (0..COUNT).map(|site| at(share(site), depth(COUNT - 1 - site))).collect();
            let ranges = (0..COUNT / 2)
                .rev()
                .step_by(4)
                .map(|site| range(at(rng.random_range(-1e-15..1e-15), depth(2 * site + 1))))
                .collect();
            cases.push((points, ranges));
        }
        // The range slides along sites that are on its edge, and lets go of one at a time.
        let points: Vec<_> = (0..COUNT).map(|site| at(1e-5 * site as f64, -1e-15)).collect();
        let ranges =
            (0..COUNT).step_by(8).map(|site| range(at(1e-5 * (site as f64 - 0.5), 0.0))).collect();
        cases.push((points, ranges));
    }
    cases
}

#[test]
fn sites_along_any_edge_of_any_template_cost_a_logarithm() {
    let regular = |sides, degrees| Template::regular(sides, degrees).unwrap();
    let convex = ["ranked-hull", "parallelograms", "auto"];
    let all = ["ranked-hull", "parallelograms", "auto", "algo-es", "layered-es"];
    let cases: [(Template, &[&str]); 7] = [
        (polygon(&[[0., 0.], [1., 0.], [1., 1.], [0., 1.]]), &convex),
        (polygon(&[[0., 0.], [0.7, 0.1], [0.2, 0.9]]), &convex),
        (polygon(&[[0., 0.], [0.3, 0.1], [0.4, 0.4], [0.1, 0.3]]), &convex),
        (regular(4, 45.0), &all),
        (regular(5, 10.0), &all),
        (regular(6, 0.0), &all),
        (holed_template(), &["parallelograms", "auto"]),
    ];
    for (template, names) in cases {
        for (points, ranges) in
            along_each_edge(&template, if template.as_regular().is_some() { 1.5 } else { 1.0 })
        {
            for name in names {
                check(name, &points, &ranges);
            }
        }
    }
}

#[test]
fn a_wall_a_corner_and_an_edge_far_from_the_origin_cost_a_logarithm() {
    let square = polygon(&[[0., 0.], [1., 0.], [1., 1.], [0., 1.]]);
    let copy = |template: &Template, x, y, scale| Range::homothet(template, x, y, scale).unwrap();
    let hair = |count: usize| count as f64 * 2_f64.powi(-75);

    let wall: Vec<_> = (0..=COUNT)
        .map(|site| point(hair((COUNT + 1 - site) * (site % 2)), 0.375 + site as f64 / 262_144.0))
        .collect();
    let ranges: Vec<_> = wall
        .iter()
        .rev()
        .skip(1)
        .step_by(2)
        .map(|site| copy(&square, site.x(), 0.0, 1.0))
        .collect();
    assert!(check("ranked-hull", &wall, &ranges) > 0);

    let corner: Vec<_> = (0..=COUNT).map(|site| point(hair(site), hair(COUNT - site))).collect();
    let ranges: Vec<_> =
        corner[1..COUNT].iter().map(|site| copy(&square, site.x(), hair(1), 1.0)).collect();
    assert!(check("parallelograms", &corner, &ranges) > 1);
    let boxes: Vec<_> = corner[1..COUNT]
        .iter()
        .map(|site| Range::rectangle(site.x(), hair(1), 1.0, 1.0).unwrap())
        .collect();
    assert!(check("bbd", &corner, &boxes) > 1);

    let upright = Template::regular(4, 45.0).unwrap();
    let half_side = 1.5 * upright.as_regular().unwrap()[0].x();
    let edge: Vec<_> =
        (0..COUNT).map(|site| point(site as f64 * 1e-5, 5_000_001.060_660_171)).collect();
    let ranges: Vec<_> =
        edge.iter().map(|site| copy(&upright, site.x() - 5e-6 + half_side, 5e6, 1.5)).collect();
    assert!(check("layered-es", &edge, &ranges) > 0);
}

#[test]
fn a_range_that_cannot_be_tiled_loses_the_bound_or_goes_to_reweighting() {
    let radii = || (1..=40).rev().map(|step| f64::from(step) * 1e-323);
    let sites = Sites::plane(radii().map(|radius| (radius, 0.0))).unwrap();
    let mut hull = Solver::new(sites.clone(), named("ranked-hull"));
    hull.serve(&Range::disk(0.0, 0.0, 40e-323).unwrap()).unwrap();
    assert!(hull.guarantee().ratio().is_none() && hull.guarantee().reason().is_some());

    let sites = Sites::plane((0..400).map(|step| (f64::from(step) * 5e-324, 0.0))).unwrap();
    let mut auto = Solver::new(sites, Auto::with_heuristic(Outermost, 0));
    (0..400).rev().for_each(|step| {
        drop(auto.serve(&Range::disk(0.0, 0.0, f64::from(step) * 5e-324).unwrap()))
    });
    assert!(auto.tally().opened() as f64 <= auto.guarantee().after(400).ratio().unwrap());

    let upright = Template::regular(4, 45.0).unwrap();
    let mut far = Solver::new(Sites::plane([(0.0, 1e12)]).unwrap(), named("algo-es"));
    far.serve(&Range::homothet(&upright, 0.0, 1e12, 1.0).unwrap()).unwrap();
    assert!(
        far.guarantee().reason().is_some_and(|reason| reason.contains("too far from the origin"))
    );
}

/// The worst heuristic for nested ranges.
struct Outermost;

impl Algorithm for Outermost {
    fn name(&self) -> &str {
        "outermost"
    }

    fn propose(&mut self, turn: &mut hitset::Turn) -> Result<(), hitset::Error> {
        turn.pick(turn.sites().least_in(turn.range(), |site| -site.x(), |bounds| -bounds.max()[0]));
        Ok(())
    }
}

struct Egg;

impl ConvexBody for Egg {
    fn contains(&self, [x, y]: [f64; 2]) -> bool {
        x * x + (y / if y > 0.0 { 2.0 } else { 1.0 }).powi(2) <= 1.0
    }

    fn bounds(&self) -> Bounds {
        Bounds::new([-1.0, -1.0], [1.0, 2.0])
    }
}

/// Each copy has the origin on its border, and a decoy that no other copy holds.
#[test]
fn copies_of_any_convex_body_round_one_site_cost_a_logarithm() {
    const COPIES: usize = 1024;
    for template in
        [Template::lp(3.0), Template::lp(1.5), Template::convex(Egg)].map(Result::unwrap)
    {
        let unit = Range::homothet(&template, 0.0, 0.0, 1.0).unwrap();
        let border = |copy: usize| {
            let (sin, cos) =
                (std::f64::consts::TAU * (copy as f64 + 0.5) / COPIES as f64).sin_cos();
            let halve = |[low, high]: [f64; 2], _| {
                let middle = (low + high) / 2.0;
                if unit.contains(point(middle * cos, middle * sin)) {
                    [middle, high]
                } else {
                    [low, middle]
                }
            };
            let [radius, _] = (0..45).fold([0.0, 3.0], halve);
            [radius * cos, radius * sin]
        };
        let ranges: Vec<_> = (0..COPIES)
            .map(border)
            .map(|[x, y]| Range::homothet(&template, -x, -y, 1.0 + 1e-12).unwrap())
            .collect();
        let decoys = (0..COPIES)
            .map(|copy| [0, 1].map(|i| border(copy + COPIES / 2)[i] - border(copy)[i]))
            .map(|[x, y]| (x, y));
        let sites = Sites::plane(decoys.chain([(0.0, 0.0)])).unwrap();
        for algorithm in [named("auto"), Box::new(Lean::new(named("ranked-hull")))] {
            let mut solver = Solver::new(sites.clone(), algorithm);
            ranges.iter().for_each(|range| {
                assert_ne!(solver.serve(range).unwrap().status(), Status::Unreachable)
            });
            let tally = solver.tally();
            assert!(
                tally.opened() <= 90
                    && tally.fallbacks() == 0
                    && solver.guarantee().ratio().is_some(),
                "{template} {tally:?}"
            );
        }
    }
}

#[test]
fn the_staircase_gets_every_site_from_nearest_and_two_logarithms_from_auto() {
    assert_eq!(Game::staircase(300).unwrap().play(named("nearest")).unwrap().opened(), 300);
    let outcome = Game::staircase(4096).unwrap().play(Auto::new()).unwrap();
    assert!((13..=24).contains(&outcome.opened()), "{}", outcome.opened());
}
