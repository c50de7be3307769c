//! How a command ends, and output that cannot panic on a closed pipe as `println!` does.

use std::io::{self, Write};
use std::path::Path;

use hitset_io::{InputError, replace_file};
use hitset_store::{StoreError, StoreErrorKind};

pub enum Failure {
    /// Bad input or usage: status 2.
    Input(String),
    /// Anything else: status 1.
    Other(String),
    /// Whoever reads the output has seen enough: status 0.
    ClosedPipe,
}

pub type Result<T = ()> = std::result::Result<T, Failure>;

impl From<InputError> for Failure {
    fn from(error: InputError) -> Self {
        Self::Input(error.to_string())
    }
}

impl From<hitset::Error> for Failure {
    fn from(error: hitset::Error) -> Self {
        Self::Input(error.to_string())
    }
}

impl From<StoreError> for Failure {
    fn from(error: StoreError) -> Self {
        match error.kind() {
            StoreErrorKind::Disk | StoreErrorKind::Busy => Self::Other(error.to_string()),
            _ => Self::Input(error.to_string()),
        }
    }
}

/// For a write to standard output.
pub fn on_stdout(result: io::Result<()>) -> Result {
    result.map_err(|error| match error.kind() {
        io::ErrorKind::BrokenPipe => Failure::ClosedPipe,
        _ => Failure::Other(format!("cannot write to standard output: {error}")),
    })
}

pub fn print(text: &str) -> Result {
    let mut out = io::stdout().lock();
    on_stdout(out.write_all(text.as_bytes()).and_then(|()| out.flush()))
}

/// Writes a line for people to standard error. If that fails there is nowhere left to say so.
pub fn tell(line: &str) {
    let _ = writeln!(io::stderr(), "{line}");
}

pub fn note(text: &str) {
    tell(&format!("note: {text}"));
}

pub fn save(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result {
    replace_file(path, write)
        .map_err(|error| Failure::Other(format!("{}: cannot write it: {error}", path.display())))
}
