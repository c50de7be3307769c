//! What is wrong with an input, and where.

use std::fmt;

use hitset_formats::InputName;
use hitset_message::{Fault, FaultKind, Message, with_settings_renamed};

use crate::memory::Values;

/// Input that cannot be read: which file, which line, and why.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InputError(Box<Parts>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Parts {
    kind: FaultKind,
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

    /// The broad cause.
    pub fn kind(&self) -> FaultKind {
        self.0.kind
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
    input: InputName,
    /// What a frame in memory calls its rows.
    index: Option<Values>,
    /// What the settings for this input start with, if it has sites and that is not `site`.
    settings_noun: Option<&'static str>,
}

impl From<InputName> for Label {
    fn from(input: InputName) -> Self {
        Self { input, index: None, settings_noun: None }
    }
}

impl Label {
    pub fn of_text(name: &str) -> Self {
        InputName::of_text(name).into()
    }

    pub fn of_rows(name: &str) -> Self {
        InputName::of_rows(name).into()
    }

    pub fn with_index(self, index: Option<Values>) -> Self {
        Self { index, ..self }
    }

    pub fn with_settings_of(self, settings_noun: Option<&'static str>) -> Self {
        Self { settings_noun, ..self }
    }

    /// A message that offers this input's own settings.
    fn message(&self, text: &str) -> Message {
        match self.settings_noun {
            Some(noun) => Message::new(with_settings_renamed(text, "site-", &format!("{noun}-"))),
            None => Message::new(text),
        }
    }

    pub fn name(&self) -> &str {
        self.input.name()
    }

    /// "line" or "row".
    pub fn unit(&self) -> &'static str {
        self.input.unit()
    }

    pub fn note(&self, line: Option<u64>, text: impl AsRef<str>) -> Message {
        let position = line.map_or(String::new(), |line| format!(", {} {line}", self.unit()));
        let label = self
            .index
            .as_ref()
            .zip(line)
            .and_then(|(index, row)| index.shown((row as usize).checked_sub(1)?));
        let label = label.map_or(String::new(), |label| format!(" (index {label})"));
        self.message(text.as_ref()).at(format!("{}{position}{label}", self.name()))
    }

    /// A fault without a kind of its own is the row's if it has a line, and otherwise the whole input's.
    #[cold]
    pub fn error(&self, line: Option<u64>, fault: impl Into<Fault>) -> InputError {
        let fault = fault.into();
        let by_place = if line.is_some() { FaultKind::Row } else { FaultKind::Content };
        InputError(Box::new(Parts {
            kind: fault.kind().unwrap_or(by_place),
            file: self.name().to_owned(),
            line,
            cause: self.message(fault.text()).to_string(),
            message: self.note(line, fault.text()),
        }))
    }

    /// An error in a setting that is about this input.
    #[cold]
    pub fn bad_setting(&self, fault: impl Into<Fault>) -> InputError {
        self.error(None, fault.into().or_kind(FaultKind::Setting))
    }
}
