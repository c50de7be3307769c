//! What an online plan has come to, as an answer and in words.

use std::collections::HashSet;

use hitset::{Algorithm, Reach};
use hitset_io::Reading;
use hitset_model::{Answer, Openings};
use hitset_plot::Picture;
use hitset_report::Verdict;
use hitset_store::Opening;
use serde_json::json;

use super::{Plan, Summary, certificate};
use crate::output::{ShownRequests, Wording, groups};
use crate::{Findings, Note, NoteKind, PlanError, Tiles, sense};

impl Plan {
    /// What the plan has come to, with a lower bound on the best plan. It is an internal error if that
    /// fails its recount.
    pub fn findings(&self) -> Result<Findings, PlanError> {
        self.certified_answer().map(|answer| self.findings_of(answer))
    }

    /// The same with a lower bound of 0, which spares the work of the certificate.
    pub fn uncertified_findings(&self) -> Findings {
        self.findings_of(self.answer())
    }

    /// What the requests since the plan was opened have come to. Where the [findings](Self::findings)
    /// would be an error, it has no certificate, and that error is a warning among its notes.
    pub fn summary(&self) -> Summary {
        let mut notes = self.closing_notes();
        let answer = self.certified_answer().unwrap_or_else(|error| {
            notes.push(Note::new(NoteKind::Warning, error.to_string()));
            self.answer()
        });
        let mut summary = self.summary_of(&answer);
        summary.by_group_and_place(
            &groups::with_all_districts(answer, &self.site_table),
            &self.site_table,
        );
        summary.notes = notes;
        summary
    }

    /// The [summary's notes](Summary::notes), without the work of the rest of it.
    pub fn closing_notes(&self) -> Vec<Note> {
        let mut notes =
            self.record.unreachable.notes(&self.site_table, self.server.engine.tally().requests());
        notes.extend(
            self.foresight
                .as_ref()
                .and_then(|foresight| foresight.misfit(&self.openers(), self.server.engine.open())),
        );
        let count = self.record.weighed.with_tally(self.server.engine.tally());
        notes.extend(sense::no_candidates(&self.site_table, &count));
        notes.extend(sense::one_site_for_all(
            &self.site_table,
            self.server.engine.open().members().len(),
            &count,
        ));
        notes
    }

    /// The [findings' page](Findings::report). It claims no bound that failed its recount.
    pub fn report(&self, tiles: Option<&Tiles>) -> String {
        self.findings().unwrap_or_else(|_| self.uncertified_findings()).report(tiles)
    }

    /// The [findings' picture](Findings::picture).
    pub fn picture(&self) -> Result<Picture, PlanError> {
        self.uncertified_findings().picture()
    }

    fn answer(&self) -> Answer {
        let mut openings = Openings::default();
        for opening in &self.record.past.openings {
            openings.push(opening.request(), opening.range(), opening.sites());
        }
        let count = self.record.weighed.with_tally(self.server.engine.tally());
        Answer::online(self.server.engine.open(), &self.record.past.given, openings, count)
            .with_groups(self.record.groups.clone())
    }

    fn certified_answer(&self) -> Result<Answer, PlanError> {
        let open = self.server.engine.open();
        // A need of one site was recounted with its decision.
        for opening in self.own_openings().iter().filter(|opening| opening.need() > 1) {
            open.recount_need(opening.request(), opening.range(), opening.need())?;
        }
        let (past, witnesses) = (&self.record.past, &self.server.witnesses);
        let bound =
            certificate::lower_bound(past, witnesses, &self.site_table, open, &self.options);
        let answer = self.answer().certified(bound.max(past.lower_bound))?;
        // A run that opens nothing writes nothing. Nor need a full disk spoil the results, since without
        // this bound a later run only has a weaker one.
        if let Some(store) = self.record.store.as_ref().filter(|_| !self.own_openings().is_empty())
        {
            let _ = store.keep_lower_bound(answer.bound());
        }
        Ok(answer)
    }

    fn findings_of(&self, answer: Answer) -> Findings {
        let summary = self.summary_of(&answer);
        let wording = Wording {
            title: summary.title(),
            lines: summary.lines(),
            fields: summary.to_json(),
            verdict: Verdict::online(&answer, self.earlier_sites(&answer)),
        };
        let shown = ShownRequests::Sampled(self.record.sample.clone());
        Findings::new(
            answer,
            &self.site_table,
            self.readings.all(),
            &self.record.unreachable,
            shown,
            wording,
        )
    }

    fn summary_of(&self, answer: &Answer) -> Summary {
        let (algorithm, tally) = (self.server.engine.algorithm(), self.server.engine.tally());
        // A stored plan does not count the requests that were served already.
        let is_whole_stream = self.earlier_openings == 0;
        let guarantee = self.server.engine.guarantee();
        let guarantee = if is_whole_stream { guarantee.after(tally.requests()) } else { guarantee };
        let mut summary = Summary::new(algorithm.name(), self.options.is_lean(), tally, guarantee);
        summary.among(self.site_table.sites(), answer.open_in_order().len(), self.open_before);
        summary.since_update(self.record.past.outdated > 0);
        summary.weighed(answer.count());
        if let Some((guards, handed_over)) = algorithm.guards() {
            summary.guarded(&guards, handed_over);
        }
        summary.add("inputs", self.readings.all().iter().map(Reading::to_json).collect());
        summary.add("seed", json!(self.options.seed));
        summary.add("first_unreachable", self.record.unreachable.first_as_json(&self.site_table));
        if let Some(foresight) = &self.foresight {
            let openers = self.openers();
            summary.forecast(foresight.foreseen(&openers), openers.len());
        }
        summary.certified(answer);
        summary
    }

    /// Those since the plan was opened.
    fn own_openings(&self) -> &[Opening<Reach>] {
        &self.record.past.openings[self.earlier_openings..]
    }

    /// The reaches that have opened sites since the plan was opened.
    fn openers(&self) -> Vec<&Reach> {
        self.own_openings().iter().map(Opening::range).collect()
    }

    /// How many of an answer's chosen sites the requests of earlier runs opened.
    fn earlier_sites(&self, answer: &Answer) -> usize {
        let earlier = &self.record.past.openings[..self.earlier_openings];
        let earlier: HashSet<_> = earlier.iter().flat_map(Opening::sites).collect();
        answer.chosen().iter().filter(|site| earlier.contains(site)).count()
    }
}
