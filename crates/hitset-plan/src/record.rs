//! What a plan remembers of its decisions.

use hitset::{Decision, Reach, Status, Tally};
use hitset_io::{Batch, SiteTable};
use hitset_store::{Opening, Store};

use crate::PlanError;
use crate::demand::{Headcount, Standing};
use crate::report::Sample;
use crate::resume::Past;
use crate::unreachable::Unreachable;

#[derive(Debug, Default)]
pub(crate) struct Record {
    pub store: Option<Store>,
    /// This run's openings join those of earlier runs.
    pub past: Past,
    /// Only of requests that have weights.
    pub weighed: Headcount,
    pub unreachable: Unreachable,
    pub sample: Sample,
    /// Set when openings could not be stored. The solver is then ahead of the file for good.
    pub failure: Option<PlanError>,
}

impl Record {
    /// How the requests stand that a solver has counted.
    pub fn headcount(&self, tally: Tally) -> Headcount {
        let (requests, unreachable) = (tally.requests(), tally.unreachable());
        let covered = requests - unreachable;
        let unweighted = Headcount {
            covered_weight: covered as f64,
            reachable_weight: covered as f64,
            total_weight: requests as f64,
            ..Headcount::default()
        };
        let weights = if self.weighed.has_weights { self.weighed } else { unweighted };
        Headcount { requests, covered, unreachable, short: tally.short(), ..weights }
    }

    /// It returns once the openings are on disk, so that no site is announced before that.
    pub fn add(
        &mut self,
        batch: &Batch<Reach>,
        decisions: &[Decision],
        table: &SiteTable,
    ) -> Result<(), PlanError> {
        let openings = &mut self.past.openings;
        let first_new = openings.len();
        for (index, (reach, decision)) in batch.ranges().iter().zip(decisions).enumerate() {
            match decision.status() {
                Status::Opened => openings.push(
                    Opening::new(batch.id(index), reach.clone(), decision.opened())
                        .needing(batch.need(index)),
                ),
                Status::Unreachable => self.unreachable.add(batch.id(index), reach),
                _ => {}
            }
        }
        let standing = |decision: &Decision| {
            decision.site().map_or(Standing::Unreachable, |_| Standing::Covered)
        };
        self.sample.offer(batch, decisions.iter().map(standing));
        if batch.has_weights() {
            self.weighed.has_weights = true;
            for (index, decision) in decisions.iter().enumerate() {
                self.weighed.add(standing(decision), batch.weight(index));
            }
        }
        if let Some(store) = &mut self.store {
            let stored = store.append_reaches(&openings[first_new..], |site| table.id(site));
            self.failure = stored.err().map(PlanError::from);
        }
        self.failure.clone().map_or(Ok(()), Err)
    }
}
