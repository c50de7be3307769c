//! Ids that match nothing, and the likely cause.

use hitset_message::{Fault, quoted};
use hitset_model::{Dictionary, Ids};

use super::parties::{Parties, Party};
use super::sides::Fit;
use crate::columns::{Content, sounds_like_ids};
use crate::likeness::likeness;

/// The note on the ids of a party's side that the party lacks. It is an error if it has none.
pub(super) fn check(
    party: Party,
    side: &Dictionary,
    parties: &Parties,
) -> Result<Option<String>, Fault> {
    let Some(known) = parties.ids(party) else { return Ok(None) };
    check_row_numbers(party, side, known, parties)?;
    let Fit { matches, strays } = Fit::of(side, known);
    let stray_ids = || side.texts().iter().filter(|id| !known.has(id));
    let Some(example) = stray_ids().next().map(quoted) else { return Ok(None) };
    let noun = party.noun();
    if counts_from_zero(side, known) {
        return Err(format!(
            "the table counts {noun}s from 0, but without an id column their rows count from 1; give them ids, or name their column with {}",
            party.content().naming("id", &parties.column_holding(party, side).map_or("HEADER".to_owned(), |own| own.0))
        )
        .into());
    }
    let cause = likely_cause(party, side, parties, strays > matches)
        .or_else(|| likeness(stray_ids(), known.texts()));
    let cause = cause.map_or(String::new(), |cause| format!("; {cause}"));
    if matches == 0 && !(party == Party::Requests && parties.occasion.earlier.is_some()) {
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
    party: Party,
    side: &Dictionary,
    known: &Ids,
    parties: &Parties,
) -> Result<(), Fault> {
    if !known.are_row_numbers()
        || parties.is_said_to_go_by_rows(party)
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
    let Some((header, _)) = parties.other_columns(party).into_iter().find(fits_too) else {
        return Ok(());
    };
    let [by_column, by_rows] = [header.as_str(), ""].map(|own| party.content().naming("id", own));
    Err(format!(
        "the table's {noun} ids could be the {noun}s' row numbers, or their column {}; say which with {by_rows} or {by_column}",
        quoted(&header),
        noun = party.noun()
    )
    .into())
}

/// Such a table would seem to fit, with every pair off by one.
fn counts_from_zero(side: &Dictionary, known: &Ids) -> bool {
    known.are_row_numbers() && side.find("0").is_some()
}

fn likely_cause(
    party: Party,
    side: &Dictionary,
    parties: &Parties,
    are_most_stray: bool,
) -> Option<String> {
    if !are_most_stray {
        return None;
    }
    let own = Fit::of(side, parties.ids(party)?);
    let swapped = parties.ids(party.other()).map(|other| Fit::of(side, other));
    if swapped.is_some_and(|fit| fit.matches > own.matches && fit.matches > fit.strays) {
        let (other, setting) =
            (party.other().noun(), Content::Travel.naming(party.noun(), "HEADER"));
        return Some(format!(
            "they are the {other}s' ids, so the sides look swapped: see {setting}"
        ));
    }
    let (header, _) = parties.column_holding(party, side)?;
    Some(format!(
        "the {}s' column {} has them: use {}",
        party.noun(),
        quoted(&header),
        party.content().naming("id", &header)
    ))
}

/// The warning about existing sites that the table lacks, and which so reach nothing.
pub(super) fn absent_existing(side: &Dictionary, parties: &Parties) -> Option<String> {
    let absent = || parties.existing.iter().copied().filter(|id| side.find(id).is_none());
    let example = quoted(absent().next()?);
    let cause =
        likeness(absent(), side.texts()).map_or(String::new(), |cause| format!("; {cause}"));
    Some(format!(
        "the table lacks {} of the {} existing sites, such as {example}, and those reach nothing{cause}",
        absent().count(),
        parties.existing.len()
    ))
}
