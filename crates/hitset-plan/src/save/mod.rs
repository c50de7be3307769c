//! Saves results to files, each of which is replaced whole or not at all.

mod export;

use std::io::{self, Write};
use std::path::Path;

use hitset::SiteId;
use hitset_io::{
    ResultsFile, SiteTable, replace_file, write_open_sites, write_open_sites_with,
    write_results_file,
};
use serde_json::Value;

pub use self::export::{Export, check_export, check_model, export, model};
use crate::{Assigned, Curve, FaultKind, Findings, PlanError};

/// Saves whatever a function writes.
pub fn with(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), PlanError> {
    replace_file(path, write).map_err(|error| unwritten(path, &error))
}

fn unwritten(path: &Path, error: &io::Error) -> PlanError {
    let is_unfit = error.kind() == io::ErrorKind::InvalidInput && error.raw_os_error().is_none();
    let kind = if is_unfit { FaultKind::OutputPath } else { FaultKind::Storage };
    PlanError::new(kind, format!("{}: cannot write it: {error}", path.display()))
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
    site_table: &SiteTable,
    open: Vec<(SiteId, Option<&str>)>,
) -> Result<(), PlanError> {
    with(path, |out| write_open_sites(out, path, site_table, open))
}

/// The same for some findings, with their [figures](Findings::site_figures).
pub fn open_sites_of(path: &Path, findings: &Findings) -> Result<(), PlanError> {
    let figures = findings.site_figures()?;
    with(path, |out| {
        write_open_sites_with(out, path, findings.sites(), findings.open_sites(), figures)
    })
}

/// Saves [who goes where](Findings::assignments), in the format that the path ends in.
pub fn assignments(path: &Path, findings: &Findings) -> Result<(), PlanError> {
    assigned_rows(path, |write| findings.assignments(|rows| write(rows, findings.sites())))
}

/// Takes some rows for a file of who goes where.
type WriteAssigned<'a> = &'a mut dyn FnMut(&[Assigned], &SiteTable) -> Result<(), PlanError>;

/// Saves the rows that a function writes. If that fails, the file stays as it was.
pub(crate) fn assigned_rows<E: From<PlanError>>(
    path: &Path,
    produce: impl FnOnce(WriteAssigned) -> Result<(), E>,
) -> Result<(), E> {
    let mut produced = Ok(());
    let saved = with(path, |out| {
        let mut file = ResultsFile::new(out, path, &Assigned::COLUMNS)?;
        produced = produce(&mut |rows, sites| {
            file.write(rows.iter().map(|row| row.values(sites)))
                .map_err(|error| unwritten(path, &error))
        });
        if produced.is_ok() { file.finish() } else { Err(io::ErrorKind::Interrupted.into()) }
    });
    produced.and_then(|()| Ok(saved?))
}

/// Saves a curve, in the format that the path ends in.
pub fn curve(path: &Path, curve: &Curve) -> Result<(), PlanError> {
    with(path, |out| write_results_file(out, path, curve.columns(), curve.rows()))
}
