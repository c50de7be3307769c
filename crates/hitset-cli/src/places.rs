//! The arguments that say where the sites and the requests come from.

use std::path::{Path, PathBuf};

use clap::Args;
use hitset_io::{ColumnName, Crs, Generator, Input, RequestOptions, Sources, Spacing, Within};

use crate::failure::{Failure, Result};
use crate::progress::Bars;
use crate::reading::{Reading, check_one_is_piped, parsed};
use crate::roads::ByRoad;

#[derive(Args)]
pub struct Places {
    /// The candidate sites
    ///
    /// The file may be CSV, Excel, JSON, a shapefile, a GeoPackage, KML or Parquet. FILE#NAME is one sheet or layer, and city.osm.pbf#amenity=school is the objects with that tag. If only one file is given, it is the requests, or a whole problem in PACE's .hgr or .gr format.
    #[arg(value_name = "SITES")]
    first: Option<PathBuf>,
    /// The places to be reached, or a population grid
    ///
    /// A grid is a GeoTIFF or an ASCII grid. For `run`, the requests are in their order of arrival. - is standard input.
    #[arg(value_name = "REQUESTS")]
    second: Option<PathBuf>,
    /// Sites that are open today
    ///
    /// The flag may be repeated.
    #[arg(long, value_name = "FILE", help_heading = "Sites and demand")]
    existing: Vec<PathBuf>,
    /// Make the candidates by a rule, such as grid:1km
    ///
    /// The rules are requests, grid:SIZE, junctions (of the roads) and anywhere (with a radius).
    #[arg(long, value_name = "RULE", help_heading = "Sites and demand")]
    candidates: Option<Generator>,
    /// Polygons outside which demand and generated sites are left out
    #[arg(long, value_name = "FILE", help_heading = "Sites and demand")]
    area: Option<PathBuf>,
    /// Cut requests that are polygons into cells of a size, such as 500m, or sum a raster into them; a cell counts by its centre
    #[arg(
        long,
        value_name = "SIZE",
        allow_negative_numbers = true,
        help_heading = "Sites and demand"
    )]
    cell: Option<Spacing>,
    /// The raster has people per km², not per cell
    #[arg(long, help_heading = "Sites and demand")]
    density: bool,
    /// Name a column of the sites, such as id=NAME
    ///
    /// ROLE= says that no column has that role. The flag may be repeated.
    #[arg(long, value_name = "ROLE=HEADER", help_heading = "Reading")]
    site_column: Vec<ColumnName>,
    /// The same for the existing sites, where they differ
    #[arg(long, value_name = "ROLE=HEADER", requires = "existing", help_heading = "Reading")]
    existing_column: Vec<ColumnName>,
    /// The sites' coordinate system, such as EPSG:25832, or none for plain x and y
    #[arg(long, value_name = "CRS", help_heading = "Reading")]
    site_crs: Option<String>,
    /// The existing sites' coordinate system, where it differs
    #[arg(long, value_name = "CRS", requires = "existing", help_heading = "Reading")]
    existing_crs: Option<String>,
    /// The requests' coordinate system
    #[arg(long, value_name = "CRS", help_heading = "Reading")]
    request_crs: Option<String>,
    /// Leave out the sites and requests that have no usable place, and count them
    #[arg(long, help_heading = "Reading")]
    skip_bad_rows: bool,
    #[command(flatten)]
    pub reading: Reading,
}

impl Places {
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        [&self.first, &self.second, &self.area]
            .into_iter()
            .flatten()
            .chain(&self.existing)
            .map(PathBuf::as_path)
    }

    pub fn open(&self, path: &Path, columns: &[ColumnName]) -> Result<Input> {
        Ok(self.reading.open(path, columns)?.skipping_bad_rows(self.skip_bad_rows))
    }

    /// The sources with their sites alone. Without a file of candidates, what is said of the sites is about
    /// those that exist.
    fn with_sites(&self, candidates: Option<&Path>) -> Result<Sources> {
        let site_crs = parsed("--site-crs", &self.site_crs, str::parse::<Crs>)?;
        let existing_crs = parsed("--existing-crs", &self.existing_crs, str::parse::<Crs>)?;
        let (sources, existing_crs) = match candidates {
            Some(path) => {
                (Sources::new(self.open(path, &self.site_column)?.with_crs(site_crs)), existing_crs)
            }
            None if self.existing.is_empty()
                && (site_crs.is_some() || !self.site_column.is_empty()) =>
            {
                let (noun, own) =
                    if site_crs.is_some() { ("crs", "system") } else { ("column", "columns") };
                return Err(Failure::input(format!(
                    "--site-{noun} has no use, since no file has sites; name the requests' {own} with --request-{noun}"
                )));
            }
            None => (Sources::without_sites(), existing_crs.or(site_crs)),
        };
        let open_existing = |path: &PathBuf| {
            let input = self
                .open(path, &self.existing_column)?
                .with_likely_columns(self.site_column.clone());
            Ok(input.with_crs(existing_crs.clone()))
        };
        let existing = self.existing.iter().map(open_existing).collect::<Result<Vec<_>>>()?;
        Ok(sources.with_existing(existing).with_generator(self.candidates))
    }

    /// The sources, opened, and the bars that show how far they have been read.
    pub fn sources(&self, forecast: Option<&Path>, roads: &ByRoad) -> Result<(Sources, Bars)> {
        let (sites, requests) = match (self.first.as_deref(), self.second.as_deref()) {
            (requests, None) => (None, requests),
            both => both,
        };
        let request_crs = parsed("--request-crs", &self.request_crs, str::parse::<Crs>)?;
        let as_requests = |path: &Path| -> Result<Input> {
            Ok(self.open(path, &self.reading.request_column)?.with_crs(request_crs.clone()))
        };
        let (requests, forecast) =
            (requests.map(as_requests).transpose()?, forecast.map(as_requests).transpose()?);
        let bars = Bars::for_requests(requests.as_ref().and_then(Input::length));
        let sources = match requests {
            Some(requests) => self.with_sites(sites)?.with_requests(requests),
            None if self.reading.request_column.is_empty() => {
                self.with_sites(sites)?.with_requests_of_table()
            }
            None => {
                return Err(Failure::input(
                    "--request-column has no use, since no file has requests",
                ));
            }
        };
        let area = self.area.as_deref().map(|path| self.reading.open(path, &[])).transpose()?;
        let sources = sources
            .with_forecast(forecast)
            .with_area(area)
            .with_cell(self.cell)
            .with_density(self.density);
        Ok((sources.with_roads(roads.open(&self.reading)?), bars))
    }

    /// The same for a command that has no other form of reach.
    pub fn sources_by_road(
        &self,
        roads: &ByRoad,
        within: Option<Within>,
    ) -> Result<(Sources, Bars)> {
        check_one_is_piped(self.paths().chain(roads.paths()))?;
        let (sources, bars) = self.sources(None, roads)?;
        Ok((sources.with_options(RequestOptions::default().with_limit(within)), bars))
    }
}
