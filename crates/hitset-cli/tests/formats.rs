//! Files that GDAL and spreadsheet libraries wrote, and places that PROJ projected.

mod common;

use common::Scratch;

fn formats() -> Scratch {
    let scratch = Scratch::copy_of("formats");
    scratch.write("towns.csv", "id,lon,lat\n11,13.381,49.75\n12,14.421,50.09\n");
    scratch
}

#[test]
fn every_format_gives_the_same_decisions() {
    let scratch = formats();
    let expected = "request,status,site,opened\n11,opened,Plzeň,1\n12,opened,007,1\n";
    for arguments in [
        "krovak.shp towns.csv --radius 100m",
        "layers.zip#areas layers.zip#towns",
        "layers.zip#export/areas.shp layers.gpkg#towns",
        "layers.gpkg#depots layers.gpkg#towns --radius 100m",
        "layers.gpkg#depots towns.csv --table layers.gpkg#times --within 25",
        "book.xlsx#Depots book.xlsx#Towns --radius 100m",
        "book.xlsx#depots book.xls#Towns --table book.xlsx#Times --within 25",
        "book.xls#Depots towns.csv --table book.xls#Times --within 25",
        "waypoints.gpx towns.csv --radius 100m",
        "folders.kml#depots folders.kml#towns --radius 100m",
        "depots.parquet towns.csv --radius 100m",
        "depots-geoarrow.parquet towns.csv --radius 100m",
        "duck.parquet towns.csv --radius 100m --site-column open=",
        "areas.parquet towns.csv",
        "krovak.dbf towns.csv --table durations.parquet --within 25min",
        "krovak.shp towns.csv --table wide.parquet --within 25",
        "krovak.shp towns.csv --table clocks.xlsx --within 1500s",
        "krovak.shp towns.csv --table merged-index.xlsx --within 25",
        "krovak.shp towns.csv --table pivot.xlsx --within 25",
    ] {
        assert_eq!(scratch.ok(&format!("run {arguments}")).out, expected, "{arguments}");
    }
    let best = scratch.ok("optimum krovak.shp towns.csv --radius 100m").lines().remove(0);
    assert_eq!(best["best"], 1_234_569.75);
}

#[test]
fn several_layers_are_listed_for_the_user_to_name_one() {
    let scratch = formats();
    for (file, names) in [
        ("layers.gpkg", r#""depots", "towns""#),
        ("book.xlsx", r#""Depots", "Towns""#),
        ("layers.zip", "export/towns.shp"),
        ("folders.kml", r#""depots", "towns""#),
    ] {
        scratch.fails(&format!("run {file} towns.csv --radius 1km"), 2, names);
        scratch.fails(&format!("run {file}#lakes towns.csv --radius 1km"), 2, "there is no ");
    }
    scratch.fails(
        "run krovak.shp towns.csv --radius 1km --open-sites krovak.dbf",
        2,
        "also an input",
    );
}

#[test]
fn open_sites_say_where_they_are_and_read_back() {
    let scratch = formats();
    scratch.write("both.csv", "ID,NAME,lon,lat,East,North\n1,Plzeň,0,0,383305.6,5512094.2\n2,007,0,0,458508.4,5548798.6\n");
    let flagged = "both.csv --site-column id=NAME --site-column x=East --site-column y=North --site-crs EPSG:32633";
    for sites in ["krovak.shp", "layers.gpkg#depots", "book.xlsx#Depots", "waypoints.gpx", flagged]
    {
        for name in ["open.csv", "open.tsv", "open.jsonl", "open.geojson", "open.gpkg", "open.xlsx"]
        {
            scratch.ok(&format!("run {sites} towns.csv --radius 200m --open-sites {name}"));
            scratch.ok(&format!("run {name} towns.csv --radius 200m --open-sites again.csv"));
            for written in [name, "again.csv"] {
                assert_eq!(
                    scratch.picks(&format!("{written} towns.csv --radius 200m")),
                    "Plzeň 007",
                    "{sites} {name}"
                );
            }
        }
    }
}

#[test]
fn a_system_without_a_code_goes_by_its_name() {
    formats()
        .says("run krovak.shp towns.csv --radius 1km", "geometry (\"S-JTSK_Krovak_East_North\")");
}

#[test]
fn systems_agree_with_proj_to_a_decimetre() {
    let scratch = formats();
    for row in scratch.read("systems.csv").lines().skip(1) {
        let [code, x, y, lon, lat] = row.split(',').collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        scratch.write("site.csv", format!("x,y\n{x},{y}\n"));
        scratch.write("place.csv", format!("lon,lat\n{lon},{lat}\n"));
        assert_eq!(
            scratch.picks(&format!("site.csv place.csv --radius 0.1m --site-crs {code}")),
            "1",
            "{row}"
        );
    }
}

#[test]
fn a_bare_radius_is_in_the_projections_own_unit() {
    // In New York's state plane, which is in feet, these are 1000 apart.
    let scratch =
        Scratch::with(&[("a.csv", "x,y\n1000000,200000\n"), ("b.csv", "x,y\n1001000,200000\n")]);
    for (radius, site) in [("1000", "1"), ("999", "-"), ("306m", "1"), ("303m", "-")] {
        assert_eq!(
            scratch.picks(&format!("a.csv b.csv --site-crs EPSG:2263 --radius {radius}")),
            site
        );
    }
}

#[test]
fn an_unknown_system_is_refused_by_name() {
    let scratch = formats();
    scratch.fails("run towns.csv towns.csv --radius 1km --site-crs EPSG:99999", 2, "EPSG:99999");
    scratch.fails(
        "run towns.csv towns.csv --radius 1km --site-crs EPSG:27200",
        2,
        "ogr2ogr -t_srs",
    );
    scratch.write("krovak.prj", "PROJCS[\"Moon grid\"]");
    scratch.fails("run krovak.shp towns.csv --radius 1km", 2, "Moon grid");
    assert_eq!(
        scratch.picks("krovak.shp towns.csv --radius 1km --site-crs EPSG:5514"),
        "Plzeň 007"
    );
}

#[test]
fn a_stored_plan_notices_another_system() {
    let scratch = Scratch::with(&[("a.csv", "x,y\n500000,5500000\n")]);
    let line = "run a.csv a.csv --radius 1km --state plan.db --site-crs";
    scratch.ok(&format!("{line} EPSG:32632"));
    scratch.says(&format!("{line} EPSG:32632"), "1 covered already");
    scratch.fails(&format!("{line} EPSG:32633"), 2, "the coordinate systems have changed");
}
