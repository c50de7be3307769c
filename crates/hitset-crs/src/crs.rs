//! Coordinate systems, from the EPSG definitions or from a file's own.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use hitset_geom::{Error, ErrorKind};
use hitset_message::{Fault, Message, quoted};

use crate::datum::Choice;
use crate::definition::{Definition, WEB_MERCATOR};
use crate::supplement::Supplement;
use crate::way::{Step, Way};

const WGS_84: u32 = 4326;
/// NAD83, ETRS89 and GDA94. EPSG's own shift from each to WGS 84 is zero.
const LIKE_WGS_84: [u32; 4] = [WGS_84, 4269, 4258, 4283];
const HOW_TO_REPROJECT: &str = "reproject the file first, with \"ogr2ogr -t_srs EPSG:4326 new.gpkg FILE\" or in QGIS with Export, Save Features As";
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
    definition: Result<Definition, String>,
}

impl Crs {
    /// What a file says. An unknown system is refused only when its definition is needed.
    pub fn stated(text: &str) -> Self {
        let text = text.trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}' || c == '\0');
        Self(Arc::new(Stated { text: text.to_owned(), definition: Definition::of(text) }))
    }

    /// Refuses an unknown system by its name.
    pub fn check(&self) -> Result<(), Fault> {
        self.definition().map(drop)
    }

    pub(crate) fn is_plain(&self) -> bool {
        self.0.text.eq_ignore_ascii_case(PLAIN)
    }

    fn definition(&self) -> Result<&Definition, Fault> {
        self.0.definition.as_ref().map_err(|cause| {
            let text = quoted(&self.0.text);
            format!("the coordinate system {text} is unknown ({cause}); {HOW_TO_REPROJECT}").into()
        })
    }

    pub(crate) fn is_geographic(&self) -> bool {
        self.0.definition.as_ref().is_ok_and(Definition::is_geographic)
    }

    pub(crate) fn code(&self) -> Option<u32> {
        self.0.definition.as_ref().ok()?.code
    }

    /// Who gave it a code, `EPSG` or `ESRI`, and that code. WGS 84 has one by whatever name it comes.
    pub fn authority_and_code(&self) -> Option<(&'static str, u32)> {
        let is_wgs_84 = || self.is_geographic() && *self == Self::stated(&WGS_84.to_string());
        let code = self.code().or_else(|| is_wgs_84().then_some(WGS_84))?;
        Some((authority(code), code))
    }

    /// Its definition in WKT, if that was stated or can be written.
    pub fn wkt(&self) -> Option<String> {
        if self.0.text.ends_with(']') {
            return Some(self.0.text.clone());
        }
        proj_wkt::to_wkt(self.0.definition.as_ref().ok()?.trusted()?).ok()
    }

    /// What to tell the user of a system on which programs disagree.
    pub fn caveat(&self) -> Option<String> {
        let supplement = self.0.definition.as_ref().ok()?.supplement.as_ref();
        supplement.is_some_and(Supplement::is_equirectangular).then(|| {
            format!(
                "{} was worked out on a sphere, as PROJ 9.5 does; PROJ 9.9 uses the ellipsoid, up to 25 km away, so if that made the file, {HOW_TO_REPROJECT}",
                self.name()
            )
        })
    }

    /// Whether its degrees may be taken for those of WGS 84.
    pub fn is_like_wgs_84(&self) -> bool {
        self.code().is_some_and(|code| LIKE_WGS_84.contains(&code))
    }

    /// Whether it is Web Mercator, whose units are metres only at the equator.
    pub fn is_web_mercator(&self) -> bool {
        self.code() == Some(WEB_MERCATOR)
    }

    /// How a GeoJSON `crs` member names it.
    pub fn urn(&self) -> String {
        let urn = |code| format!("urn:ogc:def:crs:{}::{code}", authority(code));
        self.code().map_or_else(|| self.0.text.clone(), urn)
    }

    /// A short name for messages.
    pub fn name(&self) -> String {
        match (self.authority_and_code(), &self.0.definition) {
            (Some((authority, code)), _) => format!("{authority}:{code}"),
            (None, Ok(definition)) if !definition.name().is_empty() => quoted(definition.name()),
            // The first text in quotes in WKT is the system's name.
            _ => quoted(self.0.text.split('"').nth(1).unwrap_or(&self.0.text)),
        }
    }

    /// The way to WGS 84, or from it.
    pub(crate) fn steps(&self, is_to_wgs_84: bool, choice: Choice) -> Result<Vec<Step>, Fault> {
        self.way(is_to_wgs_84)?.steps(choice).map_err(|cause| {
            let name = self.name();
            format!("there is no known way between {name} and WGS 84 ({cause}); {HOW_TO_REPROJECT}")
                .into()
        })
    }

    pub(crate) fn rival_steps(&self, is_to_wgs_84: bool) -> Vec<Vec<Step>> {
        self.way(is_to_wgs_84).map_or(Vec::new(), |way| way.rivals())
    }

    fn way(&self, is_to_wgs_84: bool) -> Result<Way<'_>, Fault> {
        Ok(Way { definition: self.definition()?, text: &self.0.text, is_to_wgs_84 })
    }
}

/// EPSG's codes end below this, and Esri's start above it.
fn authority(code: u32) -> &'static str {
    if code < 32_768 { "EPSG" } else { "ESRI" }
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
                (Ok(one), Ok(other)) => one.is_same_as(other),
                _ => self.0.text == other.0.text,
            }
    }
}
