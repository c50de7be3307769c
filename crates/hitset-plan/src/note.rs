//! What a person should know about a result.

use hitset_io::{Requests, SiteTable};
use hitset_message::Message;

/// What a [`Note`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NoteKind {
    /// Something was assumed or ignored.
    Note,
    /// The result is probably not what was meant.
    Warning,
    /// One request has no site in reach.
    Unreachable,
}

impl NoteKind {
    /// `note`, `warning` or `unreachable`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Note => "note",
            Self::Warning => "warning",
            Self::Unreachable => "unreachable",
        }
    }
}

/// Something that a person should know, though the work went on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    kind: NoteKind,
    message: Message,
}

impl Note {
    pub(crate) fn new(kind: NoteKind, text: impl AsRef<str>) -> Self {
        Self { kind, message: Message::new(text) }
    }

    pub(crate) fn on_sites(sites: &SiteTable) -> Vec<Self> {
        Self::all(sites.messages().to_vec(), sites.warnings().to_vec())
    }

    /// What to say of the requests that have been read so far.
    pub fn on_requests<R>(requests: &Requests<R>) -> Vec<Self> {
        Self::all(requests.messages(), requests.warnings())
    }

    fn all(notes: Vec<Message>, warnings: Vec<Message>) -> Vec<Self> {
        let warnings =
            warnings.into_iter().map(|message| Self { kind: NoteKind::Warning, message });
        notes.into_iter().map(Self::from).chain(warnings).collect()
    }

    /// What it is about.
    pub fn kind(&self) -> NoteKind {
        self.kind
    }

    /// The text, for a front end to spell.
    pub fn message(&self) -> &Message {
        &self.message
    }
}

impl From<Message> for Note {
    fn from(message: Message) -> Self {
        Self { kind: NoteKind::Note, message }
    }
}
