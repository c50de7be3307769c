//! Which file of a zip is read where a raster is among them.

#![cfg(feature = "all-formats")]

mod common;

use hitset_io::{Input, InputError, RequestOptions, SiteTable, Sources};
use tempfile::NamedTempFile;

const GRID: &str = "ncols 1\nnrows 1\nxllcorner 10\nyllcorner 50\ncellsize 0.01\n7\n";
const CELL: &str = "r0c0";
const TABLE: &str = "id,lon,lat\nAsh,10,50\n";

/// The ids of the requests in a zip file, or in the part of it that is named.
fn requests(members: &[(&str, &str)], part: Option<&str>) -> Result<String, InputError> {
    let (file, part) = (archive(members), part.map_or(String::new(), |own| format!("#{own}")));
    let opened = Sources::new(Input::new("sites", TABLE.as_bytes()))
        .with_requests(Input::open(format!("{}{part}", file.path().display()))?)
        .with_options(RequestOptions::default().with_radius("1km".parse().ok()))
        .read(|_, _| {})?;
    let batch = opened.requests.unwrap().next().unwrap()?;
    Ok(batch.demand().requests().map(|request| request.id).collect())
}

fn sites(members: &[(&str, &str)]) -> Result<SiteTable, InputError> {
    let file = archive(members);
    SiteTable::read(Input::open(file.path())?)
}

fn archive(members: &[(&str, &str)]) -> NamedTempFile {
    let bytes = common::zipped(members.iter().map(|&(name, text)| (name.into(), text.into())));
    let file = NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes).unwrap();
    file
}

#[test]
fn a_kmz_with_an_overlay_keeps_its_folders() {
    let folder = |name: &str| {
        let point = "<Point><coordinates>10,50</coordinates></Point>";
        format!(
            "<Folder><name>{name}</name><Placemark><name>in {name}</name>{point}</Placemark></Folder>"
        )
    };
    let kml = format!("<kml><Document>{}{}</Document></kml>", folder("map"), folder("1"));
    let members = [("doc.kml", kml.as_str()), ("map.asc", GRID)];
    assert_eq!(requests(&members, Some("map")).unwrap(), "in map");
    assert_eq!(requests(&members, Some("1")).unwrap(), "in 1");
    assert!(requests(&members, None).unwrap_err().to_string().contains("it has the folders"));
    assert_eq!(requests(&members, Some("map.asc")).unwrap(), CELL);
}

#[test]
fn a_table_comes_before_a_raster_whatever_they_are_called() {
    let alike = [("towns.csv", TABLE), ("towns.asc", GRID)];
    assert_eq!(requests(&alike, None).unwrap(), "Ash");
    assert_eq!(requests(&alike, Some("towns")).unwrap(), "Ash");
    assert_eq!(requests(&alike, Some("towns.asc")).unwrap(), CELL);
    assert_eq!(requests(&[("data.csv", TABLE), ("requests.asc", GRID)], None).unwrap(), "Ash");
    assert_eq!(requests(&[("by/1.csv", TABLE), ("map.asc", GRID)], Some("1")).unwrap(), "Ash");
    assert_eq!(sites(&[("data.csv", TABLE), ("sites.asc", GRID)]).unwrap().sites().len(), 1);
}

#[test]
fn a_raster_is_read_where_nothing_else_fits() {
    let members = [("inputs.csv", "country,year\nCZ,2021\n"), ("people.asc", GRID)];
    assert_eq!(requests(&members, None).unwrap(), CELL);
    assert_eq!(requests(&members, Some("people")).unwrap(), CELL);
    assert!(sites(&members[1..]).unwrap_err().to_string().contains("raster"));
}
