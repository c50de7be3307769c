//! The answer to any question, with all that its outputs need.

use std::sync::{Arc, OnceLock};

use hitset::SiteId;
use hitset_assign::sole_weights;
use hitset_io::{OwnColumns, Reading, SiteFigures, SiteTable};
use hitset_model::Answer;
use hitset_plot::Picture;
use hitset_report::{Sample, Subject, Verdict};
use serde_json::Value;

use super::{AllRequests, Assigned, Curve, ReportOptions, Tiles, Unreachable, groups, trips};
use crate::{PlanError, Served};

/// How one question puts its answer.
#[derive(Clone, Debug)]
pub(crate) struct Wording {
    pub title: String,
    pub lines: Vec<String>,
    pub fields: Value,
    pub verdict: Verdict,
}

/// The requests that a page can show.
#[derive(Clone, Debug)]
pub(crate) enum ShownRequests {
    /// A sample that was taken as a stream went by.
    Sampled(Arc<Sample>),
    /// The answer's own demand, whose parts have these columns.
    Kept(Arc<[OwnColumns]>),
}

/// What a [`Plan`](crate::Plan), an [`Optimum`](crate::Optimum) or a [`Coverage`](crate::Coverage) has
/// come to: the model's [`Answer`], and every output that is made from it. It borrows nothing.
#[derive(Clone, Debug)]
pub struct Findings {
    answer: Answer,
    sites: SiteTable,
    readings: Vec<Reading>,
    unreachable: Unreachable,
    shown: ShownRequests,
    wording: Wording,
    curve: Option<Curve>,
    requests: AllRequests,
    /// The kept requests with their sites, which the page and the picture share. It is made when first asked for.
    sample: OnceLock<Sample>,
    /// They take a search, so they are made when first asked for.
    site_figures: OnceLock<Result<SiteFigures, PlanError>>,
}

impl Findings {
    pub(crate) fn new(
        answer: Answer,
        sites: &SiteTable,
        readings: &[Reading],
        unreachable: &Unreachable,
        shown: ShownRequests,
        mut wording: Wording,
    ) -> Self {
        let answer = groups::with_all_districts(answer, sites);
        trips::add_to(&mut wording, &answer, sites);
        wording.lines.extend(groups::lines(&answer));
        for (name, value) in super::groups_and_places(&answer, sites) {
            wording.fields[name] = value;
        }
        wording.fields["inputs"] = readings.iter().map(Reading::to_json).collect();
        let (sites, unreachable, curve) = (sites.clone(), unreachable.clone(), Curve::of(&answer));
        Self {
            answer,
            sites,
            readings: readings.to_vec(),
            unreachable,
            shown,
            wording,
            curve,
            requests: AllRequests::Gone,
            sample: OnceLock::new(),
            site_figures: OnceLock::new(),
        }
    }

    pub(crate) fn with_requests(self, requests: AllRequests) -> Self {
        Self { requests, ..self }
    }

    /// The open sites, who goes where, the figures and the bound.
    pub fn answer(&self) -> &Answer {
        &self.answer
    }

    /// All the sites, with their own columns.
    pub fn sites(&self) -> &SiteTable {
        &self.sites
    }

    /// How each input was read.
    pub fn readings(&self) -> &[Reading] {
        &self.readings
    }

    /// The result in one line.
    pub fn title(&self) -> &str {
        &self.wording.title
    }

    /// A few lines for people.
    pub fn lines(&self) -> &[String] {
        &self.wording.lines
    }

    /// Every field, as one object.
    pub fn to_json(&self) -> Value {
        self.wording.fields.clone()
    }

    /// Every open site in the order of opening, with the request that called for it.
    pub fn open_sites(&self) -> Vec<(SiteId, Option<&str>)> {
        self.answer.open_with_causes()
    }

    /// What each open site takes, what would be lost without it, and its place in an order of building.
    pub fn site_figures(&self) -> Result<&SiteFigures, PlanError> {
        self.site_figures
            .get_or_init(|| trips::site_figures(&self.answer))
            .as_ref()
            .map_err(Clone::clone)
    }

    /// Delivers who goes where, some rows at a time and in the order of the requests. It is an error unless
    /// these are the findings of an [`Optimum`](crate::Optimum), as the others keep no requests.
    pub fn assignments<E: From<PlanError>>(
        &self,
        mut deliver: impl FnMut(&[Assigned]) -> Result<(), E>,
    ) -> Result<(), E> {
        self.requests
            .for_each_part(&self.answer, |part| deliver(&Assigned::all_in(&self.answer, &part)))
    }

    /// Delivers each request's row as a [`Coverage`](crate::Coverage) of these open sites would have it, under the
    /// same terms as [`assignments`](Self::assignments). Among capacities, a request is covered only if all of it has
    /// room, and its site is the one that takes the most of it.
    pub fn coverage<E: From<PlanError>>(
        &self,
        mut deliver: impl FnMut(&[Served]) -> Result<(), E>,
    ) -> Result<(), E> {
        self.requests
            .for_each_part(&self.answer, |part| deliver(&Served::all_of(&self.answer, &part)))
    }

    /// The curve, if the question asked for it.
    pub fn curve(&self) -> Option<&Curve> {
        self.curve.as_ref()
    }

    /// Refuses sites of which there could be no [picture](Self::picture), before any work is done.
    pub fn check_picture(sites: &SiteTable) -> Result<(), PlanError> {
        match sites.has_places() {
            true => Ok(()),
            false => {
                Err(PlanError::setting("the sites have no coordinates, so there is no map to draw"))
            }
        }
    }

    /// The [report's](Self::report) map as a still picture, under its headline. It is an error if the sites have
    /// no coordinates.
    pub fn picture(&self) -> Result<Picture, PlanError> {
        self.picture_titled(None)
    }

    /// The same under a title, if one is given.
    pub fn picture_titled(&self, title: Option<&str>) -> Result<Picture, PlanError> {
        Self::check_picture(&self.sites)?;
        let unreachable = self.unreachable.first.iter();
        let unreachable: Vec<_> =
            unreachable.filter_map(|(place, id)| Some(((*place)?, &**id))).collect();
        Ok(self.subject().picture(title, &unreachable))
    }

    /// One page of HTML. A stream's requests are on it if the sources were
    /// [keeping their columns](hitset_io::Sources::keeping_request_columns).
    pub fn report(&self, tiles: Option<&Tiles>) -> String {
        self.report_with(&ReportOptions::default().with_tiles(tiles))
    }

    /// The same, as some options have it.
    pub fn report_with(&self, ReportOptions(options): &ReportOptions) -> String {
        let needs_a_search = self.answer.allocation().is_some() && !options.is_map_alone();
        // The page can do without them.
        let sole_weights = needs_a_search.then(|| sole_weights(&self.answer).ok()).flatten();
        self.subject().page(options, sole_weights.as_deref())
    }

    fn subject(&self) -> Subject<'_> {
        let sample = match &self.shown {
            ShownRequests::Sampled(sample) => sample,
            ShownRequests::Kept(columns) => {
                self.sample.get_or_init(|| Sample::of_answer(&self.answer, columns))
            }
        };
        Subject::new(&self.answer, &self.sites, &self.readings, sample, &self.wording.verdict)
    }
}
