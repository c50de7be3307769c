//! Budgets, curves, needs and `coverage`, as a planner asks for them.

mod common;

use common::Scratch;

const DEPOTS: &str = "id,x,y,cost,open\nold,0,0,9,1\nmill,10,0,2,\ndock,12,0,3,\nyard,30,0,4,\n";
const TOWNS: &str = "id,x,y,people,backup\n=Ash,1,0,50,1\nElm,11,0,200,2\nOak,14,0,30,2\nYew,30,0,400,1\nFar,90,0,7,1\n";
const INPUTS: &str = "depots.csv towns.csv --radius 3 --request-column weight=people";

fn scratch() -> Scratch {
    Scratch::with(&[("depots.csv", DEPOTS), ("towns.csv", TOWNS)])
}

#[test]
fn a_budget_gives_its_curve_its_model_and_the_weight_that_coverage_finds() {
    let scratch = scratch();
    let line = format!("optimum {INPUTS} --max-sites 1 --curve curve.csv --export model.lp");
    let best =
        &scratch.says(&line, "reaching a weight of 450 of 687 (65.5%); proved optimal").lines()[0];
    assert!(
        best["sites"][0] == "yard" && best["upper_bound"] == 450 && best["total_weight"] == 687
    );
    assert_eq!(
        scratch.read("curve.csv"),
        "sites,cost,covered_weight,share,upper_bound,optimal\n0,0,50,0.07278,50,true\n1,4,450,0.655021,450,true\n"
    );
    assert!(scratch.read("model.lp").contains("weight: 50 already + 200 y1 + 30 y2 + 400 y3"));

    scratch.ok(&format!("optimum {INPUTS} --curve curve.csv"));
    assert!(scratch.read("curve.csv").ends_with("\n7,2,7,680,0.98981,680,true\n"));
    let best = &scratch.ok(&format!("optimum {INPUTS} --budget 6.5")).lines()[0];
    assert!(best["covered_weight"] == 650 && best["cost"] == 6, "{best}");

    scratch.write("depots.csv", DEPOTS.replace("2,\n", "2,1\n").replace("4,\n", "4,1\n"));
    let rows = scratch.ok(&format!("coverage {INPUTS} --summary summary.json")).out;
    assert_eq!(
        rows,
        "request,status,site,distance,open_in_reach\n'=Ash,covered,old,1,1\nElm,covered,mill,1,1\n\
         Oak,uncovered,mill,4,0\nYew,covered,yard,0,1\nFar,unreachable,yard,60,0\n"
    );
    assert_eq!(scratch.json("summary.json")["covered_weight"], 650);
}

#[test]
fn every_question_writes_every_file_and_they_agree() {
    let files = "--summary s.json --open-sites open.csv --plot map.svg --report page.html";
    let questions = [
        ("coverage", 50, vec!["old"]),
        ("optimum --max-sites 1", 450, vec!["old", "yard"]),
        ("optimum", 680, vec!["old", "dock", "yard"]),
        ("run --algorithm nearest", 680, vec!["old", "mill", "dock", "yard"]),
    ];
    for (question, weight, open) in questions {
        let scratch = scratch();
        let outcome = scratch.ok(&format!("{question} {INPUTS} {files}"));
        let summary = scratch.json("s.json");
        assert_eq!(summary["covered_weight"], weight, "{question}");
        if question.starts_with("optimum") {
            assert_eq!(summary, outcome.lines()[0]);
        }
        let sheet = scratch.read("open.csv");
        let ids: Vec<_> = sheet.lines().skip(1).filter_map(|row| row.split(',').next()).collect();
        assert_eq!(ids, open, "{question}");
        let picture = scratch.read("map.svg");
        let is_today = question == "coverage";
        let sites =
            if is_today { "Open depots (1)" } else { &format!("New depots ({})", open.len() - 1) };
        assert!(picture.contains(sites), "{question}");
        assert_eq!(picture.contains("Uncovered: lacks an open depot (3)"), is_today);
        assert!(scratch.read("page.html").contains(&format!("which have {weight} of 687")));
    }
}

#[test]
fn a_picture_of_sites_without_places_is_refused_before_any_result() {
    let scratch = Scratch::with(&[
        ("depots.csv", "id,open\nmill,1\n"),
        ("towns.jsonl", r#"{"sites": ["mill"]}"#),
    ]);
    for question in ["coverage", "optimum", "run"] {
        let line = format!("{question} depots.csv towns.jsonl --plot map.svg");
        assert_eq!(scratch.fails(&line, 2, "there is no map to draw").out, "");
    }
}

#[test]
fn every_command_takes_a_need_for_each_request() {
    let (scratch, inputs) = (scratch(), format!("{INPUTS} --request-column need=backup"));
    let decisions = scratch
        .says(&format!("run {inputs} --format jsonl --summary summary.json"), "short: 1 request")
        .lines();
    let opened: Vec<_> =
        decisions.iter().map(|line| line["opened"].as_array().unwrap().len()).collect();
    assert_eq!((opened, &scratch.json("summary.json")["short"]), (vec![0, 2, 0, 1, 0], &1.into()));
    assert_eq!(scratch.ok(&format!("optimum {inputs}")).lines()[0]["best"], 9);
    let rows = scratch.ok(&format!("compare {inputs} --format jsonl")).lines();
    assert!(rows.iter().all(|row| row["cost"] == 9 && row["form"] != "published"));

    scratch.says(
        &format!("run {inputs} --algorithm ranked-hull --summary summary.json"),
        "guarantee: withdrawn",
    );
    assert!(scratch.json("summary.json")["ratio_bound"].is_null());
    scratch
        .ok("run depots.csv towns.csv --radius 3 --need 2 --state plan.db --summary summary.json");
    assert!(scratch.json("summary.json")["guarantee"].as_str().unwrap().starts_with("2·⌈log₂ n⌉"));
    scratch.fails("run depots.csv towns.csv --radius 3 --state plan.db", 2, "go on with --need 2");
}

#[test]
fn each_bad_question_names_its_cause() {
    let scratch = scratch();
    for (flags, cause) in [
        ("--max-sites 1 --budget 1", "--max-sites and --budget are two different limits"),
        ("--need 0", "--need is 0"),
        ("--budget -1", "the budget is -1"),
        ("--budget nan", "the budget is NaN"),
        ("--max-sites -1", "a whole number"),
        ("--max-sites 1 --export model.hgr", "no weights or limits"),
        ("--need 2 --export model.hgr", "has no needs"),
    ] {
        scratch.fails(&format!("optimum {INPUTS} {flags}"), 2, cause);
    }
    for (row, cause) in
        [("-30,2", "the weight is -30"), (",2", "the weight is missing"), ("30,0", "the need is 0")]
    {
        scratch.write("towns.csv", TOWNS.replace("30,2", row));
        let outcome = scratch.fails(
            &format!("optimum {INPUTS} --request-column need=backup --max-sites 1"),
            2,
            cause,
        );
        assert!(outcome.err.contains("line 4"), "{}", outcome.err);
    }
    scratch.fails(&format!("coverage {INPUTS} --state absent.db"), 2, "cannot open the state file");
    assert!(!scratch.path("absent.db").exists());
}

#[test]
fn backup_by_road_stays_near_the_exact_solvers_cover() {
    let inputs = "@workloads/cz-roads.sites.csv @workloads/cz-roads.requests.csv --table @workloads/cz-roads.table.csv --within 25";
    let scratch = Scratch::with(&[]);
    scratch.ok(&format!("run {inputs} --need 2 --state plan.db --summary run.json"));
    scratch.ok(&format!("coverage {inputs} --need 2 --state plan.db --summary coverage.json"));
    // HiGHS finds 213.
    let run = scratch.json("run.json");
    assert!(
        run["opened"].as_u64() <= Some(234) && run["lower_bound"].as_u64() <= Some(213),
        "{run}"
    );
    assert_eq!(scratch.json("coverage.json")["uncovered"], 0);
}
