//! Why an input cannot be opened, and where.

use hitset_message::Fault;

/// How messages name an input, or one part of it, and the positions in it.
#[derive(Clone, Debug)]
pub struct InputName {
    name: String,
    unit: &'static str,
}

impl InputName {
    /// For text, whose positions are lines.
    pub fn of_text(name: &str) -> Self {
        Self { name: name.to_owned(), unit: "line" }
    }

    /// For a sheet or a layer, whose positions are rows.
    pub fn of_rows(name: &str) -> Self {
        Self { name: name.to_owned(), unit: "row" }
    }

    /// The name, with that of any part after a `#`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// `line` or `row`.
    pub fn unit(&self) -> &'static str {
        self.unit
    }

    #[cold]
    pub(crate) fn error(&self, line: Option<u64>, fault: Fault) -> ReadError {
        ReadError { input: self.clone(), line, fault }
    }
}

/// A fault before the first row, with its place.
#[derive(Debug)]
#[non_exhaustive]
pub struct ReadError {
    /// The input, or the part of it.
    pub input: InputName,
    /// The line or row, from 1.
    pub line: Option<u64>,
    /// What is wrong.
    pub fault: Fault,
}

/// A fault in JSON, without the parser's position. That counts within one object, and would mislead beside the file's line.
pub fn json_fault(error: &serde_json::Error) -> Fault {
    let message = error.to_string();
    format!(
        "bad JSON: {}",
        message.rsplit_once(" at line ").map_or(message.as_str(), |(cause, _)| cause)
    )
    .into()
}
