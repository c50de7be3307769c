//! Tells a long table from a wide one, and finds where each keeps its ids.

use hitset_message::{Fault, quoted};

use super::header;
use super::known_ids::{IdKind, KnownIds};
use super::long::{self, Long};
use super::sample::{Column, Sample, is_value};
use super::unlabelled::{Top, recognise};
use crate::columns::{Content, Role, normalised};
use crate::numbers::is_number;
use crate::rows::RoleCursor;
use crate::units::Within;

pub(super) enum Arrangement {
    /// A row for each pair.
    Long(Long),
    Wide(Wide),
}

/// Ids down one column, and more ids as headers. The rows are the first side. A side without ids goes by
/// position.
pub(super) struct Wide {
    pub id_column: Option<usize>,
    pub has_ids_on_top: bool,
    /// Headers that are no ids: of row numbers, names or remarks.
    pub ignored: Vec<String>,
}

impl Arrangement {
    /// The positions of the columns that hold values.
    pub fn value_columns(&self, sample: &Sample) -> Vec<usize> {
        match self {
            Self::Long(long) => long.value.into_iter().collect(),
            Self::Wide(wide) => (0..sample.columns.len())
                .filter(|&own| {
                    Some(own) != wide.id_column
                        && !wide.ignored.contains(&sample.columns[own].header)
                })
                .collect(),
        }
    }
}

/// The party that a setting says the rows of a wide table are, as `site=rows` does.
pub(super) fn named_rows(table: &RoleCursor) -> Option<IdKind> {
    IdKind::BOTH.into_iter().find_map(|id_kind| {
        match normalised(table.named(id_kind.role())?.header()).as_str() {
            "rows" | "row" => Some(id_kind),
            "columns" | "column" => Some(id_kind.other()),
            _ => None,
        }
    })
}

/// The arrangement, and the party of the first side if the table or a setting says so outright.
pub(super) fn arrange(
    table: &mut RoleCursor,
    sample: &mut Sample,
    known_ids: &KnownIds,
    limit: Option<Within>,
) -> Result<(Arrangement, Option<IdKind>), Fault> {
    let by_side = named_rows(table);
    if let Some(name) = table.named(Role::Value).filter(|_| by_side.is_some()) {
        let setting = Content::Travel.naming("value", name.header());
        return Err(
            format!("a wide table has values in every column, so {setting} has no use").into()
        );
    }
    header::join_second_row(table, sample, known_ids)?;
    header::restore_corner(table, sample, known_ids)?;
    let names_columns =
        [Role::Site, Role::Request, Role::Value].iter().any(|&role| table.named(role).is_some());
    let may_be_a_grid =
        limit.is_some() && !table.is_json() && (by_side.is_some() || !names_columns);
    if let Some((top, has_row_ids)) =
        may_be_a_grid.then(|| recognise(sample, known_ids, by_side.is_some())).flatten()
    {
        if top == Top::Values {
            sample.unread_header(table);
        }
        let wide = Wide {
            id_column: has_row_ids.then_some(0),
            has_ids_on_top: top == Top::Ids,
            ignored: (top == Top::PositionsWithIndex).then(String::new).into_iter().collect(),
        };
        return Ok((Arrangement::Wide(wide), by_side));
    }
    if by_side.is_none() && lacks_header(table, sample, known_ids) {
        sample.unread_header(table);
    } else {
        header::name_unheaded(table, sample);
        if is_wide(table, sample, known_ids, limit.is_some()) {
            return wide(table, sample, known_ids);
        }
    }
    let (long, first_party) = long::find(table, sample, known_ids, limit)?;
    Ok((Arrangement::Long(long), first_party))
}

/// Whether the first line is a pair already.
fn lacks_header(table: &RoleCursor, sample: &Sample, known_ids: &KnownIds) -> bool {
    let is_id = |column: &Column| known_ids.knows(&column.header);
    match sample.columns.as_slice() {
        _ if table.is_json() => false,
        [first, second] => is_id(first) || (is_id(second) && first.has_repeats()),
        [first, second, third] => {
            // A blank is a pair's missing value only beside an id. Otherwise it is a missing header.
            let ends_with_a_value = is_value(&third.header)
                && (!third.header.is_empty() || is_id(first) || is_id(second));
            let could_be_wide = first.header.is_empty() || (is_id(third) && !first.has_repeats());
            ends_with_a_value && (is_id(first) || !could_be_wide)
        }
        _ => false,
    }
}

fn is_wide(table: &RoleCursor, sample: &Sample, known_ids: &KnownIds, has_limit: bool) -> bool {
    let is_named = |role| table.named(role).is_some();
    let Some((first, rest)) = sample.columns.split_first() else { return false };
    if named_rows(table).is_some() {
        return true;
    }
    if is_named(Role::Value) || (is_named(Role::Site) && is_named(Role::Request)) {
        return false;
    }
    let rest: Vec<_> = rest.iter().filter(|column| !column.is_unheaded).collect();
    let is_a_grid = !first.has_repeats() && rest.iter().all(|column| column.is_numeric());
    let known_headers = rest.iter().filter(|column| known_ids.knows(&column.header)).count();
    if known_headers > 0 {
        return is_a_grid || 2 * known_headers >= rest.len();
    }

    // The headers may still be ids, which are not known yet or are spelled another way.
    let is_numbered = |column: &Column| column.header.ends_with(|c: char| c.is_ascii_digit());
    let has_long_headers = rest.iter().any(|column| {
        column.sounds_like_values() || (column.sounds_like_ids() > 0 && !is_numbered(column))
    });
    let holds_ids = |column: &Column| {
        IdKind::BOTH
            .iter()
            .filter_map(|&id_kind| known_ids.ids(id_kind))
            .any(|ids| column.share_among(ids) == 1.0)
    };
    let could_be_long = match rest[..] {
        [] => true,
        [second] => !has_limit || holds_ids(second),
        [second, _] => holds_ids(second),
        _ => false,
    };
    is_a_grid && !has_long_headers && !could_be_long
}

fn wide(
    table: &RoleCursor,
    sample: &Sample,
    known_ids: &KnownIds,
) -> Result<(Arrangement, Option<IdKind>), Fault> {
    let by_setting =
        IdKind::BOTH.into_iter().find_map(|id_kind| Some((id_kind, table.named(id_kind.role())?)));
    if let Some((id_kind, name)) = by_setting.filter(|_| named_rows(table).is_none()) {
        return Ok((wide_by(sample.find(name)?, sample, known_ids), Some(id_kind)));
    }
    // A data frame's own row numbers may stand before the ids.
    let before_ids =
        sample.columns.iter().position(|column| known_ids.knows(&column.header)).unwrap_or(0);
    let fit = |column: &Column| {
        let shares = IdKind::BOTH
            .iter()
            .filter_map(|&id_kind| Some(column.share_among(known_ids.ids(id_kind)?)));
        shares.fold(0.0, f64::max)
    };
    let is_beside_values = |&(index, column): &(usize, &Column)| {
        index < before_ids.max(1) || is_text(column, known_ids)
    };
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
            "the table starts with the number {}, and not with ids, and its columns are not as many as the sites or the requests: expected {}",
            quoted(corner),
            Content::Travel.needs()
        )
        .into());
    }
    let by_corner = IdKind::BOTH.into_iter().find(|id_kind| normalised(corner) == id_kind.noun());
    Ok((wide_by(id_column, sample, known_ids), named_rows(table).or(by_corner)))
}

fn is_text(column: &Column, known_ids: &KnownIds) -> bool {
    !known_ids.knows(&column.header)
        && !column.is_numeric()
        && !column.cells.iter().any(|cell| is_number(cell) || cell.starts_with('='))
}

fn wide_by(id_column: usize, sample: &Sample, known_ids: &KnownIds) -> Arrangement {
    let is_ignored = |&(index, column): &(usize, &Column)| {
        index != id_column
            && (column.is_unheaded
                || is_text(column, known_ids)
                || (column.is_bookkeeping() && !known_ids.knows(&column.header)))
    };
    let ignored = sample.columns.iter().enumerate().filter(is_ignored);
    let ignored = ignored.map(|(_, column)| column.header.clone()).collect();
    Arrangement::Wide(Wide { id_column: Some(id_column), has_ids_on_top: true, ignored })
}
