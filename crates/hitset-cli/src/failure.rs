//! How a command ends.

use hitset_io::InputError;
use hitset_plan::{Message, PlanError};

pub enum Failure {
    /// Bad input or usage: status 2.
    Input(Message),
    /// Anything else: status 1.
    Other(Message),
    /// Whoever reads the output has seen enough: status 0.
    ClosedPipe,
}

pub type Result<T = ()> = std::result::Result<T, Failure>;

impl Failure {
    pub fn input(text: impl AsRef<str>) -> Self {
        Self::Input(Message::new(text))
    }

    pub fn other(text: impl AsRef<str>) -> Self {
        Self::Other(Message::new(text))
    }
}

impl From<PlanError> for Failure {
    fn from(error: PlanError) -> Self {
        let message = error.message().clone();
        if error.is_bad_input() { Self::Input(message) } else { Self::Other(message) }
    }
}

impl From<InputError> for Failure {
    fn from(error: InputError) -> Self {
        PlanError::from(error).into()
    }
}

impl From<hitset::Error> for Failure {
    fn from(error: hitset::Error) -> Self {
        PlanError::from(error).into()
    }
}
