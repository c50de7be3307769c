//! The arguments that name the roads, and say how they are travelled.

use std::path::{Path, PathBuf};

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use hitset_io::{Crs, Mode, RoadColumn, RoadOptions, Roads, Towards};

use crate::failure::Result;
use crate::reading::{Reading, parsed};

#[derive(Args)]
pub struct ByRoad {
    /// An OpenStreetMap extract, or a layer of lines
    #[arg(long, value_name = "FILE", help_heading = "Reach")]
    roads: Option<PathBuf>,
    /// How people travel on the roads [default: car]
    #[arg(long, requires = "roads", value_parser = mode(), help_heading = "Reach")]
    mode: Option<Mode>,
    /// Rows class,kmh that set the speeds of classes of road; they open a class such as track, and 0 shuts one
    #[arg(long, value_name = "FILE", requires = "roads", help_heading = "Roads")]
    speeds: Option<PathBuf>,
    /// Where trips end [default: requests, as an ambulance drives]
    #[arg(long, value_name = "END", requires = "roads", value_parser = towards(), help_heading = "Roads")]
    towards: Option<Towards>,
    /// The speed on the straight way between a place and its road; inf makes that free [default: 5]
    #[arg(
        long,
        value_name = "KMH",
        requires = "roads",
        allow_negative_numbers = true,
        help_heading = "Roads"
    )]
    off_road_speed: Option<f64>,
    /// Say which column of a layer of lines has the class, oneway, speed, maxspeed or wkt; may be repeated
    #[arg(long, value_name = "ROLE=HEADER", requires = "roads", help_heading = "Roads")]
    road_column: Vec<RoadColumn>,
    /// The coordinate system of a layer of lines
    #[arg(long, value_name = "CRS", requires = "roads", help_heading = "Roads")]
    road_crs: Option<String>,
}

fn mode() -> impl TypedValueParser<Value = Mode> {
    PossibleValuesParser::new(["car", "bike", "foot"]).try_map(|name| name.parse::<Mode>())
}

fn towards() -> impl TypedValueParser<Value = Towards> {
    PossibleValuesParser::new(["requests", "sites"]).try_map(|name| name.parse::<Towards>())
}

impl ByRoad {
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.roads.iter().chain(&self.speeds).map(PathBuf::as_path)
    }

    /// The roads, opened but not yet read.
    pub fn open(&self, reading: &Reading) -> Result<Option<Roads>> {
        let Some(path) = &self.roads else { return Ok(None) };
        let crs = parsed("--road-crs", &self.road_crs, str::parse::<Crs>)?;
        let input = reading.open(path, &[])?.with_crs(crs);
        let options = RoadOptions::default()
            .with_mode(self.mode.unwrap_or_default())
            .with_speeds(self.speeds.as_ref().map(|path| reading.open(path, &[])).transpose()?)
            .with_columns(self.road_column.clone());
        let roads = Roads::new(input, options).with_towards(self.towards.unwrap_or_default());
        Ok(Some(roads.with_off_road_speed(self.off_road_speed)))
    }
}
