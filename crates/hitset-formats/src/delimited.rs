//! Splits one row of CSV into fields.
//!
//! The `csv` crate is not used here for two reasons. It cannot say that the next row would block,
//! which a dialogue needs. And it reads through a stray quote, silently joining the rows up to the
//! next one.

use std::ops::Range;

use hitset_message::Fault;
use memchr::{memchr, memchr3};

use crate::MAX_COLUMNS;
use crate::source::line_ends;

/// The delimiter of a file with one column: a byte that cannot occur within a line.
pub(crate) const NO_DELIMITER: u8 = b'\n';

/// How many bytes of a short row are searched at once.
const BLOCK: usize = u32::BITS as usize;

/// One row's fields.
#[derive(Debug, Default)]
pub(crate) struct Fields {
    /// Into the source's bytes, or into `unescaped` if `is_copied`.
    pub spans: Vec<Range<usize>>,
    pub unescaped: Vec<u8>,
    pub is_copied: bool,
}

/// How much of the source a row takes up, its line end included.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Extent {
    pub bytes: usize,
    pub lines: u64,
}

impl Fields {
    #[inline]
    pub fn get<'a>(&'a self, source: &'a [u8], index: usize) -> &'a [u8] {
        let text = if self.is_copied { &self.unescaped } else { source };
        self.spans.get(index).map_or(&[], |span| &text[span.clone()])
    }

    #[inline]
    pub fn start_copy(&mut self) {
        self.spans.clear();
        self.unescaped.clear();
        self.is_copied = true;
    }

    #[inline]
    pub fn push_copy(&mut self, field: &[u8]) -> Result<(), Fault> {
        let start = self.unescaped.len();
        self.unescaped.extend_from_slice(field);
        self.push(start..self.unescaped.len())
    }

    #[inline]
    fn push(&mut self, span: Range<usize>) -> Result<(), Fault> {
        if self.spans.len() == MAX_COLUMNS {
            return Err(format!("the row has more than the limit of {MAX_COLUMNS} columns").into());
        }
        self.spans.push(span);
        Ok(())
    }

    /// Splits the row that `bytes` start with, or gives `None` if it is not all there yet. A row
    /// ends at the first CR or LF outside quotes, so a CR is never held back to wait for an LF.
    #[inline(always)]
    pub fn split(
        &mut self,
        bytes: &[u8],
        delimiter: u8,
        at_end: bool,
    ) -> Result<Option<Extent>, Fault> {
        match self.split_short(bytes, delimiter) {
            Some(extent) => Ok(Some(extent)),
            None => self.split_any(bytes, delimiter, at_end),
        }
    }

    #[inline(never)]
    fn split_any(
        &mut self,
        bytes: &[u8],
        delimiter: u8,
        at_end: bool,
    ) -> Result<Option<Extent>, Fault> {
        let end = match memchr3(b'\n', b'\r', b'"', bytes) {
            Some(at) if bytes[at] == b'"' => return self.split_quoted(bytes, delimiter, at_end),
            Some(at) => at,
            None if at_end => bytes.len(),
            None => return Ok(None),
        };
        self.spans.clear();
        self.is_copied = false;
        let mut start = 0;
        for at in memchr::memchr_iter(delimiter, &bytes[..end]) {
            self.push(trimmed(bytes, start..at))?;
            start = at + 1;
        }
        self.push(trimmed(bytes, start..end))?;
        Ok(Some(Extent { bytes: bytes.len().min(end + 1), lines: 1 }))
    }

    /// Splits a short row without quotes or spaces. A search for each delimiter would spend longer
    /// setting out than searching.
    #[inline(always)]
    fn split_short(&mut self, bytes: &[u8], delimiter: u8) -> Option<Extent> {
        const LONGEST: usize = 2 * BLOCK;
        self.spans.clear();
        let mut start = 0;
        for (index, block) in bytes.first_chunk::<LONGEST>()?.as_chunks().0.iter().enumerate() {
            let mut stops = stops_in(block, delimiter);
            while stops != 0 {
                let at = BLOCK * index + stops.trailing_zeros() as usize;
                self.spans.push(start..at);
                match bytes[at] {
                    b'\n' | b'\r' => {
                        self.is_copied = false;
                        return Some(Extent { bytes: at + 1, lines: 1 });
                    }
                    byte if byte == delimiter => start = at + 1,
                    _ => return None,
                }
                stops &= stops - 1;
            }
        }
        None
    }

    fn split_quoted(
        &mut self,
        bytes: &[u8],
        delimiter: u8,
        at_end: bool,
    ) -> Result<Option<Extent>, Fault> {
        self.start_copy();
        let next_stop = |from: usize| {
            memchr3(delimiter, b'\n', b'\r', &bytes[from..])
                .map(|at| from + at)
                .or(at_end.then_some(bytes.len()))
        };
        let mut at = 0;
        loop {
            let Some(mut stop) = next_stop(at) else { return Ok(None) };
            let plain = trimmed(bytes, at..stop);
            if bytes[plain.clone()].starts_with(b"\"") {
                let start = self.unescaped.len();
                let Some(after) = self.unquote(bytes, plain.start + 1) else {
                    return if at_end {
                        Err("a quote is opened and never closed".into())
                    } else {
                        Ok(None)
                    };
                };
                let Some(next) = next_stop(after) else { return Ok(None) };
                if !trimmed(bytes, after..next).is_empty() {
                    return Err("text follows a closing quote; is a quote left open, or one inside a field not doubled?".into());
                }
                self.push(start..self.unescaped.len())?;
                stop = next;
            } else {
                self.push_copy(&bytes[plain])?;
            }
            if matches!(bytes.get(stop), None | Some(b'\n' | b'\r')) {
                return Ok(Some(Extent {
                    bytes: bytes.len().min(stop + 1),
                    lines: 1 + line_ends(&bytes[..stop]),
                }));
            }
            at = stop + 1;
        }
    }

    /// Copies a quoted field's text, and returns the position after its closing quote.
    fn unquote(&mut self, bytes: &[u8], mut at: usize) -> Option<usize> {
        loop {
            let quote = at + memchr(b'"', &bytes[at..])?;
            let is_doubled = bytes.get(quote + 1) == Some(&b'"');
            self.unescaped.extend_from_slice(&bytes[at..quote + usize::from(is_doubled)]);
            if !is_doubled {
                return Some(quote + 1);
            }
            at = quote + 2;
        }
    }
}

/// A bit for each byte that is the delimiter, white space, a line end or a quote. It looks at eight
/// bytes at a time, and takes no branch that would depend on the fields' lengths.
#[inline(always)]
fn stops_in(block: &[u8; BLOCK], delimiter: u8) -> u32 {
    const EACH_BYTE: u64 = u64::MAX / 0xff;
    const LOW_BITS: u64 = 0x7f * EACH_BYTE;
    /// Multiplying by this collects the top bit of each byte in the highest byte.
    const GATHER: u64 = 0x0002_0408_1020_4081;
    // The top bit of each byte that is below a value. No sum carries into the next byte.
    let below = |word: u64, value: u8| {
        !(((word & LOW_BITS) + u64::from(0x80 - value) * EACH_BYTE) | word | LOW_BITS)
    };
    let mut stops = 0;
    for word in block.as_chunks().0.iter().rev().map(|&word| u64::from_le_bytes(word)) {
        // White space, line ends and the quote all come before '#'.
        let tops = below(word, b'#') | below(word ^ (u64::from(delimiter) * EACH_BYTE), 1);
        stops = stops << u8::BITS | (tops.wrapping_mul(GATHER) >> (u64::BITS - u8::BITS)) as u32;
    }
    stops
}

#[inline]
fn trimmed(bytes: &[u8], span: Range<usize>) -> Range<usize> {
    let rest = bytes[span.clone()].trim_ascii_start();
    let start = span.end - rest.len();
    start..start + rest.trim_ascii_end().len()
}
