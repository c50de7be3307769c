//! A row for each request, gathered column by column for Python.

use hitset::SiteId;
use hitset_plan::io::SiteTable;
use numpy::{PyArray1, ToPyArray};
use pyo3::prelude::*;
use rustc_hash::FxHashMap;

use crate::source::Source;

const STATUSES: [&str; 4] = ["covered", "opened", "uncovered", "unreachable"];
/// The code of no site.
const NONE: i64 = -1;

/// A site's id as text, and its row from 0.
pub fn identify(table: &SiteTable, site: SiteId) -> (String, u64) {
    (table.id(site).to_owned(), table.line(site).unwrap_or(1) - 1)
}

/// Statuses and sites are given as codes, which are positions in a list of the distinct ones.
#[pyclass(frozen, module = "hitset._native")]
#[derive(Default)]
pub struct Rows {
    /// Only for a file, since Python has a frame's ids already.
    #[pyo3(get)]
    request_ids: Option<Vec<String>>,
    request_rows: Vec<i64>,
    status_codes: Vec<i64>,
    site_codes: Vec<i64>,
    /// Of the sites opened for the request, or open in its reach.
    counts: Vec<i64>,
    pub distances: Vec<f64>,
    /// The sites that were opened, in order.
    #[pyo3(get)]
    opened_codes: Vec<i64>,
    distinct: Vec<SiteId>,
    codes: FxHashMap<SiteId, i64>,
    #[pyo3(get)]
    sites: Vec<(String, u64)>,
}

impl Rows {
    pub fn of(requests: &Source) -> Self {
        Self { request_ids: requests.is_file().then(Vec::new), ..Self::default() }
    }

    pub fn len(&self) -> usize {
        self.counts.len()
    }

    fn code(&mut self, site: SiteId) -> i64 {
        *self.codes.entry(site).or_insert_with(|| {
            self.distinct.push(site);
            self.distinct.len() as i64 - 1
        })
    }

    /// `line` counts from 1.
    pub fn push(&mut self, id: &str, line: u64, status: &str, site: Option<SiteId>, count: usize) {
        if let Some(ids) = &mut self.request_ids {
            ids.push(id.to_owned());
        }
        self.request_rows.push(line as i64 - 1);
        self.status_codes.push(
            STATUSES.iter().position(|known| *known == status).map_or(NONE, |code| code as i64),
        );
        let code = site.map_or(NONE, |site| self.code(site));
        self.site_codes.push(code);
        self.counts.push(count as i64);
    }

    pub fn push_opened(&mut self, site: SiteId) {
        let code = self.code(site);
        self.opened_codes.push(code);
    }

    /// Says which sites the codes stand for.
    pub fn among(self, table: &SiteTable) -> Self {
        Self { sites: self.distinct.iter().map(|&site| identify(table, site)).collect(), ..self }
    }
}

#[pymethods]
impl Rows {
    #[getter]
    fn statuses(&self) -> [&'static str; STATUSES.len()] {
        STATUSES
    }

    /// The requests' rows, the codes of their statuses and sites, and their counts.
    fn columns<'py>(&self, py: Python<'py>) -> [Bound<'py, PyArray1<i64>>; 4] {
        [&self.request_rows, &self.status_codes, &self.site_codes, &self.counts]
            .map(|column| column.to_pyarray(py))
    }

    fn distances<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<f64>> {
        self.distances.to_pyarray(py)
    }
}
