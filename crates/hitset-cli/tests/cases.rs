//! Small inputs of the kinds that planners have, each in its folder of `fixtures/cases`.

mod common;

use std::fs::File;
use std::io::{BufRead, BufReader};

use common::Scratch;
use serde_json::json;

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
    asian_encoding: "sites.csv homes.csv --radius 1km --encoding cp949 --site-column lat=위도 --site-column lon=경도" => "1 2",
    clock_times: "sites.csv zones.csv --table times.csv --within 15min" => "B B",
    dbf_language_byte: "depots.shp homes.csv --radius 1km" => "Łąka B",
    degrees_minutes_seconds: "sites.csv homes.csv --radius 1km" => "A",
    isochrone_small_loop: "areas.csv homes.csv" => "A B",
    keyed_collections: "areas.json#clinics homes.csv" => "K -",
    named_place_beside_geometry: "sites.csv homes.geojson --radius 1km --request-column lon=gate_lon --request-column lat=gate_lat" => "-",
    one_system_two_shifts: "sites.csv calls.csv --site-crs EPSG:6316 --request-crs EPSG:6316 --radius 1m" => "north south",
    overpass_way_corners: "stations.json homes.csv --radius 1km" => "70",
    row_without_place: "sites.csv homes.csv --radius 1km --skip-bad-rows" => "A C",
    split_degrees: "masts.csv homes.csv --radius 2km" => "A B C",
    stereographic_prj: "depots.shp homes.csv --radius 100m" => "A B",
    table_as_dbf: "sites.csv towns.csv --table minutes.dbf --within 25" => "A - B",
    table_as_line_layer: "sites.csv towns.csv --table lines.geojson --within 25" => "A - B",
    table_remark_beside: "sites.csv towns.csv --table minutes.csv --within 25" => "A A B",
    unheaded_row_names: "sites.csv homes.csv --radius 1km" => "A B",
    wide_unnamed_last_column: "sites.csv towns.csv --table minutes.csv --within 25" => "A A -",
    zip_member_name: "plan.zip#shops.csv homes.csv --radius 1km" => "p q",
    zip_of_unread_format: "sites.kmz homes.csv --radius 1km" => "A -",
}

/// A test for each case that must end with some status, and tell the user something.
macro_rules! tells {
    ($($name:ident: $line:literal => $status:literal $words:literal,)*) => {$(
        #[test]
        fn $name() {
            case(stringify!($name)).fails(concat!($line, " --quiet"), $status, $words);
        }
    )*};
}

tells! {
    areas_share_id: "optimum areas.csv homes.csv" => 0 "lie far apart, but share the id \"0\"",
    first_page_of_features: "run page.geojson homes.csv --radius 1km" => 0 "has 5000 rows, and sent 2",
    formula_without_value: "run sites.csv towns.csv --table minutes.xlsx --within 25" => 2 "a formula needs its value saved",
    own_contour_as_backup: "optimum areas.geojson homes.csv --need 2" => 0 "nested like the contours of one site",
    population_unnoticed: "optimum sites.csv towns.csv --radius 5km --max-sites 1" => 0 "--request-column weight=population",
    radius_beside_polygons: "optimum sites.csv county.geojson --radius 5km" => 0 "use --centroids",
    semicolon_grouped_thousands: "run sites.csv towns.csv --table seconds.csv --within 900" => 2 "\"2.400\" in column \"Sekunden\" is ambiguous",
    sheet_chosen_silently: "optimum plan.xlsx plan.xlsx --radius 5km" => 2 "\"Depots\" seems to be the one meant",
    shortlist_transposes_table: "coverage sites.csv homes.csv --table times.csv --within 200" => 2 "both columns of ids could be the sites",
    table_ids_in_both_files: "optimum sites.csv zones.csv --table pairs.csv --within 900" => 2 "--site-column id=NAME",
    table_km_beside_time: "run sites.csv towns.csv --table times.csv --within 25" => 2 "any of \"Zeit\", \"km\" could be the value",
}

/// A test for each case whose best sites say all.
macro_rules! best_sites {
    ($($name:ident: $arguments:literal => $sites:expr,)*) => {$(
        #[test]
        fn $name() {
            let answer = case(stringify!($name)).ok(concat!("optimum ", $arguments)).lines().remove(0);
            assert_eq!(answer["sites"], json!($sites));
        }
    )*};
}

best_sites! {
    column_cannot_be_dropped: "sites.csv homes.csv --radius 5km --site-column cost=" => ["B"],
    matrix_without_labels: "sites.csv zones.csv --table times.csv --within 10" => ["0", "2"],
    // Only with its costs and its open site does the choice fall on C alone.
    two_row_header: "sites.xlsx homes.csv --radius 1km" => ["C"],
}

#[test]
fn hint_that_fails() {
    let outcome = case("hint-that-fails").ok(&format!("optimum {PLAIN}"));
    assert!(!outcome.err.contains("open=Open_From"), "{outcome:?}");
}

#[test]
fn no_header_at_all() {
    let row = |n: usize| {
        format!("{},{},Shire {n},4{}.5,-100.5\n", ["AA", "ID", "ZZ"][n / 20], 700 + n, n / 10)
    };
    let scratch = Scratch::with(&[("shires.txt", &(0..60).map(row).collect::<String>())]);
    scratch.fails(
        "optimum shires.txt shires.txt --radius 50km",
        2,
        "shires.txt, line 1: no header",
    );
}

#[test]
fn open_sites_nested_contours() {
    let scratch = case("open-sites-nested-contours");
    scratch.ok("run areas.csv homes.csv --site-column within=minutes --within 10 --open-sites open.geojson");
    let shape = &scratch.json("open.geojson")["features"][0]["geometry"];
    assert_eq!(shape["coordinates"].as_array().unwrap().len(), 1, "{shape}");
}

#[test]
fn open_sites_null_number() {
    let scratch = case("open-sites-null-number");
    scratch.ok("run depots.shp homes.csv --radius 1km --open-sites open.geojson");
    let staff = [0, 1]
        .map(|row| scratch.json("open.geojson")["features"][row]["properties"]["staff"].clone());
    assert_eq!(staff, [json!(1.5), json!(null)]);
}

#[test]
fn open_sites_other_extension() {
    let scratch = case("open-sites-other-extension");
    let line = "run depots.csv homes.csv --radius 1km --open-sites";
    for (name, signature) in [("open.xlsx", "PK"), ("open.gpkg", "SQLite")] {
        scratch.ok(&format!("{line} {name}"));
        assert!(std::fs::read(scratch.path(name)).unwrap().starts_with(signature.as_bytes()));
    }
    for name in ["open.shp", "open.kml", "open.parquet", "open.xls", "open.zip", "open.csv.gz"] {
        let outcome = scratch.fails(&format!("{line} {name}"), 2, name);
        assert!(outcome.out.is_empty() && !scratch.path(name).exists(), "{outcome:?}");
    }
}

#[test]
fn open_sites_stay_open() {
    let scratch = case("open-sites-stay-open");
    scratch.ok("optimum sites.csv homes.csv --radius 5 --open-sites best.csv");
    let line = "coverage best.csv homes.csv --radius 5";
    assert!(scratch.says(line, "so all 2 count as open").out.contains("\nq,covered"));
    assert!(scratch.ok(&format!("{line} --site-column open=open")).out.contains("\nq,uncovered"));
    scratch.says("run best.csv homes.csv --radius 5", "use --site-column open=opened_by");
}

#[test]
fn radians() {
    let row =
        |n: u32| format!("{},{}\n", 0.15 + f64::from(n % 8) / 18.0, 1.21 + f64::from(n / 8) / 11.0);
    let towns = format!("latitude,longitude\n{}", (0..40).map(row).collect::<String>());
    let scratch = Scratch::with(&[("towns.csv", &towns)]);
    scratch.says("optimum towns.csv towns.csv --radius 200km", "if they are radians");
}

#[test]
fn server_error_reply() {
    let scratch = case("server-error-reply");
    scratch.fails("run sites.csv towns.csv --table matrix.json --within 25", 2, "too many places");
    scratch.fails("run layer.json homes.csv --radius 1km", 2, "sign in first");
}

#[test]
fn state_same_system_other_format() {
    let scratch = case("state-same-system-other-format");
    scratch.ok("run depots.shp homes.csv --radius 1km --state plan.db");
    scratch.says(
        "run depots.csv homes.csv --radius 1km --state plan.db --update-sites",
        "2 covered already",
    );
}

#[test]
fn table_all_in_reach() {
    let scratch = case("table-all-in-reach");
    for table in ["hours.csv", "days.xlsx"] {
        let line = format!("run sites.csv towns.csv --table {table} --within 25");
        scratch.says(&line, "every pair is far inside the limit of 25");
    }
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
    let scratch = case("open-site-cost");
    scratch.ok(&format!("run {PLAIN} --summary summary.json"));
    assert_eq!(scratch.json("summary.json")["guards"][0], "ranked-hull");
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

#[test]
fn coverage_of_existing() {
    let scratch = case("coverage_of_existing");
    scratch.says("coverage stations.csv homes.csv --radius 5km", "--existing");
    assert!(
        scratch
            .ok("coverage --existing stations.csv homes.csv --radius 5km")
            .out
            .contains("\np,covered")
    );
}

#[test]
fn table_alone() {
    let best = case("table_alone").ok("optimum zones.csv --table times.csv --within 10").lines();
    assert_eq!(best[0]["sites"], json!(["west", "east"]));
}
