//! One input, from a path or from arrays, which can be read as often as it is needed.

use std::path::PathBuf;

use hitset_plan::PlanError;
use hitset_plan::io::{ColumnName, Columns, Crs, DecimalMark, Input, Matrix};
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

fn with_column(table: Columns, name: &str, header: &str, values: &Values) -> PyResult<Columns> {
    let (texts, is_json) = match values {
        Values::Numbers(numbers) => return Ok(table.numbers(header, in_order(numbers))),
        Values::Integers(integers) => return Ok(table.integers(header, in_order(integers))),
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
    Ok(if is_json { table.json(header, &texts) } else { table.texts(header, &texts) })
}

#[derive(Clone)]
enum Content {
    File(PathBuf),
    Table(Columns),
    Matrix(Matrix),
}

#[pyclass(frozen, from_py_object, module = "hitset._native")]
#[derive(Clone)]
pub struct Source {
    name: String,
    content: Content,
    columns: Vec<ColumnName>,
    crs: Option<Crs>,
    decimal: Option<DecimalMark>,
}

impl Source {
    fn of(name: String, content: Content) -> Self {
        Self { name, content, columns: Vec::new(), crs: None, decimal: None }
    }

    pub fn is_file(&self) -> bool {
        matches!(self.content, Content::File(_))
    }

    /// With `has_numbered_rows`, a matrix's rows are for the ids 0, 1, 2, ….
    pub fn input(&self, has_numbered_rows: bool) -> Result<Input, PlanError> {
        let input = match &self.content {
            Content::File(path) => Input::open(path)?,
            Content::Table(table) => Input::from_columns(&self.name, table.clone()),
            Content::Matrix(matrix) => {
                Input::from_matrix(&self.name, matrix.clone().with_numbered_rows(has_numbered_rows))
            }
        };
        Ok(input
            .with_columns(self.columns.clone())
            .with_crs(self.crs.clone())
            .with_decimal_mark(self.decimal))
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
        let mut table = Columns::new().in_system(crs);
        for (header, values) in &columns {
            table = with_column(table, &name, header, values)?;
        }
        if let Some(index) = &index {
            table = table.indexed_by(with_column(Columns::new(), &name, "index", index)?);
        }
        table = match geometry {
            Some(Geometry::Points(points)) => {
                table.points(points.as_array().rows().into_iter().map(|at| [at[0], at[1]]))
            }
            Some(Geometry::Wkb(shapes)) => {
                table.wkb(shapes.iter().map(|shape| shape.as_deref().unwrap_or_default().to_vec()))
            }
            None => table,
        };
        Ok(Self::of(name, Content::Table(table)))
    }

    #[staticmethod]
    fn matrix(name: String, values: PyReadonlyArray2<f64>) -> Self {
        Self::of(
            name,
            Content::Matrix(Matrix::new(values.shape()[1], values.as_array().iter().copied())),
        )
    }

    /// The same with what the keywords say of it, which start with `noun`.
    fn read_with(
        &self,
        noun: &str,
        columns: Vec<String>,
        crs: Option<&str>,
        decimal: Option<&str>,
    ) -> PyResult<Self> {
        let column = |text: &String| parsed(&format!("{noun}_columns"), text, str::parse);
        Ok(Self {
            columns: columns.iter().map(column).collect::<PyResult<_>>()?,
            crs: crs.map(|text| parsed(&format!("{noun}_crs"), text, str::parse)).transpose()?,
            decimal: decimal.map(|text| parsed("decimal", text, str::parse)).transpose()?,
            ..self.clone()
        })
    }

    fn id_column(&self) -> Option<usize> {
        self.input(false).ok()?.id_column()
    }
}
