//! Why something is refused, in words for a person and as a kind for a program.

use std::{fmt, io};

/// The broad cause of an error, by which a front end can tell what to do about it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FaultKind {
    /// An input file does not exist.
    NotFound,
    /// An input exists, but the system will not give its bytes.
    Unreadable,
    /// An input is damaged as a whole, or is in a format that is not read.
    Format,
    /// An input lacks a column that is needed, or has two for one role.
    Header,
    /// One row is at fault. The error has its line.
    Row,
    /// The rows can be read, but do not make sense together, or with the other inputs.
    Content,
    /// A setting is out of range, is missing, or does not go with the inputs or another setting.
    Setting,
    /// An output's path cannot be written to, or would overwrite a file that is in use.
    OutputPath,
    /// A stored plan is damaged, is not one, or was made with other inputs.
    StoredPlan,
    /// Another process has the stored plan open.
    Busy,
    /// A file could not be written, though its path was sound. The disk may be full.
    Storage,
    /// hitset itself has gone wrong, as when an answer fails its recount.
    Internal,
}

impl FaultKind {
    /// Whether an input or a setting is at fault, and not the machine or hitset.
    pub fn is_bad_input(self) -> bool {
        !matches!(self, Self::Busy | Self::Storage | Self::Internal)
    }
}

/// Why a row or a value is refused, before its place is known. It may [mention](crate::mention)
/// settings. Anything that can be displayed converts into one.
// It is one pointer wide, since every number that is read comes back beside it.
#[derive(Debug)]
pub struct Fault(Box<Parts>);

#[derive(Debug)]
struct Parts {
    text: String,
    kind: Option<FaultKind>,
}

impl Fault {
    /// A fault whose kind is known already.
    #[cold]
    pub fn new(kind: FaultKind, text: impl fmt::Display) -> Self {
        Self::from(text).or_kind(kind)
    }

    /// A failure to `open` or to `read` an input.
    #[cold]
    pub fn of_io(verb: &str, error: &io::Error) -> Self {
        let kind = match error.kind() {
            io::ErrorKind::NotFound => FaultKind::NotFound,
            io::ErrorKind::InvalidData => FaultKind::Format,
            _ => FaultKind::Unreadable,
        };
        Self::new(kind, format!("cannot {verb} it: {error}"))
    }

    /// Gives the fault a kind, unless it has one.
    pub fn or_kind(mut self, kind: FaultKind) -> Self {
        self.0.kind.get_or_insert(kind);
        self
    }

    /// The words, with any mentions.
    pub fn text(&self) -> &str {
        &self.0.text
    }

    /// The kind, unless that is left to whoever knows the place.
    pub fn kind(&self) -> Option<FaultKind> {
        self.0.kind
    }
}

impl<T: fmt::Display> From<T> for Fault {
    #[cold]
    fn from(cause: T) -> Self {
        Self(Box::new(Parts { text: cause.to_string(), kind: None }))
    }
}
