use std::fmt;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::{ColumnName, DecimalMark, InputError};

/// Bytes to read, the name to call them by in messages, and any help in reading them.
pub struct Input {
    pub(crate) name: String,
    pub(crate) reader: Box<dyn Read + Send>,
    pub(crate) length: Option<u64>,
    pub(crate) columns: Vec<ColumnName>,
    pub(crate) decimal_mark: Option<DecimalMark>,
}

impl Input {
    /// Any source of bytes. It need not be buffered.
    pub fn new(name: impl Into<String>, reader: impl Read + Send + 'static) -> Self {
        Self {
            name: name.into(),
            reader: Box::new(reader),
            length: None,
            columns: Vec::new(),
            decimal_mark: None,
        }
    }

    /// A file, or standard input if the path is `-`.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, InputError> {
        let path = path.as_ref();
        if path == "-" {
            return Ok(Self::new("standard input", std::io::stdin()));
        }
        let name = path.display().to_string();
        let file = File::open(path)
            .map_err(|error| InputError::new(&name, None, format!("cannot open it: {error}")))?;
        let length = file.metadata().ok().filter(|about| about.is_file()).map(|about| about.len());
        Ok(Self { length, ..Self::new(name, file) })
    }

    /// Says what unusual headers mean.
    pub fn with_columns(mut self, columns: impl IntoIterator<Item = ColumnName>) -> Self {
        self.columns.extend(columns);
        self
    }

    /// Fixes the decimal mark, so that the other mark groups thousands. With `None` it is detected.
    pub fn with_decimal_mark(self, decimal_mark: Option<DecimalMark>) -> Self {
        Self { decimal_mark, ..self }
    }

    /// The size in bytes, if this is a regular file.
    pub fn length(&self) -> Option<u64> {
        self.length
    }
}

impl fmt::Debug for Input {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Input").field("name", &self.name).finish_non_exhaustive()
    }
}
