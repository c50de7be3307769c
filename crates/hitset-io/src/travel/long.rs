//! Finds the columns of a table that has a row for each pair.

use hitset_message::Fault;
use hitset_model::Ids;

use super::known_ids::{IdKind, KnownIds};
use super::sample::{Column, Sample, share_among};
use super::value_column;
use crate::columns::{Content, Role, normalised};
use crate::rows::RoleCursor;
use crate::units::Within;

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
    table: &mut RoleCursor,
    sample: &Sample,
    known_ids: &KnownIds,
    limit: Option<Within>,
) -> Result<(Long, Option<IdKind>), Fault> {
    let stated = |role: Role| match table.named(role) {
        Some(name) => sample.find(name).map(Some),
        None if table.setting(role).is_some() => Ok(None),
        None => {
            Ok(sample.columns.iter().position(|column| normalised(&column.header) == role.name()))
        }
    };
    let (site, request, value) =
        (stated(Role::Site)?, stated(Role::Request)?, stated(Role::Value)?);
    let sides = best_sides(sample, known_ids, [site, request], value).ok_or_else(|| {
        let (headers, needs) = (sample.headers(), Content::Travel.needs());
        Fault::from(format!("there are no two columns of ids in {headers}: expected {needs}"))
    })?;
    let value = match value {
        None if table.setting(Role::Value).is_none() => {
            value_column::find(table, sample, sides.map(|side| side.column), limit)?
        }
        stated => stated,
    };
    Ok((Long { sides, value }, site.or(request).map(|_| IdKind::Sites)))
}

/// The two columns that look most like the sites' ids and the requests', in that order.
fn best_sides(
    sample: &Sample,
    known_ids: &KnownIds,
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
    let [as_sites, as_requests] = IdKind::BOTH.map(|id_kind| {
        let is_allowed = |source: &&IdSource| {
            stated[id_kind as usize].is_none_or(|column| column == source.column)
        };
        let sources: Vec<_> = sources.iter().filter(is_allowed).copied().collect();
        let shares = shares(sample, &sources, known_ids, id_kind);
        let scored = |(source, share)| (source, merit(sample, source, share));
        sources.into_iter().zip(shares).map(scored).collect::<Vec<_>>()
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

/// For each source, the share of its ids that are a party's. If none has any, the party may keep those ids
/// in another column. The table is refused then, but for the right cause.
fn shares(
    sample: &Sample,
    sources: &[IdSource],
    known_ids: &KnownIds,
    id_kind: IdKind,
) -> Vec<f64> {
    let share = |source: &IdSource, known: &Ids| {
        let cells = sample.columns[source.column].cells.iter();
        share_among(cells.map(|cell| source.id_in(cell, known_ids.sites)), known)
    };
    let Some(known) = known_ids.ids(id_kind) else { return vec![0.0; sources.len()] };
    let own: Vec<_> = sources.iter().map(|source| share(source, known)).collect();
    let could_be_ids = |source: &IdSource| !has_other_purpose(sample, source.column);
    if sources.iter().zip(&own).any(|(source, &share)| share > 0.0 && could_be_ids(source)) {
        return own;
    }
    let others = known_ids.other_columns(id_kind);
    let best = |source| others.iter().map(|(_, ids)| share(source, ids)).fold(0.0, f64::max);
    sources.iter().zip(own).map(|(source, own)| best(source).max(own)).collect()
}

/// Holding the party's ids counts most, but whole minutes and ranks can pass for numbered ids, so a
/// header that says it has those counts against it by more.
fn merit(sample: &Sample, source: IdSource, share: f64) -> f64 {
    const HOLDING_IDS: f64 = 10.0;
    const AGAINST_OTHER_PURPOSES: f64 = 12.0;
    const NAMING_THE_PAIR: f64 = 4.0;
    /// Of columns that do equally well, ids come before values.
    const FOR_EACH_POSITION: f64 = 0.01;
    let column = &sample.columns[source.column];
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
