//! The first pass over some cells, which counts how they stand and keeps a sample of those that lack sites.

use hitset::{CountedSet, Reach};
use hitset_io::Requests;
use hitset_model::{Headcount, OpenSites, Request, Standing, core_count, in_parallel};
use hitset_places::Circle;

use super::rounds::{Cell, cells, judged};
use crate::output::Unreachable;
use crate::{PlanError, Progress};

/// By road, each of these takes a search.
const MOST_SAMPLED: usize = 512;

#[derive(Debug, Default)]
pub(crate) struct Survey {
    pub count: Headcount,
    pub unreachable: Unreachable,
    /// Among the cells that lack sites.
    pub(super) has_only_circles: bool,
    /// One in 2^`halvings` of those.
    sample: Vec<Reach>,
    halvings: u32,
}

impl Survey {
    pub(super) fn of(
        requests: &mut Requests<Reach>,
        open: &OpenSites,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<Self, PlanError> {
        let mut survey = Self { has_only_circles: true, ..Self::default() };
        let supply = |cell: &Request| Ok(open.supply(cell.reach, cell.need));
        judged(requests, open, supply, progress, |round, _| {
            round.iter().for_each(|(batch, _)| survey.count.note_weights(batch.has_weights()));
            for Cell { request, verdict: supply, .. } in cells(round) {
                match supply.standing() {
                    Standing::Uncovered => survey.offer(request.reach),
                    Standing::Unreachable => {
                        survey.unreachable.add(request.id, request.reach, open.candidates())
                    }
                    _ => {}
                }
                survey.count.add_supplied(&request, supply);
            }
            Ok::<(), PlanError>(())
        })?;
        Ok(survey)
    }

    fn offer(&mut self, reach: &Reach) {
        self.has_only_circles &= Circle::of(reach).is_some();
        // A stride that is a power of two could keep to one edge of a raster, so the picks are scattered.
        const SCATTERING: u64 = 0x9e37_79b9_7f4a_7c15;
        if self.lacking().wrapping_mul(SCATTERING).leading_zeros() >= self.halvings {
            self.sample.push(reach.clone());
        }
        if self.sample.len() > MOST_SAMPLED {
            let mut is_kept = [true, false].into_iter().cycle();
            self.sample.retain(|_| is_kept.next() == Some(true));
            self.halvings += 1;
        }
    }

    /// How many cells lack sites that they could have.
    pub(super) fn lacking(&self) -> u64 {
        self.count.of(Standing::Uncovered)
    }

    /// About how many sites each of those has in reach.
    pub(super) fn mean_sites_in_reach(&self, open: &OpenSites) -> f64 {
        let counts =
            in_parallel(&self.sample, core_count(), |reach| open.count_in(reach, usize::MAX));
        counts.iter().sum::<usize>() as f64 / counts.len().max(1) as f64
    }
}
