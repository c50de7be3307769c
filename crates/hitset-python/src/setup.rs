//! All of a question's inputs but its requests.

use hitset_plan::PlanError;
use hitset_plan::io::{RequestOptions, Sources, parse_template};
use pyo3::prelude::*;

use crate::errors::parsed;
use crate::roads::Roads;
use crate::source::Source;

/// The keywords that say what is in reach.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Reach {
    radius: Option<String>,
    template: Option<String>,
    within: Option<String>,
    need: Option<usize>,
    centroids: bool,
    expects_needs: bool,
}

#[pyclass(frozen, from_py_object, module = "hitset._native")]
#[derive(Clone)]
pub struct Setup {
    sites: Source,
    table: Option<Source>,
    roads: Option<Roads>,
    forecast: Option<Source>,
    options: RequestOptions,
    expects_needs: bool,
}

impl Setup {
    /// Without requests, a matrix's rows are for the ids 0, 1, 2, ….
    pub fn sources(&self, requests: Option<&Source>) -> Result<Sources, PlanError> {
        let input = |source: &Source| source.input(requests.is_none());
        let sources = Sources::new(input(&self.sites)?)
            .with_table(self.table.as_ref().map(input).transpose()?)
            .with_roads(self.roads.clone().map(|roads| roads.0))
            .with_forecast(self.forecast.as_ref().map(input).transpose()?)
            .with_options(self.options.clone())
            .expecting_needs(self.expects_needs)
            // A report may be asked for at any time.
            .keeping_columns(true)
            .keeping_request_columns(true);
        Ok(match requests {
            Some(requests) => sources.with_requests(input(requests)?),
            None => sources,
        })
    }
}

#[pymethods]
impl Setup {
    #[new]
    fn new(
        sites: Source,
        table: Option<Source>,
        roads: Option<Roads>,
        forecast: Option<Source>,
        reach: Reach,
    ) -> PyResult<Self> {
        let options = RequestOptions::default()
            .with_radius(reach.radius.map(|text| parsed("radius", &text, str::parse)).transpose()?)
            .with_template(
                reach.template.map(|text| parsed("template", &text, parse_template)).transpose()?,
            )
            .with_limit(reach.within.map(|text| parsed("within", &text, str::parse)).transpose()?)
            .with_need(reach.need)
            .with_centroids(reach.centroids);
        Ok(Self { sites, table, roads, forecast, options, expects_needs: reach.expects_needs })
    }
}
