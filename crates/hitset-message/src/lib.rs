//! Messages that name settings, which each front end spells its own way.
//!
//! A library knows that a radius is missing, but not whether its user gives one as `--radius 50km`
//! or as `radius="50km"`. So it [`mention`]s the setting, and leaves the spelling open.
//!
//! ```
//! use hitset_message::{Message, mention};
//!
//! let message = Message::new(format!("give a size with {}", mention("radius 50km")));
//! let as_flags = message.spelled(|name, value| format!("--{name} {}", value.unwrap_or("")));
//! assert_eq!(as_flags, "give a size with --radius 50km");
//! assert_eq!(message.to_string(), "give a size with `radius 50km`");
//! ```

mod fault;
pub mod figures;
mod quoting;

use std::fmt;

pub use fault::{Fault, FaultKind};
pub use quoting::{listed, quoted};

/// Stands on both sides of a mention. Unicode sets this noncharacter aside for a program's own use.
const MARK: char = '\u{fdd0}';

/// Names a setting inside the text of a [`Message::new`]: the setting's name, and then perhaps a
/// space and a value, as in `site-column id=HEADER`.
pub fn mention(setting: &str) -> String {
    // A value may be a user's header, which must not end the mention early.
    format!("{MARK}{}{MARK}", setting.replace(MARK, "\u{fffd}"))
}

/// Some text in which each mentioned setting that starts with `from` starts with `to` instead.
pub fn with_settings_renamed(text: &str, from: &str, to: &str) -> String {
    let pieces = text.split(MARK).zip([false, true].into_iter().cycle());
    let renamed = |(piece, is_mention): (&str, bool)| match piece.strip_prefix(from) {
        Some(rest) if is_mention => format!("{to}{rest}"),
        _ => piece.to_owned(),
    };
    pieces.map(renamed).collect::<Vec<_>>().join(&MARK.to_string())
}

/// A sentence for a person. It never holds a control character, so it is safe on a terminal
/// whatever input it quotes.
#[derive(Clone, PartialEq, Eq)]
pub struct Message {
    marked: String,
}

impl Message {
    /// A message from text that may hold [`mention`]s.
    pub fn new(text: impl AsRef<str>) -> Self {
        let mut marked = String::new();
        for character in text.as_ref().chars() {
            if steers_a_terminal(character) {
                marked.extend(character.escape_default());
            } else {
                marked.push(character);
            }
        }
        Self { marked }
    }

    /// The message, after where it applies: `place: message`.
    pub fn at(&self, place: impl fmt::Display) -> Self {
        Self::new(format!("{place}: {}", self.marked))
    }

    /// The message, and more text that may hold mentions.
    pub fn followed_by(&self, text: &str) -> Self {
        Self::new(format!("{}{text}", self.marked))
    }

    /// The text, with each setting spelled from its name and any value.
    pub fn spelled(&self, spell: impl Fn(&str, Option<&str>) -> String) -> String {
        let pieces = self.marked.split(MARK).zip([false, true].into_iter().cycle());
        pieces
            .map(|(piece, is_mention)| match piece.split_once(' ') {
                _ if !is_mention => piece.to_owned(),
                Some((name, value)) => spell(name, Some(value)),
                None => spell(piece, None),
            })
            .collect()
    }
}

/// Control characters, and those that turn the direction of the text after them.
fn steers_a_terminal(character: char) -> bool {
    character.is_control() || matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Spells each setting by its bare name, between backquotes.
impl fmt::Display for Message {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.marked.replace(MARK, "`"))
    }
}

impl fmt::Debug for Message {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.to_string(), out)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_front_end_gets_each_name_and_value() {
        let text = format!("use {} or {}", mention("lean"), mention("site-column id=My Name"));
        let spelled =
            Message::new(text).at("a.csv").spelled(|name, value| format!("{name}{value:?}"));
        assert_eq!(spelled, "a.csv: use leanNone or site-columnSome(\"id=My Name\")");
    }

    #[test]
    fn control_characters_are_written_out() {
        let message = Message::new("\x1b[31m\u{9b}\n").at("\u{202e}é");
        assert_eq!(message.to_string(), r"\u{202e}é: \u{1b}[31m\u{9b}\n");
    }
}
