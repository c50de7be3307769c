//! The columns of a layer of roads.

use std::str::FromStr;

use hitset_online::{Error, ErrorKind};

use super::role::normalised;

/// What a column of a layer of roads can mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RoadRole {
    Class,
    OneWay,
    /// The speed at which a car goes.
    Speed,
    /// The speed that the law allows.
    MaxSpeed,
    Wkt,
}

/// Each role's headers, the likeliest first. The very first is its name in a setting.
const HEADERS: [(RoadRole, &[&str]); 5] = [
    (RoadRole::Class, &["class", "highway", "fclass", "roadclass", "roadtype", "type"]),
    (RoadRole::OneWay, &["oneway"]),
    (RoadRole::Speed, &["speed", "speedkmh", "speedkph", "kmh", "kph", "speedmph", "mph"]),
    (
        RoadRole::MaxSpeed,
        &["maxspeed", "speedlimit", "maxspeedkmh", "maxspeedmph", "speedlimitmph"],
    ),
    (RoadRole::Wkt, &["wkt"]),
];

impl RoadRole {
    /// Those that say how a road is travelled.
    pub const OF_TRAVEL: [Self; 4] = [Self::Class, Self::OneWay, Self::Speed, Self::MaxSpeed];

    pub fn name(self) -> &'static str {
        HEADERS[self as usize].1[0]
    }

    /// The column that has this role by its header.
    pub fn column_in(self, headers: &[String]) -> Option<usize> {
        // OpenStreetMap's own classes say most, wherever a layer has them.
        let first = if self == Self::Class { &["highway", "fclass"][..] } else { &[] };
        let headers: Vec<_> = headers.iter().map(|header| normalised(header)).collect();
        let mut names = first.iter().chain(HEADERS[self as usize].1);
        names.find_map(|name| headers.iter().position(|header| header == name))
    }
}

/// What a header of a layer of roads means, parsed from `ROLE=HEADER`. The roles are `class`, `oneway`,
/// `speed`, `maxspeed` and `wkt`. `ROLE=` says that no column has that role.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RoadColumn {
    pub(crate) role: RoadRole,
    pub(crate) header: String,
}

impl FromStr for RoadColumn {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let parsed = text.split_once('=').and_then(|(name, header)| {
            let &(role, _) = HEADERS.iter().find(|(role, _)| role.name() == normalised(name))?;
            Some(Self { role, header: header.to_owned() })
        });
        parsed.ok_or_else(|| {
            let roles = HEADERS.map(|(role, _)| role.name()).join(", ");
            Error::new(
                ErrorKind::Value,
                format!("expected ROLE=HEADER, where the role is one of {roles}"),
            )
        })
    }
}
