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

fn header(page: &str) -> &str {
    page.split_once("<header>").unwrap().1.split_once("</header>").unwrap().0
}

fn page(line: &str) -> String {
    let scratch = Scratch::with(&[("s.csv", SITES), ("t.csv", TOWNS)]);
    scratch.ok(line);
    scratch.read("r.html")
}

#[test]
fn each_question_opens_with_its_answer() {
    let cases = [
        ("coverage", "<h1>1 open site brings 25% of the population within a distance of 2</h1>"),
        ("coverage", "every candidate open, is 97.5%"),
        (
            "run",
            "<h1>2 new sites bring 97.5% of the population within a distance of 2, up from 25%",
        ),
        ("run", "opens 2 of 2 candidate sites, at a cost of 16, beside 1 open already"),
        ("optimum", "which have 3,900 of 4,000 of the population"),
        ("optimum", "No candidate at all is in reach of 1 request"),
        ("optimum --budget 8", "<h1>1 new site brings 87.5% of the population"),
        ("optimum --budget 8", "best possible within a budget of 8"),
        ("optimum --need 2", "within a distance of 2 of 2 sites (or of all there are)"),
        (
            "optimum --capacity 1000",
            "35% of the population within a distance of 2 of one with room",
        ),
        ("optimum --title 'R&D'", "<h1>R&amp;D</h1>\n<p class=\"headline\">2 new sites bring"),
    ];
    for (question, words) in cases {
        let page = page(&format!("{question} {INPUTS}"));
        assert!(header(&page).contains(words), "{question}: {}", header(&page));
    }
}

#[test]
fn the_words_and_the_unit_are_those_of_the_inputs() {
    let times =
        "site,request,minutes\nmill,Ash,4\nmill,Elm,30\ndock,Elm,12\ndock,Oak,21.5\nyard,Yew,40\n";
    let scratch = Scratch::with(&[("depots.csv", SITES), ("towns.csv", TOWNS), ("m.csv", times)]);
    let line = "optimum depots.csv towns.csv --table m.csv --report r.html";
    let weighted = "--request-column weight=people";
    let cases = [
        (
            format!("--within 25 {weighted}"),
            "1 new depot brings 97.5% of the population within 25 minutes, up from 25%",
        ),
        (
            "--within 0.25h".to_owned(),
            "1 new depot brings 50% of the towns within 0.25 hours, up from 25%",
        ),
        (
            "--minimize worst --max-sites 2".to_owned(),
            "With 2 new depots, the longest trip is 40 minutes<",
        ),
        // (4 × 1,000 + 12 × 2,500 + 21.5 × 400) / 3,900.
        (
            format!("--within 25 {weighted}"),
            "<strong>10.9 minutes</strong> mean trip of those reached",
        ),
        (
            format!("--within 25 {weighted}"),
            "<strong>21.5 minutes</strong> longest trip of those reached",
        ),
    ];
    for (flags, words) in cases {
        scratch.ok(&format!("{line} {flags}"));
        let page = scratch.read("r.html");
        assert!(header(&page).contains(words), "{flags}: {}", header(&page));
        assert!(page.contains("depots.csv: 3 sites, 1 open"));
    }
}

#[test]
fn a_radius_is_stated_in_the_unit_that_it_was_given_in() {
    let scratch = Scratch::with(&[("p.csv", "lon,lat\n10,50\n")]);
    for (radius, words) in
        [("30mi", "30 miles"), ("1mi", "1 mile"), ("800m", "800 metres"), ("2.5km", "2.5 km")]
    {
        scratch.ok(&format!("optimum p.csv p.csv --radius {radius} --report r.html"));
        assert!(scratch.read("r.html").contains(&format!("within {words}</h1>")), "{radius}");
    }
}

#[test]
fn a_site_that_the_plan_opened_and_that_is_now_marked_open_costs_nothing() {
    let scratch = Scratch::with(&[("s.csv", SITES), ("t.csv", TOWNS)]);
    scratch.ok(&format!("run {INPUTS} --state plan.db"));
    scratch.write("s.csv", SITES.replace("7,0,Bo", "7,1,Bo") + "pier,90,0,1000,0,Di\n");
    scratch.ok(&format!("run {INPUTS} --state plan.db --update-sites"));
    let page = scratch.read("r.html");
    assert!(header(&page).contains("at a cost of 9, beside 2 open already"), "{page}");
}

#[test]
fn a_budget_has_its_curve_and_each_request_its_standing() {
    let data = data(&page(&format!("optimum --max-sites 1 {INPUTS}")));
    assert_eq!(data["curve"]["steps"], json!([[0, 1000, 1000], [1, 3500, 3500]]));
    let ids = |sheet: &str| {
        data[sheet].as_array().unwrap().iter().map(|row| row[0].clone()).collect::<Value>()
    };
    let all = ["open", "candidates", "covered", "uncovered", "unreachable"].map(ids);
    assert_eq!(json!(all), json!([["mill", "dock"], ["yard"], ["Ash", "Elm"], ["Oak"], ["Yew"]]));
    assert_eq!([7, 8].map(|field| &data["open"][1][field]), [2500, 2500]);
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
    let covered = data(&page)["covered"].as_array().unwrap().clone();
    let in_upper_half = covered.iter().filter(|row| row[2].as_f64().unwrap() >= 100.0).count();
    assert!(covered.len() > 1000 && (2 * in_upper_half).abs_diff(covered.len()) < 10);
}

#[test]
fn a_page_stays_small_when_every_part_of_it_is_large() {
    let long = |number: usize| format!("{number}{}", "<é".repeat(100));
    let place = |number: usize| format!("{},{}", number % 150, number / 150);
    let rows: String =
        (0..20_000).map(|i| format!("{0},{0},{0},{1},{2}\n", long(i), place(i), i % 2)).collect();
    let scratch = Scratch::with(&[("p.csv", &format!("id,name,region,x,y,open\n{rows}"))]);
    scratch.ok("coverage p.csv p.csv --radius 0.5 --by region --report r.html");
    let page = scratch.read("r.html");
    assert!(page.len() < 10_000_000, "{}", page.len());
    assert!(page.contains("are thinned") && page.contains("No site can be switched"));
}

#[test]
fn cells_that_are_merged_into_squares_keep_their_weight_and_their_side() {
    const SIDE: usize = 300;
    let row = |row: usize| (0..SIDE).map(move |column| format!("{} ", 1 + (row + 3 * column) % 7));
    let cells: String = (0..SIDE).flat_map(row).collect();
    let grid =
        format!("ncols {SIDE}\nnrows {SIDE}\nxllcorner 1000\nyllcorner 1000\ncellsize 1\n{cells}");
    let scratch =
        Scratch::with(&[("g.asc", &grid), ("s.csv", "x,y,open\n1100,1100,1\n1250,1250,0\n")]);
    scratch.ok("coverage s.csv g.asc --radius 70 --report r.html --summary all.json");
    let (page, summary) = (scratch.read("r.html"), scratch.json("all.json"));
    assert!(page.contains("90,000 cells are merged"));
    let data = data(&page);
    let rows = |standing: &str| data[standing].as_array().unwrap().iter();
    let weight = |standing| rows(standing).map(|row| row[5].as_u64().unwrap()).sum::<u64>();
    let weights = ["covered", "uncovered", "unreachable"].map(weight);
    assert_eq!(summary["covered_weight"], weights[0]);
    assert_eq!(summary["total_weight"], weights.iter().sum::<u64>());
    let from_the_site =
        |row: &Value| (row[1].as_f64().unwrap() - 1100.0).hypot(row[2].as_f64().unwrap() - 1100.0);
    assert!(rows("covered").all(|row| from_the_site(row) < 72.0));
    assert!(rows("unreachable").all(|row| from_the_site(row) > 68.0));
}

#[test]
fn the_picture_has_the_pages_meanings_and_colours() {
    let scratch = Scratch::with(&[("s.csv", SITES), ("t.csv", TOWNS)]);
    scratch.ok(&format!("optimum --max-sites 1 {INPUTS} --plot map.svg"));
    let (picture, data) = (scratch.read("map.svg"), data(&scratch.read("r.html")));
    let legend = &data["legend"];
    let kinds = legend["kinds"].as_array().unwrap();
    let style_of = |id: &str| {
        let before = picture.split_once(&format!("<title>{id}</title>")).unwrap().0;
        before.rsplit_once("<g ").unwrap().1.split_once('>').unwrap().0
    };
    for (id, kind) in [
        ("mill", "given"),
        ("dock", "open"),
        ("yard", "candidate"),
        ("Oak", "uncovered"),
        ("Yew", "unreachable"),
    ] {
        let mark = kinds.iter().find(|own| own["kind"] == kind).unwrap();
        let fill = mark["fill"].as_str().unwrap_or("none");
        assert!(
            style_of(id).contains(&format!("fill=\"{fill}\" stroke={}", mark["stroke"])),
            "{id}"
        );
        assert!(picture.contains(&format!("{} (1)", mark["label"].as_str().unwrap())), "{id}");
    }
    let longest = legend["bands"].as_array().unwrap().last().unwrap();
    assert!(style_of("Elm").contains(&format!("fill={}", longest["fill"])));
}

#[test]
fn projected_places_are_shown_on_the_globe() {
    let scratch = Scratch::with(&[("p.csv", "x,y\n500000,5538630.7\n")]);
    scratch.ok("run p.csv p.csv --radius 2000 --site-crs EPSG:32632 --report r.html --tiles https://tile.openstreetmap.org/{z}/{x}/{y}.png");
    let data = data(&scratch.read("r.html"));
    assert_eq!([&data["open"][0][1], &data["open"][0][2]], [9, 50]);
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
    scratch.fails("run s.csv t.csv --radius 2 --title Plan", 2, "--report");
    assert!(!scratch.path("r.html").exists());
}
