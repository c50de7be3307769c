//! Assignments, targets, capacities and the least travel, on a street where the answers can be worked out by hand.

mod common;

use common::Scratch;
use serde_json::{Value, json};

const DEPOTS: &str = "id,x,y,rent,beds\nwest,0,0,5,100\nmill,4,0,70,60\neast,10,0,5,\n";
const TOWNS: &str =
    "id,x,y,people,calls\n=Ash,1,0,50,1\nElm,3,0,40,1\nOak,6,0,30,2\nYew,11,0,10,1\n";
const INPUTS: &str = "optimum depots.csv towns.csv --request-column weight=people";

fn scratch() -> Scratch {
    Scratch::with(&[("depots.csv", DEPOTS), ("towns.csv", TOWNS)])
}

#[track_caller]
fn best(scratch: &Scratch, flags: &str) -> Value {
    let best = scratch.ok(&format!("{INPUTS} {flags}")).lines().remove(0);
    assert_eq!(best["optimal"], true, "{best}");
    best
}

/// Some columns of a file that has no commas in its cells.
fn columns(scratch: &Scratch, name: &str, wanted: &[&str]) -> Vec<String> {
    let text = scratch.read(name);
    let rows: Vec<Vec<_>> = text.lines().map(|line| line.split(',').collect()).collect();
    let position = |header: &&str| rows[0].iter().position(|own| own == header).unwrap();
    let picked =
        |row: &Vec<&str>| wanted.iter().map(|own| row[position(own)]).collect::<Vec<_>>().join(" ");
    rows[1..].iter().map(picked).collect()
}

#[test]
fn each_measure_of_travel_has_its_own_answer_and_needs_no_radius() {
    let scratch = scratch();
    let mean = best(&scratch, "--minimize mean --max-sites 2 --curve curve.csv");
    assert_eq!(mean["sites"], json!(["west", "mill"]));
    assert_eq!((&mean["best"], &mean["worst_distance"]), (&json!(220.0 / 130.0), &json!(7)));
    assert_eq!(
        columns(&scratch, "curve.csv", &["sites", "best"])[..2],
        ["0 ", &format!("1 {}", 320.0 / 130.0)]
    );

    let worst = best(&scratch, "--minimize worst --max-sites 2");
    assert_eq!(
        (&worst["sites"], &worst["best"], &worst["lower_bound"]),
        (&json!(["mill", "east"]), &json!(3), &json!(3))
    );

    // The mill saves 80 at Elm and 60 at Oak, which is more than its rent.
    let total = best(&scratch, "--minimize total --site-column cost=rent");
    assert_eq!((&total["cost"], &total["best"]), (&json!(80), &json!(80 + 160)));
    let within_budget = best(&scratch, "--minimize total --site-column cost=rent --budget 20");
    assert_eq!(within_budget["best"], 10 + 300);
}

#[test]
fn a_radius_forbids_longer_trips_and_those_left_out_are_told() {
    let line = format!("{INPUTS} --minimize mean --max-sites 1 --radius 3");
    let best = &scratch()
        .says(&line, "warning: the limit leaves 1 request without an open site")
        .lines()[0];
    assert_eq!(
        (&best["covered"], &best["uncovered"], &best["best"]),
        (&json!(3), &json!(1), &json!(250.0 / 120.0))
    );
}

#[test]
fn every_question_says_who_goes_where() {
    let scratch = scratch();
    let header = "request,status,site,distance,share\n";
    best(&scratch, "--radius 3 --assignments who.csv --open-sites open.csv");
    let rows = "'=Ash,covered,mill,3,1\nElm,covered,mill,1,1\nOak,covered,mill,2,1\nYew,covered,east,1,1\n";
    assert_eq!(scratch.read("who.csv"), format!("{header}{rows}"));
    let figures = ["id", "assigned_weight", "sole_weight", "rank"];
    assert_eq!(columns(&scratch, "open.csv", &figures), ["mill 120 120 1", "east 10 10 2"]);

    best(&scratch, "--radius 1 --max-sites 1 --assignments who.csv");
    let rows =
        "'=Ash,covered,west,1,1\nElm,uncovered,,,1\nOak,unreachable,,,1\nYew,uncovered,,,1\n";
    assert_eq!(scratch.read("who.csv"), format!("{header}{rows}"));

    scratch.ok("coverage --existing depots.csv towns.csv --radius 3 --assignments who.csv --open-sites open.csv");
    assert_eq!(columns(&scratch, "who.csv", &["site"]), ["west", "mill", "mill", "east"]);
    assert_eq!(columns(&scratch, "open.csv", &figures[..3]), ["west 1 0", "mill 2 1", "east 1 1"]);
}

#[test]
fn a_target_takes_the_cheapest_sites_that_reach_it() {
    let scratch = scratch();
    for (target, sites) in
        [("69%", json!(["west"])), ("0.75", json!(["west", "east"])), ("90%", json!(["mill"]))]
    {
        assert_eq!(
            best(&scratch, &format!("--radius 3 --site-column cost=rent --target {target}"))["sites"],
            sites
        );
    }
    scratch.says(
        &format!("{INPUTS} --radius 1 --target 90%"),
        "the target of 90% is not met, since the sites' reach allows at most 76.9%",
    );
}

#[test]
fn among_equal_covers_the_preference_decides() {
    let sites = "id,x,y\nleft,0,0\nright,10,0\ninner,7,0\n";
    let scratch = Scratch::with(&[
        ("depots.csv", sites),
        ("towns.csv", "x,y,people\n0,0,1\n3,0,1\n10,0,9\n"),
    ]);
    assert_eq!(best(&scratch, "--radius 4")["sites"], json!(["left", "right"]));
    let backup = best(&scratch, "--radius 4 --prefer backup");
    assert_eq!(
        (&backup["sites"], &backup["backup_weight"]),
        (&json!(["left", "inner"]), &json!(1))
    );
}

#[test]
fn a_full_site_sends_requests_farther_whole_or_in_shares() {
    let scratch = scratch();
    let flags = "--minimize total --max-sites 3 --site-column capacity=beds --capacity 45 --assignments who.csv";
    assert_eq!(
        best(&scratch, &format!("{flags} --open-sites open.csv"))["best"],
        50 + 40 + 120 + 10
    );
    assert_eq!(
        columns(&scratch, "open.csv", &["id", "assigned_load"]),
        ["west 50", "mill 40", "east 40"]
    );

    // Oak and Elm would each go 2 farther, so 10 people of either do.
    assert_eq!(best(&scratch, &format!("{flags} --split"))["best"], 160 + 20);
    assert_eq!(columns(&scratch, "who.csv", &["status"]), ["covered"; 5]);

    let by_calls = best(&scratch, "--radius 20 --capacity 3 --request-column load=calls");
    assert_eq!((&by_calls["best"], &by_calls["covered_weight"]), (&json!(2), &json!(130)));
}

#[test]
fn where_not_everyone_fits_the_most_are_served_and_the_lack_is_named() {
    let scratch = scratch();
    let line = format!("{INPUTS} --radius 3 --capacity 55 --assignments who.csv");
    let warning =
        r#"warning: at "mill", with a capacity of 55, room is lacking for a load of 30: "Oak""#;
    let best = &scratch.says(&line, warning).lines()[0];
    assert_eq!(
        (&best["covered_weight"], &best["upper_bound"], &best["full"]),
        (&json!(100), &json!(100), &json!(1))
    );
    assert_eq!(columns(&scratch, "who.csv", &["status", "site"])[2], "full ");

    let best = &scratch.ok(&format!("{line} --split")).lines()[0];
    assert_eq!((&best["covered_weight"], &best["lacking_load"]), (&json!(120), &json!(10)));
    assert!(best["shortfalls"][0]["sites"].as_array().unwrap().contains(&json!("mill")), "{best}");
}

#[test]
fn an_open_site_costs_nothing_and_has_its_capacity() {
    let scratch = scratch();
    scratch.write("today.csv", "id,x,y,beds\nold,2,0,50\n");
    let flags = "--radius 3 --existing today.csv --site-column capacity=beds --existing-column capacity=beds --capacity 10";
    let best = best(&scratch, &format!("{flags} --max-sites 0 --by id"));
    assert_eq!(
        (&best["covered_weight"], &best["groups"][3]["covered_weight_before"], &best["full"]),
        (&json!(50), &json!(50), &json!(1))
    );
}

#[test]
fn the_cells_of_a_grid_each_get_their_own_site() {
    let scratch = Scratch::with(&[(
        "people.asc",
        "ncols 4 nrows 1 xllcorner 0 yllcorner 0 cellsize 1000 7 1 1 5",
    )]);
    let line =
        "optimum people.asc --request-crs EPSG:25832 --candidates requests --assignments who.csv";
    for flags in ["--minimize mean --max-sites 2", "--radius 1.1km", "--radius 9km --capacity 8"] {
        scratch.ok(&format!("{line} {flags}"));
        let rows = ["r0c0 r0c0", "r0c1 r0c0", "r0c2 r0c3", "r0c3 r0c3"];
        assert_eq!(columns(&scratch, "who.csv", &["request", "site"]), rows, "{flags}");
    }
}

#[test]
fn an_export_has_a_key_to_its_ids() {
    let scratch = scratch();
    best(&scratch, "--minimize mean --max-sites 2 --capacity 100 --export model.lp");
    let key = columns(&scratch, "model.key.csv", &["name", "kind", "id"]);
    assert_eq!((&*key[1], &*key[3], key.len()), ("s2 site mill", "r1 request '=Ash", 7));
    assert!(scratch.read("model.lp").contains("x4_3"));
}

#[test]
fn what_does_not_go_together_is_refused_by_name() {
    let scratch = scratch();
    scratch.write("lists.jsonl", "{\"id\":\"p\",\"sites\":[\"west\"]}\n");
    scratch.write("bad.csv", "x,y,beds\n0,0,4\n1,0,many\n");
    let refusals = [
        ("--radius 3 --capacity 9 --need 2", "--need does not go with --capacity"),
        (
            "--minimize mean --max-sites 2 --request-column need=calls",
            "--need does not go with --minimize",
        ),
        ("--minimize worst --max-sites 2 --target 50%", "two different questions"),
        ("--radius 3 --target 50% --budget 2", "does not go with --budget"),
        ("--minimize mean --max-sites 2 --prefer backup", "does not go with --minimize"),
        ("--radius 3 --capacity 9 --prefer backup", "does not go with --capacity"),
        ("--radius 3 --capacity 9 --export model.hgr", "has no capacities"),
        ("--radius 3 --capacity -1", "must be 0 or more"),
        ("--radius 3 --target 90", "such as 90% or 0.9"),
        ("--radius 3 --site-column capacity=beds", "depots.csv, line 4"),
        ("--radius 3 --assignments towns.csv", "towns.csv"),
    ];
    for (flags, cause) in refusals {
        scratch.fails(&format!("{INPUTS} {flags}"), 2, cause);
    }
    assert_eq!(scratch.read("towns.csv"), TOWNS);
    scratch.fails(
        "optimum bad.csv towns.csv --radius 3 --site-column capacity=beds",
        2,
        "bad.csv, line 3",
    );
    scratch.fails(
        "optimum depots.csv lists.jsonl --minimize mean --max-sites 1",
        2,
        "no travel to minimise",
    );
    scratch.fails(
        "optimum towns.csv --candidates anywhere --radius 3 --capacity 9",
        2,
        "not for travel or capacities",
    );
    for command in ["run", "coverage", "compare"] {
        let line = format!("{command} depots.csv towns.csv --radius 3 --capacity 9");
        scratch.fails(&line, 2, &format!("{command} has no capacities"));
    }
}
