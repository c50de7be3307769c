//! Buffered bytes in an ASCII-compatible encoding, read no further ahead than one call allows.

use std::borrow::Cow;
use std::io::{self, Read};

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::MAX_ROW_BYTES;
use crate::error::Fault;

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
    pub bytes_read: u64,
    /// The line that the unconsumed bytes start on.
    pub line: u64,
}

impl Source {
    pub fn new(reader: Box<dyn Read + Send>) -> Result<Self, Fault> {
        let mut source = Self {
            reader,
            buffer: Vec::new(),
            start: 0,
            end: 0,
            decoder: None,
            is_damaged: false,
            at_end: false,
            bytes_read: 0,
            line: 1,
        };
        // No header or object is shorter than this, so the wait cannot stall a dialogue.
        while source.end < 4 && !source.at_end {
            source.fill()?;
        }
        let (encoding, mark) = detect(source.bytes())?;
        source.start = mark;
        if encoding != UTF_8 {
            source.decoder = Some(encoding.new_decoder_without_bom_handling());
            source.decode_from(mark);
        }
        Ok(source)
    }

    #[inline]
    pub fn bytes(&self) -> &[u8] {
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
                result => break result.map_err(|error| format!("cannot read it: {error}"))?,
            }
        };
        (self.end, self.at_end) = (from + count, count == 0);
        self.bytes_read += count as u64;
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

/// The encoding and the length of its byte-order mark.
fn detect(start: &[u8]) -> Result<(&'static Encoding, usize), Fault> {
    let other = match start {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => "UTF-32 text: save it as UTF-8",
        [0x1f, 0x8b, ..] => "gzip-compressed: unpack it first",
        [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..] => {
            "a workbook or an archive: save the sheet as CSV"
        }
        [0, 0, 0x27, 0x0a, ..] => "a shapefile: export it as GeoJSON or CSV",
        _ if start.starts_with(b"SQLite format 3") => {
            "a database or a GeoPackage: export it as GeoJSON or CSV"
        }
        [1..=127, 0, ..] => return Ok((UTF_16LE, 0)),
        [0, 1..=127, ..] => return Ok((UTF_16BE, 0)),
        _ => return Ok(Encoding::for_bom(start).unwrap_or((UTF_8, 0))),
    };
    Err(format!("the file is {other}").into())
}

/// Bytes as UTF-8 or, where they are not that, as Windows-1252, which is the only owned case.
#[inline]
pub(crate) fn text(bytes: &[u8]) -> Cow<'_, str> {
    std::str::from_utf8(bytes)
        .map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(bytes).0, Cow::Borrowed)
}

/// How many lines end in some bytes, whether by LF, CR or both.
pub(crate) fn line_ends(bytes: &[u8]) -> u64 {
    memchr::memchr2_iter(b'\n', b'\r', bytes)
        .filter(|&i| bytes[i] == b'\r' || i == 0 || bytes[i - 1] != b'\r')
        .count() as u64
}
