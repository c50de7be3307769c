//! Files as people save them read the same as the clean file, or get an error that says why.

use std::io::{self, Read};

use hitset_io::{
    DecimalMark, Input, InputError, RequestOptions, Requests, SiteTable, parse_template,
};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

/// Hands out a few bytes at a time, as a pipe may.
struct Trickle(io::Cursor<Vec<u8>>, usize);

impl Read for Trickle {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let most = buffer.len().min(self.1);
        self.0.read(&mut buffer[..most])
    }
}

fn input(bytes: impl AsRef<[u8]>, at_a_time: usize) -> Input {
    Input::new("file", Trickle(io::Cursor::new(bytes.as_ref().to_vec()), at_a_time))
}

fn sites(input: Input) -> Result<Vec<(String, [f64; 2])>, InputError> {
    let table = SiteTable::read_with_columns(input)?;
    Ok(table
        .sites()
        .ids()
        .map(|site| (table.id(site).to_owned(), table.sites().point(site).xy()))
        .collect())
}

/// The requests before the first error, and that error.
fn requests(sites: &str, requests: Input) -> (Vec<String>, Option<InputError>) {
    let table = SiteTable::read(input(sites, usize::MAX)).unwrap();
    let options =
        RequestOptions::default().with_template(Some(parse_template("regular:4").unwrap()));
    let mut read = Vec::new();
    let outcome = Requests::among(&table, requests, options).and_then(|mut batches| {
        batches.try_for_each(|batch| {
            batch.map(|batch| {
                read.extend(
                    batch
                        .ranges()
                        .iter()
                        .enumerate()
                        .map(|(i, range)| format!("{} {range:?}", batch.id(i))),
                )
            })
        })
    });
    (read, outcome.err())
}

const CLEAN: &str = "id,x,y\nKöln,1.5,-2\n007,1234.5,0.25\n";

#[test]
fn every_way_of_saving_gives_the_same_sites() {
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(unit).collect::<Vec<_>>()
    };
    let texts = [
        "\u{feff}id,x,y\r\nKöln,1.5,-2\r\n007,1234.5,0.25\r\n\x1a",
        "id,x,y\rKöln,1.5,-2\r007,1234.5,0.25",
        "sep=;\nDepots; \"draft\n\n# x, y\nID;X;Y\nKöln;1,5;−2\n;;\n007;1.234,5;0,25\n",
        "Exported,2026\nNorthing\tNote\t Id \tEasting (m)\n-2\t\"a\tb\r\nc \"\"d\"\"\"\tKöln\t1,5\n0,25\t5\" pipe\t007\t1 234,5\n",
        "\"id\" , \"x\" , \"y\",\n\"Köln\", \"1,5\",-2,\n# a remark\n007,\"1234,5\",\"0,25\",,\n",
        "# id,x,y\nKöln,+1.5,-2e0\n007,\"1,234.5\",.25\n",
        "{\"id\":\"K\\u00f6ln\",\"x\":1.5,\"y\":-2,\"more\":{\"x\":[]}}\r\n\n{\"Y\":\"0.25\",\"X\":1234.5,\"id\":\"007\",\"cost\":null}",
        " [\n {\n\"id\": \"Köln\",\n\"x\": 1.5,\n\"y\": -2\n}, {\"id\":\"007\",\"x\":1234.5,\"y\":0.25}]",
        r#"{"crs":{"properties":{"name":"EPSG:25832"}},"features":[{"type":"Feature","id":"Köln","geometry":{"type":"Point","coordinates":[1.5,-2,9]}},
           {"id":5,"properties":{"ID":"007","x":"]}"},"geometry":{"coordinates":[1234.5,0.25],"type":"Point"},"type":"Feature"}],"type":"FeatureCollection"}"#,
    ];
    let mut files: Vec<Vec<u8>> = texts.iter().map(|text| text.as_bytes().to_vec()).collect();
    files.push(b"id,x,y\nK\xf6ln,1.5,-2\n007,1234.5,0.25\n".to_vec());
    for text in [texts[0], CLEAN, texts[6]] {
        files.extend([utf16(text, u16::to_le_bytes), utf16(text, u16::to_be_bytes)]);
    }
    let expected = vec![("Köln".to_owned(), [1.5, -2.0]), ("007".to_owned(), [1234.5, 0.25])];
    for (file, at_a_time) in
        files.iter().flat_map(|file| [(file, 1), (file, 7), (file, usize::MAX)])
    {
        assert_eq!(
            sites(input(file, at_a_time)),
            Ok(expected.clone()),
            "{}",
            String::from_utf8_lossy(file)
        );
    }
}

#[test]
fn what_is_wrong_or_ambiguous_is_named_with_its_line() {
    let cases: [(&[u8], _, _); 19] = [
        (b"x\ty\n1\t2\n1,234\t5\n", 3, "ambiguous"),
        (b"x;y\n1,5;2\n1.234;5\n", 3, "ambiguous"),
        (b"x;y\r\n1.234;2\r\n\r\n1,5;5\r\n", 4, "another decimal mark"),
        (b"x,y\n1,5,2,5\n", 2, "4 fields"),
        (b"id,x,y\n\"a,1,2\nb,3,4\n\"c\",5,6\n", 2, "closing quote"),
        (b"id,x,y\n\"a\nb\",1,2\n\"c,5,6\n", 4, "never closed"),
        (b"id,x,y\na,1\n", 2, "missing"),
        (b"x,y\n1e999,0\n", 2, "finite"),
        (b"x,y\n12 3,0\n", 2, "not a number"),
        (b"Title\nEast,North\n1,2\n", 2, "site-column"),
        (b"lng,long,lat\n1,2,3\n", 1, "both mean lon"),
        (b"x,y,lon,lat\n1,2,3,4\n", 2, "both x,y and lon,lat"),
        (b"lon,lat\n500000,5400000\n", 2, "metres"),
        (b"id,x,y\na,1,2\nb,1,2\na,1,2\n", 4, "\"a\" is repeated: line 2"),
        (b"x,y,cost\n1,2,3\n1,2,\n", 3, "cost is missing"),
        (b"x,y,open\n1,2,soon\n", 2, "neither yes nor no"),
        (b"{\"x\":1,\"y\":2}\n{\"x\":1,\"y\":\n{\"x\":1,\"y\":2}\n", 2, "not closed"),
        (b"{\"features\":[\n{\"x\":1,\"y\":2},\n", 3, "cut off"),
        (b"x\0,\0y\0\n\x001\0,\x002\0\n\0\0\xd8x\0", 3, "UTF-16"),
    ];
    for ((file, line, cause), at_a_time) in
        cases.iter().flat_map(|case| [(case, 1), (case, usize::MAX)])
    {
        let error = sites(input(file, at_a_time)).unwrap_err();
        assert!(error.line() == Some(*line) && error.cause().contains(cause), "{error}");
    }
}

#[test]
fn flags_settle_what_the_file_cannot() {
    let file = || {
        input("Code\tOst\tNord\nA\t1,234\t5\n", usize::MAX)
            .with_columns(["id=code", "x=Ost", "y=Nord"].map(|name| name.parse().unwrap()))
    };
    for (mark, x) in [(DecimalMark::Comma, 1.234), (DecimalMark::Point, 1234.0)] {
        assert_eq!(
            sites(file().with_decimal_mark(Some(mark))),
            Ok(vec![("A".to_owned(), [x, 5.0])])
        );
    }
    assert!(
        sites(file().with_columns(["cost=Preis".parse().unwrap()]))
            .unwrap_err()
            .cause()
            .contains("no column \"Preis\"")
    );
}

#[test]
fn a_row_of_sums_is_kept_with_a_note() {
    let notes = |file| SiteTable::read(input(file, 1)).unwrap().notes().join("\n");
    assert!(notes("id,x,y\na,1,2\nb,3,4\nTotal:,4,6\n").starts_with("file, line 4: the id looks"));
    assert_eq!(notes("id,x,y\nTotnes,1,2\nSumter,3,4\n"), "");
}

#[test]
fn a_feature_is_known_by_its_geometry_and_properties() {
    let file = r#"{"properties":{"id":"a"},"geometry":{"type":"Point","coordinates":[1,2]}}"#;
    assert_eq!(sites(input(file, 1)), Ok(vec![("a".to_owned(), [1.0, 2.0])]));
}

const MIXED: &str = r#"{"id":1.50,"x":0,"y":0,"r":1}
{"xmin":0,"xmax":1,"ymin":0,"ymax":1}
{"xmin":0,"xmax":1,"ymin":null,"ymax":1}
{"xmin":0,"xmax":1}
{"a":1,"b":0,"c":2}
{"x":0,"y":0,"scale":2}
{"wkt":"MULTIPOLYGON(((0 0,1 0,0 1,0 0)),((5 5,6 5,5 6,5 5)))"}
"#;

#[test]
fn a_stream_may_mix_shapes_and_a_bad_row_comes_after_the_good_ones() {
    let (read, error) = requests(
        CLEAN,
        input(
            format!("{MIXED}{{\"wkt\":\"POLYGON((0 0,1 0,0 1)),((2 2,3 2,2 3))\"}}\n{MIXED}"),
            usize::MAX,
        ),
    );
    let starts =
        ["1.50 Disk", "2 Rect", "3 Rect", "4 Rect", "5 HalfPlane", "6 Homothet", "7 MULTIPOLYGON"];
    assert!(
        read.len() == 7 && read.iter().zip(starts).all(|(range, start)| range.starts_with(start)),
        "{read:?}"
    );
    assert_eq!(
        read[1..4].iter().map(|range| range.matches("inf").count()).collect::<Vec<_>>(),
        [0, 1, 2]
    );
    assert_eq!(error.unwrap().line(), Some(8));
}

#[test]
fn units_and_spaces_must_agree() {
    let globe = "lon,lat\n0,0\n";
    let point = r#"{"type":"Feature","properties":{"Radius (m)":1500},"geometry":{"type":"Point","coordinates":[1,2]}}"#;
    for file in [
        "lng,lat,radius_m\n1,2,1500\n",
        "long,latitude,r\n1,2,1.5 km\n",
        "x,y,lon,lat,radius_km\n9,9,1,2,1.5\n",
        point,
    ] {
        assert_eq!(
            requests(globe, input(file, 9)),
            requests(globe, input("lon,lat,radius_km\n1,2,1.5\n", 9)),
            "{file}"
        );
    }
    let slips = [
        (globe, "lon,lat,radius\n1,2,3\n", "needs a unit"),
        (globe, "x,y,radius\n1,2,3\n", "planar"),
        (CLEAN, "lon,lat,radius_km\n1,2,3\n", "lon/lat"),
        (CLEAN, point, "lon/lat"),
        (CLEAN, "x,y,radius_km\n1,2,3\n", "has a unit"),
        (CLEAN, "xmin,ymin,xmax,ymax\n1,,3,4\n", "missing"),
        ("x,height\n1,2\n", "x,y,radius\n1,2,3\n", "no y column"),
    ];
    for (sites, file, cause) in slips {
        assert!(requests(sites, input(file, 9)).1.unwrap().cause().contains(cause), "{file}");
    }
}

#[test]
fn input_past_a_limit_is_refused_without_being_read_to_its_end() {
    let endless = |start: &'static str, byte: u8| {
        Input::new("file", start.as_bytes().chain(io::repeat(byte)))
    };
    let vertices = format!("wkt\n\"POLYGON(({}0 0))\"\n", "0 0,".repeat(300_000));
    let cases = [
        (endless("", b' '), "16 MiB"),
        (endless("x,y,r\n", b'1'), "16 MiB"),
        (endless("x,y,r\n\"", b'\n'), "16 MiB"),
        (endless("x,y,r\n\"\"", b','), "columns"),
        (endless("title", b'\n'), "no header"),
        (endless("{\"x\":", b'['), "nested"),
        (input(vertices, usize::MAX), "vertices"),
        (
            input(format!("wkt\n{}", "GEOMETRYCOLLECTION(".repeat(100_000)), usize::MAX),
            "expected a WKT POLYGON",
        ),
    ];
    for (file, cause) in cases {
        assert!(requests(CLEAN, file).1.unwrap().cause().contains(cause), "{cause}");
    }
}

#[test]
fn templates_parse_and_display_alike() {
    for text in [
        "regular:6:0",
        "regular:5:-12.5",
        "ellipse:2,0.5,30",
        "POLYGON((0.0 0.0,2.0 0.0,0.0 1.0,0.0 0.0))",
    ] {
        assert_eq!(parse_template(text).unwrap().to_string(), text);
    }
    for text in [
        "",
        "regular",
        "regular:2",
        "regular:4.5",
        "regular:1e99",
        "ellipse:1",
        "ellipse:1,0",
        "ellipse:1,1,nan",
        "POINT(1 2)",
        "POLYGON EMPTY",
    ] {
        assert!(parse_template(text).is_err(), "{text}");
    }
}

fn damaged() -> impl Strategy<Value = Vec<u8>> {
    let geojson = r#"{"type":"FeatureCollection","crs":null,"features":[{"type":"Feature","properties":{"id":"a","radius":2},"geometry":{"type":"Point","coordinates":[1,2]}},{"type":"Feature","geometry":{"type":"Polygon","coordinates":[[[0,0],[4,0],[0,4]]]}}]}"#;
    let seeds = vec![
        CLEAN,
        MIXED,
        geojson,
        "T\r\nx;y;r;x1;width\r\n\"1,5\";2;3;4;5\r\n",
        "id,wkt\na,\"POLYGON((0 0,4 0,0 4),(1 1,2 1,1 2))\"\n",
    ];
    let byte = prop_oneof![any::<u8>(), prop::sample::select(b"\"\n\r,;{}[]()\\0-. e#".to_vec())];
    (
        prop::sample::select(seeds),
        prop::collection::vec((any::<prop::sample::Index>(), byte, 0..4), 1..5),
    )
        .prop_map(|(seed, edits)| {
            let mut bytes = seed.as_bytes().to_vec();
            for (place, byte, kind) in edits {
                let at = place.index(bytes.len() + 1);
                let removed = [0, 1, 6, bytes.len()][kind as usize].min(bytes.len() - at);
                bytes.splice(at..at + removed, [byte]);
            }
            bytes
        })
}

proptest! {
    #![proptest_config(Config { cases: 3000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn damaged_input_never_panics_and_reads_alike_in_any_pieces(bytes in damaged()) {
        let (whole, pieces) = (requests(CLEAN, input(&bytes, usize::MAX)), requests(CLEAN, input(&bytes, 3)));
        // Input that trickles in is refused as soon as rows of data come before any header.
        if !pieces.1.as_ref().is_some_and(|error| error.cause().contains("no header")) {
            prop_assert_eq!((whole.0, whole.1.is_some()), (pieces.0, pieces.1.is_some()));
        }
        prop_assert!(sites(input(&bytes, 5)).err().is_none_or(|error| !error.cause().is_empty()));
        prop_assert!(Requests::on_lattice(input(&bytes, 5)).map_or(0, Iterator::count) <= bytes.len());
    }

    #[test]
    fn whatever_the_csv_crate_writes_is_read_back(ids in prop::collection::btree_set("[a-zé][a-z\",;\t\r\n #]{0,6}[a-z\"]", 1..6), delimiter in prop::sample::select(b",;\t".to_vec())) {
        let mut writer = csv::WriterBuilder::new().delimiter(delimiter).from_writer(Vec::new());
        writer.write_record(["id", "x", "y"]).unwrap();
        ids.iter().for_each(|id| writer.write_record([id, "1", "2"]).unwrap());
        let read = sites(input(writer.into_inner().unwrap(), 2)).unwrap();
        prop_assert!(read.into_iter().map(|(id, _)| id).eq(ids));
    }
}
