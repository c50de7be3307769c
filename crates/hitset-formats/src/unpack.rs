//! Compressed bytes, held to limits, and bytes that must be in a file to be read.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use flate2::read::MultiGzDecoder;
use hitset_message::Fault;
use tempfile::NamedTempFile;

use crate::{MAX_COMPRESSION, MAX_UNPACKED_BYTES};

/// Any input may unpack to this much, however small it is.
const ALWAYS_ALLOWED: u64 = 32 << 20;
/// The most bytes of text that is held whole: XML, or JSON of which one key is wanted.
pub(crate) const MOST_TEXT_BYTES: u64 = 256 << 20;

/// How many bytes of an input have been read, before any unpacking.
#[derive(Clone, Debug, Default)]
pub struct Meter(Arc<AtomicU64>);

impl Meter {
    /// The count so far.
    pub fn bytes(&self) -> u64 {
        self.0.load(Ordering::Relaxed)
    }

    /// For a file that was read by other means.
    pub(crate) fn raise_to(&self, bytes: u64) {
        self.0.fetch_max(bytes, Ordering::Relaxed);
    }
}

pub(crate) struct Metered<R>(pub R, pub Meter);

impl<R: Read> Read for Metered<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let count = self.0.read(out)?;
        self.1.0.fetch_add(count as u64, Ordering::Relaxed);
        Ok(count)
    }
}

/// Refuses data that unpacks far more than real data does.
pub(crate) fn check_compression(packed: u64, unpacked: u64) -> io::Result<()> {
    if unpacked > ALWAYS_ALLOWED + MAX_COMPRESSION.saturating_mul(packed) {
        return Err(io::Error::new(
            io::ErrorKind::InvalidData,
            format!(
                "it unpacks to more than the limit of {MAX_COMPRESSION} times its size; unpack it first"
            ),
        ));
    }
    Ok(())
}

/// Unpacks gzip as it is read.
pub(crate) struct Gunzip<R> {
    decoder: Metered<MultiGzDecoder<R>>,
    /// Of the outermost input, so that one archive inside another does not multiply the limit.
    packed: Meter,
}

impl<R: Read> Gunzip<R> {
    pub fn new(reader: R, packed: Meter) -> Self {
        Self { decoder: Metered(MultiGzDecoder::new(reader), Meter::default()), packed }
    }
}

impl<R: Read> Read for Gunzip<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        check_compression(self.packed.bytes(), self.decoder.1.bytes())?;
        self.decoder.read(out).map_err(|error| {
            io::Error::new(
                io::ErrorKind::InvalidData,
                format!("the gzip data is damaged or cut off ({error})"),
            )
        })
    }
}

/// Copies bytes that are wanted whole, and says how many there were.
pub(crate) fn copy_whole(
    from: impl Read,
    to: &mut impl io::Write,
    most: u64,
) -> Result<u64, Fault> {
    match io::copy(&mut from.take(most + 1), to) {
        Ok(count) if count <= most => Ok(count),
        Ok(_) => Err(format!("it holds more than the limit of {} MiB", most >> 20).into()),
        Err(error) => Err(Fault::of_io("read", &error)),
    }
}

/// A file for a format that is not read from front to back.
#[derive(Clone)]
pub(crate) enum OnDisk {
    Own(PathBuf),
    /// It is deleted with its last reader.
    Copy(Arc<NamedTempFile>),
}

impl OnDisk {
    pub fn copy_of(reader: impl Read) -> Result<Self, Fault> {
        let mut copy = NamedTempFile::new()
            .map_err(|error| format!("cannot make a temporary copy of it: {error}"))?;
        copy_whole(reader, &mut copy, MAX_UNPACKED_BYTES)?;
        Ok(Self::Copy(Arc::new(copy)))
    }

    /// The file that has a path's name with another extension, in either case.
    pub fn beside(path: &Path, extension: &str) -> Option<Self> {
        let paths =
            [extension.to_owned(), extension.to_uppercase()].map(|end| path.with_extension(end));
        paths.into_iter().find(|path| path.is_file()).map(Self::Own)
    }

    pub fn reader(self) -> Result<DiskReader, Fault> {
        let file = File::open(self.path()).map_err(|error| Fault::of_io("open", &error))?;
        Ok(DiskReader { file: BufReader::new(file), _kept: self })
    }

    pub fn path(&self) -> &Path {
        match self {
            Self::Own(path) => path,
            Self::Copy(copy) => copy.path(),
        }
    }
}

/// Finds the file with an extension, among those that belong together.
pub(crate) type Companions<'a> = &'a mut dyn FnMut(&str) -> Result<Option<OnDisk>, Fault>;

/// Reads a file, and keeps a temporary one from being deleted meanwhile.
pub(crate) struct DiskReader {
    file: BufReader<File>,
    _kept: OnDisk,
}

impl Read for DiskReader {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.file.read(out)
    }
}

impl Seek for DiskReader {
    fn seek(&mut self, to: io::SeekFrom) -> io::Result<u64> {
        self.file.seek(to)
    }
}

/// Runs another crate's parser on a user's file. Should it panic, the file is what is at fault.
pub(crate) fn parse<T, E: std::fmt::Display>(
    format: &str,
    parser: impl FnOnce() -> Result<T, E>,
) -> Result<T, Fault> {
    let cause = match catch_unwind(AssertUnwindSafe(parser)) {
        Ok(Ok(parsed)) => return Ok(parsed),
        Ok(Err(error)) => error.to_string().chars().take(200).collect(),
        Err(_) => "its parser gave up".to_owned(),
    };
    Err(format!("the {format} is damaged: {cause}").into())
}
