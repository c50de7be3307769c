//! Finds the column of values in a table that has a row for each pair.

use std::collections::HashMap;

use hitset_message::{Fault, listed, quoted};

use super::sample::{Column, Sample, has_word};
use crate::columns::{Content, names_a_time, normalised, sounds_like_weights};
use crate::rows::RoleCursor;
use crate::units::Within;

/// Numbers that tables have beside their values, and that are no time or distance.
const OTHER_NUMBERS: [&str; 22] = [
    "x",
    "y",
    "lon",
    "lng",
    "lat",
    "longitude",
    "latitude",
    "speed",
    "kmh",
    "mph",
    "fare",
    "toll",
    "price",
    "trips",
    "flow",
    "count",
    "transfers",
    "rides",
    "co",
    "year",
    "score",
    "capacity",
];
/// Two columns measure the same trip if at least this share of neighbouring rows has them in the same order.
const AGREEMENT: f64 = 0.75;
/// With fewer rows, columns agree by chance.
const FEWEST_COMPARED: usize = 12;

fn ask(among: &[&Column]) -> Fault {
    let headers = listed(among.iter().map(|column| &column.header));
    let setting = Content::Travel.naming("value", "HEADER");
    format!("any of {headers} could be the value; choose with {setting}").into()
}

/// The one column of values, if there is any. Minutes must never be taken for kilometres, so of
/// several the user chooses, by name or by the unit of the limit.
pub(super) fn find(
    table: &mut RoleCursor,
    sample: &Sample,
    sides: [usize; 2],
    limit: Option<Within>,
) -> Result<Option<usize>, Fault> {
    let column = |index: &usize| &sample.columns[*index];
    let mut others: Vec<_> = (0..sample.columns.len())
        .filter(|index| !sides.contains(index) && !column(index).is_bookkeeping())
        .collect();
    narrow(&mut others, |index| !column(index).is_unheaded);
    // Without a limit, a remark beside the pairs is no value.
    others.retain(|index| !column(index).is_unheaded || column(index).is_numeric());
    let wants_time = limit.and_then(|limit| limit.unit).map(|unit| unit.is_time());
    if wants_time.is_some() {
        let measure = |index: &usize| names_a_time(&column(index).header);
        narrow(&mut others, |index| {
            column(index).is_numeric() && measure(index).is_none_or(|own| Some(own) == wants_time)
        });
        narrow(&mut others, |index| measure(index) == wants_time);
    }
    let mut candidates: Vec<_> =
        others.iter().copied().filter(|index| column(index).sounds_like_values()).collect();
    if candidates.is_empty() {
        let could_be_values = |index: &usize| {
            column(index).sounds_like_ids() == 0
                && (others.len() == 1 || column(index).is_numeric())
        };
        candidates = others.iter().copied().filter(could_be_values).collect();
        narrow(&mut candidates, |index| column(index).is_plainly_numeric());
    }
    // QNEAT lists the parts of a cost beside their sum.
    let is_called = |index: &usize, name: &str| normalised(&column(index).header) == name;
    if candidates.iter().any(|index| is_called(index, "networkcost")) {
        narrow(&mut candidates, |index| is_called(index, "totalcost"));
    }
    let [chosen] = candidates[..] else {
        let columns: Vec<_> = candidates.iter().map(column).collect();
        return if columns.is_empty() { Ok(None) } else { Err(ask(&columns)) };
    };
    let is_rival = |own: &&Column| could_be_the_value(own, sides.map(|side| column(&side)));
    let rivals: Vec<_> =
        others.iter().filter(|&&index| index != chosen).map(column).filter(is_rival).collect();
    check_rivals(table, column(&chosen), &rivals)?;
    Ok(Some(chosen))
}

/// Keeps the columns that pass a test, unless none does.
fn narrow(columns: &mut Vec<usize>, passes: impl Fn(&usize) -> bool) {
    if columns.iter().any(&passes) {
        columns.retain(passes);
    }
}

/// Whether a column has numbers that belong to the pair, and not to one of its ends.
fn could_be_the_value(column: &Column, sides: [&Column; 2]) -> bool {
    let belongs_to = |side: &Column| {
        let mut by_id = HashMap::new();
        let mut rows = side.cells.iter().zip(&column.cells);
        rows.all(|(id, cell)| *by_id.entry(id).or_insert(cell) == cell) && side.has_repeats()
    };
    let is_something_else = column.sounds_like_ids() > 0
        || column.sounds_like_values()
        || sounds_like_weights(&column.header)
        || has_word(&column.header, &OTHER_NUMBERS);
    column.is_numeric()
        && column.cells.iter().any(|cell| !cell.is_empty())
        && !is_something_else
        && !sides.into_iter().any(belongs_to)
}

/// A header that is not understood may be another language's word for the time. If the chosen column is no
/// time, and the other is called one or rises and falls with it, both fit.
fn check_rivals(table: &mut RoleCursor, chosen: &Column, rivals: &[&Column]) -> Result<(), Fault> {
    let Some(first) = rivals.first() else { return Ok(()) };
    let could_be_time =
        |rival: &&Column| names_a_time(&rival.header).unwrap_or_else(|| go_together(chosen, rival));
    let fitting: Vec<_> = rivals.iter().copied().filter(could_be_time).collect();
    if names_a_time(&chosen.header) != Some(true) && !fitting.is_empty() {
        return Err(ask(&[&fitting[..], &[chosen]].concat()));
    }
    table.remark_on_all(format!(
        "the column {} was taken for the value; if {} is, use {}",
        quoted(&chosen.header),
        quoted(&first.header),
        Content::Travel.naming("value", &first.header)
    ));
    Ok(())
}

fn go_together(one: &Column, other: &Column) -> bool {
    let number = |cell: &String| cell.replace(',', ".").parse::<f64>().ok();
    let rows = one.cells.iter().zip(&other.cells).filter_map(|(a, b)| number(a).zip(number(b)));
    let rows: Vec<_> = rows.collect();
    let agrees = |pair: &&[(f64, f64)]| (pair[1].0 - pair[0].0) * (pair[1].1 - pair[0].1) > 0.0;
    let agreeing = rows.windows(2).filter(agrees).count();
    rows.len() >= FEWEST_COMPARED && agreeing as f64 >= AGREEMENT * (rows.len() - 1) as f64
}
