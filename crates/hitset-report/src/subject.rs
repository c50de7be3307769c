//! What a page or a picture is made from.

use std::collections::HashSet;

use hitset_io::{CellSize, Reading, SiteTable};
use hitset_model::{Answer, Baseline, Census, Journeys, Reach, SiteId, Standing};
use hitset_online::{Bounds, CountedSet, Point, Range};
use hitset_places::Circle;

use crate::sample::{Kept, is_assigned};
use crate::verdict::Timing;
use crate::vocabulary::Vocabulary;
use crate::{Kind, Sample, Verdict};

/// A request of the sample, as it stands in the answer.
pub(crate) struct Shown<'a> {
    pub kept: &'a Kept,
    pub kind: Kind,
    /// Where it is drawn.
    pub place: Option<Point>,
    /// Its nearest open site, or the one that most of it goes to.
    pub site: Option<SiteId>,
    pub distance: Option<f64>,
}

/// An answer with all that is needed to show it, as a [page](Self::page) or a [picture](Self::picture).
pub struct Subject<'a> {
    pub(crate) answer: &'a Answer,
    pub(crate) site_table: &'a SiteTable,
    pub(crate) readings: &'a [Reading],
    pub(crate) sample: &'a Sample,
    pub(crate) verdict: &'a Verdict,
    /// Those that were given and then the chosen ones, each with the request that called for it.
    pub(crate) open_sites: Vec<(SiteId, Option<&'a str>)>,
    pub(crate) shown: Vec<Shown<'a>>,
    /// The circle of one request, if all have the same radius. It is then drawn round the sites.
    pub(crate) common_circle: Option<&'a Range>,
    pub(crate) vocabulary: Vocabulary,
    /// An online plan counts neither its trips nor what was reached before it. A whole sample gives both.
    recounted: Option<(Journeys, f64)>,
}

impl std::fmt::Debug for Subject<'_> {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Subject").field("verdict", self.verdict).finish_non_exhaustive()
    }
}

impl<'a> Subject<'a> {
    /// `sites` are the answer's own, with their columns; `readings` say how the inputs were read; and `sample`
    /// has the requests to show.
    ///
    /// # Panics
    /// Its methods panic like indexing if `sites` are fewer than the answer's.
    pub fn new(
        answer: &'a Answer,
        sites: &'a SiteTable,
        readings: &'a [Reading],
        sample: &'a Sample,
        verdict: &'a Verdict,
    ) -> Self {
        // After an update of the sites, some that were given may stand among those that were opened.
        let chosen: HashSet<_> = answer.chosen().iter().collect();
        let mut open_sites = answer.open_with_causes();
        open_sites.sort_by_key(|(site, _)| chosen.contains(site));
        let kept = sample.kept();
        let common_circle = common_circle(&kept);
        let has_one_radius = common_circle.is_some() || kept.is_empty();
        let mut subject = Self {
            vocabulary: Vocabulary::of(answer, sites, readings, has_one_radius),
            shown: shown(answer, sample, &kept),
            recounted: None,
            site_table: sites,
            answer,
            readings,
            sample,
            verdict,
            open_sites,
            common_circle,
        };
        if answer.journeys().is_none() && subject.shows_every_request() {
            subject.recounted = Some(subject.recount());
        }
        subject
    }

    fn recount(&self) -> (Journeys, f64) {
        let given: Vec<_> = self.open_sites[..self.given()].iter().map(|own| own.0).collect();
        let (open, baseline) =
            (self.answer.open(), Baseline::new(self.answer.candidates(), &given));
        let (mut now, mut before) = (Census::default(), Census::default());
        for request in self.shown.iter().map(|own| own.kept.request()) {
            let standing_before = baseline.standing(&request);
            before.count.add(standing_before, request.weight);
            now.add(open, &request, open.visit(&request), || standing_before);
        }
        (now.journeys, before.count.covered_weight())
    }

    /// How many of the open sites, from the first on, were open to begin with.
    pub(crate) fn given(&self) -> usize {
        self.open_sites.len() - self.answer.chosen().len()
    }

    pub(crate) fn is_today(&self) -> bool {
        self.verdict.timing == Timing::Never
    }

    pub(crate) fn shows_every_request(&self) -> bool {
        self.shown.len() as u64 == self.answer.count().requests()
    }

    pub(crate) fn journeys(&self) -> Option<&Journeys> {
        self.answer.journeys().or(self.recounted.as_ref().map(|own| &own.0))
    }

    /// The weight that the given sites reach alone, if there are such and that is known.
    pub(crate) fn weight_before(&self) -> Option<f64> {
        let weight =
            self.answer.covered_weight_before().or(self.recounted.as_ref().map(|own| own.1));
        weight.filter(|_| self.given() > 0 && !self.is_today())
    }

    /// How many sites or requests are of a kind, whether they are shown or not.
    pub(crate) fn count_of(&self, kind: Kind) -> u64 {
        let count = self.answer.count();
        match kind {
            Kind::Candidate => (self.site_table.sites().len() - self.open_sites.len()) as u64,
            Kind::Given => self.given() as u64,
            Kind::Open => self.answer.chosen().len() as u64,
            Kind::Covered => count.of(Standing::Covered),
            Kind::Uncovered => count.of(Standing::Uncovered) - count.full(),
            Kind::Full => count.full(),
            Kind::Unreachable => count.of(Standing::Unreachable),
        }
    }

    /// The box round the sites, and round the requests that some site could reach.
    pub(crate) fn bounds(&self) -> Bounds {
        let near = self
            .shown
            .iter()
            .filter(|own| own.kind != Kind::Unreachable || self.cell_size().is_some());
        let of_requests = Bounds::around(near.filter_map(|own| own.place).map(Point::xy));
        self.site_table.sites().bounds().union(&of_requests)
    }

    /// The size of a cell as it was read, if the requests are cells.
    pub(crate) fn cell_size(&self) -> Option<CellSize> {
        self.readings.iter().find_map(Reading::cell_size)
    }

    /// Candidates are mostly a grid where the demand is a surface, and would hide that.
    pub(crate) fn hides_candidates(&self) -> bool {
        self.cell_size().is_some()
    }

    pub(crate) fn closed_sites(&self) -> impl Iterator<Item = SiteId> {
        self.site_table.sites().ids().filter(|site| !self.answer.open().is_open(site))
    }

    pub(crate) fn mean_weight(&self) -> f64 {
        let count = self.answer.count();
        count.total_weight() / count.requests().max(1) as f64
    }
}

fn common_circle<'a>(kept: &[&'a Kept]) -> Option<&'a Range> {
    let mut circles = kept.iter().map(|own| match own.request().reach {
        reach @ Reach::Shape(range) if !Circle::is_endless(reach) => {
            Some((radius_of(range)?, range))
        }
        Reach::Shape(_) | Reach::Place(_) | Reach::List(..) => None,
    });
    let (radius, first) = circles.next()??;
    circles.all(|own| own.is_some_and(|(other, _)| other == radius)).then_some(first)
}

/// In km on the globe, and in the coordinates' unit in the plane.
pub(crate) fn radius_of(range: &Range) -> Option<f64> {
    match range {
        Range::Cap(cap) => Some(cap.radius_km()),
        Range::Disk(disk) => Some(disk.radius()),
        _ => None,
    }
}

fn shown<'a>(answer: &Answer, sample: &Sample, kept: &[&'a Kept]) -> Vec<Shown<'a>> {
    let as_shown = |kept: &'a Kept, is_full: bool, site, distance| {
        let kind = match kept.standing {
            Standing::Covered => Kind::Covered,
            Standing::Unreachable => Kind::Unreachable,
            _ if is_full => Kind::Full,
            _ => Kind::Uncovered,
        };
        let place = kept.request().reach.place().map(|own| sample.cells().centred(own));
        Shown { kept, kind, place, site, distance }
    };
    if is_assigned(answer) {
        let at_its_main_site = |&kept: &&'a Kept| {
            let destination = answer.destination(kept.position, &kept.request());
            let main = destination.main_portion();
            as_shown(
                kept,
                destination.is_full,
                main.map(|own| own.site),
                main.and_then(|own| own.distance),
            )
        };
        return kept.iter().map(at_its_main_site).collect();
    }
    let requests: Vec<_> = kept.iter().map(|own| own.request()).collect();
    let assignments = answer.open().assign_all(&requests, &mut |_| {});
    kept.iter()
        .zip(assignments)
        .map(|(kept, own)| as_shown(kept, false, own.site, own.distance))
        .collect()
}
