//! What a command says that it read, and the kinds of input that have more than one likely reading.

mod common;

use common::Scratch;
use serde_json::json;

/// The sites that the three towns get within 25 minutes in most of the tables below.
const ALL_SERVED: &str = "A A B";
const SECOND_TOO_FAR: &str = "A - B";
/// The places of the two homes, at which most of the sites below stand.
const HOMES: &str = "id,lat,lon\np,50.5,10.25\nq,-33.5,-70.75\n";
const BY_RADIUS: &str = "sites.csv homes.csv --radius 10m";

fn with_table(table: &str) -> Scratch {
    Scratch::with(&[("sites.csv", "id\nA\nB\n"), ("towns.csv", "id\np\nq\nr\n"), ("t.csv", table)])
}

fn by_table(settings: &str) -> String {
    format!("sites.csv towns.csv --table t.csv {settings}")
}

fn with_sites(sites: impl AsRef<[u8]>) -> Scratch {
    let scratch = Scratch::with(&[("homes.csv", HOMES)]);
    scratch.write("sites.csv", sites);
    scratch
}

fn depots() -> Scratch {
    Scratch::with(&[
        ("sites.csv", "Code;E;N;Rent;open;Beds\nA;10,5;50;2;1;7\nB;11;51;3;0;8\n"),
        ("towns.csv", "id,pop\np,1\nq,2\n"),
        ("t.csv", "from,to,minutes,km\nA,p,2.1,1\nA,q,35,9\nB,p,30,9\nB,q,12,3\n"),
    ])
}

const DEPOTS: &str = "sites.csv towns.csv --table t.csv --within 900s --site-column id=Code \
    --site-column lon=E --site-column lat=N --site-column cost=Rent";

#[test]
fn every_command_says_what_it_read_unless_it_is_quiet() {
    let expected = [
        r#"read: sites.csv: 2 sites, 1 open; id "Code", lon "E", lat "N" (EPSG:4326), cost "Rent", open "open"; semicolons, decimal commas; not used: "Beds""#,
        r#"read: towns.csv: 2 requests; id "id"; not used: "pop""#,
        r#"read: t.csv: 4 pairs, 50% in reach; site "from", request "to", value "minutes" in minutes, 2.1 to 35; not used: "km""#,
    ];
    for command in ["run", "optimum", "coverage", "compare"] {
        let said = depots().ok(&format!("{command} {DEPOTS}")).err;
        let read: Vec<_> = said.lines().filter(|line| line.starts_with("read:")).collect();
        assert_eq!(read, expected, "{command}");
        assert!(!depots().ok(&format!("{command} {DEPOTS} --quiet")).err.contains("read:"));
    }
}

#[test]
fn the_summary_and_the_report_say_the_same() {
    let scratch = depots();
    for command in ["run", "optimum", "coverage"] {
        scratch.ok(&format!("{command} {DEPOTS} --quiet --summary s.json --report r.html"));
        let [sites, towns, table] =
            [0, 1, 2].map(|at| scratch.json("s.json")["inputs"][at].clone());
        assert_eq!(
            [&sites["count"], &sites["open"], &towns["count"], &table["in_reach"]],
            [2, 1, 2, 2]
        );
        assert_eq!(
            [&sites["columns"]["cost"], &sites["crs"], &table["unit"]],
            ["Rent", "EPSG:4326", "minutes"]
        );
        assert_eq!(
            [&sites["unused"], &table["min"], &table["max"]],
            [&json!(["Beds"]), &json!(2.1), &json!(35)]
        );
        assert!(scratch.read("r.html").contains("4 pairs, 50% in reach"), "{command}");
    }
}

#[test]
fn a_line_stays_short_and_harmless_whatever_the_headers() {
    let headers: String = (0..300).map(|n| format!(",\u{1b}[31m remark number {n}")).collect();
    let scratch = with_sites(format!("id,lat,lon{headers}\nA,50.5,10.25{}\n", ",x".repeat(300)));
    let said = scratch.ok(&format!("run {BY_RADIUS}")).err;
    let line = said.lines().next().unwrap();
    assert!(line.contains("not used") && line.len() < 300 && !line.contains('\u{1b}'), "{line}");
}

#[test]
fn wide_tables_of_every_kind_give_the_same_plan() {
    for table in [
        "3,40\n4,50\n60,5\n",
        "3,4,60\n40,50,5\n",
        "A,B\n3,40\n4,50\n60,5\n",
        "p,q,r\n3,4,60\n40,50,5\n",
        "0,1\n3,40\n4,50\n60,5\n",
        ",0,1\n0,3,40\n1,4,50\n2,60,5\n",
        "\"\",\"V1\",\"V2\"\n\"1\",3,40\n\"2\",4,50\n\"3\",60,5\n",
        "p,3,40\nq,4,50\nr,60,5\n",
        "A,3,4,60\nB,40,50,5\n",
        "[[3,40],[4,50],[60,5]]",
        r#"{"code":"Ok","durations":[[-0.3,4,null],[40,50,5]]}"#,
        "A,B\np,3,40\nq,4,50\nr,60,5\n",
        "A,B,\np,3,40\nq,4,50\nr,60,5\n",
        "town,A,B,\np,3,40,99\nq,4,50,99\nr,60,5,99\n",
        ",A,,B\np,3,1,40\nq,4,1,50\nr,60,1,5\n",
        "town,A,B\np,3,40,by ferry\nq,4,50\nr,60,5\n",
        ",A,B\n,North,South\np,3,40\nq,4,50\nr,60,5\n",
        ",North,South\n,A,B\np,3,40\nq,4,50\nr,60,5\n",
        ",t,t\nsite,A,B\ntown,,\np,3,40\nq,4,50\nr,60,5\n",
        "Times by car,2024,\ntown,A,B\np,3,40\nq,4,50\nr,60,5\n",
    ] {
        assert_eq!(with_table(table).picks(&by_table("--within 25")), ALL_SERVED, "{table}");
    }
}

#[test]
fn numbers_as_ids_do_not_shift_a_table() {
    for table in [
        "town,1,2,\n1,3,40,99\n2,4,50,99\n3,60,5,99\n",
        "1,2\n1,3,40\n2,4,50\n3,60,5\n",
        "1,2\n3,40\n4,50\n60,5\n",
        "3,40\n4,50\n60,5\n",
        "1,3,40\n2,4,50\n3,60,5\n",
        "1,1,3\n1,2,4\n2,3,5\n",
    ] {
        let scratch = Scratch::with(&[
            ("sites.csv", "id\n1\n2\n"),
            ("towns.csv", "id\n1\n2\n3\n"),
            ("t.csv", table),
        ]);
        assert_eq!(scratch.picks(&by_table("--within 25")), "1 1 2", "{table}");
    }
}

#[test]
fn a_limit_with_a_unit_meets_values_in_any_other() {
    for (header, [near, far, at_limit], settings) in [
        ("time", ["0:12:30", "0:25:01", "00:25:00"], "--within 25min"),
        ("time", ["0 days 00:12:30", "1 days 00:01:00", "0 days 00:25:00"], "--within 25min"),
        ("time", ["PT12M30S", "PT1H", "PT25M"], "--within 1500s"),
        ("time", ["12 mins", "1 hour 5 mins", "25 min"], "--within 25min"),
        ("time", ["12:30", "40:00", "25:00"], "--within 25min --table-unit min"),
        ("time (h:mm)", ["0:12", "1:00", "0:25"], "--within 25min"),
        ("seconds", ["750", "1501", "1500"], "--within 25min"),
        ("duration_h", ["0.1", "0.31", "0.3"], "--within 18min"),
        ("t", ["750", "7201", "7200"], "--within 2h --table-unit s"),
        ("dist", ["850 m", "12.4 km", "5 km"], "--within 5km"),
        ("distance_m", ["850", "1610", "1609.344"], "--within 1mi"),
        ("minutes", ["-0.1", "-1", "25"], "--within 25 --no-route -1"),
        ("minutes", ["3", "0", "25"], "--within 25 --no-route 0"),
        ("", ["3", "40", "25"], "--within 25"),
    ] {
        let table = format!("from,to,{header}\nA,p,{near}\nA,q,{far}\nB,r,{at_limit}\n");
        assert_eq!(with_table(&table).picks(&by_table(settings)), SECOND_TOO_FAR, "{table}");
    }
}

#[test]
fn the_limits_unit_chooses_among_columns() {
    let scratch = with_table("from,to,time,length\nid,id,min,km\nA,p,3,30\nA,q,40,1\nB,r,5,30\n");
    assert_eq!(scratch.picks(&by_table("--within 25min")), SECOND_TOO_FAR);
    assert_eq!(scratch.picks(&by_table("--within 25km")), "- A -");
}

#[test]
fn a_table_that_cannot_be_meant_so_is_refused() {
    let minutes = "from,to,minutes\nA,p,3\nA,q,40\nB,r,5\n";
    for (table, settings, cause) in [
        (
            minutes,
            "--within 25km",
            "is a distance, in kilometres, but the column \"minutes\" has times",
        ),
        (minutes, "--within 25m", "minutes are written min"),
        (minutes, "--within 25 --table-column id=from", "has no use for"),
        (minutes, "--within 25 --radius 5", "--radius"),
        ("from,to\nA,p\n", "--within 25", "no value for --within to limit"),
        ("from,to\nA,p\n", "--no-route 9", "have no use"),
        ("from,to,min\nA,p,3,5\nA,q,40,5\n", "--within 25", "a field more than the header"),
        (
            "town,A,B\np,3,40\n",
            "--within 25 --table-column site=columns --table-column value=A",
            "has no use",
        ),
        ("3,40\n4,50\n", "--within 25", "does not fit 2 sites and 3 requests"),
        ("[[3,40],[4]]", "--within 25", "row 2 of the matrix is not as long"),
        (r#"{"error":{"code":6004,"message":"too many"}}"#, "--within 25", "it says \"too many\""),
        (
            "<html><head><title>502 Bad Gateway</title></head></html>",
            "--within 25",
            "502 Bad Gateway",
        ),
    ] {
        with_table(table).fails(&format!("run {}", by_table(settings)), 2, cause);
    }
}

#[test]
fn degrees_minutes_and_seconds_are_read_in_one_cell_or_several() {
    for sites in [
        "id,lat,lon\nA,50°30′00″N,10°15′00″E\nB,33°30′S,70°45′W\n",
        "id,lat,lon\nA,50 30 00 N,10 15 0 E\nB,S33 30,W070 45\n",
        "id,lat,lon\nA,50:30:00,10:15:00\nB,-33:30:00,-70:45:00\n",
        "id,lat,lon\nA,50-30-00.0N,010-15-00.0E\nB,33-30-00S,070-45-00W\n",
        "id,lat,lon\nA,503000N,0101500E\nB,333000S,0704500W\n",
        "id,lat,lon\nA,50.5N,10.25E\nB,33.5 S,70.75 W\n",
        "id,coordinates\nA,50°29′59.9″N 10°15′00″E\nB,\"33°30′S, 70°45′W\"\n",
        "id,LatD,LatM,LatS,NS,LonD,LonM,LonS,EW\nA,50,29,59.9,N,10,15,0,E\nB,33,30,0,S,70,45,0,W\n",
        "id,lat,lat_min,lon,lon_min\nA,50,30,10,15\nB,-33,30,-70,45\n",
        "id,lat,min,sec,lon,min,sec\nA,50,29,59.9,10,15,0\nB,-33,30,0,-70,45,0\n",
        "id,lat,NS,lon,EW\nA,50.5,N,10.25,E\nB,33.5,S,70.75,W\n",
    ] {
        assert_eq!(with_sites(sites).picks(BY_RADIUS), "A B", "{sites}");
    }
}

#[test]
fn a_minimum_or_a_travel_time_is_no_part_of_an_angle() {
    for sites in ["lat,lat_min,lat_max,lon\n50,30,51,10\n", "lon,lat,min\n10,50,30\n"] {
        let scratch = with_sites(sites);
        scratch.write("homes.csv", "lat,lon\n50,10\n");
        assert_eq!(scratch.picks(BY_RADIUS), "1", "{sites}");
    }
}

#[test]
fn angles_that_cannot_be_read_are_never_left_out_in_part() {
    for (sites, cause) in [
        ("id,lat,lon\nA,10°15′E,50°30′N\n", "are the columns swapped?"),
        ("id,lat,lon\nA,50°61′N,10°15′E\n", "write it in decimal degrees"),
        ("id,lat,,lon,\n,deg,min,deg,min\nA,50,30,10,15\n", "if the header has two rows"),
    ] {
        with_sites(sites).fails(&format!("run {BY_RADIUS} --skip-bad-rows"), 2, cause);
    }
}

#[test]
fn rows_without_a_place_are_counted_and_keep_the_others_numbers() {
    let scratch = with_sites("lat,lon\n50.5,10.25\n,1\nNA,NA\n0,0\n999,999\n-33.5,-70.75\n");
    let settings = format!("{BY_RADIUS} --skip-bad-rows");
    assert_eq!(scratch.picks(&settings), "1 6");
    scratch.says(&format!("run {settings}"), "2 sites, 4 left out");
    with_sites("lat,lon,cost\n1,2,x\n").fails(
        &format!("run {settings}"),
        2,
        "\"x\" in column \"cost\"",
    );
}

#[test]
fn a_second_place_is_noted_only_if_it_is_another() {
    for (geometry, is_noted) in
        [("POINT (1 2)", true), ("POINT (10.251 50.5)", false), ("POINT (588000 5595000)", false)]
    {
        let scratch = with_sites(format!("id,lat,lon,geometry\nA,50.5,10.25,{geometry}\n"));
        let said = scratch.ok(&format!("run {BY_RADIUS}")).err;
        assert_eq!(said.contains("another place"), is_noted, "{said}");
    }
}

#[test]
fn text_is_read_in_the_encoding_that_is_named_or_declared() {
    let csv = |name: &[u8]| [b"id,lat,lon\n", name, b",50.5,10.25\n"].concat();
    let gpx = b"<?xml version='1.0' encoding='windows-1250'?><gpx><wpt lat='50.5' lon='10.25'><name>\xa3\xb9ka</name></wpt></gpx>";
    for (sites, settings, name) in [
        (csv(b"\xa3\xb9ka"), "--encoding cp1250", "Łąka"),
        (csv(b"K\x94ln"), "--encoding cp850", "Köln"),
        // The second byte of the first character is a vertical bar in ASCII.
        (csv(b"\x83\x7c\x93\x8c"), "--encoding shift_jis", "ポ東"),
        (csv("Łąka".as_bytes()), "--encoding cp1250", "Łąka"),
        (gpx.to_vec(), "", "Łąka"),
    ] {
        assert_eq!(
            with_sites(sites).picks(&format!("{BY_RADIUS} {settings}")),
            format!("{name} -")
        );
    }
    with_sites("").fails(
        &format!("run {BY_RADIUS} --encoding klingon"),
        2,
        "no encoding has that name",
    );
}

#[test]
fn a_setting_that_changes_nothing_is_not_passed_over() {
    let scratch = with_sites("id,lat,lon\nA,50.5,10.25\n");
    for (setting, status, words) in [
        ("--centroids", 0, "--centroids had no effect"),
        ("--site-crs EPSG:25832", 0, "--site-crs had no effect"),
        ("--decimal comma", 0, "--decimal does not apply here"),
        ("--site-column weight=id", 2, "has no use for"),
        ("--site-column id=name", 2, "there is no column \"name\""),
        ("--within 5", 2, "--within is a limit for --table"),
        ("--table-unit s", 2, "--table"),
    ] {
        scratch.fails(&format!("run {BY_RADIUS} {setting}"), status, words);
    }
}

#[test]
fn one_site_for_a_whole_country_gets_a_warning() {
    let line = "optimum @guide/depots.csv @guide/towns.csv --site-column open= --radius";
    let scratch = Scratch::with(&[]);
    scratch.says(&format!("{line} 5000km"), "warning: one site");
    assert!(!scratch.ok(&format!("{line} 150km --time-limit 1")).err.contains("one site"));
}

#[test]
fn a_placemark_without_a_name_goes_by_its_id() {
    let kml = |name: &str| {
        format!(
            "<kml><Placemark id='K7'>{name}<Point><coordinates>10.25,50.5</coordinates></Point></Placemark></kml>"
        )
    };
    assert_eq!(with_sites(kml("")).picks(BY_RADIUS), "K7 -");
    assert_eq!(with_sites(kml("<name>Mill</name>")).picks(BY_RADIUS), "Mill -");
}
