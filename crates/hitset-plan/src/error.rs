//! Why a plan cannot go on.

use std::fmt;

use hitset_io::InputError;
use hitset_message::Message;
use hitset_store::{StoreError, StoreErrorKind};

/// Why a plan cannot be made or cannot go on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PlanError {
    message: Message,
    is_bad_input: bool,
}

impl PlanError {
    pub(crate) fn input(text: impl AsRef<str>) -> Self {
        Self { message: Message::new(text), is_bad_input: true }
    }

    pub(crate) fn other(text: impl AsRef<str>) -> Self {
        Self { message: Message::new(text), is_bad_input: false }
    }

    /// The place and the cause, for a front end to spell.
    pub fn message(&self) -> &Message {
        &self.message
    }

    /// Whether an input or a setting is at fault, and not the machine.
    pub fn is_bad_input(&self) -> bool {
        self.is_bad_input
    }
}

impl From<InputError> for PlanError {
    fn from(error: InputError) -> Self {
        Self { message: error.message().clone(), is_bad_input: true }
    }
}

impl From<hitset::Error> for PlanError {
    fn from(error: hitset::Error) -> Self {
        Self::input(error.to_string())
    }
}

impl From<StoreError> for PlanError {
    fn from(error: StoreError) -> Self {
        let is_bad_input = !matches!(error.kind(), StoreErrorKind::Disk | StoreErrorKind::Busy);
        Self { message: error.message().clone(), is_bad_input }
    }
}

impl fmt::Display for PlanError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.message.fmt(out)
    }
}

impl std::error::Error for PlanError {}
