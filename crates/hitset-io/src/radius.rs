//! A radius, in the coordinates' unit or along the ground.

use std::fmt;
use std::str::FromStr;

use hitset_online::{Error, ErrorKind, Range};

use crate::units::{KM_IN_A_MILE, Quantity, Unit};

/// Metres come last, since "km" ends in "m" too.
const UNITS: [Unit; 3] = [Unit::Kilometre, Unit::Mile, Unit::Metre];

#[inline]
fn in_km(length: f64, unit: Unit) -> f64 {
    // A stored plan has its radius to the last digit, so the order of the arithmetic must stay.
    match unit {
        Unit::Mile => length * KM_IN_A_MILE,
        _ => Quantity { number: length, unit, is_composed: false }.in_unit(Unit::Kilometre),
    }
}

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
        let with_unit = |&unit: &Unit| Some((text.strip_suffix(unit.symbol())?, Some(unit)));
        let (number, unit) = UNITS.iter().find_map(with_unit).unwrap_or((&text, None));
        let value = number.trim().parse().map_err(|_| {
            Error::new(
                ErrorKind::Value,
                "a radius is a number such as 2.5, with km, m or mi after it for lon/lat",
            )
        })?;
        Range::disk(0.0, 0.0, value)?;
        Ok(Self::new(value, unit))
    }
}

impl fmt::Display for Radius {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}{}", self.value, if self.is_km { "km" } else { "" })
    }
}

impl Radius {
    /// Without a unit, it is in that of the coordinates.
    #[inline]
    pub(crate) fn new(length: f64, unit: Option<Unit>) -> Self {
        Self { value: unit.map_or(length, |unit| in_km(length, unit)), is_km: unit.is_some() }
    }

    /// In km, if it has a unit.
    pub fn kilometres(self) -> Option<f64> {
        self.is_km.then_some(self.value)
    }

    /// In miles, if it has a unit.
    pub fn miles(self) -> Option<f64> {
        self.kilometres().map(|km| km / KM_IN_A_MILE)
    }

    /// In km if it has a unit.
    pub(crate) fn length(self) -> f64 {
        self.value
    }

    /// Whether it has a unit, and so is a distance on the ground.
    pub(crate) fn is_on_the_ground(self) -> bool {
        self.is_km
    }

    /// A cap if it has a unit, and otherwise a disk.
    #[inline(always)]
    pub(crate) fn around(self, [x, y]: [f64; 2]) -> Result<Range, Error> {
        if self.is_km { Range::cap(x, y, self.value) } else { Range::disk(x, y, self.value) }
    }
}
