//! Every command by road, beside the same command on the table that `hitset table` writes.

mod common;

use std::io::{BufRead, BufReader, Write};

use common::Scratch;
use common::roads::places;
use hitset_testkit::{Map, lon_lat, rng};
use rand::RngExt;
use serde_json::Value;

const BY_ROAD: &str = "--roads town.osm --within 3min";
const BY_TABLE: &str = "--table times.csv --within 3min";

/// A grid of 4 km, of whose streets some are one-way.
fn town(main_road: &str) -> Map {
    let line = |number: u32| (0..9).map(move |step| [number, step].map(|own| f64::from(own) / 2.0));
    (0..9).fold(Map::default(), |map, number| {
        let tags = [
            main_road,
            "highway=residential oneway=yes",
            "highway=residential",
            "highway=service oneway=-1",
        ];
        let across: Vec<_> = line(number).map(|[x, y]| [y, x]).collect();
        map.way(tags[number as usize % 4], &line(number).collect::<Vec<_>>())
            .way("highway=residential", &across)
    })
}

/// 40 sites with costs, of which two are open, and 400 requests with weights and needs.
fn scratch() -> Scratch {
    let mut random = rng(4);
    let mut rows = |letter: char, count: usize, more: fn(usize) -> String| -> String {
        let row = |number| {
            let [lon, lat] = lon_lat([0; 2].map(|_| random.random_range(0.0..4.0)));
            format!("{letter}{number},{lon},{lat},{}\n", more(number))
        };
        (0..count).map(row).collect()
    };
    let sites = rows('s', 40, |site| format!("{},{}", 1 + site % 3, u8::from(site < 2)));
    let requests =
        rows('r', 400, |request| format!("{},{}", request % 7, [1, 1, 2, 20][request % 4]));
    let scratch = Scratch::with(&[
        ("s.csv", &format!("id,lon,lat,cost,open\n{sites}")),
        ("r.csv", &format!("id,lon,lat,people,n\n{requests}")),
        ("town.osm", &town("highway=primary").xml()),
    ]);
    scratch.write("times.csv", scratch.ok("table s.csv r.csv --roads town.osm").out);
    scratch
}

fn without(mut summary: Value, fields: &[&str]) -> Value {
    fields.iter().for_each(|field| drop(summary.as_object_mut().unwrap().remove(*field)));
    summary
}

#[test]
fn roads_and_their_table_give_the_same_answers() {
    let scratch = scratch();
    assert_eq!(scratch.read("times.csv").lines().count(), 1 + 40 * 400);
    let lines = [
        "optimum s.csv r.csv",
        "optimum s.csv r.csv --need 2",
        "optimum s.csv r.csv --budget 7 --request-column weight=people",
        "coverage s.csv r.csv",
        "coverage s.csv r.csv --request-column need=n",
        "run s.csv r.csv --algorithm nearest",
        "run s.csv r.csv --algorithm reweighting --need 3",
        "run s.csv r.csv --algorithm nearest --request-column need=n",
        "run s.csv r.csv --forecast r.csv",
    ];
    for line in lines {
        let [by_road, by_table] = [BY_ROAD, BY_TABLE].map(|reach| {
            let out = scratch.ok(&format!("{line} {reach} --summary summary.json")).out;
            let rows = (!line.starts_with("optimum")).then_some(out);
            (rows, without(scratch.json("summary.json"), &["inputs"]))
        });
        assert_eq!(by_road, by_table, "{line}");
        assert!(
            by_road.1["unreachable"].as_u64().is_some_and(|count| (1..200).contains(&count)),
            "{}",
            by_road.1
        );
    }
}

#[test]
fn compare_decides_as_run_does_and_the_default_beats_the_nearest_site() {
    let scratch = Scratch::copy_of("helsinki");
    let inputs = "helsinki.osm.pbf#amenity helsinki.osm.pbf#building --roads helsinki.osm.pbf --mode foot --within 3min";
    let rows = scratch.ok(&format!("compare {inputs} --format jsonl")).lines();
    scratch.ok(&format!("run {inputs} --summary run.json"));
    assert_eq!([&rows[0]["algorithm"], &rows[1]["algorithm"]], ["auto", "nearest"]);
    assert_eq!(rows[0]["cost"], scratch.json("run.json")["cost"]);
    let [auto, nearest] = [0, 1].map(|row| rows[row]["cost"].as_f64().unwrap());
    assert!(auto < 0.9 * nearest, "{rows:?}");
}

#[test]
fn a_dialogue_answers_each_new_place_at_once() {
    let scratch = scratch();
    for command in ["run", "coverage"] {
        let expected = scratch.ok(&format!("{command} s.csv r.csv {BY_ROAD}")).out;
        let mut child = scratch.command(&format!("{command} s.csv - {BY_ROAD}")).spawn().unwrap();
        let (mut questions, answers) =
            (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()));
        let mut answers = answers.lines();
        for (question, answer) in scratch.read("r.csv").lines().zip(expected.lines()).take(60) {
            writeln!(questions, "{question}").unwrap();
            assert_eq!(answers.next().unwrap().unwrap(), answer);
        }
        drop(questions);
        assert!(child.wait().unwrap().success());
    }
}

#[test]
fn a_stored_plan_goes_on_and_notices_other_roads_or_speeds() {
    let scratch = scratch();
    let whole = scratch.picks(&format!("s.csv r.csv {BY_ROAD}"));
    let requests = scratch.read("r.csv");
    let (header, rows) =
        (requests.lines().next().unwrap(), requests.lines().skip(1).collect::<Vec<_>>());
    // The same roads in another syntax, beside other things, are no change.
    scratch.write(
        "more.osm.pbf",
        town("highway=primary name=High").node("amenity=bar", [9.0, 9.0]).pbf_blocks(&[]).concat(),
    );
    let parts = [(0..10, "town.osm"), (10..400, "more.osm.pbf")].map(|(some, roads)| {
        scratch.write("part.csv", format!("{header}\n{}\n", rows[some].join("\n")));
        scratch.picks(&format!("s.csv part.csv --roads {roads} --within 3min --state plan.db"))
    });
    assert_eq!(parts.join(" "), whole);

    scratch.write("slow.osm", town("highway=tertiary").xml());
    scratch.write("speeds.csv", "class,kmh\nresidential,20\n");
    let run = "run s.csv r.csv --state plan.db";
    for (flags, words) in [
        (format!("{BY_ROAD} --mode bike"), "--mode was car and is now bike"),
        (format!("{BY_ROAD} --towards sites"), "--towards was requests and is now sites"),
        (BY_TABLE.to_owned(), "this plan began with --roads"),
    ] {
        scratch.fails(&format!("{run} {flags} --update-sites"), 2, words);
    }
    for (flags, words) in [
        (
            "--roads slow.osm",
            "the roads have changed since this plan began; take the change with --update-sites",
        ),
        ("--roads slow.osm --speeds speeds.csv", "the speeds have changed"),
        ("--roads slow.osm --speeds speeds.csv --off-road-speed 4", "the speeds have changed"),
    ] {
        let line = format!("{run} --within 3min {flags}");
        scratch.fails(&line, 2, words);
        scratch.ok(&format!("{line} --update-sites --summary run.json"));
        scratch.says(&line, "opened 0 of");
        let today = scratch.ok(&line.replace("run", "coverage")).out;
        assert!(!today.contains("uncovered"));
        let best =
            scratch.ok(&format!("optimum s.csv r.csv --within 3min {flags}")).lines().remove(0);
        assert!(scratch.json("run.json")["lower_bound"].as_f64() <= best["best"].as_f64());
    }
}

#[test]
fn the_way_of_travel_is_stated_in_the_reading_and_on_the_page() {
    let scratch = scratch();
    scratch.write("speeds.csv", "class,kmh\nservice,9\n");
    let speeds = "km/h as set: service 9; km/h: primary 65, residential 25, or 0.8 of the limit; 4 km/h off the road";
    for command in ["run", "optimum", "coverage"] {
        let line = format!(
            "{command} s.csv r.csv {BY_ROAD} --speeds speeds.csv --towards sites --off-road-speed 4 --report page.html --plot map.svg --summary all.json"
        );
        scratch.says(
            &line,
            &format!("read: town.osm: 18 roads; 72 km by car to the site; {speeds}\n"),
        );
        let page = scratch.read("page.html");
        for words in [
            "within 3 minutes by car",
            "Trips are by car to the site",
            speeds,
            "© OpenStreetMap contributors",
            "Main roads",
        ] {
            assert!(page.contains(words), "{command}: {words}");
        }
        let inputs = &scratch.json("all.json")["inputs"];
        assert_eq!(
            [&inputs[2]["mode"], &inputs[2]["towards"], &inputs[3]["input"]],
            ["car", "sites", "speeds"]
        );
        assert_eq!(inputs[2]["speeds"]["service"], 9);
    }
}

#[test]
fn places_that_are_far_from_the_roads_are_told() {
    let scratch = scratch();
    let line = format!("run s.csv some.csv {BY_ROAD} --summary run.json");
    let mut some = vec![[1.0, 1.1]; 199];
    some.push([1.0, 6.0]);
    scratch.write("some.csv", places('r', &some));
    let one = "1 of 200 requests is more than 500 m from a road, 1 of them outside the extract; the farthest, \"r199\", is 2 km from one";
    assert!(
        scratch
            .says(&line, &format!("note: some.csv: {one}"))
            .err
            .contains("to a road: median 0 m, at most 2 km")
    );
    assert_eq!(scratch.json("run.json")["inputs"][1]["off_road"]["outside"], 1);
    scratch.says(&format!("{line} --off-road-speed inf"), &format!("warning: some.csv: {one}"));
    scratch.write("some.csv", scratch.read("r.csv").replace("lon,lat", "lat,lon"));
    scratch.says(&line, "from one; longitude and latitude look swapped");
    scratch.says(
        &format!("table some.csv s.csv {BY_ROAD}"),
        "warning: some.csv: 400 of 400 sites are more than 500 m from a road",
    );
}

#[test]
fn sites_and_requests_of_any_kind_are_put_on_the_roads() {
    let scratch = scratch();
    let square = "\"POLYGON((10.008 0.008,10.01 0.008,10.01 0.01,10.008 0.01,10.008 0.008))\"";
    scratch.write("one.csv", "id,lon,lat,radius_km\na,10.009,0.009,50\n");
    scratch.write("area.csv", format!("id,wkt\na,{square}\n"));
    scratch.write("mercator.csv", "id,x,y\na,1114196.7833,1001.8754\n");
    let first_row = |line: &str| {
        scratch.ok(&format!("table {line} --roads town.osm")).out.lines().nth(1).unwrap()[..11]
            .to_owned()
    };
    for (own, flag) in [("area.csv", ""), ("mercator.csv", "EPSG:3857")] {
        let [as_sites, as_requests] = ["site", "request"].map(|noun| {
            if flag.is_empty() { String::new() } else { format!("--{noun}-crs {flag}") }
        });
        assert_eq!(first_row(&format!("{own} r.csv {as_sites}")), first_row("one.csv r.csv"));
        assert_eq!(first_row(&format!("s.csv {own} {as_requests}")), first_row("s.csv one.csv"));
    }
    scratch.says(
        &format!("run s.csv one.csv {BY_ROAD}"),
        "radius is ignored, because the roads say what is in reach",
    );
    scratch.write("none.csv", "id,lon,lat\n");
    scratch.says(&format!("run none.csv r.csv {BY_ROAD}"), "400 unreachable");
    scratch.says(&format!("optimum s.csv none.csv {BY_ROAD}"), "0 sites");
    scratch.write("bad.csv", "id,lon,lat\na,10.009,0.009\nb,,\n");
    for command in ["table", "coverage", "run"] {
        assert!(
            scratch
                .fails(&format!("{command} s.csv bad.csv {BY_ROAD}"), 2, "line 3")
                .out
                .lines()
                .count()
                > 1
        );
    }
}

#[test]
fn helsinki_is_planned_from_its_extract_alone() {
    let scratch = Scratch::copy_of("helsinki");
    let line = "optimum helsinki.osm.pbf#amenity=cafe helsinki.osm.pbf#building --roads helsinki.osm.pbf --mode foot --within 3min";
    let answer = scratch.says(line, "of them clipped").lines().remove(0);
    // pyosmium counts as many objects with these tags.
    assert_eq!([&answer["inputs"][0]["count"], &answer["inputs"][1]["count"]], [89, 536]);
    assert_eq!(answer["optimal"], true);
}

#[test]
fn travel_and_capacities_by_road_are_those_of_the_table() {
    let scratch = scratch();
    let questions = [
        "--minimize mean --max-sites 3",
        "--minimize worst --budget 5",
        "--minimize total --within 4min --max-sites 9",
        "--minimize mean --max-sites 2 --capacity 310 --split",
        "--target 80% --within 3min",
    ];
    for question in questions {
        let line = format!(
            "optimum s.csv r.csv --request-column weight=people {question} --time-limit 600"
        );
        let [by_road, by_table] =
            ["--roads town.osm", "--table times.csv --table-column value=minutes"]
                .map(|reach| scratch.ok(&format!("{line} {reach}")).lines().remove(0));
        let [one, other] = [&by_road, &by_table].map(|own| own["best"].as_f64().unwrap());
        assert!(
            by_road["optimal"] == true && (one / other - 1.0).abs() < 1e-8,
            "{by_road}\n{by_table}"
        );
    }
}
