//! What is wrong with an input, and where.

use std::fmt;

use hitset_message::Message;

use crate::memory::Values;

/// Input that cannot be read: which file, which line, and why.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InputError(Box<Parts>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Parts {
    file: String,
    line: Option<u64>,
    cause: String,
    message: Message,
}

impl InputError {
    /// An error in a file, at a line counted from 1 if it has one.
    #[cold]
    pub fn new(file: &str, line: Option<u64>, cause: impl fmt::Display) -> Self {
        Label::of_text(file).error(line, cause)
    }

    /// The file's name.
    pub fn file(&self) -> &str {
        &self.0.file
    }

    /// The line on which the bad row starts, or its number in a format without lines.
    pub fn line(&self) -> Option<u64> {
        self.0.line
    }

    /// What is wrong.
    pub fn cause(&self) -> &str {
        &self.0.cause
    }

    /// The place and the cause, for a front end to spell.
    pub fn message(&self) -> &Message {
        &self.0.message
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.message().fmt(out)
    }
}

impl std::error::Error for InputError {}

/// How messages name an input and the positions in it.
#[derive(Clone, Debug)]
pub(crate) struct Label {
    pub name: String,
    /// "line" or "row".
    pub unit: &'static str,
    /// What a table in memory calls its rows.
    pub index: Option<Values>,
}

impl Label {
    pub fn of_text(name: &str) -> Self {
        Self { name: name.to_owned(), unit: "line", index: None }
    }

    pub fn of_rows(name: &str) -> Self {
        Self { name: name.to_owned(), unit: "row", index: None }
    }

    pub fn note(&self, line: Option<u64>, text: impl AsRef<str>) -> Message {
        let position = line.map_or(String::new(), |line| format!(", {} {line}", self.unit));
        let label = self
            .index
            .as_ref()
            .zip(line)
            .and_then(|(index, row)| index.shown((row as usize).checked_sub(1)?));
        let label = label.map_or(String::new(), |label| format!(" (index {label})"));
        Message::new(text).at(format!("{}{position}{label}", self.name))
    }

    #[cold]
    pub fn error(&self, line: Option<u64>, cause: impl Into<Fault>) -> InputError {
        let Fault(cause) = cause.into();
        InputError(Box::new(Parts {
            file: self.name.clone(),
            line,
            cause: Message::new(&cause).to_string(),
            message: self.note(line, &cause),
        }))
    }
}

/// Why a row or a value is refused, before its place is known. It may mention settings.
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

/// Some users' texts in a message, of which only the first dozen are shown.
pub(crate) fn listed<S: AsRef<str>>(texts: impl IntoIterator<Item = S>) -> String {
    const MOST_SHOWN: usize = 12;
    let mut texts = texts.into_iter().map(|text| quoted(text.as_ref()));
    let shown: Vec<_> = texts.by_ref().take(MOST_SHOWN).collect();
    shown.join(", ") + if texts.next().is_some() { ", …" } else { "" }
}
