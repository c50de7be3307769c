//! Who goes where, as rows.

use std::sync::Arc;

use hitset::SiteId;
use hitset_io::{CellSource, SiteTable};
use hitset_message::figures::json_number;
use hitset_model::{Answer, Demand, Destination, Request, Standing, core_count, in_parallel};
use serde_json::{Value, json};

use crate::{PlanError, Served};

/// A request at one of its sites, or the share of it that has none.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Assigned<'a> {
    /// The request's id.
    pub request: &'a str,
    /// Its line or row in its input, from 1.
    pub line: u64,
    /// `covered`, `uncovered`, `unreachable`, or `full` if it has open sites in reach and they have no room.
    pub status: &'static str,
    /// The site, if this share is covered.
    pub site: Option<SiteId>,
    /// The table's or the road's value for that site, or else how far it is.
    pub distance: Option<f64>,
    /// A request's shares come to 1.
    pub share: f64,
}

impl<'a> Assigned<'a> {
    /// The names of the [`values`](Self::values).
    pub const COLUMNS: [&'static str; 5] = ["request", "status", "site", "distance", "share"];

    /// The row as a table has it.
    pub fn values(&self, sites: &SiteTable) -> [Value; 5] {
        [
            json!(self.request),
            json!(self.status),
            json!(self.site.map(|site| sites.id(site))),
            json!(self.distance.map(json_number)),
            json_number(self.share),
        ]
    }

    pub(crate) fn of_served(served: &Served<'a>) -> Self {
        let site = served.site.filter(|_| served.standing == crate::Standing::Covered);
        Self {
            request: served.request,
            line: served.line,
            status: served.standing.as_str(),
            site,
            distance: site.and(served.distance),
            share: 1.0,
        }
    }

    fn all_of(request: &'a str, line: u64, destination: Destination) -> impl Iterator<Item = Self> {
        let status = if destination.is_full { "full" } else { destination.standing.as_str() };
        let rest = Self {
            request,
            line,
            status,
            site: None,
            distance: None,
            share: destination.unserved_share,
        };
        let status = Standing::Covered.as_str();
        let served = destination.portions.into_iter().map(move |own| Self {
            status,
            site: Some(own.site),
            distance: own.distance,
            share: own.share,
            ..rest
        });
        served.chain(Some(rest).filter(|own| own.share > 0.0))
    }
}

/// Where all the requests of an answer can be had.
#[derive(Clone, Debug)]
pub(crate) enum AllRequests {
    /// They went by as a stream.
    Gone,
    /// They are the answer's own demand, whose parts have these lines if they were read.
    Kept(Arc<[Vec<u64>]>),
    Cells(Arc<CellSource>),
}

/// The rows of some requests, of which the first has a position in the demand.
fn rows_of<'a>(
    answer: &Answer,
    part: &'a Demand,
    first: usize,
    line: impl Fn(usize) -> u64 + Sync,
) -> Vec<Assigned<'a>> {
    let requests: Vec<(usize, Request)> = part.requests().enumerate().collect();
    let runs = requests.chunks(requests.len().div_ceil(core_count()).max(1));
    let rows_of_run = |run: &[(usize, Request<'a>)]| -> Vec<_> {
        run.iter()
            .flat_map(|(index, request)| {
                Assigned::all_of(
                    request.id,
                    line(*index),
                    answer.destination(first + index, request),
                )
            })
            .collect()
    };
    in_parallel(runs, core_count(), rows_of_run).concat()
}

impl AllRequests {
    pub fn deliver<E: From<PlanError>>(
        &self,
        answer: &Answer,
        mut deliver: impl FnMut(&[Assigned]) -> Result<(), E>,
    ) -> Result<(), E> {
        match self {
            Self::Gone => Err(PlanError::setting(
                "these requests were not kept; their rows were given as they came",
            )
            .into()),
            Self::Kept(lines) => {
                let mut first = 0;
                answer.demand().iter().enumerate().try_for_each(|(number, part)| {
                    let line = |index: usize| {
                        lines.get(number).map_or((first + index + 1) as u64, |own| own[index])
                    };
                    let rows = rows_of(answer, part, first, line);
                    first += part.reaches().len();
                    deliver(&rows)
                })
            }
            Self::Cells(source) => source.read().map_err(PlanError::from)?.try_for_each(|batch| {
                let batch = batch.map_err(PlanError::from)?;
                deliver(&rows_of(answer, batch.demand(), 0, |index| batch.line(index).unwrap_or(0)))
            }),
        }
    }
}
