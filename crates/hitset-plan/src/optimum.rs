//! The best sites in hindsight: the cheapest cover, or the most weight within a limit.

use std::collections::HashMap;

use hitset::cover::Limit;
use hitset::{OpenSet, SiteId};
use hitset_message::mention;
use hitset_plot::Picture;
use serde_json::{Value, json};

use crate::curve::Row;
use crate::demand::{Demand, Headcount, short_line};
use crate::hindsight::{PAIRS_PER_SECOND, Searcher};
use crate::map::Map;
use crate::open::Open;
use crate::question::Clock;
use crate::report::{Findings, Quality, Sample};
use crate::words::{counted, json_number, rounded, rounded_down, rounded_up};
use crate::{Curve, Instance, Note, NoteKind, PlanError, Progress, Question, Standing, Tiles};

/// The best sites that were found for an [`Instance`], and a proved bound.
#[derive(Debug)]
pub struct Optimum<'a> {
    pub(crate) instance: &'a Instance,
    pub(crate) chosen: Vec<SiteId>,
    pub(crate) count: Headcount,
    pub(crate) limit: Option<Limit>,
    /// A cost that no cover is below, or with a limit a weight that no sites are above.
    pub(crate) bound: f64,
    pub(crate) is_optimal: bool,
    curve: Option<Curve>,
    is_interrupted: bool,
    notes: Vec<Note>,
}

impl Instance {
    /// Answers a question within its time limit. It is an error if the requests have more sites in
    /// reach between them than a [`SetSystem`](hitset::cover::SetSystem) can hold.
    pub fn optimum(
        &self,
        question: &Question,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<Optimum<'_>, PlanError> {
        let (limit, clock) = (question.limit()?, question.clock());
        let late = note_if_late(&clock);
        let searcher = Searcher::new(self, &clock)?;
        let mut optimum = match limit {
            None => self.cheapest_cover(&searcher, question.has_curve, &clock, progress)?,
            Some(limit) => {
                self.most_weight(&searcher, (limit, question.has_curve), &clock, progress)?
            }
        };
        optimum.is_interrupted = clock.is_stopped();
        let interrupted = optimum
            .is_interrupted
            .then(|| "the search was interrupted; this is the best so far".to_owned());
        let notes = [late, note_if_thinned(&searcher), interrupted].into_iter().flatten();
        optimum.notes = notes.map(|text| Note::new(NoteKind::Note, text)).collect();
        Ok(optimum)
    }

    fn cheapest_cover(
        &self,
        searcher: &Searcher,
        has_curve: bool,
        clock: &Clock,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<Optimum<'_>, PlanError> {
        let cover =
            searcher.cheapest_cover(&clock.share(if has_curve { 0.5 } else { 1.0 }), progress)?;
        let (count, site_count, cost) =
            (self.count.all_served(), cover.sites.len(), self.cost_of(&cover.sites));
        let mut curve = None;
        if has_curve {
            let limit = if self.table.sites().costs_differ() {
                Limit::Cost(cost)
            } else {
                Limit::Sites(site_count)
            };
            let (reached, _, is_whole) = searcher.most_weight((limit, true), clock, progress)?;
            let steps =
                reached.curve().iter().map(|step| Row::of(step, is_whole, &count)).collect();
            let weight = count.covered_weight;
            let last = Row {
                limit: limit.amount(),
                site_count,
                cost,
                weight,
                upper_bound: weight,
                is_optimal: true,
            };
            curve = Some(Curve::new(limit, steps, last, count));
        }
        Ok(Optimum {
            curve,
            bound: cover.lower_bound,
            is_optimal: cover.is_optimal,
            ..Optimum::of(self, cover.sites, count)
        })
    }

    fn most_weight(
        &self,
        searcher: &Searcher,
        (limit, has_curve): (Limit, bool),
        clock: &Clock,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<Optimum<'_>, PlanError> {
        let (reached, sites, is_whole) =
            searcher.most_weight((limit, has_curve), clock, progress)?;
        let count = self.count_with(&sites);
        let best = Row::of(reached.best(), is_whole, &count).reaching(count.covered_weight);
        let steps = reached.curve().iter().map(|step| Row::of(step, is_whole, &count));
        Ok(Optimum {
            curve: has_curve.then(|| Curve::new(limit, steps.collect(), best, count)),
            limit: Some(limit),
            bound: best.upper_bound,
            is_optimal: best.is_optimal,
            ..Optimum::of(self, sites, count)
        })
    }
}

fn note_if_late(clock: &Clock) -> Option<String> {
    (clock.left().is_zero() && !clock.limit.is_zero()).then(|| {
        let (seconds, limit) = (clock.start.elapsed().as_secs_f64(), mention("time-limit"));
        format!("reading alone took {seconds:.2} s, which is longer than {limit}; this is only a first answer")
    })
}

fn note_if_thinned(searcher: &Searcher) -> Option<String> {
    /// Leaves room for the reading, and for the search itself.
    const AMPLE: f64 = 2.0;
    let Searcher { pairs, stride, .. } = *searcher;
    (stride > 1).then(|| {
        let enough = mention(&format!("time-limit {}", (AMPLE * pairs as f64 / PAIRS_PER_SECOND).ceil()));
        format!(
            "the time is too short for some {} million pairs of a request and a site, so the search chose among one site in {stride}; {enough} would take them all",
            pairs / 1_000_000
        )
    })
}

impl<'a> Optimum<'a> {
    fn of(instance: &'a Instance, chosen: Vec<SiteId>, count: Headcount) -> Self {
        Self {
            instance,
            chosen,
            count,
            limit: None,
            bound: 0.0,
            is_optimal: false,
            curve: None,
            is_interrupted: false,
            notes: Vec::new(),
        }
    }

    /// The chosen sites, in the order of the file. Those that were open already are not among them.
    pub fn sites(&self) -> &[SiteId] {
        &self.chosen
    }

    /// What they cost.
    pub fn cost(&self) -> f64 {
        self.instance.cost_of(&self.chosen)
    }

    /// The curve, if the question asked for it.
    pub fn curve(&self) -> Option<&Curve> {
        self.curve.as_ref()
    }

    /// What to bear in mind about the search.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// The result in one line.
    pub fn title(&self) -> String {
        let verdict = match self.limit {
            _ if self.is_optimal => "proved optimal".to_owned(),
            None => format!("no cover costs less than {}", rounded_down(self.bound)),
            Some(_) => format!("none within the limit reach more than {}", rounded_up(self.bound)),
        };
        let (sites, cost) = (counted(self.chosen.len() as u64, "site"), rounded(self.cost()));
        let reached =
            self.limit.map_or(String::new(), |_| format!(", reaching {}", self.count.reached()));
        format!("in hindsight: {sites} at a cost of {cost}{reached}; {verdict}")
    }

    /// A few lines for people.
    pub fn lines(&self) -> Vec<String> {
        [self.title()].into_iter().chain(short_line(self.count.short)).collect()
    }

    /// Every field, as one object.
    pub fn to_json(&self) -> Value {
        let Instance { table, open, .. } = self.instance;
        let ids =
            |sites: &[SiteId]| json!(sites.iter().map(|&site| table.id(site)).collect::<Vec<_>>());
        let (cost, bound) = (json_number(self.cost()), json_number(self.bound));
        let of_question = match self.limit {
            None => [("best", cost.clone()), ("lower_bound", bound)],
            Some(Limit::Sites(count)) => [("max_sites", json!(count)), ("upper_bound", bound)],
            Some(limit) => [("budget", json_number(limit.amount())), ("upper_bound", bound)],
        };
        let of_all = [
            ("cost", cost),
            ("optimal", json!(self.is_optimal)),
            ("interrupted", json!(self.is_interrupted)),
            ("sites", ids(&self.chosen)),
            ("already_open", ids(open.members())),
        ];
        let fields =
            of_question.into_iter().chain(of_all).map(|(name, value)| (name.to_owned(), value));
        Value::Object(fields.chain(self.count.fields()).collect())
    }

    /// Each chosen site with the first request that would have needed it.
    fn first_requests(&self) -> Vec<(SiteId, Demand<'a>)> {
        let chosen = Open::all_closed(&self.instance.table).with(&self.chosen);
        let (mut needed, mut firsts) = (self.instance.open.clone(), Vec::new());
        for demand in self.instance.demands() {
            let mut lack = needed.supply(demand.reach, demand.need).lack();
            if lack > 0 {
                chosen.for_each_open_in(demand.reach, |site| {
                    if lack > 0 && needed.open(&site) {
                        firsts.push((site, demand));
                        lack -= 1;
                    }
                });
            }
        }
        firsts
    }

    /// The sites that were open already and then the chosen ones, each of those with the first
    /// request that would have needed it.
    pub fn open_sites(&self) -> Vec<(SiteId, Option<&'a str>)> {
        let causes: HashMap<_, _> =
            self.first_requests().into_iter().map(|(site, demand)| (site, demand.id)).collect();
        let all = self.instance.open.members().iter().chain(&self.chosen);
        all.map(|site| (*site, causes.get(site).copied())).collect()
    }

    /// The answer as one page of HTML. It shows the requests if the sources were
    /// [keeping their columns](hitset_io::Sources::keeping_request_columns).
    pub fn report(&self, tiles: Option<&Tiles>) -> String {
        let (open, mut sample) = (self.instance.open.clone().with(&self.chosen), Sample::default());
        for batch in &self.instance.batches {
            let standing = |demand: Demand| Standing::of(open.supply(demand.reach, demand.need));
            sample.offer(batch, Demand::all_in(batch).map(standing));
        }
        let (bound, is_optimal, chosen) = (self.bound, self.is_optimal, self.chosen.len());
        let findings = Findings {
            table: &self.instance.table,
            open: &open,
            open_sites: self.open_sites(),
            count: self.count,
            quality: Quality::Hindsight { limit: self.limit, bound, is_optimal, chosen },
            curve: self.curve.as_ref(),
            sample: &sample,
        };
        findings.page(tiles)
    }

    /// The sites, the cover, a reach for each of its sites, and the unreachable requests. It is an
    /// error if the sites have no coordinates.
    pub fn picture(&self) -> Result<Picture, PlanError> {
        let mut map = Map::new(&self.instance.table, "first range of each site")?;
        self.first_requests().into_iter().for_each(|(site, demand)| map.add(demand.reach, &[site]));
        let all_open = [self.instance.open.members(), &self.chosen].concat();
        Ok(map.picture(&self.title(), &all_open, &self.instance.unreachable))
    }
}
