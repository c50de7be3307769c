//! The `hitset` binary.

use std::process::ExitCode;

fn main() -> ExitCode {
    ExitCode::from(hitset_cli::main(std::env::args_os()))
}
