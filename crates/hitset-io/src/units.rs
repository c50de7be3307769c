//! Units of time and of length, and values that are written with them.

use std::fmt;
use std::str::FromStr;

use hitset_online::{Error, ErrorKind};
pub(crate) use hitset_roads::KM_IN_A_MILE;

/// A unit of time or of length. It parses from a symbol or a name, such as `min` or `seconds`, and
/// displays as its name in the plural.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unit {
    /// `s`
    Second,
    /// `min`
    Minute,
    /// `h`
    Hour,
    /// `d`, in which Excel counts.
    Day,
    /// `m`
    Metre,
    /// `km`
    Kilometre,
    /// `mi`
    Mile,
    /// `ft`
    Foot,
}

/// Each unit in seconds or in metres, with its symbol, its name, and then other words for it. They
/// stand in the order of the enum.
const UNITS: [(Unit, f64, &[&str]); 8] = [
    (
        Unit::Second,
        1.0,
        &["s", "seconds", "second", "sec", "secs", "sek", "sekunden", "secondes", "segundos"],
    ),
    (
        Unit::Minute,
        60.0,
        &["min", "minutes", "minute", "mins", "minuten", "minutos", "minuti", "minuter", "minuty"],
    ),
    (Unit::Hour, 3600.0, &["h", "hours", "hour", "hr", "hrs", "stunden", "heures", "horas"]),
    (Unit::Day, 86_400.0, &["d", "days", "day"]),
    (Unit::Metre, 1.0, &["m", "metres", "metre", "meters", "meter", "mètres", "metros"]),
    (Unit::Kilometre, 1000.0, &["km", "kilometres", "kilometre", "kilometers", "kilometer", "kms"]),
    (Unit::Mile, 1609.344, &["mi", "miles", "mile"]),
    (Unit::Foot, 0.3048, &["ft", "feet", "foot"]),
];
/// NumPy writes durations in these, each with how many make a second.
const PARTS_OF_A_SECOND: [(&str, f64); 4] =
    [("ms", 1e3), ("milliseconds", 1e3), ("microseconds", 1e6), ("nanoseconds", 1e9)];

impl Unit {
    /// By a word in lower case.
    pub(crate) fn named(word: &str) -> Option<Self> {
        UNITS.iter().find(|(.., names)| names.contains(&word)).map(|&(unit, ..)| unit)
    }

    /// Such as `min`.
    pub fn symbol(self) -> &'static str {
        UNITS[self as usize].2[0]
    }

    /// Whether it measures time, and not length.
    pub fn is_time(self) -> bool {
        matches!(self, Self::Second | Self::Minute | Self::Hour | Self::Day)
    }

    /// "a time" or "a distance".
    pub(crate) fn measure(self) -> &'static str {
        if self.is_time() { "a time" } else { "a distance" }
    }

    /// In seconds or in metres.
    fn size(self) -> f64 {
        UNITS[self as usize].1
    }
}

impl FromStr for Unit {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::named(&text.trim().to_lowercase())
            .ok_or_else(|| Error::new(ErrorKind::Value, "a unit is s, min, h, d, m, km, mi or ft"))
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(UNITS[*self as usize].2[1])
    }
}

/// A number of some unit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Quantity {
    pub number: f64,
    pub unit: Unit,
    /// It was written in several parts or as a clock, and so has no number of its own.
    pub is_composed: bool,
}

impl Quantity {
    /// `12 min`, `1h30m`, `5,2 km`, `0:12:30`, `0 days 00:12:30` or `PT12M30S`. A clock of two parts is
    /// read only if the unit of its first is given.
    pub fn parse(text: &str, short_clock: Option<Unit>) -> Option<Self> {
        let text = text.trim().to_lowercase();
        let is_iso = text.starts_with("pt") || (text.starts_with('p') && text.contains("dt"));
        let text = if is_iso { text[1..].replacen('t', "", 1) } else { text };
        let (mut rest, mut parts) = (text.as_str(), Vec::new());
        while rest.starts_with(|c: char| c.is_ascii_digit()) {
            let (digits, after) = split_before(rest, |c| !c.is_ascii_digit() && !".,:".contains(c));
            let (word, after) = split_before(after.trim_start(), |c| !c.is_alphabetic());
            parts.push((digits, word));
            rest = after.trim_start_matches([' ', ',', '.']);
        }
        if !rest.is_empty() {
            return None;
        }
        if let [(digits, word)] = parts[..]
            && let Some(unit) = Unit::named(word).filter(|_| !is_iso && !digits.contains(':'))
        {
            return Some(Self { number: decimal(digits)?, unit, is_composed: false });
        }
        let seconds = parts.iter().map(|&(digits, word)| seconds_in(digits, word, short_clock));
        let number = seconds.sum::<Option<f64>>().filter(|_| !parts.is_empty())?;
        Some(Self { number, unit: Unit::Second, is_composed: true })
    }

    /// In a unit of the same measure.
    pub fn in_unit(self, unit: Unit) -> f64 {
        if unit == self.unit { self.number } else { self.number * self.unit.size() / unit.size() }
    }
}

fn split_before(text: &str, is_end: impl Fn(char) -> bool) -> (&str, &str) {
    text.split_at(text.find(is_end).unwrap_or(text.len()))
}

/// A comma before three digits could group thousands, and so is not read.
fn decimal(digits: &str) -> Option<f64> {
    let is_doubtful =
        digits.split_once(',').is_some_and(|(whole, rest)| whole != "0" && rest.len() == 3);
    digits.replace(',', ".").parse().ok().filter(|_| !is_doubtful)
}

/// One part of a duration. Beside other parts an m is minutes.
fn seconds_in(digits: &str, word: &str, short_clock: Option<Unit>) -> Option<f64> {
    let unit = Unit::named(if word == "m" { "min" } else { word }).filter(|unit| unit.is_time());
    if !digits.contains(':') {
        let small = PARTS_OF_A_SECOND.iter().find(|(name, _)| *name == word);
        let number = decimal(digits)?;
        return unit.map(|unit| number * unit.size()).or(small.map(|(_, count)| number / count));
    }
    let hands: Vec<f64> =
        digits.split(':').map(|hand| hand.replace(',', ".").parse().ok()).collect::<Option<_>>()?;
    let first = match hands.len() {
        _ if hands[1..].iter().any(|&hand| hand >= 60.0) => None,
        3 if word.is_empty() || unit == Some(Unit::Hour) => Some(Unit::Hour),
        2 if word.is_empty() => short_clock,
        2 => unit,
        _ => None,
    }?;
    let sizes = std::iter::successors(Some(first.size()), |size| Some(size / 60.0));
    let is_clock = matches!(first, Unit::Hour | Unit::Minute);
    is_clock.then(|| hands.iter().zip(sizes).map(|(hand, size)| hand * size).sum())
}

/// The greatest value that is in reach. It parses from a number with a unit, such as `15min`, `900s`,
/// `1h30min` or `5km`, or from a bare number, which is in the values' own unit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Within {
    pub(crate) number: f64,
    pub(crate) unit: Option<Unit>,
}

impl Within {
    /// Every value that is a route at all.
    pub(crate) const ANY_ROUTE: Self = Self { number: f64::MAX, unit: None };

    /// Its unit, unless it is a bare number.
    pub fn unit(self) -> Option<Unit> {
        self.unit
    }

    /// In another unit, if that is of the same measure. A value that lies just on the limit stays in
    /// reach, though the conversion rounds.
    pub(crate) fn in_unit(self, unit: Unit) -> Option<f64> {
        const ROUNDING: f64 = 1e-12;
        let own = self.unit.filter(|own| own.is_time() == unit.is_time())?;
        let quantity = Quantity { number: self.number, unit: own, is_composed: false };
        Some(quantity.in_unit(unit) * if own == unit { 1.0 } else { 1.0 + ROUNDING })
    }
}

impl From<f64> for Within {
    fn from(number: f64) -> Self {
        Self { number, unit: None }
    }
}

impl FromStr for Within {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let with_unit = |own: Quantity| Self { number: own.number, unit: Some(own.unit) };
        let bare = text.trim().parse::<f64>().ok().map(Self::from);
        bare.or_else(|| Quantity::parse(text, None).map(with_unit)).ok_or_else(|| {
            let forms = "a limit is a number, alone or with a unit, such as 15min, 900s, 2h or 5km";
            Error::new(ErrorKind::Value, forms)
        })
    }
}

impl fmt::Display for Within {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}{}", self.number, self.unit.map_or("", Unit::symbol))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_of_a_duration_gives_its_seconds() {
        let spellings = [
            "1:02:30",
            "01:02:30.000",
            "0 days 01:02:30",
            "PT1H2M30S",
            "P0DT1H2M30S",
            "1h2m30s",
            "1 hour 2 mins 30 secs",
            "62.5 min",
            "62,5min",
            "3750s",
            "62:30 min",
            "3750000000000 nanoseconds",
        ];
        for text in spellings {
            let seconds = Quantity::parse(text, None).map(|own| own.in_unit(Unit::Second));
            assert_eq!(seconds, Some(3750.0), "{text}");
        }
        let in_seconds = |text, first| Quantity::parse(text, first).map(|own| own.number);
        assert_eq!(in_seconds("1 day, 0:00:01", None), Some(86_401.0));
        assert_eq!(in_seconds("2:30", Some(Unit::Minute)), Some(150.0));
        assert_eq!(in_seconds("2:30", Some(Unit::Hour)), Some(9000.0));
    }

    #[test]
    fn what_has_no_one_reading_is_no_quantity() {
        for text in
            ["12", "12:30", "1,500 m", "0:75:00", "1h 5km", "5 kg", "min", "", "P1M", "1:2:3:4"]
        {
            assert_eq!(Quantity::parse(text, None), None, "{text}");
        }
    }

    #[test]
    fn a_value_on_the_limit_stays_in_reach_in_any_unit() {
        for tenths in 1..2000 {
            let limit: Within = format!("{}min", f64::from(tenths) / 10.0).parse().unwrap();
            let (seconds, exact) = (limit.in_unit(Unit::Second).unwrap(), f64::from(6 * tenths));
            assert!((exact..exact + 1e-6).contains(&seconds), "{limit}");
        }
    }
}
