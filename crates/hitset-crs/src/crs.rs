//! Coordinate systems, from the EPSG definitions or from a file's own.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use hitset_geom::{Error, ErrorKind};
use hitset_message::{Fault, Message, quoted};
use proj_core::{AxisOrder, CrsDef, Transform};

use crate::datum::Way;
use crate::esri::respelled;

/// NAD83, ETRS89 and GDA94. EPSG's own shift from each to WGS 84 is zero.
const LIKE_WGS_84: [u32; 4] = [4326, 4269, 4258, 4283];
/// Codes that Esri and early web maps gave to Web Mercator.
const WEB_MERCATOR_ALIASES: [&str; 4] = ["102100", "102113", "900913", "3785"];
/// Far more than any real definition, and little enough to parse quickly.
const LONGEST_DEFINITION: usize = 32 << 10;
const PLAIN: &str = "none";

/// A coordinate system. It parses from a code such as `EPSG:25832`, from WKT or from a PROJ string,
/// and from `none` for plain x and y whatever a file says.
///
/// Coordinates always come east first, as GIS files have them, whichever order a definition has.
#[derive(Clone, Debug)]
pub struct Crs(Arc<Stated>);

#[derive(Debug)]
struct Stated {
    text: String,
    /// Or why there is none.
    definition: Result<CrsDef, String>,
}

impl Crs {
    /// What a file says. An unknown system is refused only when its definition is needed.
    pub fn stated(text: &str) -> Self {
        let text = text.trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}' || c == '\0');
        Self(Arc::new(Stated { text: text.to_owned(), definition: define(text) }))
    }

    /// Refuses an unknown system by its name.
    pub fn check(&self) -> Result<(), Fault> {
        self.definition().map(drop)
    }

    pub(crate) fn is_plain(&self) -> bool {
        self.0.text.eq_ignore_ascii_case(PLAIN)
    }

    fn definition(&self) -> Result<&CrsDef, Fault> {
        self.0.definition.as_ref().map_err(|cause| {
            format!("the coordinate system {} is unknown ({cause})", quoted(&self.0.text)).into()
        })
    }

    pub(crate) fn is_geographic(&self) -> bool {
        self.0.definition.as_ref().is_ok_and(CrsDef::is_geographic)
    }

    pub(crate) fn code(&self) -> Option<u32> {
        self.0.definition.as_ref().ok().map(CrsDef::epsg).filter(|&code| code != 0)
    }

    /// Whether its degrees may be taken for those of WGS 84.
    pub fn is_like_wgs_84(&self) -> bool {
        self.code().is_some_and(|code| LIKE_WGS_84.contains(&code))
    }

    /// Whether it is Web Mercator, whose units are metres only at the equator.
    pub fn is_web_mercator(&self) -> bool {
        self.code() == Some(3857)
    }

    /// How a GeoJSON `crs` member names it.
    pub fn urn(&self) -> String {
        let urn = |code| format!("urn:ogc:def:crs:{}::{code}", authority(code));
        self.code().map_or_else(|| self.0.text.clone(), urn)
    }

    /// A short name for messages.
    pub fn name(&self) -> String {
        match &self.0.definition {
            _ if self.code().is_some() => self.to_string(),
            Ok(definition) if !definition.name().is_empty() => quoted(definition.name()),
            _ => quoted(&self.0.text),
        }
    }

    /// The way to WGS 84, or from it, with the datum shift that suits a place in the source system.
    pub(crate) fn transform(&self, is_to_wgs_84: bool, near: [f64; 2]) -> Result<Transform, Fault> {
        let way = Way { own: self.definition()?, text: &self.0.text, is_to_wgs_84 };
        way.transform(near).map_err(|cause| {
            format!("there is no known way between {} and WGS 84 ({cause})", self.name()).into()
        })
    }
}

/// EPSG's codes end below this, and Esri's start above it.
fn authority(code: u32) -> &'static str {
    if code < 32_768 { "EPSG" } else { "ESRI" }
}

fn define(text: &str) -> Result<CrsDef, String> {
    if text.len() > LONGEST_DEFINITION || text.matches(['[', '(']).count() > 1000 {
        return Err("its definition is too long".to_owned());
    }
    let last_word = text.rsplit([':', '/', '#']).next().unwrap_or(text);
    let is_esri = text.to_ascii_uppercase().contains("ESRI:") && last_word.parse::<u32>().is_ok();
    let text = match last_word {
        code if WEB_MERCATOR_ALIASES.contains(&code) => "3857",
        code if is_esri => code,
        _ => text,
    };
    // GDAL ends a definition with its code, which the parser may know though not the wording.
    let by_code = || {
        let (_, code) = text.strip_suffix("\"]]")?.rsplit_once("AUTHORITY[\"EPSG\",\"")?;
        proj_core::lookup_epsg(code.parse().ok()?)
    };
    let definition = proj_wkt::parse_crs(&respelled(text)?).or_else(|error| {
        by_code().ok_or_else(|| error.to_string().chars().take(160).collect::<String>())
    })?;
    let horizontal = definition.horizontal_crs().ok_or("it has no map coordinates")?;
    Ok(horizontal.with_axis_order(AxisOrder::EastNorth))
}

impl FromStr for Crs {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let crs = Self::stated(text);
        match crs.definition() {
            Err(fault) if !crs.is_plain() => {
                Err(Error::new(ErrorKind::Value, Message::new(fault.text()).to_string()))
            }
            _ => Ok(crs),
        }
    }
}

/// Its code if it has one, and otherwise its definition.
impl fmt::Display for Crs {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.code() {
            Some(code) => write!(out, "{}:{code}", authority(code)),
            None => out.write_str(&self.0.text),
        }
    }
}

impl PartialEq for Crs {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
            || match (&self.0.definition, &other.0.definition) {
                (Ok(one), Ok(other)) => one.semantically_equivalent(other),
                _ => self.0.text == other.0.text,
            }
    }
}
