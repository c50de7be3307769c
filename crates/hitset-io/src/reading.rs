//! How one input was read, in a line for people and as JSON.

use std::fmt;

use hitset_message::figures::{counted_in_groups, grouped, json_number, percent};
use hitset_message::{Message, quoted};
use serde_json::{Map, Value, json};

use crate::off_road::OffRoad;
use crate::units::Unit;

/// In characters. It keeps a line short however many columns a file has.
const LONGEST_LIST: usize = 70;

/// What an input is to a plan.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Subject {
    Sites,
    #[default]
    Requests,
    Forecast,
    Table,
    Roads,
    Speeds,
    Area,
    Districts,
}

impl Subject {
    /// What each of its rows is.
    pub fn noun(self) -> &'static str {
        match self {
            Self::Sites => "site",
            Self::Requests => "request",
            Self::Forecast => "forecast request",
            Self::Table => "pair",
            Self::Roads => "road",
            Self::Speeds => "speed",
            Self::Area => "polygon",
            Self::Districts => "district",
        }
    }
}

/// Where an input has a role.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Holder {
    Column(String),
    /// The `rows` or the `columns` of a wide table.
    Side(&'static str),
}

/// What a table's values came to.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Values {
    pub unit: Option<Unit>,
    /// The least and the greatest of those that have a route.
    pub range: Option<[f64; 2]>,
    pub in_reach: u64,
}

/// How an input was read: its sheet or layer, how many rows it had, which column had which role, the
/// coordinate system, the unit and the range of a table's values, and what was not used. It displays as
/// one line.
///
/// ```
/// use hitset_io::{Input, SiteTable};
///
/// let depots = SiteTable::read(Input::new("depots", &b"ID,Lat,Lon,Beds\nmill,50,10,4\n"[..]))?;
/// assert_eq!(
///     depots.readings()[0].to_string(),
///     r#"depots: 1 site; id "ID", lon "Lon", lat "Lat" (EPSG:4326); not used: "Beds""#
/// );
/// # Ok::<(), hitset_io::InputError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Reading {
    pub(crate) subject: Subject,
    /// With any part after a `#`.
    pub(crate) name: String,
    pub(crate) count: u64,
    pub(crate) open: u64,
    pub(crate) left_out: u64,
    /// The ids first, and then the place.
    pub(crate) roles: Vec<(String, Holder)>,
    /// How many of the roles are those two.
    pub(crate) place_ends: usize,
    pub(crate) has_ids: bool,
    pub(crate) has_geometry: bool,
    pub(crate) system: Option<String>,
    /// Only for a table that has values.
    pub(crate) values: Option<Values>,
    /// What is unusual in the way that it is written, such as "decimal commas".
    pub(crate) dialect: Vec<String>,
    pub(crate) unused: Vec<String>,
    pub(crate) other_parts: Vec<String>,
    pub(crate) likely_weight: Option<String>,
    /// Only for places that were put on roads.
    pub(crate) off_road: Option<OffRoad>,
    pub(crate) details: Vec<Detail>,
    /// Only for requests that are cells.
    pub(crate) cell_size: Option<CellSize>,
}

/// About how large each cell of a raster, or of some polygons, is.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct CellSize {
    /// Its width and its height.
    pub sides: [f64; 2],
    /// Whether those are in km, and not in the coordinates' unit.
    pub is_km: bool,
}

/// What only some inputs have to say, such as how roads are travelled, in words and as fields.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Detail {
    words: String,
    fields: Map<String, Value>,
}

impl Detail {
    pub fn new<'a>(words: String, fields: impl IntoIterator<Item = (&'a str, Value)>) -> Self {
        Self {
            words,
            fields: fields.into_iter().map(|(key, value)| (key.to_owned(), value)).collect(),
        }
    }
}

impl Reading {
    /// The input's name, with any sheet or layer after a `#`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether the input gave sites.
    pub fn is_of_sites(&self) -> bool {
        self.subject == Subject::Sites
    }

    /// Whether the input gave requests, and not those of a forecast.
    pub fn is_of_requests(&self) -> bool {
        self.subject == Subject::Requests
    }

    /// The header of the column that had a role, such as `id`, `weight` or a table's `value`.
    pub fn header(&self, role: &str) -> Option<&str> {
        match self.roles.iter().find(|(own, _)| own == role)? {
            (_, Holder::Column(header)) => Some(header),
            (_, Holder::Side(_)) => None,
        }
    }

    /// Whether the input gave requests with a radius, a shape or a list of sites of their own.
    pub fn has_own_reach(&self) -> bool {
        let gives_reach = |role: &str| {
            role.starts_with("radius") || matches!(role, "sites" | "scale" | "xmin" | "a")
        };
        self.is_of_requests() && self.roles.iter().any(|(role, _)| gives_reach(role))
    }

    /// Whether the input was a raster.
    pub fn is_raster(&self) -> bool {
        self.details.iter().any(|detail| detail.fields.contains_key("raster"))
    }

    /// The size of the requests, if they are cells.
    pub fn cell_size(&self) -> Option<CellSize> {
        self.cell_size.filter(|_| self.is_of_requests())
    }

    /// The header of an unused column of the requests that looks like weights, and could be read as such.
    pub fn likely_weight(&self) -> Option<&str> {
        self.likely_weight.as_deref().filter(|_| self.subject == Subject::Requests)
    }

    /// The header of an unused column of the requests that is named for their load.
    pub fn likely_load(&self) -> Option<&str> {
        let is_load = |header: &&str| {
            self.subject == Subject::Requests && header.trim().eq_ignore_ascii_case("load")
        };
        self.unused.iter().map(String::as_str).find(is_load)
    }

    /// Takes in the count of a later input that was read in the same way, and says whether it was.
    pub fn absorb(&mut self, later: &Self) -> bool {
        let is_alike = (self.subject, &self.name, &self.roles, &self.details)
            == (later.subject, &later.name, &later.roles, &later.details);
        if is_alike {
            (self.count, self.left_out) =
                (self.count + later.count, self.left_out + later.left_out);
            if let Some((own, more)) = self.off_road.as_mut().zip(later.off_road.as_ref()) {
                own.absorb(more);
            }
        }
        is_alike
    }

    /// The line, which is safe on a terminal.
    pub fn message(&self) -> Message {
        self.account().at(&self.name)
    }

    /// The line without the input's name.
    pub fn account(&self) -> Message {
        let unused = [("not used", &self.unused), ("other parts", &self.other_parts)];
        let unused = unused.into_iter().filter(|(_, names)| !names.is_empty());
        let clauses = [self.counts(), self.columns(), self.dialect.join(", ")]
            .into_iter()
            .chain(self.off_road.as_ref().and_then(OffRoad::account))
            .chain(self.details.iter().map(|detail| detail.words.clone()))
            .chain(unused.map(|(label, names)| format!("{label}: {}", shortened(names))));
        Message::new(clauses.filter(|clause| !clause.is_empty()).collect::<Vec<_>>().join("; "))
    }

    fn counts(&self) -> String {
        let mut counts = vec![counted_in_groups(self.count, self.subject.noun())];
        for (count, label) in [(self.open, "open"), (self.left_out, "left out")] {
            counts.extend((count > 0).then(|| format!("{} {label}", grouped(count))));
        }
        let share = |values: &Values| values.in_reach as f64 / self.count.max(1) as f64;
        counts.extend(
            self.values.as_ref().map(|values| format!("{} in reach", percent(share(values)))),
        );
        counts.join(", ")
    }

    fn columns(&self) -> String {
        let shown = |(role, holder): &(String, Holder)| match holder {
            Holder::Column(header) => format!("{role} {}", quoted(header)),
            Holder::Side(side) => format!("{role}s in {side}"),
        };
        let (place, others) = self.roles.split_at(self.place_ends);
        let has_places =
            matches!(self.subject, Subject::Sites | Subject::Requests | Subject::Forecast);
        let is_numbered = !self.has_ids && has_places && self.count > 0;
        let mut items: Vec<_> = is_numbered.then(|| "ids by row".to_owned()).into_iter().collect();
        items.extend(
            place.iter().map(shown).chain(self.has_geometry.then(|| "geometry".to_owned())),
        );
        if let Some((last, system)) = items.last_mut().zip(self.system.as_ref()) {
            last.push_str(&format!(" ({system})"));
        }
        items.extend(others.iter().map(shown));
        let Some(Values { unit, range, .. }) = &self.values else { return items.join(", ") };
        let has_column = self.roles.iter().any(|(role, _)| role == "value");
        let unit = unit.map_or("no stated unit".to_owned(), |unit| unit.to_string());
        let range = range.map_or(String::new(), |[least, greatest]| {
            format!(", {} to {}", significant(least), significant(greatest))
        });
        format!("{}{} in {unit}{range}", items.join(", "), if has_column { "" } else { ", values" })
    }

    /// Every field, as one object.
    pub fn to_json(&self) -> Value {
        let holder = |holder: &Holder| match holder {
            Holder::Column(header) => json!(header),
            Holder::Side(side) => json!(side),
        };
        let columns: Map<_, _> =
            self.roles.iter().map(|(role, own)| (role.clone(), holder(own))).collect();
        let mut fields = json!({
            "input": format!("{:?}", self.subject).to_lowercase(),
            "name": self.name,
            "count": self.count,
            "columns": columns,
            "unused": self.unused,
            "other_parts": self.other_parts,
            "dialect": self.dialect,
            "text": self.to_string(),
        });
        if !matches!(self.subject, Subject::Table | Subject::Speeds) {
            fields["geometry"] = json!(self.has_geometry);
            fields["crs"] = json!(self.system);
            fields["left_out"] = json!(self.left_out);
        }
        if self.subject == Subject::Sites {
            fields["open"] = json!(self.open);
        }
        if let Some(off_road) = &self.off_road {
            fields["off_road"] = off_road.to_json();
        }
        for (key, value) in self.details.iter().flat_map(|detail| &detail.fields) {
            fields[key] = value.clone();
        }
        if let Some(Values { unit, range, in_reach }) = &self.values {
            fields["in_reach"] = json!(in_reach);
            fields["unit"] = json!(unit.map(|unit| unit.to_string()));
            fields["min"] = json!(range.map(|[least, _]| json_number(least)));
            fields["max"] = json!(range.map(|[_, greatest]| json_number(greatest)));
        }
        fields
    }
}

impl fmt::Display for Reading {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.message().fmt(out)
    }
}

/// A value to four digits, or to the unit.
pub(crate) fn significant(value: f64) -> String {
    let near =
        if value >= 1e3 { value.round() } else { format!("{value:.3e}").parse().unwrap_or(value) };
    grouped(json_number(near))
}

/// As many names as fit, and at least one.
fn shortened(names: &[String]) -> String {
    let mut list = String::new();
    for (count, name) in names.iter().enumerate() {
        let name =
            if name.is_empty() { "a column without a header".to_owned() } else { quoted(name) };
        if count > 0 && list.chars().count() + name.chars().count() > LONGEST_LIST {
            return format!("{list} and {} more", grouped(names.len() - count));
        }
        list.push_str(if count > 0 { ", " } else { "" });
        list.push_str(&name);
    }
    list
}
