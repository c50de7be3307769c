//! The rules by which candidate sites are made where there is no file of them.

use std::fmt;
use std::str::FromStr;

use hitset_online::{Error, ErrorKind};

use crate::spacing::Spacing;

/// Where to put candidate sites. It parses from `requests`, `grid:SIZE`, `junctions` and `anywhere`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Generator {
    /// At each request, under its id.
    Requests,
    /// At the centre of each cell of a grid.
    Grid(Spacing),
    /// Wherever roads meet or end.
    Junctions,
    /// At any point. The requests must reach as far as a radius.
    Anywhere,
}

impl FromStr for Generator {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let text = text.trim().to_ascii_lowercase();
        match (text.as_str(), text.strip_prefix("grid:")) {
            (_, Some(size)) => size.parse().map(Self::Grid),
            ("requests", _) => Ok(Self::Requests),
            ("junctions", _) => Ok(Self::Junctions),
            ("anywhere", _) => Ok(Self::Anywhere),
            _ => Err(Error::new(
                ErrorKind::Value,
                "expected requests, junctions, anywhere, or a grid with its size, such as grid:1km; a file of candidates goes before the requests",
            )),
        }
    }
}

impl fmt::Display for Generator {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Requests => out.write_str("requests"),
            Self::Grid(size) => write!(out, "grid:{size}"),
            Self::Junctions => out.write_str("junctions"),
            Self::Anywhere => out.write_str("anywhere"),
        }
    }
}
