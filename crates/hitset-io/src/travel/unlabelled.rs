//! Matrices that lack ids on one side or both, and so go by the order of the sites and the requests.

use hitset_message::{Fault, quoted};
use hitset_model::Dictionary;

use super::gathered::Gathered;
use super::known_ids::{IdKind, KnownIds};
use super::sample::{Column, Sample, is_value};
use super::sides::Fit;
use crate::columns::Content;
use crate::numbers::is_number;

/// What a grid's first line is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Top {
    Ids,
    /// A data frame's numbers for its columns.
    Positions,
    /// The same, with the frame's numbers for its rows in a first column without a header.
    PositionsWithIndex,
    /// A row of values like the others.
    Values,
}

/// The first line, and whether the first column has ids, if the table is a grid that lacks some.
pub(super) fn recognise(
    sample: &Sample,
    known_ids: &KnownIds,
    is_said_to_be_wide: bool,
) -> Option<(Top, bool)> {
    let all = sample.columns.as_slice();
    let (first, rest) = all.split_first()?;
    if first.header.is_empty() {
        return is_numbered_frame(first, rest, known_ids)
            .then_some((Top::PositionsWithIndex, false));
    }
    let known = || IdKind::BOTH.into_iter().filter_map(|id_kind| known_ids.ids(id_kind));
    let holds = |column: &Column, id_kind| {
        known_ids.ids(id_kind).is_none_or(|ids| column.share_among(ids) >= 0.5)
    };
    let could_be_pairs = |id_kind: IdKind| {
        all.len() <= 3 && holds(first, id_kind) && holds(&rest[0], id_kind.other())
    };
    let is_a_grid = !rest.is_empty() && rest.iter().all(Column::is_numeric);
    if !is_a_grid || (!is_said_to_be_wide && IdKind::BOTH.into_iter().any(could_be_pairs)) {
        return None;
    }
    let is_a_count = |count: usize| known().any(|ids| ids.texts().len() == count);
    let are_ids = |columns: &[Column]| {
        let mut seen = Dictionary::default();
        columns.iter().enumerate().all(|(position, column)| seen.number(&column.header) == position)
            && known().any(|ids| columns.iter().all(|column| ids.has(&column.header)))
    };
    let has_row_ids = !first.has_repeats() && known().any(|ids| first.share_among(ids) == 1.0);
    let are_values = rest.iter().all(|column| is_value(&column.header));
    // Numbers down the side are ids only if the table would not fit with them as values.
    let height = first.cells.len() + 1;
    let could_be_values = first.is_numeric() && is_a_count(all.len()) && height == rest.len();
    if has_row_ids
        && known_ids.knows(&first.header)
        && are_values
        && is_a_count(rest.len())
        && !could_be_values
        && !are_ids(rest)
    {
        return Some((Top::Values, true));
    }
    let top = match first.is_numeric() {
        true if are_ids(all) => Top::Ids,
        true if are_positions(all) && is_a_count(all.len()) => Top::Positions,
        true if are_values && is_number(&first.header) && is_a_count(all.len()) => Top::Values,
        _ => return None,
    };
    Some((top, false))
}

/// Whether the headers count the columns, as those of pandas and R do.
fn are_positions(columns: &[Column]) -> bool {
    [("", 0), ("V", 1)].iter().any(|&(prefix, start)| {
        let mut numbered = columns.iter().zip(start..);
        numbered.all(|(column, number)| column.header == format!("{prefix}{number}"))
    })
}

/// Whether both sides have only a data frame's own numbers, none of which is an id as well.
fn is_numbered_frame(index: &Column, rest: &[Column], known_ids: &KnownIds) -> bool {
    let counts_from = |start: usize| {
        index.cells.iter().zip(start..).all(|(cell, number)| *cell == number.to_string())
    };
    let mut labels = index.cells.iter().chain(rest.iter().map(|column| &column.header));
    !rest.is_empty()
        && are_positions(rest)
        && rest.iter().all(Column::is_numeric)
        && (counts_from(0) || counts_from(1))
        && !labels.any(|label| known_ids.knows(label))
}

/// Gives ids to the sides that have none, and says whose the rows are, with a note. `lengths` has the
/// number of rows and of columns, for each side that goes by position.
pub(super) fn name_sides(
    pairs: &mut Gathered,
    lengths: [Option<usize>; 2],
    named_rows: Option<IdKind>,
    known_ids: &KnownIds,
) -> Result<(IdKind, String), Fault> {
    let fits = |side: usize, id_kind: IdKind| match (lengths[side], known_ids.ids(id_kind)) {
        (Some(length), ids) => ids.is_some_and(|ids| ids.texts().len() == length),
        (None, Some(ids)) => Fit::of(&pairs.sides[side], ids).is_mostly_known(),
        (None, None) => true,
    };
    let is_possible = |&rows: &IdKind| {
        fits(0, rows) && fits(1, rows.other()) && named_rows.is_none_or(|own| own == rows)
    };
    let rows = match (
        IdKind::BOTH.into_iter().filter(is_possible).collect::<Vec<_>>().as_slice(),
        known_ids.ids(IdKind::Requests),
    ) {
        (&[only], _) => only,
        ([], None) => return Err(
            "the matrix has no ids and goes by the requests' order, so they must come from a file"
                .into(),
        ),
        ([], Some(requests)) => {
            let [rows, columns] =
                [0, 1].map(|side| lengths[side].unwrap_or(pairs.sides[side].texts().len()));
            let (sites, requests) = (known_ids.sites.texts().len(), requests.texts().len());
            return Err(format!("the matrix has {rows} rows and {columns} columns, which does not fit {sites} sites and {requests} requests").into());
        }
        _ => return Err(ask_for_rows()),
    };
    let mut taken = Vec::new();
    for (side, id_kind) in [rows, rows.other()].into_iter().enumerate() {
        if let Some(ids) = known_ids.ids(id_kind).filter(|_| lengths[side].is_some()) {
            name_side(pairs, side, ids.texts().iter())?;
            taken.push(format!("the {} for the {}s", SIDES[side], id_kind.noun()));
        }
    }
    Ok((
        rows,
        format!(
            "without ids to go by, it takes {}, in the order of their own rows",
            taken.join(" and ")
        ),
    ))
}

pub(super) const SIDES: [&str; 2] = ["rows", "columns"];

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
    let [rows, columns] = SIDES.map(|side| Content::Travel.naming("site", side));
    format!("both the rows and the columns could be the sites; say which with {rows} or {columns}")
        .into()
}
