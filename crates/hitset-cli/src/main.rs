//! The `hitset` command: arguments and wiring.

mod adversary;
mod arguments;
mod compare;
mod coverage;
mod failure;
mod inputs;
mod interrupt;
mod lattice;
mod optimum;
mod output;
mod progress;
mod run;
mod table;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use crate::arguments::{Arguments, Command};
use crate::failure::Failure;
use crate::output::{print, tell_message};

fn main() -> ExitCode {
    let outcome = match Arguments::parse().command {
        Command::Run(arguments) => run::run(&arguments),
        Command::Lattice(arguments) => lattice::run(&arguments),
        Command::Optimum(arguments) => optimum::run(&arguments),
        Command::Coverage(arguments) => coverage::run(&arguments),
        Command::Compare(arguments) => compare::run(&arguments),
        Command::Adversary(arguments) => adversary::run(&arguments),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "hitset", &mut script);
            print(&String::from_utf8_lossy(&script))
        }
    };
    let (message, status) = match outcome {
        Ok(()) | Err(Failure::ClosedPipe) => return ExitCode::SUCCESS,
        Err(Failure::Input(message)) => (message, 2),
        Err(Failure::Other(message)) => (message, 1),
    };
    tell_message("error", &message);
    ExitCode::from(status)
}
