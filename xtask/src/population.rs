//! A made-up population grid for the map of central Helsinki, as the GeoTIFF that the guide by road starts from.
//!
//! Each building of the map gets a random number of people, who are spread over the cells round its centre.

use std::io::Cursor;

use anyhow::Result;
use hitset_io::{Input, SiteTable};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use tiff::encoder::{TiffEncoder, colortype};
use tiff::tags::Tag;

use crate::folder::Files;

const BUILDINGS: &str = "fixtures/helsinki/helsinki.osm.pbf#building";
/// The grid's north-west corner, in degrees. The grid lies inside the extract.
const WEST: f64 = 24.9355;
const NORTH: f64 = 60.179;
/// In degrees. At this latitude a cell is about 39 m each way.
const CELL_WIDTH: f64 = 0.0007;
const CELL_HEIGHT: f64 = 0.000_35;
const COLUMNS: usize = 25;
const ROWS: usize = 42;
/// Along each axis, a building's people are shared in these parts among three neighbouring cells.
const SPREAD: [u16; 3] = [1, 2, 1];
const MOST_PEOPLE_IN_A_PART: u16 = 5;

/// GeoTIFF's keys for a grid in longitude and latitude on WGS 84, whose tie point is the corner of a cell.
const GEO_KEYS: [[u16; 4]; 4] =
    [[1, 1, 0, 3], [1024, 0, 1, 2], [1025, 0, 1, 1], [2048, 0, 1, 4326]];

pub fn all() -> Result<Files> {
    Ok(Files::from([("people.tif".to_owned(), geotiff(&people()?)?)]))
}

/// By cell, row after row from the north.
fn people() -> Result<Vec<u16>> {
    let buildings = SiteTable::read(Input::open(crate::in_root(BUILDINGS))?)?;
    let (mut cells, mut rng) = (vec![0; COLUMNS * ROWS], ChaCha8Rng::seed_from_u64(0));
    for centre in buildings.sites().ids().map(|building| buildings.sites().point(building)) {
        let in_a_part = rng.random_range(1..=MOST_PEOPLE_IN_A_PART);
        for (row, row_parts) in spread_round((NORTH - centre.y()) / CELL_HEIGHT, ROWS) {
            for (column, column_parts) in spread_round((centre.x() - WEST) / CELL_WIDTH, COLUMNS) {
                cells[row * COLUMNS + column] += row_parts * column_parts * in_a_part;
            }
        }
    }
    Ok(cells)
}

/// The cells of one axis that lie round a position, each with its parts. The axis has `length` cells.
fn spread_round(position: f64, length: usize) -> impl Iterator<Item = (usize, u16)> {
    let cells = (position.floor() as i64 - 1..).zip(SPREAD);
    cells.filter_map(move |(cell, parts)| {
        Some((usize::try_from(cell).ok().filter(|&cell| cell < length)?, parts))
    })
}

fn geotiff(cells: &[u16]) -> Result<Vec<u8>> {
    let mut file = Cursor::new(Vec::new());
    let mut encoder = TiffEncoder::new(&mut file)?;
    let mut image = encoder.new_image::<colortype::Gray16>(COLUMNS as u32, ROWS as u32)?;
    let tags = image.encoder();
    tags.write_tag(Tag::ModelPixelScaleTag, &[CELL_WIDTH, CELL_HEIGHT, 0.0][..])?;
    tags.write_tag(Tag::ModelTiepointTag, &[0.0, 0.0, 0.0, WEST, NORTH, 0.0][..])?;
    tags.write_tag(Tag::GeoKeyDirectoryTag, GEO_KEYS.as_flattened())?;
    image.write_data(cells)?;
    Ok(file.into_inner())
}
