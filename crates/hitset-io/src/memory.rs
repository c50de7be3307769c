//! A table in memory, column by column.

use std::sync::Arc;

use crate::error::quoted;
use crate::numbers::number_text;
use crate::texts::Texts;

#[derive(Clone, Debug)]
pub(crate) enum Values {
    Numbers(Arc<[f64]>),
    Integers(Arc<[i64]>),
    Texts(Arc<Texts>),
    Json(Arc<Texts>),
}

/// A geometry for each row.
#[derive(Clone, Debug)]
pub(crate) enum Shapes {
    Points(Arc<[[f64; 2]]>),
    Wkb(Arc<[Vec<u8>]>),
}

impl Values {
    pub fn len(&self) -> usize {
        match self {
            Self::Numbers(numbers) => numbers.len(),
            Self::Integers(integers) => integers.len(),
            Self::Texts(texts) | Self::Json(texts) => texts.len(),
        }
    }

    /// A value as a message shows it.
    pub fn shown(&self, row: usize) -> Option<String> {
        (row < self.len()).then(|| match self {
            Self::Numbers(numbers) => number_text(numbers[row]),
            Self::Integers(integers) => integers[row].to_string(),
            Self::Texts(texts) | Self::Json(texts) => quoted(texts.get(row)),
        })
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
    pub(crate) index: Option<Values>,
    pub(crate) shapes: Option<Shapes>,
    pub(crate) crs: Option<String>,
}

impl Columns {
    /// A table without columns.
    pub fn new() -> Self {
        Self::default()
    }

    fn with(mut self, header: &str, values: Values) -> Self {
        self.columns.push((header.to_owned(), values));
        self
    }

    /// Adds a column of numbers, in which NaN is a blank.
    pub fn numbers(self, header: &str, values: impl IntoIterator<Item = f64>) -> Self {
        self.with(header, Values::Numbers(values.into_iter().collect()))
    }

    /// Adds a column of whole numbers, which keep all their digits as ids.
    pub fn integers(self, header: &str, values: impl IntoIterator<Item = i64>) -> Self {
        self.with(header, Values::Integers(values.into_iter().collect()))
    }

    /// Adds a column of text.
    pub fn texts(self, header: &str, values: impl IntoIterator<Item: AsRef<str>>) -> Self {
        self.with(header, Values::Texts(gathered(values)))
    }

    /// Adds a column of JSON, such as each request's list of sites.
    pub fn json(self, header: &str, values: impl IntoIterator<Item: AsRef<str>>) -> Self {
        self.with(header, Values::Json(gathered(values)))
    }

    /// Gives each row a point as its geometry. NaN is none.
    pub fn points(self, points: impl IntoIterator<Item = [f64; 2]>) -> Self {
        Self { shapes: Some(Shapes::Points(points.into_iter().collect())), ..self }
    }

    /// Gives each row a geometry in WKB. An empty one is none.
    pub fn wkb(self, shapes: impl IntoIterator<Item = Vec<u8>>) -> Self {
        Self { shapes: Some(Shapes::Wkb(shapes.into_iter().collect())), ..self }
    }

    /// States the coordinate system, as a GIS layer does.
    pub fn in_system(self, crs: Option<String>) -> Self {
        Self { crs, ..self }
    }

    /// Labels the rows with another table's first column. Messages show the labels, and they are the
    /// ids unless a column has some.
    pub fn indexed_by(self, index: Self) -> Self {
        Self { index: index.columns.into_iter().next().map(|(_, values)| values), ..self }
    }

    pub(crate) fn headers(&self) -> Vec<String> {
        self.columns.iter().map(|(header, _)| header.clone()).collect()
    }
}

fn gathered(values: impl IntoIterator<Item: AsRef<str>>) -> Arc<Texts> {
    let mut texts = Texts::default();
    values.into_iter().for_each(|value| texts.push(value.as_ref()));
    Arc::new(texts)
}
