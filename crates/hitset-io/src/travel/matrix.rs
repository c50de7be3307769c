//! JSON matrices, bare or as OSRM and openrouteservice answer, whose rows and columns have no ids but
//! stand in the order of the sites and the requests.

use std::fmt;
use std::io::BufReader;

use hitset_message::Fault;
use serde::de::{self, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};

use super::gathered::Gathered;
use super::scale::Scale;
use crate::columns::{Content, Role};
use crate::rows::RoleCursor;
use crate::units::{Unit, Within};

const MATRICES: [&str; 2] = ["durations", "distances"];
/// How a routing engine's answer starts. The first is OSRM's alone.
const STARTS: [&str; 7] = [
    r#"{"code":"Ok""#,
    r#"{"durations":[["#,
    r#"{"distances":[["#,
    r#"{"sources":[{"#,
    r#"{"destinations":[{"#,
    r#"{"metadata":{"#,
    r#"{"message":""#,
];

/// The first bytes of some JSON, without its spaces.
fn opening(json: &[u8]) -> Vec<u8> {
    json.iter().copied().filter(|byte| !byte.is_ascii_whitespace()).take(32).collect()
}

fn starts_with_any(json: &[u8], starts: &[&str]) -> bool {
    let opening = opening(json);
    starts.iter().any(|known| opening.starts_with(known.as_bytes()))
}

/// Whether some JSON is an array of arrays of numbers, with nothing round it.
fn is_bare(json: &[u8]) -> bool {
    matches!(opening(json)[..], [b'[', b'[', b'0'..=b'9' | b'-' | b'n', ..])
}

/// Whether some JSON starts as a matrix does, and not as a row.
pub(super) fn is_matrix(start: &[u8]) -> bool {
    starts_with_any(start, &STARTS) || is_bare(start)
}

/// What has been read of the answer.
struct Answer<'a> {
    wanted: Option<String>,
    found: Vec<String>,
    /// The key of a matrix that was not wanted.
    passed_over: Option<String>,
    limit: Within,
    is_osrm: bool,
    scale: &'a mut Scale,
    pairs: &'a mut Gathered,
    /// How many rows and columns the matrix has.
    size: [usize; 2],
    has_noise: bool,
    /// What is wrong, if that is not the syntax.
    fault: Option<Fault>,
    report: &'a mut dyn FnMut(),
}

impl Answer<'_> {
    fn refuse<E: de::Error>(&mut self, fault: impl Into<Fault>) -> E {
        self.fault = Some(fault.into());
        E::custom("refused")
    }

    /// Durations are in seconds. Distances are in metres unless openrouteservice was asked for another unit.
    fn start_matrix(&mut self, key: &str) -> Result<(), Fault> {
        let of_distances = self.is_osrm.then_some(Unit::Metre);
        self.scale.heed_stated(if key == MATRICES[0] { Some(Unit::Second) } else { of_distances });
        self.pairs.set_limit(self.scale.limit(self.limit, "the matrix", key)?);
        Ok(())
    }

    fn add_row(&mut self, values: Vec<Option<f64>>) -> Result<(), Fault> {
        let [row, width] = self.size;
        if row > 0 && values.len() != width {
            return Err(format!("row {} of the matrix is not as long as the first", row + 1).into());
        }
        self.size = [row + 1, values.len()];
        for (column, number) in values.into_iter().enumerate() {
            let number = number.unwrap_or(f64::INFINITY);
            let value = self.scale.of_number(number);
            if value.is_none() && !Scale::is_noise(number, true) {
                let refusal = Scale::refusal_of(number);
                return Err(format!(
                    "the value {number} in row {} of the matrix {refusal}",
                    row + 1
                )
                .into());
            }
            self.has_noise |= value.is_none();
            self.pairs.add([row, column], value.unwrap_or(0.0), 1)?;
        }
        Ok(())
    }
}

impl<'de> Visitor<'de> for &mut Answer<'_> {
    type Value = ();

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a matrix")
    }

    fn visit_map<M: MapAccess<'de>>(self, mut members: M) -> Result<(), M::Error> {
        while let Some(key) = members.next_key::<String>()? {
            let is_wanted = self.wanted.as_ref().is_none_or(|wanted| key.starts_with(wanted));
            let is_candidate = is_wanted && MATRICES.contains(&key.as_str());
            if is_candidate && self.found.is_empty() {
                self.start_matrix(&key).map_err(|fault| self.refuse(fault))?;
                members.next_value_seed(&mut *self)?;
            } else {
                members.next_value::<IgnoredAny>()?;
            }
            match is_candidate {
                true => self.found.push(key),
                false if MATRICES.contains(&key.as_str()) => self.passed_over = Some(key),
                false => {}
            }
        }
        Ok(())
    }

    fn visit_seq<S: SeqAccess<'de>>(self, mut rows: S) -> Result<(), S::Error> {
        while let Some(values) = rows.next_element::<Vec<Option<f64>>>()? {
            self.add_row(values).map_err(|fault| self.refuse(fault))?;
            (self.report)();
        }
        Ok(())
    }
}

impl<'de> DeserializeSeed<'de> for &mut Answer<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_seq(self)
    }
}

/// What a routing engine's answer had.
pub(super) struct Gleaned {
    /// `durations` or `distances`. A bare matrix has none.
    pub key: Option<String>,
    /// How many rows and columns the matrix has.
    pub size: [usize; 2],
    /// Some value just below 0 was taken for 0.
    pub has_noise: bool,
}

pub(super) fn gather(
    table: &mut RoleCursor,
    limit: Within,
    scale: &mut Scale,
    pairs: &mut Gathered,
    progress: &mut dyn FnMut(u64),
) -> Result<Gleaned, Fault> {
    let by_limit = limit.unit.map(|unit| MATRICES[usize::from(!unit.is_time())].to_owned());
    let wanted = table.named(Role::Value).map(|name| name.header().to_lowercase()).or(by_limit);
    let is_osrm = starts_with_any(table.cursor.unread_start(), &STARTS[..1]);
    let is_bare = is_bare(table.cursor.unread_start());
    if is_bare {
        if let Some(name) = table.named(Role::Value) {
            let setting = Content::Travel.naming("value", name.header());
            return Err(format!("the file is one bare matrix, so {setting} has no use").into());
        }
        pairs.set_limit(scale.limit(limit, "the matrix", "")?);
    }
    let meter = table.heading.meter.clone();
    let report = &mut || progress(meter.bytes());
    let mut answer = Answer {
        wanted,
        found: Vec::new(),
        passed_over: None,
        limit,
        is_osrm,
        scale,
        pairs,
        size: [0; 2],
        has_noise: false,
        fault: None,
        report,
    };
    let mut json = serde_json::Deserializer::from_reader(BufReader::new(table.cursor.take_rest()));
    let read = match is_bare {
        true => json.deserialize_seq(&mut answer),
        false => json.deserialize_map(&mut answer),
    };
    let read = read.and_then(|()| json.end());
    let Answer { mut found, passed_over, size, has_noise, fault, .. } = answer;
    read.map_err(|error| fault.unwrap_or_else(|| format!("bad JSON: {error}").into()))?;
    let [durations, distances] = MATRICES.map(|key| Content::Travel.naming("value", key));
    let cause = match (found.pop(), found.is_empty(), passed_over) {
        (key, true, _) if key.is_some() || is_bare => return Ok(Gleaned { key, size, has_noise }),
        (Some(_), ..) => format!("has two matrices; choose with {durations} or {distances}"),
        (None, _, Some(other)) => format!("has no such matrix, but only {other}"),
        (None, _, None) => "has no matrix of durations or distances".to_owned(),
    };
    Err(format!("the routing engine's answer {cause}").into())
}
