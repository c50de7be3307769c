//! Extracts and layers of lines as people have them, and what is said of those that cannot be used.

mod common;

use common::Scratch;
use common::roads::places;
use hitset_testkit::{Map, lon_lat};

const STREET: &str = "highway=residential";
const TABLE: &str = "table s.csv r.csv --off-road-speed inf --roads";
const RING: [[f64; 2]; 5] = [[0.0, 0.0], [0.0, 2.0], [2.0, 2.0], [2.0, 0.0], [0.0, 0.0]];
const LINK: [[f64; 2]; 2] = [[0.0, 0.0], [2.0, 2.0]];

/// A ring, and across it a one-way road whose ends are inner vertices of that.
fn town() -> Map {
    Map::default().way(STREET, &RING).way("highway=primary oneway=-1 maxspeed=50", &LINK)
}

fn scratch() -> Scratch {
    let corners = [[0.0, 0.1], [2.0, 1.9]];
    let requests = [[0.1, 0.0], [1.9, 2.0]];
    Scratch::with(&[
        ("s.csv", &places('s', &corners)),
        ("r.csv", &places('r', &requests)),
        ("town.osm", &town().xml()),
    ])
}

fn joined(line: &[[f64; 2]], vertex: fn(f64, f64) -> String, separator: &str) -> String {
    line.iter()
        .map(|&at| lon_lat(at))
        .map(|[lon, lat]| vertex(lon, lat))
        .collect::<Vec<_>>()
        .join(separator)
}

fn wkt(line: &[[f64; 2]]) -> String {
    format!("\"LINESTRING({})\"", joined(line, |lon, lat| format!("{lon} {lat}"), ","))
}

#[test]
fn an_extract_gives_the_same_table_in_each_syntax_and_order() {
    let scratch = scratch();
    let expected = scratch.ok(&format!("{TABLE} town.osm")).out;
    // Only the way back can take the diagonal.
    let km: Vec<_> =
        expected.lines().skip(1).map(|row| &row.rsplit(',').next().unwrap()[..3]).collect();
    assert_eq!(km, ["0.2", "3.0", "3.8", "0.2"]);
    let mut blocks = town().pbf_blocks(&[]);
    for _ in 1..blocks.len() {
        blocks[1..].rotate_left(1);
        scratch.write("town.osm.pbf", blocks.concat());
        assert_eq!(scratch.ok(&format!("{TABLE} town.osm.pbf")).out, expected);
    }
    let piped = scratch
        .command(&format!("{TABLE} -"))
        .stdin(std::fs::File::open(scratch.path("town.osm.pbf")).unwrap())
        .output();
    assert_eq!(piped.unwrap().stdout, expected.as_bytes());
    let deleted = "<way id=\"-1\" action=\"delete\"><nd ref=\"1\"/><nd ref=\"3\"/><tag k=\"highway\" v=\"primary\"/></way></osm>";
    scratch.write("edited.osm", town().xml().replace("</osm>", deleted));
    assert_eq!(scratch.ok(&format!("{TABLE} edited.osm")).out, expected);
}

#[test]
fn a_layer_of_lines_gives_the_table_of_its_extract() {
    let scratch = scratch();
    let expected = scratch.ok(&format!("{TABLE} town.osm")).out;
    let ([ring, link], back) = ([wkt(&RING), wkt(&LINK)], wkt(&[LINK[1], LINK[0]]));
    let feature = |properties: &str, line: &[[f64; 2]]| {
        let coordinates = joined(line, |lon, lat| format!("[{lon},{lat}]"), ",");
        format!(
            r#"{{"type":"Feature","properties":{{{properties}}},"geometry":{{"type":"MultiLineString","coordinates":[[{coordinates}]]}}}}"#
        )
    };
    let placemark = |data: &[(&str, &str)], line: &[[f64; 2]]| {
        let data: String = data
            .iter()
            .map(|(name, value)| format!("<Data name=\"{name}\"><value>{value}</value></Data>"))
            .collect();
        let coordinates = joined(line, |lon, lat| format!("{lon},{lat}"), " ");
        format!(
            "<Placemark><ExtendedData>{data}</ExtendedData><LineString><coordinates>{coordinates}</coordinates></LineString></Placemark>"
        )
    };
    let layers = [
        (
            format!(
                "fclass,oneway,maxspeed,tunnel,wkt\nresidential,B,0,F,{ring}\nprimary,T,50,F,{link}\ntrack_grade2,B,0,F,{link}\n"
            ),
            "",
        ),
        (
            format!(
                "highway,other_tags,WKT\nresidential,,{ring}\n,,{link}\nprimary,\"\"\"oneway\"\"=>\"\"-1\"\",\"\"maxspeed\"\"=>\"\"50\"\"\",{link}\n"
            ),
            "",
        ),
        (
            format!(
                "highway,oneway,speed_kph,geometry\n\"['residential', 'service']\",False,25,{ring}\nresidential,False,25,{ring}\nprimary,True,40,{back}\n"
            ),
            "",
        ),
        (
            format!("Art,Richtung,Tempo,Linie\nresidential,,0,{ring}\nprimary,TF,40,{link}\n"),
            "--road-column class=Art --road-column oneway=Richtung --road-column speed=Tempo --road-column wkt=Linie",
        ),
        (
            feature(r#""highway":"residential""#, &RING)
                + &feature(r#""oneway":-1,"maxspeed":50,"highway":"primary""#, &LINK),
            "",
        ),
        (
            format!(
                "<kml>{}{}</kml>",
                placemark(&[("class", "residential")], &RING),
                placemark(&[("class", "Primary"), ("oneway", "-1"), ("maxspeed", "50")], &LINK)
            ),
            "",
        ),
    ];
    for (layer, flags) in layers {
        scratch.write("layer", &layer);
        let outcome = scratch.ok(&format!("{TABLE} layer {flags}"));
        assert!(
            outcome.out == expected && !outcome.err.contains("warning"),
            "{layer}: {outcome:?}"
        );
    }
}

#[test]
fn lines_in_binary_formats_and_projections_are_read() {
    let scratch = scratch();
    let minutes = |roads: &str| -> Vec<_> {
        let rows = scratch.ok(&format!("{TABLE} {roads} --format jsonl")).lines();
        rows.iter().map(|row| (row["minutes"].as_f64().unwrap() * 100.0).round()).collect()
    };
    for name in ["roads.gpkg", "roads.zip", "roads.parquet"] {
        assert_eq!(minutes(&format!("@formats/{name}")), minutes("town.osm"), "{name}");
    }
}

#[test]
fn doubts_about_a_layer_are_told() {
    let (scratch, ring) = (scratch(), wkt(&RING));
    let cases = [
        (format!("wkt\n{ring}\n"), 0, "warning: layer: cars go at 25 km/h on the 1 road"),
        (
            format!("class,wkt\nresidential,{ring}\nlane,{ring}\n"),
            0,
            "warning: layer: left out 1 road of classes that have no speed, such as \"lane\"",
        ),
        (format!("speed,oneway,wkt\n30,F,{ring}\n"), 0, "if they mean false and true"),
        (format!("speed,wkt\n30,{ring}\n30,POINT(10 0)\n"), 0, "left out 1 row without a line"),
        (
            format!("speed,oneway,wkt\n30,sometimes,{ring}\n"),
            2,
            "line 2: \"sometimes\" in the one-way column",
        ),
        (format!("speed,oneway,wkt\n30,FT,{ring}\n30,N,{ring}\n"), 2, "line 3: beside FT and TF"),
        (format!("speed,wkt\n-30,{ring}\n"), 2, "line 2: the speed is -30"),
        (format!("highway,wkt\nfootway,{ring}\n"), 2, "no road to go by car, only \"footway\""),
        ("speed,wkt\n30,POINT(10 0)\n".to_owned(), 2, "it has no lines"),
    ];
    for (layer, status, words) in cases {
        scratch.write("layer", layer);
        scratch.fails(&format!("{TABLE} layer"), status, words);
    }
    let crossing_only = (0..30)
        .map(|step| f64::from(step) / 10.0)
        .map(|at| format!("30,{}\n", wkt(&[[at, 0.0], [at, 0.1]])));
    scratch.write(
        "layer",
        format!("speed,wkt\n30,{ring}\n{}", crossing_only.skip(1).collect::<String>().repeat(2)),
    );
    scratch.says(&format!("{TABLE} layer"), "in small pieces that lead nowhere");
}

#[test]
fn an_extract_that_cannot_be_used_is_refused_with_its_cause() {
    let (scratch, xml, blocks) = (scratch(), town().xml(), town().pbf_blocks(&[]));
    let pbf = blocks.concat();
    let versions = "<node id=\"9\" version=\"1\" lon=\"1\" lat=\"1\"/><node id=\"9\" version=\"2\" lon=\"1\" lat=\"1\"/></osm>";
    let renamed = |at: usize| [&pbf[..at], b"OSMDatb", &pbf[at + 7..]].concat();
    let cases = [
        (town().pbf_blocks(&["HistoricalInformation"]).concat(), "this is a history file"),
        (town().pbf_blocks(&["Teleports"]).concat(), "needs \"Teleports\""),
        (blocks[..3].concat(), "no road to go by car, nor any other; is it cut off"),
        ([&blocks[..1], &blocks[5..]].concat().concat(), "none of their nodes"),
        (renamed(blocks[0].len() + 6), "damaged: a block is of the unknown type"),
        (xml.replace("</osm>", versions).into(), "this is a history file"),
        (
            xml.replace("<way id=\"2\"", "<way id=\"2\" visible=\"false\"").into(),
            "this is a history file",
        ),
        (xml.replace("</osm>", "").into(), "cut off"),
        (xml[..xml.len() / 2].into(), "cut off"),
        (xml.replace("lat=\"0\"", "lat=\"91\"").into(), "node 1 is at 10, 91"),
        (xml.replace("ref=\"2\"", "ref=\"two\"").into(), "a <nd> has no usable ref, at byte"),
        (
            xml.replace("</osm>", "<remark>runtime error: Query timed out</remark></osm>").into(),
            "stopped early",
        ),
        (xml.replace("osm", "osmChange").into(), "is no extract"),
        (
            Map::default().way("highway=motorway", &RING).xml().into(),
            "no road that a place can get onto",
        ),
        (b"BZh91AY&SY".into(), "packed with bzip2, which is not read: unpack it"),
    ];
    for (bytes, words) in cases {
        scratch.write("bad", bytes);
        scratch.fails(&format!("{TABLE} bad"), 2, words);
    }
    // Only a cut between two blocks leaves a file that is whole in itself.
    let last_start = pbf.len() - blocks[blocks.len() - 1].len();
    for length in last_start + 1..pbf.len() {
        scratch.write("bad", &pbf[..length]);
        scratch.fails(&format!("{TABLE} bad"), 2, "cut off");
    }
    let mut packed = std::fs::read(common::fixture("helsinki/helsinki.osm.pbf")).unwrap();
    packed[300_000] ^= 1;
    scratch.write("bad", packed);
    scratch.fails(&format!("{TABLE} bad"), 2, "bad: the extract is damaged");
}

#[test]
fn xml_is_read_whole_however_many_elements_it_has() {
    let (scratch, road): (_, Vec<_>) =
        (scratch(), (0..=9000).map(|metres| [0.0, f64::from(metres) / 1000.0]).collect());
    scratch.write("long.osm", Map::default().way(STREET, &road).xml());
    scratch.says(&format!("{TABLE} long.osm"), "long.osm: 1 road; 9 km by car");
}

#[test]
fn an_extract_that_ends_on_a_full_block_is_doubted() {
    let scratch = scratch();
    for (count, is_doubted) in [(7999, false), (8000, true)] {
        let last_block = hitset_testkit::block_of_roads(count);
        scratch.write("map", [town().pbf_blocks(&[]).concat(), last_block].concat());
        let told = scratch.ok(&format!("{TABLE} map")).err;
        assert_eq!(told.contains("warning: map: the extract is probably cut off"), is_doubted);
    }
}

#[test]
fn bad_speeds_and_settings_are_refused() {
    let scratch = scratch();
    let cases = [
        ("class,kmh\ntrack,fast\n", 2, "line 2: \"fast\" in column \"kmh\""),
        ("class,kmh\ntrack,-3\n", 2, "line 2: the speed is -3"),
        ("class,kmh\ntrack,3\ntrack,4\n", 2, "line 3: the class \"track\" has two speeds"),
        ("class,bike\ntrack,3\n", 2, "expected the columns class and kmh, or class and car"),
        ("class,kmh\n", 2, "it has no speed to go by car"),
        (
            "class,kmh\nresidental,30\n",
            0,
            "warning: speeds.csv: no road is of the class \"residental\"",
        ),
    ];
    for (speeds, status, words) in cases {
        scratch.write("speeds.csv", speeds);
        scratch.fails(&format!("{TABLE} town.osm --speeds speeds.csv"), status, words);
    }
    let run = "run s.csv r.csv --roads town.osm --within 5min";
    scratch.fails(&format!("{run} --off-road-speed 0"), 2, "--off-road-speed: the speed is 0");
    scratch.fails(&format!("{run} --radius 3km"), 2, "--radius has no use");
    scratch.fails(&format!("{run} --table s.csv"), 2, "--table has no use");
    scratch.fails(&format!("{run} --road-crs EPSG:3857"), 2, "is for a layer of lines");
    scratch.fails(
        &format!("{run} --algorithm bbd"),
        2,
        "needs requests that are shapes, not roads",
    );
    scratch.fails(&format!("{run} --state town.osm"), 2, "also an input");
    scratch.fails(&format!("{TABLE} town.osm#highway=primary"), 2, "the whole extract is needed");
}

#[test]
fn an_extracts_objects_are_a_layer() {
    let square = |[x, y]: [f64; 2], side: f64| {
        [[x, y], [x + side, y], [x + side, y + side], [x, y + side], [x, y]]
    };
    let map = Map::default()
        .node("amenity=school name=North cost=free", [0.0, 3.0])
        .node("amenity=kindergarten;school", [0.0, 4.0])
        .node("amenity=bar building=no", [0.0, 5.0])
        .way("amenity=school building=yes", &square([1.0, 1.0], 1.0))
        .way("amenity=school", &[[5.0, 0.0], [5.0, 1.0], [8.0, 1.0]])
        // The outer ring is two ways that run against each other, and the hole moves the centroid.
        .way("", &[[10.0, 0.0], [14.0, 0.0], [14.0, 4.0]])
        .way("", &[[10.0, 0.0], [10.0, 4.0], [14.0, 4.0]])
        .way("", &square([11.8, 1.0], 2.0))
        .relation("type=multipolygon amenity=school capacity=9", &[3, 4, 5])
        .relation("type=route amenity=school", &[2])
        .way("amenity=school", &[[20.0, 0.0], [21.0, 0.0]])
        .without_node([20.0, 0.0])
        .without_node([21.0, 0.0]);
    let scratch = Scratch::with(&[("map.osm", &map.xml())]);
    scratch.write("map.osm.pbf", map.pbf_blocks(&[]).concat());
    let expected = [
        ("node/1", [0.0, 3.0]),
        ("node/2", [0.0, 4.0]),
        ("way/1", [1.5, 1.5]),
        ("way/2", [6.0, 1.0]),
        ("relation/1", [12.0 - 0.8 / 3.0, 2.0]),
    ];
    for file in ["map.osm", "map.osm.pbf"] {
        let line = format!(
            "run {file}#amenity=school {file}#amenity=school --radius 1m --open-sites open.geojson"
        );
        let said = scratch.says(&line, "1 object with no node in the extract").err;
        assert!(said.contains("1 relation other than multipolygons"), "{said}");
        let features = scratch.json("open.geojson")["features"].as_array().unwrap().clone();
        assert_eq!(features.len(), expected.len());
        for (feature, (id, place)) in features.iter().zip(expected) {
            assert_eq!(feature["properties"]["id"], id);
            let error = |axis: usize| {
                feature["geometry"]["coordinates"][axis].as_f64().unwrap() - lon_lat(place)[axis]
            };
            assert!(error(0).hypot(error(1)) < 1e-6, "{feature}");
        }
        assert_eq!(
            [&features[0]["properties"]["name"], &features[0]["properties"]["tag:cost"]],
            ["North", "free"]
        );
        assert_eq!(
            scratch.picks(&format!("{file}#building {file}#amenity=bar,kindergarten --radius 9km")),
            "way/1 way/1"
        );
        scratch.fails(
            &format!("run {file}#amenity=zoo {file}#building --radius 1m"),
            2,
            "has the tag \"amenity=zoo\"",
        );
        scratch.fails(
            &format!("run {file} {file}#building --radius 1m"),
            2,
            "choose its objects by a tag",
        );
        scratch.fails(
            &format!("optimum {file}#building {file}#building --table {file} --within 15"),
            2,
            "give it to --roads",
        );
    }
}
