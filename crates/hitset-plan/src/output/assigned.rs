//! Who goes where, as rows.

use hitset::SiteId;
use hitset_io::SiteTable;
use hitset_message::figures::json_number;
use hitset_model::{Answer, Destination, Request, Standing, core_count, in_parallel};
use serde_json::{Value, json};

use super::Part;
use crate::Served;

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

    /// Its values, in the order of the columns.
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

    /// The rows of some requests.
    pub(crate) fn all_in(answer: &Answer, part: &Part<'a>) -> Vec<Self> {
        let requests: Vec<(usize, Request)> = part.demand.requests().enumerate().collect();
        let runs = requests.chunks(requests.len().div_ceil(core_count()).max(1));
        let rows_of = |(index, request): &(usize, Request<'a>)| {
            Self::all_of(
                request.id,
                part.lines[*index],
                answer.destination(part.first + index, request),
            )
        };
        in_parallel(runs, core_count(), |run| run.iter().flat_map(rows_of).collect::<Vec<_>>())
            .concat()
    }
}
