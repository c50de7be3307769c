//! Puts a row of a layer of roads into OpenStreetMap's tags, so that one profile judges every road.

use std::borrow::Cow;

use hitset_message::{Fault, FaultKind, listed, mention, quoted};
use hitset_roads::Profile;
use serde_json::Value;

use super::one_way::OneWayWords;
use super::speeds::is_in_mph;
use crate::columns::{RoadColumn, RoadRole, normalised};
use crate::rows::RoleCursor;
use crate::units::KM_IN_A_MILE;

/// The other columns that are read as the tags of the same names.
const OTHER_TAGS: [&str; 23] = [
    "access",
    "area",
    "bicycle",
    "cycleway",
    "duration",
    "foot",
    "junction",
    "man_made",
    "maxspeed:backward",
    "maxspeed:forward",
    "motor_vehicle",
    "motorcar",
    "motorroad",
    "oneway:bicycle",
    "railway",
    "route",
    "service",
    "sidewalk",
    "smoothness",
    "surface",
    "tracktype",
    "tunnel",
    "vehicle",
];
/// GDAL puts the tags that have no column here.
const PACKED_TAGS: &str = "other_tags";

/// The columns of the current row that say how its road is travelled.
#[derive(Default)]
pub(super) struct RoadLayout {
    /// By role.
    columns: [Option<usize>; RoadRole::OF_TRAVEL.len()],
    /// Each with its key.
    tags: Vec<(&'static str, usize)>,
}

/// A row's tags, and any speed of its own in km/h.
#[derive(Default)]
pub(super) struct LineTags {
    pub tags: Vec<(Cow<'static, str>, String)>,
    pub kmh: Option<f64>,
}

impl RoadLayout {
    /// Rows of JSON have keys of their own, so there a named column need not be in each.
    pub fn of(rows: &RoleCursor, named: &[RoadColumn]) -> Result<Self, Fault> {
        let headers = &rows.layout.headers;
        let position =
            |wanted: &str| headers.iter().position(|own| normalised(own) == normalised(wanted));
        let mut layout = Self::default();
        for role in RoadRole::OF_TRAVEL {
            layout.columns[role as usize] = match named.iter().rfind(|column| column.role == role) {
                None => role.column_in(headers),
                Some(column) if column.header.is_empty() => None,
                Some(column) if rows.is_json() => position(&column.header),
                Some(column) => {
                    Some(position(&column.header).ok_or_else(|| no_column(column, headers))?)
                }
            };
        }
        // A column called `area` or `route` that is no tag must not pass for one.
        let is_openstreetmaps =
            layout.column(RoadRole::Class).is_none_or(|class| is_of_openstreetmap(&headers[class]));
        let keys = OTHER_TAGS.into_iter().chain([PACKED_TAGS]);
        let keys = keys.filter(|&key| is_openstreetmaps || matches!(key, "access" | "tunnel"));
        layout.tags = keys.filter_map(|key| Some((key, position(key)?))).collect();
        Ok(layout)
    }

    pub fn column(&self, role: RoadRole) -> Option<usize> {
        self.columns[role as usize]
    }

    /// Each role or tag that has a column, with that.
    pub fn in_use(&self) -> impl Iterator<Item = (&'static str, usize)> {
        let roles = RoadRole::OF_TRAVEL
            .into_iter()
            .filter_map(|role| Some((role.name(), self.column(role)?)));
        roles.chain(self.tags.iter().copied())
    }

    /// The row's class in lower case, which is empty if it has none.
    pub fn class(&self, row: &RoleCursor) -> String {
        self.column(RoadRole::Class)
            .map_or(String::new(), |column| cell(row, column).to_lowercase())
    }

    /// All but the class.
    pub fn read(&self, row: &mut RoleCursor, one_way: &mut OneWayWords) -> Result<LineTags, Fault> {
        let mut line = LineTags::default();
        let has_mph = |row: &RoleCursor, column: usize| is_in_mph(&row.layout.headers[column]);
        if let Some(column) = self.column(RoadRole::OneWay) {
            let value = one_way.as_tag(&cell(row, column)).map_err(|fault| {
                format!(
                    "{}; if the column means something else, use {}",
                    fault.text(),
                    mention("road-column oneway=")
                )
            })?;
            line.tags.extend(value.map(|value| ("oneway".into(), value.to_owned())));
        }
        if let Some(column) = self.column(RoadRole::MaxSpeed) {
            let unit = if has_mph(row, column) { " mph" } else { "" };
            line.tags.push(("maxspeed".into(), cell(row, column).replace(',', ".") + unit));
        }
        if let Some(column) =
            self.column(RoadRole::Speed).filter(|&column| row.is_filled_at(column))
        {
            let kmh =
                row.number_at(column)? * if has_mph(row, column) { KM_IN_A_MILE } else { 1.0 };
            // Layers write 0 for a speed that is not known.
            if kmh != 0.0 {
                Profile::check_speed(kmh)?;
                line.kmh = Some(kmh);
            }
        }
        for &(key, column) in self.tags.iter().filter(|&&(_, column)| row.is_filled_at(column)) {
            match (key, cell(row, column)) {
                (PACKED_TAGS, packed) => line.tags.extend(unpacked(&packed)),
                (_, value) if ["F", "0", "false", "False"].contains(&&*value) => {
                    line.tags.push((key.into(), "no".into()))
                }
                (_, value) => line.tags.push((key.into(), value)),
            }
        }
        Ok(line)
    }
}

pub(super) fn no_column(column: &RoadColumn, headers: &[String]) -> Fault {
    let cause = format!("there is no column {} in {}", quoted(&column.header), listed(headers));
    Fault::new(FaultKind::Header, cause)
}

/// Whether a column of classes is OpenStreetMap's own, or Geofabrik's.
pub(super) fn is_of_openstreetmap(header: &str) -> bool {
    matches!(normalised(header).as_str(), "highway" | "fclass")
}

/// A cell's text. Of a list, as OSMnx writes for ways that it has joined, it is the first entry.
fn cell(row: &RoleCursor, column: usize) -> String {
    let text = row.raw_text_at(column);
    // dBASE keeps its booleans as T and F too.
    if let Value::Bool(is_true) =
        row.heading.declared.restore(&row.layout.headers[column], text.as_ref().into())
    {
        return if is_true { "yes" } else { "no" }.to_owned();
    }
    let first = text.strip_prefix('[').and_then(|list| list.split([',', ']']).next());
    first.map_or(&*text, |entry| entry.trim_matches([' ', '\'', '"'])).trim().to_owned()
}

/// The tags in a text such as `"oneway"=>"yes","lanes"=>"2"`.
fn unpacked(packed: &str) -> impl Iterator<Item = (Cow<'static, str>, String)> {
    let pairs =
        packed.trim_matches('"').split("\",\"").filter_map(|pair| pair.split_once("\"=>\""));
    pairs.map(|(key, value)| (key.to_owned().into(), value.to_owned()))
}
