//! Goes through a table's rows, long or wide, and hands over each pair.

use hitset_message::Fault;
use hitset_model::Ids;

use super::arrangement::{Arrangement, Wide};
use super::gathered::Gathered;
use super::long::Long;
use super::sample::Sample;
use super::scale::Scale;
use crate::rows::RoleCursor;

/// How many pairs lie between two reports of progress.
const BETWEEN_REPORTS: u64 = 1 << 16;
const MISSING_ID: &str = "the row's id is missing";

pub(super) fn gather(
    table: &mut RoleCursor,
    sample: &Sample,
    arrangement: &Arrangement,
    scale: &Scale,
    sites: &Ids,
    pairs: &mut Gathered,
    progress: &mut dyn FnMut(u64),
) -> Result<(), Fault> {
    // By column of the sample in a long table: the row's column. In a wide one, by the row's
    // column: its id's number. JSON has other keys from row to row.
    let mut columns: Vec<Option<usize>> = Vec::new();
    let (is_json, mut next_report) = (table.is_json(), 0);
    while table.advance(true)? {
        let is_new = table.rows == 1 || (is_json && table.has_new_layout());
        let position = |table: &RoleCursor, column: usize| match is_json {
            true => table
                .layout
                .headers
                .iter()
                .position(|header| *header == sample.columns[column].header),
            false => Some(column),
        };
        match arrangement {
            Arrangement::Long(long) => {
                if is_new {
                    columns =
                        (0..sample.columns.len()).map(|column| position(table, column)).collect();
                }
                long_row(table, long, scale, &columns, sites, pairs)?;
            }
            Arrangement::Wide(wide) => {
                let id_column =
                    wide.id_column.map(|own| position(table, own).ok_or(MISSING_ID)).transpose()?;
                if is_new {
                    columns = numbers_of_columns(table, wide, id_column, pairs);
                }
                wide_row(table, scale, id_column, &columns, pairs)?;
            }
        }
        if pairs.seen >= next_report {
            progress(table.heading.meter.bytes());
            next_report = pairs.seen + BETWEEN_REPORTS;
        }
    }
    Ok(())
}

#[inline]
fn long_row(
    row: &mut RoleCursor,
    long: &Long,
    scale: &Scale,
    columns: &[Option<usize>],
    sites: &Ids,
    pairs: &mut Gathered,
) -> Result<(), Fault> {
    let mut ends = [0; 2];
    for (side, source) in long.sides.iter().enumerate() {
        // A list of open sites may guard its ids against spreadsheets, so its bytes are not the id.
        let bytes = columns[source.column]
            .filter(|_| source.is_whole_cell() && !row.layout.is_own_layer)
            .map(|column| row.field(column));
        if let Some(number) =
            bytes.filter(|id| !id.is_empty()).and_then(|id| pairs.expected_number(side, id))
        {
            ends[side] = number;
            continue;
        }
        let column = columns[source.column].filter(|&column| row.is_filled_at(column));
        let cell = row.text_at(column.ok_or("one of the pair's ids is missing")?);
        ends[side] = pairs.number(side, source.id_in(&cell, sites));
    }
    let value = match long.value.map(|column| columns[column]) {
        None => 0.0,
        Some(None) => f64::INFINITY,
        Some(Some(column)) => scale.value_at(row, column)?,
    };
    pairs.add(ends, value, row.line())
}

/// By column of a wide table: the number of its id, or its position if the table has no ids on top.
fn numbers_of_columns(
    table: &RoleCursor,
    wide: &Wide,
    id_column: Option<usize>,
    pairs: &mut Gathered,
) -> Vec<Option<usize>> {
    let mut positions = 0..;
    let number = |(column, id): (usize, &String)| match wide.has_ids_on_top {
        _ if Some(column) == id_column || wide.ignored.contains(id) => None,
        true => Some(pairs.number(1, id)),
        false => positions.next(),
    };
    table.layout.headers.iter().enumerate().map(number).collect()
}

fn wide_row(
    row: &mut RoleCursor,
    scale: &Scale,
    id_column: Option<usize>,
    numbers: &[Option<usize>],
    pairs: &mut Gathered,
) -> Result<(), Fault> {
    let own = match id_column {
        Some(column) if row.is_filled_at(column) => pairs.number(0, &row.text_at(column)),
        Some(_) => return Err(MISSING_ID.into()),
        None => row.rows as usize - 1,
    };
    for (column, &other) in numbers.iter().enumerate() {
        if let Some(other) = other {
            pairs.add([own, other], scale.value_at(row, column)?, row.line())?;
        }
    }
    Ok(())
}
