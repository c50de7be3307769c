//! `--forecast` and `--effort`, in every form of reach.

mod common;

use common::{Scratch, fixture};

/// The middle site serves `here`, and each outer one also serves the town beyond it.
fn three_sites() -> Scratch {
    Scratch::with(&[
        ("sites.csv", "id,x,y\nmiddle,0,0\nwest,-4,0\neast,4,0\n"),
        ("areas.csv", "id,x,y,radius\nmiddle,0,0,5\nwest,-4,0,5\neast,4,0,5\n"),
        ("times.csv", ",here,w,e\nmiddle,0,8,8\nwest,4,4,12\neast,4,12,4\n"),
        ("here.csv", "id,x,y\nhere,0,0\n"),
        ("west.csv", "id,x,y\nhere,0,0\nw,-8,0\n"),
        ("east.jsonl", "{\"id\":\"here\",\"x\":0,\"y\":0}\n{\"id\":\"e\",\"x\":8,\"y\":0}\n"),
    ])
}

const FORMS: [&str; 3] = [
    "sites.csv here.csv --radius 5",
    "areas.csv here.csv",
    "sites.csv here.csv --table times.csv --within 5",
];

#[test]
fn the_forecast_steers_every_form_of_reach() {
    let scratch = three_sites();
    scratch.write("odds.csv", "id,x,y,west,east\nhere,0,0,1,1\nw,-8,0,0.9,0\ne,8,0,0.05,700\n");
    for form in FORMS {
        assert_eq!(scratch.picks(&format!("{form} --forecast west.csv")), "west");
        assert_eq!(scratch.picks(&format!("{form} --forecast east.jsonl --effort quick")), "east");
        for side in ["west", "east"] {
            assert_eq!(
                scratch
                    .picks(&format!("{form} --forecast odds.csv --request-column weight={side}")),
                side
            );
        }
    }
    scratch.write(
        "sites.csv",
        "id,x,y,cost,open\nmiddle,0,0,1,\nwest,-4,0,2,\neast,4,0,2,\nfar,-9,0,,yes\n",
    );
    assert_eq!(scratch.picks(&format!("{} --forecast west.csv", FORMS[0])), "middle");
}

#[test]
fn a_bad_or_idle_forecast_is_not_passed_over() {
    let (scratch, run) = (three_sites(), format!("run {}", FORMS[0]));
    scratch.write("bad.csv", "x,y,odds\n0,0,1\n0,0,-1\n");
    scratch.fails(
        &format!("{run} --forecast bad.csv --request-column weight=odds"),
        2,
        "bad.csv, line 3: the weight is -1",
    );
    scratch.fails(&format!("{run} --forecast west.csv --summary west.csv"), 2, "also an input");
    scratch.says(
        &format!("{run} --forecast west.csv --algorithm nearest"),
        "--forecast has no effect on nearest",
    );
    scratch.write("far.csv", "x,y\n9000,0\n");
    scratch.says(&format!("{run} --forecast far.csv"), "another place or unit");
}

/// Some hundreds of Polish towns, whose disks are `towns.csv`.
fn poland() -> Scratch {
    let read = |kind: &str| {
        std::fs::read_to_string(fixture(&format!("workloads/pl-sorted-disks.{kind}.csv"))).unwrap()
    };
    Scratch::with(&[
        ("sites.csv", &read("sites")),
        ("towns.csv", &rows(&read("requests"), 0..400)),
        ("empty.csv", ""),
    ])
}

/// The header and some rows of a file.
fn rows(text: &str, rows: std::ops::Range<usize>) -> String {
    text.lines()
        .take(1)
        .chain(text.lines().skip(1 + rows.start).take(rows.len()))
        .map(|line| format!("{line}\n"))
        .collect()
}

#[test]
fn an_empty_forecast_decides_as_none_does_and_a_seed_repeats() {
    let scratch = poland();
    scratch.write("sites.csv", scratch.read("towns.csv"));
    for effort in ["quick", "normal", "best"] {
        let run = |flags: &str| {
            scratch.ok(&format!("run sites.csv towns.csv --effort {effort} --seed 5 {flags}")).out
        };
        assert_eq!(run("--forecast empty.csv"), run(""));
    }
    let run =
        || scratch.ok("run sites.csv towns.csv --forecast towns.csv --seed 5 --effort quick").out;
    assert_eq!(run(), run());
}

#[test]
fn a_split_run_decides_as_an_unbroken_one_and_may_change_its_forecast() {
    let scratch = poland();
    let towns = scratch.read("towns.csv");
    // It holds at first, and then fails.
    scratch.write("forecast.csv", rows(&towns, 0..150));
    let flags = "--forecast forecast.csv --effort quick";
    let whole = scratch.picks(&format!("sites.csv towns.csv {flags} --summary summary.json"));
    let parts = [0..20, 20..200, 200..400].map(|part| {
        scratch.write("part.csv", rows(&towns, part));
        scratch.picks(&format!("sites.csv part.csv {flags} --state plan.db"))
    });
    assert_eq!(parts.join(" "), whole);

    let before = scratch.json("summary.json");
    let [hits, misses, opened] =
        ["forecast_hits", "forecast_misses", "opened"].map(|field| before[field].as_u64().unwrap());
    assert!(hits > 0 && misses > 0 && hits + misses == opened);
    scratch
        .ok("run sites.csv towns.csv --forecast towns.csv --state plan.db --summary summary.json");
    let after = scratch.json("summary.json");
    assert_eq!(
        [&after["open"], &after["opened"], &after["ratio_bound"]],
        [&before["open"], &0.into(), &before["ratio_bound"]]
    );
}

#[test]
fn a_forecast_in_another_unit_or_place_gets_a_note() {
    let scratch = poland();
    let towns = scratch.read("towns.csv");
    let places: String = towns
        .lines()
        .skip(1)
        .map(|line| format!("{}000\n", line.trim_end_matches(".0").trim_end_matches(".000")))
        .collect();
    scratch.write("metres.csv", rows(&towns, 0..0) + &places);
    scratch.write("corner.csv", rows(&towns, 0..2));
    let run = |forecast: &str| {
        scratch.ok(&format!("run sites.csv towns.csv --effort quick --forecast {forecast}")).err
    };
    assert!(
        run("metres.csv").contains("another unit") && run("corner.csv").contains("another place")
    );
    assert!(!run("towns.csv").contains("note"));
}

#[test]
fn compare_gives_the_forecast_to_auto() {
    let scratch = poland();
    let ratio = |flags: &str| {
        let rows = scratch
            .ok(&format!("compare sites.csv towns.csv --time-limit 0.3 --format jsonl {flags}"))
            .lines();
        rows[0]["opened"].as_u64().unwrap()
    };
    assert!(ratio("--forecast towns.csv") < ratio(""));
}

#[test]
fn a_forecast_that_is_too_large_for_the_effort_gets_a_note_whose_advice_works() {
    // Every place reaches every site, and is too unlikely to be covered in advance.
    let rows: String = (0..1300).map(|place| format!("{place},0,0.1\n")).collect();
    let scratch = Scratch::with(&[("here.csv", "x,y\n0,0\n")]);
    scratch.write("all.csv", format!("x,y,odds\n{rows}"));
    let run = "run all.csv here.csv --radius 2000 --forecast all.csv --request-column weight=odds";
    let said = scratch.says(&format!("{run} --effort quick"), "all.csv: the forecast is too large");
    assert!(said.err.contains("--effort best"), "{}", said.err);
    assert!(!scratch.ok(&format!("{run} --effort best")).err.contains("too large"));
}

#[test]
fn with_no_forecast_the_default_effort_drafts_and_the_quick_one_does_not() {
    let scratch = Scratch::with(&[]);
    let opened = |effort: &str| {
        let inputs = "@workloads/pl-sorted-disks.sites.csv @workloads/pl-sorted-disks.requests.csv";
        scratch.ok(&format!("run {inputs} {effort} --summary summary.json"));
        scratch.json("summary.json")["opened"].as_f64().unwrap()
    };
    let (quick, normal) = (opened("--effort quick"), opened(""));
    assert!(normal <= 195.0 && quick >= 205.0, "{normal} and {quick}");
}
