//! Reads a frame in memory as rows.

use hitset_formats::{Basis, Geometry, Layer, Record, Records, Shape, from_wkb};
use hitset_message::{Fault, quoted};

use crate::columns::{Role, RoleSchema};
use crate::memory::{Columns, Shapes, Values};

pub(super) fn layer(mut in_memory: Columns, schema: &RoleSchema) -> Result<Layer, Fault> {
    let lengths =
        in_memory.columns.iter().map(|(header, values)| (header.as_str(), values.len())).chain(
            in_memory.shapes.as_ref().map(|shapes| match shapes {
                Shapes::Points(points) => ("geometry", points.len()),
                Shapes::Wkb(all) => ("geometry", all.len()),
            }),
        );
    let mut lengths = lengths.chain(in_memory.index.as_ref().map(|index| ("index", index.len())));
    let (first, rows) = lengths.next().unwrap_or_default();
    if let Some((other, count)) = lengths.find(|&(_, count)| count != rows) {
        let [first, other] = [first, other].map(quoted);
        return Err(format!("the column {first} has {rows} values, but {other} has {count}").into());
    }
    let layout = schema.layout(&in_memory.headers());
    let lacks_ids =
        schema.content.has(Role::Id) && !layout.has(Role::Id) && !layout.is_denied(Role::Id);
    if let Some(index) = in_memory.index.clone().filter(|_| lacks_ids) {
        in_memory.columns.insert(0, (Role::Id.name().to_owned(), index));
    }
    let (headers, columns) = in_memory.columns.into_iter().unzip();
    let has_geometry = in_memory.shapes.is_some();
    let layer =
        Layer::new(headers, MemoryRecords { columns, shapes: in_memory.shapes, left: 0..rows });
    Ok(layer.placed(has_geometry, in_memory.crs))
}

struct MemoryRecords {
    columns: Vec<Values>,
    shapes: Option<Shapes>,
    left: std::ops::Range<usize>,
}

impl Records for MemoryRecords {
    fn next(&mut self, record: &mut Record) -> Result<bool, Fault> {
        let Some(row) = self.left.next() else { return Ok(false) };
        for values in &self.columns {
            match values {
                Values::Numbers(numbers) => record.push_number(numbers[row]),
                Values::Integers(integers) => record.push_integer(integers[row]),
                Values::Texts(texts) => record.push_text(texts.get(row)),
                Values::Json(texts) => record.push_json(texts.get(row)),
            }?;
        }
        record.set_geometry(match &self.shapes {
            Some(Shapes::Points(points)) if !points[row][0].is_nan() => {
                Ok(Some(Geometry::new(Shape::Point(points[row]), Basis::Bare)))
            }
            Some(Shapes::Wkb(all)) if !all[row].is_empty() => from_wkb(&all[row]).map(Some),
            _ => Ok(None),
        });
        Ok(true)
    }
}
