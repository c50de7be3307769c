//! The project's chores, as `cargo xtask NAME`.

mod figures;
mod folder;
mod inputs;
mod population;

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};
use clap::Parser;

#[derive(Parser)]
enum Task {
    /// Regenerates the generated inputs and the snapshots of decisions on them.
    Fixtures {
        /// Changes nothing, and fails if anything would change.
        #[arg(long)]
        check: bool,
    },
    /// Redraws the figures in the docs.
    Figures {
        /// Changes nothing, and fails if anything would change.
        #[arg(long)]
        check: bool,
    },
    /// Builds for release and runs the benchmarks, passing on any arguments.
    Bench {
        #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
        arguments: Vec<String>,
    },
}

fn in_root(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

fn cargo(arguments: &str, adjust: impl FnOnce(&mut Command) -> &mut Command) -> Result<()> {
    let mut command = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
    ensure!(
        adjust(command.current_dir(in_root(".")).args(arguments.split(' '))).status()?.success(),
        "cargo {arguments} failed"
    );
    Ok(())
}

/// Has the snapshot tests write into an empty folder, so that stale snapshots show up too.
fn snapshots() -> Result<folder::Files> {
    let scratch = tempfile::tempdir()?;
    cargo("test --quiet --workspace --test snapshots", |command| {
        command
            .env("HITSET_SNAPSHOTS", scratch.path())
            .env("INSTA_UPDATE", "always")
            .env("INSTA_OUTPUT", "none")
    })?;
    folder::read(scratch.path())
}

fn main() -> Result<()> {
    match Task::parse() {
        Task::Fixtures { check } => {
            folder::update("fixtures/generated", &inputs::all()?, check)?;
            folder::update("fixtures/helsinki-people", &population::all()?, check)?;
            folder::update("crates/hitset-cli/tests/snapshots", &snapshots()?, check)
        }
        Task::Figures { check } => folder::update("docs/figures", &figures::all()?, check),
        Task::Bench { arguments } => {
            cargo("build --release --package hitset-cli", |command| command)?;
            cargo("run --release --package hitset-bench --", |command| command.args(arguments))
        }
    }
}
