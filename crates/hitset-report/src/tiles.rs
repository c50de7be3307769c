//! A base map for a report: where its tiles are, and whom to credit.

use std::str::FromStr;

use hitset_message::{Fault, FaultKind, mention};

const OPENSTREETMAP: &str = "© OpenStreetMap contributors";
/// What some providers ask for, by their domains.
const CREDITS: [(&str, &str); 7] = [
    ("openstreetmap.org", OPENSTREETMAP),
    ("openstreetmap.de", OPENSTREETMAP),
    ("openstreetmap.fr", OPENSTREETMAP),
    ("cartocdn.com", "© OpenStreetMap contributors, © CARTO"),
    ("opentopomap.org", "© OpenStreetMap contributors, SRTM, © OpenTopoMap (CC BY-SA)"),
    ("stadiamaps.com", "© Stadia Maps, © OpenMapTiles, © OpenStreetMap contributors"),
    ("arcgisonline.com", "© Esri and its data providers"),
];

/// A base map in Web Mercator. It parses from a URL with `{z}`, `{x}` and `{y}` in it.
#[derive(Clone, Debug)]
pub struct Tiles {
    pub(crate) url: String,
    /// The scheme, the host and any port: the one place that the page may ask for anything.
    pub(crate) origin: String,
    pub(crate) credit: String,
}

impl Tiles {
    /// Sets the credit that the map shows. Otherwise it is a known provider's, or the host's name.
    pub fn with_credit(self, credit: Option<String>) -> Self {
        Self { credit: credit.unwrap_or(self.credit), ..self }
    }
}

impl FromStr for Tiles {
    type Err = Fault;

    fn from_str(text: &str) -> Result<Self, Fault> {
        // Map libraries fill these in with one of several servers, and with a mark for sharp screens.
        let url = text.trim().replace("{s}", "a").replace("{r}", "");
        let is_of_a_host = |c: char| c.is_ascii_alphanumeric() || ".-:".contains(c);
        let has_position = url.contains("{z}")
            && url.contains("{x}")
            && (url.contains("{y}") || url.contains("{-y}"));
        let found = url.split_once("://").and_then(|(scheme, rest)| {
            let (host, _) = rest.split_once('/')?;
            let is_sound = ["http", "https"].contains(&scheme)
                && !host.is_empty()
                && host.chars().all(is_of_a_host);
            (is_sound && has_position).then_some((scheme, host))
        });
        let Some((scheme, host)) = found else {
            return Err(Fault::new(
                FaultKind::Setting,
                format!(
                    "{} takes an http or https address with {{z}}, {{x}} and {{y}}, such as https://tile.openstreetmap.org/{{z}}/{{x}}/{{y}}.png",
                    mention("tiles")
                ),
            ));
        };
        let known =
            CREDITS.iter().find(|(domain, _)| format!(".{host}").ends_with(&format!(".{domain}")));
        let credit = known
            .map_or_else(|| format!("Base map from {host}"), |(_, credit)| (*credit).to_owned());
        Ok(Self { origin: format!("{scheme}://{host}"), credit, url })
    }
}
