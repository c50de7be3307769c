//! Inputs that tempt a command to print a false figure, most of them in a folder of `fixtures/cases`.

mod common;

use std::io::{BufRead, BufReader, Write};

use common::Scratch;
use serde_json::{Value, json};

fn case(name: &str) -> Scratch {
    Scratch::copy_of(&format!("cases/{name}"))
}

fn answer(scratch: &Scratch, arguments: &str) -> Value {
    scratch.ok(&format!("optimum {arguments}")).lines().remove(0)
}

fn summary(scratch: &Scratch, arguments: &str) -> Value {
    scratch.ok(&format!("run {arguments} --summary summary.json"));
    scratch.json("summary.json")
}

#[test]
fn a_request_that_the_budget_rules_out_does_not_hide_the_others() {
    let line = "sites.csv calls.jsonl --budget 2 --request-column weight=w --request-column need=k";
    let best = answer(&case("budget-optimal-untrue"), line);
    assert!(best["covered_weight"] == 900 && best["optimal"] == true, "{best}");
}

#[test]
fn no_answer_and_no_row_of_a_curve_costs_more_than_its_budget() {
    let scratch = case("budget-overspent");
    answer(&scratch, "cheap.csv calls.jsonl --curve curve.csv");
    assert!(scratch.read("curve.csv").contains("optimal\n0,0,0,0,"));
    let best = answer(&scratch, "dear.csv calls.jsonl --budget 100000000000000");
    assert!(best["cost"] == 50_000_000_000_001_u64 && best["optimal"] == true, "{best}");

    scratch.write("tenths.csv", "id,cost\nash,0.1\nbirch,0.2\ncedar,0.3\n");
    let best = answer(&scratch, "tenths.csv calls.jsonl --budget 0.3");
    assert!(best["cost"] == 0.3 && best["covered_weight"] == 2, "{best}");
}

#[test]
fn a_budgets_page_says_how_far_an_uncovered_request_is_by_the_table() {
    let scratch = case("budget-report-how-far");
    answer(
        &scratch,
        "sites.csv homes.csv --table times.csv --within 10 --max-sites 1 --report page.html",
    );
    assert!(scratch.read("page.html").contains("43.21"));
}

#[test]
fn after_an_update_a_request_with_its_own_list_is_not_read_from_the_table() {
    let scratch = case("certificate-own-lists");
    let line =
        "sites.csv calls.jsonl --table minutes.csv --within 10 --algorithm nearest --state plan.db";
    summary(&scratch, line);
    scratch.write("sites.csv", scratch.read("sites.csv") + "extra\n");
    assert_eq!(summary(&scratch, &format!("{line} --update-sites"))["lower_bound"], 1);
}

#[test]
fn a_curve_has_every_row_however_short_the_time() {
    const PLACES: usize = 20_000;
    let rows: String =
        (0..PLACES).map(|place| format!("{},{}\n", place % 100 * 10, place / 100 * 10)).collect();
    let scratch = Scratch::with(&[("places.csv", &format!("x,y\n{rows}"))]);
    answer(&scratch, "places.csv places.csv --radius 1 --time-limit 0 --curve curve.csv");
    let curve = scratch.read("curve.csv");
    let is_right = |(sites, row): (usize, &str)| {
        row.starts_with(&format!("{sites},{sites},{sites},")) && row.ends_with("true")
    };
    assert_eq!(curve.lines().skip(1).enumerate().filter(|&row| is_right(row)).count(), PLACES + 1);
}

#[test]
fn a_curves_row_has_the_weight_that_its_sites_reach() {
    let scratch = case("curve-weight-overstated");
    for (calls, row) in [("plain.jsonl", "\n1,1,1,0.7,"), ("steep.jsonl", "\n1,1,1,0.0009,")] {
        answer(
            &scratch,
            &format!("sites.csv {calls} --request-column weight=w --budget 7 --curve curve.csv"),
        );
        assert!(scratch.read("curve.csv").contains(row), "{}", scratch.read("curve.csv"));
    }
}

#[test]
fn ranked_hull_keeps_its_bound_for_a_ball_and_for_a_sliver() {
    let line = "sites.csv ball.csv --template lp:3 --algorithm ranked-hull";
    assert_eq!(summary(&case("lp-ball-declined"), line)["ratio_bound"], 300);

    let scratch = case("tiles-of-a-sliver");
    scratch.write("copy.csv", "x,y,scale\n0,0,1\n");
    // Among so many sites the number is the proof's own, and not their count.
    let far_sites: String = (0..200_000).map(|site| format!("{site},9\n")).collect();
    scratch.write("sites.csv", scratch.read("sites.csv") + &far_sites);
    let shape = scratch.read("shape.wkt");
    let run = summary(
        &scratch,
        &format!("sites.csv copy.csv --template '{shape}' --algorithm ranked-hull"),
    );
    assert!(run["opened"] == 1 && run["ratio_bound"].as_f64().unwrap() < 85_000.0, "{run}");
}

#[test]
fn a_stored_plan_keeps_its_form_when_its_need_changes() {
    let scratch = case("need-on-stored-plan");
    let line = |more: &str| format!("run sites.csv calls.csv {more}");
    scratch.ok(&line("--algorithm reweighting --state plan.db --need 2"));
    scratch.says(&line("--algorithm reweighting --state plan.db --need 1"), "reweighting (lean)");
    scratch.ok(&line("--algorithm ranked-hull --state other.db"));
    let outcome = scratch
        .says(&line("--algorithm ranked-hull --state other.db --need 2"), "goes on as published");
    assert!(outcome.err.contains("open: 2"), "{outcome:?}");
    scratch.fails(&line("--algorithm ranked-hull --state other.db --need 2 --lean"), 2, "--lean");
}

#[test]
fn a_proved_answer_names_the_same_sites_on_one_core() {
    let scratch = case("optimum-by-cores");
    let read = || {
        use hitset_plan::io::{Input, RequestOptions, Sources};
        let [sites, towns] =
            ["sites.csv", "towns.csv"].map(|name| Input::open(scratch.path(name)).unwrap());
        let radius = RequestOptions::default().with_radius("200".parse().ok());
        Sources::new(sites).with_requests(towns).with_options(radius)
    };
    let instance = hitset_plan::Instance::read(read(), &mut |_| {}).unwrap();
    let several = answer(&scratch, "sites.csv towns.csv --radius 200 --time-limit 600");
    for threads in [1, 5] {
        let mut thresholds = hitset_plan::Thresholds::default();
        thresholds.search.threads = Some(threads);
        let question = hitset_plan::Question::new().with_time_limit(std::time::Duration::MAX);
        let best = instance.optimum(&question.with_thresholds(thresholds), &mut |_| {}).unwrap();
        assert!(
            several["optimal"] == true && best.to_json()["sites"] == several["sites"],
            "{threads}"
        );
    }
}

/// Each request lists the sites that are still closed, so the last one to open would serve them all.
fn dialogue(scratch: &Scratch, arguments: &str, turns: usize) -> Value {
    let mut closed: Vec<_> = scratch.read("sites.csv").lines().skip(1).map(Value::from).collect();
    let line = format!("run sites.csv - --format jsonl --summary summary.json {arguments}");
    let mut child = scratch.command(&line).spawn().unwrap();
    let (mut input, output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    let mut decisions = BufReader::new(output).lines();
    for _ in 0..turns {
        writeln!(input, "{}", json!({"sites": closed})).unwrap();
        let decision: Value = serde_json::from_str(&decisions.next().unwrap().unwrap()).unwrap();
        closed.retain(|site| !decision["opened"].as_array().unwrap().contains(site));
    }
    drop(input);
    assert!(child.wait().unwrap().success());
    scratch.json("summary.json")
}

#[test]
fn the_ratio_holds_in_a_dialogue_is_the_least_that_is_proved_and_outlasts_a_resumption() {
    let names: String = (0..256).map(|site| format!("s{site}\n")).collect();
    let scratch = Scratch::with(&[("sites.csv", &format!("id\n{names}")), ("none.jsonl", "")]);
    assert_eq!(dialogue(&scratch, "", 8)["ratio_bound"], 8);
    let whole = dialogue(&scratch, "", 256);
    assert!(whole["cost"] == 256 && whole["ratio_bound"] == 256, "{whole}");
    assert!(whole["expected_ratio_bound"].as_f64().unwrap() < 256.0, "{whole}");

    let short = dialogue(&scratch, "--state plan.db", 20);
    assert!((20.0..256.0).contains(&short["ratio_bound"].as_f64().unwrap()), "{short}");
    assert_eq!(
        summary(&scratch, "sites.csv none.jsonl --state plan.db")["ratio_bound"],
        short["ratio_bound"]
    );
}

#[test]
fn a_plan_whose_lists_shared_the_coins_of_shapes_keeps_its_bound() {
    let scratch = case("coins-of-version-2");
    for opened in [1, 0] {
        let run = summary(&scratch, "sites.csv more.jsonl --state plan.db");
        assert!(run["opened"] == opened && run["handed_over"] == 15, "{run}");
        assert!(run["ratio_bound"].as_f64().unwrap() >= 21.0, "{run}");
    }
}

#[test]
fn a_site_that_is_later_marked_as_open_takes_no_other_sites_cost() {
    let scratch = case("report-cost-after-update");
    scratch.ok("run sites.csv calls.csv --state plan.db");
    scratch.ok("run built.csv calls.csv --state plan.db --update-sites --report report.html");
    assert!(scratch.read("report.html").contains("at a cost of 7,"));
}

#[test]
fn an_unreachable_request_has_its_nearest_site_by_the_table() {
    let line = "optimum sites.csv requests.csv --table minutes.csv --within 10";
    case("table-unreachable-nearest")
        .says(line, r#"its nearest site, "up-road", is 11 away by the table"#);
}

#[test]
fn a_site_may_cost_nothing() {
    let scratch = Scratch::with(&[
        ("sites.csv", "id,x,y,cost\npaid,0,0,3\nfree,1,0,0\nidle,2,0,0\nfar,50,0,4\n"),
        ("homes.csv", "x,y,radius\n0,0,1\n1,0,1\n50,0,1\n"),
    ]);
    assert_eq!(scratch.picks("sites.csv homes.csv"), "free free far");
    assert_eq!(answer(&scratch, "sites.csv homes.csv")["sites"], json!(["free", "far"]));
    assert_eq!(answer(&scratch, "sites.csv homes.csv --budget 0")["sites"], json!(["free"]));
    scratch.says("run sites.csv homes.csv", "the cost is 0 for 2 sites");
    scratch.write("sites.csv", "id,x,y,cost\nmill,0,0,0\nfar,50,0,0\n");
    scratch.says("run sites.csv homes.csv", "use --site-column cost=");
    assert_eq!(answer(&scratch, "sites.csv homes.csv --site-column cost=")["best"], 2);
}
