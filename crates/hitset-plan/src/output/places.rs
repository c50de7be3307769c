//! Where each open site is and what it came from, for plans whose sites no one file has.

use hitset_io::SiteTable;
use hitset_message::figures::json_number;
use hitset_model::{Answer, SiteId};
use serde_json::{Value, json};

/// The field `places`, unless every site is from the file of candidates.
pub(crate) fn field(answer: &Answer, table: &SiteTable) -> Option<(&'static str, Value)> {
    if !table.has_made_sites() {
        table.source(table.sites().ids().next()?)?;
    }
    let axes = if table.is_stated_in_degrees() { ["lon", "lat"] } else { ["x", "y"] };
    let object = |&site: &SiteId| {
        let named = [("id", json!(table.id(site))), ("source", json!(table.source(site)))];
        let coordinates = table.stated_points()[site.index()].xy().map(json_number);
        named
            .into_iter()
            .chain(axes.into_iter().zip(coordinates).filter(|_| table.has_places()))
            .collect::<Value>()
    };
    Some(("places", answer.open_in_order().iter().map(object).collect()))
}
