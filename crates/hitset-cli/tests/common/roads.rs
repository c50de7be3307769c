//! Places on small maps, and the trips between them.

use hitset_testkit::{Map, lon_lat};

use super::Scratch;

#[derive(Clone, Copy, Debug)]
pub struct Trip {
    pub minutes: f64,
    pub km: f64,
}

/// A file of places, whose ids are a letter and their positions.
pub fn places(letter: char, places: &[[f64; 2]]) -> String {
    let row = |(number, &place)| {
        let [lon, lat] = lon_lat(place);
        format!("{letter}{number},{lon},{lat}\n")
    };
    ["id,lon,lat\n".to_owned()].into_iter().chain(places.iter().enumerate().map(row)).collect()
}

/// The trip between a site and a request, if there is one.
#[track_caller]
pub fn trip(map: &Map, [site, request]: [[f64; 2]; 2], flags: &str) -> Option<Trip> {
    let scratch = Scratch::with(&[
        ("s.csv", &places('s', &[site])),
        ("r.csv", &places('r', &[request])),
        ("map.osm", &map.xml()),
    ]);
    let row = scratch
        .ok(&format!("table s.csv r.csv --roads map.osm --format jsonl {flags}"))
        .lines()
        .pop()?;
    Some(Trip { minutes: row["minutes"].as_f64()?, km: row["km"].as_f64()? })
}
