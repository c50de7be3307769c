//! The invariant that a bound on all places rests on: whatever requests any point serves, so does some site, or
//! else some stand-in.

use hitset_online::{Point, Region, Space};
use hitset_places::{Anywhere, Circle, Effort};
use hitset_testkit::{Rng, point, rng};
use rand::RngExt;

/// The circles that hold a place, as bits.
fn served(circles: &[Circle], space: Space, place: Point) -> u64 {
    let holds = |&index: &usize| circles[index].range(space).unwrap().contains(place);
    (0..circles.len()).filter(holds).map(|index| 1 << index).sum()
}

/// The sets that a bound is taken among.
fn sets_for_a_bound(found: &Anywhere, circles: &[Circle], space: Space) -> Vec<u64> {
    let Some(stand_ins) = found.stand_ins() else {
        return found.places().iter().map(|&place| served(circles, space, place)).collect();
    };
    let mut sets = vec![0; stand_ins.count()];
    for (index, &circle) in circles.iter().enumerate() {
        stand_ins.for_each_reaching(circle, |number| sets[number] |= 1 << index).unwrap();
    }
    sets
}

/// Checks that every circle has a site, and that no probe does better than the sets for a bound.
#[track_caller]
fn check(found: &Anywhere, circles: &[Circle], space: Space, probes: impl Iterator<Item = Point>) {
    let of_sites = found.places().iter().fold(0, |all, &place| all | served(circles, space, place));
    assert_eq!(of_sites.count_ones() as usize, circles.len(), "{circles:?}");
    let sets = sets_for_a_bound(found, circles, space);
    for probe in probes.chain(circles.iter().map(|circle| circle.centre)) {
        let own = served(circles, space, probe);
        assert!(own == 0 || sets.iter().any(|set| set & own == own), "{probe:?} in {circles:?}");
    }
}

fn among(space: Space, circles: &[Circle]) -> Anywhere {
    Anywhere::among(space, circles.to_vec(), &|_| true, Effort::for_seconds(5.0), &mut |_| {})
        .unwrap()
}

fn lattice([x, y]: [f64; 2], step: [f64; 2], count: i32) -> impl Iterator<Item = Point> {
    let wrapped = |lon: f64| if lon > 180.0 && lon < 600.0 { lon - 360.0 } else { lon };
    let at = move |column, row| {
        point(wrapped(x + step[0] * f64::from(column)), y + step[1] * f64::from(row))
    };
    (0..=count).flat_map(move |column| (0..=count).map(move |row| at(column, row)))
}

fn drawn(random: &mut Rng, count: usize) -> Vec<Circle> {
    let mut circle = |_| {
        let centre = point(random.random_range(0.0..10.0), random.random_range(0.0..10.0));
        Circle { centre, radius: random.random_range(0.3..3.0) }
    };
    (0..count).map(&mut circle).collect()
}

#[test]
fn in_general_position_the_sites_are_the_undominated_faces_and_need_no_stand_ins() {
    for seed in 0..30 {
        let (mut circles, has_one_radius) = (drawn(&mut rng(seed), 25), seed % 2 == 0);
        circles.iter_mut().filter(|_| has_one_radius).for_each(|circle| circle.radius = 2.0);
        let found = among(Space::Plane, &circles);
        check(&found, &circles, Space::Plane, lattice([-3.0; 2], [0.16; 2], 100));
        assert!(found.stand_ins().is_none(), "{seed}");
        let sets = sets_for_a_bound(&found, &circles, Space::Plane);
        // A face with a small circle wholly inside it is dominated too, but is kept.
        for (position, set) in sets.iter().enumerate().filter(|_| has_one_radius) {
            let mut others = sets.iter().enumerate().filter(|&(other, _)| other != position);
            assert!(others.all(|(_, other)| other & set != *set), "{seed}");
        }
    }
}

#[test]
fn circles_that_touch_nest_repeat_or_are_points_lose_nothing() {
    for (seed, origin) in (0..120).zip([0.0, 5e6].into_iter().cycle()) {
        let mut random = rng(seed);
        let mut circle = |_| {
            let [x, y] = [0; 2].map(|_| origin + f64::from(random.random_range(0..11)));
            Circle {
                centre: point(x, y),
                radius: [0.0, 1.0, 2.0, 2.5, 5.0][random.random_range(0..5)],
            }
        };
        let circles: Vec<_> = (0..14).map(&mut circle).collect();
        check(
            &among(Space::Plane, &circles),
            &circles,
            Space::Plane,
            lattice([origin - 5.0; 2], [0.5; 2], 40),
        );
    }
}

#[test]
fn circles_that_miss_by_a_hair_get_no_common_site() {
    let circles = [0.0, 2.0 + 1e-13].map(|x| Circle { centre: point(x, 0.0), radius: 1.0 });
    let found = among(Space::Plane, &circles);
    check(&found, &circles, Space::Plane, lattice([1.0, 0.0], [1e-14, 1e-9], 12));
    assert!(found.stand_ins().is_some() && found.places().len() >= 2);
}

#[test]
fn the_globe_has_no_edge_at_the_date_line_or_a_pole() {
    let regions =
        [([14.0, 49.0], [3.0, 2.0]), ([179.0, -17.0], [2.0, 2.0]), ([-180.0, 88.5], [360.0, 1.5])];
    for (seed, (corner, size)) in (0..24).zip(regions.into_iter().cycle()) {
        let mut random = rng(seed);
        let mut circle = |_| {
            let at = [0, 1].map(|axis| corner[axis] + size[axis] * random.random_range(0.0..1.0));
            Circle {
                centre: lattice(at, [0.0; 2], 0).next().unwrap(),
                radius: random.random_range(20.0..70.0),
            }
        };
        let circles: Vec<_> = (0..20).map(&mut circle).collect();
        let found = among(Space::Sphere, &circles);
        check(&found, &circles, Space::Sphere, lattice(corner, size.map(|side| side / 64.0), 64));
        assert!(found.stand_ins().is_none(), "{seed}");

        let mut least = Effort::for_seconds(0.0);
        (least.pairs_of_all_faces, least.pairs_when_thinned) = (0.0, 0.0);
        let thinned =
            Anywhere::among(Space::Sphere, circles.clone(), &|_| true, least, &mut |_| {}).unwrap();
        check(&thinned, &circles, Space::Sphere, lattice(corner, size.map(|side| side / 64.0), 64));
        assert!(thinned.places().len() < 2000, "{seed}: {}", thinned.places().len());
    }
}

#[test]
fn a_grid_among_crowded_circles_still_bounds_all_places() {
    for (seed, pairs_of_faces) in (0..16).zip([0.0, 150.0].into_iter().cycle()) {
        let (circles, mut effort) = (drawn(&mut rng(seed), 40), Effort::for_seconds(5.0));
        (effort.pairs_of_all_faces, effort.pairs_when_thinned) = (0.0, pairs_of_faces);
        let found =
            Anywhere::among(Space::Plane, circles.clone(), &|_| true, effort, &mut |_| {}).unwrap();
        let crowded = found.thinning().unwrap().crowded;
        assert_eq!(crowded == circles.len(), pairs_of_faces == 0.0);
        check(&found, &circles, Space::Plane, lattice([-3.0; 2], [0.16; 2], 100));
    }
}

#[test]
fn a_point_at_the_corner_of_four_cells_has_a_stand_in() {
    let round_the_origin = |step: i32| {
        let angle = f64::from(step) * std::f64::consts::TAU / 16.0;
        Circle { centre: point(angle.cos(), angle.sin()), radius: 1.0 + 1e-9 }
    };
    let (circles, mut effort): (Vec<_>, _) =
        ((0..16).map(round_the_origin).collect(), Effort::for_seconds(0.0));
    (effort.pairs_of_all_faces, effort.pairs_when_thinned) = (0.0, 0.0);
    let found =
        Anywhere::among(Space::Plane, circles.clone(), &|_| true, effort, &mut |_| {}).unwrap();
    check(&found, &circles, Space::Plane, [point(0.0, 0.0)].into_iter());
}

#[test]
fn sites_keep_to_the_allowed_places() {
    for seed in 0..20 {
        let is_allowed = |place: Point| place.x().rem_euclid(2.0) < 1.0;
        let mut circles = drawn(&mut rng(seed), 50);
        circles.retain(|circle| is_allowed(circle.centre));
        let found = Anywhere::among(
            Space::Plane,
            circles.clone(),
            &is_allowed,
            Effort::for_seconds(5.0),
            &mut |_| {},
        )
        .unwrap();
        assert!(found.places().iter().all(|&place| is_allowed(place)));
        check(&found, &circles, Space::Plane, lattice([-3.0; 2], [0.2; 2], 80));
    }
}
