//! The commands and their flags.

use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum};
use hitset::Method;
use hitset_io::{Format, Within};
use hitset_plan::model::Measure;
use hitset_plan::{Preference, Share};

use crate::inputs::{Inputs, Planning, count};
use crate::places::Places;
use crate::reading::Reading;
use crate::results::Results;
use crate::roads::ByRoad;

/// Chooses few sites for depots, stations or masts, so that every request has one in reach.
#[derive(Parser)]
#[command(name = "hitset", bin_name = "hitset", version, after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

const EXAMPLES: &str = "Examples:
  Where do we stand today?
    hitset coverage --existing stations.csv towns.csv --radius 20km --report today.html
  Where do 12 more clinics reach the most people, and which districts are left behind?
    hitset optimum people.tif --existing clinics.csv --candidates grid:1km --roads country.osm.pbf \\
        --within 20min --max-sites 12 --districts districts.gpkg --report plan.html
  How few depots keep every town within 25 minutes?
    hitset optimum depots.csv towns.csv --roads country.osm.pbf --within 25min --report plan.html
  Whom do 40 depots reach?
    hitset optimum depots.csv towns.csv --radius 20km --max-sites 40 --request-column weight=population
  Which should open as orders come?
    hitset run depots.csv orders.csv --radius 20km --forecast last-year.csv --state plan.db

Exit status: 0 when done, 2 for bad input or usage, 1 for anything else.";

const RUN_EXAMPLES: &str = "Columns (id is optional):
  sites        x,y or lon,lat or x; optional cost and open
  areas        sites that are polygons, or have a radius; requests are then bare points
  roads        with --roads, sites and requests are bare places on a map
  a table      with --table, sites and requests need only ids
  disks        x,y,radius or lon,lat,radius_km (or radius_m, radius_mi, or --radius)
  rectangles   xmin,ymin,xmax,ymax; bottomless without ymin; an interval with xmin,xmax alone
  homothets    x,y,scale with --template
  half-planes  a,b,c for a·x + b·y ≤ c
  polygons     wkt

Examples:
  hitset run airports.csv towns.csv --radius 50km --open-sites open.geojson --report plan.html
  hitset run depots.csv calls.csv --radius 20km --forecast last-year.csv
  hitset run depots.csv calls.csv --roads country.osm.pbf --within 15min
  hitset run calls.csv --existing depots.csv --candidates grid:2km --area county.gpkg --radius 20km
  hitset run depots.xlsx towns.shp --table minutes.csv --within 25
  hitset run isochrones.geojson tracts.gpkg --site-column within=minutes --within 10 --centroids
  hitset run masts.csv cells.csv --template regular:6 --algorithm parallelograms --lean
  orders | hitset run depots.csv - --format jsonl --state plan.db";

const OPTIMUM_EXAMPLES: &str = "Examples:
  hitset optimum depots.csv towns.csv --radius 20km --time-limit 30 --report plan.html
  hitset optimum depots.csv towns.csv --radius 20km --max-sites 40 --request-column weight=population
  hitset optimum depots.csv towns.csv --table minutes.csv --within 25 --need 2
  hitset optimum city.osm.pbf#amenity=school city.osm.pbf#building --roads city.osm.pbf --mode foot --within 10min
  hitset optimum people.tif --existing clinics.csv --candidates grid:2km --radius 10km --max-sites 12 --districts districts.gpkg
  hitset optimum county.geojson --cell 500m --candidates anywhere --radius 5km
  hitset optimum --table minutes.csv --within 25
  hitset optimum depots.csv towns.csv --radius 20km --target 90% --request-column weight=population
  hitset optimum depots.csv towns.csv --roads country.osm.pbf --minimize mean --max-sites 12 --assignments who.csv
  hitset optimum depots.csv towns.csv --table minutes.csv --within 25 --capacity 30
  hitset optimum sites.csv disks.csv --time-limit 0 --export model.lp";

const COVERAGE_EXAMPLES: &str = "Examples:
  hitset coverage --existing stations.csv towns.csv --radius 20km --by region
  hitset coverage stations.csv towns.csv --radius 20km --request-column weight=population --report today.html
  hitset coverage stations.csv towns.csv --roads country.osm.pbf --within 8min --speeds ambulance.csv
  hitset coverage depots.csv towns.csv --table minutes.csv --within 25 --state plan.db --need 2";

const TABLE_EXAMPLES: &str = "Examples:
  hitset table depots.csv towns.csv --roads country.osm.pbf > minutes.csv
  hitset table city.osm.pbf#amenity=school homes.gpkg --roads city.osm.pbf --mode foot --towards sites --within 2km";

#[derive(Subcommand)]
pub enum Command {
    /// Say for each request what the open sites reach today, and open nothing
    #[command(after_help = COVERAGE_EXAMPLES)]
    Coverage(Coverage),
    /// Find the fewest sites, the most that a budget reaches, or the least travel, with a proved bound
    #[command(after_help = OPTIMUM_EXAMPLES)]
    Optimum(Optimum),
    /// Serve requests one at a time, and print a decision for each
    #[command(after_help = RUN_EXAMPLES)]
    Run(Run),
    /// Run every algorithm that applies, and print one table
    #[command(after_help = "Example:\n  hitset compare airports.csv towns.csv --radius 50km")]
    Compare(Compare),
    /// Write the time and the distance by road between each site and each request
    #[command(after_help = TABLE_EXAMPLES, mut_arg("roads", |roads| roads.required(true)))]
    Table(Table),
    /// Serve cubes and balls where the sites are all integer points
    #[command(
        after_help = "Examples:\n  hitset lattice cubes.csv\n  hitset lattice cubes.csv --algorithm lattice-reweighting --max-width 64"
    )]
    Lattice(Lattice),
    /// Play a lower-bound game against an algorithm
    #[command(
        after_help = "Examples:\n  hitset adversary halving-disks --algorithm ranked-hull --lean\n  hitset adversary orthants --algorithm layered-rir --save game"
    )]
    Adversary(Adversary),
    /// Print a shell's completion script
    #[command(after_help = "Example:\n  source <(hitset completions bash)")]
    Completions { shell: clap_complete::Shell },
}

fn method() -> impl TypedValueParser<Value = Method> {
    PossibleValuesParser::new(Method::all().map(Method::name))
        .try_map(|name| name.parse::<Method>())
}

fn measure() -> impl TypedValueParser<Value = Measure> {
    PossibleValuesParser::new(["worst", "mean", "total"]).try_map(|name| name.parse::<Measure>())
}

fn preference() -> impl TypedValueParser<Value = Preference> {
    PossibleValuesParser::new(["near", "backup"]).try_map(|name| name.parse::<Preference>())
}

// It is taken only so that the refusal can say why.
#[derive(Args)]
pub struct NoCapacity {
    #[arg(long, hide = true, allow_negative_numbers = true)]
    pub capacity: Option<f64>,
}

fn format() -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(["csv", "jsonl"]).try_map(|name| name.parse::<Format>())
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    text.parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("expected a number of seconds, 0 or more")
}

#[derive(Args)]
pub struct Run {
    #[command(flatten)]
    pub refused: NoCapacity,
    #[command(flatten)]
    pub inputs: Inputs,
    #[command(flatten)]
    pub planning: Planning,
    /// How sites are chosen
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = method(), help_heading = "Choosing")]
    pub algorithm: Method,
    /// Open one of the algorithm's picks at a time; its bound still holds
    #[arg(long, help_heading = "Choosing")]
    pub lean: bool,
    /// Keep the open sites in a file, and go on from it
    #[arg(long, value_name = "FILE.db", help_heading = "Stored plan")]
    pub state: Option<PathBuf>,
    /// Let the stored plan take sites that were added, removed, reordered or repriced, matched by id, and changed roads or speeds
    #[arg(long, help_heading = "Stored plan")]
    pub update_sites: bool,
    #[command(flatten)]
    pub results: Results,
    /// The format of the decisions
    #[arg(long, default_value = "csv", value_parser = format())]
    pub format: Format,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum LatticeMethod {
    CloseToCenter,
    LayeredRir,
    LatticeReweighting,
}

#[derive(Args)]
pub struct Lattice {
    /// Rows x1,…,xd with width (half a cube's side) or radius, or - for standard input
    pub requests: PathBuf,
    /// How points are chosen
    #[arg(long, value_name = "NAME", default_value = "close-to-center")]
    pub algorithm: LatticeMethod,
    /// The largest width to come; lattice-reweighting needs it
    #[arg(long, value_name = "M", required_if_eq("algorithm", "lattice-reweighting"))]
    pub max_width: Option<f64>,
    /// The seed of every random choice
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// The format of the decisions
    #[arg(long, default_value = "csv", value_parser = format())]
    pub format: Format,
    /// Write the summary as JSON
    #[arg(long, value_name = "FILE")]
    pub summary: Option<PathBuf>,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct Optimum {
    #[command(flatten)]
    pub inputs: Inputs,
    /// Reach the most weight with this many new sites, in place of a full cover
    #[arg(long, value_name = "P", allow_negative_numbers = true, value_parser = count, help_heading = "Choosing")]
    pub max_sites: Option<usize>,
    /// Reach the most weight with new sites of this cost
    #[arg(long, value_name = "COST", allow_negative_numbers = true, help_heading = "Choosing")]
    pub budget: Option<f64>,
    /// Find the least worst trip, mean trip, or total of trips and sites' costs; --within and --radius are then optional
    #[arg(long, value_name = "WHAT", value_parser = measure(), help_heading = "Choosing")]
    pub minimize: Option<Measure>,
    /// Find the cheapest sites that reach this share of the weight, such as 90%
    #[arg(long, value_name = "SHARE", allow_negative_numbers = true, help_heading = "Choosing")]
    pub target: Option<Share>,
    /// Among equally good answers, take the one with shorter trips, or with a further site for more of the weight
    #[arg(long, value_name = "WHAT", default_value = "near", value_parser = preference(), help_heading = "Choosing")]
    pub prefer: Preference,
    /// The most load that a site can take; --site-column capacity=HEADER gives each its own. A request's load is its weight, unless --request-column load=HEADER says otherwise
    #[arg(long, value_name = "N", allow_negative_numbers = true, help_heading = "Capacities")]
    pub capacity: Option<f64>,
    /// Let a request be shared among several sites
    #[arg(long, help_heading = "Capacities")]
    pub split: bool,
    /// How long to search, reading included except with roads, cells or generated sites; Ctrl-C gives the best so far
    #[arg(long, value_name = "SECONDS", default_value = "5", value_parser = seconds, allow_negative_numbers = true, help_heading = "Choosing")]
    pub time_limit: Duration,
    #[command(flatten)]
    pub results: Results,
    /// Write who goes where, as request,status,site,distance,share: .csv, .xlsx or .jsonl
    #[arg(long, value_name = "FILE")]
    pub assignments: Option<PathBuf>,
    /// Write the best with each number of sites, or each step of cost: .csv, .xlsx or .jsonl
    #[arg(long, value_name = "FILE")]
    pub curve: Option<PathBuf>,
    /// Write the instance for an exact solver: CPLEX LP (.lp) or PACE (.hgr), with a key to the ids in FILE.key.csv
    #[arg(long, value_name = "FILE.lp|FILE.hgr")]
    pub export: Option<PathBuf>,
}

#[derive(Args)]
pub struct Coverage {
    #[command(flatten)]
    pub refused: NoCapacity,
    #[command(flatten)]
    pub inputs: Inputs,
    /// Count the sites of a stored plan as open too; the plan is not changed
    #[arg(long, value_name = "FILE.db", help_heading = "Stored plan")]
    pub state: Option<PathBuf>,
    #[command(flatten)]
    pub results: Results,
    /// Write who goes where, as request,status,site,distance,share: .csv, .xlsx or .jsonl
    #[arg(long, value_name = "FILE")]
    pub assignments: Option<PathBuf>,
    /// The format of the rows
    #[arg(long, default_value = "csv", value_parser = format())]
    pub format: Format,
}

#[derive(Args)]
pub struct Compare {
    #[command(flatten)]
    pub refused: NoCapacity,
    /// How long to search for the hindsight cover
    #[arg(long, value_name = "SECONDS", default_value = "2", value_parser = seconds, allow_negative_numbers = true)]
    pub time_limit: Duration,
    /// Print the table for a program, not for people
    #[arg(long, value_parser = format())]
    pub format: Option<Format>,
    #[command(flatten)]
    pub planning: Planning,
    #[command(flatten)]
    pub inputs: Inputs,
}

#[derive(Args)]
pub struct Table {
    /// Write only the pairs within a time, such as 15min; within a length, such as 2km, routes are the shortest and not the quickest
    #[arg(long, value_name = "LIMIT", allow_negative_numbers = true)]
    pub within: Option<Within>,
    /// The format of the rows
    #[arg(long, default_value = "csv", value_parser = format())]
    pub format: Format,
    #[command(flatten)]
    pub roads: ByRoad,
    #[command(flatten)]
    pub places: Places,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum GameName {
    /// Adaptive halving: any algorithm opens more than log₂ n sites
    HalvingIntervals,
    /// The same with squares
    HalvingSquares,
    /// The same with disks
    HalvingDisks,
    /// Halving by the corners of equal squares, which hide where the middle is
    Staircase,
    /// Shrinking intervals for which nearest opens every site
    NestedIntervals,
    /// The same with squares
    NestedSquares,
    /// The same with disks
    NestedDisks,
    /// Equal disks for which nearest opens all sites but one
    StarDisks,
    /// The counterexample to hull, on 16 sites
    HullTrap,
    /// A random path through a tree of cubes, on the lattice
    CubeTree,
    /// The counterexample to layered-rir, on the lattice
    Orthants,
}

#[derive(Args)]
pub struct Adversary {
    /// The game to play
    pub game: GameName,
    /// An algorithm of `run`, or of `lattice` for a lattice game [default: auto, or close-to-center]
    #[arg(long, value_name = "NAME")]
    pub algorithm: Option<String>,
    /// Play against the algorithm's lean form
    #[arg(long)]
    pub lean: bool,
    /// The number of sites, in the plane
    #[arg(long, value_name = "N", default_value_t = 256)]
    pub sites: usize,
    /// The dimension, on the lattice
    #[arg(long, value_name = "D", default_value_t = 9)]
    pub dimension: usize,
    /// The levels of the cube tree, whose widest cube is 4 to this power
    #[arg(long, value_name = "L", default_value_t = 3)]
    pub levels: usize,
    /// The seed of every random choice
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// Save the game as sites.csv and requests.csv in this folder
    #[arg(long, value_name = "FOLDER")]
    pub save: Option<PathBuf>,
    /// Print the result for a program, not for people
    #[arg(long, value_parser = format())]
    pub format: Option<Format>,
}
