//! What `--report` writes. How the page behaves is tested in a browser, beside its script.

mod common;

use common::Scratch;
use serde_json::{Value, json};

const SITES: &str =
    "id,x,y,cost,open,owner\nmill,0,0,5,1,Ann\ndock,10,0,7,0,Bo\nyard,20,0,9,0,Cy\n";
const TOWNS: &str = "id,x,y,people\nAsh,1,0,1000\nElm,11,0,2500\nOak,21,0,400\nYew,50,0,100\n";
const INPUTS: &str = "s.csv t.csv --radius 2 --request-column weight=people --report r.html";

fn data(page: &str) -> Value {
    let (_, rest) = page.split_once(r#"id="data">"#).unwrap();
    serde_json::from_str(rest.split_once("</script>").unwrap().0).unwrap()
}

fn page(line: &str) -> String {
    let scratch = Scratch::with(&[("s.csv", SITES), ("t.csv", TOWNS)]);
    scratch.ok(line);
    scratch.read("r.html")
}

#[test]
fn each_question_opens_with_its_answer() {
    let cases = [
        ("coverage", ["1 open site reaches 25% of the demand", "every candidate open, is 97.5%"]),
        (
            "run",
            [
                "With 2 new sites, 97.5% of the demand is reached",
                "at a cost of 16, beside 1 open already",
            ],
        ),
        ("optimum", ["a weight of 3,900 out of 4,000", "proved the best possible"]),
        (
            "optimum --budget 8",
            ["With 1 new site, 87.5% of the demand", "best possible within a budget of 8"],
        ),
    ];
    for (question, sentences) in cases {
        let page = page(&format!("{question} {INPUTS}"));
        let header = page.split_once("<header>").unwrap().1.split_once("</header>").unwrap().0;
        assert!(sentences.iter().all(|sentence| header.contains(sentence)), "{header}");
    }
}

#[test]
fn a_site_that_the_plan_opened_and_that_is_now_marked_open_costs_nothing() {
    let scratch = Scratch::with(&[("s.csv", SITES), ("t.csv", TOWNS)]);
    scratch.ok(&format!("run {INPUTS} --state plan.db"));
    scratch.write("s.csv", SITES.replace("7,0,Bo", "7,1,Bo") + "pier,90,0,1000,0,Di\n");
    scratch.ok(&format!("run {INPUTS} --state plan.db --update-sites"));
    let page = scratch.read("r.html");
    let header = page.split_once("<header>").unwrap().1.split_once("</header>").unwrap().0;
    assert!(header.contains("at a cost of 9, beside 2 open already"), "{header}");
}

#[test]
fn a_budget_has_its_curve_and_each_request_its_standing() {
    let data = data(&page(&format!("optimum --max-sites 1 {INPUTS}")));
    assert_eq!(data["curve"]["steps"], json!([[0, 1000, 1000], [1, 3500, 3500]]));
    let ids = |sheet: &str| {
        data[sheet]["rows"].as_array().unwrap().iter().map(|row| row[0].clone()).collect::<Value>()
    };
    let all = ["open", "candidates", "covered", "uncovered", "unreachable"].map(ids);
    assert_eq!(json!(all), json!([["mill", "dock"], ["yard"], ["Ash", "Elm"], ["Oak"], ["Yew"]]));
    assert_eq!(
        data["open"]["rows"][1],
        json!(["dock", 10, 0, ["10", "0", "7", "0", "Bo"], "Elm", 2500])
    );
}

#[test]
fn many_long_rows_are_thinned_and_the_page_says_so() {
    let remark = "<".repeat(200);
    let rows: String = (0..60_000).map(|i| format!("{},{},{remark}\n", i % 300, i / 300)).collect();
    let scratch = Scratch::with(&[("p.csv", &format!("x,y,remark\n{rows}"))]);
    scratch.ok("run p.csv p.csv --radius 12 --effort quick --report r.html");
    let page = scratch.read("r.html");
    assert!(page.len() < 10_000_000, "{}", page.len());
    assert!(page.contains("covered requests are thinned") && page.contains("of the 60,000"));
    let covered = data(&page)["covered"]["rows"].as_array().unwrap().clone();
    let in_upper_half = covered.iter().filter(|row| row[2].as_f64().unwrap() >= 100.0).count();
    assert!(covered.len() > 1000 && (2 * in_upper_half).abs_diff(covered.len()) < 10);
}

#[test]
fn projected_places_are_shown_on_the_globe() {
    let scratch = Scratch::with(&[("p.csv", "x,y\n500000,5538630.7\n")]);
    scratch.ok("run p.csv p.csv --radius 2000 --site-crs EPSG:32632 --report r.html --tiles https://tile.openstreetmap.org/{z}/{x}/{y}.png");
    let data = data(&scratch.read("r.html"));
    assert_eq!([&data["open"]["rows"][0][1], &data["open"]["rows"][0][2]], [9, 50]);
    assert!((data["radius"].as_f64().unwrap() - 2.0).abs() < 0.02);
    assert_eq!(data["tiles"]["credit"], "© OpenStreetMap contributors");
}

#[test]
fn bad_paths_and_base_maps_are_refused_before_the_work() {
    let scratch = Scratch::with(&[("s.csv", SITES), ("t.csv", TOWNS)]);
    scratch.fails("run s.csv t.csv --radius 2 --report t.csv", 2, "overwrite");
    for url in ["https://example.org/map.png", "javascript:{z}{x}{y}", "https://a\";b/{z}/{x}/{y}"]
    {
        assert_eq!(
            scratch.fails(&format!("run {INPUTS} --tiles '{url}'"), 2, "--tiles takes").out,
            ""
        );
    }
    assert!(!scratch.path("r.html").exists());
}
