//! Times and lengths as whole numbers, so that a sum does not depend on its order.
//!
//! A tick is a hundred-thousandth of a minute, or of a kilometre. So 32 bits hold 29 days or 42,000 km, and
//! a longer trip counts as no route.

use std::cmp::Ordering;
use std::num::NonZeroU32;
use std::ops::Add;

const TICKS_IN_A_UNIT: f64 = 1e5;

/// Minutes or kilometres, to the nearest tick.
pub(crate) fn ticks(value: f64) -> u32 {
    (value * TICKS_IN_A_UNIT).round() as u32
}

/// The greatest number of ticks whose [value](value_of) is within a limit.
pub(crate) fn ticks_within(limit: f64) -> u32 {
    let nearest = ticks(limit).min(u32::MAX - 1);
    if value_of(nearest) <= limit { nearest } else { nearest - 1 }
}

/// Ticks as minutes or kilometres.
pub(crate) fn value_of(ticks: u32) -> f64 {
    f64::from(ticks) / TICKS_IN_A_UNIT
}

/// Minutes for a kilometre, in fixed point.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Pace(NonZeroU32);

impl Pace {
    const FRACTION_BITS: u32 = 20;
    pub const FASTEST: Self = Self(NonZeroU32::MIN);

    /// The slowest is about 15 metres an hour.
    pub fn of_kmh(kmh: f64) -> Self {
        let fixed = (60.0 / kmh * f64::from(1 << Self::FRACTION_BITS)).round() as u32;
        NonZeroU32::new(fixed).map_or(Self::FASTEST, Self)
    }

    #[inline]
    pub fn time_for(self, length: u32) -> u32 {
        let fixed = u64::from(length) * u64::from(self.0.get()) + (1 << (Self::FRACTION_BITS - 1));
        u32::try_from(fixed >> Self::FRACTION_BITS).unwrap_or(u32::MAX)
    }

    pub fn bits(self) -> u32 {
        self.0.get()
    }
}

/// What a route is chosen by, and the limit is on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Measure {
    Time,
    Length,
}

impl Measure {
    #[inline]
    pub fn cost(self, time: u32, length: u32) -> Cost {
        match self {
            Self::Time => Cost { measured: time, other: length },
            Self::Length => Cost { measured: length, other: time },
        }
    }

    pub fn time_and_length(self, Cost { measured, other }: Cost) -> [u32; 2] {
        match self {
            Self::Time => [measured, other],
            Self::Length => [other, measured],
        }
    }
}

/// A route's time and its length. The one that is not measured only breaks ties.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Cost {
    pub measured: u32,
    other: u32,
}

impl Cost {
    pub const NO_ROUTE: Self = Self { measured: u32::MAX, other: u32::MAX };
}

/// As one number, since two comparisons would be mispredicted twice.
impl Ord for Cost {
    #[inline]
    fn cmp(&self, rival: &Self) -> Ordering {
        let key = |cost: &Self| u64::from(cost.measured) << 32 | u64::from(cost.other);
        key(self).cmp(&key(rival))
    }
}

impl PartialOrd for Cost {
    #[inline]
    fn partial_cmp(&self, rival: &Self) -> Option<Ordering> {
        Some(self.cmp(rival))
    }
}

impl Add for Cost {
    type Output = Self;

    #[inline]
    fn add(self, more: Self) -> Self {
        Self {
            measured: self.measured.saturating_add(more.measured),
            other: self.other.saturating_add(more.other),
        }
    }
}
