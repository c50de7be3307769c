//! The rows of the sites: first the open ones, then those that the curve's plans open, and then the others.

use hitset_message::figures::{json_number, rounded};
use hitset_model::SiteId;
use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::{Value, json};

use super::{Gatherer, name_field, trimmed};
use crate::Kind;
use crate::names::Names;
use crate::sheet::{Headers, fit, shortened};
use crate::verdict::Timing;

const BYTES_FOR_OPEN_SITES: usize = 1_900_000;
const BYTES_FOR_CANDIDATES: usize = 1_500_000;
/// The service areas share this many vertices, of some 6 bytes each.
const VERTICES_FOR_AREAS: usize = 80_000;

/// The sites that are on the page, which knows each by its position among them.
pub(super) struct PageSites {
    pub all: Vec<SiteId>,
    /// So many of the first are open in the answer, or in a plan of its curve.
    pub in_some_plan: usize,
    /// Every open site is on the page.
    pub has_all_open: bool,
    positions: FxHashMap<SiteId, usize>,
}

impl PageSites {
    pub fn position(&self, site: SiteId) -> Option<usize> {
        self.positions.get(&site).copied()
    }
}

#[derive(Default)]
struct Columns {
    headers: Headers,
    names: Names,
}

impl Gatherer<'_> {
    /// Adds the sites to the data. `curve_sites` are kept in preference to other candidates.
    pub(super) fn sites(
        &mut self,
        curve_sites: &[SiteId],
        sole_weights: Option<&[f64]>,
        data: &mut Value,
    ) -> PageSites {
        let (subject, mut columns) = (self.subject, Columns::default());
        let sole_weights: Option<FxHashMap<_, _>> =
            sole_weights.map(|own| subject.answer.open_in_order().iter().zip(own).collect());
        let open =
            fit(BYTES_FOR_OPEN_SITES, &subject.open_sites, 0, |(site, request), has_columns| {
                let mut row = self.site_row(site, has_columns, &mut columns);
                let given_weight =
                    sole_weights.as_ref().and_then(|all| all.get(&site)).map(|own| **own);
                row.extend(self.figures_of_open(site, request, given_weight));
                trimmed(row)
            });
        self.remark_on(&open, subject.open_sites.len() as u64, "open sites", "picked evenly");
        if subject.journeys().is_none() && !subject.shows_every_request() {
            self.remarks.push(
                "The requests were too many to keep, so the trips and what each site serves are not counted. A coverage of the stored plan has them.".to_owned(),
            );
        }

        let of_curve: FxHashSet<_> = curve_sites.iter().collect();
        let (mut closed, others): (Vec<_>, Vec<_>) =
            subject.closed_sites().partition(|site| of_curve.contains(site));
        let pinned = closed.len();
        closed.extend(others);
        let candidates = fit(BYTES_FOR_CANDIDATES, &closed, pinned, |site, has_columns| {
            trimmed(self.site_row(site, has_columns, &mut columns))
        });
        self.remark_on(
            &candidates,
            subject.count_of(Kind::Candidate),
            "other candidate sites",
            "picked evenly",
        );

        let chosen: FxHashSet<_> = subject.answer.chosen().iter().collect();
        let all: Vec<_> =
            open.items.iter().map(|own| own.0).chain(candidates.items.iter().copied()).collect();
        let has_all_open = open.items.len() == subject.open_sites.len();
        data["given"] = json!(open.items.iter().filter(|own| !chosen.contains(&own.0)).count());
        data["replays"] = json!(data["replays"] == true && has_all_open);
        data["siteHeaders"] = json!(columns.headers.names);
        let in_some_plan = open.rows.len() + pinned.min(candidates.rows.len());
        (data["open"], data["candidates"]) = (open.rows.into(), candidates.rows.into());
        PageSites {
            positions: all.iter().copied().zip(0..).collect(),
            all,
            in_some_plan,
            has_all_open,
        }
    }

    fn site_row(&self, site: SiteId, has_columns: bool, columns: &mut Columns) -> Vec<Value> {
        let (site_table, candidates) = (self.subject.site_table, self.subject.answer.candidates());
        let mut row = self.start_of_row(site_table.id(site), Some(site_table.sites().point(site)));
        let cells = if has_columns {
            columns.headers.cells(&site_table.row(site), None)
        } else {
            json!([])
        };
        // A site that is open from the start has only a stand-in for its cost.
        let has_cost = candidates.sites().has_costs()
            && candidates.open_at_start().binary_search(&site).is_err();
        row.extend([
            cells,
            name_field(columns.names.of_site(self.subject, site), site_table.id(site)),
            json!(has_cost.then(|| json_number(site_table.sites().cost(site)))),
            json!(candidates.capacities().map(|all| json_number(all[site.index()]))),
        ]);
        row
    }

    /// What only an open site has. `sole_weight` is that which a search among capacities found.
    fn figures_of_open(
        &self,
        site: SiteId,
        request: Option<&str>,
        sole_weight: Option<f64>,
    ) -> [Value; 5] {
        let subject = self.subject;
        let (journeys, has_capacities) =
            (subject.journeys(), subject.answer.allocation().is_some());
        let counted = journeys.filter(|_| !has_capacities).map(|own| own.sole_weight(site));
        let areas = self.atlas.as_ref().zip(subject.site_table.areas()).map(|(atlas, areas)| {
            let vertices = VERTICES_FOR_AREAS
                .div_ceil(subject.open_sites.len() * areas.of(site).count().max(1));
            areas.of(site).map(|area| atlas.outline(area, vertices)).collect::<Vec<_>>()
        });
        [
            json!(journeys.map(|own| rounded(own.assigned_weight(site)))),
            json!(sole_weight.or(counted).map(rounded)),
            json!(journeys.filter(|_| has_capacities).map(|own| rounded(own.assigned_load(site)))),
            json!(
                request
                    .filter(|_| matches!(subject.verdict.timing, Timing::Online { .. }))
                    .map(shortened)
            ),
            json!(areas),
        ]
    }
}
