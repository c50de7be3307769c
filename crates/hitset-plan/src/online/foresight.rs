//! Reads a forecast, and says afterwards how well it foresaw the run.

use std::collections::HashSet;

use hitset::forecast::Forecast;
use hitset::{Effort, OpenSet, Reach, Region};
use hitset_io::{Requests, SiteTable};
use hitset_message::figures::rounded;
use hitset_message::mention;
use hitset_model::{Demand, OpenSites, Standing};

use crate::cells::{Merger, Survey};
use crate::readings::Readings;
use crate::{Note, NoteKind, PlanError, Progress, Thresholds, routed};

/// Fewer requests than this say too little about a forecast to find fault with it.
const FEWEST_JUDGED: usize = 3;
/// How many of the forecast's requests show where it is.
const MOST_SAMPLED: usize = 20_000;
/// Sizes that differ by this factor are in different units. Miles and kilometres differ by less, but
/// so do the small requests that open sites from all others.
const OTHER_UNIT: f64 = 4.0;

#[derive(Debug)]
pub(crate) struct Foresight {
    /// Only the requests that reach a site.
    pub forecast: Forecast,
    name: String,
    /// Its requests are lists by now, while those of the run stay bare places.
    is_routed: bool,
}

/// The same for two requests that are the same, whatever their ids.
fn identity(reach: &Reach, is_routed: bool) -> Vec<u64> {
    match reach {
        Reach::List(_, Some(place)) if is_routed => identity(&Reach::Place(*place), is_routed),
        Reach::Shape(range) => {
            let bounds = range.bounds();
            let corners =
                [bounds.min(), bounds.max(), reach.place().map_or([0.0; 2], |place| place.xy())];
            corners.as_flattened().iter().map(|value| value.to_bits()).collect()
        }
        Reach::List(list, _) => list
            .values()
            .flat_map(|(site, value)| [site.index() as u64, value.unwrap_or(0.0).to_bits()])
            .collect(),
        Reach::Place(place) => place.xy().map(f64::to_bits).to_vec(),
    }
}

fn median_height<'a>(reaches: impl Iterator<Item = &'a Reach>) -> Option<f64> {
    let height = |reach: &Reach| match reach {
        Reach::Shape(range) => range.bounds().size().into_iter().rfind(|side| side.is_finite()),
        Reach::Place(_) | Reach::List(..) => None,
    };
    let mut heights: Vec<_> = reaches.filter_map(height).collect();
    heights.sort_by(f64::total_cmp);
    heights.get(heights.len() / 2).copied()
}

/// All of a forecast's requests, with any routes listed.
fn rows_of(
    requests: &mut Requests<Reach>,
    open: &OpenSites,
    progress: &mut dyn FnMut(Progress),
) -> Result<Vec<Demand>, PlanError> {
    let mut parts = Vec::new();
    for batch in requests {
        let batch = batch?;
        for (index, reach) in batch.ranges().iter().enumerate() {
            open.admit(reach).map_err(|error| batch.error(index, error))?;
        }
        parts.push(batch.into_parts().0);
    }
    routed::list_all(open.candidates(), parts.iter_mut().flat_map(Demand::reaches_mut), progress)?;
    Ok(parts)
}

/// What to say of a forecast, or else a table, that is too large for an effort.
pub(super) fn short_of_work(foresight: Option<&Foresight>, effort: Effort) -> String {
    let subject =
        foresight.map_or("the table".to_owned(), |own| format!("{}: the forecast", own.name));
    let loss = "so more sites may open than it calls for";
    match effort {
        Effort::Best => {
            format!("{subject} is too large to plan from in full at any effort, {loss}")
        }
        _ => format!(
            "{subject} is too large to plan from in full at this effort, {loss}; {} works longer",
            mention("effort best")
        ),
    }
}

impl Foresight {
    pub fn read(
        mut requests: Requests<Reach>,
        site_table: &SiteTable,
        thresholds: &Thresholds,
        notes: &mut Vec<Note>,
        readings: &mut Readings,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<Self, PlanError> {
        let open = &OpenSites::all_closed(site_table.candidates());
        let (parts, mut count, mut unreachable) = match requests.take_cell_source() {
            Some(source) => {
                let (Survey { count, .. }, mut merged) =
                    Merger { source: &source, site_table, open, thresholds }
                        .merge(&mut requests, progress)?;
                // Each merged request is counted below, with all others.
                let left_out = count.requests() - merged.lacks.len() as u64;
                (vec![merged.take_demand(None)?], left_out, count.of(Standing::Unreachable))
            }
            None => (rows_of(&mut requests, open, progress)?, 0, 0),
        };
        let mut forecast = Forecast::new();
        for part in parts {
            for (index, reach) in part.reaches().iter().enumerate() {
                count += 1;
                match open.any_site_in(reach) {
                    Some(_) => forecast.push_needing(
                        reach.clone(),
                        part.weight(index),
                        part.own_need(index),
                    )?,
                    None => unreachable += 1,
                }
            }
        }
        let name = requests.name().to_owned();
        notes.extend(Note::on_requests(&requests));
        readings.add_forecast(requests.reading());
        if 2 * unreachable > count {
            let text = format!(
                "{name}: {unreachable} of the forecast's {count} requests reach no site; is it in another place or unit than the sites?"
            );
            notes.push(Note::new(NoteKind::Note, text));
        }
        Ok(Self { forecast, name, is_routed: open.candidates().routes().is_some() })
    }

    /// How many of some requests are in the forecast.
    pub fn foreseen(&self, openers: &[&Reach]) -> usize {
        let mut unforeseen: HashSet<_> =
            openers.iter().map(|reach| identity(reach, self.is_routed)).collect();
        for reach in self.forecast.requests() {
            unforeseen.remove(&identity(reach, self.is_routed));
        }
        openers.len() - unforeseen.len()
    }

    /// A note if the requests that opened sites are far from the forecast's, or far from their size.
    pub fn misfit(&self, openers: &[&Reach], open: &OpenSites) -> Option<Note> {
        if openers.len() < FEWEST_JUDGED || self.forecast.is_empty() {
            return None;
        }
        let sample =
            self.forecast.requests().step_by(self.forecast.requests().len().div_ceil(MOST_SAMPLED));
        let mut is_reached = vec![false; open.sites().len()];
        sample
            .for_each(|reach| open.for_each_site_in(reach, |site| is_reached[site.index()] = true));
        let is_near = |reach: &&&Reach| {
            let mut is_near = false;
            open.for_each_site_in(reach, |site| is_near |= is_reached[site.index()]);
            is_near
        };
        // Heights compare across all shapes, and on the globe do not change with the latitude.
        let sizes =
            median_height(self.forecast.requests()).zip(median_height(openers.iter().copied()));
        let cause = match sizes.map(|(expected, seen)| expected / seen) {
            Some(ratio) if ratio.max(1.0 / ratio) > OTHER_UNIT => {
                format!(
                    "its requests are about {} times the size of those that opened sites; is it in another unit?",
                    rounded(ratio)
                )
            }
            _ if 2 * openers.iter().filter(is_near).count() < openers.len() => {
                "most requests that opened a site share none with it; is it for another place?"
                    .to_owned()
            }
            _ => return None,
        };
        Some(Note::new(
            NoteKind::Note,
            format!("{}: the forecast does not fit: {cause}", self.name),
        ))
    }
}
