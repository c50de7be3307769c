//! Printing, which cannot panic on a closed pipe as `println!` does.

use std::io::{self, IsTerminal, Write};

use hitset_plan::{Message, Note};

use crate::failure::{Failure, Result};

/// Standard output. On a terminal, users' control characters are written out and not obeyed.
pub struct Stdout {
    out: io::StdoutLock<'static>,
    is_terminal: bool,
}

impl Stdout {
    pub fn lock() -> Self {
        Self { out: io::stdout().lock(), is_terminal: io::stdout().is_terminal() }
    }
}

impl Write for Stdout {
    /// `bytes` are whole lines of UTF-8.
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if !self.is_terminal {
            return self.out.write(bytes);
        }
        let text = String::from_utf8_lossy(bytes);
        let lines: Vec<_> = text.split('\n').map(|line| Message::new(line).to_string()).collect();
        self.out.write_all(lines.join("\n").as_bytes()).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

/// For a write to standard output.
pub fn on_stdout(result: io::Result<()>) -> Result {
    result.map_err(|error| match error.kind() {
        io::ErrorKind::BrokenPipe => Failure::ClosedPipe,
        _ => Failure::other(format!("cannot write to standard output: {error}")),
    })
}

pub fn print(text: &str) -> Result {
    let mut out = Stdout::lock();
    on_stdout(out.write_all(text.as_bytes()).and_then(|()| out.flush()))
}

/// Standard output, for as long as anyone reads it.
pub struct Audience {
    /// The run goes on without a reader, because it has files to write.
    is_optional: bool,
    has_left: bool,
}

impl Audience {
    pub fn new(is_optional: bool) -> Self {
        Self { is_optional, has_left: false }
    }

    pub fn write(&mut self, write: impl FnOnce() -> io::Result<()>) -> Result {
        match if self.has_left { Ok(()) } else { on_stdout(write()) } {
            Err(Failure::ClosedPipe) if self.is_optional => self.has_left = true,
            other => other?,
        }
        Ok(())
    }
}

/// Writes a line for people to standard error. If that fails there is nowhere left to say so.
pub fn tell(line: &str) {
    let _ = writeln!(io::stderr(), "{line}");
}

/// Tells a message after a label, with each setting as a flag that a shell takes as it stands.
pub fn tell_message(label: &str, message: &Message) {
    let is_plain = |value: &str| value.chars().all(|c| c.is_alphanumeric() || "=_.:-".contains(c));
    let text = message.spelled(|name, value| match value {
        None => format!("--{name}"),
        Some(value) if is_plain(value) => format!("--{name} {value}"),
        Some(value) => format!("--{name} '{}'", value.replace('\'', r"'\''")),
    });
    tell(&format!("{label}: {text}"));
}

pub fn note(text: &str) {
    tell_message("note", &Message::new(text));
}

pub fn tell_notes(notes: &[Note]) {
    notes.iter().for_each(|note| tell_message(note.kind().as_str(), note.message()));
}
