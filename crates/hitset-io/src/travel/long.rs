//! Finds the columns of a table that has a row for each pair.

use hitset_message::{Fault, listed};
use hitset_model::Ids;

use super::parties::{Parties, Party};
use super::sample::{Column, Sample, share_among};
use crate::columns::{Content, Role, normalised};
use crate::rows::RoleCursor;

/// ArcGIS names a pair "origin - destination". Its own ids only count the places as loaded.
const PAIR_MARK: &str = " - ";
/// Each two candidates are compared, and no real table has more columns of ids.
const MOST_CANDIDATES: usize = 64;

/// Where a row has one side's id.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct IdSource {
    pub column: usize,
    /// Which half, if the cell names the whole pair.
    half: Option<usize>,
}

impl IdSource {
    #[inline]
    pub fn is_whole_cell(self) -> bool {
        self.half.is_none()
    }

    #[inline]
    pub fn id_in<'a>(self, cell: &'a str, sites: &Ids) -> &'a str {
        let Some(half) = self.half else { return cell };
        // A name may have the mark in it too, so the cut is where one half is a site.
        let mut cuts = cell
            .match_indices(PAIR_MARK)
            .map(|(at, _)| [&cell[..at], &cell[at + PAIR_MARK.len()..]]);
        let first = cuts.clone().next();
        cuts.find(|halves| halves.iter().any(|id| sites.has(id)))
            .or(first)
            .map_or("", |halves| halves[half])
    }
}

pub(super) struct Long {
    pub sides: [IdSource; 2],
    pub value: Option<usize>,
}

pub(super) fn find(
    table: &RoleCursor,
    sample: &Sample,
    parties: &Parties,
) -> Result<(Long, Option<Party>), Fault> {
    let stated = |role: Role| match table.named(role) {
        Some(name) => sample.find(name).map(Some),
        None => {
            Ok(sample.columns.iter().position(|column| normalised(&column.header) == role.name()))
        }
    };
    let (site, request, value) =
        (stated(Role::Site)?, stated(Role::Request)?, stated(Role::Value)?);
    let sides = best_sides(sample, parties, [site, request], value).ok_or_else(|| {
        let (headers, needs) = (sample.headers(), Content::Travel.needs());
        Fault::from(format!("there are no two columns of ids in {headers}: expected {needs}"))
    })?;
    let value = value.map_or_else(|| value_column(sample, sides), |column| Ok(Some(column)))?;
    Ok((Long { sides, value }, site.or(request).map(|_| Party::Sites)))
}

/// The two columns that look most like the sites' ids and the requests', in that order.
fn best_sides(
    sample: &Sample,
    parties: &Parties,
    stated: [Option<usize>; 2],
    value: Option<usize>,
) -> Option<[IdSource; 2]> {
    let mut sources = Vec::new();
    for (column, about) in sample.columns.iter().enumerate() {
        if Some(column) != value
            && (sources.len() < MOST_CANDIDATES || stated.contains(&Some(column)))
        {
            sources.push(IdSource { column, half: None });
            if !about.cells.is_empty() && about.cells.iter().all(|cell| cell.contains(PAIR_MARK)) {
                sources.extend([0, 1].map(|half| IdSource { column, half: Some(half) }));
            }
        }
    }
    let [as_sites, as_requests] = Party::BOTH.map(|party| {
        let is_allowed = |source: &&IdSource| {
            stated[party as usize].is_none_or(|column| column == source.column)
        };
        let scored = |&source: &IdSource| (source, merit(sample, source, parties, party));
        sources.iter().filter(is_allowed).map(scored).collect::<Vec<_>>()
    });
    let mut best: Option<([IdSource; 2], f64)> = None;
    for &(site, site_merit) in &as_sites {
        for &(request, request_merit) in &as_requests {
            let is_one_cell =
                site.half.is_some() && request.half.is_some() && site.column == request.column;
            let is_two_cells =
                site.half.is_none() && request.half.is_none() && site.column != request.column;
            let merit = site_merit + request_merit;
            if site != request
                && (is_one_cell || is_two_cells)
                && best.is_none_or(|(_, most)| merit > most)
            {
                best = Some(([site, request], merit));
            }
        }
    }
    best.map(|(sides, _)| sides)
}

/// Holding the party's ids counts most, but whole minutes and ranks can pass for numbered ids, so a
/// header that says it has those counts against it by more.
fn merit(sample: &Sample, source: IdSource, parties: &Parties, party: Party) -> f64 {
    const HOLDING_IDS: f64 = 10.0;
    const AGAINST_OTHER_PURPOSES: f64 = 12.0;
    const NAMING_THE_PAIR: f64 = 4.0;
    /// Of columns that do equally well, ids come before values.
    const FOR_EACH_POSITION: f64 = 0.01;
    let column = &sample.columns[source.column];
    let ids = column.cells.iter().map(|cell| source.id_in(cell, parties.sites));
    let share = parties.ids(party).map_or(0.0, |known| share_among(ids, known));
    let by_header = match source.half {
        Some(_) => NAMING_THE_PAIR,
        None if has_other_purpose(sample, source.column) => -AGAINST_OTHER_PURPOSES,
        None => f64::from(column.sounds_like_ids()),
    };
    HOLDING_IDS * share + by_header - FOR_EACH_POSITION * source.column as f64
}

/// Whether a column of numbers is the values or a count of rows, by its header or its position.
fn has_other_purpose(sample: &Sample, index: usize) -> bool {
    let column = &sample.columns[index];
    let is_headed_as_values = column.sounds_like_values() && column.sounds_like_ids() == 0;
    let has_no_telling_header = |column: &Column| {
        !column.sounds_like_values() && column.sounds_like_ids() == 0 && !column.is_bookkeeping()
    };
    let is_last_of_three =
        (index, sample.columns.len()) == (2, 3) && sample.columns.iter().all(has_no_telling_header);
    column.is_numeric() && (column.is_bookkeeping() || is_headed_as_values || is_last_of_three)
}

/// The one column of values, if there is any. Minutes must never be taken for kilometres, so of
/// several the user chooses.
fn value_column(sample: &Sample, sides: [IdSource; 2]) -> Result<Option<usize>, Fault> {
    let column = |index: &usize| &sample.columns[*index];
    let others = (0..sample.columns.len()).filter(|index| {
        sides.iter().all(|side| side.column != *index) && !column(index).is_bookkeeping()
    });
    let others: Vec<_> = others.collect();
    let mut candidates: Vec<_> =
        others.iter().copied().filter(|index| column(index).sounds_like_values()).collect();
    if candidates.is_empty() {
        let could_be_values = |index: &usize| {
            column(index).sounds_like_ids() == 0
                && (others.len() == 1 || column(index).is_numeric())
        };
        candidates = others.iter().copied().filter(could_be_values).collect();
    }
    // QNEAT lists the parts of a cost beside their sum.
    let is_called = |index: &usize, name: &str| normalised(&column(index).header) == name;
    if candidates.iter().any(|index| is_called(index, "networkcost"))
        && candidates.iter().any(|index| is_called(index, "totalcost"))
    {
        candidates.retain(|index| is_called(index, "totalcost"));
    }
    if candidates.len() > 1 {
        let (headers, setting) = (
            listed(candidates.iter().map(|index| &column(index).header)),
            Content::Travel.naming("value", "HEADER"),
        );
        return Err(format!("any of {headers} could be the value; choose with {setting}").into());
    }
    Ok(candidates.pop())
}
