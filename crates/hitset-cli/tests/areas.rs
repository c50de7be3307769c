//! Service areas round the sites, for requests that are bare points.

mod common;

use common::Scratch;

const POINTS: &str = "id,lon,lat\nnear,10.01,50\nfar,10.15,50\neast,11,50\n";

/// A square round a place on latitude 50, as a quoted cell.
fn square(lon: f64, half: f64) -> String {
    let (west, east, south, north) = (lon - half, lon + half, 50.0 - half, 50.0 + half);
    format!(
        "\"POLYGON(({west} {south},{east} {south},{east} {north},{west} {north},{west} {south}))\""
    )
}

fn contours() -> Scratch {
    let [inner, outer, other] = [square(10.0, 0.1), square(10.0, 0.2), square(11.0, 0.1)];
    let areas = format!("id,minutes,wkt\nmill,20,{outer}\ndock,10,{other}\nmill,10,{inner}\n");
    Scratch::with(&[("areas.csv", &areas), ("points.csv", POINTS)])
}

#[test]
fn the_limit_keeps_the_nearer_contours() {
    let scratch = contours();
    let limited = "areas.csv points.csv --site-column within=minutes --within";
    assert_eq!(scratch.picks(&format!("{limited} 10")), "mill - dock");
    assert_eq!(scratch.picks(&format!("{limited} 20")), "mill mill dock");
    scratch.says(&format!("run {limited} 1"), "no contour is in the limit");
    scratch.says("run areas.csv points.csv", "several contours, and all were used");
    scratch.fails("run areas.csv points.csv --within 10", 2, "--site-column within=HEADER");
    scratch.fails("run areas.csv points.csv --site-column within=minutes", 2, "needs a limit");
    scratch.fails("run areas.csv points.csv --radius 1km", 2, "no use for --radius");
}

#[test]
fn open_sites_read_back_with_their_areas_in_every_format() {
    let scratch = contours();
    for (limit, picks) in [(10, "mill - dock"), (20, "mill mill dock")] {
        for name in ["open.csv", "open.jsonl", "open.geojson"] {
            scratch.ok(&format!("run areas.csv points.csv --site-column within=minutes --within {limit} --open-sites {name} --plot map.svg"));
            assert_eq!(scratch.picks(&format!("{name} points.csv")), picks);
        }
    }
    assert!(scratch.read("map.svg").contains("Reach of an open site"));
}

#[test]
fn a_sites_radius_serves_bare_points_and_otherwise_waits_to_be_named() {
    let scratch = Scratch::with(&[
        ("sites.csv", "id,lon,lat,radius_km\nmill,10,50,1\ndock,11,50,70\n"),
        ("points.csv", POINTS),
    ]);
    assert_eq!(scratch.picks("sites.csv points.csv"), "mill dock dock");
    assert_eq!(scratch.picks("sites.csv points.csv --radius 20km"), "mill mill dock");
    scratch.write("sites.csv", "id,lon,lat,reach\nmill,10,50,1000\ndock,11,50,\n");
    let named = "sites.csv points.csv --site-column radius_m=reach";
    scratch.fails(&format!("run {named}"), 2, "line 3: the site has no radius");
    assert_eq!(scratch.picks(&format!("{named} --radius 2km")), "mill - dock");
    scratch.write("sites.csv", "id,x,y,radius\nmill,0,0,5\n");
    scratch.write("points.csv", "x,y\n3,4\n3,4.001\n");
    assert_eq!(scratch.picks("sites.csv points.csv"), "mill -");
}

#[test]
fn polygon_requests_are_demand_only_at_their_centroids() {
    let scratch = contours();
    scratch.write(
        "tracts.csv",
        format!("id,geometry\na,{}\nb,{}\n", square(11.05, 0.5), square(12.0, 1.5)),
    );
    scratch.fails("run areas.csv tracts.csv", 2, "--centroids");
    assert_eq!(scratch.picks("areas.csv tracts.csv --centroids"), "dock -");
    scratch.write("sites.csv", "id,lon,lat\ndock,11,50\n");
    assert_eq!(scratch.picks("sites.csv tracts.csv --centroids --radius 10km"), "dock -");
}

#[test]
fn one_sites_contours_must_agree() {
    let area = square(10.0, 0.1);
    let scratch = Scratch::with(&[
        ("areas.csv", &format!("id,cost,wkt\na,1,{area}\na,,{area}\na,2,{area}\n")),
        ("points.csv", POINTS),
    ]);
    scratch.fails(
        "run areas.csv points.csv",
        2,
        "line 4: this contour of the site \"a\" and that in line 2 disagree on its cost",
    );
}

#[test]
fn a_stored_plan_notices_a_changed_area() {
    let scratch = contours();
    scratch.ok("run areas.csv points.csv --state plan.db");
    scratch.write("none.jsonl", "");
    scratch.says("run areas.csv none.jsonl --state plan.db", "open: 2");
    scratch.write("areas.csv", scratch.read("areas.csv").replace("10.2", "10.3"));
    scratch.fails("run areas.csv points.csv --state plan.db", 2, "service areas have changed");
}

#[test]
fn czech_areas_need_few_sites() {
    let outcome =
        Scratch::with(&[]).ok("run @workloads/cz-roads.areas.csv @workloads/cz-roads.requests.csv");
    assert!(outcome.out.matches(",opened,").count() <= 116 && !outcome.out.contains("unreachable"));
}

#[test]
fn columns_like_areas_change_nothing_for_a_plan_of_shapes() {
    let scratch = Scratch::with(&[("disks.csv", "x,y,radius\n0,0,1\n"), ("none.csv", "x,y\n")]);
    for (index, radius) in ["large", "3", ""].iter().enumerate() {
        scratch.write("sites.csv", format!("id,x,y,radius\nmill,0,0,5\ndock,9,9,{radius}\n"));
        scratch.ok("run sites.csv none.csv");
        assert_eq!(scratch.picks(&format!("sites.csv disks.csv --state {index}.db")), "mill");
        scratch.says(&format!("run sites.csv none.csv --state {index}.db"), "open: 1");
    }
}
