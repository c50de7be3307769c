//! Errors and notes in Python's terms, where a setting is a keyword.

use hitset_plan::{FaultKind, Message, Note, NoteKind, PlanError};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

pyo3::import_exception!(hitset._errors, InputError);
pyo3::import_exception!(hitset._errors, MissingFileError);
pyo3::import_exception!(hitset._errors, StorageError);

const SWITCHES: [&str; 6] =
    ["centroids", "density", "lean", "skip_bad_rows", "split", "update_sites"];

fn spelled(message: &Message) -> String {
    message.spelled(|name, value| {
        let keyword = name.replace('-', "_");
        match value.map(|value| (value, value.split_once('='))) {
            None if SWITCHES.contains(&keyword.as_str()) => format!("{keyword}=True"),
            None => format!("{keyword}="),
            Some((_, Some((role, "")))) if keyword.ends_with("_column") => {
                format!("{keyword}s={{{role:?}: None}}")
            }
            Some((_, Some((role, header)))) if keyword.ends_with("_column") => {
                format!("{keyword}s={{{role:?}: {header:?}}}")
            }
            Some((number, _)) if number.parse::<f64>().is_ok() => format!("{keyword}={number}"),
            Some((text, _)) => format!("{keyword}={text:?}"),
        }
    })
}

pub fn raised(error: impl Into<PlanError>) -> PyErr {
    let error: PlanError = error.into();
    let text = spelled(error.message());
    match error.kind() {
        FaultKind::Internal => PyRuntimeError::new_err(text),
        FaultKind::NotFound => MissingFileError::new_err(text),
        kind if kind.is_bad_input() => InputError::new_err(text),
        _ => StorageError::new_err(text),
    }
}

/// Parses a keyword's text, and names the keyword if that fails.
pub fn parsed<T>(
    keyword: &str,
    text: &str,
    parse: impl FnOnce(&str) -> Result<T, hitset::Error>,
) -> PyResult<T> {
    parse(text).map_err(|error| {
        InputError::new_err(format!("{keyword}=: {}", spelled(&Message::new(error.to_string()))))
    })
}

/// The notes to warn of. Single unreachable requests are not among them, since results show those.
pub fn warnings<'a>(notes: impl IntoIterator<Item = &'a Note>) -> Vec<String> {
    let notes = notes.into_iter().filter(|note| note.kind() != NoteKind::Unreachable);
    notes.map(|note| spelled(note.message())).collect()
}
