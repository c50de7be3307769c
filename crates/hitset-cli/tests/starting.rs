//! Plans without a file of candidates: existing sites, generators, areas, cells and groups.

mod common;

use common::Scratch;
use common::roads::places;
use hitset_testkit::Map;
use serde_json::{Value, json};

const TOWNS: &str = "id,x,y,people,region\nAsh,1000,1000,10,west\nElm,1008,1000,30,west\nOak,1030,1000,5,east\nYew,1050,1000,1,\n";
const WEIGHED: &str = "--radius 5 --request-column weight=people";

fn scratch() -> Scratch {
    Scratch::with(&[
        ("towns.csv", TOWNS),
        ("today.csv", "id,x,y,beds\nmill,999,1000,7\n"),
        ("new.csv", "id,x,y,cost\nmill,1009,1000,2\ndock,1030,1001,3\n"),
        ("west.csv", "name,wkt\nWest,\"POLYGON((990 990,1020 990,1020 1010,990 1010,990 990))\"\n"),
    ])
}

#[track_caller]
fn optimum(scratch: &Scratch, arguments: &str) -> Value {
    scratch.ok(&format!("optimum {arguments}")).lines().remove(0)
}

#[test]
fn existing_sites_are_open_and_each_site_says_where_it_came_from() {
    let scratch = scratch();
    scratch.write(
        "more.json",
        r#"[{"id": "mill", "x": 1050, "y": 1002}, {"id": "dock", "x": 1030, "y": 1001}]"#,
    );
    let best = optimum(
        &scratch,
        "new.csv towns.csv --existing today.csv --existing more.json --radius 5 --open-sites open.csv",
    );
    assert_eq!((&best["sites"], &best["cost"]), (&json!(["mill"]), &json!(2)));
    assert_eq!(best["already_open"], json!(["dock", "today.csv:mill", "more.json:mill"]));
    assert_eq!(
        best["places"][1],
        json!({"id": "today.csv:mill", "source": "today.csv", "x": 999, "y": 1000})
    );
    assert!(
        scratch
            .read("open.csv")
            .lines()
            .any(|line| line.starts_with("more.json:mill,1050,1002,more.json"))
    );
    // What is written can be given back as it is.
    scratch.says(
        "coverage --existing open.csv towns.csv --radius 5",
        "covered by 4 open sites: 4 of 4 requests",
    );
}

#[test]
fn each_file_of_existing_sites_may_have_its_own_system() {
    let scratch = Scratch::with(&[
        ("towns.csv", "id,lon,lat\np,10,50\nq,11,51\n"),
        ("utm.csv", "id,x,y\nA,571666,5539110\n"),
        (
            "gps.geojson",
            r#"{"type":"Feature","properties":{"id":"B"},"geometry":{"type":"Point","coordinates":[11,51]}}"#,
        ),
        ("gps.csv", "id,lon,lat\nB,11,51\n"),
    ]);
    assert_eq!(
        scratch
            .picks("gps.csv towns.csv --existing utm.csv --existing-crs EPSG:25832 --radius 10m"),
        "A B"
    );
    assert_eq!(
        scratch
            .picks("utm.csv towns.csv --site-crs EPSG:25832 --existing gps.geojson --radius 10m"),
        "A B"
    );
    scratch.fails("run gps.csv towns.csv --existing utm.csv --radius 10m", 2, "--existing-crs");
}

#[test]
fn generated_sites_have_ids_that_do_not_depend_on_the_other_requests() {
    let scratch = scratch();
    assert_eq!(
        optimum(&scratch, "towns.csv --candidates requests --radius 8")["sites"]
            .as_array()
            .unwrap()
            .len(),
        3
    );
    let all = optimum(&scratch, "towns.csv --candidates grid:7 --radius 5");
    let western = optimum(&scratch, "towns.csv --candidates grid:7 --radius 5 --area west.csv");
    assert_eq!(western["requests"], 2);
    for place in
        all["places"].as_array().unwrap().iter().chain(western["places"].as_array().unwrap())
    {
        let [x, y] = ["x", "y"].map(|axis| place[axis].as_f64().unwrap());
        assert_eq!((x % 7.0, y % 7.0), (3.5, 3.5));
        assert_eq!(place["id"], format!("x{x}_y{y}"));
    }
    let anywhere =
        optimum(&scratch, "towns.csv --candidates anywhere --existing today.csv --radius 10");
    assert_eq!((&anywhere["sites"], &anywhere["optimal"]), (&json!(["x1040_y1000"]), &json!(true)));
}

#[test]
fn an_online_plan_never_makes_sites_from_later_requests() {
    let scratch = scratch();
    for rule in ["requests", "grid:2", "anywhere"] {
        scratch.fails(
            &format!("run towns.csv --candidates {rule} --radius 5"),
            2,
            "cannot know where later requests will be",
        );
    }
    scratch.write("first.csv", "id,x,y\nAsh,1000,1000\n");
    assert_eq!(
        scratch.picks("towns.csv --candidates requests --forecast first.csv --radius 9"),
        "Ash Ash - -"
    );
    for rule in ["grid:2", "anywhere"] {
        let flags =
            format!("--candidates {rule} --area west.csv --radius 5 --state {}.db", &rule[..4]);
        let first = scratch.picks(&format!("first.csv {flags}"));
        let later = scratch.picks(&format!("towns.csv {flags}"));
        assert!(
            later.starts_with(&first) && later.split(' ').count() == 2 && !later.contains('-'),
            "{later}"
        );
        scratch.says(&format!("coverage towns.csv {flags}"), "2 of 2 requests");
    }
}

#[test]
fn by_road_sites_stand_at_junctions_or_near_a_road() {
    let map = Map::default()
        .way("highway=primary", &[[0.0, 0.0], [2.0, 0.0], [5.0, 0.0], [10.0, 0.0]])
        .way("highway=primary", &[[5.0, 0.0], [5.0, 5.0]]);
    let scratch = Scratch::with(&[
        ("r.csv", &places('r', &[[0.0, 0.0], [10.0, 0.0], [5.0, 5.0]])),
        ("map.osm", &map.xml()),
    ]);
    let best = optimum(&scratch, "r.csv --candidates junctions --roads map.osm --within 5.1km");
    assert_eq!(
        (&best["sites"], &best["inputs"][0]["count"]),
        (&json!(["0N_10.044966E"]), &json!(4))
    );
    let on_a_grid =
        optimum(&scratch, "r.csv --candidates grid:200m --roads map.osm --within 5.5km");
    assert!(on_a_grid["cost"] == 1 && on_a_grid["inputs"][0]["count"].as_u64().unwrap() < 200);
    assert_eq!(
        scratch.ok("table r.csv --candidates junctions --roads map.osm").out.lines().count(),
        13
    );
    assert!(
        !scratch.picks("r.csv --candidates grid:1km --roads map.osm --within 3km").contains('-')
    );
    scratch.fails(
        "optimum r.csv --candidates anywhere --roads map.osm --within 5km",
        2,
        "needs a radius",
    );
}

#[test]
fn merged_cells_by_road_reach_what_each_cell_does() {
    let scratch = Scratch::with(&[]);
    let values: String = (0..900).map(|cell| format!("{} ", cell * 7 % 11)).collect();
    scratch.write(
        "people.asc",
        format!(
            "ncols 30\nnrows 30\nxllcorner 24.936\nyllcorner 60.165\ncellsize 0.0004\n{values}"
        ),
    );
    let reach = "--roads @helsinki/helsinki.osm.pbf --mode foot --within 4min";
    scratch.write("today.csv", "id,lon,lat\nclinic,24.94,60.17\n");
    let best = optimum(
        &scratch,
        &format!(
            "people.asc --existing today.csv --candidates grid:200m {reach} --max-sites 2 --open-sites open.csv"
        ),
    );
    scratch.ok(&format!("coverage --existing open.csv people.asc {reach} --summary s.json"));
    assert_eq!(scratch.json("s.json")["covered_weight"], best["covered_weight"]);
    assert_eq!((&best["optimal"], &best["upper_bound"]), (&json!(true), &best["covered_weight"]));

    // Over a pipe the cells cannot be read twice, and so are not merged.
    scratch.ok(&format!(
        "optimum people.asc --candidates grid:200m {reach} --need 99 --open-sites all.csv"
    ));
    let line = format!("all.csv - --site-column open= --existing today.csv {reach} --max-sites 2");
    let file = std::fs::File::open(scratch.path("people.asc")).unwrap();
    let piped = scratch.command(&format!("optimum {line}")).stdin(file).output().unwrap();
    assert_eq!(
        serde_json::from_slice::<Value>(&piped.stdout).unwrap()["covered_weight"],
        best["covered_weight"]
    );
}

#[test]
fn a_table_needs_no_other_file() {
    let scratch = Scratch::with(&[
        ("t.csv", "site,request,minutes\nA,p,3\nA,q,40\nB,q,20\nC,p,9\nC,q,9\n"),
        ("open.csv", "id\nA\n"),
    ]);
    assert_eq!(optimum(&scratch, "--table t.csv --within 25")["sites"], json!(["C"]));
    assert_eq!(scratch.picks("--table t.csv --within 5"), "A -");
    scratch.says(
        "coverage --existing open.csv --table t.csv --within 25",
        "1 of 2 requests (50%); 1 request uncovered",
    );
    scratch.fails("optimum --radius 3", 2, "there are no requests");
    scratch.fails("optimum open.csv --radius 3", 2, "there are no sites");
}

#[test]
fn a_polygon_is_covered_by_its_ground() {
    let scratch = scratch();
    scratch.write("county.csv", "id,people,wkt\nL,600,\"POLYGON((1000 1000,1020 1000,1020 1010,1010 1010,1010 1020,1000 1020,1000 1000))\"\n");
    scratch.write("corner.csv", "x,y\n1000,1000\n");
    let today = scratch.ok("coverage --existing corner.csv county.csv --cell 0.1 --radius 10 --request-column weight=people --summary s.json");
    let summary = scratch.json("s.json");
    let [covered, total] =
        ["covered_weight", "total_weight"].map(|field| summary[field].as_f64().unwrap());
    assert!(
        (total - 600.0).abs() < 1e-9
            && (covered / (50.0 * std::f64::consts::PI) - 1.0).abs() < 0.005,
        "{summary}"
    );
    assert!(
        today.err.contains("a cell counts by its centre")
            && today.out.contains("L/r10000c10000,covered")
    );
    assert_eq!(
        optimum(&scratch, "county.csv --cell 1 --candidates anywhere --radius 11")["best"],
        2
    );
}

#[test]
fn too_many_places_are_refused_with_a_size_that_fits() {
    let scratch = scratch();
    let offered = |line: &str, before: &str| {
        let said = scratch.fails(line, 2, "would fit").err;
        said.rsplit_once(before).unwrap().1.split(' ').next().unwrap().parse::<f64>().unwrap()
    };
    let grid =
        offered("optimum towns.csv --area west.csv --candidates grid:0.000001 --radius 5", "grid:");
    assert!((4e6..=5e6).contains(&(600.0 / (grid * grid))), "{grid}");
    let cell = offered("coverage --existing today.csv west.csv --cell 1e-9 --radius 5", "--cell ");
    assert!((4e7..=5e7).contains(&(600.0 / (cell * cell))), "{cell}");
}

#[test]
fn groups_have_their_weight_before_and_after_the_worst_served_first() {
    let scratch = scratch();
    let figures = |summary: &Value| {
        let row = |own: &Value| {
            format!(
                "{} {} {} {}",
                own["name"].as_str().unwrap(),
                own["covered_weight_before"],
                own["covered_weight"],
                own["total_weight"]
            )
        };
        summary["groups"].as_array().unwrap().iter().map(row).collect::<Vec<_>>()
    };
    let inputs = format!("new.csv towns.csv --existing today.csv {WEIGHED} --summary s.json");
    for (question, expected) in [
        ("coverage --by region", &["east 0 0 5", "(blank) 0 0 1", "west 10 10 40"][..]),
        ("optimum --by region --max-sites 1", &["east 0 0 5", "(blank) 0 0 1", "west 10 40 40"]),
        ("run --by region", &["(blank) 0 0 1", "east 0 5 5", "west 10 40 40"]),
        ("optimum --districts west.csv", &["(no district) 0 5 6", "West 10 40 40"]),
    ] {
        let said = scratch.ok(&format!("{question} {inputs}")).err;
        assert_eq!(figures(&scratch.json("s.json")), expected, "{question}");
        let first_row =
            said.lines().skip_while(|line| !line.starts_with("  group")).nth(1).unwrap();
        assert!(first_row.trim_start().starts_with(&expected[0][..4]), "{said}");
    }
    scratch.fails(&format!("optimum {inputs} --by county"), 2, "county");
}

#[test]
fn a_groups_name_stays_text_on_a_terminal() {
    let scratch = scratch();
    scratch.write("towns.csv", "x,y,region\n1000,1000,\"a\x1b[2J\nb\"\n");
    let said = scratch.ok("coverage --existing today.csv towns.csv --radius 5 --by region").err;
    assert!(!said.contains('\x1b') && said.contains("[2J\\nb"), "{said}");
}

#[test]
fn no_output_may_overwrite_one_of_these_inputs() {
    for input in ["--existing", "--area", "--districts"] {
        scratch().fails(
            &format!("optimum new.csv towns.csv --radius 5 {input} west.csv --open-sites west.csv"),
            2,
            "input",
        );
    }
}
