//! The sweep and the slabs, which large polygons use, against plain tests in integers.

use hitset_geom::{Polygon, Range, Region, Template};
use hitset_testkit::{Rng, point, rng};
use rand::RngExt;

type Ring = Vec<[i64; 2]>;

fn floats(rings: &[Ring]) -> Vec<Vec<[f64; 2]>> {
    rings.iter().map(|ring| ring.iter().map(|vertex| vertex.map(|v| v as f64)).collect()).collect()
}

fn edges(rings: &[Ring]) -> impl Iterator<Item = ([i64; 2], [i64; 2])> {
    rings
        .iter()
        .flat_map(|ring| (0..ring.len()).map(|index| (ring[index], ring[(index + 1) % ring.len()])))
}

fn holds(rings: &[Ring], [x, y]: [i64; 2]) -> bool {
    let side = |a: [i64; 2], b: [i64; 2]| (b[0] - a[0]) * (y - a[1]) - (b[1] - a[1]) * (x - a[0]);
    let is_on = |(a, b): ([i64; 2], [i64; 2])| {
        side(a, b) == 0 && (a[0] - x) * (b[0] - x) <= 0 && (a[1] - y) * (b[1] - y) <= 0
    };
    let crosses =
        |&(a, b): &([i64; 2], [i64; 2])| (a[1] > y) != (b[1] > y) && (side(a, b) > 0) == (b[1] > y);
    edges(rings).any(is_on) || edges(rings).filter(crosses).count() % 2 == 1
}

/// A box with a saw along its top, or with a plain top that has too few edges to be swept.
fn outer(teeth: i64) -> Ring {
    let saw = (1..2 * teeth).rev().map(|x| [x, 30 + x % 2 * (5 + x % 7)]);
    [[0, 0], [400, 0], [400, 20]].into_iter().chain(saw).chain([[0, 20]]).collect()
}

/// Small triangles near the box's corner, which often touch, cross or nest.
fn holes(rng: &mut Rng, count: usize) -> Vec<Ring> {
    let mut hole = |_| {
        let (size, corner) = (rng.random_range(1..8), [0; 2].map(|_| rng.random_range(-2..8)));
        (0..3).map(|_| corner.map(|v| v + rng.random_range(0..=size))).collect()
    };
    (0..count).map(&mut hole).collect()
}

#[test]
fn the_sweep_refuses_what_the_test_of_pairs_refuses() {
    let (mut rng, mut verdicts) = (rng(1), [0; 3]);
    for round in 0..6000 {
        let holes = holes(&mut rng, 1 + round % 3);
        let [few, many] = [0, 70]
            .map(|teeth| Polygon::new(&floats(&[vec![outer(teeth)], holes.clone()].concat())));
        assert_eq!(few.is_ok(), many.is_ok(), "{holes:?}: {:?} {:?}", few.err(), many.err());
        verdicts[many
            .map_or_else(|error| 1 + usize::from(error.to_string().contains("lies")), |_| 0)] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 100), "{verdicts:?}");
}

#[test]
fn the_slabs_agree_with_integers_on_every_border() {
    let (mut rng, mut polygons) = (rng(2), 0);
    while polygons < 12 {
        let rings = [vec![outer(150)], holes(&mut rng, 2)].concat();
        let Ok(polygon) = Polygon::new(&floats(&rings)) else { continue };
        polygons += 1;
        // The first rows are the saw's, whose long rays have the slabs built.
        for at in (-1..44).rev().flat_map(|y| (-1..310).map(move |x| [x, y])) {
            assert_eq!(
                polygon.contains(point(at[0] as f64, at[1] as f64)),
                holds(&rings, at),
                "{at:?} {:?}",
                &rings[1..]
            );
        }
    }
}

#[test]
fn a_ball_with_a_whole_exponent_agrees_with_integers() {
    for exponent in [1, 2, 3, 8] {
        let template = Template::lp(f64::from(exponent)).unwrap();
        let ball = Range::homothet(&template, 1e15, -3.0, 25.0).unwrap();
        for (x, y) in (-26..=26_i64).flat_map(|x| (-26..=26_i64).map(move |y| (x, y))) {
            let is_inside = x.abs().pow(exponent) + y.abs().pow(exponent) <= 25_i64.pow(exponent);
            assert_eq!(
                ball.contains(point(1e15 + x as f64, y as f64 - 3.0)),
                is_inside,
                "{template} {x} {y}"
            );
        }
    }
    // 9³ + 10³ is one more than 12³, and a far smaller excess is still told from none.
    let cube = Range::homothet(&Template::lp(3.0).unwrap(), 0.0, 0.0, 12.0).unwrap();
    assert!(
        cube.contains(point(12.0, 0.0))
            && !cube.contains(point(12.0, 1e-100))
            && !cube.contains(point(9.0, 10.0))
    );
    assert!(Template::lp(0.99).is_err() && Template::lp(f64::NAN).is_err());
}
