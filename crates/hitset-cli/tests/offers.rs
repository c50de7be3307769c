//! Every setting that a message offers works when it is tried.

mod common;

use std::collections::BTreeSet;
use std::path::Path;

use common::Scratch;

/// A message, and each way out that it offers.
struct Offer {
    /// Files that are added to the usual ones, or replace them.
    files: &'static [(&'static str, &'static [u8])],
    /// Commands with semicolons between them. The last gives the message.
    commands: &'static str,
    /// Some words of the message.
    words: &'static str,
    /// The flags of each way out. A value in braces is the user's own, where the message has a placeholder.
    remedies: &'static [&'static str],
}

macro_rules! offers {
    ($($commands:expr, [$($name:literal: $content:expr),*], $words:literal => $($remedy:literal)|+;)*) => {
        &[$(Offer { files: &[$(($name, $content)),*], commands: $commands, words: $words, remedies: &[$($remedy),+] }),*]
    };
}

const USUAL_FILES: [(&str, &str); 4] = [
    ("s.csv", "id,lon,lat\nA,10,50\nB,11,51\n"),
    ("r.csv", "id,lon,lat\np,10,50\nq,11,51\n"),
    ("t.csv", "from,to,minutes\nA,p,3\nA,q,40\nB,q,20\n"),
    ("ids.csv", "id\nA\nB\n"),
];
const NEAR: &str = "run s.csv r.csv --radius 1km";
const BARE: &str = "run s.csv r.csv";
const TABLE: &str = "run s.csv r.csv --table t.csv --within 25";
const MINUTES: &str = "run s.csv r.csv --table t.csv --within 25min";
const METRES: &[u8] = b"id,x,y\nA,571666,5539110\n";
const SQUARE: &[u8] = b"id,wkt\nA,\"POLYGON((9 49,11 49,11 51,9 51,9 49))\"\n";
const STALE_AXES: &[u8] = br#"{"type":"FeatureCollection","features":[
{"type":"Feature","geometry":null,"properties":{"x":11,"y":51}},
{"type":"Feature","geometry":{"type":"Point","coordinates":[10,50]},"properties":{"x":3,"y":4}}]}"#;
const CONTOURS: &[u8] = b"id,minutes,wkt\nA,5,\"POLYGON((9 49,11 49,11 51,9 51,9 49))\"\nA,9,\"POLYGON((8 48,12 48,12 52,8 52,8 48))\"\n";

const ON_COLUMNS: &[Offer] = offers! {
    NEAR, ["s.csv": b"id,E,N\nA,10,50\n"], "name other headers" => "--site-column {lon=E} --site-column {lat=N}";
    NEAR, ["r.csv": b"from_lon,from_lat,to_lon,to_lat\n10,50,1,2\n"], "could be the coordinates" => "--request-column {lon=from_lon} --request-column {lat=from_lat}";
    NEAR, ["s.csv": b"lng,longitude,lat\n10,11,50\n"], "both mean lon" => "--site-column lon=lng";
    BARE, ["s.csv": b"x,y,lon,lat\n1,2,10,50\n", "r.csv": b"xmin,ymin,xmax,ymax\n0,0,20,60\n"], "both x,y and lon,lat" => "--site-column x=x" | "--site-column lon=lon";
    "run s.csv r.csv --radius 1", ["s.csv": b"x,north\n1000,2000\n", "r.csv": b"x,y\n1000,2000\n"], "no y column" => "--site-column {y=north}";
    NEAR, ["s.csv": b"Site ID,lon,lat\nA,10,50\n"], "is ignored" => "--site-column 'id=Site ID'";
    NEAR, ["s.csv": b"id,lon,lat,existing\nA,10,50,yes\nB,11,51,no\n"], "is ignored" => "--site-column open=existing";
    NEAR, ["s.csv": b"id,lon,lat,site_cost\nA,10,50,4\n"], "is ignored" => "--site-column cost=site_cost";
    NEAR, ["s.csv": b"id,lon,lat\nA,10,50\nA,11,51\n"], "is repeated" => "--site-column id=";
    NEAR, ["s.csv": b"lon,lat,cost\n10,50,1\n11,51,\n"], "the cost is missing" => "--site-column cost=";
    NEAR, ["s.csv": b"lon,lat,open,opened_by\n10,50,0,p\n"], "a list of open sites" => "--site-column open=opened_by";
    "coverage s.csv r.csv --radius 1km", ["s.csv": b"lon,lat,open,opened_by\n10,50,1,\n11,51,0,q\n"], "all 2 count as open" => "--site-column open=open";
    "run s.json r.csv --radius 1km --skip-bad-rows", ["s.json": STALE_AXES], "cannot stand in" => "--site-column x= --site-column y=";
    "coverage s.csv r.csv --radius 1km", ["s.csv": b"lon,lat,have\n10,50,1\n"], "no site is open" => "--site-column {open=have}";
    "run s.csv r.csv --radius 1km --state p.db; coverage s.csv r.csv --radius 1km", [], "no site is open" => "--state {p.db}";
    "optimum s.csv r.csv --radius 1km --max-sites 1", ["r.csv": b"lon,lat,Total Population\n10,50,7\n"], "counts as 1" => "--request-column 'weight=Total Population'";
    "run s.csv r.csv --radius 1km --request-column need=n", ["r.csv": b"lon,lat,n\n10,50,1\n11,51,\n"], "the need is missing" => "--need {1}";
};

const LINES: &[u8] = b"highway,wkt\nprimary,\"LINESTRING(10 50,11 51)\"\n";
const BY_ROAD: &str = "run s.csv r.csv --roads l.csv --within 5min";

const ON_ROADS: &[Offer] = offers! {
    BARE, ["l.csv": LINES], "the radius is missing" => "--roads {l.csv} + --within 5min";
    "run s.csv r.csv --roads l.csv", ["l.csv": LINES], "roads need a limit" => "--within 15min" | "--within 2km";
    "run s.csv r.csv --roads l.csv --within 7", ["l.csv": LINES], "needs a unit" => "--within 7min" | "--within 7km";
    BY_ROAD, ["l.csv": LINES, "s.csv": METRES], "on no map" => "--site-crs {EPSG:25832}";
    BY_ROAD, ["l.csv": b"speed,wkt\n50,\"LINESTRING(571666 5539110,640333 5651728)\"\n"], "on no map" => "--road-crs {EPSG:25832}";
    BY_ROAD, ["l.csv": b"highway,wkt\ntrack,\"LINESTRING(10 50,11 51)\"\n", "v.csv": b"class,kmh\ntrack,20\n"], "no road to go by car" => "--mode {bike}" | "--speeds {v.csv}";
    BY_ROAD, ["l.csv": b"kind,v,wkt\nprimary,50,\"LINESTRING(10 50,11 51)\"\n"], "neither a class nor a speed" => "--road-column {class=kind}" | "--road-column {speed=v}";
    BY_ROAD, ["l.csv": b"speed,dir,wkt\n50,B,\"LINESTRING(10 50,11 51)\"\n"], "every road goes both ways" => "--road-column oneway=dir";
    BY_ROAD, ["l.csv": b"speed,oneway,wkt\n50,7,\"LINESTRING(10 50,11 51)\"\n"], "in the one-way column" => "--road-column oneway=";
};

const ON_TEXT: &[Offer] = offers! {
    NEAR, ["s.csv": b"id,lon,lat\n\xa3\xb9ka,10,50\n"], "is not UTF-8" => "--encoding {cp1250}";
    "run s.csv r.csv --radius 1km --site-column lat=Ш --site-column lon=Д", ["s.csv": b"\xd8,\xc4\n50,10\n"], "is not UTF-8" => "--encoding {cp1251}";
    NEAR, ["s.csv": b"<?xml version='1.0' encoding='odd'?><gpx><wpt lat='50' lon='10'><name>\xa3</name></wpt></gpx>"], "it declares is unknown" => "--encoding {latin2}";
    "run krovak.shp r.csv --radius 1km", ["krovak.cpg": b"odd"], "in the .cpg file is unknown" => "--encoding {cp1250}";
    TABLE, ["t.csv": b"from;to;minutes\nA;p;600\nB;q;2.400\n"], "is ambiguous" => "--decimal comma" | "--decimal point";
    TABLE, ["t.csv": b"from;to;minutes\nA;p;1.600\nB;q;22.400\n"], "was taken for a decimal mark" => "--decimal comma";
};

const ON_PLACES: &[Offer] = offers! {
    NEAR, ["s.csv": b"id,lon,lat\nA,10,50\nB,,\n"], "rows without a place, use" => "--skip-bad-rows";
    NEAR, ["r.csv": b"lon,lat\n10,50\nNA,NA\n"], "rows without a place, use" => "--skip-bad-rows";
    NEAR, ["s.csv": b"lon,lat\n10,50\n11,51\n0,0\n"], "which a geocoder gives" => "--skip-bad-rows";
    NEAR, ["s.csv": b"lon,lat,lat_dir\n10,50,up\n"], "the hemisphere" => "--site-column lat_hemisphere=";
    NEAR, ["s.csv": b"lon,lat,geometry\n1,2,POINT (10 50)\n"], "another place" => "--site-column lon= --site-column lat=";
    NEAR, ["r.csv": b"lon,lat,longitude,latitude\n1,2,10,50\n"], "another place" => "--request-column lon=longitude --request-column lat=latitude";
    NEAR, ["r.csv": br#"{"type":"Feature","properties":{"lon":10,"lat":50},"geometry":{"type":"Point","coordinates":[1,2]}}"#], "another place" => "--request-column lon=lon --request-column lat=lat";
    NEAR, ["s.csv": METRES], "the sites are planar" => "--site-crs {EPSG:25832}";
    NEAR, ["r.csv": METRES], "the request is planar" => "--request-crs {EPSG:25832}";
    NEAR, ["s.csv": METRES, "r.csv": METRES], "planar x and y have none" => "--site-crs {EPSG:25832}";
    "run s.csv r.csv --radius 1km --site-crs EPSG:25832", ["s.csv": METRES, "r.csv": b"x,y\n10.12345,50.12345\n"], "look like degrees" => "--request-crs {EPSG:25832}";
    "run s.csv s.csv --radius 3km", ["s.csv": b"x,y\n10.12345,50.12345\n"], "x and y look like degrees" => "--site-crs {EPSG:25832}";
    "run s.csv r.csv --radius 3000", ["s.csv": b"x,y\n10.12345,50.12345\n11.12345,51.12345\n", "r.csv": b"x,y\n10.12345,50.12345\n"], "is in degrees too" => "--radius 3km" | "--site-crs none";
    "run s.csv s.csv --radius 3000 --site-crs EPSG:3857", ["s.csv": b"x,y\n1113194,8399737\n"], "in the units of" => "--radius 3km";
};

const ON_REACH: &[Offer] = offers! {
    BARE, [], "the radius is missing" => "--radius {1km}" | "--table {t.csv} +--within 25";
    "run s.csv r.csv --radius 5", [], "needs a unit" => "--radius 50km";
    "run ids.csv r.csv", ["r.csv": b"{\"id\":\"p\",\"sites\":[\"A\"]}\n{\"id\":\"q\"}\n"], "the sites have no coordinates" => "--table {t.csv} +--within 25";
    "run s.csv r.csv", ["s.csv": METRES, "r.csv": b"x,y,scale\n571666,5539110,2\n"], "says of what" => "--template {regular:6}";
    NEAR, ["r.csv": SQUARE], "the requests are polygons" => "--centroids";
    BARE, ["s.csv": SQUARE, "r.csv": SQUARE], "each request must be a point" => "--centroids";
    NEAR, ["s.csv": SQUARE], "the site is a polygon" => "--centroids";
    BARE, ["s.csv": CONTOURS], "several contours" => "--site-column {within=minutes} --within {5}";
    "run s.csv r.csv --within 5", ["s.csv": CONTOURS], "each contour's time" => "--site-column {within=minutes}";
    "run s.csv r.csv --site-column within=minutes", ["s.csv": CONTOURS], "needs a limit" => "--within {5}";
    BARE, ["s.csv": b"lon,lat,radius\n10,50,3\n"], "needs a unit" => "--site-column {radius_km=radius}";
    BARE, ["s.csv": b"x,y,radius_km\n571666,5539110,3\n", "r.csv": METRES], "planar x and y have none" => "--site-crs {EPSG:25832}";
    "run s.csv r.csv --radius 1km", ["s.csv": b"lon,lat,radius_km\n10,50,3\n"], "each site's own radius" => "--site-column radius_km=radius_km";
    BARE, ["s.csv": b"id,wkt\n0,\"POLYGON((10 50,10.1 50,10 50.1,10 50))\"\n0,\"POLYGON((12 52,12.1 52,12 52.1,12 52))\"\n"], "lie far apart" => "--site-column id=";
    BARE, ["s.csv": b"group_index,wkt\n0,\"POLYGON((9 49,11 49,11 51,9 51,9 49))\"\n0,\"POLYGON((8 48,12 48,12 52,8 52,8 48))\"\n"], "nested like the contours" => "--site-column id=group_index";
};

const ON_TABLES: &[Offer] = offers! {
    "run s.csv r.csv --table t.csv", [], "how much is in reach" => "--within {25}";
    TABLE, ["t.csv": b"from,to,Zeit,km\nA,p,3,1\n"], "could be the value" => "--table-column {value=Zeit}";
    TABLE, ["t.csv": b"from,to,Menetido,km\nA,p,23,1\n"], "was taken for the value" => "--table-column value=Menetido";
    TABLE, ["t.csv": b"from,to,t\nA,p,12 min\nB,q,1 hour\n"], "the limit needs one too" => "--within 25min";
    MINUTES, ["t.csv": b"from,to,t\nA,p,12\n"], "nothing states the unit" => "--table-unit min" | "--table-unit s" | "--table-unit h" | "--table-unit d";
    MINUTES, ["t.csv": b"from,to,t\nA,p,12 min\nB,q,20\n"], "though others have" => "--table-unit {min}";
    MINUTES, ["t.csv": b"from,to,t\nA,p,12:30\n"], "hours and minutes, or" => "--table-unit h" | "--table-unit min";
    TABLE, ["t.csv": b"from,to,t\nA,p,20\nB,q,-1\n"], "is negative" => "--no-route -1";
    TABLE, ["t.csv": b"from,to,t\nA,p,20\nB,q,no road\n"], "there is no route" => "--no-route 'no road'";
    TABLE, ["t.csv": b",A,B,C\np,20,0,0\nq,0,0,0\nr,0,0,21\n"], "if that means no route" => "--no-route 0";
    TABLE, ["t.csv": b"from,to,hours\nA,p,0.2\nA,q,2\nB,q,0.3\n"], "far inside" => "--within 25min";
    TABLE, ["t.csv": b"from,to,t\nA,p,0.01\nA,q,0.5\nB,q,0.012\n"], "far inside" => "--within 25min --table-unit h" | "--within 25min --table-unit d";
    TABLE, ["t.csv": b"3,40\n50,20\n"], "the rows and the columns could be" => "--table-column site=rows" | "--table-column site=columns";
    "run s.csv r.csv --table t.csv --within 25 --table-column site=from", ["t.csv": b"[[3,40],[50,20]]"], "has no headers" => "--table-column site=rows" | "--table-column site=columns";
    "run s.csv r.csv --table t.csv --within 25 --table-column site=rows", ["t.csv": br#"{"code":"Ok","durations":[[3,40],[50,20]],"distances":[[3,40],[50,20]]}"#], "has two matrices" => "--table-column value=durations" | "--table-column value=distances";
    "run s.csv s.csv --table t.csv --within 25", ["t.csv": b"from,to,t\nA,A,1\nA,B,20\nB,A,30\nB,B,1\n"], "could be the sites" => "--table-column site=from" | "--table-column site=to";
    "run s.csv r.csv --table t.csv --within 25 --table-column site=to", [], "look swapped" => "--table-column {site=from}";
    TABLE, ["s.csv": b"NAME,lon,lat\nA,10,50\nB,11,51\n", "r.csv": b"ID,NAME\n1,p\n2,q\n"], "has them" => "--site-column id=NAME --request-column id=NAME";
    TABLE, ["s.csv": b"k,lon,lat\n0,10,50\n1,11,51\n", "t.csv": b"site,request,t\n0,p,20\n1,q,20\n"], "from 0" => "--site-column id=k";
    TABLE, ["s.csv": b"site_id,lon,lat\n2,10,50\n1,11,51\n", "t.csv": b"site,request,t\n1,p,20\n2,q,20\n"], "row numbers, or their column" => "--site-column id=" | "--site-column id=site_id";
};

const ON_STORED_PLANS: &[Offer] = offers! {
    "run s.csv r.csv --radius 1km --state p.db; run more.csv r.csv --radius 1km --state p.db", ["more.csv": b"id,lon,lat\nA,10,50\nB,11,51\nC,12,52\n"], "the sites have changed" => "--update-sites";
    "run s.csv r.csv --radius 500km --state p.db --need 2; run s.csv r.csv --radius 500km --state p.db", [], "have needed several" => "--need 2" | "--need 1";
    "run s.csv r.csv --radius 1km --state p.db; run s.csv r.csv --radius 1km --update-sites", [], "needs a stored plan" => "--state {p.db}";
};

const GRID: &[u8] = b"ncols 1 nrows 1 xllcorner 10 yllcorner 50 cellsize 0.01 7";
const AT_REQUESTS: &str = "run r.csv --radius 1km --candidates requests";

const ON_STARTING: &[Offer] = offers! {
    "coverage s.csv r.csv --radius 1km", [], "no site is open" => "--existing {s.csv}";
    "optimum r.csv --radius 1km", [], "there are no sites" => "--existing {s.csv}" | "--candidates requests" | "--candidates {grid:1km}";
    "optimum r.csv --radius 1km --existing e.csv", ["e.csv": b"lon,lat\n10,50\n"], "every site is open" => "--candidates requests" | "--candidates {grid:1km}";
    "optimum --within 25", [], "there are no requests" => "--table {t.csv} +--table-column site=from";
    AT_REQUESTS, ["a.csv": SQUARE], "cannot know where" => "--forecast {r.csv}" | "--candidates {grid:9km} --area {a.csv}";
    "run r.csv --radius 9km --candidates grid:9km", ["a.csv": SQUARE], "cannot know where" => "--forecast {r.csv}" | "--area {a.csv}";
    "optimum r.csv --radius 9km --candidates anywhere --need 2", [], "for backup" => "--candidates {grid:5km}";
    "optimum r.csv --within 9km --candidates anywhere --roads l.csv", ["l.csv": LINES], "needs a radius" => "--candidates junctions" | "--candidates {grid:5km}";
    NEAR, ["r.csv": SQUARE], "the requests are polygons" => "--cell {20km}";
    "run s.csv density.asc --radius 1km", ["density.asc": GRID], "seems to be a density" => "--density";
    "run s.csv r.csv --radius 1km --districts d.csv", ["d.csv": b"name,code,wkt\nA,1,\"POLYGON((9 49,11 49,9 51,9 49))\"\nA,2,\"POLYGON((0 0,1 0,0 1,0 0))\"\nB,3,\"POLYGON((3 0,4 0,3 1,3 0))\"\n"], "count as one district" => "--by {code}";
    "run s.csv g.asc --radius 1km", ["g.asc": b"ncols 1 nrows 1 xllcorner 571666 yllcorner 5539110 cellsize 100 7"], "its coordinates cannot be" => "--request-crs {EPSG:25832}";
    "run s.csv r.csv --existing e.csv", ["e.csv": SQUARE], "have no service areas" => "--centroids --radius {1km}";
    "run s.csv g.asc --radius 1km --by id", ["g.asc": GRID, "d.csv": SQUARE], "no columns to group" => "--districts {d.csv}";
    "run s.csv r.csv --radius 1km --existing e.csv", ["e.csv": METRES], "error: e.csv" => "--existing-crs {EPSG:25832}";
    "run s.csv r.csv --radius 1km --existing e.csv", ["e.csv": b"E,N\n10,50\n"], "name other headers" => "--existing-column {lon=E} --existing-column {lat=N}";
};

const PEOPLE: &[u8] = b"lon,lat,people\n10,50,7\n";
const BEDS: &[u8] = b"lon,lat,beds\n10,50,5\n11,51,5\n";

const ON_WHO_GOES_WHERE: &[Offer] = offers! {
    "optimum s.csv r.csv --minimize mean", [], "would open every site" => "--max-sites {1}" | "--budget {1}";
    "optimum s.csv r.csv --minimize total", ["s.csv": BEDS], "would open them all" => "--site-column {cost=beds}" | "--max-sites {1}";
    "optimum s.csv r.csv --radius 1km --split", ["s.csv": BEDS], "no use without capacities" => "--capacity {5}" | "--site-column {capacity=beds}";
    "optimum s.csv r.csv --radius 1km --request-column load=people", ["r.csv": PEOPLE], "no use without capacities" => "--capacity {9}";
    "optimum s.csv r.csv --radius 1km", ["s.csv": b"lon,lat,Capacity\n10,50,5\n"], "is ignored" => "--site-column capacity=Capacity";
    "optimum s.csv r.csv --radius 500km --capacity 5 --request-column load=people", ["r.csv": PEOPLE], "large enough" => "--split";
    "optimum s.csv r.csv --radius 1km --capacity 9", ["r.csv": b"lon,lat,load\n10,50,7\n"], "load=load" => "--request-column load=load";
};

const ALL: [&[Offer]; 9] = [
    ON_WHO_GOES_WHERE,
    ON_STARTING,
    ON_ROADS,
    ON_COLUMNS,
    ON_TEXT,
    ON_PLACES,
    ON_REACH,
    ON_TABLES,
    ON_STORED_PLANS,
];

/// Messages name these only to say what is wrong with them.
const NEVER_OFFERED: [&str; 4] = ["export", "minimize", "prefer", "tiles"];
/// These are offered only for millions of pairs. The planning crate tries one, and the tests of forecasts the other.
const TRIED_ELSEWHERE: [&str; 2] = ["time-limit", "effort"];

/// Each flag with its value, if it has one.
fn flags(words: &str) -> Vec<String> {
    let starts = words.match_indices("--").map(|(start, _)| start).chain([words.len()]);
    let starts: Vec<_> = starts.collect();
    starts.windows(2).map(|span| words[span[0]..span[1]].trim().to_owned()).collect()
}

/// What a later flag must have in common with an earlier one to take its place.
fn subject(flag: &str) -> &str {
    flag.split(if flag.contains("-column ") { '=' } else { ' ' }).next().unwrap()
}

fn try_remedy(offer: &Offer, remedy: &str) -> Result<(), String> {
    let scratch = Scratch::copy_of("formats");
    USUAL_FILES.iter().for_each(|(name, content)| scratch.write(name, content));
    offer.files.iter().for_each(|(name, content)| scratch.write(name, content));
    let mut commands: Vec<_> = offer.commands.split("; ").collect();
    let command = commands.pop().unwrap();
    commands.iter().for_each(|earlier| drop(scratch.ok(earlier)));

    let said = scratch.run(&format!("{command} --quiet")).err;
    let message = said.lines().find(|line| line.contains(offer.words));
    let message = message.ok_or_else(|| format!("it said {said}"))?;
    // After a plus come the flags that the offered ones need in their turn.
    let (offered, _) = remedy.split_once('+').unwrap_or((remedy, ""));
    for flag in flags(offered) {
        let literal = flag.split(" {").next().unwrap();
        if !message.contains(literal) {
            return Err(format!("{literal} is not offered in {message}"));
        }
    }

    let added = flags(&remedy.replace(['{', '}', '+'], ""));
    let mut kept = flags(command);
    kept.retain(|flag| added.iter().all(|new| subject(new) != subject(flag)));
    let start = command.split("--").next().unwrap();
    let outcome = scratch.run(&format!("{start} {} {} --quiet", kept.join(" "), added.join(" ")));
    let has_worked = outcome.status == Some(0) && !outcome.err.contains(offer.words);
    if has_worked { Ok(()) } else { Err(format!("it then said {}", outcome.err)) }
}

#[test]
fn each_offer_works() {
    let mut failures = Vec::new();
    for offer in ALL.into_iter().flatten() {
        for remedy in offer.remedies {
            let failure = try_remedy(offer, remedy).err();
            failures.extend(failure.map(|cause| format!("{} => {remedy}: {cause}", offer.words)));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

fn collect_mentions(path: &Path, names: &mut BTreeSet<String>) {
    if path.is_dir() {
        let entries = std::fs::read_dir(path).unwrap();
        return entries.for_each(|entry| collect_mentions(&entry.unwrap().path(), names));
    }
    let source = std::fs::read_to_string(path).unwrap().replace("mention(&format!(", "mention(");
    let code = source.split("#[cfg(test)]").next().unwrap();
    for mention in code.split("mention(\"").skip(1) {
        let name = mention.split([' ', '"']).next().unwrap();
        names.extend((!name.contains('{')).then(|| name.to_owned()));
    }
}

#[test]
fn no_setting_is_mentioned_without_being_tried_here() {
    let mut mentioned = BTreeSet::new();
    for name in ["formats", "crs", "io", "store", "report", "plan"] {
        let sources = format!("{}/../hitset-{name}/src", env!("CARGO_MANIFEST_DIR"));
        collect_mentions(Path::new(&sources), &mut mentioned);
    }
    assert!(mentioned.contains("skip-bad-rows"));
    let remedies = ALL.into_iter().flatten().flat_map(|offer| offer.remedies);
    let tried: BTreeSet<_> = remedies.flat_map(|remedy| remedy.split(' ')).collect();
    mentioned.retain(|name| {
        let is_excused = NEVER_OFFERED.contains(&&**name) || TRIED_ELSEWHERE.contains(&&**name);
        !is_excused && !tried.contains(&*format!("--{name}"))
    });
    assert_eq!(mentioned, BTreeSet::new());
}
