//! Tells a JSON collection of rows from a row that merely has a list in it.

use hitset_message::{Fault, FaultKind, quoted};
use serde_json::Value;

use crate::geometry::stated_in;
use crate::object::{Dialect, Members, parsed};
use crate::{LAYER_MARK, PlaceColumns, Schema};

/// Where GeoJSON and Esri, Overpass and GraphHopper keep their rows.
const USUAL_KEYS: [&str; 3] = ["features", "elements", "polygons"];

/// Where WFS, OGC APIs and data portals say how many rows there are in all.
const TOTALS: [&str; 5] = ["numberMatched", "totalFeatures", "total_count", "totalCount", "nhits"];

/// Whether an object's own keys give a place, so that it is a row whatever else it has.
pub(crate) fn is_row(object: &Members, schema: &dyn Schema) -> bool {
    let has_place = schema.judge(&object.keys()).place == PlaceColumns::Named;
    object.get("type") != Some("\"FeatureCollection\"") && (has_place || object.is_feature())
}

/// The dialect of a list that starts with `first`, if its elements could be rows. `before` is the
/// text up to the list's bracket.
pub(crate) fn dialect(before: &str, first: &str, schema: &dyn Schema) -> Option<Dialect> {
    let first = Members::parse(first).ok()?;
    let key = before.trim_end().strip_suffix(':')?.trim_end().rsplit('"').nth(1)?;
    match key {
        _ if first.is_feature() => Some(Dialect::Plain),
        "features" if first.has_object("attributes") => Some(Dialect::Esri),
        "features" => Some(Dialect::Plain),
        "elements" if first.get("type").is_some() => Some(Dialect::Overpass),
        // Places under any other key are rows only if what holds them has no id of its own.
        _ => (is_row(&first, schema) && !before.contains("\"id\"")).then_some(Dialect::Plain),
    }
}

/// Whether a whole object is a collection without rows.
pub(crate) fn is_empty(object: &str, schema: &dyn Schema) -> bool {
    let Ok(members) = Members::parse(object) else { return false };
    let is_empty_list = |list: &str| list.bytes().filter(|b| !b.is_ascii_whitespace()).eq(*b"[]");
    let is_declared = members.get("type") == Some("\"FeatureCollection\"");
    let fit = schema.judge(&members.keys());
    let is_like_a_row = fit.place != PlaceColumns::None || fit.has_id || members.is_feature();
    USUAL_KEYS.iter().filter_map(|key| members.get(key)).any(is_empty_list)
        && (is_declared || !is_like_a_row)
}

/// What a collection says before its rows, or after them.
#[derive(Debug, Default)]
pub(crate) struct About {
    pub crs: Option<String>,
    /// The server that sent it stopped early.
    pub is_incomplete: bool,
    /// How many rows the server says that it has in all.
    pub total: Option<u64>,
    /// It links to a further page.
    pub has_next_page: bool,
    /// The key of another list of rows.
    rival: Option<String>,
}

impl About {
    /// From the members round the rows, made into a whole object.
    pub fn read(json: &str, schema: &dyn Schema) -> Result<Self, Fault> {
        let mut about = Self::default();
        about.gather(&parsed(json)?, None, schema);
        let Some(key) = about.rival else { return Ok(about) };
        let cause = format!(
            "the JSON has more than one list of features, such as that under {}; name the one that is meant by its key, as FILE{LAYER_MARK}KEY",
            quoted(&key)
        );
        Err(Fault::new(FaultKind::Setting, cause))
    }

    /// `object` is on the way from the top to the rows, or beside it under a key.
    fn gather(&mut self, object: &Value, own_key: Option<&str>, schema: &dyn Schema) {
        let is_on_the_way = |object: &Value| {
            let keys = USUAL_KEYS.iter().chain(&[""]);
            keys.filter_map(|key| object.get(key)).any(|value| !value.is_null())
        };
        let is_error = |remark: &str| remark.starts_with("runtime error");
        self.crs = stated_in(object).or(self.crs.take());
        self.is_incomplete |= object["exceededTransferLimit"] == true
            || object["properties"]["exceededTransferLimit"] == true
            || object["remark"].as_str().is_some_and(is_error);
        self.total = TOTALS.iter().find_map(|key| object[key].as_u64()).or(self.total);
        let mut links = object["links"].as_array().into_iter().flatten();
        self.has_next_page |= object["next"].is_string() || links.any(|link| link["rel"] == "next");
        let has_place = |first: &serde_json::Map<_, _>| {
            schema.judge(&first.keys().cloned().collect::<Vec<_>>()).place == PlaceColumns::Named
        };
        for (key, member) in object.as_object().into_iter().flatten() {
            if member[0]["geometry"].is_object() || member[0].as_object().is_some_and(has_place) {
                let named = own_key.filter(|own| !own.is_empty() && USUAL_KEYS.contains(&&**key));
                self.rival = Some(named.unwrap_or(key).to_owned());
            }
            if is_on_the_way(member) {
                self.gather(member, Some(key), schema);
            }
        }
    }
}

/// The keys of a whole JSON object that have lists or objects, each with its text. Those within a
/// member follow it.
pub(crate) fn keyed_parts(json: &str, depth: usize) -> Result<Vec<(String, &str)>, Fault> {
    const DEEPEST: usize = 3;
    let mut parts = Vec::new();
    for (key, value) in Members::parse(json)?.into_entries() {
        if value.starts_with(['[', '{']) {
            parts.push((key, value));
        }
        let is_collection = || Members::parse(value).is_ok_and(|own| own.get("features").is_some());
        if value.starts_with('{') && depth < DEEPEST && !is_collection() {
            parts.extend(keyed_parts(value, depth + 1)?);
        }
    }
    Ok(parts)
}
