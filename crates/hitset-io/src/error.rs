use std::fmt;

/// Input that cannot be read: which file, which line, and why.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InputError(Box<(String, Option<u64>, String)>);

impl InputError {
    /// An error in a file, at a line counted from 1 if it has one.
    #[cold]
    pub fn new(file: &str, line: Option<u64>, cause: impl fmt::Display) -> Self {
        Self(Box::new((file.to_owned(), line, cause.to_string())))
    }

    /// The file's name.
    pub fn file(&self) -> &str {
        &self.0.0
    }

    /// The line on which the bad row starts.
    pub fn line(&self) -> Option<u64> {
        self.0.1
    }

    /// What is wrong.
    pub fn cause(&self) -> &str {
        &self.0.2
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line() {
            Some(line) => write!(out, "{}, line {line}: {}", self.file(), self.cause()),
            None => write!(out, "{}: {}", self.file(), self.cause()),
        }
    }
}

impl std::error::Error for InputError {}

/// Why a row or a value is refused, before its place is known.
#[derive(Debug)]
pub(crate) struct Fault(pub Box<str>);

impl<T: fmt::Display> From<T> for Fault {
    #[cold]
    fn from(cause: T) -> Self {
        Self(cause.to_string().into())
    }
}

/// A user's text as it appears in a message: quoted, cut short, and without control characters.
pub(crate) fn quoted(text: &str) -> String {
    let shown: String = text.chars().take(60).collect();
    format!("{shown:?}{}", if shown.len() < text.len() { "…" } else { "" })
}

/// The parser's position counts within one object, and would mislead beside the file's line.
pub(crate) fn json_fault(error: &serde_json::Error) -> Fault {
    let message = error.to_string();
    format!(
        "bad JSON: {}",
        message.rsplit_once(" at line ").map_or(message.as_str(), |(cause, _)| cause)
    )
    .into()
}
