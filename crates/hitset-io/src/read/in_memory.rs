//! Reads a table in memory as rows.

use super::record::{Kind, Layer, Record, Records};
use crate::Columns;
use crate::error::{Fault, quoted};
use crate::memory::Values;

pub(super) fn layer(table: Columns) -> Result<Layer, Fault> {
    let (headers, columns): (Vec<_>, Vec<_>) = table.columns.into_iter().unzip();
    let rows = columns.first().map_or(0, Values::len);
    if let Some(odd) = columns.iter().position(|values| values.len() != rows) {
        let [first, other] = [0, odd].map(|column| quoted(&headers[column]));
        let count = columns[odd].len();
        return Err(format!("the column {first} has {rows} values, but {other} has {count}").into());
    }
    Ok(Layer::new(headers, Rows { columns, left: 0..rows }))
}

struct Rows {
    columns: Vec<Values>,
    left: std::ops::Range<usize>,
}

impl Records for Rows {
    fn next(&mut self, record: &mut Record) -> Result<bool, Fault> {
        let Some(row) = self.left.next() else { return Ok(false) };
        for values in &self.columns {
            match values {
                Values::Numbers(numbers) => record.push_number(numbers[row]),
                Values::Texts(texts) => record.push(texts.get(row).as_bytes(), Kind::Text),
            }?;
        }
        Ok(true)
    }
}
