//! The `hitset` command, for its binary and for the Python package that installs it too.

mod adversary;
mod arguments;
mod compare;
mod coverage;
mod failure;
mod help;
mod inputs;
mod interrupt;
mod lattice;
mod optimum;
mod output;
mod places;
mod progress;
mod reading;
mod results;
mod roads;
mod run;
mod small_table;
mod table;

use std::ffi::OsString;

use clap::FromArgMatches;

use crate::arguments::{Arguments, Command};
use crate::failure::Failure;
use crate::output::{print, tell_message};

/// Runs a command line, the program's name first, and gives the exit status. It prints, and may end the
/// process.
pub fn main(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let matches = help::command().get_matches_from(arguments);
    let arguments = Arguments::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let outcome = match arguments.command {
        Command::Run(arguments) => run::run(&arguments),
        Command::Lattice(arguments) => lattice::run(&arguments),
        Command::Optimum(arguments) => optimum::run(&arguments),
        Command::Coverage(arguments) => coverage::run(&arguments),
        Command::Compare(arguments) => compare::run(&arguments),
        Command::Table(arguments) => table::run(&arguments),
        Command::Adversary(arguments) => adversary::run(&arguments),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut help::command(), "hitset", &mut script);
            print(&String::from_utf8_lossy(&script))
        }
    };
    let (message, status) = match outcome {
        Ok(()) | Err(Failure::ClosedPipe) => return 0,
        Err(Failure::Input(message)) => (message, 2),
        Err(Failure::Other(message)) => (message, 1),
    };
    tell_message("error", &message);
    status
}
