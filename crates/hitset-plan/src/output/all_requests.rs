//! Goes through all the requests of an answer again, for the outputs that have a row for each.

use std::sync::Arc;

use hitset_io::CellSource;
use hitset_model::{Answer, Demand};

use crate::PlanError;

/// Where all the requests of an answer can be had.
#[derive(Clone, Debug)]
pub(crate) enum AllRequests {
    /// They went by as a stream.
    Gone,
    /// They are the answer's own demand, whose parts have these lines if they were read.
    Kept(Arc<[Vec<u64>]>),
    Cells(Arc<CellSource>),
}

/// Some of the requests, in their order.
pub(crate) struct Part<'a> {
    pub demand: &'a Demand,
    /// The position of the first in the answer's demand.
    pub first: usize,
    /// By request: its line or row in its input, from 1.
    pub lines: Vec<u64>,
}

impl AllRequests {
    pub fn for_each_part<E: From<PlanError>>(
        &self,
        answer: &Answer,
        mut visit: impl FnMut(Part) -> Result<(), E>,
    ) -> Result<(), E> {
        match self {
            Self::Gone => Err(PlanError::setting(
                "these requests were not kept; their rows were given as they came",
            )
            .into()),
            Self::Kept(lines) => {
                let mut end = 0;
                answer.demand().iter().enumerate().try_for_each(|(number, demand)| {
                    let first = end;
                    end += demand.reaches().len();
                    let numbered = || (first as u64 + 1..=end as u64).collect();
                    visit(Part {
                        demand,
                        first,
                        lines: lines.get(number).cloned().unwrap_or_else(numbered),
                    })
                })
            }
            Self::Cells(source) => source.read().map_err(PlanError::from)?.try_for_each(|batch| {
                let batch = batch.map_err(PlanError::from)?;
                let lines =
                    (0..batch.ranges().len()).filter_map(|index| batch.line(index)).collect();
                visit(Part { demand: batch.demand(), first: 0, lines })
            }),
        }
    }
}
