//! The arguments that say what is in reach, and all of a question's inputs together.

use std::path::{Path, PathBuf};

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use hitset::Effort;
use hitset_io::{
    self as io, ColumnName, Output, Outputs, Radius, RequestOptions, Sources, Unit, Within,
    parse_template,
};

use crate::failure::Result;
use crate::places::Places;
use crate::progress::Bars;
use crate::reading::{check_one_is_piped, parsed};
use crate::roads::ByRoad;

#[derive(Args)]
pub struct Inputs {
    /// The seed of every random choice
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// How many open sites each request needs in reach
    ///
    /// More than 1 gives backup. --request-column need=HEADER gives each request its own need.
    #[arg(long, value_name = "K", allow_negative_numbers = true, value_parser = count, help_heading = "Reach")]
    need: Option<usize>,
    /// Reach in a straight line, such as 20km
    ///
    /// It holds for every request that has no radius of its own. 50km, 800m and 30mi are measured on the ground, and a bare number is in the coordinates' unit.
    #[arg(long, value_name = "R", allow_negative_numbers = true, help_heading = "Reach")]
    radius: Option<Radius>,
    /// Your own travel times or distances
    ///
    /// The table may have a row for each pair of a site and a request, or be a matrix.
    #[arg(long, value_name = "FILE", help_heading = "Reach")]
    table: Option<PathBuf>,
    /// The longest trip in reach, such as 15min or 5km
    ///
    /// It limits a trip by road, the value in a table, or the contour of a site's service area. A bare number is in the values' own unit.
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
    /// Give figures for each group of requests that this column names; with --districts, it is the districts' column of names
    #[arg(long, value_name = "HEADER", help_heading = "Sites and demand")]
    by: Option<String>,
    /// Give figures for each of these polygons
    #[arg(long, value_name = "FILE", help_heading = "Sites and demand")]
    districts: Option<PathBuf>,
}

/// What the commands that serve requests online share.
#[derive(Args)]
pub struct Planning {
    /// Requests that may come, such as last year's
    ///
    /// The file is read as the requests are.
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

impl Inputs {
    /// `other` is one more file that the command reads.
    fn paths<'a>(&'a self, other: Option<&'a Path>) -> Vec<&'a Path> {
        self.places
            .paths()
            .chain(self.table.as_deref())
            .chain(self.districts.as_deref())
            .chain(self.roads.paths())
            .chain(other)
            .collect()
    }

    /// The sources, opened, and the bars that show how far they have been read.
    pub fn sources(
        &self,
        forecast: Option<&Path>,
        capacity: Option<f64>,
    ) -> Result<(Sources, Bars)> {
        check_one_is_piped(self.paths(forecast))?;
        let options = RequestOptions::default()
            .with_radius(self.radius)
            .with_template(parsed("--template", &self.template, parse_template)?)
            .with_limit(self.within)
            .with_need(self.need)
            .with_capacity(capacity)
            .with_centroids(self.centroids);
        let (sources, bars) = self.places.sources(forecast, &self.roads)?;
        let table = self.table.as_ref().map(|path| self.places.open(path, &self.table_column));
        let table = table
            .transpose()?
            .map(|table| table.with_unit(self.table_unit).with_no_route(self.no_route.clone()));
        let districts = self.districts.as_deref().map(|path| self.places.reading.open(path, &[]));
        let sources = sources.with_districts(districts.transpose()?).grouping_by(self.by.clone());
        Ok((sources.with_table(table).with_options(options), bars))
    }

    /// Says how some inputs were read.
    pub fn tell(&self, readings: &[io::Reading]) {
        self.places.reading.tell(readings);
    }

    /// Refuses outputs that cannot be written, before any work. `others` have formats of their own.
    pub fn check_outputs<'a>(
        &self,
        other_input: Option<&Path>,
        others: &[&Path],
        results: impl IntoIterator<Item = (Output, &'a Path)>,
    ) -> Result {
        let mut outputs = Outputs::apart_from(&self.paths(other_input));
        others.iter().try_for_each(|path| outputs.claim(path))?;
        Ok(results.into_iter().try_for_each(|(output, path)| outputs.claim_for(output, path))?)
    }
}
