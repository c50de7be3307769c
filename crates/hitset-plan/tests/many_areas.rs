//! Service areas that are too many for a draft.

use hitset::Effort;
use hitset_plan::io::{Columns, Input, Sources};
use hitset_plan::{Plan, PlanOptions};
use rand::RngExt;

#[test]
fn every_answer_is_right_and_fewer_open_than_by_the_obvious_rule() {
    let mut rng = hitset_testkit::rng(3);
    let mut draw = |count: usize| -> Vec<[f64; 3]> {
        (0..count)
            .map(|_| [-25.0..25.0, -25.0..25.0, 1.5..3.0].map(|range| rng.random_range(range)))
            .collect()
    };
    let (masts, homes) = (draw(2500), draw(8000));
    let table = |rows: &[[f64; 3]], headers: &[&str]| {
        let add = |table: Columns, (column, header): (usize, &&str)| {
            table.numbers(header, rows.iter().map(|row| row[column]))
        };
        Input::from_columns("table", headers.iter().enumerate().fold(Columns::new(), add))
    };
    let serves =
        |[x, y, radius]: [f64; 3], home: &[f64; 3]| (x - home[0]).hypot(y - home[1]) <= radius;
    let opened = ["auto", "nearest"].map(|name| {
        let options =
            PlanOptions::new().with_method(name.parse().unwrap()).with_effort(Effort::Quick);
        let sources = Sources::new(table(&masts, &["x", "y", "radius"]));
        let mut plan = Plan::open(sources, &options, &mut |_| {}).unwrap();
        for ((_, decision), home) in
            plan.serve(table(&homes, &["x", "y"])).unwrap().iter().zip(&homes)
        {
            match decision.site() {
                Some(site) => assert!(serves(masts[site.index()], home)),
                None => assert!(!masts.iter().any(|&mast| serves(mast, home))),
            }
        }
        assert_eq!(plan.summary().to_json()["fallbacks"], 0);
        plan.open_sites().len()
    });
    assert!(opened[0] < opened[1], "{opened:?}");
}
