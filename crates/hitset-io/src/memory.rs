//! A table in memory, column by column.

use std::sync::Arc;

use crate::texts::Texts;

#[derive(Clone, Debug)]
pub(crate) enum Values {
    Numbers(Arc<[f64]>),
    Texts(Arc<Texts>),
}

impl Values {
    pub fn len(&self) -> usize {
        match self {
            Self::Numbers(numbers) => numbers.len(),
            Self::Texts(texts) => texts.len(),
        }
    }
}

/// A table in memory, which is read just as a file with these columns is. Clones share the values.
///
/// ```
/// use hitset_io::{Columns, Input, SiteTable};
///
/// let depots = Columns::new().texts("id", ["mill"]).numbers("x", [1.5]).numbers("y", [2.0]);
/// assert_eq!(SiteTable::read(Input::from_columns("depots", depots))?.sites().len(), 1);
/// # Ok::<(), hitset_io::InputError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Columns {
    pub(crate) columns: Vec<(String, Values)>,
}

impl Columns {
    /// A table without columns.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a column of numbers, in which NaN is a blank.
    pub fn numbers(mut self, header: &str, values: impl IntoIterator<Item = f64>) -> Self {
        self.columns.push((header.to_owned(), Values::Numbers(values.into_iter().collect())));
        self
    }

    /// Adds a column of text.
    pub fn texts(mut self, header: &str, values: impl IntoIterator<Item: AsRef<str>>) -> Self {
        let mut texts = Texts::default();
        values.into_iter().for_each(|value| texts.push(value.as_ref()));
        self.columns.push((header.to_owned(), Values::Texts(Arc::new(texts))));
        self
    }
}
