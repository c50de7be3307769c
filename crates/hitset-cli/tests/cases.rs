//! Small inputs of the kinds that planners have, each in its folder of `fixtures/cases`.

mod common;

use std::fs::File;
use std::io::{BufRead, BufReader};

use common::Scratch;

const PLAIN: &str = "sites.csv homes.csv --radius 1km";

fn case(name: &str) -> Scratch {
    Scratch::copy_of(&format!("cases/{}", name.replace('_', "-")))
}

/// A test for each case whose decisions say all.
macro_rules! picks {
    ($($name:ident: $arguments:literal => $sites:literal,)*) => {$(
        #[test]
        fn $name() {
            assert_eq!(case(stringify!($name)).picks($arguments), $sites);
        }
    )*};
}

picks! {
    crs_by_flag: "sites.csv homes.csv --radius 1km --site-crs EPSG:25832" => "west east",
    crs_geographic: "sites.geojson homes.geojson --radius 1km" => "west east",
    crs_last: "sites.json homes.csv --radius 1km" => "west east",
    crs_mixed: "sites.geojson homes.csv --radius 1km" => "west east",
    crs_web_mercator: "sites.geojson homes.geojson --radius 1km" => "west east",
    degrees_as_xy: "sites.csv homes.csv --radius 3km" => "west east",
    esri_json: "sites.csv areas.json" => "west east",
    ewkt_3d: "sites.csv areas.csv" => "west east",
    features_key: "sites.csv homes.jsonl --radius 1km" => "west east",
    gazetteer: "sites.csv places.txt --radius 1km" => "west east",
    geopackage: "sites.gpkg homes.csv --radius 1km" => "west east",
    grouped_x_alone: "sites.csv spans.csv" => "A C",
    gtfs: "stops.txt homes.csv --radius 1km" => "west east",
    gzip: "sites.csv.gz homes.csv --radius 1km" => "west east",
    hash_header: "sites.csv areas.csv" => "west east",
    isochrone_lines: "sites.csv areas.geojson" => "west east",
    isochrone_two_shells: "sites.csv areas.geojson" => "east",
    isochrone_wrapped: "sites.csv areas.json" => "west east",
    location_cell: "sites.csv homes.csv --radius 1km" => "west east",
    overpass: "sites.json homes.csv --radius 1km" => "west east",
    polygon_past_180: "sites.csv areas.csv" => "far",
    shapefile_zipped: "sites.zip homes.csv --radius 1km" => "west east",
    shapefile: "sites.shp homes.csv --radius 1km" => "west east",
    the_geom: "sites.csv areas.csv" => "west east",
    wkt_point_sites: "sites.csv homes.csv --radius 1km" => "west east",
    workbook: "sites.xlsx homes.csv --radius 1km" => "west east",
}

#[test]
fn crs_kept() {
    let scratch = case("crs-kept");
    scratch.ok("run sites.geojson homes.geojson --radius 1000 --open-sites open.geojson");
    assert_eq!(
        scratch.json("open.geojson")["crs"]["properties"]["name"],
        "urn:ogc:def:crs:EPSG::25832"
    );
}

#[test]
fn degrees_bare_radius() {
    let line = "optimum sites.csv homes.csv --radius 3000";
    let scratch = case("degrees-bare-radius");
    scratch.says(line, "warning: sites.csv: x and y look like degrees");
    assert!(!scratch.ok(&format!("{line} --site-crs none")).err.contains("degrees"));
}

#[test]
fn existing_or_candidate() {
    let decisions =
        case("existing-or-candidate").ok(&format!("run {PLAIN} --site-column open=status")).out;
    assert!(decisions.ends_with("a,covered,west,0\nb,opened,east,1\n"));
}

#[test]
fn ignored_columns() {
    let said = case("ignored-columns").ok("optimum sites.csv homes.csv --radius 50km").err;
    assert!(
        said.contains("\"capacity\" is ignored")
            && said.contains("--site-column radius_km=radius_km")
    );
}

#[test]
fn ignored_heights() {
    case("ignored-heights").says("run sites.csv boxes.csv", "--request-column ymin=y_lo");
}

#[test]
fn open_site_cost() {
    case("open-site-cost").says(&format!("run {PLAIN}"), "guarded by ranked-hull");
}

#[test]
fn optimum_layer() {
    let scratch = case("optimum-layer");
    scratch.ok(&format!("optimum {PLAIN} --open-sites best.geojson"));
    let east = &scratch.json("best.geojson")["features"][1]["properties"];
    assert_eq!([&east["id"], &east["opened_by"]], ["east", "b"]);
}

#[test]
fn output_is_stdout() {
    let scratch = case("output-is-stdout");
    let mut command = scratch.command(&format!("run {PLAIN} --open-sites out.csv"));
    let output = command.stdout(File::create(scratch.path("out.csv")).unwrap()).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("standard output"));
}

#[test]
fn output_keeps_place() {
    let scratch = case("output-keeps-place");
    for name in ["open.csv", "open.jsonl", "open.geojson"] {
        scratch.ok(&format!("run sites.geojson homes.csv --radius 1km --open-sites {name}"));
        assert_eq!(scratch.picks(&format!("{name} homes.csv --radius 1km")), "- east");
    }
}

#[test]
fn output_reads_back() {
    let scratch = case("output-reads-back");
    scratch.ok(&format!("run {PLAIN} --open-sites open.csv"));
    assert_eq!(scratch.picks("open.csv homes.csv --radius 1km"), "-A1 =1+1");
    assert!(scratch.read("open.csv").contains("\n'=1+1,"));
}

#[test]
#[cfg(unix)]
fn output_symlink() {
    let scratch = case("output-symlink");
    std::os::unix::fs::symlink("real.csv", scratch.path("link.csv")).unwrap();
    scratch.ok(&format!("run {PLAIN} --open-sites link.csv"));
    assert!(scratch.read("real.csv").contains("west") && scratch.path("link.csv").is_symlink());
}

#[test]
fn row_numbers_as_ids() {
    case("row-numbers-as-ids").says(&format!("run {PLAIN}"), "--site-column id=OBJECTID");
}

#[test]
fn state_closed_pipe() {
    let rows: String = (0..30_000).map(|x| format!("{x},0\n")).collect();
    let scratch = Scratch::with(&[("line.csv", &format!("x,y\n{rows}"))]);
    let line = "run line.csv line.csv --radius 0.1 --state plan.db";
    let mut child = scratch.command(line).spawn().unwrap();
    BufReader::new(child.stdout.take().unwrap()).read_line(&mut String::new()).unwrap();
    assert!(child.wait().unwrap().success());
    assert_eq!(scratch.ok(line).out.matches(",covered,").count(), 30_000);
}

#[test]
fn state_failed_first_run() {
    let scratch = case("state-failed-first-run");
    scratch.fails("run sites.csv homes.csv --radius 50 --state plan.db", 2, "needs a unit");
    assert_eq!(scratch.picks(&format!("{PLAIN} --state plan.db")), "west east");
}

#[test]
fn terminal_escape() {
    let scratch = case("terminal-escape");
    scratch.write("header.csv", "lon,lat,\x1b[31m radius\n10,50,1\n");
    for requests in ["bad.json", "header.csv", "\x1b[31m.csv"] {
        let said = scratch.run(&format!("run sites.csv {requests}")).err;
        assert!(said.contains("error: ") && !said.contains('\x1b'), "{said}");
    }
}
