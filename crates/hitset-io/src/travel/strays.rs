//! Ids that match nothing, and the likely cause.

use std::collections::HashMap;

use super::parties::{Parties, Party};
use super::sides::Fit;
use super::table::TravelTable;
use crate::columns::Content;
use crate::error::{Fault, quoted};
use crate::texts::{Dictionary, Ids, Texts};

/// How many stray ids are tried for a likeness.
const MOST_TRIED: usize = 100;

/// An id without what spreadsheets and data frames add to it or take from it.
fn essence(id: &str) -> String {
    let id = id.trim().to_lowercase();
    // R puts an X before a header that starts with a digit.
    let id = id
        .strip_prefix('x')
        .filter(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))
        .unwrap_or(&id);
    let id = match id.split_once(['.', ',']) {
        Some((whole, fraction)) if fraction.bytes().all(|b| b.is_ascii_digit()) => {
            format!("{whole}.{}", fraction.trim_end_matches('0'))
        }
        _ => id.replace(['.', '_', '-'], " "),
    };
    id.trim_end_matches('.').trim_start_matches('0').to_owned()
}

/// One of some stray ids beside the known one that it was probably meant to be, and how they differ.
fn likeness<'a>(strays: impl Iterator<Item = &'a str>, known: &Texts) -> Option<String> {
    let strays: HashMap<_, _> = strays.take(MOST_TRIED).map(|id| (essence(id), id)).collect();
    let (stray, meant) = known.iter().find_map(|id| Some((*strays.get(&essence(id))?, id)))?;
    let difference = if stray.trim_start_matches('0') == meant.trim_start_matches('0') {
        "one has lost its leading zeros"
    } else if stray.parse::<f64>().is_ok() && meant.parse::<f64>().is_ok() {
        "one was saved as a decimal number"
    } else {
        "their spelling differs"
    };
    Some(format!(
        "{} is probably {}, but {difference}, and ids must match as text",
        quoted(stray),
        quoted(meant)
    ))
}

/// The note on the ids of a party's side that the party lacks. It is an error if it has none.
pub(super) fn check(
    party: Party,
    side: &Dictionary,
    parties: &Parties,
) -> Result<Option<String>, Fault> {
    let Some(known) = parties.ids(party) else { return Ok(None) };
    let Fit { matches, strays } = Fit::of(side, known);
    let stray_ids = || side.texts.iter().filter(|id| !known.has(id));
    let Some(example) = stray_ids().next().map(quoted) else { return Ok(None) };
    let noun = party.noun();
    if counts_from_zero(side, known) {
        return Err(format!(
            "the table counts {noun}s from 0, but without an id column their rows count from 1; give them ids, or name their column with {}",
            party.content().naming("id", "HEADER")
        )
        .into());
    }
    let cause = likely_cause(party, side, parties, strays > matches)
        .or_else(|| likeness(stray_ids(), &known.texts));
    let cause = cause.map_or(String::new(), |cause| format!("; {cause}"));
    if matches == 0 && !(party == Party::Requests && parties.is_resumed) {
        let own = known
            .texts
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

/// Such a table would seem to fit, with every pair off by one.
fn counts_from_zero(side: &Dictionary, known: &Ids) -> bool {
    known.are_row_numbers && side.find("0").is_some()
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
    let header = parties.column_holding(party, side)?;
    Some(format!(
        "the {}s' column {} has them: use {}",
        party.noun(),
        quoted(&header),
        party.content().naming("id", &header)
    ))
}

/// The requests that turn out not to be in the table.
#[derive(Debug, Default)]
pub(crate) struct Absentees {
    count: u64,
    first: Vec<String>,
}

impl Absentees {
    pub fn add(&mut self, id: &str) {
        self.count += 1;
        if self.first.len() < MOST_TRIED {
            self.first.push(id.to_owned());
        }
    }

    pub fn remark(&self, table: &TravelTable) -> Option<String> {
        let example = quoted(self.first.first()?);
        let cause = likeness(self.first.iter().map(String::as_str), &table.requests.texts);
        let cause = cause.map_or(String::new(), |cause| format!("; {cause}"));
        Some(match self.count {
            1 => format!("the request {example} is not in the table, and so is unreachable{cause}"),
            count => format!(
                "{count} requests are not in the table, and so are unreachable, such as {example}{cause}"
            ),
        })
    }
}
