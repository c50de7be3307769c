//! Inputs in memory: a frame of columns, or a matrix of travel times.

use std::sync::Arc;

use hitset_formats::number_text;
use hitset_message::quoted;
use hitset_model::Texts;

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

/// A frame in memory, which is read just as a file with these columns is. Clones share the values.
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
    /// A frame without columns.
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
        self.with(header, Values::Texts(Arc::new(values.into_iter().collect())))
    }

    /// Adds a column of JSON, such as each request's list of sites.
    pub fn json(self, header: &str, values: impl IntoIterator<Item: AsRef<str>>) -> Self {
        self.with(header, Values::Json(Arc::new(values.into_iter().collect())))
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

    /// Labels the rows with another frame's first column. Messages show the labels, and they are the
    /// ids unless a column has some.
    pub fn indexed_by(self, index: Self) -> Self {
        Self { index: index.columns.into_iter().next().map(|(_, values)| values), ..self }
    }

    pub(crate) fn headers(&self) -> Vec<String> {
        self.columns.iter().map(|(header, _)| header.clone()).collect()
    }
}

/// Which cells of a matrix have a value, in compressed sparse row form.
#[derive(Debug)]
pub(crate) struct Sparsity {
    /// By row: where its values start. One more entry ends the last.
    pub starts: Vec<usize>,
    /// By value.
    pub columns: Vec<usize>,
}

/// Travel times with a row for each request and a column for each site. NaN is no route.
#[derive(Clone, Debug)]
pub struct Matrix {
    pub(crate) values: Arc<[f64]>,
    pub(crate) width: usize,
    /// `None` if every cell has a value.
    pub(crate) sparsity: Option<Arc<Sparsity>>,
    pub(crate) has_numbered_rows: bool,
}

impl Matrix {
    /// From values row by row. The rows are those of the requests that are read with it.
    pub fn new(width: usize, values: impl IntoIterator<Item = f64>) -> Self {
        Self {
            values: values.into_iter().collect(),
            width,
            sparsity: None,
            has_numbered_rows: false,
        }
    }

    /// From each row's columns with their values. A cell that is left out has no route.
    pub fn sparse(
        width: usize,
        rows: impl IntoIterator<Item: IntoIterator<Item = (usize, f64)>>,
    ) -> Self {
        let (mut starts, mut cells) = (vec![0], (Vec::new(), Vec::new()));
        for row in rows {
            cells.extend(row);
            starts.push(cells.0.len());
        }
        let (columns, values) = cells;
        Self { sparsity: Some(Arc::new(Sparsity { starts, columns })), ..Self::new(width, values) }
    }

    /// Whether the rows are for the requests with the ids 0, 1, 2, … instead, in whatever order they come.
    pub fn with_numbered_rows(self, has_numbered_rows: bool) -> Self {
        Self { has_numbered_rows, ..self }
    }

    /// How many whole rows it has.
    pub(crate) fn height(&self) -> usize {
        match &self.sparsity {
            Some(sparsity) => sparsity.starts.len() - 1,
            None => self.values.len().checked_div(self.width).unwrap_or(0),
        }
    }

    /// Whether all its values are in whole rows, and within its width.
    pub(crate) fn is_rectangular(&self) -> bool {
        match &self.sparsity {
            Some(sparsity) => sparsity.columns.iter().all(|&column| column < self.width),
            None => self.height() * self.width == self.values.len(),
        }
    }

    /// The columns of a row that have a value, each with that.
    pub(crate) fn row(&self, row: usize) -> impl Iterator<Item = (usize, f64)> {
        let (span, columns) = match self.sparsity.as_deref() {
            Some(Sparsity { starts, columns }) => (starts[row]..starts[row + 1], Some(columns)),
            None => (row * self.width..(row + 1) * self.width, None),
        };
        let first = span.start;
        span.map(move |at| (columns.map_or(at - first, |own| own[at]), self.values[at]))
    }
}
