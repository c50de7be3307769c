//! Why a value, a shape or a request is refused.

/// What went wrong, in words for a person, with a kind for a program.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: Box<str>,
}

/// The broad cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A number or a name that is out of range or means nothing.
    Value,
    /// A polygon or template that bounds no proper region.
    Shape,
    /// A range that the algorithm or the sites cannot serve.
    Unsupported,
    /// Input past a stated limit.
    Limit,
}

impl Error {
    /// An error whose message names the cause.
    #[cold]
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into().into() }
    }

    /// The broad cause.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }
}
