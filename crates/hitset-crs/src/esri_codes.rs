//! The numbers that Esri gives to systems in common use. Their parameters are those of PROJ 9.5's database.

use proj_core::{CrsDef, LinearUnit, ProjectedCrsDef};

use crate::supplement::Supplement;

/// Numbers that Esri and early web maps gave to systems which EPSG has too.
const ALIASES: [(u32, u32); 18] = [
    (3785, 3857),
    (900_913, 3857),
    (102_100, 3857),
    (102_113, 3857),
    (102_067, 5514),
    (102_110, 2154),
    (102_139, 3067),
    (102_140, 2326),
    (102_164, 20790),
    (102_171, 3111),
    (102_190, 3005),
    (102_328, 4647),
    (102_581, 27571),
    (102_582, 27572),
    (102_583, 27573),
    (102_584, 27574),
    (102_039, 5070),
    (102_006, 3338),
];

/// The world's projections, by the number's last digits. From 54000 they are on WGS 84, and from 53000 on a sphere.
const WORLD: [(u32, &str); 9] = [
    (1, "eqc"),
    (2, "eqc +lat_ts=60"),
    (4, "merc"),
    (8, "sinu"),
    (9, "moll"),
    (17, "cea +lat_ts=30"),
    (27, "eqdc +lat_1=60 +lat_2=60"),
    (30, "robin"),
    (34, "cea"),
];

const NAD83: &str = "North_American_Datum_1983";
const WGS84: &str = "World_Geodetic_System_1984";
const ED50: &str = "European_Datum_1950";
const SAD69: &str = "South_American_Datum_1969";

/// The continents' cones: the numbers of Albers's, Lambert's and the equidistant one, or 0 for none; the
/// datum; and the origin's longitude and latitude and the two standard parallels.
const CONES: [([u32; 3], &str, [f64; 4]); 11] = [
    ([102_001, 0, 0], NAD83, [-96.0, 40.0, 50.0, 70.0]),
    ([0, 102_002, 0], NAD83, [-96.0, 40.0, 50.0, 70.0]),
    ([102_003, 0, 0], NAD83, [-96.0, 37.5, 29.5, 45.5]),
    ([0, 102_004, 102_005], NAD83, [-96.0, 39.0, 33.0, 45.0]),
    ([102_007, 0, 0], NAD83, [-157.0, 13.0, 8.0, 18.0]),
    ([102_008, 102_009, 102_010], NAD83, [-96.0, 40.0, 20.0, 60.0]),
    ([102_013, 102_014, 102_031], ED50, [10.0, 30.0, 43.0, 62.0]),
    ([102_033, 102_015, 102_032], SAD69, [-60.0, -32.0, -5.0, -42.0]),
    ([102_022, 102_024, 102_023], WGS84, [25.0, 0.0, 20.0, -23.0]),
    ([102_025, 102_027, 102_026], WGS84, [95.0, 30.0, 15.0, 65.0]),
    ([102_028, 102_030, 102_029], WGS84, [125.0, -15.0, 7.0, -32.0]),
];

/// EPSG's code for the same system, or else the number as it is.
pub(crate) fn preferred(code: u32) -> u32 {
    ALIASES.iter().find(|(alias, _)| *alias == code).map_or(code, |&(_, epsg)| epsg)
}

/// Esri numbers NAD83's state planes in US feet in step with EPSG's codes for those in metres.
pub(crate) fn state_plane(code: u32) -> Option<CrsDef> {
    let in_metres = match code {
        102_629..=102_698 => code - 102_600 + 26_900,
        102_700..=102_758 => code - 102_700 + 32_100,
        _ => return None,
    };
    let definition = proj_core::lookup_epsg(in_metres)?;
    let zone = definition.as_projected()?;
    Some(CrsDef::Projected(ProjectedCrsDef::new_with_base_geographic_crs(
        0,
        zone.base_geographic_crs_epsg(),
        zone.datum().clone(),
        zone.method(),
        LinearUnit::us_survey_foot(),
        "",
    )))
}

pub(crate) fn supplement(code: u32) -> Option<Supplement> {
    world(code).or_else(|| cone(code))
}

fn world(code: u32) -> Option<Supplement> {
    let earth = match code / 1000 {
        53 => "+a=6371000 +b=6371000",
        54 => "+datum=WGS84",
        _ => return None,
    };
    let (_, projection) = WORLD.iter().find(|(digits, _)| *digits == code % 1000)?;
    Some(Supplement::new(&format!("+proj={projection} {earth}")))
}

fn cone(code: u32) -> Option<Supplement> {
    CONES.iter().find_map(|(codes, datum, [lon, lat, first, second])| {
        let kind = codes.iter().position(|&own| own == code && own != 0)?;
        let projection = ["aea", "lcc", "eqdc"][kind];
        let ellipsoid = match *datum {
            ED50 => "intl",
            SAD69 => "aust_SA",
            _ => "GRS80",
        };
        let proj = format!(
            "+proj={projection} +lon_0={lon} +lat_0={lat} +lat_1={first} +lat_2={second} +ellps={ellipsoid}"
        );
        Some(Supplement::named(proj, "", datum))
    })
}
