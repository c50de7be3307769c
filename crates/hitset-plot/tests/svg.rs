//! What a picture promises: its size, its proportions, and that text stays text.

use hitset_geom::{Point, Range, Space, Template};
use hitset_plot::{Ink, Picture};

fn centres(svg: &str) -> Vec<[f64; 2]> {
    let number = |line: &str, name: &str| {
        line.split(name).nth(1).unwrap().split('"').next().unwrap().parse().unwrap()
    };
    svg.lines()
        .filter(|line| line.starts_with("<circle"))
        .map(|line| [number(line, "cx=\""), number(line, "cy=\"")])
        .collect()
}

#[test]
fn lon_lat_keeps_its_proportions_across_the_date_line() {
    // At 60° north, a degree of longitude is half as long as one of latitude.
    let corners = [(179.0, 60.0), (-179.0, 60.0), (180.0, 59.5), (180.0, 60.5)];
    let mut picture = Picture::new("", Space::Sphere);
    picture.marks("", Ink::Blue, corners.map(|(lon, lat)| (Point::lon_lat(lon, lat).unwrap(), "")));
    let svg = picture.to_svg();
    let [west, east, south, north] = centres(&svg)[..] else { panic!("{svg}") };
    assert!(((east[0] - west[0]) / (south[1] - north[1]) - 1.0).abs() < 0.01);
    assert!(svg.contains(">20 km<"));
}

#[test]
fn names_stay_text() {
    let hostile = "</title><script>alert(\"&\")</script>\0";
    let mut picture = Picture::new(hostile, Space::Plane);
    picture.marks(hostile, Ink::Blue, [(Point::default(), hostile)]).crosses(
        hostile,
        Ink::Red,
        [(Point::default(), hostile)],
    );
    let svg = picture.to_svg();
    assert!(
        !svg.contains("<script")
            && !svg.contains('\0')
            && svg.matches("&lt;script&gt;").count() == 6
    );
}

#[test]
fn a_million_sites_take_a_few_megabytes() {
    let points: Vec<_> =
        (0..1_000_000).map(|i| Point::clamped(f64::from(i % 1000), f64::from(i / 1000))).collect();
    let round = Template::regular(200, 0.0).unwrap();
    let mut picture = Picture::new("", Space::Plane);
    picture.ranges(
        "ranges",
        Ink::Blue,
        points.iter().step_by(10).map(|p| Range::homothet(&round, p.x(), p.y(), 30.0).unwrap()),
    );
    picture.marks("open", Ink::Blue, points.iter().step_by(3).map(|&p| (p, "name"))).dots(
        "sites",
        Ink::Grey,
        points,
    );
    assert!(picture.to_svg().len() < 4 << 20);
}

#[test]
fn empty_and_extreme_pictures_have_only_finite_numbers() {
    let ranges = [
        Range::half_plane(1e-300, 1e150, 1.0),
        Range::interval(-1e150, 1e150),
        Range::disk(0.0, 0.0, 1e150),
        Range::bottomless(0.0, 0.0, 0.0),
    ];
    for sites in [&[][..], &[0.0], &[0.0, 5e-324], &[-1e150, 1e150]] {
        let mut picture = Picture::new("", Space::Plane);
        picture.dots("", Ink::Grey, sites.iter().map(|&v| Point::clamped(v, v))).ranges(
            "",
            Ink::Red,
            ranges.clone().map(Result::unwrap),
        );
        let svg = picture.to_svg();
        assert!(!svg.contains("NaN") && !svg.contains("inf"), "{svg}");
    }
}
