//! The arguments that say how to read any input.

use std::path::Path;

use clap::Args;
use hitset_io::{self as io, ColumnName, DecimalMark, Encoding, Input};

use crate::failure::{Failure, Result};
use crate::output::tell_message;

#[derive(Args)]
pub struct Reading {
    /// Name a column of the requests, such as weight=population
    ///
    /// ROLE= says that no column has that role. The flag may be repeated.
    #[arg(long, value_name = "ROLE=HEADER", help_heading = "Reading")]
    pub request_column: Vec<ColumnName>,
    /// The decimal mark in CSV, for numbers such as 1,234 that leave it open
    #[arg(long, value_name = "point|comma", help_heading = "Reading")]
    decimal: Option<DecimalMark>,
    /// The encoding of text that is not Unicode, such as windows-1250, cp949 or shift_jis
    #[arg(long, value_name = "NAME", help_heading = "Reading")]
    encoding: Option<Encoding>,
    /// Leave out the lines that say how each input was read
    #[arg(long, help_heading = "Reading")]
    quiet: bool,
}

impl Reading {
    pub fn open(&self, path: &Path, columns: &[ColumnName]) -> Result<Input> {
        Ok(Input::open(path)?
            .with_columns(columns.to_vec())
            .with_decimal_mark(self.decimal)
            .with_encoding(self.encoding))
    }

    pub fn requests(&self, path: &Path) -> Result<Input> {
        self.open(path, &self.request_column)
    }

    /// Says how some inputs were read.
    pub fn tell(&self, readings: &[io::Reading]) {
        readings
            .iter()
            .filter(|_| !self.quiet)
            .for_each(|own| tell_message("read", &own.message()));
    }
}

/// Parsed here and not by clap, which would repeat a long definition in its message.
pub fn parsed<T>(
    flag: &str,
    text: &Option<String>,
    parse: fn(&str) -> std::result::Result<T, hitset::Error>,
) -> Result<Option<T>> {
    text.as_deref()
        .map(parse)
        .transpose()
        .map_err(|error| Failure::input(format!("{flag}: {error}")))
}

/// Refuses two inputs that would share standard input.
pub fn check_one_is_piped<'a>(paths: impl IntoIterator<Item = &'a Path>) -> Result {
    match paths.into_iter().filter(|&path| path == "-").count() {
        0 | 1 => Ok(()),
        _ => Err(Failure::input("two inputs cannot both come from standard input")),
    }
}
