//! A radius, from a setting or from a row's own columns.

use std::fmt;
use std::str::FromStr;

use hitset_online::{Error, ErrorKind, Range};

use crate::columns::{Layout, Role};
use crate::error::Fault;
use crate::read::Table;

/// Each unit's suffix and column, and a conversion to kilometres.
type Unit = (&'static str, Role, fn(f64) -> f64);
const UNITS: [Unit; 3] = [
    ("km", Role::RadiusKm, |km| km),
    ("mi", Role::RadiusMi, |mi| mi * 1.609_344),
    ("m", Role::RadiusM, |m| m / 1000.0),
];

/// A radius in the coordinates' own unit, such as `3`, or along the ground, such as `50km`, `800m`
/// or `30mi`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Radius {
    value: f64,
    is_km: bool,
}

impl FromStr for Radius {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let text = text.trim().to_ascii_lowercase();
        let unit =
            UNITS.iter().find_map(|(suffix, _, to_km)| Some((text.strip_suffix(suffix)?, *to_km)));
        let (number, convert) = unit.unwrap_or((&text, |value| value));
        let value = number.trim().parse().map_err(|_| {
            Error::new(
                ErrorKind::Value,
                "a radius is a number such as 2.5, with km, m or mi after it for lon/lat",
            )
        })?;
        Range::disk(0.0, 0.0, value)?;
        Ok(Self { value: convert(value), is_km: unit.is_some() })
    }
}

impl fmt::Display for Radius {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}{}", self.value, if self.is_km { "km" } else { "" })
    }
}

impl Radius {
    /// Whether it has a unit, and so is a distance on the ground.
    pub(crate) fn is_on_the_ground(self) -> bool {
        self.is_km
    }

    /// A cap if it has a unit, and otherwise a disk.
    #[inline(always)]
    pub(crate) fn around(self, [x, y]: [f64; 2]) -> Result<Range, Error> {
        if self.is_km { Range::cap(x, y, self.value) } else { Range::disk(x, y, self.value) }
    }

    /// A row's own radius. `prefers_unit` chooses between a bare one and one with a unit.
    #[inline]
    pub(crate) fn of_row(row: &mut Table, prefers_unit: bool) -> Result<Option<Self>, Fault> {
        let has_bare = row.is_filled(Role::Radius);
        let mut with_unit = UNITS.iter().filter(|(_, role, _)| row.is_filled(*role));
        match (with_unit.next(), with_unit.next()) {
            (Some((_, one, _)), Some((_, other, _))) => {
                Err(format!("the row has both {} and {}; keep one", one.name(), other.name())
                    .into())
            }
            (Some(&(_, role, to_km)), None) if prefers_unit || !has_bare => {
                Ok(Some(Self { value: to_km(row.number(role)?), is_km: true }))
            }
            _ if !has_bare => Ok(None),
            _ => match row.number(Role::Radius) {
                Ok(value) => Ok(Some(Self { value, is_km: false })),
                // The cell may have the unit, as in "1.5 km".
                Err(fault) => {
                    let spelled = row.text(Role::Radius).parse::<Self>().ok();
                    spelled.filter(|radius| radius.is_km).map(Some).ok_or(fault)
                }
            },
        }
    }
}

/// A column of radii.
pub(crate) struct RadiusColumn {
    column: usize,
    /// Only if its header names a unit.
    to_km: Option<fn(f64) -> f64>,
}

impl RadiusColumn {
    pub fn all_in(layout: &Layout) -> impl Iterator<Item = Self> {
        let with_unit = UNITS.iter().map(|&(_, role, to_km)| (role, Some(to_km)));
        with_unit
            .chain([(Role::Radius, None)])
            .filter_map(|(role, to_km)| Some(Self { column: layout.column(role)?, to_km }))
    }

    pub fn has_unit(&self) -> bool {
        self.to_km.is_some()
    }

    /// A row's radius, if it is a plain number.
    #[inline(always)]
    pub fn plain_radius(&self, row: &Table) -> Option<Radius> {
        let value = row.plain_number_at(self.column)?;
        Some(Radius {
            value: self.to_km.map_or(value, |to_km| to_km(value)),
            is_km: self.has_unit(),
        })
    }
}
