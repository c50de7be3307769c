//! Where rows come from, and what the user has said about them.

use std::fmt;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use hitset_formats::{LAYER_MARK, MAX_UNPACKED_BYTES};
use hitset_message::Fault;

use crate::columns::{ColumnName, Content, Layout, Role};
use crate::crs::Crs;
use crate::encoding::Encoding;
use crate::error::{InputError, Label};
use crate::memory::{Columns, Matrix};
use crate::numbers::DecimalMark;
use crate::options::WeightColumn;
use crate::units::Unit;

pub(crate) enum Origin {
    /// A regular file, which can be read more than once.
    File(PathBuf),
    /// The lock is never taken. It lets an input be kept in what threads share.
    Stream(Mutex<Box<dyn Read + Send>>),
    /// All that a stream had.
    Kept(Arc<[u8]>),
    Memory(Columns),
    Matrix(Matrix),
}

/// Bytes or a frame to read, the name to call it by in messages, and any help in reading it.
pub struct Input {
    pub(crate) name: String,
    pub(crate) origin: Origin,
    pub(crate) length: Option<u64>,
    pub(crate) layer: Option<String>,
    pub(crate) columns: Vec<ColumnName>,
    pub(crate) decimal_mark: Option<DecimalMark>,
    pub(crate) crs: Option<Crs>,
    pub(crate) encoding: Option<Encoding>,
    pub(crate) skips_bad_rows: bool,
    pub(crate) unit: Option<Unit>,
    pub(crate) no_route: Vec<String>,
    pub(crate) has_single_precision: bool,
    /// How its rows came about, if they are not a user's.
    pub(crate) made_from: Option<&'static str>,
    /// What its settings start with, if it has sites and that is not `site`.
    pub(crate) settings_noun: Option<&'static str>,
}

/// The file that a path means, and the layer that it names after a `#`. A file that really has
/// such a name comes first.
pub(crate) fn file_and_layer(path: &Path) -> (&Path, Option<&str>) {
    let text = path.to_str().filter(|_| !path.exists()).unwrap_or_default();
    let mut cuts =
        text.match_indices(LAYER_MARK).map(|(at, _)| (Path::new(&text[..at]), &text[at + 1..]));
    cuts.find(|(file, _)| file.is_file()).map_or((path, None), |(file, layer)| (file, Some(layer)))
}

impl Input {
    fn of(name: String, origin: Origin) -> Self {
        Self {
            name,
            origin,
            length: None,
            layer: None,
            columns: Vec::new(),
            decimal_mark: None,
            crs: None,
            encoding: None,
            skips_bad_rows: false,
            unit: None,
            no_route: Vec::new(),
            has_single_precision: false,
            made_from: None,
            settings_noun: None,
        }
    }

    /// Any source of bytes. It need not be buffered.
    pub fn new(name: impl Into<String>, reader: impl Read + Send + 'static) -> Self {
        Self::of(name.into(), Origin::Stream(Mutex::new(Box::new(reader))))
    }

    /// A frame in memory.
    pub fn from_columns(name: impl Into<String>, columns: Columns) -> Self {
        Self::of(name.into(), Origin::Memory(columns))
    }

    /// Travel times in memory, without ids.
    pub fn from_matrix(name: impl Into<String>, matrix: Matrix) -> Self {
        Self::of(name.into(), Origin::Matrix(matrix))
    }

    /// For a frame in memory, the position of the column that holds its ids, if one does.
    pub fn id_column(&self) -> Option<usize> {
        let Origin::Memory(table) = &self.origin else { return None };
        Layout::new(table.headers(), Content::Requests, &self.columns).column(Role::Id)
    }

    /// A file, or standard input if the path is `-`. `FILE#NAME` is one layer or sheet of a file.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, InputError> {
        let path = path.as_ref();
        if path == "-" {
            return Ok(Self::new("standard input", std::io::stdin()));
        }
        let (path, layer) = file_and_layer(path);
        let name = path.display().to_string();
        let file = File::open(path)
            .map_err(|error| Label::of_text(&name).error(None, Fault::of_io("open", &error)))?;
        let length = file.metadata().ok().filter(|about| about.is_file()).map(|about| about.len());
        // On some systems, opening a descriptor's name again shares its position.
        let origin = match length {
            Some(_) if !path.starts_with("/dev") => Origin::File(path.to_owned()),
            _ => Origin::Stream(Mutex::new(Box::new(file))),
        };
        Ok(Self { length, layer: layer.map(str::to_owned), ..Self::of(name, origin) })
    }

    /// Says what unusual headers mean, or that the input has no column for a role.
    pub fn with_columns(mut self, columns: impl IntoIterator<Item = ColumnName>) -> Self {
        self.columns.extend(columns);
        self
    }

    /// Fixes the decimal mark, so that the other mark groups thousands. With `None` it is detected.
    pub fn with_decimal_mark(self, decimal_mark: Option<DecimalMark>) -> Self {
        Self { decimal_mark, ..self }
    }

    /// Says which coordinate system the places are in, whatever the input says itself.
    pub fn with_crs(self, crs: Option<Crs>) -> Self {
        Self { crs, ..self }
    }

    /// Says how text is encoded, unless it is plainly Unicode.
    pub fn with_encoding(self, encoding: Option<Encoding>) -> Self {
        Self { encoding, ..self }
    }

    /// Whether rows without a usable place are left out and counted, and not refused.
    pub fn skipping_bad_rows(self, skips_bad_rows: bool) -> Self {
        Self { skips_bad_rows, ..self }
    }

    /// For a table of travel times or distances: the unit of its values, whatever its header says.
    pub fn with_unit(self, unit: Option<Unit>) -> Self {
        Self { unit, ..self }
    }

    /// For such a table: numbers or words in it that mean that there is no route.
    pub fn with_no_route(mut self, values: impl IntoIterator<Item = String>) -> Self {
        self.no_route.extend(values);
        self
    }

    /// For such a table: whether its values were 32-bit floats. One of those is in reach if it is the
    /// nearest such float to the limit, though that may be a little more.
    pub fn with_single_precision(self, has_single_precision: bool) -> Self {
        Self { has_single_precision, ..self }
    }

    /// The size in bytes, if this is a regular file.
    pub fn length(&self) -> Option<u64> {
        self.length
    }

    /// Lets the input lack the column that a setting names for a role.
    pub(crate) fn names(&self, role: Role) -> bool {
        self.columns.iter().any(|name| name.role == role && !name.is_denial())
    }

    pub(crate) fn with_optional(mut self, role: Role) -> Self {
        self.columns.iter_mut().for_each(|name| name.is_optional |= name.role == role);
        self
    }

    pub(crate) fn with_weight_column(self, weights: WeightColumn) -> Self {
        match weights {
            WeightColumn::Required => self,
            WeightColumn::OptionalBesideForecast => self.with_optional(Role::Weight),
        }
    }

    /// Says what unusual headers mean where the input has them, which it need not. These count only for the
    /// roles that [no other setting](Self::with_columns) has named so far.
    pub fn with_likely_columns(mut self, columns: impl IntoIterator<Item = ColumnName>) -> Self {
        let named: Vec<_> = self.columns.iter().map(|name| name.role).collect();
        for mut name in columns.into_iter().filter(|name| !named.contains(&name.role)) {
            name.is_optional = true;
            self.columns.push(name);
        }
        self
    }

    /// The same input, which can be read [again](Self::again). A stream is read to its end for that.
    pub(crate) fn kept(self) -> Result<Self, InputError> {
        let Origin::Stream(reader) = self.origin else { return Ok(self) };
        let (label, mut bytes) = (Label::of_text(&self.name), Vec::new());
        let reader = reader.into_inner().unwrap_or_else(PoisonError::into_inner);
        let read = reader.take(MAX_UNPACKED_BYTES + 1).read_to_end(&mut bytes);
        if read.map_err(|error| label.error(None, Fault::of_io("read", &error)))? as u64
            > MAX_UNPACKED_BYTES
        {
            let limit = MAX_UNPACKED_BYTES >> 20;
            return Err(label.error(None, format!("it must be read twice, and is more than the limit of {limit} MiB for a stream; give it as a file")));
        }
        Ok(Self { origin: Origin::Kept(bytes.into()), ..self })
    }

    /// The same input from its start, unless it is a stream.
    pub fn again(&self) -> Option<Self> {
        let origin = match &self.origin {
            Origin::File(path) => Origin::File(path.clone()),
            Origin::Kept(bytes) => Origin::Kept(bytes.clone()),
            Origin::Memory(columns) => Origin::Memory(columns.clone()),
            Origin::Matrix(matrix) => Origin::Matrix(matrix.clone()),
            Origin::Stream(_) => return None,
        };
        Some(Self {
            name: self.name.clone(),
            origin,
            layer: self.layer.clone(),
            columns: self.columns.clone(),
            crs: self.crs.clone(),
            no_route: self.no_route.clone(),
            ..*self
        })
    }
}

impl fmt::Debug for Input {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Input").field("name", &self.name).finish_non_exhaustive()
    }
}
