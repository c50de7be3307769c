//! Unpacks a TIFF's strips or tiles one row of them at a time, and keeps only the cells with values.

use std::collections::VecDeque;

use hitset_message::Fault;
use tiff::decoder::ifd::Value;
use tiff::decoder::{ChunkType, DecodingResult};
use tiff::tags::Tag;

use super::{FORMAT, REWRITE, Tiff, guarded};
use crate::MAX_UNPACKED_BYTES;
use crate::raster::{Cells, NoData, Scanner, Window};
use crate::unpack::Meter;

/// A sea of missing data packs far better than text does. Blocks that unpack to more than this many times
/// the file share their bytes, which only a file made to exhaust its reader does.
const MOST_CELLS_PER_BYTE: u64 = 20_000;
/// One row of blocks is held at once, at 16 bytes for each cell with a value.
const MOST_CELLS_HELD: usize = 1 << 27;
/// Each row of a block takes some memory, even an empty one.
const MOST_ROWS_IN_A_BLOCK: u32 = 1 << 22;

/// The band that is read, and what its numbers mean.
pub(super) struct Band {
    /// From 0.
    pub position: u16,
    /// How many the file has.
    pub count: u16,
    pub no_data: NoData,
    pub scale: f64,
    pub offset: f64,
}

impl Band {
    /// The value that often marks missing data in a band of this type, if the file declares no mark.
    pub fn likely_no_data(&self, tiff: &mut Tiff) -> Result<Option<f64>, Fault> {
        const SIGNED: u32 = 2;
        const REAL: u32 = 3;
        let format = tiff.first_of(Tag::SampleFormat)?;
        let bits = tiff.first_of(Tag::BitsPerSample)?.filter(|bits| (8..=32).contains(bits));
        let bits = bits.filter(|_| self.no_data.0.is_none() && format != Some(REAL));
        let greatest = bits.map(|bits| (1_u64 << (bits - u32::from(format == Some(SIGNED)))) - 1);
        Ok(greatest.map(|greatest| greatest as f64 * self.scale + self.offset))
    }
}

pub(super) struct Blocks {
    tiff: Tiff,
    band: Band,
    size: [u32; 2],
    block_size: [u32; 2],
    /// Whether each band has blocks of its own. Otherwise a block has all the bands of each cell in turn.
    is_planar: bool,
    sample_bytes: usize,
    /// By block. A block without bytes has no data.
    byte_counts: Vec<u64>,
    next_block_row: u32,
    /// The rows that have been unpacked and not yet handed over, each with its number.
    waiting: VecDeque<(u32, Cells)>,
    file_length: u64,
    meter: Meter,
}

impl Blocks {
    pub fn new(mut tiff: Tiff, band: Band, file_length: u64, meter: Meter) -> Result<Self, Fault> {
        const PLANAR: u32 = 2;
        let size = <[u32; 2]>::from(guarded(|| tiff.0.dimensions())?);
        let (width, height) = guarded(|| Ok(tiff.0.chunk_dimensions()))?;
        let (counts_tag, block_size) = match tiff.0.get_chunk_type() {
            ChunkType::Strip => (Tag::StripByteCounts, [width, height.min(size[1])]),
            ChunkType::Tile => (Tag::TileByteCounts, [width, height]),
        };
        let byte_counts = tiff.tag(counts_tag, Value::into_u64_vec)?.unwrap_or_default();
        let filled_count = byte_counts.iter().filter(|&&count| count > 0).count() as u64;
        let cell_count =
            filled_count.saturating_mul(u64::from(block_size[0]) * u64::from(block_size[1]));
        if cell_count > MAX_UNPACKED_BYTES + MOST_CELLS_PER_BYTE * file_length
            || !(1..=MOST_ROWS_IN_A_BLOCK).contains(&block_size[1])
            || block_size[0] == 0
        {
            return Err(format!(
                "the {FORMAT} is damaged: its blocks cannot be of the size that it states"
            )
            .into());
        }
        let is_planar = tiff.first_of(Tag::PlanarConfiguration)? == Some(PLANAR);
        let sample_bytes =
            tiff.first_of(Tag::BitsPerSample)?.unwrap_or(0).div_ceil(u8::BITS) as usize;
        let waiting = VecDeque::new();
        Ok(Self {
            tiff,
            band,
            size,
            block_size,
            is_planar,
            sample_bytes,
            byte_counts,
            next_block_row: 0,
            waiting,
            file_length,
            meter,
        })
    }

    pub fn size(&self) -> [u32; 2] {
        self.size
    }

    /// How many blocks there are across and down.
    fn block_counts(&self) -> [u32; 2] {
        [0, 1].map(|axis| self.size[axis].div_ceil(self.block_size[axis]))
    }

    /// How many samples a block has for each cell.
    fn stride(&self) -> usize {
        if self.is_planar { 1 } else { usize::from(self.band.count).max(1) }
    }

    /// How many samples a block has in a row.
    fn row_length(&self) -> usize {
        self.block_size[0] as usize * self.stride()
    }

    fn unpack_block_row(&mut self, block_row: u32, window: &Window) -> Result<(), Fault> {
        let ([width, height], [across, down]) = (self.block_size, self.block_counts());
        let first_row = block_row * height;
        let plane = if self.is_planar { u64::from(self.band.position) } else { 0 };
        let first_block = (plane * u64::from(down) + u64::from(block_row)) * u64::from(across);
        let mut rows = Vec::new();
        for block_column in
            window.columns.start / width..window.columns.end.div_ceil(width).min(across)
        {
            let index = first_block + u64::from(block_column);
            match self.byte_counts.get(index as usize) {
                None => {
                    return Err(
                        format!("the {FORMAT} is damaged: it lacks some of its blocks").into()
                    );
                }
                Some(0) => continue,
                Some(_) => {}
            }
            rows.resize(height.min(self.size[1] - first_row) as usize, Cells::new());
            // A tile at the edge is read with its padding. Without that, the decoder would go row by row, in
            // which its LZW fails on sound files (image-rs/image-tiff, "Tiled LZW TIFFs fail to decode").
            let (mut samples, row_bytes) =
                (DecodingResult::U8(Vec::new()), self.row_length() * self.sample_bytes);
            guarded(|| self.tiff.0.read_chunk_to_buffer(&mut samples, index as u32, row_bytes))?;
            self.take(samples, block_column * width, &mut rows)?;
        }
        self.waiting.extend((first_row..).zip(rows).filter(|(_, cells)| !cells.is_empty()));
        Ok(())
    }

    fn take(
        &self,
        samples: DecodingResult,
        first_column: u32,
        rows: &mut [Cells],
    ) -> Result<(), Fault> {
        let exact = self.band.no_data;
        // The mark is written as text, and the cells have it as their own type rounds it.
        let single = NoData(
            exact.0.map(|mark| if mark.abs() < 1e38 { f64::from(mark as f32) } else { mark }),
        );
        let block = Block { blocks: self, first_column, rows };
        match samples {
            DecodingResult::U8(all) => block.take(&all, exact, f64::from),
            DecodingResult::U16(all) => block.take(&all, exact, f64::from),
            DecodingResult::U32(all) => block.take(&all, exact, f64::from),
            DecodingResult::U64(all) => block.take(&all, exact, |sample| sample as f64),
            DecodingResult::I8(all) => block.take(&all, exact, f64::from),
            DecodingResult::I16(all) => block.take(&all, exact, f64::from),
            DecodingResult::I32(all) => block.take(&all, exact, f64::from),
            DecodingResult::I64(all) => block.take(&all, exact, |sample| sample as f64),
            DecodingResult::F16(all) => block.take(&all, single, f64::from),
            DecodingResult::F32(all) => block.take(&all, single, f64::from),
            DecodingResult::F64(all) => block.take(&all, exact, f64::from),
        }
    }
}

/// One block, and the rows that its cells are added to.
struct Block<'a> {
    blocks: &'a Blocks,
    first_column: u32,
    rows: &'a mut [Cells],
}

impl Block<'_> {
    fn take<T: Copy>(
        self,
        samples: &[T],
        no_data: NoData,
        as_number: impl Fn(T) -> f64,
    ) -> Result<(), Fault> {
        let Blocks { band, size, is_planar, .. } = self.blocks;
        let first = if *is_planar { 0 } else { usize::from(band.position) };
        let (stride, row_length) = (self.blocks.stride(), self.blocks.row_length());
        if samples.len() < row_length * self.rows.len() {
            return Err(format!("the {FORMAT} is damaged: a block has too few values").into());
        }
        let mut held: usize = self.rows.iter().map(Vec::len).sum();
        for (cells, row) in self.rows.iter_mut().zip(samples.chunks_exact(row_length)) {
            held -= cells.len();
            for (column, &sample) in
                (self.first_column..size[0]).zip(row[first..].iter().step_by(stride))
            {
                let (stored, value) =
                    (as_number(sample), as_number(sample) * band.scale + band.offset);
                if value != 0.0 && !no_data.marks(stored) {
                    cells.push((column, value));
                }
            }
            held += cells.len();
            if held > MOST_CELLS_HELD {
                return Err(
                    format!("the {FORMAT}'s blocks are too large to be held; {REWRITE}").into()
                );
            }
        }
        Ok(())
    }
}

impl Scanner for Blocks {
    fn next_row(&mut self, window: &Window, cells: &mut Cells) -> Result<Option<u32>, Fault> {
        let height = self.block_size[1];
        let (start, end) = (
            window.rows.start / height,
            window.rows.end.div_ceil(height).min(self.block_counts()[1]),
        );
        while self.waiting.is_empty() {
            let block_row = self.next_block_row.max(start);
            if block_row >= end {
                return Ok(None);
            }
            self.unpack_block_row(block_row, window)?;
            self.next_block_row = block_row + 1;
            let share = f64::from(self.next_block_row - start) / f64::from(end - start);
            self.meter.raise_to((share * self.file_length as f64) as u64);
        }
        Ok(self.waiting.pop_front().map(|(row, own)| {
            *cells = own;
            row
        }))
    }
}
