//! Reads a table from its first byte to the pairs in reach.

use hitset_formats::number_text;
use hitset_message::{Fault, FaultKind, Message, mention, quoted};
use hitset_model::PairTable;

use super::arrangement::{Arrangement, arrange, named_rows};
use super::gather::gather;
use super::gathered::Gathered;
use super::parties::{Parties, Party};
use super::sample::Sample;
use super::watch::Watch;
use super::{matrix, sides, strays};
use crate::columns::Content;
use crate::error::{InputError, Label};
use crate::input::{Input, Origin};
use crate::rows::{self, RoleCursor};

/// The table, and notes on it. `progress` is told the bytes read so far. A trial gives none if its
/// sides cannot be told without the requests.
pub(crate) fn read(
    input: Input,
    limit: Option<f64>,
    watch: Option<Watch>,
    parties: &Parties,
    progress: &mut dyn FnMut(u64),
) -> Result<Option<(PairTable, Vec<Message>)>, InputError> {
    let mut pairs = Gathered::new(limit, watch);
    if let Origin::Matrix(matrix) = &input.origin {
        let label = Label::of_rows(&input.name);
        check_limit(limit, Some("the matrix")).map_err(|fault| label.error(None, fault))?;
        matrix.gather(&label, parties, &mut pairs, progress)?;
        return finish(pairs, 1, parties, &label, Vec::new()).map(Some);
    }
    let mut table = rows::open(input, Content::Travel)?;
    let label = table.label.clone();
    let in_table = |fault: Fault| label.error(None, fault);
    if table.heading.is_blank {
        return Err(in_table("the file is empty, without even a header".into()));
    }
    let (site_side, note) = if table.is_json() && matrix::is_matrix(table.cursor.unread_start()) {
        check_limit(limit, Some("the matrix")).map_err(in_table)?;
        let named = named_rows(&table);
        let found =
            matrix::gather(&mut table, named, parties, &mut pairs, progress).map_err(in_table)?;
        found
            .map(|(rows, note)| (usize::from(rows != Party::Sites), label.note(None, note)))
            .unzip()
    } else {
        (read_rows(&mut table, limit, parties, &mut pairs, progress)?, None)
    };
    let messages = table.notes().into_iter().chain(note).collect();
    site_side.map(|side| finish(pairs, side, parties, &label, messages)).transpose()
}

/// Checks the pairs against the sites and the requests, and makes the table of those in reach.
fn finish(
    pairs: Gathered,
    site_side: usize,
    parties: &Parties,
    label: &Label,
    mut messages: Vec<Message>,
) -> Result<(PairTable, Vec<Message>), InputError> {
    let (in_table, mut notes) = (|fault: Fault| label.error(None, fault), Vec::new());
    if pairs.seen == 0 {
        return Err(in_table("the table has no pairs".into()));
    }
    for (party, side) in [(Party::Sites, site_side), (Party::Requests, 1 - site_side)] {
        notes.extend(strays::check(party, &pairs.sides[side], parties).map_err(in_table)?);
    }
    if !pairs.has_any_in_reach() && pairs.least_value.is_finite() {
        let (least, within) = (number_text(pairs.least_value), mention("within"));
        notes.push(format!("no pair is in reach, since the least value is {least}; is {within} in the table's unit?"));
    }
    messages.extend(notes.into_iter().map(|note| label.note(None, note)));
    Ok((pairs.into_table(site_side, parties.sites, label)?, messages))
}

/// Gathers the pairs of a long or a wide table, and gives the side of the sites.
fn read_rows(
    table: &mut RoleCursor,
    limit: Option<f64>,
    parties: &Parties,
    pairs: &mut Gathered,
    progress: &mut dyn FnMut(u64),
) -> Result<Option<usize>, InputError> {
    let mut sample = Sample::of(table);
    let (label, header_line) = (table.label.clone(), table.heading.header_line);
    let at_header = |fault: Fault| label.error(header_line, fault.or_kind(FaultKind::Header));
    if sample.columns.is_empty() {
        // The first row of JSON is at fault, or there is none.
        table.advance(true).map_err(|fault| table.error(fault))?;
        return Ok(Some(0));
    }
    let (arrangement, first_party) =
        arrange(table, &mut sample, parties, limit.is_some()).map_err(at_header)?;
    let values = match &arrangement {
        Arrangement::Long(long) => long
            .value
            .map(|column| format!("the column {}", quoted(&sample.columns[column].header))),
        Arrangement::Wide { .. } => Some("the table".to_owned()),
    };
    check_limit(limit, values.as_deref()).map_err(at_header)?;
    gather(table, &sample, &arrangement, parties.sites, pairs, progress)
        .map_err(|fault| table.error(fault))?;

    let stated = first_party.map(|party| usize::from(party != Party::Sites));
    let side = stated.or_else(|| sides::site_side(&pairs.sides, parties));
    if side.is_some() || parties.occasion.is_trial {
        return Ok(side);
    }
    Err( match &arrangement {
        Arrangement::Long(long) if long.sides[0].column != long.sides[1].column => {
            let mut columns = long.sides.map(|side| side.column);
            columns.sort_unstable();
            let [first, second] = columns.map(|column| Content::Travel.naming("site", &sample.columns[column].header));
            at_header(format!("both columns of ids could be the sites; say which with {first} or {second}").into())
        }
        Arrangement::Long(_) => at_header("both halves of the pairs' names could be the sites; give sites and requests different ids".into()),
        Arrangement::Wide { .. } => at_header(matrix::ask_for_rows()),
    })
}

/// `values` says where the table has values, if it does.
fn check_limit(limit: Option<f64>, values: Option<&str>) -> Result<(), Fault> {
    let within = mention("within");
    let cause = match (limit, values) {
        (None, Some(place)) => {
            format!("{place} has values, so say with {within} how much is in reach")
        }
        (Some(_), None) => format!(
            "the table has pairs alone, and no value for {within} to limit; leave that out, or name the column with {}",
            Content::Travel.naming("value", "HEADER")
        ),
        (None, None) | (Some(_), Some(_)) => return Ok(()),
    };
    Err(Fault::new(FaultKind::Setting, cause))
}
