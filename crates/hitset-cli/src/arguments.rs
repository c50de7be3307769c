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
#[command(name = "hitset", bin_name = "hitset", version)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Say who is reached by the sites that are open today
    Coverage(Coverage),
    /// Find the best sites, with a proved bound
    ///
    /// The question is the fewest sites that reach everyone, unless a flag asks for the most that a budget reaches, the cheapest way to a target, or the least travel.
    Optimum(Optimum),
    /// Open sites one by one, as requests come
    Run(Run),
    /// Run every online algorithm that applies, side by side
    Compare(Compare),
    /// Write the time and the distance by road of each pair
    #[command(mut_arg("roads", |roads| roads.required(true)))]
    Table(Table),
    /// Serve cubes and balls, with all integer points as sites
    Lattice(Lattice),
    /// Play a lower-bound game against an algorithm
    Adversary(Adversary),
    /// Print a shell's completion script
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
    /// Open one of the algorithm's picks at a time
    ///
    /// The algorithm's bound still holds.
    #[arg(long, help_heading = "Choosing")]
    pub lean: bool,
    /// Keep the plan in a file, and go on from it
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
    /// Reach the most with this many new sites
    #[arg(long, value_name = "P", allow_negative_numbers = true, value_parser = count, help_heading = "Choosing")]
    pub max_sites: Option<usize>,
    /// Reach the most with new sites of this cost
    #[arg(long, value_name = "COST", allow_negative_numbers = true, help_heading = "Choosing")]
    pub budget: Option<f64>,
    /// Find the least travel
    ///
    /// That is the worst trip, the mean trip, or the total of the trips and the sites' costs. --within and --radius are then optional.
    #[arg(long, value_name = "WHAT", value_parser = measure(), help_heading = "Choosing")]
    pub minimize: Option<Measure>,
    /// Reach this share of the weight, such as 90%
    #[arg(long, value_name = "SHARE", allow_negative_numbers = true, help_heading = "Choosing")]
    pub target: Option<Share>,
    /// Among equally good answers, take the one with shorter trips, or with a further site for more of the weight
    #[arg(long, value_name = "WHAT", default_value = "near", value_parser = preference(), help_heading = "Choosing")]
    pub prefer: Preference,
    /// The most load that a site can take
    ///
    /// --site-column capacity=HEADER gives each site its own. A request's load is its weight, unless --request-column load=HEADER names another column.
    #[arg(long, value_name = "N", allow_negative_numbers = true, help_heading = "Choosing")]
    pub capacity: Option<f64>,
    /// Let a request be shared among several sites
    #[arg(long, help_heading = "Choosing")]
    pub split: bool,
    /// How long to search
    ///
    /// Reading counts too, except with roads, cells or generated sites. Ctrl-C ends the search with the best answer so far.
    #[arg(long, value_name = "SECONDS", default_value = "5", value_parser = seconds, allow_negative_numbers = true, help_heading = "Choosing")]
    pub time_limit: Duration,
    #[command(flatten)]
    pub results: Results,
    /// Write who goes where
    ///
    /// The columns are request, status, site, distance and share. The file may be .csv, .xlsx or .jsonl.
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
    /// Count a stored plan's sites as open too
    ///
    /// The stored plan is not changed.
    #[arg(long, value_name = "FILE.db", help_heading = "Stored plan")]
    pub state: Option<PathBuf>,
    #[command(flatten)]
    pub results: Results,
    /// Write who goes where
    ///
    /// The columns are request, status, site, distance and share. The file may be .csv, .xlsx or .jsonl.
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
    /// Write only the pairs within 15min, 2km or the like
    ///
    /// Within a length, the routes are the shortest and not the quickest.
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
