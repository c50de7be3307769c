//! The size of a grid's cells, in the coordinates' unit or along the ground.

use std::fmt;
use std::str::FromStr;

use hitset_crs::{Anchor, Frame, System};
use hitset_message::Fault;
use hitset_online::{Error, ErrorKind, Point};
use hitset_places::Grid;

use crate::ground::Ground;
use crate::radius::Radius;

/// The side of a cell: along the ground, such as `500m`, `2km` or `1mi`, or in the coordinates' own unit, such
/// as `250`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spacing {
    length: f64,
    is_km: bool,
}

impl FromStr for Spacing {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let length = text.parse::<Radius>().ok().filter(|own| own.length().is_normal());
        length.map(|own| Self { length: own.length(), is_km: own.is_on_the_ground() }).ok_or_else(
            || {
                Error::new(
                    ErrorKind::Value,
                    "a size is a number above 0, with km, m or mi after it on a map",
                )
            },
        )
    }
}

impl fmt::Display for Spacing {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Twelve digits drop what a change of unit adds, and keep all that a person typed.
        let tidy = |length: f64| format!("{length:.11e}").parse().unwrap_or(length);
        match self.is_km {
            true if self.length < 1.0 => write!(out, "{}m", tidy(self.length * 1000.0)),
            true => write!(out, "{}km", tidy(self.length)),
            false => write!(out, "{}", tidy(self.length)),
        }
    }
}

impl Spacing {
    pub(crate) fn new(length: f64, is_km: bool) -> Self {
        Self { length, is_km }
    }

    /// In km if it has a unit.
    pub(crate) fn length(self) -> f64 {
        self.length
    }

    pub(crate) fn is_on_the_ground(self) -> bool {
        self.is_km
    }

    /// This size so many times over, rounded up to two digits.
    pub fn times(self, factor: f64) -> Self {
        /// Keeps a product that has two digits but for rounding from going up.
        const HAIR_LESS: f64 = 1.0 - 1e-12;
        Self { length: Grid::rounded_size(self.length * factor * HAIR_LESS), ..self }
    }

    pub(crate) fn lacks_unit(self) -> Fault {
        format!("the size {self} needs a unit, such as km or m, since the places are longitudes and latitudes").into()
    }

    pub(crate) fn lacks_map(self) -> Fault {
        format!("the size {self} has a unit, but the places are on no map; give a bare size in their own unit").into()
    }

    /// The grid of this size in a frame. In a projection, its unit is measured near some place.
    pub(crate) fn grid(self, frame: &Frame, anchor: Anchor, near: Point) -> Result<Grid, Fault> {
        let size = match (frame, self.is_km) {
            (Frame::Globe, true) | (Frame::Plane(_), false) => self.length,
            (Frame::Globe, false) => return Err(self.lacks_unit()),
            (Frame::Plane(crs), true) => {
                let ground = crs.clone().and_then(|crs| Ground::of(&System::Named(crs), anchor));
                let km = ground
                    .and_then(|own| own.km_in_a_unit(near.xy()))
                    .ok_or_else(|| self.lacks_map())?;
                // With few digits, the grid does not shift whenever the place does.
                format!("{:.3e}", self.length / km).parse().unwrap_or(self.length / km)
            }
        };
        Ok(Grid::new(frame.space(), size)?)
    }

    /// `None` if this size's grid makes no more places than a limit, by some count. Otherwise it is a size that would.
    pub(crate) fn to_fit(
        self,
        grid: Grid,
        limit: usize,
        count: impl Fn(&Grid) -> f64,
    ) -> Option<Self> {
        let coarser = grid.coarsened_to(limit, count);
        (coarser != grid).then(|| self.times(coarser.size() / grid.size()))
    }
}
