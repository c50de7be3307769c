//! A row for each request, gathered column by column for Python.

use hitset::SiteId;
use hitset_plan::Served;
use hitset_plan::io::SiteTable;
use numpy::{PyArray1, ToPyArray};
use pyo3::prelude::*;
use rustc_hash::FxHashMap;

const STATUSES: [&str; 5] = ["covered", "opened", "uncovered", "unreachable", "full"];
/// The code of no site.
const NONE: i32 = -1;

/// A site's id as text, its row from 0, and which of the inputs of existing sites it is from, if any.
pub type Identity = (String, u64, Option<usize>);

pub fn identify(site_table: &SiteTable, site: SiteId) -> Identity {
    (
        site_table.id(site).to_owned(),
        site_table.line(site).unwrap_or(1).saturating_sub(1),
        site_table.existing_input(site),
    )
}

/// Statuses and sites are given as codes, which are positions in a list of the distinct ones.
#[pyclass(frozen, module = "hitset._native")]
#[derive(Default)]
pub struct RequestColumns {
    /// Only where Python does not have them already, as it has a frame's.
    #[pyo3(get)]
    request_ids: Option<Vec<String>>,
    request_rows: Vec<i64>,
    status_codes: Vec<i8>,
    site_codes: Vec<i32>,
    /// Of the sites opened for the request, or open in its reach.
    counts: Vec<i32>,
    pub distances: Vec<f64>,
    pub shares: Vec<f64>,
    /// The sites that were opened, in order.
    #[pyo3(get)]
    opened_codes: Vec<i32>,
    /// The rows of the requests that opened them, each once.
    #[pyo3(get)]
    opening_rows: Vec<i64>,
    distinct: Vec<SiteId>,
    codes: FxHashMap<SiteId, i32>,
    #[pyo3(get)]
    sites: Vec<Identity>,
}

impl RequestColumns {
    pub fn new(names_requests: bool) -> Self {
        Self { request_ids: names_requests.then(Vec::new), ..Self::default() }
    }

    fn code(&mut self, site: SiteId) -> i32 {
        *self.codes.entry(site).or_insert_with(|| {
            self.distinct.push(site);
            self.distinct.len() as i32 - 1
        })
    }

    /// `line` counts from 1.
    #[inline]
    pub fn push(&mut self, id: &str, line: u64, status: &str, site: Option<SiteId>, count: usize) {
        if let Some(ids) = &mut self.request_ids {
            ids.push(id.to_owned());
        }
        self.request_rows.push(line as i64 - 1);
        let status_code = STATUSES.iter().position(|known| *known == status);
        self.status_codes.push(status_code.map_or(NONE as i8, |code| code as i8));
        let code = site.map_or(NONE, |site| self.code(site));
        self.site_codes.push(code);
        self.counts.push(count as i32);
    }

    /// A row of a coverage.
    pub fn push_served(&mut self, served: &Served) {
        let Served { request, line, standing, site, open_in_reach, .. } = *served;
        self.push(request, line, standing.as_str(), site, open_in_reach);
        self.distances.push(served.distance.unwrap_or(f64::NAN));
    }

    /// The sites that the last row opened.
    #[inline]
    pub fn push_opened(&mut self, sites: &[SiteId]) {
        for &site in sites {
            let code = self.code(site);
            self.opened_codes.push(code);
        }
        self.opening_rows.extend(self.request_rows.last().filter(|_| !sites.is_empty()));
    }

    /// Says which sites the codes stand for.
    pub fn among(self, site_table: &SiteTable) -> Self {
        Self {
            sites: self.distinct.iter().map(|&site| identify(site_table, site)).collect(),
            ..self
        }
    }
}

#[pymethods]
impl RequestColumns {
    #[getter]
    fn statuses(&self) -> [&'static str; STATUSES.len()] {
        STATUSES
    }

    #[getter]
    fn names_requests(&self) -> bool {
        self.request_ids.is_some()
    }

    #[getter]
    pub fn count(&self) -> usize {
        self.counts.len()
    }

    /// The codes of the statuses and of the sites.
    fn codes<'py>(&self, py: Python<'py>) -> (Bound<'py, PyArray1<i8>>, Bound<'py, PyArray1<i32>>) {
        (self.status_codes.to_pyarray(py), self.site_codes.to_pyarray(py))
    }

    /// The requests' rows, unless they are the first so many.
    fn positions<'py>(&self, py: Python<'py>) -> Option<Bound<'py, PyArray1<i64>>> {
        let are_the_first = self.request_rows.iter().copied().eq(0..self.count() as i64);
        (!are_the_first).then(|| self.request_rows.to_pyarray(py))
    }

    fn counts<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<i64>> {
        PyArray1::from_iter(py, self.counts.iter().copied().map(i64::from))
    }

    fn distances<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<f64>> {
        self.distances.to_pyarray(py)
    }

    fn shares<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<f64>> {
        self.shares.to_pyarray(py)
    }
}
