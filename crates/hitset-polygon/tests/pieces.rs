//! The pieces' union is the polygon, and there are few of them.

use hitset_online::Region;
use hitset_polygon::{Range, Template, decompose};
use hitset_testkit::{holed_template, point, rng};
use rand::RngExt;

fn check_union(template: &Template, probes: impl Iterator<Item = [f64; 2]>) -> usize {
    let pieces = decompose(template).unwrap();
    let vertices: usize = template.as_polygon().unwrap().parts().flatten().map(<[_]>::len).sum();
    assert!(pieces.len() <= 5 * vertices - 12, "{template}");
    let whole = Range::homothet(template, 0.0, 0.0, 1.0).unwrap();
    let ranges: Vec<_> =
        pieces.iter().map(|piece| Range::polygon(&[piece.corners().to_vec()]).unwrap()).collect();
    for [a, b, c, d] in pieces.iter().map(|piece| piece.corners()) {
        assert!((0..2).all(|i| (a[i] + c[i] - b[i] - d[i]).abs() < 1e-12), "not a parallelogram");
    }
    for [x, y] in probes {
        let in_a_piece = ranges.iter().any(|piece| piece.contains(point(x, y)));
        assert_eq!(in_a_piece, whole.contains(point(x, y)), "{template} at {x} {y}");
    }
    pieces.len()
}

/// Dyadic vertices halve exactly, so even probes on the borders must agree.
#[test]
fn on_a_lattice_the_union_is_exact() {
    let probes =
        || (-40..=40).flat_map(|x| (-40..=40).map(move |y| [x, y].map(|v| f64::from(v) / 16.0)));
    let polygon = |rings: &[&[[f64; 2]]]| {
        Template::polygon(&rings.iter().map(|r| r.to_vec()).collect::<Vec<_>>()).unwrap()
    };
    check_union(&holed_template(), probes());
    let square: &[_] = &[[-2., -2.], [2., -2.], [2., 2.], [-2., 2.]];
    check_union(
        &polygon(&[square, &[[0., -2.], [1., 0.], [-1., 0.]], &[[1., 0.], [1., 1.], [0., 1.]]]),
        probes(),
    );
    assert_eq!(check_union(&polygon(&[&[[0., 0.], [0., 1.], [2., 0.]]]), probes()), 3);
    assert_eq!(
        check_union(&polygon(&[&[[0., 0.], [1., 0.], [2., 0.], [2.5, 1.], [0.5, 1.]]]), probes()),
        1
    );
    let ell = polygon(&[&[[0., 0.], [2., 0.], [2., 1.], [1., 1.], [1., 2.], [0., 2.]]]);
    assert!(check_union(&ell, probes()) <= 12);
}

#[test]
fn stars_and_regular_polygons_are_covered() {
    let mut rng = rng(1);
    let probes: Vec<_> = (0..2000).map(|_| [0; 2].map(|_| rng.random_range(-1.1..1.1))).collect();
    for sides in 5..30 {
        let count = check_union(&Template::regular(sides, 7.0).unwrap(), probes.iter().copied());
        assert_eq!(count, if sides % 2 == 0 { sides / 2 } else { 3 * (sides - 2) });
        let spike = |i: usize| {
            let (sin, cos) = (std::f64::consts::TAU * i as f64 / sides as f64).sin_cos();
            let radius = rng.random_range(0.3..1.0);
            [radius * cos, radius * sin]
        };
        let hole = vec![[-0.1, -0.1], [0.1, -0.1], [0.0, 0.1]];
        check_union(
            &Template::polygon(&[(0..sides).map(spike).collect(), hole]).unwrap(),
            probes.iter().copied(),
        );
    }
    assert!(decompose(&Template::ellipse(1.0, 2.0, 0.0).unwrap()).is_err());
}
