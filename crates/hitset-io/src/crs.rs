//! A coordinate system, as a setting names it.

use std::fmt;
use std::str::FromStr;

use hitset_online::Error;

/// A coordinate system. It parses from a code such as `EPSG:25832`, from WKT or from a PROJ string,
/// and from `none` for plain x and y whatever a file says.
///
/// Coordinates always come east first, as GIS files have them, whichever order a definition has.
#[derive(Clone, Debug, PartialEq)]
pub struct Crs(pub(crate) hitset_crs::Crs);

impl FromStr for Crs {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        text.parse().map(Self)
    }
}

/// Its code if it has one, and otherwise its definition.
impl fmt::Display for Crs {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(out)
    }
}
