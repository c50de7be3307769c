//! Which column means what.

use std::str::FromStr;

use hitset_online::{Error, ErrorKind};

use crate::error::{Fault, quoted};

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
    Wkt,
    Width,
}

/// Each role's own name and then its other names, in the order of the enum.
const NAMES: [(Role, &[&str]); 21] = [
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
];

impl Role {
    pub fn name(self) -> &'static str {
        NAMES[self as usize].1[0]
    }

    /// The role that a header has by itself, and how loosely it says so: 1 by the role's own name,
    /// 2 by another, 3 with a remark in brackets after it.
    fn of(header: &str) -> Option<(Self, u8)> {
        let find = |name: &str| {
            let name = normalised(name);
            let is_same = |known: &&str| known.bytes().filter(|&b| b != b'_').eq(name.bytes());
            NAMES.iter().find_map(|(role, names)| {
                Some((*role, 1 + u8::from(names.iter().position(is_same)? > 0)))
            })
        };
        // "Radius (ft)" must not pass for a radius in the coordinates' unit.
        find(header).or_else(|| {
            find(header.split_once(['(', '['])?.0)
                .filter(|(role, _)| *role != Self::Radius)
                .map(|(role, _)| (role, 3))
        })
    }
}

/// Letters and digits only, in lower case.
fn normalised(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// What a header means, parsed from `ROLE=HEADER`, such as `lon=Länge` or `radius_km=Reach`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ColumnName {
    role: Role,
    header: String,
}

impl ColumnName {
    pub(crate) fn matches(&self, header: &str) -> bool {
        let wanted = normalised(&self.header);
        if wanted.is_empty() { self.header == header } else { wanted == normalised(header) }
    }

    pub(crate) fn header(&self) -> &str {
        &self.header
    }
}

impl FromStr for ColumnName {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let parsed = text.split_once('=').and_then(|(role, header)| {
            Some(Self { role: Role::of(role)?.0, header: header.to_owned() })
        });
        parsed.ok_or_else(|| {
            let roles: Vec<_> = NAMES.iter().map(|(_, names)| names[0]).collect();
            Error::new(
                ErrorKind::Value,
                format!("expected ROLE=HEADER, where the role is one of {}", roles.join(", ")),
            )
        })
    }
}

/// What a file holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Content {
    Sites,
    Requests,
    Lattice,
}

impl Content {
    fn has(self, role: Role) -> bool {
        use Role::{Cost, Id, Lat, Lon, Open, Radius, Width, X, Y};
        match self {
            Self::Sites => matches!(role, Id | X | Y | Lon | Lat | Cost | Open),
            Self::Requests => !matches!(role, Cost | Open | Width),
            Self::Lattice => matches!(role, Id | Radius | Width),
        }
    }

    pub fn needs(self) -> &'static str {
        match self {
            Self::Sites => {
                "x,y or lon,lat (or x alone); name other headers with --site-column ROLE=HEADER"
            }
            Self::Requests => {
                "x,y or lon,lat or xmin,xmax or a,b,c or wkt; name other headers with --request-column ROLE=HEADER"
            }
            Self::Lattice => "x1,…,xd and width or radius",
        }
    }
}

/// A header row, or a JSON object's keys, understood.
#[derive(Clone, Debug, Default)]
pub(crate) struct Layout {
    pub headers: Vec<String>,
    /// By role: the column, and how loosely its header names the role; 0 means by a flag.
    columns: [Option<(usize, u8)>; NAMES.len()],
    /// By role: a second column with as good a claim.
    rivals: [Option<usize>; NAMES.len()],
    /// The number and the column of each of x1, x2, …, in order.
    pub axes: Vec<(usize, usize)>,
}

impl Layout {
    pub fn new(headers: Vec<String>, content: Content, named: &[ColumnName]) -> Self {
        let mut layout = Self::default();
        for (column, header) in headers.iter().enumerate() {
            let flagged: Vec<_> = named
                .iter()
                .filter(|name| name.matches(header))
                .map(|name| (name.role, 0))
                .collect();
            let own = Role::of(header).filter(|(role, _)| {
                flagged.iter().all(|(flagged, _)| *flagged == Role::Id && *role != Role::Id)
            });
            for (role, looseness) in
                flagged.into_iter().chain(own).filter(|&(role, _)| content.has(role))
            {
                let (best, rival) =
                    (&mut layout.columns[role as usize], &mut layout.rivals[role as usize]);
                match *best {
                    Some((other, other_looseness))
                        if other_looseness == looseness && other != column =>
                    {
                        *rival = Some(column)
                    }
                    Some((_, other_looseness)) if other_looseness <= looseness => {}
                    _ => (*best, *rival) = (Some((column, looseness)), None),
                }
            }
            if content == Content::Lattice {
                layout.axes.extend(
                    normalised(header)
                        .strip_prefix('x')
                        .and_then(|n| n.parse().ok())
                        .map(|axis| (axis, column)),
                );
            }
        }
        layout.axes.sort_unstable();
        Self { headers, ..layout }
    }

    #[inline]
    pub fn column(&self, role: Role) -> Option<usize> {
        self.columns[role as usize].map(|(column, _)| column)
    }

    #[inline]
    pub fn has(&self, role: Role) -> bool {
        self.column(role).is_some()
    }

    pub fn is_flagged(&self, role: Role) -> bool {
        matches!(self.columns[role as usize], Some((_, 0)))
    }

    pub fn role_of(&self, column: usize) -> Option<Role> {
        NAMES.iter().map(|&(role, _)| role).find(|&role| self.column(role) == Some(column))
    }

    /// How many columns mean something.
    pub fn known(&self) -> usize {
        self.columns.iter().flatten().count() + self.axes.len()
    }

    /// Whether the columns say where something is, which a title or a comment hardly does.
    pub fn locates(&self) -> bool {
        use Role::{A, B, C, Lat, Lon, Wkt, X, Xmax, Xmin, Y};
        let groups: [&[Role]; 5] = [&[X, Y], &[Lon, Lat], &[Xmin, Xmax], &[A, B, C], &[Wkt]];
        !self.axes.is_empty() || groups.iter().any(|group| group.iter().all(|&role| self.has(role)))
    }

    /// Refuses two columns for one role, and gaps among x1, x2, ….
    pub fn check(&self) -> Result<(), Fault> {
        for (role, _) in NAMES {
            if let (Some(first), Some(second)) = (self.column(role), self.rivals[role as usize]) {
                let [first, second] = [first, second].map(|column| quoted(&self.headers[column]));
                return Err(format!(
                    "the columns {first} and {second} both mean {}; rename or remove one",
                    role.name()
                )
                .into());
            }
        }
        match self.axes.iter().zip(1..).find(|&(&(axis, _), expected)| axis != expected) {
            Some((&(axis, _), expected)) => Err(format!("the coordinates must be x1, x2, … once each, but x{axis} stands where x{expected} should").into()),
            None => Ok(()),
        }
    }
}
