//! Partitions, ranks and picks against their definitions.

use hitset_intervals::{
    IntervalRanking, LowestPoint, Range, Sites, Solver, canonical_partition, top_ranked,
};
use hitset_online::{Algorithm, Bounds, Point, Region, Space, Status};
use hitset_testkit::{Rng, coordinate, inside, layouts, rng};

fn by_recursion(start: usize, end: usize) -> Vec<std::ops::Range<usize>> {
    if (end - start).is_power_of_two() && start.is_multiple_of(end - start) {
        return std::iter::once(start..end).collect();
    }
    let split = (start + 1..end).max_by_key(|i| i.trailing_zeros()).unwrap();
    [by_recursion(start, split), by_recursion(split, end)].concat()
}

#[test]
fn every_small_span_is_partitioned_and_ranked_as_defined() {
    for (start, end) in (0..70).flat_map(|start| (start + 1..70).map(move |end| (start, end))) {
        assert_eq!(top_ranked(start..end), (start..end).max_by_key(|i| (i + 1).trailing_zeros()));
        let [mut left, right] = canonical_partition(start..end);
        left.reverse();
        match (start + 1..end).max_by_key(|i: &usize| i.trailing_zeros()) {
            Some(split) => {
                assert_eq!((left, right), (by_recursion(start, split), by_recursion(split, end)))
            }
            None => assert_eq!((left, right), (vec![], by_recursion(start, end))),
        }
    }
    assert_eq!(top_ranked(3..3), None);
}

/// The most unserved requests that held any one site: the quantity that the proofs bound.
fn most_steps<A: Algorithm>(make: fn() -> A, draw: fn(&mut Rng, f64) -> Range) -> usize {
    let mut rng = rng(1);
    let mut most = 0;
    for (_, points) in layouts(&mut rng, 255, 64.0) {
        let mut solver = Solver::new(Sites::new(Space::Plane, points.clone()).unwrap(), make());
        let mut steps = vec![0; points.len()];
        for round in 0..2000 {
            let range = draw(&mut rng, 64.0 * 0.997_f64.powi(round));
            if solver.serve(&range).unwrap().status() == Status::Opened {
                inside(&points, &range).iter().for_each(|&site| steps[site] += 1);
            }
        }
        assert_eq!(solver.tally().fallbacks(), 0);
        most = steps.into_iter().fold(most, usize::max);
    }
    most
}

#[test]
fn no_site_lies_in_more_unserved_intervals_than_there_are_ranks() {
    let steps = most_steps(IntervalRanking::new, |rng, size| {
        let x = coordinate(rng, 0.0, 64.0);
        Range::interval(x - size / 2.0, x + size / 2.0).unwrap()
    });
    assert!((5..=8).contains(&steps), "{steps}");
}

#[test]
fn no_site_lies_in_many_unserved_bottomless_rectangles() {
    let steps = most_steps(LowestPoint::new, |rng, size| {
        let x = coordinate(rng, 0.0, 64.0);
        Range::bottomless(x - size / 2.0, x + size / 2.0, coordinate(rng, 0.0, 64.0)).unwrap()
    });
    assert!((3..=32).contains(&steps), "{steps}");
}

/// A bottomless rectangle that does not give away its sides.
struct Opaque(Range);

impl Region for Opaque {
    fn contains(&self, point: Point) -> bool {
        self.0.contains(point)
    }

    fn bounds(&self) -> Bounds {
        Bounds::EVERYTHING
    }
}

#[test]
fn any_object_with_the_lowest_point_property_is_served_within_the_bound() {
    let steps = most_steps(LowestPoint::new, |rng, size| {
        let x = coordinate(rng, 0.0, 64.0);
        Range::custom(Opaque(
            Range::bottomless(x - size / 2.0, x + size / 2.0, coordinate(rng, 0.0, 64.0)).unwrap(),
        ))
    });
    assert!((3..=32).contains(&steps), "{steps}");
}
