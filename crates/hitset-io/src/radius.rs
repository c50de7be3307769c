//! A radius, in the coordinates' unit or along the ground.

use std::fmt;
use std::str::FromStr;

use hitset_online::{Error, ErrorKind, Range};

/// A unit of length on the ground.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Unit {
    Kilometre,
    Mile,
    Metre,
}

impl Unit {
    /// Metres come last, since "km" ends in "m" too.
    const SUFFIXES: [(&str, Self); 3] =
        [("km", Self::Kilometre), ("mi", Self::Mile), ("m", Self::Metre)];

    #[inline]
    fn in_km(self, length: f64) -> f64 {
        const KM_PER_MILE: f64 = 1.609_344;
        match self {
            Self::Kilometre => length,
            Self::Mile => length * KM_PER_MILE,
            Self::Metre => length / 1000.0,
        }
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
        let with_unit =
            |&(suffix, unit): &(&str, Unit)| Some((text.strip_suffix(suffix)?, Some(unit)));
        let (number, unit) = Unit::SUFFIXES.iter().find_map(with_unit).unwrap_or((&text, None));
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
        Self { value: unit.map_or(length, |unit| unit.in_km(length)), is_km: unit.is_some() }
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
