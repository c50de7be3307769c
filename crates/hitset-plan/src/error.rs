//! Why a plan cannot go on.

use std::fmt;
use std::path::Path;

use hitset::ErrorKind;
use hitset_io::InputError;
use hitset_message::{FaultKind, Message};
use hitset_model::Miscount;
use hitset_store::{StoreError, StoreErrorKind};

/// Why a plan cannot be made or cannot go on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PlanError {
    kind: FaultKind,
    message: Message,
}

impl PlanError {
    pub(crate) fn new(kind: FaultKind, text: impl AsRef<str>) -> Self {
        Self { kind, message: Message::new(text) }
    }

    pub(crate) fn setting(text: impl AsRef<str>) -> Self {
        Self::new(FaultKind::Setting, text)
    }

    pub(crate) fn stored_plan(file: &Path, cause: impl fmt::Display) -> Self {
        Self::new(FaultKind::StoredPlan, format!("{}: {cause}", file.display()))
    }

    pub(crate) fn internal(cause: impl fmt::Display) -> Self {
        let text = format!("hitset has met a fault of its own, and gives no result: {cause}");
        Self::new(FaultKind::Internal, text)
    }

    /// The broad cause.
    pub fn kind(&self) -> FaultKind {
        self.kind
    }

    /// The place and the cause, for a front end to spell.
    pub fn message(&self) -> &Message {
        &self.message
    }

    /// Whether an input or a setting is at fault, and not the machine or hitset.
    pub fn is_bad_input(&self) -> bool {
        self.kind.is_bad_input()
    }
}

impl From<InputError> for PlanError {
    fn from(error: InputError) -> Self {
        Self { kind: error.kind(), message: error.message().clone() }
    }
}

impl From<hitset::Error> for PlanError {
    fn from(error: hitset::Error) -> Self {
        let kind = match error.kind() {
            ErrorKind::Value | ErrorKind::Shape => FaultKind::Setting,
            _ => FaultKind::Content,
        };
        Self::new(kind, error.to_string())
    }
}

impl From<StoreError> for PlanError {
    fn from(error: StoreError) -> Self {
        let kind = match error.kind() {
            StoreErrorKind::Disk => FaultKind::Storage,
            StoreErrorKind::Busy => FaultKind::Busy,
            _ => FaultKind::StoredPlan,
        };
        Self { kind, message: error.message().clone() }
    }
}

impl From<Miscount> for PlanError {
    fn from(miscount: Miscount) -> Self {
        Self::internal(miscount)
    }
}

impl fmt::Display for PlanError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.message.fmt(out)
    }
}

impl std::error::Error for PlanError {}
