//! The layout of the help: which flags `-h` shows, the columns that files need, and the examples.
//!
//! The lines here are at most 78 characters long, so that a terminal of the usual width leaves them whole.

use clap::{Command, CommandFactory};

use crate::arguments::Arguments;

/// Longer lines are hard to read, however wide the terminal is.
const WIDEST: usize = 110;

/// The flags that `-h` shows for the planners' commands. `--help` shows all.
const EVERYDAY_FLAGS: [&str; 20] = [
    "existing",
    "candidates",
    "districts",
    "radius",
    "roads",
    "mode",
    "table",
    "within",
    "max-sites",
    "budget",
    "target",
    "minimize",
    "capacity",
    "time-limit",
    "forecast",
    "state",
    "site-column",
    "request-column",
    "report",
    "open-sites",
];

const EXAMPLES: &str = "\
Examples:
  Where do we stand today?
    hitset coverage --existing stations.csv towns.csv --radius 20km
  Where do 12 more clinics reach the most people?
    hitset optimum people.tif --existing clinics.csv --candidates grid:1km \\
      --roads country.osm.pbf --within 20min --max-sites 12 --report plan.html
  Which depots should open as orders come?
    hitset run depots.csv orders.csv --radius 20km --state plan.db

Exit status: 0 when done, 2 for bad input or usage, 1 for anything else.";

const COLUMNS: &str = "\
Columns:
  SITES     lon,lat or x,y or a geometry; optionally id, cost and open
  REQUESTS  lon,lat or x,y or a geometry; optionally id";

const COLUMNS_OF_A_TABLE: &str = "
  --table   site,request and a value; the two files then need only id";

const MORE_COLUMNS: &str = "
  --speeds  class,kmh

  A weight, a need, a load or a capacity is read only from a column that is
  named, as in --request-column weight=population. Sites that are polygons or
  have a radius are service areas. A request may bring its own shape:

  disk        x,y,radius or lon,lat,radius_km (or radius_m, radius_mi)
  rectangle   xmin,ymin,xmax,ymax; bottomless without ymin
  interval    xmin,xmax
  homothet    x,y,scale with --template
  half-plane  a,b,c for a·x + b·y ≤ c
  polygon     wkt";

const COVERAGE_EXAMPLES: &str = "\
  hitset coverage --existing stations.csv towns.csv --radius 20km --by region
  hitset coverage --existing stations.csv people.tif --roads country.osm.pbf \\
    --within 8min --speeds ambulance.csv --report today.html
  hitset coverage depots.csv towns.csv --table minutes.csv --within 25 \\
    --state plan.db --need 2";

const OPTIMUM_EXAMPLES: &str = "\
  hitset optimum depots.csv towns.csv --radius 20km --report plan.html
  hitset optimum depots.csv towns.csv --radius 20km --max-sites 40 \\
    --request-column weight=population
  hitset optimum depots.csv towns.csv --table minutes.csv --within 25 --need 2
  hitset optimum city.osm.pbf#amenity=school city.osm.pbf#building \\
    --roads city.osm.pbf --mode foot --within 10min
  hitset optimum people.tif --existing clinics.csv --candidates grid:2km \\
    --radius 10km --target 90% --districts districts.gpkg
  hitset optimum county.geojson --cell 500m --candidates anywhere --radius 5km
  hitset optimum depots.csv towns.csv --roads country.osm.pbf \\
    --minimize mean --max-sites 12 --assignments who.csv
  hitset optimum --table minutes.csv --within 25 --capacity 30
  hitset optimum sites.csv disks.csv --time-limit 0 --export model.lp";

const RUN_EXAMPLES: &str = "\
  hitset run depots.csv calls.csv --radius 20km --forecast last-year.csv
  hitset run depots.csv calls.csv --roads country.osm.pbf --within 15min
  hitset run calls.csv --existing depots.csv --candidates grid:2km \\
    --area county.gpkg --radius 20km --report plan.html
  hitset run depots.xlsx towns.shp --table minutes.csv --within 25
  hitset run isochrones.geojson tracts.gpkg --centroids \\
    --site-column within=minutes --within 10
  hitset run masts.csv cells.csv --template regular:6 \\
    --algorithm parallelograms --lean
  orders | hitset run depots.csv - --format jsonl --state plan.db";

const COMPARE_EXAMPLES: &str = "hitset compare airports.csv towns.csv --radius 50km";

const TABLE_EXAMPLES: &str = "\
  hitset table depots.csv towns.csv --roads country.osm.pbf > minutes.csv
  hitset table city.osm.pbf#amenity=school homes.gpkg --roads city.osm.pbf \\
    --mode foot --towards sites --within 2km";

const LATTICE_EXAMPLES: &str = "\
  hitset lattice cubes.csv
  hitset lattice cubes.csv --algorithm lattice-reweighting --max-width 64";

const ADVERSARY_EXAMPLES: &str = "\
  hitset adversary halving-disks --algorithm ranked-hull --lean
  hitset adversary orthants --algorithm layered-rir --save game";

/// The whole command line, with its help.
pub fn command() -> Command {
    let columns = format!("{COLUMNS}{COLUMNS_OF_A_TABLE}");
    let all_columns = format!("{columns}{MORE_COLUMNS}");
    let describe = |command: Command| match command.get_name() {
        "coverage" => for_planners(command, &columns, &all_columns, COVERAGE_EXAMPLES),
        "optimum" => for_planners(command, &columns, &all_columns, OPTIMUM_EXAMPLES),
        "run" => for_planners(command, &columns, &all_columns, RUN_EXAMPLES),
        "compare" => for_planners(command, &columns, &all_columns, COMPARE_EXAMPLES),
        "table" => for_planners(command, COLUMNS, COLUMNS, TABLE_EXAMPLES),
        "lattice" => with_examples(command, LATTICE_EXAMPLES),
        "adversary" => with_examples(command, ADVERSARY_EXAMPLES),
        "completions" => with_examples(command, "source <(hitset completions bash)"),
        _ => command,
    };
    Arguments::command().max_term_width(WIDEST).after_help(EXAMPLES).mut_subcommands(describe)
}

fn with_examples(command: Command, examples: &str) -> Command {
    command.after_help(format!("Examples:\n  {examples}"))
}

/// Under `-h`, the command has its everyday flags, and the columns that it must have. Under `--help` it
/// has every flag, every column and examples.
fn for_planners(command: Command, columns: &str, all_columns: &str, examples: &str) -> Command {
    command
        .mut_args(|argument| {
            let is_everyday = argument.get_long().is_none_or(|flag| EVERYDAY_FLAGS.contains(&flag));
            argument.hide_short_help(!is_everyday)
        })
        .after_help(format!("{columns}\n\n--help has every flag, more columns and examples."))
        .after_long_help(format!("{all_columns}\n\nExamples:\n  {examples}"))
}
