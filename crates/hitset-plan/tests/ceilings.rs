//! What a fixed amount of work must reach on the real workloads.
//!
//! Work is counted in rounds on two threads, so the results are the same on every machine. Each limit
//! leaves a little room beside today's result, and none for a heuristic that has stopped working.

use std::path::{Path, PathBuf};
use std::time::Duration;

use hitset_plan::io::{Input, RequestOptions, Sources, parse_template};
use hitset_plan::model::{Answer, Measure};
use hitset_plan::{Instance, Question, Thresholds};

fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../fixtures/workloads").join(name)
}

fn workload(name: &str, need: usize) -> Instance {
    let input = |part: &str| Input::open(fixture(&format!("{name}.{part}.csv"))).unwrap();
    let options = RequestOptions::default().with_need(Some(need));
    let (options, table) = match name {
        "us-airports" => (options.with_radius("50km".parse().ok()), None),
        "it-hexagons" => (options.with_template(parse_template("regular:6").ok()), None),
        "cz-roads" => (options.with_within(Some(25.0)), Some(input("table"))),
        _ => (options, None),
    };
    let sources = Sources::new(input("sites")).with_requests(input("requests"));
    Instance::read(sources.with_table(table).with_options(options), &mut |_| {}).unwrap()
}

fn after(most_rounds: u32, instance: &Instance, question: Question) -> Answer {
    let search = hitset::cover::Thresholds { most_rounds, threads: Some(2), ..Default::default() };
    let mut thresholds = Thresholds { search, ..Thresholds::default() };
    thresholds.assign.most_rounds = most_rounds;
    let question = question.with_time_limit(Duration::MAX).with_thresholds(thresholds);
    instance.optimum(&question, &mut |_| {}).unwrap().findings().answer().clone()
}

#[test]
fn twenty_rounds_find_a_cheap_cover_and_a_close_bound() {
    // The name, the need, the most sites, and the least bound.
    let limits = [
        ("us-airports", 1, 1081, 1036.0),
        ("us-airports", 2, 2118, 2045.0),
        ("de-disks", 1, 569, 565.0),
        ("pl-sorted-disks", 1, 189, 172.0),
        ("fr-squares", 1, 476, 469.0),
        ("it-hexagons", 1, 349, 345.0),
        ("cz-roads", 1, 112, 104.0),
        ("cz-roads", 2, 216, 209.0),
    ];
    for (name, need, most_sites, least_bound) in limits {
        let answer = after(20, &workload(name, need), Question::new());
        let (sites, bound) = (answer.chosen().len(), answer.bound());
        assert!(sites <= most_sites, "{name} with a need of {need} takes {sites} sites");
        assert!(bound >= least_bound, "{name} with a need of {need} has a bound of {bound}");
    }
}

#[test]
fn eight_rounds_reach_much_within_a_limit_and_bound_it_closely() {
    // The name, the number of sites, the fewest requests covered, and the greatest bound.
    let limits = [
        ("us-airports", 300, 16_320.0, 16_550.0),
        ("pl-sorted-disks", 80, 2910.0, 2965.0),
        ("fr-squares", 100, 11_560.0, 11_640.0),
        ("cz-roads", 40, 1962.0, 1992.0),
    ];
    for (name, max_sites, fewest_covered, greatest_bound) in limits {
        let answer = after(8, &workload(name, 1), Question::new().with_max_sites(Some(max_sites)));
        let (covered, bound) = (answer.count().covered_weight(), answer.bound());
        assert!(covered >= fewest_covered, "{max_sites} sites cover {covered} of {name}");
        assert!(bound <= greatest_bound, "{max_sites} sites of {name} have a bound of {bound}");
    }
}

const OPEN_DEPOTS: usize = 13;

/// The guide's towns, by their people, with its depots at any distance or within 20 km.
fn guide(question: &Question, radius: Option<&str>, capacity: Option<f64>) -> Instance {
    let input = |name: &str| Input::open(fixture(&format!("../guide/{name}.csv"))).unwrap();
    let towns = input("towns").with_columns(["weight=population".parse().unwrap()]);
    let options = RequestOptions::default().with_radius(radius.and_then(|own| own.parse().ok()));
    let sources = Sources::new(input("depots")).with_requests(towns);
    let sources = question.prepare(sources.with_options(options.with_capacity(capacity))).unwrap();
    Instance::read(sources, &mut |_| {}).unwrap()
}

#[test]
fn ten_rounds_find_short_trips_and_a_close_bound() {
    // The measure, the number of sites, the capacity, whether towns may be split, the most km and the least bound.
    let limits = [
        (Measure::Mean, 100, None, false, 4.74, 4.71),
        (Measure::Worst, 20, None, false, 38.0, 35.5),
        (Measure::Mean, 40, Some(250_000.0), true, 9.7, 8.9),
        // Not everyone fits, so every site is filled to the last person.
        (Measure::Mean, 17, Some(200_000.0), false, 9.5, 7.7),
    ];
    for (measure, max_sites, capacity, may_split, most_km, least_bound) in limits {
        let question = Question::new()
            .minimizing(Some(measure))
            .with_max_sites(Some(max_sites))
            .splitting(may_split);
        let answer = after(10, &guide(&question, None, capacity), question);
        let (km, bound) = (answer.travel().unwrap(), answer.bound());
        assert!(
            km <= most_km && bound >= least_bound,
            "{max_sites} sites give {km} km and {bound}"
        );
        let room = capacity.map_or(f64::INFINITY, |own| own * (max_sites + OPEN_DEPOTS) as f64);
        assert_eq!(answer.count().covered_weight(), answer.count().total_weight().min(room));
    }
}

#[test]
fn ten_rounds_find_few_sites_with_room_for_everyone() {
    let question = Question::new().splitting(true);
    let answer = after(10, &guide(&question, Some("20km"), Some(200_000.0)), question);
    let (sites, bound) = (answer.chosen().len(), answer.bound());
    assert!(sites <= 97 && bound >= 75.0, "{sites} sites and a bound of {bound}");
}
