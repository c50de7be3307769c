//! What GDAL notes about a TIFF's bands, in a tag that holds a flat list of XML items.

/// Each item, as the text between its tag's brackets and its content.
pub(super) struct Metadata(Vec<(String, String)>);

impl Metadata {
    pub fn parse(xml: &str) -> Self {
        let item = |piece: &str| {
            let (attributes, rest) = piece.split_once('>')?;
            Some((attributes.to_owned(), rest.split_once("</Item>")?.0.trim().to_owned()))
        };
        Self(xml.split("<Item ").skip(1).filter_map(item).collect())
    }

    /// A band's `description`, `unittype`, `scale` or `offset`. Bands count from 0.
    pub fn of_band(&self, band: u16, role: &str) -> Option<&str> {
        let wanted = [format!(r#"sample="{band}""#), format!(r#"role="{role}""#)];
        let is_it =
            |(attributes, _): &&(String, String)| wanted.iter().all(|own| attributes.contains(own));
        self.0.iter().find(is_it).map(|(_, content)| content.as_str())
    }
}
