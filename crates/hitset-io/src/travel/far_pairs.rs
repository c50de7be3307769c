//! A log of the pairs that are out of reach, kept only to find one that is also given as in reach.
//!
//! Tables come in order, so the step from one such pair to the next mostly repeats. The log has
//! each step once, with its count, and moves to a temporary file if it grows large all the same.

use std::io::{self, BufReader, BufWriter, Read, Seek, Write};

use tempfile::SpooledTempFile;

const MOST_IN_MEMORY: usize = 32 << 20;

/// The two sides' numbers, and the line.
pub(super) type Entry = [u64; 3];

pub(super) struct FarPairs {
    log: BufWriter<SpooledTempFile>,
    runs: u64,
    last: Entry,
    /// The run that is not written yet.
    step: Entry,
    count: u64,
}

impl FarPairs {
    pub fn new() -> Self {
        let log = BufWriter::new(SpooledTempFile::new(MOST_IN_MEMORY));
        Self { log, runs: 0, last: [0; 3], step: [0; 3], count: 0 }
    }

    #[inline]
    pub fn push(&mut self, entry: Entry) -> io::Result<()> {
        let step = [0, 1, 2].map(|part| entry[part].wrapping_sub(self.last[part]));
        if (0..step.len()).any(|part| step[part] != self.step[part]) {
            self.end_run()?;
        }
        (self.last, self.step, self.count) = (entry, step, self.count + 1);
        Ok(())
    }

    #[cold]
    fn end_run(&mut self) -> io::Result<()> {
        self.runs += 1;
        write_number(&mut self.log, std::mem::take(&mut self.count))?;
        self.step.iter().try_for_each(|&part| write_number(&mut self.log, part))
    }

    /// The first entry that passes a test.
    pub fn find(mut self, mut is_wanted: impl FnMut(Entry) -> bool) -> io::Result<Option<Entry>> {
        self.end_run()?;
        let mut file = self.log.into_inner().map_err(io::IntoInnerError::into_error)?;
        file.rewind()?;
        let (mut log, mut entry) = (BufReader::new(file), [0_u64; 3]);
        for _ in 0..self.runs {
            let count = read_number(&mut log)?;
            let step = [read_number(&mut log)?, read_number(&mut log)?, read_number(&mut log)?];
            for _ in 0..count {
                entry = [0, 1, 2].map(|part| entry[part].wrapping_add(step[part]));
                if is_wanted(entry) {
                    return Ok(Some(entry));
                }
            }
        }
        Ok(None)
    }
}

/// Set in each byte of a number but its last. The other seven bits are digits, the lowest first.
const MORE: u8 = 0x80;

fn write_number(out: &mut impl Write, number: u64) -> io::Result<()> {
    // The sign goes into the lowest bit, so that a small step backwards is short too.
    let mut rest = (number << 1) ^ ((number as i64 >> 63) as u64);
    while rest >= u64::from(MORE) {
        out.write_all(&[rest as u8 | MORE])?;
        rest >>= 7;
    }
    out.write_all(&[rest as u8])
}

fn read_number(log: &mut impl Read) -> io::Result<u64> {
    let (mut folded, mut byte) = (0, [MORE]);
    for shift in (0..u64::BITS).step_by(7) {
        log.read_exact(&mut byte)?;
        folded |= u64::from(byte[0] & !MORE) << shift;
        if byte[0] & MORE == 0 {
            break;
        }
    }
    Ok((folded >> 1) ^ (folded & 1).wrapping_neg())
}
