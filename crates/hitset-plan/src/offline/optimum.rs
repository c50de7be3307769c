//! The best sites in hindsight, for any objective.

use hitset::SiteId;
use hitset_message::figures::{counted, json_number, rounded};
use hitset_message::mention;
use hitset_model::{Answer, Claim, Demand, Objective, with_causes};
use hitset_places::Grid;
use hitset_plot::Picture;
use hitset_report::{Sample, is_priced};
use serde_json::{Value, json};

use super::objectives::{self, Formulation};
use super::{Instance, Question};
use crate::output::counts::{short_line, with_fields};
use crate::output::{AllRequests, Shortfalls, ShownRequests, Wording, distance_text};
use crate::{Curve, Findings, Note, NoteKind, PlanError, Progress, Tiles, cells, sense};

/// About how many sites and requests a report gets through in a second.
const REPORTED_PER_SECOND: f64 = 6e5;

/// The best sites that were found for an [`Instance`], and a proved bound.
#[derive(Debug)]
pub struct Optimum<'a> {
    pub(crate) instance: &'a Instance,
    findings: Findings,
    notes: Vec<Note>,
}

impl Instance {
    /// Answers a question within its time limit. It is an error if the requests have more sites in
    /// reach between them than a [`SetSystem`](hitset::cover::SetSystem) can hold, and an internal
    /// error if what the search finds fails its [recount](Answer::recount).
    pub fn optimum(
        &self,
        question: &Question,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<Optimum<'_>, PlanError> {
        let formulation = question.formulation()?;
        question.check_with(
            self.site_table.candidates().capacities().is_some(),
            self.needs.may_be_several(),
        )?;
        let on_lateness = note_if_late(question, self);
        let deadline = question.deadline(self).leaving(self.seconds_for_a_report(question));
        let (claim, on_search) =
            objectives::search(&*formulation, self, question, deadline, progress)?;
        let (answer, shown) = self.recounted(claim, progress)?;
        let answer = answer.with_count_before(&self.count);

        let is_interrupted = deadline.is_stopped();
        let (shortfalls, unit) = (Shortfalls::of(&answer), self.site_table.unit_of_trips());
        let mut wording = wording(&answer, &*formulation, unit.as_deref(), is_interrupted);
        shortfalls.add_to(&mut wording, &answer);

        let on_interruption = is_interrupted
            .then(|| "the search was interrupted; this is the best so far".to_owned());
        let texts = on_lateness
            .into_iter()
            .chain(self.note_on_blocks())
            .chain(on_search)
            .chain(on_interruption);
        let notes = texts
            .map(|text| Note::new(NoteKind::Note, text))
            .chain(self.doubts_about(&answer, formulation.objective()))
            .chain(shortfalls.notes(&answer))
            .collect();
        let requests = match &self.cells {
            Some(source) => AllRequests::Cells(source.clone()),
            None => AllRequests::Kept(self.lines.clone()),
        };
        let findings = Findings::new(
            answer,
            &self.site_table,
            self.readings(),
            &self.unreachable,
            shown,
            wording,
        );
        Ok(Optimum { instance: self, findings: findings.with_requests(requests), notes })
    }

    /// About how much of the time limit a report will take, if one is to be made.
    fn seconds_for_a_report(&self, question: &Question) -> f64 {
        // Cells are sampled while they are recounted, which the limit leaves out.
        let requests = if self.cells.is_some() { 0 } else { self.count.requests() };
        let shown_count = self.site_table.sites().len() as f64 + requests as f64;
        if question.has_report { shown_count / REPORTED_PER_SECOND } else { 0.0 }
    }

    /// What makes an answer look as if an input had been misread, or a question misunderstood.
    fn doubts_about(
        &self,
        answer: &Answer,
        objective: Objective,
    ) -> impl Iterator<Item = Note> + use<> {
        let has_capacities = answer.allocation().is_some();
        let has_loads = self.demand.iter().any(Demand::has_loads);
        let weights_would_matter = objective != Objective::CheapestCover || has_capacities;
        let lacks_weights = weights_would_matter && !answer.count().has_weights() && !has_loads;
        let doubts = [
            sense::one_site_for_all(&self.site_table, answer.open_in_order().len(), answer.count())
                .filter(|_| !self.site_table.options().has_unlimited_reach()),
            sense::no_candidates(&self.site_table, answer.count()),
            sense::unused_weights(self.readings()).filter(|_| lacks_weights),
            sense::unused_loads(self.readings()).filter(|_| has_capacities && !has_loads),
            sense::missed_target(answer),
            sense::limit_leaves_some_out(answer),
        ];
        doubts.into_iter().flatten()
    }

    fn recounted(
        &self,
        claim: Claim,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<(Answer, ShownRequests), PlanError> {
        let (candidates, demand) = (self.site_table.candidates(), self.demand.clone());
        let Some(source) = &self.cells else {
            return Ok((
                Answer::recount(candidates, demand, claim)?,
                ShownRequests::Kept(self.own_columns.clone()),
            ));
        };
        let mut sample = Sample::default();
        let answer = Answer::recount_by(candidates, demand, claim, |open| {
            cells::recount(source, open, &self.count, &mut sample, progress)
        })?;
        Ok((answer, ShownRequests::Sampled(sample.into())))
    }

    fn note_on_blocks(&self) -> Option<String> {
        let spread =
            distance_text(self.site_table.sites(), Grid::rounded_size(self.greatest_spread()?));
        Some(format!(
            "the cells make too many pairs with the sites, so the search took them in blocks, each within {spread} of its centre; the result is counted from every cell, and the bound holds, since it allows each block that much more reach"
        ))
    }
}

fn note_if_late(question: &Question, instance: &Instance) -> Option<String> {
    let spent = question.time_spent(instance);
    (spent >= question.time_limit && !question.time_limit.is_zero()).then(|| {
        let (seconds, limit) = (spent.as_secs_f64(), mention("time-limit"));
        format!("reading alone took {seconds:.2} s, which is longer than {limit}; this is only a first answer")
    })
}

fn wording(
    answer: &Answer,
    formulation: &dyn Formulation,
    unit: Option<&str>,
    is_interrupted: bool,
) -> Wording {
    let sites = counted(answer.chosen().len() as u64, "new site");
    let cost = if is_priced(answer) {
        format!(" at a cost of {}", rounded(answer.cost()))
    } else {
        String::new()
    };
    let achieved =
        formulation.achievement(answer, unit).map_or(String::new(), |text| format!(", {text}"));
    let proved = match answer.is_optimal() {
        true => "proved optimal".to_owned(),
        false => formulation.bound_in_words(answer),
    };
    let title = format!("plan: {sites}{cost}{achieved}; {proved}");

    let candidates = answer.candidates();
    let ids = |sites: &[SiteId]| sites.iter().map(|&site| candidates.id(site)).collect();
    let of_every_objective = [
        ("cost", json_number(answer.cost())),
        ("optimal", json!(answer.is_optimal())),
        ("interrupted", json!(is_interrupted)),
        ("sites", ids(answer.chosen())),
        ("already_open", ids(candidates.open_at_start())),
    ];
    let most_weight = answer
        .weight_bound()
        .filter(|_| formulation.fields(answer).iter().all(|own| own.0 != "upper_bound"));
    let own_fields = formulation
        .fields(answer)
        .into_iter()
        .chain(of_every_objective)
        .chain(most_weight.map(|own| ("upper_bound", json_number(own))));
    Wording {
        lines: [title.clone()].into_iter().chain(short_line(answer.count().short())).collect(),
        title,
        fields: with_fields(own_fields, answer.count()),
        verdict: formulation.verdict(answer),
    }
}

impl<'a> Optimum<'a> {
    /// The answer, and every output that is made from it.
    pub fn findings(&self) -> &Findings {
        &self.findings
    }

    /// The [findings](Self::findings), which outlive the instance.
    pub fn into_findings(self) -> Findings {
        self.findings
    }

    /// What to bear in mind about the search, and what makes its answer look wrong.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// The chosen sites, in the order of the file. Those that were open already are not among them.
    pub fn sites(&self) -> &[SiteId] {
        self.findings.answer().chosen()
    }

    /// What they cost.
    pub fn cost(&self) -> f64 {
        self.findings.answer().cost()
    }

    /// The curve, if the question asked for it.
    pub fn curve(&self) -> Option<&Curve> {
        self.findings.curve()
    }

    /// The result in one line.
    pub fn title(&self) -> String {
        self.findings.title().to_owned()
    }

    /// A few lines for people.
    pub fn lines(&self) -> Vec<String> {
        self.findings.lines().to_vec()
    }

    /// Every field, as one object.
    pub fn to_json(&self) -> Value {
        self.findings.to_json()
    }

    /// The sites that were open already and then the chosen ones, each of those with the first
    /// request that would have needed it. The ids are borrowed from the instance.
    pub fn open_sites(&self) -> Vec<(SiteId, Option<&'a str>)> {
        let answer = self.findings.answer();
        let firsts = answer.first_requests(&self.instance.demand).into_iter();
        with_causes(answer.open_in_order(), firsts.map(|(site, request)| (site, request.id)))
    }

    /// The [findings' page](Findings::report).
    pub fn report(&self, tiles: Option<&Tiles>) -> String {
        self.findings.report(tiles)
    }

    /// The [findings' picture](Findings::picture).
    pub fn picture(&self) -> Result<Picture, PlanError> {
        self.findings.picture()
    }
}
