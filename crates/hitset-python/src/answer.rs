//! What every question's result can give: a summary, its open sites, a picture and a report.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use hitset::SiteId;
use hitset_plan::io::{SiteTable, write_open_sites};
use hitset_plan::{Coverage, Optimum, Plan, PlanError, Tiles, save};
use pyo3::prelude::*;
use serde_json::{Value, json};

use crate::errors::raised;
use crate::rows::identify;
use crate::watch::{Watch, locked, watched};

#[derive(Clone, Copy)]
pub enum View<'a> {
    Plan(&'a Plan),
    Optimum(&'a SiteTable, &'a Optimum<'a>),
    Coverage(&'a Coverage),
}

/// What owns a result.
pub trait Holder: Send {
    fn view(&mut self, watch: &Watch) -> Result<View<'_>, PlanError>;
}

impl<'a> View<'a> {
    fn table(self) -> &'a SiteTable {
        match self {
            Self::Plan(plan) => plan.sites(),
            Self::Optimum(table, _) => table,
            Self::Coverage(coverage) => coverage.sites(),
        }
    }

    /// The fields, and the lines for people.
    fn summary(self) -> (Value, Vec<String>) {
        match self {
            Self::Plan(plan) => {
                let summary = plan.summary();
                (summary.to_json(), summary.lines())
            }
            Self::Optimum(_, optimum) => (optimum.to_json(), optimum.lines()),
            Self::Coverage(coverage) => (coverage.to_json(), coverage.lines()),
        }
    }

    fn open_sites(self) -> Vec<(SiteId, Option<&'a str>)> {
        match self {
            Self::Plan(plan) => plan.open_sites(),
            Self::Optimum(_, optimum) => optimum.open_sites(),
            Self::Coverage(coverage) => {
                coverage.open_sites().iter().map(|&site| (site, None)).collect()
            }
        }
    }

    fn picture(self) -> Result<String, PlanError> {
        let picture = match self {
            Self::Plan(plan) => plan.picture(),
            Self::Optimum(_, optimum) => optimum.picture(),
            Self::Coverage(coverage) => coverage.picture(),
        };
        Ok(picture?.to_svg())
    }

    fn report(self, tiles: Option<&Tiles>) -> String {
        match self {
            Self::Plan(plan) => plan.report(tiles),
            Self::Optimum(_, optimum) => optimum.report(tiles),
            Self::Coverage(coverage) => coverage.report(tiles),
        }
    }

    fn curve(self) -> Option<&'a hitset_plan::Curve> {
        if let Self::Optimum(_, optimum) = self { optimum.curve() } else { None }
    }
}

#[pyclass(frozen, module = "hitset._native")]
pub struct BaseMap(Tiles);

#[pymethods]
impl BaseMap {
    #[new]
    fn new(url: &str, credit: Option<String>) -> PyResult<Self> {
        Ok(Self(url.parse::<Tiles>().map_err(raised)?.with_credit(credit)))
    }
}

#[pyclass(frozen, module = "hitset._native")]
pub struct Answer(pub Arc<Mutex<dyn Holder>>);

impl Answer {
    pub fn of(holder: impl Holder + 'static) -> Self {
        Self(Arc::new(Mutex::new(holder)))
    }

    fn with<T: Send>(
        &self,
        show: &Bound<PyAny>,
        work: impl FnOnce(View) -> Result<T, PlanError> + Send,
    ) -> PyResult<T> {
        watched(show, |watch| work(locked(&self.0).view(watch)?))
    }
}

/// Saves a text if there is a path, and gives it either way.
fn saved(text: String, path: Option<PathBuf>) -> Result<String, PlanError> {
    path.iter().try_for_each(|path| save::text(path, &text))?;
    Ok(text)
}

/// A site's id and row, and the request that opened it.
type OpenSite = ((String, u64), Option<String>);

#[pymethods]
impl Answer {
    /// As JSON, and as lines for people.
    fn summary(
        &self,
        show: &Bound<PyAny>,
        path: Option<PathBuf>,
    ) -> PyResult<(String, Vec<String>)> {
        self.with(show, |view| {
            let (fields, lines) = view.summary();
            path.iter().try_for_each(|path| save::json(path, &fields))?;
            Ok((fields.to_string(), lines))
        })
    }

    fn open_sites(&self, show: &Bound<PyAny>, path: Option<PathBuf>) -> PyResult<Vec<OpenSite>> {
        self.with(show, |view| {
            path.iter()
                .try_for_each(|path| save::open_sites(path, view.table(), view.open_sites()))?;
            let open = view.open_sites().into_iter();
            Ok(open
                .map(|(site, request)| (identify(view.table(), site), request.map(str::to_owned)))
                .collect())
        })
    }

    /// The open sites with the columns of their file, as JSON Lines.
    fn open_site_lines(&self, show: &Bound<PyAny>) -> PyResult<Vec<u8>> {
        let mut lines = Vec::new();
        self.with(show, |view| {
            Ok(write_open_sites(
                &mut lines,
                Path::new("sites.jsonl"),
                view.table(),
                view.open_sites(),
            ))
        })??;
        Ok(lines)
    }

    fn picture(&self, show: &Bound<PyAny>, path: Option<PathBuf>) -> PyResult<String> {
        self.with(show, |view| saved(view.picture()?, path))
    }

    fn report(
        &self,
        show: &Bound<PyAny>,
        path: Option<PathBuf>,
        base_map: Option<&BaseMap>,
    ) -> PyResult<String> {
        self.with(show, |view| saved(view.report(base_map.map(|map| &map.0)), path))
    }

    /// Its columns and rows as JSON, if there is a curve.
    fn curve(&self, show: &Bound<PyAny>, path: Option<PathBuf>) -> PyResult<Option<String>> {
        self.with(show, |view| {
            let Some(curve) = view.curve() else { return Ok(None) };
            path.iter().try_for_each(|path| save::curve(path, curve))?;
            Ok(Some(json!([curve.columns(), curve.rows()]).to_string()))
        })
    }
}
