//! Cuts JSON Lines, a JSON array or a GeoJSON collection into objects, and an object into fields.

use std::borrow::Cow;
use std::fmt;

use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use crate::delimited::{Extent, Fields};
use crate::error::{Fault, json_fault, quoted};
use crate::geometry::Geometry;
use crate::source::{Source, line_ends, text};
use crate::{MAX_COLUMNS, MAX_NESTING};

/// GeoJSON text sequences put this byte before each object.
const RECORD_SEPARATOR: u8 = 0x1e;

/// Whether some first bytes are JSON, or `None` if it is too early to tell.
pub(crate) fn is_json(bytes: &[u8]) -> Option<bool> {
    match bytes.trim_ascii_start() {
        [] => None,
        [b'[', rest @ ..] => Some(matches!(rest.trim_ascii_start().first()?, b'{' | b']')),
        [first, ..] => Some(matches!(*first, b'{' | RECORD_SEPARATOR)),
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Place {
    #[default]
    Top,
    Array,
    Features,
    /// In what is left of a collection after its features.
    Tail,
}

/// Finds where objects end, without parsing them. It picks up where it left off, so a long object
/// that arrives in pieces is scanned once.
#[derive(Debug, Default)]
pub(crate) struct Scanner {
    place: Place,
    scanned: usize,
    depth: usize,
    in_string: bool,
    escaped: bool,
    after_cr: bool,
    spans_lines: bool,
    /// The first object stood on one line, so every other must too.
    one_per_line: bool,
    seen_object: bool,
    /// The collection says that its coordinates are not longitude and latitude.
    pub is_planar: bool,
}

enum Stop {
    Closed,
    Features,
}

impl Scanner {
    /// Consumes what precedes the next object and gives its extent, or `None` if it is not all there.
    pub fn next_object(&mut self, source: &mut Source) -> Result<Option<Extent>, Fault> {
        while self.depth > 0 || self.skip_to_object(source)? {
            let Some(stop) = self.scan(source.bytes())? else { break };
            let bytes = &source.bytes()[..std::mem::take(&mut self.scanned)];
            let extent = Extent {
                bytes: bytes.len(),
                lines: if self.spans_lines { line_ends(bytes) } else { 0 },
            };
            match (stop, self.place) {
                (Stop::Features, _) => {
                    self.is_planar = declares_planar(&format!("{}]}}", text(bytes)))?;
                    (self.place, self.depth) = (Place::Features, 0);
                }
                (Stop::Closed, Place::Tail) => {
                    if declares_planar(&format!("{{\"\":0{}", text(bytes)))? && !self.is_planar {
                        return Err("the collection names a projected crs after its features; move it before them".into());
                    }
                    self.place = Place::Top;
                }
                (Stop::Closed, _) => {
                    self.one_per_line |=
                        !self.seen_object && self.place == Place::Top && !self.spans_lines;
                    self.seen_object = true;
                    return Ok(Some(extent));
                }
            }
            source.consume(extent.bytes, extent.lines);
        }
        if source.at_end && (self.depth > 0 || self.place != Place::Top) {
            return Err("the JSON is cut off: a brace, bracket or quote is never closed".into());
        }
        Ok(None)
    }

    fn skip_to_object(&mut self, source: &mut Source) -> Result<bool, Fault> {
        self.spans_lines = false;
        while let Some(&byte) = source.bytes().first() {
            let ends_line = byte == b'\r' || (byte == b'\n' && !self.after_cr);
            self.after_cr = byte == b'\r';
            match (byte, self.place) {
                (b'{', _) => return Ok(true),
                (b'[', Place::Top) => self.place = Place::Array,
                (b']', Place::Array) => self.place = Place::Top,
                (b']', Place::Features) => {
                    source.consume(1, 0);
                    (self.place, self.depth) = (Place::Tail, 1);
                    return Ok(true);
                }
                (b' ' | b'\t' | b'\n' | b'\r' | b',' | RECORD_SEPARATOR, _) => {}
                _ => {
                    let found = source.bytes().split(|&b| b == b'\n').next().unwrap_or_default();
                    return Err(format!(
                        "expected a JSON object, but found {}",
                        quoted(&text(found))
                    )
                    .into());
                }
            }
            source.consume(1, ends_line.into());
        }
        Ok(false)
    }

    fn scan(&mut self, bytes: &[u8]) -> Result<Option<Stop>, Fault> {
        while let Some(&byte) = bytes.get(self.scanned) {
            let before = &bytes[..self.scanned];
            self.scanned += 1;
            match byte {
                b'\n' | b'\r' => {
                    // A pretty-printer does not end an object's first line on a bare value.
                    let looks_cut = !self.spans_lines
                        && self.place == Place::Top
                        && !before.trim_ascii_end().last().is_some_and(|b| b",:{[]}".contains(b));
                    if self.in_string || self.one_per_line || looks_cut {
                        return Err(
                            "the line ends inside a JSON object: a brace or a quote is not closed"
                                .into(),
                        );
                    }
                    self.spans_lines = true;
                }
                _ if self.escaped => self.escaped = false,
                b'"' => self.in_string = !self.in_string,
                _ if self.in_string => self.escaped = byte == b'\\',
                b'[' if self.depth == 1
                    && self.place == Place::Top
                    && !self.seen_object
                    && follows_key(before, b"\"features\"") =>
                {
                    return Ok(Some(Stop::Features));
                }
                b'{' | b'[' if self.depth == MAX_NESTING => {
                    return Err(format!(
                        "the JSON is nested deeper than the limit of {MAX_NESTING} levels"
                    )
                    .into());
                }
                b'{' | b'[' => self.depth += 1,
                b'}' | b']' => {
                    self.depth -= 1;
                    if self.depth == 0 {
                        return Ok(Some(Stop::Closed));
                    }
                }
                _ => {}
            }
        }
        Ok(None)
    }
}

fn follows_key(before: &[u8], key: &[u8]) -> bool {
    before
        .trim_ascii_end()
        .strip_suffix(b":")
        .is_some_and(|rest| rest.trim_ascii_end().ends_with(key))
}

/// Whether a collection's members have the `crs` of older GeoJSON, as null or as a projected system.
fn declares_planar(object: &str) -> Result<bool, Fault> {
    const GEOGRAPHIC: [&str; 6] = ["CRS84", "CRS83", "4326", "4269", "4258", "4283"];
    let is_planar =
        |crs: &RawValue| !GEOGRAPHIC.iter().any(|name| crs.get().contains(&format!(":{name}\"")));
    Ok(Members::parse(object)?.0.iter().any(|(key, crs)| key.0 == "crs" && is_planar(crs)))
}

#[derive(serde::Deserialize)]
struct Key<'a>(#[serde(borrow)] Cow<'a, str>);

/// An object's members in order, with their values unparsed, so that numbers keep their digits.
struct Members<'a>(Vec<(Key<'a>, &'a RawValue)>);

impl<'a> Members<'a> {
    fn parse(object: &'a str) -> Result<Self, Fault> {
        serde_json::from_str(object).map_err(|error| json_fault(&error))
    }

    fn get(&self, wanted: &str) -> Option<&'a str> {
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

/// What an object has beyond its fields.
#[derive(Debug, Default)]
pub(crate) struct Object {
    pub keys: Vec<String>,
    /// Whether the keys differ from the last object's.
    pub has_new_keys: bool,
    /// By field: whether its value was a string.
    pub is_string: Vec<bool>,
    pub geometry: Option<Geometry>,
}

impl Object {
    /// Reads a flat object, or a GeoJSON feature or geometry. A null is the same as no key.
    pub fn read(&mut self, object: &str, fields: &mut Fields) -> Result<(), Fault> {
        let mut members = Members::parse(object)?;
        self.geometry = None;
        let has_geometry = members.get("geometry").is_some_and(|value| value.starts_with('{'));
        if members.get("type") == Some("\"Feature\"")
            || has_geometry && members.get("properties").is_some()
        {
            self.geometry = Some(Geometry::from_geojson(
                members.get("geometry").ok_or("the feature has no geometry")?,
            )?);
            let mut properties =
                members.get("properties").map_or(Ok(Members(Vec::new())), Members::parse)?;
            if !properties
                .0
                .iter()
                .any(|(key, value)| key.0.eq_ignore_ascii_case("id") && value.get() != "null")
            {
                properties.0.splice(..0, members.0.into_iter().filter(|(key, _)| key.0 == "id"));
            }
            members = properties;
        } else if members.get("type").is_some() && members.get("coordinates").is_some() {
            self.geometry = Some(Geometry::from_geojson(object)?);
            members.0.retain(|(key, _)| key.0 != "type" && key.0 != "coordinates");
        }
        members.0.retain(|(_, value)| value.get() != "null");

        self.has_new_keys = !self.keys.iter().eq(members.0.iter().map(|(key, _)| &key.0));
        if self.has_new_keys {
            self.keys = members.0.iter().map(|(key, _)| key.0.to_string()).collect();
        }
        fields.start_copy();
        self.is_string.clear();
        for (_, value) in members.0 {
            let is_string = value.get().starts_with('"');
            let value = if is_string {
                serde_json::from_str(value.get())
            } else {
                Ok(Key(value.get().into()))
            };
            fields.push_copy(value.map_err(|error| json_fault(&error))?.0.as_bytes())?;
            self.is_string.push(is_string);
        }
        Ok(())
    }
}
