//! Tells a binary format by the first bytes of a file.

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Signature {
    Gzip,
    Zip,
    OldWorkbook,
    Sqlite,
    Shapes,
    Dbase,
    Parquet,
    OsmPbf,
    Tiff,
    /// A format that is not read, by its name.
    Foreign(&'static str),
    /// The same for a format of rasters.
    ForeignRaster(&'static str),
    /// Anything else.
    Text,
}

impl Signature {
    pub fn of(start: &[u8]) -> Self {
        match start {
            [0x1f, 0x8b, ..] => Self::Gzip,
            // The second is that of an empty archive.
            [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => Self::Zip,
            [0xd0, 0xcf, 0x11, 0xe0, ..] => Self::OldWorkbook,
            _ if start.starts_with(b"SQLite format 3") => Self::Sqlite,
            [0, 0, 0x27, 0x0a, ..] => Self::Shapes,
            // A header may start with these letters too, but no control character follows them there.
            [b'P', b'A', b'R', b'1', 0..=8 | 14..=31, ..] => Self::Parquet,
            // The length of the first block's header, and the start of the type in that.
            [0, 0, _, _, 0x0a, 9, b'O', b'S', b'M', ..] => Self::OsmPbf,
            // Either byte order, and then the version: 42, or 43 for BigTIFF.
            [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => Self::Tiff,
            [b'C', b'D', b'F', 1 | 2 | 5, ..] | [0x89, b'H', b'D', b'F', ..] => {
                Self::ForeignRaster("NetCDF or HDF")
            }
            _ if start.starts_with(b"EHFA_HEADER_TAG") => {
                Self::ForeignRaster("an Erdas Imagine raster")
            }
            [0xff, 0xe0, 4, b'o', b'5', ..] => Self::Foreign("an o5m extract"),
            [b'B', b'Z', b'h', b'1'..=b'9', b'1', b'A', b'Y', ..] => {
                Self::Foreign("packed with bzip2")
            }
            [b'f', b'g', b'b', 3, ..] => Self::Foreign("FlatGeobuf"),
            _ if start.starts_with(b"ARROW1\0") => Self::Foreign("Arrow or Feather"),
            _ if start.starts_with(b"%PDF-") => Self::Foreign("a PDF"),
            [b'7', b'z', 0xbc, 0xaf, ..] => Self::Foreign("a 7-Zip archive"),
            [b'R', b'a', b'r', b'!', 0x1a, ..] => Self::Foreign("a RAR archive"),
            [0x28, 0xb5, 0x2f, 0xfd, ..] => Self::Foreign("packed with Zstandard"),
            [0xfd, b'7', b'z', b'X', ..] => Self::Foreign("packed with xz"),
            // dBASE has no mark. It starts with its version and a date, and has two reserved zeros, which
            // no text has side by side.
            [0x03 | 0x30 | 0x31 | 0x83 | 0x8b | 0xf5, _, 0..=12, 0..=31, rest @ ..]
                if rest.get(8..10) == Some(&[0, 0]) =>
            {
                Self::Dbase
            }
            _ => Self::Text,
        }
    }
}
