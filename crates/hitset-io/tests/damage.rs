//! Damaged and oversized files of the binary formats end in an error, never a panic or a hang.

#![cfg(feature = "all-formats")]

mod common;

use std::io::{Cursor, Read, Write};
use std::path::{Path, PathBuf};

use common::zipped;
use hitset_io::{Input, InputError, Mode, RequestOptions, RoadOptions, Roads, SiteTable, Sources};
use hitset_model::{Point, Routes};
use hitset_testkit::Map;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};
use zip::ZipArchive;

type Edit = (Index, Vec<u8>, u8);

fn fixtures() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../fixtures")
}

/// Mostly overwrites, which keep offsets valid and so get past the first checks.
fn edits() -> impl Strategy<Value = Vec<Edit>> {
    let extremes = select(vec![
        vec![0xff; 4],
        vec![0xff, 0xff, 0xff, 0x7f],
        vec![0x7f, 0xff, 0xff, 0xf0],
        vec![0; 4],
        b"99999999".to_vec(),
    ]);
    let bytes = prop_oneof![prop::collection::vec(any::<u8>(), 1..3), extremes];
    prop::collection::vec((any::<Index>(), bytes, 0..12_u8), 1..4)
}

fn damage(mut bytes: Vec<u8>, edits: &[Edit]) -> Vec<u8> {
    for (place, new, kind) in edits {
        let at = place.index(bytes.len() + 1);
        let removed = match kind {
            0 => bytes.len(),
            1 => 0,
            _ => new.len(),
        };
        bytes.splice(at..(at + removed).min(bytes.len()), new.iter().copied());
    }
    bytes
}

/// Damage inside an archive, where its checksums do not catch it.
fn damage_member(archive: Vec<u8>, member: Index, edits: &[Edit]) -> Vec<u8> {
    let mut archive = ZipArchive::new(Cursor::new(archive)).unwrap();
    let chosen = member.index(archive.len());
    zipped((0..archive.len()).map(|index| {
        let (mut file, mut bytes) = (archive.by_index(index).unwrap(), Vec::new());
        file.read_to_end(&mut bytes).unwrap();
        let name = file.enclosed_name().unwrap().to_str().unwrap().to_owned();
        (name, if index == chosen { damage(bytes, edits) } else { bytes })
    }))
}

/// Reads a file as sites, as requests and as a table.
fn errors(bytes: &[u8], layer: &str) -> Vec<InputError> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes).unwrap();
    let input = || Input::open(format!("{}{layer}", file.path().display())).unwrap();
    let sites = || Sources::new(Input::new("sites", &b"id,lon,lat\n007,14,50\n"[..]));
    let options = RequestOptions::default;
    let uses = [
        Sources::new(input()),
        sites().with_requests(input()).with_options(options().with_radius("1km".parse().ok())),
        sites().with_table(Some(input())).with_options(options().with_within(Some(9.0))),
    ];
    let read = |sources: Sources| {
        sources
            .read(|_, _| {})?
            .requests
            .into_iter()
            .flatten()
            .try_for_each(|batch| batch.map(drop))
    };
    uses.into_iter().filter_map(|sources| read(sources).err()).collect()
}

/// A map with a little of everything, as XML, as PBF that is not packed, and as a layer of lines.
fn maps() -> Vec<Vec<u8>> {
    let map = Map::default()
        .way("highway=primary oneway=-1 maxspeed=30_mph", &[[0.0, 0.0], [1.0, 0.0], [1.0, 1.0]])
        .way("highway=service access=private building=yes", &[[1.0, 1.0], [0.0, 1.0], [0.0, 0.0]])
        .way("route=ferry duration=PT1H5M", &[[1.0, 1.0], [3.0, 3.0]])
        .node("barrier=gate building=hut", [1.0, 0.0])
        .relation("type=multipolygon building=yes", &[1, 2]);
    let lines = "fclass,oneway,maxspeed,speed,other_tags,wkt\nprimary,B,DE:zone30,0,\"\"\"duration\"\"=>\"\"1:20\"\"\",\"LINESTRING(10 0,10.01 0)\"\n";
    let files = ["roads.gpkg", "roads.zip", "roads.parquet"]
        .map(|name| std::fs::read(fixtures().join("formats").join(name)).unwrap());
    [map.xml().into(), map.pbf_blocks(&[]).concat(), lines.into()]
        .into_iter()
        .chain(files)
        .collect()
}

/// Reads some roads, and finds a route on them.
fn route_on(roads: Vec<u8>, speeds: Option<Vec<u8>>, mode: Mode) -> Result<(), InputError> {
    let input = |bytes| Input::new("damaged", Cursor::new(bytes));
    let options = RoadOptions::default().with_mode(mode).with_speeds(speeds.map(input));
    let opened = Sources::new(Input::new("sites", &b"lon,lat\n10,0\n10.009,0.004\n"[..]))
        .with_roads(Some(Roads::new(input(roads), options)))
        .with_options(RequestOptions::default().with_limit("30min".parse().ok()))
        .read(|_, _| {})?;
    let list = opened.sites.roads().unwrap().router().list(Point::clamped(10.004, 0.001));
    assert!(list.values().all(|(_, minutes)| (0.0..=30.0).contains(&minutes.unwrap())));
    Ok(())
}

const FILES: [(&str, &str); 27] = [
    ("formats/book.xls", "#Depots"),
    ("formats/book.xlsx", "#Depots"),
    ("formats/book.xlsx", "#Times"),
    ("formats/layers.gpkg", "#depots"),
    ("formats/layers.gpkg", "#times"),
    ("formats/layers.zip", "#areas"),
    ("formats/layers.zip", "#towns"),
    ("formats/waypoints.gpx", ""),
    ("formats/folders.kml", "#depots"),
    ("formats/depots.parquet", ""),
    ("formats/duck.parquet", ""),
    ("formats/durations.parquet", ""),
    ("formats/krovak.dbf", ""),
    ("formats/merged-index.xlsx", ""),
    ("rasters/strips.tif", ""),
    ("rasters/lzw-tiles.tif", ""),
    ("rasters/bigtiff-zstd.tif", ""),
    ("rasters/deflate-overviews.tif", ""),
    ("rasters/planes.tif", "#2"),
    ("rasters/own-albers.tif", ""),
    ("rasters/ascii.zip", ""),
    ("cases/keyed-collections/areas.json", "#clinics"),
    ("cases/gzip/sites.csv.gz", ""),
    ("cases/esri-json/areas.json", ""),
    ("cases/overpass/sites.json", ""),
    ("cases/crs-last/sites.json", ""),
    ("cases/ewkt-3d/areas.csv", ""),
];

proptest! {
    #![proptest_config(Config { cases: 3000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn damaged_files_are_read_or_refused((name, layer) in select(&FILES[..]), member in any::<Option<Index>>(), edits in edits()) {
        let whole = std::fs::read(fixtures().join(name)).unwrap();
        let bytes = match member.filter(|_| whole.starts_with(b"PK")) {
            Some(member) => damage_member(whole, member, &edits),
            None => damage(whole, &edits),
        };
        for error in errors(&bytes, layer) {
            prop_assert!(!error.cause().is_empty() && !error.to_string().contains(char::is_control));
        }
    }

    #[test]
    fn damaged_maps_are_read_or_refused(map in any::<Index>(), mode in select(vec![Mode::Car, Mode::Bike, Mode::Foot]), edits in edits()) {
        let bytes = damage(map.get(&maps()).clone(), &edits);
        let of_roads = route_on(bytes.clone(), None, mode).err();
        let speeds = damage(b"mode,class,kmh\ncar,track,20\n".into(), &edits);
        let of_speeds = route_on(maps().swap_remove(2), Some(speeds), mode).err();
        let is_an_extract = bytes.starts_with(b"<") || bytes.starts_with(&[0, 0]);
        let of_objects = is_an_extract.then(|| errors(&bytes, "#building"));
        for error in of_objects.into_iter().flatten().chain(of_roads).chain(of_speeds) {
            prop_assert!(!error.cause().is_empty() && !error.to_string().contains(char::is_control));
        }
    }

    #[test]
    fn damaged_tables_are_read_or_refused(table in select(vec!["from,to,km\n007,a,1\n007,b,NA\n", ",a,b\n007,1,2\n", "007,a,1\n", "a,b,t\n007,a,0:12:30\n", ",0\n0,1\n", "[[1],[2]]", r#"{"durations":[[1,null]]}"#, r#"{"a":"007","b":1,"km":2}"#]), edits in edits()) {
        prop_assert!(!errors(&damage(table.into(), &edits), "").is_empty());
    }
}

#[test]
fn what_unpacks_too_far_is_refused() {
    let blank_lines = [&b"x,y\n"[..], &vec![b'\n'; 80 << 20]].concat();
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    gzip.write_all(&blank_lines).unwrap();
    for bytes in [gzip.finish().unwrap(), zipped([("sites.csv".to_owned(), blank_lines)])] {
        let error = SiteTable::read(Input::new("bomb", Cursor::new(bytes))).unwrap_err();
        assert!(error.cause().contains("the limit of 200 times"), "{error}");
    }
}
