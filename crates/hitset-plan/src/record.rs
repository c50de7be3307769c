//! What a plan remembers of its decisions.

use hitset::{Decision, Reach, Status};
use hitset_io::{Batch, SiteTable};
use hitset_store::{Opening, Store};

use crate::PlanError;
use crate::unreachable::Unreachable;

#[derive(Debug, Default)]
pub(crate) struct Record {
    pub store: Option<Store>,
    /// Those of earlier runs too.
    pub openings: Vec<Opening<Reach>>,
    pub unreachable: Unreachable,
    /// Set when openings could not be stored. The solver is then ahead of the file for good.
    pub failure: Option<PlanError>,
}

impl Record {
    /// It returns once the openings are on disk, so that no site is announced before that.
    pub fn add(
        &mut self,
        batch: &Batch<Reach>,
        decisions: &[Decision],
        table: &SiteTable,
    ) -> Result<(), PlanError> {
        let first_new = self.openings.len();
        for (index, (reach, decision)) in batch.ranges().iter().zip(decisions).enumerate() {
            match decision.status() {
                Status::Opened => self.openings.push(Opening::new(
                    batch.id(index),
                    reach.clone(),
                    decision.opened(),
                )),
                Status::Unreachable => self.unreachable.add(batch.id(index), reach),
                _ => {}
            }
        }
        if let Some(store) = &mut self.store {
            let stored = store.append_reaches(&self.openings[first_new..], |site| table.id(site));
            self.failure = stored.err().map(PlanError::from);
        }
        self.failure.clone().map_or(Ok(()), Err)
    }
}
