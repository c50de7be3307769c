//! The JSON matrices of OSRM and openrouteservice, whose rows and columns have no ids but stand in
//! the order of the sites and the requests.

use std::fmt;
use std::io::BufReader;

use hitset_message::{Fault, quoted};
use hitset_model::Dictionary;
use serde::de::{self, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};

use super::gathered::Gathered;
use super::parties::{Parties, Party};
use crate::columns::{Content, Role};
use crate::rows::RoleCursor;

const MATRICES: [&str; 2] = ["durations", "distances"];

/// Whether some JSON starts as a routing engine's answer does, and not as a row.
pub(super) fn is_matrix(start: &[u8]) -> bool {
    const STARTS: [&str; 7] = [
        r#"{"code":"Ok""#,
        r#"{"durations":[["#,
        r#"{"distances":[["#,
        r#"{"sources":[{"#,
        r#"{"destinations":[{"#,
        r#"{"metadata":{"#,
        r#"{"message":""#,
    ];
    let start: Vec<_> =
        start.iter().copied().filter(|byte| !byte.is_ascii_whitespace()).take(32).collect();
    STARTS.iter().any(|known| start.starts_with(known.as_bytes()))
}

/// What has been read of the answer.
struct Answer<'a> {
    wanted: Option<String>,
    found: Vec<String>,
    pairs: &'a mut Gathered,
    /// How many rows and columns the matrix has.
    size: [usize; 2],
    report: &'a mut dyn FnMut(),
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
                members.next_value_seed(&mut *self)?;
            } else {
                members.next_value::<IgnoredAny>()?;
            }
            self.found.extend(is_candidate.then_some(key));
        }
        Ok(())
    }

    fn visit_seq<S: SeqAccess<'de>>(self, mut rows: S) -> Result<(), S::Error> {
        while let Some(values) = rows.next_element::<Vec<Option<f64>>>()? {
            let [row, width] = self.size;
            let refuse =
                |cause: &str| de::Error::custom(format!("row {} of the matrix {cause}", row + 1));
            if row > 0 && values.len() != width {
                return Err(refuse("is not as long as the first"));
            }
            self.size = [row + 1, values.len()];
            for (column, value) in values.into_iter().enumerate() {
                if value.is_some_and(|value| value < 0.0) {
                    return Err(refuse("has a negative value"));
                }
                let added = self.pairs.add([row, column], value.unwrap_or(f64::INFINITY), 1);
                added.map_err(|fault| de::Error::custom(fault.text()))?;
            }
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

/// Gathers the pairs, and gives the party of the rows and a note. A trial cannot tell those.
pub(super) fn gather(
    table: &mut RoleCursor,
    named_rows: Option<Party>,
    parties: &Parties,
    pairs: &mut Gathered,
    progress: &mut dyn FnMut(u64),
) -> Result<Option<(Party, String)>, Fault> {
    let wanted = table.named(Role::Value).map(|name| name.header().to_lowercase());
    let meter = table.heading.meter.clone();
    let report = &mut || progress(meter.bytes());
    let mut answer = Answer { wanted, found: Vec::new(), pairs, size: [0; 2], report };
    let mut json = serde_json::Deserializer::from_reader(BufReader::new(table.cursor.take_rest()));
    json.deserialize_map(&mut answer)
        .and_then(|()| json.end())
        .map_err(|error| format!("bad JSON: {error}"))?;
    let Answer { found, size, .. } = answer;
    let [matrix] = found.as_slice() else {
        let [durations, distances] = MATRICES.map(|key| Content::Travel.naming("value", key));
        let fault = if found.is_empty() { "has no such matrix" } else { "has two matrices" };
        return Err(format!(
            "the routing engine's answer {fault}; choose with {durations} or {distances}"
        )
        .into());
    };

    if parties.occasion.is_trial {
        return Ok(None);
    }
    let requests = parties.ids(Party::Requests).ok_or(
        "the matrix has no ids and goes by the requests' order, so they must come from a file",
    )?;
    let counts = [parties.sites.texts().len(), requests.texts().len()];
    let fits = |rows: &Party| {
        size == [counts[*rows as usize], counts[rows.other() as usize]]
            && named_rows.is_none_or(|named| named == *rows)
    };
    let rows = match Party::BOTH.into_iter().filter(fits).collect::<Vec<_>>().as_slice() {
        [only] => *only,
        [] => {
            let ([rows, columns], [sites, requests]) = (size, counts);
            return Err(format!("the matrix has {rows} rows and {columns} columns, which does not fit {sites} sites and {requests} requests").into());
        }
        _ => return Err(ask_for_rows()),
    };
    for (side, party) in [rows, rows.other()].into_iter().enumerate() {
        let ids = if party == Party::Sites { parties.sites } else { requests };
        name_side(pairs, side, ids.texts().iter())?;
    }
    let unit = if matrix == MATRICES[0] { ", which are in seconds," } else { "" };
    Ok(Some((
        rows,
        format!(
            "the {matrix}{unit} have no ids, so the rows were taken for the {}s and the columns for the {}s, in their files' order",
            rows.noun(),
            rows.other().noun()
        ),
    )))
}

/// Gives the positions on one side of a matrix their ids.
pub(super) fn name_side(
    pairs: &mut Gathered,
    side: usize,
    ids: impl Iterator<Item: AsRef<str>>,
) -> Result<(), Fault> {
    pairs.sides[side] = Dictionary::default();
    for (position, id) in ids.enumerate() {
        if pairs.sides[side].number(id.as_ref()) != position {
            let id = quoted(id.as_ref());
            return Err(format!(
                "the matrix goes by the requests' order, so the id {id} cannot repeat"
            )
            .into());
        }
    }
    Ok(())
}

pub(super) fn ask_for_rows() -> Fault {
    let [rows, columns] = ["rows", "columns"].map(|side| Content::Travel.naming("site", side));
    format!("both the rows and the columns could be the sites; say which with {rows} or {columns}")
        .into()
}
