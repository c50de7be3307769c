//! `hitset._native`: carries arrays between Python and `hitset-plan`. `_native.pyi` has its types.
//!
//! It plans nothing and parses nothing. The package's Python builds the frames.
#![cfg(feature = "extension")]
#![expect(missing_debug_implementations, reason = "only Python sees these types")]

mod answer;
mod errors;
mod plan;
mod questions;
mod request_columns;
mod roads;
mod setup;
mod source;
mod trips;
mod watch;

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use hitset_plan::io::{Crs, Output, Outputs};
use hitset_plan::save::{self, Export};
use pyo3::prelude::*;

use crate::errors::raised;

/// Runs the `hitset` command, and gives its exit status.
#[pyfunction]
fn command(py: Python, arguments: Vec<OsString>) -> u8 {
    py.detach(|| hitset_cli::main(arguments))
}

/// Refuses outputs that cannot be written, or that would overwrite an input or each other. Each
/// comes with its keyword, which says what formats it has.
#[pyfunction]
fn check_outputs(inputs: Vec<PathBuf>, outputs: Vec<(String, PathBuf)>) -> PyResult<()> {
    let mut claims = Outputs::apart_from(&inputs.iter().map(Path::new).collect::<Vec<_>>());
    let claim = |(keyword, path): &(String, PathBuf)| match keyword.as_str() {
        "open_sites" => claims.claim_for(Output::OpenSites, path),
        "curve" | "assignments" => claims.claim_for(Output::Rows, path),
        "summary" => claims.claim_for(Output::Summary, path),
        "plot" => claims.claim_for(Output::Picture, path),
        "report" => claims.claim_for(Output::Page, path),
        "export" => claims.claim(path).and_then(|()| claims.claim(&Export::key_of(path))),
        _ => claims.claim(path),
    };
    outputs.iter().try_for_each(claim).map_err(raised)
}

/// Replaces a file whole or not at all.
#[pyfunction]
fn save_text(py: Python, path: PathBuf, text: &str) -> PyResult<()> {
    py.detach(|| save::text(&path, text)).map_err(raised)
}

/// Whether a code is one of a known coordinate system.
#[pyfunction]
fn knows_crs(code: &str) -> bool {
    code.parse::<Crs>().is_ok()
}

#[pymodule]
fn _native(module: &Bound<PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<answer::Answer>()?;
    module.add_class::<answer::BaseMap>()?;
    module.add_class::<plan::Plan>()?;
    module.add_class::<roads::Roads>()?;
    module.add_class::<request_columns::RequestColumns>()?;
    module.add_class::<setup::Setup>()?;
    module.add_class::<source::Source>()?;
    module.add_function(wrap_pyfunction!(check_outputs, module)?)?;
    module.add_function(wrap_pyfunction!(command, module)?)?;
    module.add_function(wrap_pyfunction!(knows_crs, module)?)?;
    module.add_function(wrap_pyfunction!(save_text, module)?)?;
    module.add_function(wrap_pyfunction!(trips::table, module)?)?;
    module.add_function(wrap_pyfunction!(questions::compare, module)?)?;
    module.add_function(wrap_pyfunction!(questions::coverage, module)?)?;
    module.add_function(wrap_pyfunction!(questions::optimum, module)?)
}
