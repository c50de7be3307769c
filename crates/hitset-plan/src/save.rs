//! Saves results to files, each of which is replaced whole or not at all.

use std::io::{self, Write};
use std::path::Path;

use hitset::SiteId;
use hitset::cover::Limit;
use hitset_io::{SiteTable, replace_file, write_hgr, write_open_sites, write_results_file};
use hitset_message::mention;
use serde_json::Value;

use crate::offline::objectives::{self, Formulation};
use crate::{Curve, FaultKind, Instance, Note, NoteKind, PlanError, Question};

/// Saves whatever a function writes.
pub fn with(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), PlanError> {
    replace_file(path, write).map_err(|error| {
        let is_unfit =
            error.kind() == io::ErrorKind::InvalidInput && error.raw_os_error().is_none();
        let kind = if is_unfit { FaultKind::OutputPath } else { FaultKind::Storage };
        PlanError::new(kind, format!("{}: cannot write it: {error}", path.display()))
    })
}

/// Saves text, such as a picture or a report.
pub fn text(path: &Path, text: &str) -> Result<(), PlanError> {
    with(path, |out| out.write_all(text.as_bytes()))
}

/// Saves a summary.
pub fn json(path: &Path, json: &Value) -> Result<(), PlanError> {
    with(path, |out| writeln!(out, "{json:#}"))
}

/// Saves open sites, each with the request that opened it, in the format that the path ends in.
pub fn open_sites(
    path: &Path,
    table: &SiteTable,
    open: Vec<(SiteId, Option<&str>)>,
) -> Result<(), PlanError> {
    with(path, |out| write_open_sites(out, path, table, open))
}

fn ends_in(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension))
}

/// Saves a curve, in the format that the path ends in.
pub fn curve(path: &Path, curve: &Curve) -> Result<(), PlanError> {
    with(path, |out| write_results_file(out, path, curve.columns(), curve.rows()))
}

/// Refuses a path that [`export`] would, before there is an instance.
pub fn check_export(path: &Path, question: &Question) -> Result<(), PlanError> {
    check_format(path, &*question.formulation()?)
}

/// Saves a question about an instance for an exact solver, as `.lp` or `.hgr`. A note says what the
/// format leaves out.
pub fn export(
    path: &Path,
    instance: &Instance,
    question: &Question,
) -> Result<Option<Note>, PlanError> {
    write_model(path, instance, &*question.formulation()?)
}

/// As [`check_export`], for a question that has only a limit.
pub fn check_model(path: &Path, limit: Option<Limit>) -> Result<(), PlanError> {
    check_format(path, &*objectives::of_limit(limit))
}

/// As [`export`], for a question that has only a limit.
pub fn model(
    path: &Path,
    instance: &Instance,
    limit: Option<Limit>,
) -> Result<Option<Note>, PlanError> {
    write_model(path, instance, &*objectives::of_limit(limit))
}

fn check_format(path: &Path, formulation: &dyn Formulation) -> Result<(), PlanError> {
    match (ends_in(path, "lp"), ends_in(path, "hgr")) {
        (false, false) => Err(PlanError::setting(format!(
            "{} takes a file that ends in .lp or .hgr",
            mention("export")
        ))),
        (_, true) if !formulation.is_hitting_set() => {
            Err(PlanError::setting("the .hgr format has no weights or limits; export to .lp"))
        }
        _ => Ok(()),
    }
}

fn write_model(
    path: &Path,
    instance: &Instance,
    formulation: &dyn Formulation,
) -> Result<Option<Note>, PlanError> {
    check_format(path, formulation)?;
    let (system, is_lp) = (instance.system()?, ends_in(path, "lp"));
    if !is_lp && system.needs().any(|need| need > 1) {
        return Err(PlanError::setting("the .hgr format has no needs; export to .lp"));
    }
    with(
        path,
        |out| if is_lp { formulation.write_lp(out, &system) } else { write_hgr(out, &system) },
    )?;
    let lacks_costs = !is_lp && instance.sites().sites().costs_differ();
    Ok(lacks_costs.then(|| {
        Note::new(
            NoteKind::Note,
            "the .hgr format has no costs, so they are left out; .lp keeps them",
        )
    }))
}
