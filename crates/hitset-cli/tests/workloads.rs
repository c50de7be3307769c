//! Real places, against reference values that were computed without this code.

mod common;

use common::{Scratch, fixture};
use rand::RngExt;

#[test]
fn nearest_matches_the_reference_and_auto_beats_it() {
    let scratch = Scratch::with(&[]);
    let mut shares = Vec::new();
    for row in csv::Reader::from_path(fixture("workloads/reference.csv")).unwrap().records() {
        let row = row.unwrap();
        let instance =
            format!("@workloads/{0}.sites.csv @workloads/{0}.requests.csv {1}", &row[0], &row[1]);
        let figure = |column: usize| row[column].parse::<f64>().unwrap();
        scratch.ok(&format!("run {instance} --algorithm nearest --summary summary.json"));
        let summary = scratch.json("summary.json");
        assert_eq!(
            ["sites", "requests", "unreachable", "opened"]
                .map(|key| summary[key].as_f64().unwrap()),
            [2, 3, 4, 5].map(figure)
        );

        scratch.ok(&format!("run {instance} --summary auto.json"));
        for run in [summary, scratch.json("auto.json")] {
            let certified = run["lower_bound"].as_f64().unwrap();
            assert!((0.95 * figure(8)..=figure(6)).contains(&certified), "{run}");
        }

        let rows = scratch.ok(&format!("compare {instance} --time-limit 0 --format jsonl")).lines();
        assert!(
            rows.len() >= 6
                && rows.iter().all(
                    |row| row["fallbacks"] == 0 && row["opened"].as_f64().unwrap() >= figure(7)
                )
        );
        assert_eq!(rows[0]["algorithm"], "auto");
        shares.push(rows[0]["opened"].as_f64().unwrap() / figure(5));

        let best = scratch.ok(&format!("optimum {instance} --time-limit 0.5")).lines().remove(0);
        assert!(
            best["lower_bound"].as_f64().unwrap() <= figure(6)
                && best["best"].as_f64().unwrap() >= figure(7)
        );
    }
    assert!(
        shares.iter().all(|&share| share <= 1.0)
            && shares.iter().product::<f64>().powf(0.2) <= 0.85,
        "{shares:?}"
    );
}

#[test]
fn with_costs_auto_spends_far_less_than_nearest() {
    let mut rng = hitset_testkit::rng(1);
    let sites = std::fs::read_to_string(fixture("workloads/de-disks.sites.csv")).unwrap();
    let rows: String =
        sites.lines().skip(1).map(|row| format!("{row},{}\n", 20_f64.powf(rng.random()))).collect();
    let scratch = Scratch::with(&[("sites.csv", &format!("id,x,y,cost\n{rows}"))]);
    let [auto, nearest] = ["auto", "nearest"].map(|name| {
        let outcome = scratch.ok(&format!("run sites.csv @workloads/de-disks.requests.csv --algorithm {name} --summary summary.json"));
        assert_eq!(outcome.err.contains("ignores the sites' costs"), name == "nearest");
        scratch.json("summary.json")["cost"].as_f64().unwrap()
    });
    assert!(auto <= 0.7 * nearest, "{auto} against {nearest}");
}
