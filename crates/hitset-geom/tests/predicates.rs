//! Predicates against integer arithmetic and against each other.

use approx::assert_relative_eq;
use hitset_geom::{Bounds, ErrorKind, Overlap, Point, Polygon, Range, Region, Space, Template};
use hitset_testkit::{any_cap, any_range, point, rng};
use rand::RngExt;

#[test]
fn disks_and_half_planes_agree_with_integers_at_any_power_of_two() {
    let mut rng = rng(1);
    for power in [-1060, -540, 0, 400] {
        let unit = |v: i64| libm::scalbn(v as f64, power);
        for _ in 0..4000 {
            let [cx, cy, x, y, a] = [0; 5].map(|_| rng.random_range(-9..=9_i64));
            let r = rng.random_range(0..=13);
            let site = point(unit(x), unit(y));
            let disk = Range::disk(unit(cx), unit(cy), unit(r)).unwrap();
            assert_eq!(disk.contains(site), (x - cx).pow(2) + (y - cy).pow(2) <= r * r);
            let half = Range::half_plane(a as f64, 3.0, unit(r)).unwrap();
            assert_eq!(half.contains(site), a * x + 3 * y <= r);
        }
    }
}

#[test]
fn a_disk_tells_sites_apart_that_f64_squares_cannot() {
    let (m, n) = (60_000_001_i64, 40_000_000);
    let [a, b, c] = [m * m - n * n, 2 * m * n, m * m + n * n].map(|v| v as f64);
    assert!(Range::disk(0.0, 0.0, c).unwrap().contains(point(a, b)));
    assert!(!Range::disk(-1e-30, 0.0, c).unwrap().contains(point(a, b)));
}

#[test]
fn a_holed_homothet_agrees_with_integers_on_its_borders() {
    let outer = vec![[0., 0.], [0., 8.], [8., 0.], [4., 0.], [4., 0.]];
    let template =
        Template::polygon(&[outer, vec![[1., 1.], [3., 1.], [3., 3.], [1., 3.]]]).unwrap();
    let range = Range::homothet(&template, 5.0, -2.0, 3.0).unwrap();
    for (x, y) in (-2..27).flat_map(|x| (-2..27).map(move |y| (x, y))) {
        let inside = x >= 0 && y >= 0 && x + y <= 24 && !(3 < x && x < 9 && 3 < y && y < 9);
        assert_eq!(range.contains(point(f64::from(x + 5), f64::from(y - 2))), inside, "{x} {y}");
    }
}

#[test]
fn a_homothets_vertices_are_not_rounded() {
    let square = Template::polygon(&[vec![[0., 0.], [1., 0.], [1., 1.], [0., 1.]]]).unwrap();
    // In f64, 0.1 + 0.2 rounds up, past the true sum.
    let range = Range::homothet(&square, 0.1, 0.0, 0.2).unwrap();
    assert!(!range.contains(point(0.1 + 0.2, 0.0)));
    assert!(range.contains(point(0.3, 0.0)));
}

#[test]
fn an_ellipse_holds_the_ends_of_its_axes() {
    let range =
        Range::homothet(&Template::ellipse(5.0, 2.0, 90.0).unwrap(), 1.0, 1.0, 2.0).unwrap();
    assert!(range.contains(point(1.0, 11.0)) && range.contains(point(-3.0, 1.0)));
    assert!(!range.contains(point(1.0, 11.0_f64.next_up())) && !range.contains(point(6.0, 1.0)));
}

#[test]
fn shortcuts_never_contradict_membership() {
    let mut rng = rng(2);
    let mut seen = [0; 3];
    for round in 0..30_000 {
        let (range, low, high) = match round % 3 {
            0 => (any_cap(&mut rng), [-180_i32, -90], [180, 90]),
            _ => (any_range(&mut rng, 16.0), [0, 0], [16, 16]),
        };
        let min = [0, 1].map(|i| rng.random_range(low[i]..=high[i]));
        let max = [0, 1].map(|i| (min[i] + rng.random_range(0..high[i] / 4)).min(high[i]));
        let overlap = range.overlap(&Bounds::new(min.map(f64::from), max.map(f64::from)));
        seen[overlap as usize] += 1;
        for _ in 0..8 {
            let [x, y] = [0, 1].map(|i| f64::from(rng.random_range(min[i]..=max[i])));
            let inside = range.contains(point(x, y));
            assert_ne!(
                overlap,
                if inside { Overlap::Outside } else { Overlap::Inside },
                "{range:?}"
            );
            let slack = rng.random_range(0..3);
            let near = [x, y].map(|v| v + f64::from(rng.random_range(-slack..=slack)));
            assert!(inside || !range.surely_holds(near, f64::from(slack)), "{range:?} {near:?}");
            assert!(!inside || range.bounds().holds([x, y]), "{range:?} {x} {y}");
        }
    }
    assert!(seen.iter().all(|&count| count > 500), "{seen:?}");
}

#[test]
fn caps_agree_with_angles_between_vectors() {
    let vector = |p: Point| {
        let (lon, lat) = (p.x().to_radians(), p.y().to_radians());
        [lat.cos() * lon.cos(), lat.cos() * lon.sin(), lat.sin()]
    };
    let mut rng = rng(3);
    for _ in 0..20_000 {
        let (range, site) = (any_cap(&mut rng), any_cap(&mut rng).centre());
        let Range::Cap(cap) = &range else { unreachable!() };
        let dot: f64 = vector(cap.centre()).iter().zip(vector(site)).map(|(a, b)| a * b).sum();
        let km = dot.clamp(-1.0, 1.0).acos() * 6371.0088;
        assert_relative_eq!(Space::Sphere.distance(cap.centre(), site), km, epsilon = 1e-3);
        if (km - cap.radius_km()).abs() > 1e-3 {
            assert_eq!(range.contains(site), km < cap.radius_km());
        }
    }
    assert!(Range::cap(180.0, 10.0, 0.0).unwrap().contains(point(-180.0, 10.0)));
    assert!(Range::cap(17.0, 90.0, 0.0).unwrap().contains(point(-95.0, 90.0)));
}

#[test]
fn bad_polygons_name_the_ring_and_vertex() {
    let square = |at: f64, side: f64| {
        vec![[at, at], [at + side, at], [at + side, at + side], [at, at + side]]
    };
    let cases = [
        (
            vec![vec![[0., 0.], [2., 2.], [2., 0.], [0., 2.]]],
            "the outer ring crosses itself: see the edges at vertex",
        ),
        (vec![vec![[0., 0.], [1., 1.], [2., 2.], [2., 0.], [1., 1.], [0., 2.]]], "crosses itself"),
        (vec![vec![[0., 0.], [1., 1.], [3., 3.]]], "the outer ring has no area"),
        (vec![vec![]], "no area"),
        (vec![square(0., 2.), square(5., 1.)], "hole 1 lies outside the outer ring at vertex"),
        (vec![square(0., 2.), square(1., 2.)], "hole 1 crosses the outer ring"),
        (vec![square(0., 2.), square(0., 2.)], "hole 1 runs along the outer ring"),
        (vec![square(0., 9.), square(1., 7.), square(3., 1.)], "hole 2 lies inside hole 1"),
        (vec![vec![[0., 0.], [f64::NAN, 1.], [3., 0.]]], "vertex 2 of the outer ring"),
    ];
    for (rings, expected) in cases {
        let message = Template::polygon(&rings).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
    let overlapping = Polygon::multi(&[vec![square(0., 2.)], vec![square(1., 2.)]]).unwrap();
    assert!(overlapping.contains(point(1.5, 1.5)));
    let long = vec![vec![[0.0; 2]; Polygon::MAX_VERTICES + 1]];
    assert_eq!(Polygon::new(&long).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn numbers_out_of_range_are_refused() {
    for bad in [f64::NAN, f64::INFINITY, -1.1e150] {
        assert!(Point::new(bad, 0.0).is_err() && Range::disk(0.0, 0.0, bad).is_err());
        assert!(Range::cap(0.0, bad, 1.0).is_err() && Range::interval(bad, 0.0).is_err());
    }
    assert!(
        Range::rectangle(1.0, 0.0, 0.0, 1.0).is_err() && Range::half_plane(0.0, 0.0, 1.0).is_err()
    );
}

#[cfg(feature = "serde")]
#[test]
fn ranges_survive_serde_and_are_checked_on_the_way_in() {
    let mut rng = rng(4);
    for _ in 0..300 {
        let range = any_range(&mut rng, 16.0);
        let back: Range = serde_json::from_str(&serde_json::to_string(&range).unwrap()).unwrap();
        assert_eq!(format!("{back:?}"), format!("{range:?}"));
    }
    assert!(serde_json::from_str::<Range>(r#"{"disk":{"x":0,"y":0,"radius":-1}}"#).is_err());
}

#[cfg(feature = "geo-types")]
#[test]
fn geo_types_convert() {
    let rect = geo_types::Rect::new((0.0, 0.0), (2.0, 1.0));
    for range in [Range::try_from(rect).unwrap(), Range::try_from(&rect.to_polygon()).unwrap()] {
        assert!(range.contains(geo_types::Point::new(2.0, 1.0).try_into().unwrap()));
        assert!(!range.contains(point(1.0, 2.0)));
    }
}
