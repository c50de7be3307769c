//! Buffered bytes in an ASCII-compatible encoding, read no further ahead than one call allows.

use std::io::{self, Read};

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};
use hitset_message::Fault;

use crate::MAX_ROW_BYTES;

const CHUNK: usize = 128 << 10;

pub(crate) struct Source {
    reader: Box<dyn Read + Send>,
    /// The bytes from `start` to `end` are read and not yet consumed.
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    /// Only for UTF-16, which is turned into UTF-8 as it comes.
    decoder: Option<Decoder>,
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
        while source.end < 4 && !source.at_end {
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
            decoder: None,
            is_damaged: false,
            at_end: true,
            line: 1,
        }
    }

    /// Takes the bytes for text, in the encoding that their start shows.
    pub fn decoded(mut self) -> Result<Self, Fault> {
        let (encoding, mark) = match self.in_hand() {
            [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
                return Err("the file is UTF-32 text: save it as UTF-8".into());
            }
            [1..=127, 0, ..] => (UTF_16LE, 0),
            [0, 1..=127, ..] => (UTF_16BE, 0),
            start => Encoding::for_bom(start).unwrap_or((UTF_8, 0)),
        };
        self.start = mark;
        if encoding != UTF_8 {
            self.decoder = Some(encoding.new_decoder_without_bom_handling());
            self.decode_from(mark);
        }
        Ok(self)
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
        if self.is_damaged {
            return Err("the UTF-16 text is damaged or cut off".into());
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
        let Some(decoder) = &mut self.decoder else { return };
        let raw = self.buffer[from..self.end].to_vec();
        self.buffer.resize(from + 2 * raw.len() + 16, 0);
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
