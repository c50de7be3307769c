//! Where each open site is and what it came from, for plans whose sites no one file has.

use hitset_io::SiteTable;
use hitset_message::figures::json_number;
use hitset_model::{Answer, SiteId};
use serde_json::{Value, json};

/// The field `places`, unless every site is from the file of candidates.
pub(crate) fn field(answer: &Answer, site_table: &SiteTable) -> Option<(&'static str, Value)> {
    if !site_table.has_made_sites() {
        site_table.source(site_table.sites().ids().next()?)?;
    }
    let axes = if site_table.is_stated_in_degrees() { ["lon", "lat"] } else { ["x", "y"] };
    let object = |&site: &SiteId| {
        let named =
            [("id", json!(site_table.id(site))), ("source", json!(site_table.source(site)))];
        let coordinates = site_table.stated_points()[site.index()].xy().map(json_number);
        named
            .into_iter()
            .chain(axes.into_iter().zip(coordinates).filter(|_| site_table.has_places()))
            .collect::<Value>()
    };
    Some(("places", answer.open_in_order().iter().map(object).collect()))
}
