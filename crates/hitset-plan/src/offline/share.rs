//! A share of the demand, as a planner writes it.

use std::fmt;
use std::str::FromStr;

use hitset::{Error, ErrorKind};
use hitset_message::figures::rounded;

/// A share that is more than none and at most all, such as `90%` or `0.9`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Share(f64);

impl Share {
    /// It is an error unless the fraction is above 0 and at most 1.
    pub fn new(fraction: f64) -> Result<Self, Error> {
        match fraction > 0.0 && fraction <= 1.0 {
            true => Ok(Self(fraction)),
            false => Err(Error::new(
                ErrorKind::Value,
                "expected a share above 0 and up to 100%, such as 90% or 0.9",
            )),
        }
    }

    /// From 0 to 1.
    pub fn fraction(self) -> f64 {
        self.0
    }
}

impl FromStr for Share {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        // Moving the decimal point rounds once, where dividing by 100 would round again.
        let fraction = text
            .trim()
            .strip_suffix('%')
            .map_or(text.to_owned(), |own| format!("{}e-2", own.trim()));
        Self::new(fraction.trim().parse().unwrap_or(f64::NAN))
    }
}

impl fmt::Display for Share {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}%", rounded(100.0 * self.0))
    }
}
