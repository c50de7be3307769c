//! Population grids in every encoding, with each cell's place and weight checked.

mod common;

use common::Scratch;
use serde_json::Value;

/// Each cell of the fixtures that has people, as its row, its column and its value.
fn cells(band: u32) -> impl Iterator<Item = (u32, u32, f64)> {
    let all = (0..37).flat_map(|row| (0..40).map(move |column| (row, column)));
    let with_data =
        all.filter(|&(row, column)| (row + 2 * column) % 7 != 0 && row.max(column) >= 16);
    let valued = with_data.map(move |(row, column)| {
        (row, column, f64::from((31 * row + 17 * column + 5 * band) % 23))
    });
    valued.filter(|&(.., value)| value > 0.0)
}

fn total(cells: impl Iterator<Item = (u32, u32, f64)>) -> f64 {
    cells.map(|(.., value)| value).sum()
}

/// The rows of `hitset coverage` with one site, and its summary.
#[track_caller]
fn coverage(scratch: &Scratch, site: &str, arguments: &str) -> (Vec<Value>, Value) {
    scratch.write("site.csv", format!("lon,lat\n{site}\n"));
    let rows = scratch
        .ok(&format!("coverage --existing site.csv {arguments} --format jsonl --summary s.json"))
        .lines();
    (rows, scratch.json("s.json"))
}

const CENTRE_OF_R36C39: &str = "10.395,49.635";

#[test]
fn every_encoding_gives_the_same_cells() {
    let scratch = Scratch::copy_of("rasters");
    let plain = [
        "strips",
        "packbits",
        "lzw-tiles",
        "deflate-overviews",
        "bigtiff-zstd",
        "sparse",
        "pixel-is-point",
    ];
    let others = [("ascii.zip", 0), ("tiff.zip", 0), ("bands.tif#2", 1), ("planes.tif#y2030", 2)];
    for (file, band) in plain
        .map(|name| (format!("{name}.tif"), 0))
        .into_iter()
        .chain(others.map(|(name, band)| (name.to_owned(), band)))
    {
        let (rows, summary) = coverage(&scratch, CENTRE_OF_R36C39, &format!("{file} --radius 1m"));
        let ids = cells(band).map(|(row, column, _)| format!("r{row}c{column}"));
        assert!(rows.iter().map(|row| row["request"].as_str().unwrap()).eq(ids), "{file}");
        assert_eq!(summary["total_weight"], total(cells(band)), "{file}");
        let under_the_site =
            total(cells(band).filter(|&(row, column, _)| (row, column) == (36, 39)));
        assert!(under_the_site > 0.0 && summary["covered_weight"] == under_the_site, "{file}");
    }
}

#[test]
fn an_edge_tile_on_which_the_decoder_fails_row_by_row_is_read() {
    let (_, summary) =
        coverage(&Scratch::copy_of("rasters"), CENTRE_OF_R36C39, "lzw-edge.tif --radius 1m");
    assert_eq!(summary["total_weight"], 9206);
}

#[test]
fn a_projected_cell_is_where_proj_puts_it() {
    let scratch = Scratch::copy_of("rasters");
    for (file, site) in
        scratch.read("r36c39.csv").lines().skip(1).filter_map(|line| line.split_once(','))
    {
        let (rows, _) = coverage(&scratch, site, &format!("{file} --radius 2m"));
        let covered = rows.iter().filter(|row| row["status"] == "covered");
        assert!(covered.map(|row| &row["request"]).eq(["r36c39"]), "{file}");
    }
}

#[test]
fn summing_loses_no_weight_and_an_area_clips_by_each_cells_centre() {
    let scratch = Scratch::copy_of("rasters");
    scratch.write("west.csv", "wkt\n\"POLYGON((9 49,10.23 49,10.23 51,9 51,9 49))\"\n");
    for flags in ["", "--cell 5km", "--cell 900km"] {
        let (rows, summary) =
            coverage(&scratch, CENTRE_OF_R36C39, &format!("strips.tif --radius 9km {flags}"));
        assert_eq!(summary["total_weight"], total(cells(0)));
        assert_eq!(rows.len() < cells(0).count() / 10, !flags.is_empty());
        let (_, summary) = coverage(
            &scratch,
            CENTRE_OF_R36C39,
            &format!("strips.tif --radius 9km --area west.csv {flags}"),
        );
        assert_eq!(summary["total_weight"], total(cells(0).filter(|&(_, column, _)| column < 23)));
    }
    scratch.says(
        "coverage --existing site.csv strips.tif --radius 9km --cell 5km",
        "a cell counts by its centre",
    );
}

#[test]
fn a_raster_of_the_world_is_read_only_round_the_area() {
    /// The weight west of 5.8° E, by PROJ. The file has the grid twice: in Belgium, and in the Pacific.
    const IN_THE_AREA: u32 = 4253;
    let scratch = Scratch::copy_of("rasters");
    scratch.write("area.csv", "wkt\n\"POLYGON((4 49,5.8 49,5.8 53,4 53,4 49))\"\n");
    let (_, summary) =
        coverage(&scratch, "5.5,50.5", "huge-sparse.tif --radius 90km --area area.csv");
    assert_eq!(summary["total_weight"], IN_THE_AREA);
    assert_eq!(
        summary["inputs"][1]["weight_outside_area"],
        total(cells(0)) - f64::from(IN_THE_AREA)
    );
}

#[test]
fn a_density_is_multiplied_by_each_cells_area() {
    let scratch = Scratch::copy_of("rasters");
    let side = 0.01 * 111.195;
    let square_km =
        |row: u32| side * side * (50.0 - 0.01 * (f64::from(row) + 0.5)).to_radians().cos();
    let in_degrees: f64 = cells(0).map(|(row, _, value)| value * square_km(row)).sum();
    for (file, expected) in [("strips.tif", in_degrees), ("laea.tif", total(cells(0)))] {
        let (_, summary) =
            coverage(&scratch, CENTRE_OF_R36C39, &format!("{file} --radius 9km --density"));
        assert!(
            (summary["total_weight"].as_f64().unwrap() / expected - 1.0).abs() < 1e-4,
            "{file}"
        );
    }
}

#[test]
fn what_could_be_misread_is_warned_of_or_refused() {
    let scratch = Scratch::copy_of("rasters");
    let asked =
        |file: &str| format!("optimum {file} --candidates grid:9km --radius 9km --time-limit 0");
    scratch.says(&asked("bands.tif"), "warning: bands.tif: no band is named");
    assert!(!scratch.ok(&asked("bands.tif#1")).err.contains("warning"));
    scratch.fails(&asked("bands.tif#4"), 2, "there is no band \"4\"");
    std::fs::copy(scratch.path("strips.tif"), scratch.path("cze_pd_2020.tif")).unwrap();
    scratch.says(&asked("cze_pd_2020.tif"), "seems to be a density");
    scratch.fails("optimum strips.tif strips.tif --radius 9km", 2, "raster");
    scratch.write("cut.tif", &std::fs::read(scratch.path("strips.tif")).unwrap()[..1500]);
    scratch.fails(&asked("cut.tif"), 2, "cut.tif: the TIFF raster is damaged");
    let header = "ncols 2\nnrows 2\nxllcorner 10\nyllcorner 50\ncellsize 0.01\n";
    for (values, status, words) in [
        ("1 2 3", 2, "ends after 3 values"),
        ("1 2 3 4 5", 2, "has more"),
        ("1 x 3 4", 2, "line 6"),
        ("1 -9999 3 4", 0, "taken for no data in 1 cell"),
        ("1 3e38 3 4", 2, "r0c1"),
    ] {
        scratch.write("g.asc", format!("{header}{values}\n"));
        scratch.fails(&asked("g.asc"), status, words);
    }
}

#[test]
fn a_tiff_with_no_place_is_refused_as_a_raster_whatever_its_name() {
    // A picture of 2 by 2 bytes. The tags give its size and its one strip, which follows them.
    const STRIP_OFFSET: u32 = 122;
    const TYPE_LONG: u16 = 4;
    let tags: [(u16, u32); 9] = [
        (256, 2),
        (257, 2),
        (258, 8),
        (259, 1),
        (262, 1),
        (273, STRIP_OFFSET),
        (277, 1),
        (278, 2),
        (279, 4),
    ];
    let mut tiff = b"II*\0\x08\0\0\0".to_vec();
    tiff.extend((tags.len() as u16).to_le_bytes());
    for (tag, value) in tags {
        tiff.extend([tag, TYPE_LONG].map(u16::to_le_bytes).concat());
        tiff.extend([1, value].map(u32::to_le_bytes).concat());
    }
    tiff.resize(STRIP_OFFSET as usize, 0);
    tiff.extend([200, 10, 150, 4]);

    let scratch = Scratch::with(&[("sites.csv", "id,lon,lat\na,10,50\n")]);
    for name in ["people.tif", "people.dat"] {
        scratch.write(name, &tiff);
        scratch.fails(
            &format!("optimum sites.csv {name} --radius 1km"),
            2,
            &format!("{name}: the TIFF raster does not say where it is"),
        );
    }
}

#[test]
fn a_raster_is_a_forecast_and_may_come_over_a_pipe() {
    let scratch = Scratch::copy_of("rasters");
    let flags = "--candidates grid:3km --radius 5km";
    let cost = |arguments: &str| {
        scratch.ok(&format!("{arguments} {flags} --summary s.json"));
        scratch.json("s.json")["cost"].as_f64().unwrap()
    };
    scratch.write("all.csv", "wkt\n\"POLYGON((10 49.63,10.4 49.63,10.4 50,10 50,10 49.63))\"\n");
    let best = cost("optimum strips.tif --area all.csv");
    assert!(cost("run strips.tif --area all.csv") > best + 1.0);
    assert!(cost("run strips.tif --area all.csv --forecast sparse.tif") <= best + 1.0);

    let file = std::fs::File::open(scratch.path("strips.tif")).unwrap();
    let piped =
        scratch.command(&format!("optimum - --area all.csv {flags}")).stdin(file).output().unwrap();
    assert_eq!(serde_json::from_slice::<Value>(&piped.stdout).unwrap()["cost"], best);
}
