//! All of a question's inputs but its requests.

use hitset_plan::PlanError;
use hitset_plan::io::{Generator, RequestOptions, Sources, Spacing, parse_template};
use pyo3::prelude::*;

use crate::errors::parsed;
use crate::roads::Roads;
use crate::source::{Source, optional};

/// The keywords that say what is in reach.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Reach {
    radius: Option<String>,
    template: Option<String>,
    within: Option<String>,
    need: Option<usize>,
    capacity: Option<f64>,
    centroids: bool,
    expects_needs: bool,
}

/// The keywords that say where else sites and demand come from, and how demand is grouped.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Starting {
    existing: Vec<Source>,
    candidates: Option<String>,
    area: Option<Source>,
    cell: Option<String>,
    density: bool,
    by: Option<String>,
    districts: Option<Source>,
}

#[pyclass(frozen, from_py_object, module = "hitset._native")]
#[derive(Clone)]
pub struct Setup {
    sites: Option<Source>,
    existing: Vec<Source>,
    generator: Option<Generator>,
    area: Option<Source>,
    cell: Option<Spacing>,
    is_density: bool,
    by: Option<String>,
    districts: Option<Source>,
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
        let sources = self
            .sites
            .as_ref()
            .map(input)
            .transpose()?
            .map_or_else(Sources::without_sites, Sources::new)
            .with_existing(self.existing.iter().map(input).collect::<Result<Vec<_>, _>>()?)
            .with_generator(self.generator)
            .with_area(self.area.as_ref().map(input).transpose()?)
            .with_cell(self.cell)
            .with_density(self.is_density)
            .with_districts(self.districts.as_ref().map(input).transpose()?)
            .grouping_by(self.by.clone())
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

    /// The same for a question about requests that are all known, which are the table's if none are given.
    pub fn whole_sources(&self, requests: Option<&Source>) -> Result<Sources, PlanError> {
        self.sources(requests).map(Sources::with_requests_of_table)
    }

    /// Whether results must bring their own ids for some requests, since Python has none for them.
    pub fn names_requests(&self, requests: Option<&Source>) -> bool {
        self.cell.is_some() || requests.is_none_or(Source::is_file)
    }
}

#[pymethods]
impl Setup {
    #[new]
    fn new(
        sites: Option<Source>,
        table: Option<Source>,
        roads: Option<Roads>,
        forecast: Option<Source>,
        reach: Reach,
        starting: Starting,
    ) -> PyResult<Self> {
        let options = RequestOptions::default()
            .with_radius(reach.radius.map(|text| parsed("radius", &text, str::parse)).transpose()?)
            .with_template(
                reach.template.map(|text| parsed("template", &text, parse_template)).transpose()?,
            )
            .with_limit(reach.within.map(|text| parsed("within", &text, str::parse)).transpose()?)
            .with_need(reach.need)
            .with_capacity(reach.capacity)
            .with_centroids(reach.centroids);
        let Starting { existing, candidates, area, cell, density, by, districts } = starting;
        Ok(Self {
            sites,
            existing,
            generator: optional("candidates", candidates)?,
            area,
            cell: optional("cell", cell)?,
            is_density: density,
            by,
            districts,
            table,
            roads,
            forecast,
            options,
            expects_needs: reach.expects_needs,
        })
    }
}
