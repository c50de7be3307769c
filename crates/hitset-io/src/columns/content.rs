//! What an input holds, and so which columns it may have.

use hitset_message::mention;

use super::role::Role;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Content {
    Sites,
    Requests,
    /// Requests whose reach is in a travel-time table, so that an id is enough.
    TabledRequests,
    Lattice,
    Travel,
    Roads,
    /// A speed for each of some classes of road.
    Speeds,
    /// The polygons of an area, or of districts.
    Outlines,
}

impl Content {
    pub fn has(self, role: Role) -> bool {
        use Role::*;
        match self {
            Self::Sites => {
                matches!(role, Id | Cost | Capacity | Open | Wkt | Within | Crs)
                    || role.is_of_a_point()
                    || Role::RADII.contains(&role)
            }
            Self::Requests | Self::TabledRequests => {
                !matches!(role, Cost | Capacity | Open | Width | Within | Site | Request | Value)
            }
            Self::Lattice => matches!(role, Id | Radius | Width),
            Self::Travel => matches!(role, Site | Request | Value),
            Self::Roads | Self::Outlines => matches!(role, Wkt | Crs),
            Self::Speeds => false,
        }
    }

    /// Whether its own reader finds the columns that hold its values.
    pub fn finds_own_columns(self) -> bool {
        matches!(self, Self::Travel | Self::Roads | Self::Speeds | Self::Outlines)
    }

    /// What the settings for such an input start with.
    pub fn noun(self) -> &'static str {
        match self {
            Self::Sites => "site",
            Self::Travel => "table",
            Self::Roads => "road",
            _ => "request",
        }
    }

    /// Mentions the setting that gives a header a role.
    pub fn naming(self, role: &str, header: &str) -> String {
        match self {
            // No setting names their columns.
            Self::Outlines => "a file that has no other".to_owned(),
            _ => mention(&format!("{}-column {role}={header}", self.noun())),
        }
    }

    /// Mentions the setting that names the input's coordinate system.
    pub fn naming_crs(self) -> String {
        match self {
            Self::Outlines => "a file that names it first".to_owned(),
            _ => mention(&format!("{}-crs", self.noun())),
        }
    }

    /// What a sheet or a layer with such rows is called.
    pub fn part_names(self) -> &'static [&'static str] {
        match self {
            Self::Sites => &[
                "sites",
                "depots",
                "stations",
                "candidates",
                "facilities",
                "stores",
                "warehouses",
                "clinics",
                "hospitals",
                "masts",
                "standorte",
            ],
            Self::Requests | Self::TabledRequests => &[
                "requests",
                "demand",
                "customers",
                "homes",
                "calls",
                "orders",
                "incidents",
                "kunden",
            ],
            Self::Roads => &["roads", "streets", "highways", "edges", "lines"],
            Self::Lattice | Self::Travel | Self::Speeds | Self::Outlines => &[],
        }
    }

    /// The columns that such an input must have.
    pub fn needs(self) -> String {
        let columns = match self {
            Self::Sites => "x,y or lon,lat (or x alone) or wkt, or id beside a table",
            Self::Requests => "x,y or lon,lat or xmin,xmax or a,b,c or wkt",
            Self::TabledRequests => "id",
            Self::Lattice => return "x1,…,xd and width or radius".to_owned(),
            Self::Travel => "a site, a request and a value, or ids along the top and down the side",
            Self::Roads => "wkt with lines, or else an OpenStreetMap extract",
            Self::Speeds => return "class and kmh".to_owned(),
            Self::Outlines => return "a column wkt with polygons".to_owned(),
        };
        format!("{columns}; name other headers with {}", self.naming("ROLE", "HEADER"))
    }
}
