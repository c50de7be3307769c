//! Finds coordinates under the headers that GIS programs and data portals give them, such as
//! `POINT_X`, `stop_lat`, `INTPTLONG` or `the_geom`.

use super::role::{Role, normalised, words};

/// Longer words come first, so that "longitude" is not taken for "lon" with a suffix.
const LONGITUDES: [&str; 10] = [
    "longitudine",
    "longitude",
    "longitud",
    "längengrad",
    "laengengrad",
    "länge",
    "laenge",
    "long",
    "lng",
    "lon",
];
const LATITUDES: [&str; 6] = ["latitudine", "latitude", "latitud", "breitengrad", "breite", "lat"];
const EASTINGS: [&str; 7] =
    ["eastings", "easting", "rechtswert", "ostwert", "xcoordinate", "xcoord", "x"];
const NORTHINGS: [&str; 7] =
    ["northings", "northing", "hochwert", "nordwert", "ycoordinate", "ycoord", "y"];
/// What may stand beside a bare x or y in one word.
const AXIS_AFFIXES: [&str; 6] = ["point", "coord", "pos", "utm", "geo", "koord"];
/// What may follow the name of an axis in the headers of an angle's parts.
const DEGREES: [&str; 6] = ["degrees", "degree", "degs", "deg", "grad", "d"];
const MINUTES: [&str; 6] = ["minutes", "minute", "minuten", "mins", "min", "m"];
const SECONDS: [&str; 7] = ["seconds", "second", "sekunden", "secs", "sec", "sek", "s"];
const HEMISPHERES: [&str; 8] = ["hemisphere", "hemi", "hem", "direction", "dir", "ref", "ns", "ew"];

/// Headers of a cell with a whole place or shape, the likeliest first.
const CELLS: [&str; 30] = [
    "thegeom",
    "wkbgeometry",
    "geomwkt",
    "geometrywkt",
    "wktgeometry",
    "stastext",
    "stasewkt",
    "ewkt",
    "wkb",
    "geojson",
    "geoshape",
    "geopoint",
    "geopoint2d",
    "georeference",
    "geocodedcolumn",
    "geolocation",
    "latlon",
    "latlng",
    "latlong",
    "latitudelongitude",
    "lonlat",
    "lnglat",
    "longlat",
    "longitudelatitude",
    "coordinates",
    "coords",
    "location1",
    "location",
    "point",
    "shape",
];

/// Two columns that give a place between them.
#[derive(Debug)]
pub(super) struct Pair {
    pub roles: [Role; 2],
    pub columns: [usize; 2],
    /// What both headers have beside the axis.
    pub stem: String,
}

/// What is left of a header without one of some names for an axis, if it has one.
fn stem(header: &str, names: &[&str]) -> Option<String> {
    let mut words = words(header);
    if let Some(position) = words.iter().position(|word| names.contains(&word.as_str())) {
        words.remove(position);
        return Some(words.concat());
    }
    let whole = words.concat();
    names.iter().find_map(|name| {
        let rest = whole.strip_suffix(name).or_else(|| whole.strip_prefix(name))?;
        (name.len() > 1 || AXIS_AFFIXES.contains(&rest)).then(|| rest.to_owned())
    })
}

/// Every pair of longitude and latitude, or failing that, of x and y. The two headers must differ
/// in nothing but the axis, which keeps "platform" from being a latitude.
pub(super) fn pairs(headers: &[String]) -> Vec<Pair> {
    /// No real file has more, and each is compared with all others.
    const MOST_COMPARED: usize = 64;
    let stems = |names: &[&str]| -> Vec<(usize, String)> {
        let is_side = |header: &str| {
            use Role::{Xmax, Xmin, Ymax, Ymin};
            matches!(Role::named(header), Some(Xmin | Xmax | Ymin | Ymax))
        };
        let columns = headers.iter().enumerate().filter(|(_, header)| !is_side(header));
        let stems = columns.filter_map(|(column, header)| Some((column, stem(header, names)?)));
        stems.take(MOST_COMPARED).collect()
    };
    let matching = |roles, first: &[&str], second: &[&str]| -> Vec<Pair> {
        let seconds = stems(second);
        let pair = |(column, stem): (usize, String)| {
            let (other, _) =
                seconds.iter().find(|(other, own)| *own == stem && *other != column)?;
            Some(Pair { roles, columns: [column, *other], stem })
        };
        stems(first).into_iter().filter_map(pair).collect()
    };
    let mut on_the_globe = matching([Role::Lon, Role::Lat], &LONGITUDES, &LATITUDES);
    // The minutes and the seconds of an angle are no place of their own.
    let of_degrees: Vec<_> = on_the_globe.iter().map(|pair| pair.columns[0]).collect();
    let parts = of_degrees.into_iter().flat_map(|column| angle_parts(Role::Lon, column, headers));
    let parts: Vec<_> = parts.flatten().collect();
    on_the_globe.retain(|pair| !parts.contains(&pair.columns[0]));
    if on_the_globe.is_empty() {
        matching([Role::X, Role::Y], &EASTINGS, &NORTHINGS)
    } else {
        on_the_globe
    }
}

/// The columns with the minutes, the seconds and the hemisphere of the angle whose degrees are in a column.
pub(super) fn angle_parts(axis: Role, degrees: usize, headers: &[String]) -> [Option<usize>; 3] {
    let (names, letters) =
        if axis == Role::Lon { (&LONGITUDES[..], "ew") } else { (&LATITUDES[..], "ns") };
    let Some(own) = stem(&headers[degrees], names) else { return [None; 3] };
    let unmarked = DEGREES.iter().find_map(|word| own.strip_suffix(word));
    let base = unmarked.unwrap_or(&own);
    let stems: Vec<_> = headers.iter().map(|header| stem(header, names)).collect();
    let sibling = |words: &[&str]| {
        let ends_in_one =
            |stem: &str| stem.strip_prefix(base).is_some_and(|end| words.contains(&end));
        stems.iter().position(|stem| stem.as_deref().is_some_and(ends_in_one))
    };
    let by_letters = || headers.iter().position(|header| normalised(header) == letters);
    let (seconds, hemisphere) = (sibling(&SECONDS), sibling(&HEMISPHERES).or_else(by_letters));
    // "lat_min" may be a minimum, or belong to another column of degrees than a plain "lat".
    let is_split =
        sibling(&["max"]).is_none() && (unmarked.is_some() || sibling(&DEGREES).is_none());
    match sibling(&MINUTES).filter(|_| is_split) {
        Some(minutes) => [Some(minutes), seconds, hemisphere],
        None => {
            let [minutes, seconds] = unnamed_parts(degrees, headers);
            [minutes, seconds, hemisphere]
        }
    }
}

pub(crate) fn means_minutes(header: &str) -> bool {
    is_bare(header, &MINUTES)
}

/// Whether a header is one of some words, but for the number that tells it from its twin.
fn is_bare(header: &str, among: &[&str]) -> bool {
    among.contains(&normalised(header).trim_end_matches(char::is_numeric))
}

/// The minutes and the seconds in `lat,min,sec,lon,min,sec`. Both axes must have them, since one column of
/// minutes is more likely a travel time.
fn unnamed_parts(degrees: usize, headers: &[String]) -> [Option<usize>; 2] {
    let is_an_axis = |header: &str| matches!(Role::named(header), Some(Role::Lon | Role::Lat));
    let split = headers.windows(2).filter(|pair| is_an_axis(&pair[0]) && means_minutes(&pair[1]));
    let part = |column: usize, among: &[&str]| {
        headers.get(column).is_some_and(|header| is_bare(header, among)).then_some(column)
    };
    let minutes = part(degrees + 1, &MINUTES).filter(|_| split.count() == 2);
    [minutes, minutes.and_then(|minutes| part(minutes + 1, &SECONDS))]
}

/// The ids that go with a pair: `stop_id` in GTFS, and `GEOID` in the US Census's files.
pub(super) fn id_beside(pair: &Pair, headers: &[String]) -> Option<usize> {
    let name = if pair.stem == "intpt" { "geoid".to_owned() } else { format!("{}id", pair.stem) };
    headers.iter().position(|header| normalised(header) == name)
}

/// The column likeliest to hold a whole place or shape.
pub(super) fn cell(headers: &[String]) -> Option<usize> {
    let names: Vec<_> = headers.iter().map(|header| normalised(header)).collect();
    CELLS.iter().find_map(|cell| names.iter().position(|name| name == cell))
}
