//! Measures hitset beside the obvious rule, and prints the tables of `docs/performance.md`.

mod cases;
mod data;
mod fit;

mod library;
mod measure;
mod peers;
mod process;
mod programs;
mod quality;
mod reach;
mod roads;
mod scaling;
mod starting;
mod workloads;

use anyhow::Result;
use clap::{Parser, Subcommand};

/// Runs one benchmark, or all of them. The `hitset` binary must lie beside this one.
#[derive(Parser)]
struct Arguments {
    /// Divides every size by this, for a quick check that the benchmarks run.
    #[arg(long, default_value_t = 1, global = true, value_parser = clap::value_parser!(u32).range(1..=1000))]
    shrink: u32,
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    /// Sites opened on the real workloads, online and in hindsight.
    Quality,
    /// Fits a heuristic's constants on `fixtures/fitting`, or scores settings such as haste=3,novelty=2.
    Fit { heuristic: fit::Heuristic, trials: Vec<String> },
    /// The library against the loops on kiddo and rstar.
    Library,
    /// The whole process against the loop on kiddo and csv.
    Process,
    /// The command on service areas, polygons and a long table, against a loop for each.
    Reach,
    /// Each command by road on a grid of streets, and on a tenth of it.
    Roads,
    /// The optimum on a large population grid, and with sites anywhere.
    Starting,
    /// Time and memory of every algorithm at two sizes, and the BBD tree's build.
    Scaling,
    /// `auto` on very many sites.
    Huge {
        #[arg(default_value_t = 10)]
        millions: usize,
    },
    /// The peer's whole process.
    #[command(hide = true, subcommand)]
    Peer(programs::Program),
    /// One row of the scaling table, in a process of its own so that its memory can be told.
    #[command(hide = true)]
    One { case: usize, sites: usize },
}

fn main() -> Result<()> {
    let Arguments { shrink, command } = Arguments::parse();
    let sites = 1_000_000 / shrink as usize;
    let all = || {
        vec![
            Command::Quality,
            Command::Library,
            Command::Process,
            Command::Reach,
            Command::Roads,
            Command::Starting,
            Command::Scaling,
            Command::Huge { millions: 10 },
        ]
    };
    for command in command.map_or_else(all, |one| vec![one]) {
        match command {
            Command::Quality => quality::run(shrink)?,

            Command::Fit { heuristic, trials } => fit::run(heuristic, &trials)?,
            Command::Library => library::run(sites)?,
            Command::Process => process::run(sites)?,
            Command::Reach => reach::run(sites)?,
            Command::Roads => roads::run(sites)?,
            Command::Starting => starting::run(sites)?,
            Command::Scaling => scaling::run(sites)?,
            Command::Huge { millions } => scaling::huge(millions * sites)?,
            Command::Peer(program) => program.run()?,
            Command::One { case, sites } => scaling::one(case, sites)?,
        }
    }
    Ok(())
}
