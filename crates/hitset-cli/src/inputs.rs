//! The arguments that name a command's inputs, and say how to read them.

use std::path::{Path, PathBuf};

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use hitset::Effort;
use hitset_io::{
    self as io, ColumnName, Crs, DecimalMark, Encoding, Input, Output, Outputs, Radius,
    RequestOptions, Sources, Unit, Within, parse_template,
};

use crate::failure::{Failure, Result};
use crate::output::tell_message;
use crate::progress::Bars;
use crate::roads::ByRoad;

#[derive(Args)]
pub struct Reading {
    /// Say what a header of the requests means, such as weight=population or radius_km=Reach; ROLE= says that there is none; may be repeated
    #[arg(long, value_name = "ROLE=HEADER", help_heading = "Reading")]
    request_column: Vec<ColumnName>,
    /// The decimal mark in CSV, for numbers such as 1,234 that leave it open
    #[arg(long, value_name = "point|comma", help_heading = "Reading")]
    decimal: Option<DecimalMark>,
    /// The encoding of text that is not Unicode, such as windows-1250, cp949 or shift_jis
    #[arg(long, value_name = "NAME", help_heading = "Reading")]
    encoding: Option<Encoding>,
    /// Leave out the lines that say how each input was read
    #[arg(long, help_heading = "Reading")]
    quiet: bool,
}

impl Reading {
    pub fn open(&self, path: &Path, columns: &[ColumnName]) -> Result<Input> {
        Ok(Input::open(path)?
            .with_columns(columns.to_vec())
            .with_decimal_mark(self.decimal)
            .with_encoding(self.encoding))
    }

    pub fn requests(&self, path: &Path) -> Result<Input> {
        self.open(path, &self.request_column)
    }

    /// Says how some inputs were read.
    pub fn tell(&self, readings: &[io::Reading]) {
        readings
            .iter()
            .filter(|_| !self.quiet)
            .for_each(|own| tell_message("read", &own.message()));
    }
}

/// The sites and the requests.
#[derive(Args)]
pub struct Places {
    /// The candidate sites: CSV, Excel, JSON, a shapefile, a GeoPackage, KML or Parquet; FILE#NAME is one sheet or layer, and city.osm.pbf#amenity=school the objects with a tag
    sites: PathBuf,
    /// The requests in order of arrival, or - for standard input
    requests: PathBuf,
    /// Say what a header of the sites means, such as id=NAME or within=minutes; ROLE= says that there is none; may be repeated
    #[arg(long, value_name = "ROLE=HEADER", help_heading = "Reading")]
    site_column: Vec<ColumnName>,
    /// The sites' coordinate system, such as EPSG:25832, or none for plain x and y
    #[arg(long, value_name = "CRS", help_heading = "Reading")]
    site_crs: Option<String>,
    /// The requests' coordinate system
    #[arg(long, value_name = "CRS", help_heading = "Reading")]
    request_crs: Option<String>,
    /// Leave out the sites and requests that have no usable place, and count them
    #[arg(long, help_heading = "Reading")]
    skip_bad_rows: bool,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct Inputs {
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
    /// The longest trip by road, or the greatest value of the table or of a site's contour, that is in reach: 15min, 900s, 2h, 5km, or a bare number in the values' own unit
    #[arg(long, value_name = "LIMIT", allow_negative_numbers = true, help_heading = "Reach")]
    within: Option<Within>,
    /// The unit of the table's values, where neither its header nor its cells say: s, min, h, d, m, km, mi or ft
    #[arg(long, value_name = "UNIT", requires = "table", help_heading = "Reach")]
    table_unit: Option<Unit>,
    /// A value in the table, such as -1 or 9999, that means out of reach; may be repeated
    #[arg(
        long,
        value_name = "VALUE",
        requires = "table",
        allow_negative_numbers = true,
        help_heading = "Reach"
    )]
    no_route: Vec<String>,
    /// Take requests that are polygons, such as census tracts, as demand at their centroids
    #[arg(long, help_heading = "Reach")]
    centroids: bool,
    /// The shape of rows x,y,scale: regular:K[:DEGREES], ellipse:A,B[,DEGREES], lp:P or a WKT polygon
    #[arg(long, value_name = "T", help_heading = "Reach")]
    template: Option<String>,
    #[command(flatten)]
    roads: ByRoad,
    /// Say which column of the table has the site, the request or the value; site=rows or site=columns for a wide one
    #[arg(long, value_name = "ROLE=HEADER", requires = "table", help_heading = "Reading")]
    table_column: Vec<ColumnName>,
    #[command(flatten)]
    places: Places,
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
pub fn parsed<T>(
    flag: &str,
    text: &Option<String>,
    parse: fn(&str) -> std::result::Result<T, hitset::Error>,
) -> Result<Option<T>> {
    text.as_deref()
        .map(parse)
        .transpose()
        .map_err(|error| Failure::input(format!("{flag}: {error}")))
}

/// Refuses two inputs that would share standard input.
fn check_one_is_piped<'a>(paths: impl IntoIterator<Item = &'a Path>) -> Result {
    match paths.into_iter().filter(|&path| path == "-").count() {
        0 | 1 => Ok(()),
        _ => Err(Failure::input("two inputs cannot both come from standard input")),
    }
}

impl Places {
    fn paths(&self) -> impl Iterator<Item = &Path> {
        [self.sites.as_path(), &self.requests].into_iter()
    }

    fn open(&self, path: &Path, columns: &[ColumnName]) -> Result<Input> {
        Ok(self.reading.open(path, columns)?.skipping_bad_rows(self.skip_bad_rows))
    }

    /// The sources, opened, and the bars that show how far they have been read.
    fn sources(&self, forecast: Option<&Path>, roads: &ByRoad) -> Result<(Sources, Bars)> {
        let request_crs = parsed("--request-crs", &self.request_crs, str::parse::<Crs>)?;
        let as_requests = |path: &Path| -> Result<Input> {
            Ok(self.open(path, &self.reading.request_column)?.with_crs(request_crs.clone()))
        };
        let (requests, forecast) =
            (as_requests(&self.requests)?, forecast.map(as_requests).transpose()?);
        let sites = self.open(&self.sites, &self.site_column)?;
        let sites = sites.with_crs(parsed("--site-crs", &self.site_crs, str::parse::<Crs>)?);
        let bars = Bars::for_requests(requests.length());
        let sources = Sources::new(sites).with_requests(requests).with_forecast(forecast);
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

impl Inputs {
    /// `other` is one more file that the command reads.
    fn paths<'a>(&'a self, other: Option<&'a Path>) -> Vec<&'a Path> {
        self.places
            .paths()
            .chain(self.table.as_deref())
            .chain(self.roads.paths())
            .chain(other)
            .collect()
    }

    /// The sources, opened, and the bars that show how far they have been read.
    pub fn sources(&self, forecast: Option<&Path>) -> Result<(Sources, Bars)> {
        check_one_is_piped(self.paths(forecast))?;
        let options = RequestOptions::default()
            .with_radius(self.radius)
            .with_template(parsed("--template", &self.template, parse_template)?)
            .with_limit(self.within)
            .with_need(self.need)
            .with_centroids(self.centroids);
        let (sources, bars) = self.places.sources(forecast, &self.roads)?;
        let table = self.table.as_ref().map(|path| self.places.open(path, &self.table_column));
        let table = table
            .transpose()?
            .map(|table| table.with_unit(self.table_unit).with_no_route(self.no_route.clone()));
        Ok((sources.with_table(table).with_options(options), bars))
    }

    /// Says how some inputs were read.
    pub fn tell(&self, readings: &[io::Reading]) {
        self.places.reading.tell(readings);
    }

    /// Refuses outputs that cannot be written, before any work. `other` has a format of its own.
    pub fn check_outputs<'a>(
        &self,
        other_input: Option<&Path>,
        other: Option<&Path>,
        results: impl IntoIterator<Item = (Output, &'a Path)>,
    ) -> Result {
        let mut outputs = Outputs::apart_from(&self.paths(other_input));
        other.iter().try_for_each(|path| outputs.claim(path))?;
        Ok(results.into_iter().try_for_each(|(output, path)| outputs.claim_for(output, path))?)
    }
}
