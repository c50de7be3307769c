//! A case for each rule by which roads are travelled, on small maps.

mod common;

use common::Scratch;
use common::roads::{Trip, trip};
use hitset_testkit::Map;

const STREET: &str = "highway=residential";
/// In minutes. Two junctions take less than this.
const DELAYS: f64 = 0.12;

/// Two streets of 1 km lead to the ends of a third, and a detour of 9 km goes round that.
fn with_a_link(tags: &str) -> Map {
    Map::default()
        .way(STREET, &[[-1.0, 0.0], [0.0, 0.0], [0.0, 4.0], [1.0, 4.0], [1.0, 0.0], [2.0, 0.0]])
        .way(tags, &[[0.0, 0.0], [0.5, 0.0], [1.0, 0.0]])
}

/// The km/h on the link eastwards and westwards, which is 0 where trips go round.
fn speeds(map: &Map, flags: &str) -> [f64; 2] {
    let street_kmh =
        [("bike", 15.0), ("foot", 5.0)].into_iter().find(|(mode, _)| flags.contains(mode));
    let on_streets = 120.0 / street_kmh.map_or(25.0, |(_, kmh)| kmh);
    ["requests", "sites"].map(|end| {
        let flags = format!("{flags} --towards {end} --within 50km");
        let Trip { minutes, km } = trip(map, [[-1.0, 0.0], [2.0, 0.0]], &flags).unwrap();
        assert!((km - 3.0).abs() < 1e-3 || (km - 11.0).abs() < 1e-3, "{km}");
        if km > 4.0 { 0.0 } else { 60.0 / (minutes - on_streets) }
    })
}

#[track_caller]
fn check(map: &Map, flags: &str, expected: [f64; 2], case: &str) {
    let found = speeds(map, flags);
    let is_as_expected = |(found, expected): (f64, f64)| {
        found == expected || (-1e-3..DELAYS).contains(&(60.0 / found - 60.0 / expected))
    };
    assert!(found.into_iter().zip(expected).all(is_as_expected), "{case} {flags}: {found:?}");
}

/// Each case is some tags, and the km/h by car, by bike and on foot.
fn check_both_ways(cases: &[(&str, [f64; 3])], map_of: fn(&str) -> Map) {
    for (tags, speeds) in cases {
        for (mode, &kmh) in ["car", "bike", "foot"].into_iter().zip(speeds) {
            check(&map_of(tags), &format!("--mode {mode}"), [kmh; 2], tags);
        }
    }
}

#[test]
fn each_class_has_its_speeds() {
    let cases = [
        ("highway=motorway oneway=no", [90.0, 0.0, 0.0]),
        ("highway=motorway_link", [45.0, 0.0, 0.0]),
        ("highway=trunk", [85.0, 0.0, 0.0]),
        ("highway=trunk sidewalk=both", [85.0, 15.0, 5.0]),
        ("highway=primary", [65.0, 15.0, 5.0]),
        ("highway=primary motorroad=yes", [65.0, 0.0, 0.0]),
        ("highway=secondary", [55.0, 15.0, 5.0]),
        ("highway=tertiary_link", [20.0, 15.0, 5.0]),
        ("highway=service", [15.0, 15.0, 5.0]),
        ("highway=service area=yes", [0.0, 15.0, 5.0]),
        ("highway=living_street", [10.0, 15.0, 5.0]),
        ("highway=track", [0.0, 12.0, 5.0]),
        ("highway=path", [0.0, 13.0, 5.0]),
        ("highway=footway", [0.0, 4.0, 5.0]),
        ("highway=steps", [0.0, 2.0, 5.0]),
        ("man_made=pier", [0.0, 4.0, 5.0]),
        ("highway=construction access=yes", [0.0; 3]),
        ("highway=proposed", [0.0; 3]),
        ("waterway=river", [0.0; 3]),
    ];
    check_both_ways(&cases, with_a_link);
}

#[test]
fn the_most_specific_access_tag_wins() {
    let cases = [
        ("highway=tertiary access=no", [0.0; 3]),
        ("highway=tertiary access=no motorcar=yes foot=yes", [40.0, 0.0, 5.0]),
        ("highway=tertiary vehicle=no", [0.0, 0.0, 5.0]),
        ("highway=tertiary vehicle=yes motor_vehicle=agricultural;forestry", [0.0, 15.0, 5.0]),
        ("highway=tertiary access=private", [0.0; 3]),
        ("highway=tertiary motor_vehicle=destination", [0.0, 15.0, 5.0]),
        ("highway=tertiary bicycle=dismount", [40.0, 4.0, 5.0]),
        ("highway=track motor_vehicle=yes", [10.0, 12.0, 5.0]),
        ("highway=footway access=yes", [0.0, 4.0, 5.0]),
        ("highway=footway bicycle=yes", [0.0, 15.0, 5.0]),
    ];
    check_both_ways(&cases, with_a_link);
}

#[test]
fn limits_surfaces_and_ferries_change_the_speed() {
    let cases = [
        ("highway=residential maxspeed=50", [40.0, 15.0, 5.0]),
        ("highway=residential maxspeed=30_mph", [38.624, 15.0, 5.0]),
        ("highway=primary maxspeed=none", [112.0, 15.0, 5.0]),
        ("highway=primary maxspeed=walk", [4.8, 6.0, 5.0]),
        ("highway=tertiary maxspeed=DE:rural", [80.0, 15.0, 5.0]),
        ("highway=tertiary maxspeed=DE:zone30", [24.0, 15.0, 5.0]),
        ("highway=tertiary maxspeed=70;20", [16.0, 15.0, 5.0]),
        ("highway=tertiary maxspeed=signals", [40.0, 15.0, 5.0]),
        ("highway=primary surface=sand", [20.0, 3.0, 2.5]),
        ("route=ferry", [5.0; 3]),
        ("route=ferry duration=0:30", [2.0; 3]),
        ("route=ferry duration=PT1H15M motorcar=no", [0.0, 0.8, 0.8]),
    ];
    check_both_ways(&cases, with_a_link);
}

#[test]
fn one_way_streets_bind_those_whom_they_are_for() {
    let cases = [
        ("oneway=yes", "car", [25.0, 0.0]),
        ("oneway=1", "bike", [15.0, 0.0]),
        ("oneway=true", "foot", [5.0, 5.0]),
        ("oneway=-1", "car", [0.0, 25.0]),
        ("oneway=reversible", "car", [0.0, 0.0]),
        ("junction=roundabout", "car", [25.0, 0.0]),
        ("oneway=yes oneway:bicycle=no", "bike", [15.0, 15.0]),
        ("oneway=yes cycleway=opposite", "bike", [15.0, 15.0]),
        ("maxspeed:forward=50 maxspeed:backward=20", "car", [40.0, 16.0]),
    ];
    for (tags, mode, expected) in cases {
        check(&with_a_link(&format!("{STREET} {tags}")), &format!("--mode {mode}"), expected, tags);
    }
    check(&with_a_link("highway=motorway"), "", [90.0, 0.0], "a motorway");
}

#[test]
fn barriers_stop_those_whom_they_are_for() {
    let cases = [
        ("barrier=bollard", [0.0, 15.0, 5.0]),
        ("barrier=bollard motor_vehicle=yes", [25.0, 15.0, 5.0]),
        ("barrier=gate", [25.0, 15.0, 5.0]),
        ("barrier=toll_booth", [25.0, 15.0, 5.0]),
        ("barrier=cattle_grid", [25.0, 15.0, 5.0]),
        ("barrier=gate access=no foot=yes", [0.0, 0.0, 5.0]),
        ("barrier=gate access=private", [0.0; 3]),
        ("barrier=wall", [0.0; 3]),
        ("highway=crossing bicycle=no", [25.0, 15.0, 5.0]),
    ];
    check_both_ways(&cases, |tags| with_a_link(STREET).node(tags, [0.5, 0.0]));
}

#[test]
fn signals_take_two_seconds() {
    let minutes = |map: Map| trip(&map, [[0.2, 0.0], [0.8, 0.0]], "").unwrap().minutes;
    let lost = minutes(with_a_link(STREET).node("highway=traffic_signals", [0.5, 0.0]))
        - minutes(with_a_link(STREET));
    assert!((60.0 * lost - 2.0).abs() < 0.01, "{lost}");
}

#[test]
fn a_file_of_speeds_sets_opens_and_shuts_classes() {
    let scratch = Scratch::with(&[]);
    let cases = [
        ("class,kmh\ntrack,20\n", "highway=track", 20.0),
        ("highway;speed\nTrack;22,5\n", "highway=track surface=mud", 22.5),
        ("track,20\n", "highway=track access=no", 0.0),
        ("class,bike,car\nprimary,9,100\nservice,9,\n", "highway=primary maxspeed=30", 100.0),
        ("mode,class,mph\nfoot,primary,2\ncar,primary,50\n", "highway=primary", 80.467),
        (r#"{"primary": 0, "track": 9}"#, "highway=primary", 0.0),
        (r#"[{"class": "ferry", "kmh": 20}]"#, "route=ferry", 20.0),
    ];
    for (speeds, tags, kmh) in cases {
        scratch.write("speeds", speeds);
        check(
            &with_a_link(tags),
            &format!("--speeds '{}'", scratch.path("speeds").display()),
            [kmh; 2],
            speeds,
        );
    }
}

#[track_caller]
fn check_km(map: &Map, ends: [[f64; 2]; 2], flags: &str, expected: Option<f64>) {
    let km = trip(map, ends, flags).map(|trip| (trip.km * 1e3).round() / 1e3);
    assert_eq!(km, expected, "{ends:?} {flags}");
}

#[test]
fn private_roads_and_what_lies_behind_them_are_for_the_ends_of_a_trip() {
    let private = with_a_link("highway=service access=private");
    check_km(&private, [[-1.0, 0.0], [0.8, 0.0]], "", Some(1.8));
    check_km(&private, [[0.2, 0.0], [2.0, 0.0]], "", Some(1.8));
    check_km(&private, [[0.2, 0.0], [0.8, 0.0]], "", Some(0.6));
    let estate = with_a_link(STREET)
        .way(STREET, &[[2.0, 0.0], [2.5, 0.0], [5.0, 0.0]])
        .node("barrier=gate access=private", [2.5, 0.0])
        .way(STREET, &[[5.0, 0.0], [5.0, 1.0]]);
    check_km(&estate, [[-1.0, 0.0], [5.0, 0.5]], "", Some(6.5));
    check_km(&estate, [[-1.0, 0.0], [5.0, 0.5]], "--towards sites", Some(6.5));
    // Villages that have only a trunk road between them are still joined on foot.
    let villages = with_a_link(STREET)
        .way("highway=trunk", &[[2.0, 0.0], [5.0, 0.0]])
        .way(STREET, &[[5.0, 0.0], [5.0, 1.0]]);
    check_km(&villages, [[-1.0, 0.0], [5.0, 0.5]], "--mode foot", Some(6.5));
}

#[test]
fn ways_join_at_shared_nodes_and_end_at_absent_ones() {
    let bridge = with_a_link(STREET).way(STREET, &[[0.7, -3.0], [0.7, 3.0]]);
    check_km(&bridge, [[-1.0, 0.0], [0.7, 2.0]], "", None);
    let crossing = with_a_link(STREET).way(STREET, &[[0.5, -3.0], [0.5, 0.0], [0.5, 3.0]]);
    check_km(&crossing, [[-1.0, 0.0], [0.5, 2.0]], "", Some(3.5));
    check(&with_a_link(STREET).without_node([0.5, 0.0]), "", [0.0; 2], "a clipped way");
}

#[test]
fn a_place_is_put_on_the_nearest_point_of_a_street_that_leads_somewhere() {
    let one_way = with_a_link("highway=residential oneway=yes");
    check_km(&one_way, [[0.3, 0.0], [0.6, 0.0]], "", Some(0.3));
    check_km(&one_way, [[0.6, 0.0], [0.3, 0.0]], "", Some(9.7));
    // Each of these is nearer than the street, 300 m away, that the place is put on.
    for tags in ["highway=motorway oneway=no", "route=ferry", "highway=primary tunnel=yes"] {
        check_km(&with_a_link(tags), [[-1.0, 0.0], [0.3, 0.0]], "", Some(1.3));
        check_km(&with_a_link(tags), [[-1.0, 0.0], [0.3, 0.0]], "--off-road-speed inf", Some(1.0));
    }
    let scrap = with_a_link(STREET).way(STREET, &[[-0.6, -0.9], [-0.4, -0.9]]);
    check_km(&scrap, [[-1.0, 0.0], [-0.5, -0.9]], "", Some(1.4));
    let dead_end =
        with_a_link(STREET).way("highway=residential oneway=yes", &[[0.5, 0.0], [0.5, -0.4]]);
    check_km(&dead_end, [[0.5, -0.3], [2.0, 0.0]], "--off-road-speed inf", Some(1.5));
}

#[test]
fn an_island_keeps_its_own_places() {
    for island_km in [1.5, 6.0] {
        let island = with_a_link(STREET).way(STREET, &[[0.0, -2.0], [island_km, -2.0]]);
        check_km(&island, [[-1.0, 0.0], [1.0, -2.0]], "--off-road-speed inf", None);
        check_km(&island, [[0.2, -2.0], [1.0, -2.0]], "", Some(0.8));
    }
}

#[test]
fn the_way_to_the_road_counts_at_its_speed() {
    let minutes = |ends, flags| trip(&with_a_link(STREET), ends, flags).unwrap().minutes;
    let apart = [[-0.9, -0.5], [-0.4, -0.25]];
    for (flags, expected) in
        [("", 10.2), ("--off-road-speed 15", 4.2), ("--off-road-speed inf", 1.2)]
    {
        assert!((minutes(apart, flags) - expected).abs() < 1e-3, "{flags}");
    }
    assert_eq!(minutes([[-0.9, -0.5]; 2], "--within 1min"), 0.0);
}

#[test]
fn a_time_takes_the_quickest_route_and_a_length_the_shortest() {
    let (map, ends) = (with_a_link("route=ferry duration=45"), [[-1.0, 0.0], [2.0, 0.0]]);
    for (flags, km) in [
        ("", Some(11.0)),
        ("--within 27min", Some(11.0)),
        ("--within 1560s", None),
        ("--within 3001m", Some(3.0)),
        ("--within 2.9km", None),
    ] {
        check_km(&map, ends, flags, km);
    }
}
