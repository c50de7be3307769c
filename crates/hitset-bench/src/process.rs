//! The command against a user's own program, from files to a file.

use std::fs::File;
use std::io::{BufRead, BufReader, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

use anyhow::{Context, Result, ensure};

use crate::data::Places;
use crate::measure::{ROUNDS, peak_mib, table, timed};

pub fn write_lines(path: &Path, header: &str, rows: impl Iterator<Item = String>) -> Result<()> {
    let mut out = BufWriter::new(File::create(path)?);
    std::iter::once(header.to_owned()).chain(rows).try_for_each(|row| writeln!(out, "{row}"))?;
    Ok(out.into_inner()?.sync_all()?)
}

pub fn write_places(path: &Path, places: impl IntoIterator<Item = [f64; 2]>) -> Result<()> {
    write_lines(path, "x,y", places.into_iter().map(|[x, y]| format!("{x:.4},{y:.4}")))
}

/// What one run of a program came to.
#[derive(Clone, Copy)]
pub struct Outcome {
    pub seconds: f64,
    pub peak_mib: f64,
    opened: usize,
}

pub fn watch(program: &Path, arguments: &str, folder: &Path) -> Result<Outcome> {
    let output = folder.join("decisions.csv");
    let mut command = Command::new(program);
    command.current_dir(folder).args(arguments.split(' '));
    command.stdout(File::create_new(&output)?).stderr(Stdio::null());
    let (peak_mib, seconds) = timed(|| {
        let mut child = command.spawn().with_context(|| format!("{command:?}"))?;
        let mut peak = f64::NAN;
        loop {
            if let Some(status) = child.try_wait()? {
                ensure!(status.success(), "{command:?} failed");
                return Ok(peak);
            }
            peak = peak_mib(child.id()).unwrap_or(peak);
            std::thread::sleep(Duration::from_millis(5));
        }
    })?;
    let lines = BufReader::new(File::open(&output)?).lines().map_while(Result::ok);
    let opened = lines.filter(|line| line.contains(",opened,")).count();
    std::fs::remove_file(output)?;
    Ok(Outcome { seconds, peak_mib, opened })
}

pub fn hitset_binary() -> Result<PathBuf> {
    Ok(std::env::current_exe()?.with_file_name(format!("hitset{}", std::env::consts::EXE_SUFFIX)))
}

pub fn start_table(title: &str) {
    let columns = [
        "input",
        "effort",
        "`hitset run`, s",
        "peer, s",
        "speed over the peer",
        "sites over the peer's",
        "peak MiB",
    ];
    table(title, &columns);
}

/// Races `hitset run` at some efforts against a peer, in a folder that has their files. It prints a
/// row for each effort.
pub fn rows(input: &str, folder: &Path, ours: &str, efforts: &[&str], theirs: &str) -> Result<()> {
    let (this, hitset) = (std::env::current_exe()?, hitset_binary()?);
    let mut rivals = vec![(&this, format!("peer {theirs}"))];
    rivals.extend(efforts.iter().map(|effort| (&hitset, format!("run {ours} --effort {effort}"))));
    let run_all = || -> Result<Vec<_>> {
        rivals.iter().map(|(program, arguments)| watch(program, arguments, folder)).collect()
    };
    let mut best = run_all()?;
    for _ in 1..ROUNDS {
        for (best, again) in best.iter_mut().zip(run_all()?) {
            best.seconds = best.seconds.min(again.seconds);
        }
    }
    let peer = best[0];
    for (effort, Outcome { seconds, peak_mib, opened }) in efforts.iter().zip(&best[1..]) {
        let (speed, share) = (peer.seconds / seconds, *opened as f64 / peer.opened as f64);
        println!(
            "| {input} | `{effort}` | {seconds:.2} | {:.2} | {speed:.2} | {share:.3} | {peak_mib:.0} |",
            peer.seconds
        );
    }
    Ok(())
}

pub fn run(count: usize) -> Result<()> {
    let (folder, mut places) = (tempfile::tempdir()?, Places::uniform(count));
    write_places(&folder.path().join("sites"), places.sites(count))?;
    let disks = (0..10 * count).map(|_| places.request());
    let disks = disks.map(|[x, y, radius]| format!("{x:.4},{y:.4},{radius:.2}"));
    write_lines(&folder.path().join("requests"), "x,y,radius", disks)?;
    start_table("The command on disks");
    let input = format!("{count} sites, {} disks", 10 * count);
    rows(&input, folder.path(), "sites requests", &["normal"], "disks sites requests")
}
