//! Tells a long table from a wide one, and finds where each keeps its ids.

use hitset_message::{Fault, quoted};

use super::long::{self, Long};
use super::parties::{Parties, Party};
use super::sample::{Column, Sample, is_no_value};
use crate::columns::{Content, Role, normalised};
use crate::numbers::is_number;
use crate::rows::RoleCursor;

pub(super) enum Arrangement {
    /// A row for each pair.
    Long(Long),
    /// Ids down one column, and more ids as headers. The rows are the first side.
    Wide {
        id_column: usize,
        /// Headers that are no ids: of row numbers, names or remarks.
        ignored: Vec<String>,
    },
}

/// The party that a setting says the rows of a wide table are, as `site=rows` does.
pub(super) fn named_rows(table: &RoleCursor) -> Option<Party> {
    Party::BOTH.into_iter().find_map(|party| {
        match normalised(table.named(party.role())?.header()).as_str() {
            "rows" | "row" => Some(party),
            "columns" | "column" => Some(party.other()),
            _ => None,
        }
    })
}

/// The arrangement, and the party of the first side if the table or a setting says so outright.
pub(super) fn arrange(
    table: &mut RoleCursor,
    sample: &mut Sample,
    parties: &Parties,
    has_limit: bool,
) -> Result<(Arrangement, Option<Party>), Fault> {
    if lacks_header(table, sample, parties) {
        table.unread_header();
        for (column, number) in sample.columns.iter_mut().zip(1..) {
            column.cells.push(std::mem::replace(&mut column.header, number.to_string()));
        }
        table.layout.headers = sample.columns.iter().map(|column| column.header.clone()).collect();
    } else if is_wide(table, sample, parties, has_limit) {
        return wide(table, sample, parties);
    }
    let (long, first_party) = long::find(table, sample, parties)?;
    Ok((Arrangement::Long(long), first_party))
}

/// Whether the first line is a pair already.
fn lacks_header(table: &RoleCursor, sample: &Sample, parties: &Parties) -> bool {
    let is_id = |column: &Column| parties.knows(&column.header);
    match sample.columns.as_slice() {
        _ if table.is_json() => false,
        [first, second] => is_id(first) || (is_id(second) && first.has_repeats()),
        [first, _, third] => {
            let ends_with_a_value = is_number(&third.header) || is_no_value(&third.header);
            let could_be_wide = first.header.is_empty() || (is_id(third) && !first.has_repeats());
            ends_with_a_value && (is_id(first) || !could_be_wide)
        }
        _ => false,
    }
}

fn is_wide(table: &RoleCursor, sample: &Sample, parties: &Parties, has_limit: bool) -> bool {
    let is_named = |role| table.named(role).is_some();
    let Some((first, rest)) = sample.columns.split_first() else { return false };
    if named_rows(table).is_some() {
        return true;
    }
    if is_named(Role::Value) || (is_named(Role::Site) && is_named(Role::Request)) {
        return false;
    }
    let is_a_grid = !first.has_repeats() && rest.iter().all(Column::is_numeric);
    let known_headers = rest.iter().filter(|column| parties.knows(&column.header)).count();
    if known_headers > 0 {
        return is_a_grid || 2 * known_headers >= rest.len();
    }

    // The headers may still be ids, which are not known yet or are spelled another way.
    let is_numbered = |column: &Column| column.header.ends_with(|c: char| c.is_ascii_digit());
    let has_long_headers = rest.iter().any(|column| {
        column.sounds_like_values() || (column.sounds_like_ids() > 0 && !is_numbered(column))
    });
    let holds_ids = |column: &Column| {
        Party::BOTH
            .iter()
            .filter_map(|&party| parties.ids(party))
            .any(|ids| column.share_among(ids) == 1.0)
    };
    let could_be_long = match rest {
        [second] => !has_limit || holds_ids(second),
        [second, _] => holds_ids(second),
        _ => false,
    };
    is_a_grid && !has_long_headers && !could_be_long
}

fn wide(
    table: &RoleCursor,
    sample: &Sample,
    parties: &Parties,
) -> Result<(Arrangement, Option<Party>), Fault> {
    let by_setting =
        Party::BOTH.into_iter().find_map(|party| Some((party, table.named(party.role())?)));
    if let Some((party, name)) = by_setting.filter(|_| named_rows(table).is_none()) {
        return Ok((wide_by(sample.find(name)?, sample, parties), Some(party)));
    }
    // A data frame's own row numbers may stand before the ids.
    let before_ids =
        sample.columns.iter().position(|column| parties.knows(&column.header)).unwrap_or(0);
    let fit = |column: &Column| {
        let shares =
            Party::BOTH.iter().filter_map(|&party| Some(column.share_among(parties.ids(party)?)));
        shares.fold(0.0, f64::max)
    };
    let is_beside_values =
        |&(index, column): &(usize, &Column)| index < before_ids.max(1) || is_text(column, parties);
    let candidates = sample.columns.iter().enumerate().filter(is_beside_values);
    let starts_with_row_numbers =
        sample.columns[0].is_bookkeeping() && sample.columns[0].is_numeric();
    let could_be_ids = |column: &Column| match column.is_numeric() {
        true => starts_with_row_numbers && fit(column) == 1.0,
        false => starts_with_row_numbers || fit(column) > 0.0,
    };
    let candidates = candidates
        .filter(|&(index, column)| index == 0 || (could_be_ids(column) && !column.has_repeats()));
    let id_column =
        candidates.max_by(|a, b| fit(a.1).total_cmp(&fit(b.1))).map_or(0, |(index, _)| index);
    let corner = &sample.columns[id_column].header;
    if is_number(corner) {
        return Err(format!(
            "the table starts with the number {}, and not with ids: expected {}",
            quoted(corner),
            Content::Travel.needs()
        )
        .into());
    }
    let by_corner = Party::BOTH.into_iter().find(|party| normalised(corner) == party.noun());
    Ok((wide_by(id_column, sample, parties), named_rows(table).or(by_corner)))
}

fn is_text(column: &Column, parties: &Parties) -> bool {
    !parties.knows(&column.header)
        && !column.is_numeric()
        && !column.cells.iter().any(|cell| is_number(cell))
}

fn wide_by(id_column: usize, sample: &Sample, parties: &Parties) -> Arrangement {
    let is_ignored = |&(index, column): &(usize, &Column)| {
        index != id_column
            && (is_text(column, parties)
                || (column.is_bookkeeping() && !parties.knows(&column.header)))
    };
    let ignored = sample.columns.iter().enumerate().filter(is_ignored);
    Arrangement::Wide {
        id_column,
        ignored: ignored.map(|(_, column)| column.header.clone()).collect(),
    }
}
