//! What is known of a system, from its code or its text.

use proj_core::{AxisOrder, CrsDef};

use crate::esri::respelled;
use crate::supplement::Supplement;
use crate::wkt_tree::Node;
use crate::{esri_codes, from_wkt};

/// Far more than any real definition, and little enough to parse quickly.
const LONGEST: usize = 32 << 10;
const MOST_BRACKETS: usize = 1000;
pub(crate) const WEB_MERCATOR: u32 = 3857;

/// It has at least one of its two forms.
#[derive(Debug)]
pub(crate) struct Definition {
    pub code: Option<u32>,
    /// As `proj-core` has it, which knows EPSG's datum shifts by region.
    pub registered: Option<CrsDef>,
    pub supplement: Option<Supplement>,
}

impl Definition {
    /// The error says why there is none.
    pub fn of(text: &str) -> Result<Self, String> {
        if text.len() > LONGEST || text.matches(['[', '(']).count() > MOST_BRACKETS {
            return Err("its definition is too long".to_owned());
        }
        if let Some(code) = bare_code(text) {
            return Self::of_code(code).ok_or_else(|| "no system has that code here".to_owned());
        }
        let supplement = match text.starts_with('+') {
            true => Some(Supplement::new(text)),
            false => from_wkt::supplement(text),
        };
        let parsed = parsed(text);
        let code = parsed.as_ref().ok().map(CrsDef::epsg).filter(|&code| code != 0);
        match (parsed, closing_code(text).and_then(Self::of_code)) {
            // The code may be known though the wording is not.
            (Err(_), Some(by_code)) => Ok(by_code),
            // Old wordings of Web Mercator say that it is on the ellipsoid, which it is not.
            (Ok(_), Some(by_code)) if by_code.code == Some(WEB_MERCATOR) => Ok(by_code),
            (Ok(registered), by_code) => {
                let supplement = supplement.or(by_code.and_then(|by_code| by_code.supplement));
                Self::usable(code, Some(registered), supplement).ok_or_else(String::new)
            }
            (Err(cause), None) => Self::usable(None, None, supplement).ok_or(cause),
        }
    }

    fn of_code(code: u32) -> Option<Self> {
        let code = esri_codes::preferred(code);
        let registered = proj_core::lookup_epsg(code).or_else(|| esri_codes::state_plane(code));
        let supplement = Supplement::of_code(code).or_else(|| esri_codes::supplement(code));
        let registered = registered.and_then(|whole| horizontal(&whole));
        // A system with heights goes by the code of its map coordinates.
        let own_code = registered.as_ref().map(CrsDef::epsg).filter(|&own| own != 0);
        Self::usable(own_code.or(Some(code)), registered, supplement)
    }

    fn usable(
        code: Option<u32>,
        registered: Option<CrsDef>,
        supplement: Option<Supplement>,
    ) -> Option<Self> {
        let supplement = supplement.filter(|supplement| supplement.projection().is_some());
        let is_known = registered.is_some() || supplement.is_some();
        is_known.then_some(Self { code, registered, supplement })
    }

    /// The registered form, unless that is another projection than was meant.
    pub fn trusted(&self) -> Option<&CrsDef> {
        let is_overruled = self.supplement.as_ref().is_some_and(Supplement::overrules_registry);
        self.registered.as_ref().filter(|_| !is_overruled)
    }

    pub fn is_geographic(&self) -> bool {
        match &self.registered {
            Some(registered) => registered.is_geographic(),
            None => self.supplement.as_ref().is_some_and(Supplement::is_geographic),
        }
    }

    /// Empty if it has none.
    pub fn name(&self) -> &str {
        let of_supplement = self.supplement.as_ref().map(|supplement| supplement.name.as_str());
        self.registered.as_ref().map(CrsDef::name).or(of_supplement).unwrap_or_default()
    }

    pub fn is_same_as(&self, other: &Self) -> bool {
        if let (Some(one), Some(other)) = (self.trusted(), other.trusted()) {
            return one.semantically_equivalent(other);
        }
        let supplements = self.supplement.as_ref().zip(other.supplement.as_ref());
        supplements.is_some_and(|(one, other)| one.is_same_as(other))
    }
}

fn horizontal(whole: &CrsDef) -> Option<CrsDef> {
    Some(whole.horizontal_crs()?.with_axis_order(AxisOrder::EastNorth))
}

fn parsed(text: &str) -> Result<CrsDef, String> {
    const LONGEST_CAUSE: usize = 160;
    let whole = proj_wkt::parse_crs(&respelled(text)?)
        .map_err(|error| error.to_string().chars().take(LONGEST_CAUSE).collect::<String>())?;
    horizontal(&whole).ok_or_else(|| "it has no map coordinates".to_owned())
}

/// The number in `4326`, `EPSG:4326`, `ESRI:54009`, or a URN or URL that ends in one.
fn bare_code(text: &str) -> Option<u32> {
    let (authority, code) = text.rsplit_once([':', '/', '#']).unwrap_or(("EPSG", text));
    let authority = authority.to_ascii_uppercase();
    let is_known = ["EPSG", "ESRI", "OSGEO"].iter().any(|name| authority.contains(name));
    // A compound URN ends in the code of its heights.
    code.trim().parse().ok().filter(|_| is_known && !authority.contains([',', '+', '?']))
}

/// The code that WKT gives to the system as a whole.
fn closing_code(text: &str) -> Option<u32> {
    let root = Node::parse(text)?;
    let id = root.child(&["AUTHORITY", "ID"])?;
    bare_code(&format!("{}:{}", id.text(0), id.text(1)))
}
