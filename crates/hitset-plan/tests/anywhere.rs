//! Sites that may stand anywhere, against the optimum among all crossings of the requests' circles.

use std::time::Duration;

use hitset_plan::io::{Columns, Input, RequestOptions, Sources};
use hitset_plan::model::Answer;
use hitset_plan::{Instance, Question};
use rand::RngExt;

const RADIUS: f64 = 2.5;

/// The requests that each centre and each crossing serves, as bits. Circles of whole centres that do not meet
/// miss by far more than the tolerance.
fn candidate_sets(centres: &[[f64; 2]]) -> Vec<u32> {
    let mut places = centres.to_vec();
    for (&[x, y], other) in
        centres.iter().flat_map(|one| centres.iter().map(move |other| (one, other)))
    {
        let [dx, dy] = [other[0] - x, other[1] - y];
        let height = (RADIUS * RADIUS / (dx * dx + dy * dy) - 0.25).sqrt();
        places.extend(
            height.is_finite().then(|| [x + dx / 2.0 - height * dy, y + dy / 2.0 + height * dx]),
        );
    }
    let serves = |[x, y]: [f64; 2], index: usize| {
        (x - centres[index][0]).hypot(y - centres[index][1]) < RADIUS + 1e-9
    };
    places
        .into_iter()
        .map(|place| {
            (0..centres.len()).filter(|&index| serves(place, index)).map(|index| 1 << index).sum()
        })
        .collect()
}

fn answer(centres: &[[f64; 2]], area: Option<&'static str>, question: Question) -> Answer {
    let axis = |axis: usize| centres.iter().map(move |centre| centre[axis]);
    let towns = Columns::new().numbers("x", axis(0)).numbers("y", axis(1));
    answer_to(Input::from_columns("towns", towns), area, question)
}

fn answer_to(requests: Input, area: Option<&'static str>, question: Question) -> Answer {
    let sources = Sources::without_sites()
        .with_generator("anywhere".parse().ok())
        .with_requests(requests)
        .with_area(area.map(|wkt| Input::from_columns("area", Columns::new().texts("wkt", [wkt]))))
        .with_options(RequestOptions::default().with_radius(RADIUS.to_string().parse().ok()));
    let instance = Instance::read(sources, &mut |_| {}).unwrap();
    let best = instance.optimum(&question.with_time_limit(Duration::from_secs(3600)), &mut |_| {});
    best.unwrap().findings().answer().clone()
}

#[test]
fn the_answer_is_the_best_of_all_places() {
    for seed in 0..60 {
        let mut random = hitset_testkit::rng(seed);
        let mut coordinate = |_| match seed % 2 {
            0 => f64::from(random.random_range(0..13)),
            _ => random.random_range(0.0..13.0),
        };
        let centres: Vec<_> = (0..13).map(|_| [0; 2].map(&mut coordinate)).collect();
        let sets = candidate_sets(&centres);
        let sites_of = |request: usize| {
            (0..sets.len()).filter(|&site| sets[site] >> request & 1 == 1).collect()
        };
        let fewest = hitset_testkit::optimum(
            &vec![1.0; sets.len()],
            &(0..centres.len()).map(sites_of).collect::<Vec<_>>(),
        );
        let cover = answer(&centres, None, Question::new());
        assert_eq!((cover.cost(), cover.bound()), (fewest, fewest), "{seed}");

        let most = sets
            .iter()
            .flat_map(|one| sets.iter().map(move |other| (one | other).count_ones()))
            .max()
            .unwrap();
        let two = answer(&centres, None, Question::new().with_max_sites(Some(2)));
        assert!(two.is_optimal() && two.count().covered_weight() == f64::from(most), "{seed}");
    }
}

#[test]
fn a_bound_allows_for_places_where_no_site_was_put() {
    // The one point that serves both is no pair of floats, or misses them by less than any rounding.
    let hair_apart = [[0.0, 0.0], [5.0 + 1e-13, 0.0]];
    let islands = "MULTIPOLYGON(((-1 -1,1 -1,1 1,-1 1,-1 -1)),((3.5 -1,6 -1,6 1,3.5 1,3.5 -1)))";
    for (centres, area) in [(hair_apart, None), ([[0.0, 0.0], [4.5, 0.0]], Some(islands))] {
        let cover = answer(&centres, area, Question::new());
        assert_eq!((cover.cost(), cover.bound(), cover.is_optimal()), (2.0, 1.0, false));
        let one = answer(&centres, area, Question::new().with_max_sites(Some(1)));
        assert_eq!(
            (one.count().covered_weight(), one.bound(), one.is_optimal()),
            (1.0, 2.0, false)
        );
    }
}

#[test]
fn cells_have_the_bounds_that_they_have_as_rows() {
    // Each island has a site for all its cells, but the channel between them has places for some of both.
    let islands =
        "MULTIPOLYGON(((-1 -1,1.1 -1,1.1 1,-1 1,-1 -1)),((4.9 -1,7 -1,7 1,4.9 1,4.9 -1)))";
    let as_rows = answer(
        &[[0.0, 0.0], [1.0, 0.0], [5.0, 0.0], [6.0, 0.0]],
        Some(islands),
        Question::new().with_max_sites(Some(1)),
    );
    for row in ["1 1 0 0 0 1 1", "1 9 0 0 0 9 1"] {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, format!("ncols 7 nrows 1 xllcenter 0 yllcenter 0 cellsize 1 {row}"))
            .unwrap();
        let as_cells = answer_to(
            Input::open(&file).unwrap(),
            Some(islands),
            Question::new().with_max_sites(Some(1)),
        );
        assert_eq!(
            as_cells.bound().floor(),
            if row.contains('9') { 19.0 } else { as_rows.bound() }
        );
    }
}
