//! How much work a heuristic may do.

use std::str::FromStr;

use crate::{Error, ErrorKind};

/// How much work a heuristic may do. It is counted in moves and never in seconds, so runs repeat.
/// It parses from `quick`, `normal` or `best`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Effort {
    /// A few more sites, for a fraction of the time.
    Quick,
    /// The default.
    #[default]
    Normal,
    /// The fewest sites.
    Best,
}

impl FromStr for Effort {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match text {
            "quick" => Ok(Self::Quick),
            "normal" => Ok(Self::Normal),
            "best" => Ok(Self::Best),
            _ => Err(Error::new(ErrorKind::Value, "the effort is quick, normal or best")),
        }
    }
}
