//! The objects of an extract that have some tag, as a layer with one place for each.

use std::collections::{HashMap, HashSet};

use hitset_message::figures::counted_in_groups;
use hitset_message::{Fault, FaultKind, quoted};

use super::Extract;
use super::element::{Element, Kind, Tags};
use super::outline::{Centre, centre, in_degrees};
use super::sweep::Sweeper;
use super::ways::Unplaced;
use crate::{Basis, Geometry, Layer, MAX_COLUMNS, Record, Records, Schema, Shape};

/// The types of relation whose ways outline an area.
const AREA_TYPES: [&str; 2] = ["multipolygon", "boundary"];
/// Stands between the keys and values of an object's tags. XML cannot hold it.
const SEPARATOR: char = '\0';

/// `KEY`, or `KEY=VALUE`, where the value may be several with commas between them.
struct Selector<'a> {
    key: &'a str,
    values: Option<&'a str>,
}

impl<'a> Selector<'a> {
    fn new(text: &'a str) -> Self {
        match text.split_once('=') {
            Some((key, "*")) => Self { key, values: None },
            Some((key, values)) => Self { key, values: Some(values) },
            None => Self { key: text, values: None },
        }
    }

    /// The tags in one text, if they match.
    fn tags_of(&self, tags: &Tags) -> Option<Box<str>> {
        let &(_, own) = tags.iter().find(|(key, _)| *key == self.key)?;
        let is_a_match = self.values.map_or(own != "no", |wanted| {
            let is_wanted = |value: &str| wanted.split(',').any(|each| each.trim() == value.trim());
            own == wanted || own.split(';').any(is_wanted)
        });
        is_a_match.then(|| {
            let texts = tags.iter().flat_map(|&(key, value)| [key, value]);
            let texts: Vec<_> = texts.map(|text| text.replace(SEPARATOR, "")).collect();
            texts.join(SEPARATOR.encode_utf8(&mut [0; 4])).into()
        })
    }
}

struct Object {
    kind: Kind,
    id: i64,
    tags: Box<str>,
    place: [f64; 2],
}

impl Object {
    fn tags(&self) -> impl Iterator<Item = (&str, &str)> {
        let mut texts = self.tags.split(SEPARATOR);
        std::iter::from_fn(move || texts.next().zip(texts.next()))
    }
}

#[derive(Default)]
struct Found {
    objects: Vec<Object>,
    /// These count the objects that have only some of their outline, or none.
    partial: u64,
    placeless: u64,
    /// Relations that are no areas, such as routes.
    other_relations: u64,
}

impl Found {
    fn add(&mut self, kind: Kind, id: i64, tags: Box<str>, centre: Option<Centre>) {
        match centre {
            Some(Centre { place, is_of_a_part }) => {
                self.partial += u64::from(is_of_a_part);
                self.objects.push(Object { kind, id, tags, place });
            }
            None => self.placeless += 1,
        }
    }

    fn remarks(&self) -> impl Iterator<Item = String> {
        let remarks = [
            (
                self.partial,
                "object",
                "cut by the extract's edge; each is placed by its part inside",
            ),
            (self.placeless, "object", "with no node in the extract, and left out"),
            (self.other_relations, "relation", "other than multipolygons, and left out"),
        ];
        let applying = remarks.into_iter().filter(|&(count, ..)| count > 0);
        applying
            .map(|(count, noun, rest)| format!("it has {} {rest}", counted_in_groups(count, noun)))
    }
}

/// A relation that matches, with the ids of its ways if it is an area.
type Relation = (i64, Box<str>, Option<Vec<i64>>);

fn find(sweeper: &mut Sweeper, selector: &Selector) -> Result<Found, Fault> {
    let mut relations = Vec::new();
    let gather = |own: &mut Vec<Relation>, relation: &Element| {
        let is_area =
            relation.tags.iter().any(|(key, value)| *key == "type" && AREA_TYPES.contains(value));
        let tags = selector.tags_of(relation.tags);
        own.extend(tags.map(|tags| (relation.id, tags, is_area.then(|| relation.parts.to_vec()))));
    };
    sweeper.sweep(Kind::Relation, gather, |own| relations.extend(own))?;
    let members: HashSet<i64> =
        relations.iter().flat_map(|(.., ways)| ways).flatten().copied().collect();
    let Unplaced { ways, nodes, numbering } = Unplaced::choose(sweeper, |way| {
        let tags = selector.tags_of(way.tags);
        (tags.is_some() || members.contains(&way.id)).then_some(tags)
    })?;
    let (positions, objects) = numbering.locate(sweeper, |node, _| {
        let (tags, place) = (selector.tags_of(node.tags)?, in_degrees(node.position));
        Some(Object { kind: Kind::Node, id: node.id, tags, place })
    })?;

    let mut found = Found { objects, ..Found::default() };
    for (id, tags, member_ids) in relations {
        let Some(member_ids) = member_ids else {
            found.other_relations += 1;
            continue;
        };
        let nodes_of = |id: &i64| Some(nodes.get(ways.binary_search_by_key(id, |way| way.0).ok()?));
        let outline: Vec<_> = member_ids.iter().filter_map(nodes_of).collect();
        let lacks_ways = outline.len() < member_ids.len();
        let centre = centre(&outline, &positions);
        let centre =
            centre.map(|own| Centre { is_of_a_part: own.is_of_a_part || lacks_ways, ..own });
        found.add(Kind::Relation, id, tags, centre);
    }
    for ((id, tags), own_nodes) in ways.into_iter().zip(nodes.iter()) {
        if let Some(tags) = tags {
            found.add(Kind::Way, id, tags, centre(&[own_nodes], &positions));
        }
    }
    found.objects.sort_by_key(|object| (object.kind, object.id));
    found.objects.dedup_by_key(|object| (object.kind, object.id));
    Ok(found)
}

impl Extract {
    /// The objects that a selector such as `amenity=school` or `building` names.
    pub(crate) fn layer(&self, selector: &str, schema: &dyn Schema) -> Result<Layer, Fault> {
        let found =
            self.sweeping(&mut |_| {}, |sweeper| find(sweeper, &Selector::new(selector)))?;
        if found.objects.is_empty() {
            let cause = match found.placeless {
                0 => format!("no node, way or multipolygon in it has the tag {}", quoted(selector)),
                _ => "the objects with that tag have none of their nodes in the extract".to_owned(),
            };
            return Err(Fault::new(FaultKind::Content, cause));
        }
        let keys = commonest_keys(&found.objects);
        let headers = keys.iter().map(|key| schema.header_of_tag(key.into()).into_owned());
        let headers = ["id".to_owned()].into_iter().chain(headers).collect();
        let remarks: Vec<_> = found.remarks().chain(self.doubt_about_its_end()).collect();
        let rows = ObjectRecords {
            objects: found.objects.into_iter(),
            columns: keys.into_iter().zip(0..).collect(),
        };
        let layer = Layer { has_types: false, ..Layer::new(headers, rows) }.placed(true, None);
        Ok(remarks.into_iter().fold(layer, |layer, remark| layer.remarking(Some(remark))))
    }
}

/// As many as there may be columns for. With the commonest first, most rows end after a few cells.
fn commonest_keys(objects: &[Object]) -> Vec<String> {
    let mut counts = HashMap::<&str, u64>::new();
    objects.iter().flat_map(Object::tags).for_each(|(key, _)| *counts.entry(key).or_default() += 1);
    let mut counts: Vec<_> = counts.into_iter().collect();
    counts.sort_unstable_by_key(|&(key, count)| (std::cmp::Reverse(count), key));
    counts.into_iter().take(MAX_COLUMNS - 1).map(|(key, _)| key.to_owned()).collect()
}

struct ObjectRecords {
    objects: std::vec::IntoIter<Object>,
    /// By key, counted from the column after the id.
    columns: HashMap<String, usize>,
}

impl Records for ObjectRecords {
    fn next(&mut self, record: &mut Record) -> Result<bool, Fault> {
        let Some(object) = self.objects.next() else { return Ok(false) };
        let mut cells = Vec::new();
        for (key, value) in object.tags() {
            if let Some(&column) = self.columns.get(key) {
                cells.resize(cells.len().max(column + 1), None);
                cells[column] = Some(value);
            }
        }
        record.push_text(&format!("{}/{}", object.kind.name(), object.id))?;
        for cell in cells {
            match cell {
                Some(text) => record.push_text(text)?,
                None => record.push_null()?,
            }
        }
        record.set_geometry(Ok(Some(Geometry::new(Shape::Point(object.place), Basis::LonLat))));
        Ok(true)
    }
}
