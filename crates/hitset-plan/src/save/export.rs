//! Saves a question as a model for an exact solver, with a key to its ids in a file beside it.

use std::path::{Path, PathBuf};

use hitset::cover::Limit;
use hitset_io::{write_hgr, write_results_file};
use hitset_message::mention;
use hitset_model::Answer;
use serde_json::json;

use super::with;
use crate::offline::objectives::{Covering, covering_of, with_assignment_model};
use crate::{Instance, Note, NoteKind, Optimum, PlanError, Question};

/// A model that is to be saved, as `.lp` or `.hgr`.
///
/// A question of covering is saved before the search. One of travel or capacities is saved after it, since
/// where not everyone can be served, its model asks for as much as the answer serves.
#[derive(Clone, Copy, Debug)]
pub struct Export<'a> {
    path: &'a Path,
    question: &'a Question,
}

fn ends_in(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension))
}

fn not_for_hgr(lacking: &str) -> PlanError {
    PlanError::setting(format!("the .hgr format has no {lacking}; export to .lp"))
}

impl<'a> Export<'a> {
    /// It is an error if the format cannot hold the question.
    pub fn new(path: &'a Path, question: &'a Question) -> Result<Self, PlanError> {
        let is_hitting_set =
            question.formulation()?.covering().is_some_and(Covering::is_hitting_set);
        match (ends_in(path, "lp"), ends_in(path, "hgr")) {
            (false, false) => Err(PlanError::setting(format!(
                "{} takes a file that ends in .lp or .hgr",
                mention("export")
            ))),
            (_, true) if !is_hitting_set => Err(not_for_hgr("weights or limits")),
            _ => Ok(Self { path, question }),
        }
    }

    /// The file that has the key: `model.key.csv` for `model.lp`.
    pub fn key_of(path: &Path) -> PathBuf {
        path.with_extension("key.csv")
    }

    /// Saves a question of covering. A note says what the format leaves out.
    pub fn before_the_search(&self, instance: &Instance) -> Result<Option<Note>, PlanError> {
        let (formulation, is_lp) = (self.question.formulation()?, ends_in(self.path, "lp"));
        let Some(covering) = covering_of(&*formulation, instance) else {
            return if is_lp { Ok(None) } else { Err(not_for_hgr("capacities")) };
        };
        let note = write_covering(self.path, covering, instance)?;
        self.write_key(instance, if is_lp { ["s", "r"] } else { [""; 2] }, instance.ids_of_sets())
            .map(|()| note)
    }

    /// Saves any other question.
    pub fn after_the_search(&self, optimum: &Optimum) -> Result<(), PlanError> {
        self.write_assigning(optimum.instance, Some(optimum.findings().answer()))
    }

    fn write_assigning(
        &self,
        instance: &Instance,
        answer: Option<&Answer>,
    ) -> Result<(), PlanError> {
        let formulation = self.question.formulation()?;
        if covering_of(&*formulation, instance).is_some() {
            return Ok(());
        }
        with_assignment_model(formulation.objective(), instance, self.question, answer, |model| {
            with(self.path, |out| model.write_lp(out))
        })?;
        self.write_key(instance, ["s", "r"], instance.requests().map(|request| request.id))
    }

    /// A site's or a request's name in the model is its letter, and its number from 1.
    fn write_key<'i>(
        &self,
        instance: &'i Instance,
        letters: [&str; 2],
        requests: impl Iterator<Item = &'i str>,
    ) -> Result<(), PlanError> {
        let row = |side: usize, number: usize, id: &str| {
            [
                json!(format!("{}{}", letters[side], number + 1)),
                json!(["site", "request"][side]),
                json!(id),
            ]
        };
        let sites = instance
            .sites()
            .sites()
            .ids()
            .map(|site| row(0, site.index(), instance.sites().id(site)));
        let (rows, path) = (
            sites.chain(requests.enumerate().map(|(number, id)| row(1, number, id))),
            Self::key_of(self.path),
        );
        with(&path, |out| write_results_file(out, &path, &["name", "kind", "id"], rows))
    }
}

fn write_covering(
    path: &Path,
    covering: &dyn Covering,
    instance: &Instance,
) -> Result<Option<Note>, PlanError> {
    let (system, is_lp) = (instance.system()?, ends_in(path, "lp"));
    if !is_lp && system.needs().any(|need| need > 1) {
        return Err(not_for_hgr("needs"));
    }
    with(path, |out| {
        if is_lp { covering.write_lp(out, &system, instance) } else { write_hgr(out, &system) }
    })?;
    let lacks_costs = !is_lp && instance.sites().sites().costs_differ();
    Ok(lacks_costs.then(|| {
        Note::new(
            NoteKind::Note,
            "the .hgr format has no costs, so they are left out; .lp keeps them",
        )
    }))
}

/// Refuses a path that [`export`] would, before there is an instance.
pub fn check_export(path: &Path, question: &Question) -> Result<(), PlanError> {
    Export::new(path, question).map(drop)
}

/// Saves a question about an instance, as an [`Export`] does but without any search. A model of travel or
/// capacities then asks for everyone to be served who can be reached.
pub fn export(
    path: &Path,
    instance: &Instance,
    question: &Question,
) -> Result<Option<Note>, PlanError> {
    let export = Export::new(path, question)?;
    let note = export.before_the_search(instance)?;
    export.write_assigning(instance, None).map(|()| note)
}

fn of_limit(limit: Option<Limit>) -> Question {
    match limit {
        Some(Limit::Sites(count)) => Question::new().with_max_sites(Some(count)),
        budget => Question::new().with_budget(budget.map(Limit::amount)),
    }
}

/// As [`check_export`], for a question that has only a limit.
pub fn check_model(path: &Path, limit: Option<Limit>) -> Result<(), PlanError> {
    check_export(path, &of_limit(limit))
}

/// As [`export`], for a question that has only a limit.
pub fn model(
    path: &Path,
    instance: &Instance,
    limit: Option<Limit>,
) -> Result<Option<Note>, PlanError> {
    export(path, instance, &of_limit(limit))
}
