//! The choice between CSV and JSON Lines.

use std::str::FromStr;

use hitset_online::{Error, ErrorKind};

/// How decisions are written. It parses from `csv` or `jsonl`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// `request,status,site,opened`, where `opened` is a count.
    #[default]
    Csv,
    /// One object a line with the same keys, where `opened` is a list.
    JsonLines,
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match text {
            "csv" => Ok(Self::Csv),
            "jsonl" => Ok(Self::JsonLines),
            _ => Err(Error::new(ErrorKind::Value, "the format is csv or jsonl")),
        }
    }
}
