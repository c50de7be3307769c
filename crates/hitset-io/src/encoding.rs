//! An encoding of text, as a setting names it.

use std::fmt;
use std::str::FromStr;

use hitset_online::{Error, ErrorKind};

/// An encoding of text. It parses from a name such as `windows-1250`, `latin2`, `cp852`, `cp949`, `gbk`
/// or `shift_jis`.
#[derive(Clone, Copy, Debug)]
pub struct Encoding(pub(crate) hitset_formats::Encoding);

impl FromStr for Encoding {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        hitset_formats::Encoding::named(text).map(Self).ok_or_else(|| {
            let cause = "no encoding has that name; some are utf-8, windows-1250, latin2, cp852, cp949, gbk, big5 and shift_jis";
            Error::new(ErrorKind::Value, cause)
        })
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(out)
    }
}
