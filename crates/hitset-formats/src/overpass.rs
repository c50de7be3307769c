//! The elements of an answer from Overpass: where each is, and which only outline another.

use std::collections::HashSet;

use hitset_message::Fault;
use serde_json::Value;

use crate::Record;
use crate::geometry::{Basis, Drawing, Geometry, Shape};

/// An element's type and number.
type Name = (String, u64);

/// Holds back the elements without tags. A query that recurses lists the corners of each way as nodes,
/// before it or after it, and those are no places of their own.
#[derive(Default)]
pub(crate) struct Untagged {
    /// Each with its line.
    held: Vec<(Name, u64, Record)>,
    members: HashSet<Name>,
}

fn name(kind: &Value, number: &Value) -> Option<Name> {
    Some((kind.as_str()?.to_owned(), number.as_u64()?))
}

impl Untagged {
    /// Takes note of an element, and says whether its row was held back.
    pub fn holds(
        &mut self,
        element: &Value,
        line: u64,
        row: impl FnOnce() -> Result<Record, Fault>,
    ) -> Result<bool, Fault> {
        let (list, node) = (|key| element[key].as_array().into_iter().flatten(), "node".into());
        self.members.extend(list("nodes").filter_map(|number| name(&node, number)));
        self.members.extend(list("members").filter_map(|own| name(&own["type"], &own["ref"])));
        let has_tags = element["tags"].as_object().is_some_and(|tags| !tags.is_empty());
        let Some(own) = name(&element["type"], &element["id"]).filter(|_| !has_tags) else {
            return Ok(false);
        };
        self.held.push((own, line, row()?));
        Ok(true)
    }

    /// The rows that are part of no other element, each with its line, and whether there were others.
    pub fn release(&mut self) -> (Vec<(u64, Record)>, bool) {
        let Self { held, members } = std::mem::take(self);
        let count = held.len();
        let alone = held.into_iter().filter(|(name, ..)| !members.contains(name));
        let rows: Vec<_> = alone.map(|(_, line, row)| (line, row)).collect();
        let has_left_out = rows.len() < count;
        (rows, has_left_out)
    }
}

/// A node's own place, or the middle of a way or a relation.
pub(crate) fn place_of(element: &Value) -> Result<Geometry<Drawing>, Fault> {
    let number = |pointer: &str| element.pointer(pointer)?.as_f64();
    let axis = |name: &str| {
        let middle = || {
            Some(
                (number(&format!("/bounds/min{name}"))? + number(&format!("/bounds/max{name}"))?)
                    / 2.0,
            )
        };
        number(&format!("/{name}")).or_else(|| number(&format!("/center/{name}"))).or_else(middle)
    };
    let at = axis("lon").zip(axis("lat"));
    let at = at.ok_or("the element has no place: end the Overpass query with \"out center;\"")?;
    Ok(Geometry::new(Shape::Point(at.into()), Basis::LonLat))
}
