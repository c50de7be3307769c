//! Goes through a table's rows, long or wide, and hands over each pair.

use hitset_message::{Fault, quoted};
use hitset_model::Ids;

use super::arrangement::Arrangement;
use super::gathered::Gathered;
use super::long::Long;
use super::sample::{Sample, is_no_value};
use crate::rows::RoleCursor;

/// How many pairs lie between two reports of progress.
const BETWEEN_REPORTS: u64 = 1 << 16;

pub(super) fn gather(
    table: &mut RoleCursor,
    sample: &Sample,
    arrangement: &Arrangement,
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
                long_row(table, long, &columns, sites, pairs)?;
            }
            Arrangement::Wide { id_column, ignored } => {
                let id_column = position(table, *id_column).ok_or("the row's id is missing")?;
                if is_new {
                    let is_data = |column, id| column != id_column && !ignored.contains(id);
                    let headers = table.layout.headers.iter().enumerate();
                    columns = headers
                        .map(|(column, id)| is_data(column, id).then(|| pairs.number(1, id)))
                        .collect();
                }
                wide_row(table, id_column, &columns, pairs)?;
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
        Some(Some(column)) => value_at(row, column)?,
    };
    pairs.add(ends, value, row.line())
}

fn wide_row(
    row: &mut RoleCursor,
    id_column: usize,
    numbers: &[Option<usize>],
    pairs: &mut Gathered,
) -> Result<(), Fault> {
    if !row.is_filled_at(id_column) {
        return Err("the row's id is missing".into());
    }
    let own = pairs.number(0, &row.text_at(id_column));
    for (column, &other) in numbers.iter().enumerate() {
        if let Some(other) = other {
            pairs.add([own, other], value_at(row, column)?, row.line())?;
        }
    }
    Ok(())
}

/// Infinite where there is no route.
#[inline(always)]
fn value_at(row: &mut RoleCursor, column: usize) -> Result<f64, Fault> {
    if !row.is_filled_at(column) {
        return Ok(f64::INFINITY);
    }
    match row.number_at(column) {
        Ok(value) if value < 0.0 => {
            let header = quoted(&row.layout.headers[column]);
            Err(format!("the value {value} in column {header} is negative; leave it blank if there is no route").into())
        }
        Ok(value) if value.is_nan() => Ok(f64::INFINITY),
        Err(_) if is_no_value(row.text_at(column).trim()) => Ok(f64::INFINITY),
        other => other,
    }
}
