//! Writes a projection that is given in WKT as a PROJ string, for the methods, prime meridians and
//! axes that `proj-core` lacks. It reads Esri's dialect, GDAL's, and WKT 2.

use std::fmt::Write;

use crate::supplement::Supplement;
use crate::wkt_tree::{Node, plain};

const PROJECTED: [&str; 3] = ["PROJCS", "PROJCRS", "PROJECTEDCRS"];
const UNITS: [&str; 4] = ["UNIT", "ANGLEUNIT", "LENGTHUNIT", "SCALEUNIT"];

/// Each of PROJ's projections, with the names that WKT has for it.
const METHODS: [(&str, &[&str]); 16] = [
    ("aea", &["albers", "albersconicequalarea", "albersequalarea"]),
    ("cass", &["cassini", "cassinisoldner"]),
    ("cea", &["behrmann", "cylindricalequalarea", "lambertcylindricalequalarea"]),
    ("eqc", &["equidistantcylindrical", "equirectangular", "platecarree"]),
    ("eqdc", &["equidistantconic"]),
    ("laea", &["lambertazimuthalequalarea"]),
    ("lcc", &["lambertconformalconic", "lambertconformalconic1sp", "lambertconformalconic2sp"]),
    ("lcc", &["lambertconicconformal1sp", "lambertconicconformal2sp"]),
    ("merc", &["mercator", "mercator1sp", "mercatorvarianta"]),
    ("moll", &["mollweide"]),
    ("robin", &["robinson"]),
    ("sinu", &["sinusoidal"]),
    ("stere", &["stereographic"]),
    ("sterea", &["doublestereographic", "obliquestereographic"]),
    ("tmerc", &["gausskruger", "transversemercator"]),
    ("tmerc +axis=wsu", &["transversemercatorsouthorientated"]),
];

#[derive(Clone, Copy)]
enum Measure {
    Angle,
    Length,
    Ratio,
}

/// Each of PROJ's parameters, with the names that WKT has for it.
const PARAMETERS: [(&str, Measure, &[&str]); 9] = [
    ("lat_0", Measure::Angle, &["latitudeoforigin", "latitudeofcenter", "latitudeofnaturalorigin"]),
    ("lat_0", Measure::Angle, &["latitudeoffalseorigin", "latitudeofprojectioncentre"]),
    ("lon_0", Measure::Angle, &["centralmeridian", "longitudeofcenter", "longitudeoforigin"]),
    ("lon_0", Measure::Angle, &["longitudeofnaturalorigin", "longitudeoffalseorigin"]),
    ("lat_1", Measure::Angle, &["standardparallel1", "latitudeof1ststandardparallel"]),
    ("lat_2", Measure::Angle, &["standardparallel2", "latitudeof2ndstandardparallel"]),
    ("k_0", Measure::Ratio, &["scalefactor", "scalefactoratnaturalorigin"]),
    ("x_0", Measure::Length, &["falseeasting", "eastingatfalseorigin"]),
    ("y_0", Measure::Length, &["falsenorthing", "northingatfalseorigin"]),
];

/// `None` unless every part of the definition is understood.
pub(crate) fn supplement(text: &str) -> Option<Supplement> {
    let root = Node::parse(text)?;
    let is_projected = PROJECTED.contains(&root.keyword.as_str());
    let system = if is_projected { &root } else { root.child(&PROJECTED)? };
    let base = system.child(&["GEOGCS", "BASEGEOGCRS", "BASEGEODCRS"])?;
    let datum = base.child(&["DATUM", "ENSEMBLE"])?;
    let conversion = system.child(&["CONVERSION"]).unwrap_or(system);
    let method = plain(conversion.child(&["PROJECTION", "METHOD"])?.text(0));
    let (projection, _) = METHODS.iter().find(|(_, names)| names.contains(&method.as_str()))?;

    let metres = unit_of(system).or_else(|| unit_of(system.child(&["AXIS"])?))?;
    let degrees = unit_of(base).map_or(1.0, f64::to_degrees);
    let mut proj = format!("+proj={projection} +to_meter={metres}");
    write_parameters(&mut proj, projection, conversion, Units { degrees, metres })?;
    // Behrmann's parallel goes without saying.
    if method == "behrmann" && !proj.contains("lat_ts") {
        proj.push_str(" +lat_ts=30");
    }
    write_earth(&mut proj, base, datum)?;
    Some(Supplement::named(proj, system.text(0), datum.text(0)))
}

/// In metres, or in radians.
fn unit_of(node: &Node) -> Option<f64> {
    node.child(&UNITS)?.number(1)
}

/// A system's units of angle and of length, which hold for the parameters that state none of their own.
struct Units {
    degrees: f64,
    metres: f64,
}

fn write_parameters(
    proj: &mut String,
    projection: &str,
    conversion: &Node,
    Units { degrees, metres }: Units,
) -> Option<()> {
    let mut values: Vec<(&str, f64)> = Vec::new();
    for parameter in conversion.all(&["PARAMETER"]) {
        let (name, number) = (plain(parameter.text(0)), parameter.number(1)?);
        let (key, measure, _) =
            PARAMETERS.iter().find(|(.., names)| names.contains(&name.as_str()))?;
        let unit = match measure {
            Measure::Angle => unit_of(parameter).map_or(degrees, f64::to_degrees),
            Measure::Length => unit_of(parameter).unwrap_or(metres),
            Measure::Ratio => 1.0,
        };
        values.push((key, number * unit));
    }
    let has_parallel = values.iter().any(|&(key, _)| key == "lat_1");
    for (key, value) in values {
        match (projection, key) {
            ("cea" | "eqc" | "merc", "lat_1") => write!(proj, " +lat_ts={value}"),
            ("lcc", "lat_0") if !has_parallel => write!(proj, " +lat_0={value} +lat_1={value}"),
            // Esri turns South Africa's axes to the west and the south by a scale of -1.
            ("tmerc", "k_0") if value < 0.0 => write!(proj, " +k_0={} +axis=wsu", -value),
            _ => write!(proj, " +{key}={value}"),
        }
        .ok()?;
    }
    Some(())
}

/// Adds the ellipsoid, the prime meridian, and any shift that the definition states for itself.
fn write_earth(proj: &mut String, base: &Node, datum: &Node) -> Option<()> {
    let ellipsoid = datum.child(&["SPHEROID", "ELLIPSOID"])?;
    let radius = ellipsoid.number(1)? * unit_of(ellipsoid).unwrap_or(1.0);
    match ellipsoid.number(2)? {
        0.0 => write!(proj, " +a={radius} +b={radius}"),
        inverse_flattening => write!(proj, " +a={radius} +rf={inverse_flattening}"),
    }
    .ok()?;
    if let Some(meridian) = base.child(&["PRIMEM"]) {
        // Programs disagree on the unit of a meridian that has none, and only Paris has that problem.
        const PARIS: f64 = 2.337_229_17;
        let stated = meridian.number(1)? * unit_of(meridian).map_or(1.0, f64::to_degrees);
        let longitude = if plain(meridian.text(0)) == "paris" { PARIS } else { stated };
        write!(proj, " +pm={longitude}").ok()?;
    }
    if let Some(shift) = datum.child(&["TOWGS84"]) {
        write!(proj, " +towgs84={}", shift.values().join(",")).ok()?;
    }
    Some(())
}
