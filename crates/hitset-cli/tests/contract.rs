//! The command line's contract: formats, exit statuses, pipes and output files.

mod common;

use std::io::{BufRead, BufReader, Write};
use std::sync::mpsc;
use std::time::Duration;

use common::{Scratch, fixture};
use serde_json::{Value, json};

const SITES: &str = "id,name,x,y\n007,\"Mill, The\",0,0\n=1+2,@SUM(A1),-10,0\n";
const REQUESTS: &str = "id,x,y,radius\na,1,0,2\nb,0,1,2\nc,50,0,2\n-d,-9,0,2\n";

fn scratch() -> Scratch {
    Scratch::with(&[("sites.csv", SITES), ("requests.csv", REQUESTS)])
}

#[test]
fn every_awkward_case_gives_its_expected_result() {
    let awkward: Value =
        serde_json::from_slice(&std::fs::read(fixture("awkward.json")).unwrap()).unwrap();
    for case in awkward["cases"].as_array().unwrap() {
        let text = |key: &str| case[key].as_str();
        let requests = format!("requests.{}", text("suffix").unwrap_or("csv"));
        let scratch = Scratch::with(&[
            ("sites.csv", text("sites").unwrap()),
            (&requests, text("requests").unwrap()),
        ]);
        let line = format!("run sites.csv {requests} {} --format jsonl", text("options").unwrap());
        if let Some(cause) = text("error") {
            scratch.fails(&line, 2, cause);
            continue;
        }
        let words = |decision: &Value| {
            ["status", "site"]
                .iter()
                .filter_map(|key| decision[key].as_str())
                .collect::<Vec<_>>()
                .join(" ")
        };
        assert_eq!(
            scratch.ok(&line).lines().iter().map(words).collect::<Value>(),
            case["decisions"],
            "{}",
            case["name"]
        );
    }
}

#[test]
fn ids_stay_as_typed_and_formulas_stay_text() {
    let scratch = scratch();
    let outcome = scratch.ok(
        "run sites.csv requests.csv --open-sites open.csv --summary summary.json --plot map.svg",
    );
    assert_eq!(
        outcome.out,
        "request,status,site,opened\na,opened,007,1\nb,covered,007,0\nc,unreachable,,0\n'-d,opened,'=1+2,1\n"
    );
    assert!(
        outcome.err.contains("request \"c\"; its nearest site, \"007\", is 50 from"),
        "{}",
        outcome.err
    );
    assert_eq!(
        scratch.read("open.csv"),
        "id,name,x,y,opened_by\n007,\"Mill, The\",0,0,a\n'=1+2,'@SUM(A1),-10,0,'-d\n"
    );
    let summary = scratch.json("summary.json");
    assert_eq!(
        ["sites", "requests", "opened", "unreachable", "cost", "fallbacks"]
            .map(|key| summary[key].as_u64().unwrap()),
        [2, 4, 2, 1, 2, 0]
    );
    assert!(scratch.read("map.svg").contains("<title>=1+2</title>"));
    let lines = scratch.ok("run sites.csv requests.csv --format jsonl").out;
    assert!(lines.ends_with("{\"request\":\"c\",\"status\":\"unreachable\",\"site\":null,\"opened\":[]}\n{\"request\":\"-d\",\"status\":\"opened\",\"site\":\"=1+2\",\"opened\":[\"=1+2\"]}\n"));
}

#[test]
fn geojson_goes_in_and_comes_out() {
    let feature = |kind: &str, coordinates: Value, properties: Value| json!({"type": "Feature", "geometry": {"type": kind, "coordinates": coordinates}, "properties": properties});
    let collection = |features: &[Value]| {
        format!("{:#}", json!({"type": "FeatureCollection", "features": features}))
    };
    let sites = collection(&[
        feature("Point", json!([7, 51]), json!({"id": "Köln", "docks": 3})),
        feature("Point", json!([13, 52]), json!({"id": 2, "open": true})),
    ]);
    let requests = collection(&[
        feature(
            "MultiPolygon",
            json!([[[[6, 50], [8, 50], [7, 52], [6, 50]]]]),
            json!({"id": "west"}),
        ),
        feature("Point", json!([13.1, 52]), json!({"radius_mi": 5})),
    ]);
    let scratch = Scratch::with(&[("sites.geojson", &sites), ("requests.geojson", &requests)]);
    assert!(
        scratch
            .ok("run sites.geojson requests.geojson --open-sites open.geojson")
            .out
            .ends_with("west,opened,Köln,1\n2,covered,2,0\n")
    );
    let properties =
        json!({"id": "Köln", "lon": 7, "lat": 51, "docks": 3, "open": null, "opened_by": "west"});
    assert_eq!(
        scratch.json("open.geojson")["features"][1],
        feature("Point", json!([7.0, 51.0]), properties)
    );
    assert_eq!(
        scratch.ok("optimum open.geojson requests.geojson").lines()[0]["sites"],
        json!(["Köln"])
    );
}

#[test]
fn a_bad_row_comes_after_the_decisions_before_it_and_leaves_outputs_alone() {
    let scratch = scratch();
    scratch.write(
        "requests.csv",
        format!("x,y,radius\n{}1,oops,2\n0,0,1\n", "0,0,1\n".repeat(40_000)),
    );
    scratch.write("open.csv", "as it was");
    let outcome = scratch.fails(
        "run sites.csv requests.csv --open-sites open.csv",
        2,
        "requests.csv, line 40002: \"oops\" in column \"y\" is not a number",
    );
    assert_eq!(
        (outcome.out.lines().count(), scratch.read("open.csv").as_str()),
        (40_001, "as it was")
    );
    assert_eq!(std::fs::read_dir(scratch.path("")).unwrap().count(), 3);
}

#[test]
fn usage_errors_say_what_would_work() {
    let scratch = scratch();
    scratch.write("copies.csv", "x,y,scale\n0,0,1\n0,0,2\n");
    std::fs::hard_link(scratch.path("sites.csv"), scratch.path("alias.csv")).unwrap();
    for (line, cause) in [
        (
            "run sites.csv requests.csv --algorithm bbd",
            "line 2: bbd serves axis-aligned rectangles, not disks; the algorithms that fit are auto, nearest, hull, ranked-hull, reweighting",
        ),
        ("run sites.csv copies.csv --template regular:6 --algorithm algo-es", "layered-es"),
        ("run sites.csv copies.csv", "--template"),
        (
            "run sites.csv copies.csv --template 'POLYGON((0 0,2 2,2 0,0 2))'",
            "the outer ring crosses itself",
        ),
        ("run sites.csv missing.csv", "missing.csv: cannot open"),
        ("run sites.csv requests.csv --radius -1", "negative"),
        ("run sites.csv requests.csv --open-sites alias.csv", "also an input"),
        ("run sites.csv requests.csv --state ./requests.csv", "also an input"),
        ("run sites.csv requests.csv --summary out --plot out", "also another output"),
        ("run sites.csv requests.csv --plot nowhere/map.svg", "cannot write there"),
        ("optimum sites.csv requests.csv --export model.mps", ".lp or .hgr"),
        ("lattice requests.csv", "x1"),
        ("lattice requests.csv --algorithm lattice-reweighting", "--max-width"),
        ("adversary halving-disks --algorithm bbd", "ranked-hull"),
    ] {
        scratch.fails(line, 2, cause);
    }
    assert_eq!(scratch.read("sites.csv"), SITES);
}

#[test]
fn mostly_unreachable_requests_get_a_likely_cause() {
    let scratch = Scratch::with(&[
        ("sites.csv", "lon,lat\n7,51\n8,50\n"),
        ("swapped.csv", "lon,lat\n51,7\n"),
        ("near.csv", "lon,lat\n7.1,51\n"),
        ("far.csv", "lon,lat\n-70,-20\n"),
    ]);
    for (file, cause) in
        [("swapped", "swapped"), ("near", "radius too small"), ("far", "same coordinate system")]
    {
        assert!(
            scratch.ok(&format!("run sites.csv {file}.csv --radius 50m")).err.contains(cause),
            "{file}"
        );
    }
}

#[test]
fn a_dialogue_is_answered_line_by_line_and_ends_at_a_bad_one() {
    let dialogues = [
        (
            "run sites.csv -",
            ["Title\nx;y;r\n", "1;0;1,5\n", "1;;\n"],
            ["request,status,site,opened", "1,opened,007,1"],
        ),
        (
            "run sites.csv - --state plan.db",
            ["x,y,r\r", "1,0,2\r", "oops\r"],
            ["request,status,site,opened", "1,opened,007,1"],
        ),
        (
            "run sites.csv - --format jsonl",
            ["{\"xmin\":0,\"xmax\":1}\n", "{\"a\":1,\"b\":1,\"c\":1}\n", "{\"x\":1,\n"],
            ["opened\",\"site\":\"007", "covered"],
        ),
        (
            "lattice -",
            ["x1,x2,width\n", "0.5,3,1\n", "1,1,-1\n"],
            ["request,status,site,opened", "1,opened,\"[0,4]\",1"],
        ),
    ];
    for (line, [first, second, bad], answers) in dialogues {
        let scratch = scratch();
        let mut child = scratch.command(line).spawn().unwrap();
        let (mut input, output) =
            (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()));
        let (sender, lines) = mpsc::channel();
        std::thread::spawn(move || output.lines().try_for_each(|line| sender.send(line.unwrap())));
        // The limit only turns a stall into a failure.
        let mut say = |text: &str| {
            input
                .write_all(text.as_bytes())
                .map(|()| lines.recv_timeout(Duration::from_secs(60)))
                .unwrap()
        };
        assert!(
            say(first).unwrap().contains(answers[0]) && say(second).unwrap().contains(answers[1]),
            "{line}"
        );
        assert_eq!(say(bad), Err(mpsc::RecvTimeoutError::Disconnected));
        assert_eq!(child.wait().unwrap().code(), Some(2));
    }
}

#[test]
fn a_closed_pipe_is_success_and_files_are_still_written_whole() {
    let scratch = scratch();
    scratch.write("requests.csv", format!("x,y,radius\n{}", "0,0,1\n".repeat(100_000)));
    for options in ["", "--summary summary.json"] {
        let mut child =
            scratch.command(&format!("run sites.csv requests.csv {options}")).spawn().unwrap();
        drop(child.stdout.take());
        assert_eq!(child.wait().unwrap().code(), Some(0));
    }
    assert_eq!(scratch.json("summary.json")["requests"], 100_000);
}

#[test]
fn a_saved_game_replays_to_the_same_count() {
    let scratch = scratch();
    let replays = [
        ("halving-squares", "bbd --lean", "run game/sites.csv"),
        ("nested-disks", "nearest", "run game/sites.csv"),
        ("orthants --dimension 5", "layered-rir", "lattice"),
    ];
    for (game, algorithm, replay) in replays {
        let played = scratch
            .ok(&format!("adversary {game} --algorithm {algorithm} --save game --format jsonl"))
            .lines()
            .remove(0);
        scratch.ok(&format!(
            "{replay} game/requests.csv --algorithm {algorithm} --summary summary.json"
        ));
        assert_eq!(scratch.json("summary.json")["opened"], played["opened"]);
    }
}

#[test]
fn completions_know_the_flags() {
    assert!(scratch().ok("completions bash").out.contains("--open-sites"));
}
