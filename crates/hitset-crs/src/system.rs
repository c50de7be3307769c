//! What an input shows of the system that its coordinates are in.

use hitset_geom::Space;

use crate::Crs;

/// What is known of some coordinates.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum System {
    /// Degrees, taken as WGS 84.
    #[default]
    LonLat,
    /// Columns x and y, which are planar unless something shows them to be degrees.
    Axes,
    /// A shape that says nothing, and so is in the other input's coordinates.
    Bare,
    /// Stated to be on no map.
    Plain,
    /// Stated, though it may be unknown.
    Named(Crs),
}

impl System {
    /// The system of points of which only the space is known.
    pub fn of_space(space: Space) -> Self {
        if space == Space::Sphere { Self::LonLat } else { Self::Plain }
    }

    /// What to call it for a person.
    pub fn name(&self) -> String {
        match self {
            Self::LonLat => "EPSG:4326".to_owned(),
            Self::Named(crs) => crs.name(),
            Self::Axes | Self::Bare | Self::Plain => "no system".to_owned(),
        }
    }

    /// Whether the coordinates are degrees.
    pub fn is_geographic(&self) -> bool {
        match self {
            Self::Named(crs) => crs.is_geographic(),
            other => *other == Self::LonLat,
        }
    }

    /// The system, if it is named.
    pub fn named(&self) -> Option<&Crs> {
        match self {
            Self::Named(crs) => Some(crs),
            _ => None,
        }
    }

    /// The system, if it is named and not one of degrees.
    pub fn projection(&self) -> Option<&Crs> {
        self.named().filter(|crs| !crs.is_geographic())
    }

    /// Whether the coordinates are x and y in no named system.
    pub fn is_planar_and_unnamed(&self) -> bool {
        self.is_unstated() || *self == Self::Plain
    }

    /// Whether nothing says where on a map the coordinates are, or that they are on none.
    pub fn is_unstated(&self) -> bool {
        matches!(self, Self::Axes | Self::Bare)
    }
}

impl From<Crs> for System {
    fn from(crs: Crs) -> Self {
        match crs.code() {
            Some(4326) => Self::LonLat,
            _ if crs.is_plain() => Self::Plain,
            _ => Self::Named(crs),
        }
    }
}
