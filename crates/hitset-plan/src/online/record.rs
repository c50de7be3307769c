//! What a plan remembers of its decisions.

use std::sync::Arc;

use hitset::{Decision, Reach, Status};
use hitset_io::{Batch, SiteTable};
use hitset_model::{Baseline, Groups, Headcount, Miscount, Standing};
use hitset_report::Sample;
use hitset_store::{Opening, Store};

use super::resume::Past;
use crate::PlanError;
use crate::output::Unreachable;

#[derive(Debug, Default)]
pub(crate) struct Record {
    pub store: Option<Store>,
    /// This run's openings join those of earlier runs.
    pub past: Past,
    /// Only of requests that have weights.
    pub weighed: Headcount,
    pub groups: Groups,
    /// The sites that were open before this run, once the plan is open.
    pub baseline: Option<Baseline>,
    pub unreachable: Unreachable,
    pub sample: Arc<Sample>,
    /// Set when openings failed their recount, or could not be stored. The solver is then ahead of the file for good.
    pub failure: Option<PlanError>,
}

impl Record {
    /// It returns once the openings are on disk, so that no site is announced before that.
    pub fn add(
        &mut self,
        batch: &Batch<Reach>,
        decisions: &[Decision],
        site_table: &SiteTable,
    ) -> Result<(), PlanError> {
        if let Err(miscount) = recount(batch, decisions, site_table) {
            return Err(self.failure.insert(miscount.into()).clone());
        }
        let openings = &mut self.past.openings;
        let first_new = openings.len();
        for (index, (reach, decision)) in batch.ranges().iter().zip(decisions).enumerate() {
            match decision.status() {
                Status::Opened => openings.push(
                    Opening::new(batch.id(index), reach.clone(), decision.opened())
                        .needing(batch.need(index))
                        .as_table_row(is_table_row(batch.id(index), reach, site_table)),
                ),
                Status::Unreachable => {
                    self.unreachable.add(batch.id(index), reach, site_table.candidates())
                }
                _ => {}
            }
        }
        let standing = |decision: &Decision| {
            decision.site().map_or(Standing::Unreachable, |_| Standing::Covered)
        };
        if let Some(columns) = batch.own_columns() {
            let standings = decisions.iter().map(standing);
            Arc::make_mut(&mut self.sample).offer(batch.demand(), columns, standings);
        }
        if let Some(baseline) = self.baseline.as_ref().filter(|_| batch.demand().group(0).is_some())
        {
            for (request, decision) in batch.demand().requests().zip(decisions) {
                self.groups.add(&request, standing(decision), || baseline.standing(&request));
            }
        }
        if batch.has_weights() {
            self.weighed.note_weights(true);
            for (index, decision) in decisions.iter().enumerate() {
                self.weighed.add(standing(decision), batch.weight(index));
            }
        }
        if let Some(store) = &mut self.store {
            let stored = store.append_reaches(&openings[first_new..], |site| site_table.id(site));
            self.failure = stored.err().map(PlanError::from);
        }
        self.failure.clone().map_or(Ok(()), Err)
    }
}

fn is_table_row(id: &str, reach: &Reach, sites: &SiteTable) -> bool {
    let table = sites.candidates().table();
    matches!((reach, table), (Reach::List(list, _), Some(table)) if table.has_row(id, list))
}

/// Holds each decision that opens a site to the model. The others are not an algorithm's word, but
/// the model's own look-up, so only debug builds spend the time on those.
fn recount(
    batch: &Batch<Reach>,
    decisions: &[Decision],
    site_table: &SiteTable,
) -> Result<(), Miscount> {
    for (index, (reach, decision)) in batch.ranges().iter().zip(decisions).enumerate() {
        let is_checked = cfg!(debug_assertions) || decision.status() == Status::Opened;
        if let Some(&site) = decision.site().filter(|_| is_checked) {
            site_table.candidates().recount_decision(batch.id(index), reach, site)?;
        }
    }
    Ok(())
}
