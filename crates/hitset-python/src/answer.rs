//! What every question's result can give: a summary, its open sites, a picture and a report.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use hitset_plan::io::write_open_sites_with;
use hitset_plan::{Findings, PlanError, ReportOptions, Tiles, save};
use pyo3::prelude::*;
use serde_json::json;

use crate::errors::raised;
use crate::request_columns::{Identity, RequestColumns, identify};
use crate::setup::Setup;
use crate::source::Source;
use crate::watch::{Watch, locked, watched};

/// A header, and a figure or none for each open site.
type Column = (&'static str, Vec<Option<f64>>);

/// Whether an output shows the bound, which takes an online plan some work to find.
#[derive(Clone, Copy)]
pub enum BoundIs {
    Shown,
    Unused,
}

/// What has findings, or can say what they are by now.
pub trait Holder: Send {
    fn findings(&mut self, bound: BoundIs, watch: &Watch) -> Result<Cow<'_, Findings>, PlanError>;
}

impl Holder for Findings {
    fn findings(&mut self, _: BoundIs, _: &Watch) -> Result<Cow<'_, Findings>, PlanError> {
        Ok(Cow::Borrowed(self))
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
        bound: BoundIs,
        work: impl FnOnce(&Findings) -> Result<T, PlanError> + Send,
    ) -> PyResult<T> {
        watched(show, |watch| work(&*locked(&self.0).findings(bound, watch)?))
    }

    /// The rows that `fill` pushes for the requests, with the ids of their sites.
    fn rows(
        &self,
        show: &Bound<PyAny>,
        names_requests: bool,
        fill: impl FnOnce(&Findings, &mut RequestColumns) -> Result<(), PlanError> + Send,
    ) -> PyResult<RequestColumns> {
        self.with(show, BoundIs::Unused, |findings| {
            let mut rows = RequestColumns::new(names_requests);
            fill(findings, &mut rows)?;
            Ok(rows.among(findings.sites()))
        })
    }
}

/// A site, and the request that opened it.
type OpenSite = (Identity, Option<String>);

#[pymethods]
impl Answer {
    /// As the text of a JSON file, and as lines for people.
    fn summary(&self, show: &Bound<PyAny>) -> PyResult<(String, Vec<String>)> {
        self.with(show, BoundIs::Shown, |findings| {
            Ok((format!("{:#}\n", findings.to_json()), findings.lines().to_vec()))
        })
    }

    /// One field of the summary that does not depend on the bound, as JSON.
    fn field(&self, show: &Bound<PyAny>, name: &str) -> PyResult<String> {
        self.with(show, BoundIs::Unused, |findings| Ok(findings.to_json()[name].to_string()))
    }

    fn open_sites(&self, show: &Bound<PyAny>, path: Option<PathBuf>) -> PyResult<Vec<OpenSite>> {
        self.with(show, BoundIs::Unused, |findings| {
            path.iter().try_for_each(|path| save::open_sites_of(path, findings))?;
            let open = findings.open_sites().into_iter();
            Ok(open
                .map(|(site, request)| {
                    (identify(findings.sites(), site), request.map(str::to_owned))
                })
                .collect())
        })
    }

    /// The open sites with the columns of their file, as JSON Lines.
    fn open_site_lines(&self, show: &Bound<PyAny>) -> PyResult<Vec<u8>> {
        let mut lines = Vec::new();
        self.with(show, BoundIs::Unused, |findings| {
            Ok(write_open_sites_with(
                &mut lines,
                Path::new("sites.jsonl"),
                findings.sites(),
                findings.open_sites(),
                findings.site_figures()?,
            ))
        })??;
        Ok(lines)
    }

    /// Each column of figures about the open sites, in their order.
    fn site_figures(&self, show: &Bound<PyAny>) -> PyResult<Vec<Column>> {
        self.with(show, BoundIs::Unused, |findings| {
            let (figures, open) = (findings.site_figures()?, findings.answer().open_in_order());
            let column = |(position, header)| {
                (
                    header,
                    open.iter().map(|&site| figures.of(site).nth(position).flatten()).collect(),
                )
            };
            Ok(figures.headers().enumerate().map(column).collect())
        })
    }

    fn save_assignments(&self, show: &Bound<PyAny>, path: PathBuf) -> PyResult<()> {
        self.with(show, BoundIs::Unused, |findings| save::assignments(&path, findings))
    }

    /// `setup` and `requests` are those that the answer was made from.
    fn assignments(
        &self,
        show: &Bound<PyAny>,
        setup: &Setup,
        requests: Option<&Source>,
    ) -> PyResult<RequestColumns> {
        self.rows(show, setup.names_requests(requests), |findings, rows| {
            findings.assignments(|some| {
                for own in some {
                    rows.push(own.request, own.line, own.status, own.site, 0);
                    rows.distances.push(own.distance.unwrap_or(f64::NAN));
                    rows.shares.push(own.share);
                }
                Ok(())
            })
        })
    }

    /// The rows of a coverage of these open sites, under the same terms.
    fn coverage(
        &self,
        show: &Bound<PyAny>,
        setup: &Setup,
        requests: Option<&Source>,
    ) -> PyResult<RequestColumns> {
        self.rows(show, setup.names_requests(requests), |findings, rows| {
            findings.coverage(|some| {
                some.iter().for_each(|served| rows.push_served(served));
                Ok(())
            })
        })
    }

    fn picture(&self, show: &Bound<PyAny>, title: Option<&str>) -> PyResult<String> {
        self.with(show, BoundIs::Unused, |findings| Ok(findings.picture_titled(title)?.to_svg()))
    }

    /// The report's map, as a page for a frame, unless the sites have no coordinates.
    fn map(&self, show: &Bound<PyAny>) -> PyResult<Option<String>> {
        self.with(show, BoundIs::Unused, |findings| {
            let options = ReportOptions::default().with_map_alone(true);
            Ok(findings.sites().has_places().then(|| findings.report_with(&options)))
        })
    }

    fn report(
        &self,
        show: &Bound<PyAny>,
        title: Option<&str>,
        base_map: Option<&BaseMap>,
    ) -> PyResult<String> {
        let options =
            ReportOptions::default().with_title(title).with_tiles(base_map.map(|map| &map.0));
        self.with(show, BoundIs::Shown, |findings| Ok(findings.report_with(&options)))
    }

    /// Its columns and rows as JSON, if there is a curve.
    fn curve(&self, show: &Bound<PyAny>, path: Option<PathBuf>) -> PyResult<Option<String>> {
        self.with(show, BoundIs::Unused, |findings| {
            let Some(curve) = findings.curve() else { return Ok(None) };
            path.iter().try_for_each(|path| save::curve(path, curve))?;
            Ok(Some(json!([curve.columns(), curve.rows()]).to_string()))
        })
    }
}
