//! One request's row in today's coverage.

use hitset::SiteId;
use hitset_io::SiteTable;
use hitset_message::figures::json_number;
use hitset_model::{self as model, Answer, Assignment};
use serde_json::{Value, json};

use crate::output::Part;

/// How a request stands with the sites that are open.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Standing {
    /// It has as many open sites in reach as it needs, or all that it has are open.
    Covered,
    /// Opening more would help it.
    Uncovered,
    /// No site at all is in reach.
    Unreachable,
}

impl Standing {
    fn of(standing: model::Standing) -> Self {
        match standing {
            model::Standing::Covered => Self::Covered,
            model::Standing::Unreachable => Self::Unreachable,
            _ => Self::Uncovered,
        }
    }

    /// `covered`, `uncovered` or `unreachable`.
    pub fn as_str(self) -> &'static str {
        let of_model = match self {
            Self::Covered => model::Standing::Covered,
            Self::Uncovered => model::Standing::Uncovered,
            Self::Unreachable => model::Standing::Unreachable,
        };
        of_model.as_str()
    }
}

/// One request's row of a [`Coverage`](super::Coverage): its [`Assignment`], and its line.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Served<'a> {
    /// The request's id.
    pub request: &'a str,
    /// Its line or row in its input, from 1.
    pub line: u64,
    /// Whether it has what it needs.
    pub standing: Standing,
    /// The nearest open site in reach, or if there is none the nearest of all, where that is known.
    pub site: Option<SiteId>,
    /// The table's or the road's value for that site, or else how far it is: in km on the globe, and in the
    /// coordinates' unit in the plane.
    pub distance: Option<f64>,
    /// How many open sites are in reach.
    pub open_in_reach: usize,
}

impl<'a> Served<'a> {
    pub(super) fn new(assignment: Assignment<'a>, line: u64) -> Self {
        let Assignment { request, supply, site, distance, open_in_reach, .. } = assignment;
        let standing = Standing::of(supply.standing());
        Self { request: request.id, line, standing, site, distance, open_in_reach }
    }

    /// The rows of some of an answer's requests.
    pub(crate) fn all_of(answer: &Answer, part: &Part<'a>) -> Vec<Self> {
        let requests: Vec<_> = part.demand.requests().collect();
        let row = |(index, assignment): (usize, Assignment<'a>)| {
            let by_reach = Self::new(assignment, part.lines[index]);
            if answer.allocation().is_none() {
                return by_reach;
            }
            let destination = answer.destination(part.first + index, &assignment.request);
            let standing = Standing::of(destination.standing);
            match destination.main_portion() {
                Some(main) => {
                    Self { standing, site: Some(main.site), distance: main.distance, ..by_reach }
                }
                None => Self { standing, ..by_reach },
            }
        };
        answer.open().assign_all(&requests, &mut |_| {}).into_iter().enumerate().map(row).collect()
    }
}

impl Served<'_> {
    /// The names of the [`values`](Self::values).
    pub const COLUMNS: [&'static str; 5] =
        ["request", "status", "site", "distance", "open_in_reach"];

    /// Its values, in the order of the columns.
    pub fn values(&self, sites: &SiteTable) -> [Value; 5] {
        [
            json!(self.request),
            json!(self.standing.as_str()),
            json!(self.site.map(|site| sites.id(site))),
            self.distance.map_or(Value::Null, json_number),
            json!(self.open_in_reach),
        ]
    }
}
