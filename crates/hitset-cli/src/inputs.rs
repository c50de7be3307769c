//! The arguments that name a command's inputs, and say how to read them.

use std::path::{Path, PathBuf};

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use hitset::Effort;
use hitset_io::{
    ColumnName, Crs, DecimalMark, Input, Outputs, Radius, RequestOptions, Sources, parse_template,
};

use crate::failure::{Failure, Result};
use crate::progress::Bars;

#[derive(Args)]
pub struct Reading {
    /// Say what a header of the requests means, such as weight=population or radius_km=Reach; may be repeated
    #[arg(long, value_name = "ROLE=HEADER", help_heading = "Reading")]
    request_column: Vec<ColumnName>,
    /// The decimal mark in CSV, for numbers such as 1,234 that leave it open
    #[arg(long, value_name = "point|comma", help_heading = "Reading")]
    decimal: Option<DecimalMark>,
}

impl Reading {
    pub fn requests(&self, path: &Path) -> Result<Input> {
        Ok(Input::open(path)?
            .with_columns(self.request_column.clone())
            .with_decimal_mark(self.decimal))
    }
}

#[derive(Args)]
pub struct Inputs {
    /// The candidate sites: CSV, Excel, JSON, a shapefile or a GeoPackage; FILE#NAME is one sheet or layer
    sites: PathBuf,
    /// The requests in order of arrival, or - for standard input
    requests: PathBuf,
    /// The seed of every random choice
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// How many open sites each request needs in reach, for backup; --request-column need=HEADER gives each its own
    #[arg(long, value_name = "K", allow_negative_numbers = true, value_parser = count, help_heading = "Reach")]
    need: Option<usize>,
    /// The radius of every request without its own: 50km, 800m or 30mi on the ground, or 3 in the coordinates' unit
    #[arg(long, value_name = "R", allow_negative_numbers = true, help_heading = "Reach")]
    radius: Option<Radius>,
    /// Travel times or distances between sites and requests, long or wide
    #[arg(long, value_name = "FILE", help_heading = "Reach")]
    table: Option<PathBuf>,
    /// The greatest value of the table, or of a site's contour, that is in reach
    #[arg(long, value_name = "LIMIT", allow_negative_numbers = true, help_heading = "Reach")]
    within: Option<f64>,
    /// Take requests that are polygons, such as census tracts, as demand at their centroids
    #[arg(long, help_heading = "Reach")]
    centroids: bool,
    /// The shape of rows x,y,scale: regular:K[:DEGREES], ellipse:A,B[,DEGREES], lp:P or a WKT polygon
    #[arg(long, value_name = "T", help_heading = "Reach")]
    template: Option<String>,
    /// Say what a header of the sites means, such as id=NAME or within=minutes; may be repeated
    #[arg(long, value_name = "ROLE=HEADER", help_heading = "Reading")]
    site_column: Vec<ColumnName>,
    /// Say which column of the table has the site, the request or the value; site=rows or site=columns for a wide one
    #[arg(long, value_name = "ROLE=HEADER", requires = "table", help_heading = "Reading")]
    table_column: Vec<ColumnName>,
    /// The sites' coordinate system, such as EPSG:25832, or none for plain x and y
    #[arg(long, value_name = "CRS", help_heading = "Reading")]
    site_crs: Option<String>,
    /// The requests' coordinate system
    #[arg(long, value_name = "CRS", help_heading = "Reading")]
    request_crs: Option<String>,
    #[command(flatten)]
    reading: Reading,
}

/// What the commands that serve requests online share.
#[derive(Args)]
pub struct Planning {
    /// Requests that may come, such as the towns or last year's calls, read as the requests are
    #[arg(long, value_name = "FILE", help_heading = "Choosing")]
    pub forecast: Option<PathBuf>,
    /// How much work auto may do
    #[arg(long, default_value = "normal", value_parser = effort(), help_heading = "Choosing")]
    pub effort: Effort,
}

pub fn count(text: &str) -> std::result::Result<usize, &'static str> {
    text.parse().map_err(|_| "expected a whole number that is not negative")
}

fn effort() -> impl TypedValueParser<Value = Effort> {
    PossibleValuesParser::new(["quick", "normal", "best"]).try_map(|name| name.parse::<Effort>())
}

/// Parsed here and not by clap, which would repeat a long definition in its message.
fn parsed<T>(
    flag: &str,
    text: &Option<String>,
    parse: fn(&str) -> std::result::Result<T, hitset::Error>,
) -> Result<Option<T>> {
    text.as_deref()
        .map(parse)
        .transpose()
        .map_err(|error| Failure::input(format!("{flag}: {error}")))
}

impl Inputs {
    /// `other` is one more file that the command reads.
    fn paths<'a>(&'a self, other: Option<&'a Path>) -> Vec<&'a Path> {
        [&self.sites, &self.requests]
            .into_iter()
            .chain(&self.table)
            .map(PathBuf::as_path)
            .chain(other)
            .collect()
    }

    /// The sources, opened, and the bars that show how far they have been read.
    pub fn sources(&self, forecast: Option<&Path>) -> Result<(Sources, Bars)> {
        if self.paths(forecast).into_iter().filter(|&path| path == "-").count() > 1 {
            return Err(Failure::input("two inputs cannot both come from standard input"));
        }
        let options = RequestOptions::default()
            .with_radius(self.radius)
            .with_template(parsed("--template", &self.template, parse_template)?)
            .with_within(self.within)
            .with_need(self.need)
            .with_centroids(self.centroids);
        let open = |path: &Path, columns: &[ColumnName]| -> Result<Input> {
            Ok(Input::open(path)?
                .with_columns(columns.to_vec())
                .with_decimal_mark(self.reading.decimal))
        };
        let request_crs = parsed("--request-crs", &self.request_crs, str::parse::<Crs>)?;
        let as_requests = |path: &Path| -> Result<Input> {
            Ok(self.reading.requests(path)?.with_crs(request_crs.clone()))
        };
        let (requests, forecast) =
            (as_requests(&self.requests)?, forecast.map(as_requests).transpose()?);
        let sites = open(&self.sites, &self.site_column)?.with_crs(parsed(
            "--site-crs",
            &self.site_crs,
            str::parse::<Crs>,
        )?);
        let table = self.table.as_ref().map(|path| open(path, &self.table_column)).transpose()?;
        let bars = Bars::for_requests(requests.length());
        Ok((
            Sources::new(sites)
                .with_requests(requests)
                .with_table(table)
                .with_forecast(forecast)
                .with_options(options),
            bars,
        ))
    }

    pub fn check_outputs<'a>(
        &self,
        other_input: Option<&Path>,
        paths: impl IntoIterator<Item = &'a Path>,
    ) -> Result {
        let mut outputs = Outputs::apart_from(&self.paths(other_input));
        Ok(paths.into_iter().try_for_each(|path| outputs.claim(path))?)
    }
}
