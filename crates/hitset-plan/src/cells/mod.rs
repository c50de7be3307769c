//! Turns millions of cells into the few requests that a search needs, without ever holding them all.
//!
//! The cells are read several times. A [survey] counts them. Those that lack sites are then [merged](alike)
//! wherever they have the same sites in reach, which changes no answer. Where even those would make too many
//! pairs, circles are taken in [blocks], and any other reach is refused with a size that would fit. An answer
//! is always [recounted](recount) from every cell.

mod alike;
mod blocks;
mod merged;
mod recount;
mod rounds;
mod survey;

use hitset::Reach;
use hitset_io::{CellSource, Requests, SiteTable};
use hitset_message::figures::grouped;
use hitset_message::mention;
use hitset_model::OpenSites;

use self::alike::{Alike, OVERHEAD_IN_PAIRS};
use self::blocks::Blocks;
pub(crate) use self::merged::Merged;
pub(crate) use self::recount::recount;
pub(crate) use self::survey::Survey;
use crate::{PlanError, Progress, Thresholds};

/// So many pairs for each site make a block about a tenth as wide as the radius.
const BLOCK_PAIRS_PER_SITE: usize = 400;
/// Blocks have at most this many times their usual pairs.
const MOST_BLOCK_GROWTH: usize = 7;
/// Blocks cost some of the bound, so merged cells may have this many times the pairs that those would.
const ALLOWANCE_FOR_EXACTNESS: usize = 3;
/// Merging lists every pair, and is not even tried where those are more than this many times its limit.
const MOST_MERGING_GAIN: f64 = 5.0;

/// Some cells, and what they are to be merged among.
#[derive(Clone, Copy)]
pub(crate) struct Merger<'a> {
    pub source: &'a CellSource,
    pub site_table: &'a SiteTable,
    pub open: &'a OpenSites,
    pub thresholds: &'a Thresholds,
}

impl Merger<'_> {
    /// Reads the cells to their end, and gives requests that stand for those that lack sites.
    pub fn merge(
        &self,
        requests: &mut Requests<Reach>,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<(Survey, Merged), PlanError> {
        let survey = Survey::of(requests, self.open, progress)?;
        let Thresholds { pairs_of_blocks, most_merged_pairs, .. } = *self.thresholds;
        let block_pairs = (BLOCK_PAIRS_PER_SITE * self.site_table.sites().len())
            .clamp(pairs_of_blocks, MOST_BLOCK_GROWTH * pairs_of_blocks);
        let limit = match survey.has_only_circles {
            true => most_merged_pairs.min(ALLOWANCE_FOR_EXACTNESS * block_pairs),
            false => most_merged_pairs,
        };
        let sites_in_reach = survey.mean_sites_in_reach(self.open);
        let all_pairs = sites_in_reach * survey.lacking() as f64;
        if all_pairs <= MOST_MERGING_GAIN * most_merged_pairs as f64
            && let Some(merged) =
                Alike::new(*self, Merged::default(), limit).take(|_, _| true, progress)?
        {
            return Ok((survey, merged));
        }

        let count_within =
            |pairs: usize| pairs as f64 / (sites_in_reach + OVERHEAD_IN_PAIRS as f64);
        if survey.has_only_circles {
            let blocks = Blocks::of(*self, count_within(block_pairs) as usize, progress)?;
            if let Some(merged) = blocks.into_merged(*self, progress)? {
                return Ok((survey, merged));
            }
        }
        /// The sites in reach are only known from a sample, and the limit itself takes some GiB.
        const TO_SPARE: f64 = 0.4;
        let count = survey.count.requests();
        let most =
            TO_SPARE * count_within(most_merged_pairs) * count as f64 / survey.lacking() as f64;
        let fitting =
            requests.cell_size().map(|size| self.source.size_for(most as u64, size, count));
        let by_cells = fitting.transpose()?.flatten().map(|size| mention(&format!("cell {size}")));
        Err(PlanError::setting(format!(
            "{}: {} cells with about {} sites in reach of each make more pairs than the limit of {}; {}",
            requests.name(),
            grouped(survey.lacking()),
            grouped(sites_in_reach.round() as u64),
            grouped(most_merged_pairs),
            by_cells.map_or("take fewer candidates".to_owned(), |own| format!(
                "{own} would fit, or take fewer candidates"
            ))
        )))
    }
}

/// The refusal of more cells than can each be kept as a request.
pub(crate) fn too_many_to_keep(
    requests: &Requests<Reach>,
    source: &CellSource,
    count: u64,
    most: u64,
) -> PlanError {
    match requests.cell_size().map(|size| source.size_for(most, size, count)).transpose() {
        Ok(fitting) => PlanError::setting(format!(
            "{}: for travel, capacities or backup each cell is a request of its own, and {} are more than the limit of {}; {}",
            requests.name(),
            grouped(count),
            grouped(most),
            fitting.flatten().map_or(
                format!("make larger ones with {}", mention("cell SIZE")),
                |size| format!("{} would fit", mention(&format!("cell {size}")))
            )
        )),
        Err(error) => error.into(),
    }
}
