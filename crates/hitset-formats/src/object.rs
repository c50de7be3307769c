//! Turns one JSON object into a row: a flat one, or a feature of GeoJSON, Esri JSON or Overpass.

use std::borrow::Cow;
use std::fmt;

use hitset_message::Fault;
use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::Value;
use serde_json::value::RawValue;

use crate::error::json_fault;
use crate::geometry::{from_json, is_geometry_type, stated_in};
use crate::record::{Kind, Record};
use crate::{MAX_COLUMNS, Schema, overpass};

#[derive(serde::Deserialize)]
pub(crate) struct Key<'a>(#[serde(borrow)] Cow<'a, str>);

/// An object's members in order, with their values unparsed, so that numbers keep their digits.
pub(crate) struct Members<'a>(Vec<(Key<'a>, &'a RawValue)>);

impl<'a> Members<'a> {
    pub fn parse(object: &'a str) -> Result<Self, Fault> {
        serde_json::from_str(object).map_err(|error| json_fault(&error))
    }

    pub fn keys(&self) -> Vec<String> {
        self.0.iter().map(|(key, _)| key.0.to_string()).collect()
    }

    /// Each key with the text of its value.
    pub fn into_entries(self) -> impl Iterator<Item = (String, &'a str)> {
        self.0.into_iter().map(|(key, value)| (key.0.into_owned(), value.get()))
    }

    /// Whether a member is an object.
    pub fn has_object(&self, key: &str) -> bool {
        self.get(key).is_some_and(|value| value.starts_with('{'))
    }

    /// The members of a member, of which a missing one has none.
    fn nested(&self, key: &str) -> Result<Self, Fault> {
        self.get(key).map_or(Ok(Self(Vec::new())), Self::parse)
    }

    /// Whether it is a GeoJSON feature. A row may have a `type` too, and any word in it.
    pub fn is_feature(&self) -> bool {
        let has_parts = self.0.iter().any(|(key, _)| key.0 == "geometry" || key.0 == "properties");
        (self.get("type") == Some("\"Feature\"") && has_parts)
            || (self.has_object("geometry") && self.get("properties").is_some())
    }

    pub fn get(&self, wanted: &str) -> Option<&'a str> {
        self.0
            .iter()
            .find(|(key, _)| key.0 == wanted)
            .map(|(_, value)| value.get())
            .filter(|&value| value != "null")
    }
}

impl<'de> Deserialize<'de> for Members<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Collect;
        impl<'de> Visitor<'de> for Collect {
            type Value = Members<'de>;

            fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
                out.write_str("an object")
            }

            fn visit_map<M: MapAccess<'de>>(self, mut map: M) -> Result<Self::Value, M::Error> {
                let mut members = Vec::with_capacity(8);
                while let Some(member) = map.next_entry()? {
                    if members.len() == MAX_COLUMNS {
                        return Err(serde::de::Error::custom(format!(
                            "more than the limit of {MAX_COLUMNS} keys"
                        )));
                    }
                    members.push(member);
                }
                Ok(Members(members))
            }
        }
        deserializer.deserialize_map(Collect)
    }
}

/// The kind of collection that an object stands in.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Dialect {
    /// None, or GeoJSON's.
    #[default]
    Plain,
    Esri,
    Overpass,
}

/// Fills a record from an object. A null is the same as no key.
pub(crate) fn read(
    object: &str,
    dialect: Dialect,
    schema: &dyn Schema,
    record: &mut Record,
) -> Result<(), Fault> {
    let mut members = Members::parse(object)?;
    record.clear();
    let is_geometry = |members: &Members| {
        members.get("type").is_some_and(is_geometry_type)
            && members.get("coordinates").is_some_and(|value| value.starts_with('['))
    };
    if members.is_feature() {
        let mut geometry = members.get("geometry").map(from_json).transpose();
        if let (Ok(Some(geometry)), Some(_)) = (&mut geometry, members.get("crs")) {
            geometry.crs = stated_in(&parsed(object)?);
        }
        record.set_geometry(geometry);
        let mut properties = members.nested("properties")?;
        let is_id = |(key, value): &(Key, &RawValue)| {
            key.0.eq_ignore_ascii_case("id") && value.get() != "null"
        };
        if !properties.0.iter().any(is_id) {
            properties.0.splice(..0, members.0.into_iter().filter(|(key, _)| key.0 == "id"));
        }
        members = properties;
    } else if dialect == Dialect::Esri {
        record.set_geometry(members.get("geometry").map(from_json).transpose());
        members = members.nested("attributes")?;
    } else if dialect == Dialect::Overpass {
        record.set_geometry(overpass::place_of(&parsed(object)?).map(Some));
        let mut tags = members.nested("tags")?;
        for (key, _) in &mut tags.0 {
            key.0 = schema.header_of_tag(std::mem::take(&mut key.0));
        }
        members.0.retain(|(key, _)| key.0 == "id");
        members.0.extend(tags.0);
    } else if is_geometry(&members) {
        record.set_geometry(from_json(object).map(Some));
        members.0.retain(|(key, _)| key.0 != "type" && key.0 != "coordinates");
    }
    members.0.retain(|(_, value)| value.get() != "null");

    record.has_new_keys = !record.keys.iter().eq(members.0.iter().map(|(key, _)| &key.0));
    if record.has_new_keys {
        record.keys = members.keys();
    }
    for (_, value) in members.0 {
        if value.get().starts_with('"') {
            let Key(text) =
                serde_json::from_str(value.get()).map_err(|error| json_fault(&error))?;
            record.push(text.as_bytes(), Kind::Text)?;
        } else {
            record.push(value.get().as_bytes(), Kind::Json)?;
        }
    }
    Ok(())
}

pub(crate) fn parsed(json: &str) -> Result<Value, Fault> {
    serde_json::from_str(json).map_err(|error| json_fault(&error))
}
