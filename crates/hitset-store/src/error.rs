//! Why a stored plan cannot be used.

use std::path::Path;

use hitset_message::Message;
use rusqlite::ErrorCode;

/// Why a plan cannot be opened or added to. The file is left as it was.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct StoreError {
    kind: StoreErrorKind,
    message: Message,
}

/// The broad cause of a [`StoreError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum StoreErrorKind {
    /// The plan was made with other sites or options.
    Changed,
    /// Another process has the plan open.
    Busy,
    /// The file is not a plan, or is damaged.
    Foreign,
    /// The plan has a format that a later release wrote.
    Newer,
    /// The disk is full, or the file cannot be read or written.
    Disk,
    /// A custom range, which has no stored form.
    Unstorable,
}

impl StoreError {
    pub(crate) fn new(kind: StoreErrorKind, cause: impl Into<String>) -> Self {
        Self { kind, message: Message::new(cause.into()) }
    }

    pub(crate) fn damaged(cause: impl std::fmt::Display) -> Self {
        Self::new(StoreErrorKind::Foreign, format!("the state file is damaged: {cause}"))
    }

    pub(crate) fn from_sqlite(error: rusqlite::Error) -> Self {
        match error.sqlite_error_code() {
            Some(ErrorCode::DatabaseBusy | ErrorCode::DatabaseLocked) => Self::new(
                StoreErrorKind::Busy,
                "the state file is locked: it is in use by another process",
            ),
            Some(ErrorCode::NotADatabase) => Self::foreign(),
            Some(ErrorCode::DiskFull | ErrorCode::SystemIoFailure) => Self::new(
                StoreErrorKind::Disk,
                format!(
                    "cannot write the state file, perhaps because the disk is full ({error}); every decision written so far is in it"
                ),
            ),
            None | Some(ErrorCode::DatabaseCorrupt | ErrorCode::Unknown) => Self::damaged(error),
            Some(_) => {
                Self::new(StoreErrorKind::Disk, format!("cannot use the state file: {error}"))
            }
        }
    }

    pub(crate) fn foreign() -> Self {
        Self::new(StoreErrorKind::Foreign, "this is not a hitset state file")
    }

    pub(crate) fn at(self, path: &Path) -> Self {
        Self { message: self.message.at(path.display()), ..self }
    }

    /// What is wrong, for a front end to spell.
    pub fn message(&self) -> &Message {
        &self.message
    }

    /// The broad cause.
    pub fn kind(&self) -> StoreErrorKind {
        self.kind
    }
}

/// Lets `?` take SQLite's errors without making them part of the public error's interface.
pub(crate) struct Failure(pub StoreError);

impl From<rusqlite::Error> for Failure {
    fn from(error: rusqlite::Error) -> Self {
        Self(StoreError::from_sqlite(error))
    }
}

impl From<StoreError> for Failure {
    fn from(error: StoreError) -> Self {
        Self(error)
    }
}
