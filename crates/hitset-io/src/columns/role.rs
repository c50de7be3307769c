//! What a column can mean, and the headers and settings that say so.

use std::ops::{Index, IndexMut};
use std::str::FromStr;

use hitset_online::{Error, ErrorKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Id,
    X,
    Y,
    Lon,
    Lat,
    Cost,
    Open,
    Radius,
    RadiusKm,
    RadiusM,
    RadiusMi,
    Xmin,
    Ymin,
    Xmax,
    Ymax,
    Scale,
    A,
    B,
    C,
    /// One cell with a whole place or shape, in WKT or otherwise.
    Wkt,
    Width,
    /// The time or distance of a site's contour.
    Within,
    Weight,
    Need,
    /// The most load that a site can take.
    Capacity,
    /// How much of that a request takes.
    Load,
    /// The name of a request's group, such as its district.
    Group,
    Crs,
    /// The further parts of an angle whose degrees stand alone.
    LonMinutes,
    LonSeconds,
    LonHemisphere,
    LatMinutes,
    LatSeconds,
    LatHemisphere,
    Site,
    Request,
    Value,
}

/// Each role's own name and then its other names, in the order of the enum.
const NAMES: [(Role, &[&str]); Role::COUNT] = [
    (Role::Id, &["id"]),
    (Role::X, &["x", "easting", "xcoord"]),
    (Role::Y, &["y", "northing", "ycoord"]),
    (Role::Lon, &["lon", "lng", "long", "longitude", "londeg", "longitudedeg"]),
    (Role::Lat, &["lat", "latitude", "latdeg", "latitudedeg"]),
    (Role::Cost, &["cost"]),
    (Role::Open, &["open"]),
    (Role::Radius, &["radius", "r"]),
    (Role::RadiusKm, &["radius_km", "rkm", "radiuskilometres", "radiuskilometers"]),
    (Role::RadiusM, &["radius_m", "radiusmetres", "radiusmeters"]),
    (Role::RadiusMi, &["radius_mi", "radiusmiles"]),
    (Role::Xmin, &["xmin", "minx"]),
    (Role::Ymin, &["ymin", "miny"]),
    (Role::Xmax, &["xmax", "maxx"]),
    (Role::Ymax, &["ymax", "maxy"]),
    (Role::Scale, &["scale"]),
    (Role::A, &["a"]),
    (Role::B, &["b"]),
    (Role::C, &["c"]),
    (Role::Wkt, &["wkt", "geometry", "geom", "wktgeom"]),
    (Role::Width, &["width"]),
    (Role::Within, &["within"]),
    (Role::Weight, &["weight"]),
    (Role::Need, &["need"]),
    (Role::Capacity, &["capacity"]),
    (Role::Load, &["load"]),
    (Role::Group, &["group"]),
    (Role::Crs, &["crs"]),
    (Role::LonMinutes, &["lon_minutes"]),
    (Role::LonSeconds, &["lon_seconds"]),
    (Role::LonHemisphere, &["lon_hemisphere"]),
    (Role::LatMinutes, &["lat_minutes"]),
    (Role::LatSeconds, &["lat_seconds"]),
    (Role::LatHemisphere, &["lat_hemisphere"]),
    (Role::Site, &["site"]),
    (Role::Request, &["request"]),
    (Role::Value, &["value"]),
];

/// Why a column has a role. The earlier reason is the stronger.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Claim {
    Setting,
    /// Added to a list of open sites, to say what was used.
    Written,
    OwnName,
    OtherName,
    /// A name with a remark in brackets after it.
    Remarked,
    /// A name with more round it, which counts only where nothing else gives a place.
    Loose,
}

impl Role {
    pub const COUNT: usize = Self::Value as usize + 1;
    pub const RADII: [Self; 4] = [Self::Radius, Self::RadiusKm, Self::RadiusM, Self::RadiusMi];
    pub const AXES: [Self; 4] = [Self::X, Self::Y, Self::Lon, Self::Lat];

    /// The minutes, the seconds and the hemisphere that may go with a longitude or a latitude.
    pub fn angle_parts(self) -> Option<[Self; 3]> {
        match self {
            Self::Lon => Some([Self::LonMinutes, Self::LonSeconds, Self::LonHemisphere]),
            Self::Lat => Some([Self::LatMinutes, Self::LatSeconds, Self::LatHemisphere]),
            _ => None,
        }
    }

    /// Whether it is a coordinate, or a part of one.
    pub fn is_of_a_point(self) -> bool {
        let parts = Self::AXES.into_iter().filter_map(Self::angle_parts).flatten();
        Self::AXES.into_iter().chain(parts).any(|role| role == self)
    }

    pub fn all() -> impl Iterator<Item = Self> {
        NAMES.iter().map(|&(role, _)| role)
    }

    pub fn name(self) -> &'static str {
        NAMES[self as usize].1[0]
    }

    /// Whether only a setting can give a column this role. A file may well have a column of that
    /// name for another purpose.
    pub(super) fn needs_setting(self) -> bool {
        self as usize >= Self::Within as usize
    }

    /// The role that a header names by itself.
    pub fn named(header: &str) -> Option<Self> {
        Self::of(header).map(|(role, _)| role)
    }

    pub(super) fn of(header: &str) -> Option<(Self, Claim)> {
        let find = |name: &str| {
            let name = normalised(name);
            let is_same = |known: &&str| known.bytes().filter(|&b| b != b'_').eq(name.bytes());
            NAMES.iter().find_map(|(role, names)| match names.iter().position(is_same)? {
                0 => Some((*role, Claim::OwnName)),
                _ => Some((*role, Claim::OtherName)),
            })
        };
        // "Radius (ft)" must not pass for a radius in the coordinates' unit.
        find(header).or_else(|| {
            find(header.split_once(['(', '['])?.0)
                .filter(|(role, _)| *role != Self::Radius)
                .map(|(role, _)| (role, Claim::Remarked))
        })
    }
}

/// Perhaps a value for each role.
#[derive(Clone, Debug)]
pub(crate) struct ByRole<T>([Option<T>; Role::COUNT]);

impl<T: Copy> Default for ByRole<T> {
    fn default() -> Self {
        Self([None; Role::COUNT])
    }
}

impl<T> Index<Role> for ByRole<T> {
    type Output = Option<T>;

    #[inline]
    fn index(&self, role: Role) -> &Option<T> {
        &self.0[role as usize]
    }
}

impl<T> IndexMut<Role> for ByRole<T> {
    fn index_mut(&mut self, role: Role) -> &mut Option<T> {
        &mut self.0[role as usize]
    }
}

/// Letters and digits only, in lower case.
pub(crate) fn normalised(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The words of a header or a name, in lower case and as the reader parts them.
///
/// ```
/// assert_eq!(hitset_io::words_of_header("stopLat_2"), ["stop", "lat", "2"]);
/// ```
pub fn words(header: &str) -> Vec<String> {
    let (mut words, mut last) = (Vec::<String>::new(), ' ');
    for character in header.chars() {
        let starts_a_word = !last.is_alphanumeric()
            || (last.is_lowercase() && character.is_uppercase())
            || last.is_numeric() != character.is_numeric();
        match words.last_mut() {
            _ if !character.is_alphanumeric() => {}
            Some(word) if !starts_a_word => word.extend(character.to_lowercase()),
            _ => words.push(character.to_lowercase().collect()),
        }
        last = character;
    }
    words
}

/// What a header means, parsed from `ROLE=HEADER`, such as `lon=Länge` or `radius_km=Reach`.
/// `ROLE=` says that no column has that role, whatever its header.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ColumnName {
    pub(crate) role: Role,
    header: String,
    /// The input need not have the column.
    pub(crate) is_optional: bool,
}

impl ColumnName {
    pub(crate) fn new(role: Role, header: &str) -> Self {
        Self { role, header: header.to_owned(), is_optional: false }
    }

    pub(crate) fn matches(&self, header: &str) -> bool {
        // A data frame's index has no header, and that is where it keeps its ids.
        let may_be_unheaded = matches!(self.role, Role::Id | Role::Site | Role::Request);
        match normalised(&self.header) {
            _ if self.is_denial() => may_be_unheaded && header.is_empty(),
            wanted if wanted.is_empty() => self.header == header,
            wanted => wanted == normalised(header),
        }
    }

    /// Whether it says that there is no such column.
    pub(crate) fn is_denial(&self) -> bool {
        self.header.is_empty()
    }

    pub(crate) fn header(&self) -> &str {
        &self.header
    }
}

impl FromStr for ColumnName {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let parsed = text
            .split_once('=')
            .and_then(|(role, header)| Some(Self::new(Role::named(role)?, header)));
        parsed.ok_or_else(|| {
            let roles: Vec<_> = Role::all().map(Role::name).collect();
            Error::new(
                ErrorKind::Value,
                format!("expected ROLE=HEADER, where the role is one of {}", roles.join(", ")),
            )
        })
    }
}
