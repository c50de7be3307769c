//! Buffered bytes in an ASCII-compatible encoding, read no further ahead than one call allows.

use std::io::{self, Read};

use encoding_rs::{Decoder, DecoderResult, UTF_8, UTF_16BE, UTF_16LE};
use hitset_message::Fault;

use crate::MAX_ROW_BYTES;
use crate::encoding::{Encoding, Family, starts_as_utf_8};

const CHUNK: usize = 128 << 10;

pub(crate) struct Source {
    reader: Box<dyn Read + Send>,
    /// The bytes from `start` to `end` are read and not yet consumed.
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    /// What the bytes are turned into UTF-8 from as they come, if they are.
    pub encoding: Option<Encoding>,
    /// Its state, for an encoding that has several bytes to a character.
    decoder: Option<Decoder>,
    /// The encoding that a setting gives, until the first byte that is not ASCII.
    untried: Option<Encoding>,
    /// A setting gave an encoding, but the bytes are plainly in another.
    pub overrules_setting: bool,
    is_damaged: bool,
    pub at_end: bool,
    /// The line that the unconsumed bytes start on.
    pub line: u64,
}

impl Source {
    /// Bytes as they come, with enough in hand to tell their format.
    pub fn new(reader: Box<dyn Read + Send>) -> Result<Self, Fault> {
        let mut source = Self { reader, at_end: false, ..Self::empty() };
        // No header or object is shorter than this, so the wait cannot stall a dialogue.
        // No text starts with two zeros either, and such a signature is longer.
        let needed = |start: &[u8]| if start.starts_with(&[0, 0]) { 9 } else { 4 };
        while source.end < needed(source.in_hand()) && !source.at_end {
            source.fill()?;
        }
        Ok(source)
    }

    pub fn empty() -> Self {
        Self {
            reader: Box::new(io::empty()),
            buffer: Vec::new(),
            start: 0,
            end: 0,
            encoding: None,
            decoder: None,
            untried: None,
            overrules_setting: false,
            is_damaged: false,
            at_end: true,
            line: 1,
        }
    }

    /// Takes the bytes for text, in the encoding that their start shows, or else the one that is given.
    pub fn decoded(mut self, given: Option<Encoding>) -> Result<Self, Fault> {
        let shown = match self.in_hand() {
            [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
                return Err("the file is UTF-32 text: save it as UTF-8".into());
            }
            [1..=127, 0, ..] => Some((UTF_16LE, 0)),
            [0, 1..=127, ..] => Some((UTF_16BE, 0)),
            start => encoding_rs::Encoding::for_bom(start),
        };
        match (shown, given) {
            (Some((encoding, mark)), _) => {
                self.start = mark;
                self.overrules_setting =
                    given.is_some_and(|own| own.to_string() != encoding.name());
                if encoding != UTF_8 {
                    self.decode_as(Encoding(Family::Web(encoding)));
                }
            }
            (None, Some(given @ Encoding(Family::Web(encoding))))
                if given.is_utf_8() || !encoding.is_ascii_compatible() =>
            {
                self.decode_as(given);
            }
            (None, given) => self.untried = given,
        }
        self.decode_from(self.start);
        Ok(self)
    }

    fn decode_as(&mut self, encoding: Encoding) {
        self.encoding = Some(encoding);
        if let Family::Web(encoding) = encoding.0 {
            self.decoder = Some(encoding.new_decoder_without_bom_handling());
        }
    }

    #[inline]
    pub fn in_hand(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    /// Moves past bytes that end `lines` lines.
    #[inline]
    pub fn consume(&mut self, bytes: usize, lines: u64) {
        self.start += bytes;
        self.line += lines;
    }

    /// Reads once, because the bytes in hand hold no whole row. It may block.
    pub fn fill(&mut self) -> Result<(), Fault> {
        if let Some(encoding) = self.encoding.filter(|_| self.is_damaged) {
            return Err(format!("the text is not {encoding}, or is damaged or cut off").into());
        }
        if self.end - self.start > MAX_ROW_BYTES {
            return Err(format!(
                "the row is longer than the limit of {} MiB; is a quote or a brace left open?",
                MAX_ROW_BYTES >> 20
            )
            .into());
        }
        if self.start > 0 {
            self.buffer.copy_within(self.start..self.end, 0);
            (self.start, self.end) = (0, self.end - self.start);
        }
        let from = self.end;
        if self.buffer.len() < from + CHUNK {
            self.buffer.resize(from + CHUNK, 0);
        }
        let count = loop {
            match self.reader.read(&mut self.buffer[from..from + CHUNK]) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                result => break result.map_err(|error| Fault::of_io("read", &error))?,
            }
        };
        (self.end, self.at_end) = (from + count, count == 0);
        self.decode_from(from);
        Ok(())
    }

    fn decode_from(&mut self, from: usize) {
        let new = &self.buffer[from..self.end];
        // One setting serves all the inputs, and text in an older encoding is hardly ever sound UTF-8.
        if let Some(given) = self.untried.take_if(|_| !new.is_ascii()) {
            match starts_as_utf_8(new) {
                true => self.overrules_setting = true,
                false => self.decode_as(given),
            }
        }
        let Some(encoding) = self.encoding else { return };
        let raw = self.buffer[from..self.end].to_vec();
        let Some(decoder) = &mut self.decoder else {
            self.buffer.truncate(from);
            self.buffer.extend_from_slice(encoding.decode(&raw).0.as_bytes());
            self.end = self.buffer.len();
            return;
        };
        self.buffer.resize(from + decoder.max_utf8_buffer_length(raw.len()).unwrap_or(0), 0);
        let (result, _, written) =
            decoder.decode_to_utf8_without_replacement(&raw, &mut self.buffer[from..], self.at_end);
        self.end = from + written;
        // The rows before the damage are still delivered; the next fill reports it.
        self.is_damaged = result != DecoderResult::InputEmpty;
        self.at_end &= !self.is_damaged;
    }
}

/// For a parser that wants the rest of the bytes.
impl Read for Source {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        while self.in_hand().is_empty() && !self.at_end {
            self.fill().map_err(|fault| io::Error::other(fault.text().to_owned()))?;
        }
        let count = self.in_hand().read(out)?;
        self.consume(count, 0);
        Ok(count)
    }
}

/// How many lines end in some bytes, whether by LF, CR or both.
pub(crate) fn line_ends(bytes: &[u8]) -> u64 {
    memchr::memchr2_iter(b'\n', b'\r', bytes)
        .filter(|&i| bytes[i] == b'\r' || i == 0 || bytes[i - 1] != b'\r')
        .count() as u64
}
