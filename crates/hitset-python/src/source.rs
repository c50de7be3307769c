//! One input, from a path or from arrays, which can be read as often as it is needed.

use std::path::PathBuf;
use std::str::FromStr;

use hitset_plan::PlanError;
use hitset_plan::io::{ColumnName, Columns, Crs, DecimalMark, Encoding, Input, Matrix, Unit};
use numpy::{Element, PyReadonlyArray1, PyReadonlyArray2, PyUntypedArrayMethods};
use pyo3::prelude::*;
use pyo3::pybacked::{PyBackedBytes, PyBackedStr};

use crate::errors::{InputError, parsed};

#[derive(FromPyObject)]
enum Values<'py> {
    Numbers(PyReadonlyArray1<'py, f64>),
    Integers(PyReadonlyArray1<'py, i64>),
    /// And whether they are JSON.
    Texts(Bound<'py, PyAny>, bool),
}

#[derive(FromPyObject)]
enum Geometry<'py> {
    Points(PyReadonlyArray2<'py, f64>),
    Wkb(Vec<Option<PyBackedBytes>>),
}

/// By position, since the length of such an iterator is trusted, and it is gathered in one allocation.
fn in_order<T: Element + Copy>(array: &PyReadonlyArray1<T>) -> impl Iterator<Item = T> {
    let values = array.as_array();
    (0..values.len()).map(move |row| values[row])
}

fn with_column(gathered: Columns, name: &str, header: &str, values: &Values) -> PyResult<Columns> {
    let (texts, is_json) = match values {
        Values::Numbers(numbers) => return Ok(gathered.numbers(header, in_order(numbers))),
        Values::Integers(integers) => return Ok(gathered.integers(header, in_order(integers))),
        Values::Texts(texts, is_json) => (texts, *is_json),
    };
    let text = |(row, text): (usize, PyResult<Bound<PyAny>>)| {
        let bad = |_| {
            InputError::new_err(format!(
                "{name}, row {}: the text in column {header:?} is not valid Unicode",
                row + 1
            ))
        };
        text?.extract::<PyBackedStr>().map_err(bad)
    };
    let texts = texts.try_iter()?.enumerate().map(text).collect::<PyResult<Vec<_>>>()?;
    Ok(if is_json { gathered.json(header, &texts) } else { gathered.texts(header, &texts) })
}

#[derive(Clone)]
enum Content {
    File(PathBuf),
    Frame(Columns),
    Matrix(Matrix),
}

#[pyclass(frozen, from_py_object, module = "hitset._native")]
#[derive(Clone)]
pub struct Source {
    name: String,
    content: Content,
    help: Help,
}

/// What the keywords say of an input.
#[derive(Clone, Default)]
struct Help {
    columns: Vec<ColumnName>,
    /// These count only where the input has them.
    likely_columns: Vec<ColumnName>,
    crs: Option<Crs>,
    decimal: Option<DecimalMark>,
    encoding: Option<Encoding>,
    skips_bad_rows: bool,
    unit: Option<Unit>,
    no_route: Vec<String>,
    has_single_precision: bool,
}

/// The same as it comes from Python.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Keywords {
    columns: Vec<String>,
    likely_columns: Vec<String>,
    crs: Option<String>,
    decimal: Option<String>,
    encoding: Option<String>,
    skip_bad_rows: bool,
    table_unit: Option<String>,
    no_route: Vec<String>,
    single_precision: bool,
}

pub fn optional<T: FromStr<Err = hitset::Error>>(
    keyword: &str,
    text: Option<String>,
) -> PyResult<Option<T>> {
    text.map(|text| parsed(keyword, &text, str::parse)).transpose()
}

impl Source {
    fn of(name: String, content: Content) -> Self {
        Self { name, content, help: Help::default() }
    }

    pub fn is_file(&self) -> bool {
        matches!(self.content, Content::File(_))
    }

    /// With `has_numbered_rows`, a matrix's rows are for the ids 0, 1, 2, ….
    pub fn input(&self, has_numbered_rows: bool) -> Result<Input, PlanError> {
        let input = match &self.content {
            Content::File(path) => Input::open(path)?,
            Content::Frame(gathered) => Input::from_columns(&self.name, gathered.clone()),
            Content::Matrix(matrix) => {
                Input::from_matrix(&self.name, matrix.clone().with_numbered_rows(has_numbered_rows))
            }
        };
        let Help {
            columns,
            likely_columns,
            crs,
            decimal,
            encoding,
            skips_bad_rows,
            unit,
            no_route,
            has_single_precision,
        } = self.help.clone();
        Ok(input
            .with_columns(columns)
            .with_likely_columns(likely_columns)
            .with_crs(crs)
            .with_decimal_mark(decimal)
            .with_encoding(encoding)
            .skipping_bad_rows(skips_bad_rows)
            .with_unit(unit)
            .with_no_route(no_route)
            .with_single_precision(has_single_precision))
    }
}

#[pymethods]
impl Source {
    #[staticmethod]
    fn file(path: PathBuf) -> Self {
        Self::of(String::new(), Content::File(path))
    }

    #[staticmethod]
    fn table(
        name: String,
        columns: Vec<(String, Values)>,
        index: Option<Values>,
        geometry: Option<Geometry>,
        crs: Option<String>,
    ) -> PyResult<Self> {
        let mut gathered = Columns::new().in_system(crs);
        for (header, values) in &columns {
            gathered = with_column(gathered, &name, header, values)?;
        }
        if let Some(index) = &index {
            gathered = gathered.indexed_by(with_column(Columns::new(), &name, "index", index)?);
        }
        gathered = match geometry {
            Some(Geometry::Points(points)) => {
                gathered.points(points.as_array().rows().into_iter().map(|at| [at[0], at[1]]))
            }
            Some(Geometry::Wkb(shapes)) => gathered
                .wkb(shapes.iter().map(|shape| shape.as_deref().unwrap_or_default().to_vec())),
            None => gathered,
        };
        Ok(Self::of(name, Content::Frame(gathered)))
    }

    #[staticmethod]
    fn matrix(name: String, values: PyReadonlyArray2<f64>) -> Self {
        Self::of(
            name,
            Content::Matrix(Matrix::new(values.shape()[1], values.as_array().iter().copied())),
        )
    }

    /// From compressed sparse rows.
    #[staticmethod]
    fn sparse_matrix(
        name: String,
        width: usize,
        starts: Vec<usize>,
        columns: PyReadonlyArray1<i64>,
        values: PyReadonlyArray1<f64>,
    ) -> Self {
        let cells: Vec<_> =
            in_order(&columns).map(|column| column as usize).zip(in_order(&values)).collect();
        let rows = starts
            .windows(2)
            .map(|ends| cells.get(ends[0]..ends[1]).unwrap_or_default().iter().copied());
        Self::of(name, Content::Matrix(Matrix::sparse(width, rows)))
    }

    /// The same with what the keywords say of it, which start with `noun`.
    fn read_with(&self, noun: &str, keywords: Keywords) -> PyResult<Self> {
        let column = |text: &String| parsed(&format!("{noun}_columns"), text, str::parse);
        let help = Help {
            columns: keywords.columns.iter().map(column).collect::<PyResult<_>>()?,
            likely_columns: keywords.likely_columns.iter().map(column).collect::<PyResult<_>>()?,
            crs: optional(&format!("{noun}_crs"), keywords.crs)?,
            decimal: optional("decimal", keywords.decimal)?,
            encoding: optional("encoding", keywords.encoding)?,
            skips_bad_rows: keywords.skip_bad_rows,
            unit: optional("table_unit", keywords.table_unit)?,
            no_route: keywords.no_route,
            has_single_precision: keywords.single_precision,
        };
        Ok(Self { help, ..self.clone() })
    }

    fn id_column(&self) -> Option<usize> {
        self.input(false).ok()?.id_column()
    }
}
