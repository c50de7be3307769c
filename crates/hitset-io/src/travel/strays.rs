//! Ids that match nothing, and the likely cause.

use hitset_message::{Fault, quoted};
use hitset_model::{Dictionary, Ids};

use super::known_ids::{IdKind, KnownIds};
use super::sides::Fit;
use crate::columns::{Content, sounds_like_ids};
use crate::likeness::likeness;

/// The note on the ids of a party's side that the party lacks. It is an error if it has none.
pub(super) fn check(
    id_kind: IdKind,
    side: &Dictionary,
    known_ids: &KnownIds,
) -> Result<Option<String>, Fault> {
    let Some(known) = known_ids.ids(id_kind) else { return Ok(None) };
    check_row_numbers(id_kind, side, known, known_ids)?;
    let Fit { matches, strays } = Fit::of(side, known);
    let stray_ids = || side.texts().iter().filter(|id| !known.has(id));
    let Some(example) = stray_ids().next().map(quoted) else { return Ok(None) };
    let noun = id_kind.noun();
    if counts_from_zero(side, known) {
        return Err(format!(
            "the table counts {noun}s from 0, but without an id column their rows count from 1; give them ids, or name their column with {}",
            id_kind.content().naming("id", &known_ids.column_holding(id_kind, side).map_or("HEADER".to_owned(), |own| own.0))
        )
        .into());
    }
    let cause = likely_cause(id_kind, side, known_ids, strays > matches)
        .or_else(|| likeness(stray_ids(), known.texts()));
    let cause = cause.map_or(String::new(), |cause| format!("; {cause}"));
    if matches == 0 && !(id_kind == IdKind::Requests && known_ids.occasion.earlier.is_some()) {
        let own = known
            .texts()
            .iter()
            .next()
            .map_or(String::new(), |id| format!(", and the {noun}s such as {}", quoted(id)));
        return Err(format!(
            "none of the table's ids matches a {noun}: it has ids such as {example}{own}{cause}"
        )
        .into());
    }
    let total = matches + strays;
    let verb = if strays == 1 { "matches" } else { "match" };
    Ok(Some(format!(
        "{strays} of the table's {total} {noun} ids {verb} no {noun}, such as {example}{cause}"
    )))
}

/// Refuses to match a table's numbers to rows, if a column of ids has them too but in another order.
fn check_row_numbers(
    id_kind: IdKind,
    side: &Dictionary,
    known: &Ids,
    known_ids: &KnownIds,
) -> Result<(), Fault> {
    if !known.are_row_numbers()
        || known_ids.is_said_to_go_by_rows(id_kind)
        || Fit::of(side, known).strays > 0
    {
        return Ok(());
    }
    let fits_too = |(header, ids): &(String, Ids)| {
        sounds_like_ids(header)
            && ids.first_repeat().is_none()
            && ids.first_of_count() != Some(1)
            && ids.texts().iter().filter(|id| side.find(id).is_some()).count()
                >= side.texts().len().min(ids.texts().len())
    };
    let Some((header, _)) = known_ids.other_columns(id_kind).into_iter().find(fits_too) else {
        return Ok(());
    };
    let [by_column, by_rows] = [header.as_str(), ""].map(|own| id_kind.content().naming("id", own));
    Err(format!(
        "the table's {noun} ids could be the {noun}s' row numbers, or their column {}; say which with {by_rows} or {by_column}",
        quoted(&header),
        noun = id_kind.noun()
    )
    .into())
}

/// Such a table would seem to fit, with every pair off by one.
fn counts_from_zero(side: &Dictionary, known: &Ids) -> bool {
    known.are_row_numbers() && side.find("0").is_some()
}

fn likely_cause(
    id_kind: IdKind,
    side: &Dictionary,
    known_ids: &KnownIds,
    are_most_stray: bool,
) -> Option<String> {
    if !are_most_stray {
        return None;
    }
    let own = Fit::of(side, known_ids.ids(id_kind)?);
    let swapped = known_ids.ids(id_kind.other()).map(|other| Fit::of(side, other));
    if swapped.is_some_and(|fit| fit.matches > own.matches && fit.matches > fit.strays) {
        let (other, setting) =
            (id_kind.other().noun(), Content::Travel.naming(id_kind.noun(), "HEADER"));
        return Some(format!(
            "they are the {other}s' ids, so the sides look swapped: see {setting}"
        ));
    }
    let (header, _) = known_ids.column_holding(id_kind, side)?;
    Some(format!(
        "the {}s' column {} has them: use {}",
        id_kind.noun(),
        quoted(&header),
        id_kind.content().naming("id", &header)
    ))
}

/// The warning about existing sites that the table lacks, and which so reach nothing.
pub(super) fn absent_existing(side: &Dictionary, known_ids: &KnownIds) -> Option<String> {
    let absent = || known_ids.existing.iter().copied().filter(|id| side.find(id).is_none());
    let example = quoted(absent().next()?);
    let cause =
        likeness(absent(), side.texts()).map_or(String::new(), |cause| format!("; {cause}"));
    Some(format!(
        "the table lacks {} of the {} existing sites, such as {example}, and those reach nothing{cause}",
        absent().count(),
        known_ids.existing.len()
    ))
}
