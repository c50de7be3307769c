//! Mends a table's header where its ids show what was meant: a second row, a missing corner, or a
//! column without a name.

use hitset_message::{Fault, listed, quoted};

use super::known_ids::{IdKind, KnownIds};
use super::sample::{Column, Sample, is_value};
use crate::rows::RoleCursor;

/// Takes in the header's second row, if it has one.
pub(super) fn join_second_row(
    table: &mut RoleCursor,
    sample: &mut Sample,
    known_ids: &KnownIds,
) -> Result<(), Fault> {
    let Some(rest) = sample.columns.get(1..).filter(|_| !table.is_json()) else { return Ok(()) };
    if sample.columns.iter().any(|column| column.cells.len() < 2) {
        return Ok(());
    }
    let has_values_below = |column: &Column| column.cells[1..].iter().all(|cell| is_value(cell));
    let is_name = |cell: &str| !is_value(cell) && !cell.starts_with('=');
    // A pivot table has one name for all its values, and the ids below that.
    let has_one_name =
        rest.iter().skip(1).all(|own| own.header.is_empty() || own.header == rest[0].header);
    let has_ids_below = rest.len() > 1
        && rest.iter().all(|column| !known_ids.knows(&column.header) && has_values_below(column))
        && rest
            .iter()
            .all(|own| is_name(&own.cells[0]) || (has_one_name && known_ids.knows(&own.cells[0])));
    let has_details_below = rest.iter().any(|own| is_name(&own.cells[0]) && has_values_below(own))
        && sample.columns.iter().all(|own| own.cells[0].is_empty() || is_name(&own.cells[0]))
        && !sample.columns.iter().any(|own| known_ids.knows(&own.cells[0]));
    if !has_ids_below && !has_details_below {
        return Ok(());
    }
    let is_wide =
        has_ids_below && (has_one_name || rest.iter().any(|own| known_ids.knows(&own.cells[0])));
    let has_ids_above = rest.iter().any(|column| known_ids.knows(&column.header));
    let mut upper = "";
    let headers = sample.columns.iter().map(|column| {
        // A name that spans several columns stands above the first of them.
        upper = if column.header.is_empty() { upper } else { &column.header };
        match (is_wide, has_ids_above) {
            (true, _) => column.cells[0].clone(),
            (false, true) => column.header.clone(),
            // A cell that is merged over both rows is in both.
            (false, false) if upper == column.cells[0] => column.header.clone(),
            (false, false) => format!("{upper} {}", column.cells[0]).trim().to_owned(),
        }
    });
    let headers = headers.collect();
    sample.rename(table, headers);
    drop_first_row(table, sample)?;
    // Below the ids, pandas has a row with nothing but the name of its index.
    let is_blank = |column: &Column| column.cells[0].is_empty();
    if is_wide
        && sample.columns[1..].iter().all(is_blank)
        && !known_ids.knows(&sample.columns[0].cells[0])
        && known_ids.ids(IdKind::Requests).is_some()
    {
        // The corner above it names the columns, and would make the rows pass for them.
        let mut headers = table.layout.headers.clone();
        headers[0].clone_from(&sample.columns[0].cells[0]);
        sample.rename(table, headers);
        drop_first_row(table, sample)?;
    }
    table.remark_on_all("the header has two rows, which were read as one");
    Ok(())
}

fn drop_first_row(table: &mut RoleCursor, sample: &mut Sample) -> Result<(), Fault> {
    sample.columns.iter_mut().for_each(|column| drop(column.cells.remove(0)));
    table.advance(true)?;
    table.rows = 0;
    Ok(())
}

/// R writes no header above its row names, so that the others stand one column too far to the left. A
/// last column without a header looks just the same, and only the ids tell the two apart.
pub(super) fn restore_corner(
    table: &mut RoleCursor,
    sample: &mut Sample,
    known_ids: &KnownIds,
) -> Result<(), Fault> {
    let [first, between @ .., last] = sample.columns.as_slice() else { return Ok(()) };
    if !last.header.is_empty() || table.is_json() {
        return Ok(());
    }
    let could_lack_corner = !first.header.is_empty()
        && !first.has_repeats()
        && between.iter().all(|column| !column.header.is_empty());
    let is_a_grid = between.iter().chain([last]).all(Column::is_numeric);
    let has_ids_on_top = between.iter().any(|column| known_ids.knows(&column.header));
    let counts_rows = first.cells.iter().all(|cell| cell.parse::<u64>().is_ok());
    let lacks_field = table.heading.lacks_field;
    let lacks_corner = match (could_lack_corner, is_a_grid) {
        (false, _) => false,
        (true, true) if known_ids.knows(&first.header) || has_ids_on_top => {
            known_ids.knows(&first.header)
        }
        (true, true) if table.cursor.is_csv() => lacks_field,
        (true, true) if between.iter().any(Column::sounds_like_values) => false,
        (true, true) => {
            return Err(format!(
                "the last column has no header, so {} could head the first column or the second; give every column a header",
                quoted(&first.header)
            )
            .into());
        }
        (true, false) => {
            counts_rows && between.last().is_some_and(|own| lacks_field || !own.is_numeric())
        }
    };
    if lacks_corner {
        let mut headers: Vec<_> =
            sample.columns.iter().map(|column| column.header.clone()).collect();
        headers.rotate_right(1);
        sample.rename(table, headers);
    } else if lacks_field && last.is_numeric() {
        let cause = "the rows have a field more than the header; give that column a header, or if a value has a decimal comma, put it in quotes";
        return Err(cause.into());
    }
    Ok(())
}

/// Names each later column that has values but no header by its position, so that settings and messages can.
pub(super) fn name_unheaded(table: &mut RoleCursor, sample: &mut Sample) {
    let mut headers = Vec::new();
    for (column, number) in sample.columns.iter_mut().zip(1..) {
        // The levels of a data frame's index come first.
        let is_index = headers.iter().all(String::is_empty);
        column.is_unheaded = column.header.is_empty()
            && !is_index
            && column.cells.iter().any(|cell| !cell.is_empty());
        headers.push(if column.is_unheaded {
            format!("column {number}")
        } else {
            column.header.clone()
        });
    }
    if !table.is_json() {
        sample.rename(table, headers);
    }
}

/// A note on those of the unused columns that have no header.
pub(super) fn note_on_unheaded(sample: &Sample, unused: &[String]) -> Option<String> {
    let unheaded =
        sample.columns.iter().filter(|own| own.is_unheaded && unused.contains(&own.header));
    let names: Vec<_> = unheaded.map(|column| &column.header).collect();
    (!names.is_empty())
        .then(|| format!("what stands without a header was not read: {}", listed(names)))
}
