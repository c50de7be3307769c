//! Files of plain points, which take a shortcut, read as they do the long way.

use std::io::Cursor;

use hitset_io::{Input, RequestOptions, Sources};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

/// The sites, the requests' header and the common radius, for each kind of shortcut.
const KINDS: [(&str, &str, Option<&str>); 7] = [
    ("x,y\n1,2\n", "x;y;radius", None),
    ("x,y\n1,2\n", "x;y;radius", Some("3")),
    ("x,y\n1,2\n", "x;y;name", Some("3")),
    ("x,y,radius\n1,2,3\n", "x;y;name", None),
    ("lon,lat\n1,2\n", "lon;lat;radius_m", Some("3km")),
    ("lon,lat\n1,2\n", "lat;lon;radius", Some("3km")),
    ("lon,lat,radius_km\n1,2,3\n", "lon;lat;name", None),
];
const ODD_CELLS: [&str; 10] = ["", "-1", "1,5", "1.234", "1e2", "400", "nan", "inf", "2 km", "x"];

/// Each request, any error, and then the notes.
fn read(sites: &str, requests: String, radius: Option<&str>) -> Vec<String> {
    let input = |text: String| Input::new("file", Cursor::new(text));
    let options = RequestOptions::default().with_radius(radius.map(|text| text.parse().unwrap()));
    let sources = Sources::new(input(sites.to_owned())).with_requests(input(requests));
    let mut requests = sources.with_options(options).read(|_, _| {}).unwrap().requests.unwrap();
    let mut seen = Vec::new();
    for batch in requests.by_ref() {
        match batch {
            Ok(batch) => seen.extend(batch.ranges().iter().map(|reach| format!("{reach:?}"))),
            // Some messages go on to list the columns, which differ.
            Err(error) => seen.push(error.to_string().chars().take(40).collect()),
        }
    }
    seen.extend(requests.notes());
    seen
}

#[test]
fn a_half_plane_in_the_first_row_settles_nothing_for_the_points_after_it() {
    let rows = ";;1;0;5\n1;2;;;\n";
    let short = read("x,y\n1,2\n", format!("x;y;a;b;c\n{rows}"), Some("3"));
    assert_eq!(short, read("x,y\n1,2\n", format!("x;y;a;b;c;wkt\n{rows}"), Some("3")));
    assert_eq!(short.len(), 2, "two requests, and no note: {short:?}");
}

fn cell() -> impl Strategy<Value = String> {
    prop_oneof![
        6 => "[1-8]?[0-9]([.][0-9]{1,2})?",
        1 => prop::sample::select(&ODD_CELLS[..]).prop_map(str::to_owned),
    ]
}

proptest! {
    #![proptest_config(Config { cases: 1000, rng_seed: RngSeed::Fixed(0), failure_persistence: None, ..Config::default() })]

    #[test]
    fn an_empty_column_of_shapes_changes_nothing(
        (sites, header, radius) in prop::sample::select(&KINDS[..]),
        rows in prop::collection::vec([cell(), cell(), cell()], 1..8),
    ) {
        let first = if header.ends_with(";radius") && sites.starts_with("lon") { "1;2;3 km" } else { "1;2;3" };
        let rows: String = rows.iter().map(|cells| cells.join(";") + "\n").collect();
        let short = read(sites, format!("{header}\n{first}\n{rows}"), radius);
        let long = read(sites, format!("{header};wkt\n{first}\n{rows}"), radius);
        prop_assert!(short.len() >= 2);
        prop_assert_eq!(short, long);
    }
}
