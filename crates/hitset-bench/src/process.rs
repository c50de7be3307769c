//! Whole processes, from CSV files to a CSV file.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

use anyhow::{Context, Result, ensure};

use crate::data::Places;
use crate::measure::{peak_mib, race, table};
use crate::peers::{Answer, Kiddo, Peer};

/// The kiddo loop with the csv crate, reusing one record and parsing without serde.
pub fn peer(sites: &Path, requests: &Path) -> Result<()> {
    let open = |path| csv::ReaderBuilder::new().buffer_capacity(1 << 17).from_path(path);
    let mut record = csv::StringRecord::new();
    let (mut reader, mut ids, mut places) = (open(sites)?, Vec::new(), Vec::new());
    while reader.read_record(&mut record)? {
        ids.push(record[0].to_owned());
        places.push([record[1].parse()?, record[2].parse()?]);
    }
    let (mut reader, mut peer) = (open(requests)?, Kiddo::new(&places)?);
    let mut writer =
        csv::WriterBuilder::new().buffer_capacity(1 << 17).from_writer(std::io::stdout().lock());
    writer.write_record(["request", "status", "site", "opened"])?;
    while reader.read_record(&mut record)? {
        writer.write_record(
            match peer.serve::<false>(
                &places,
                [record[1].parse()?, record[2].parse()?],
                record[3].parse()?,
            )? {
                Answer::Covered(site) => [&record[0], "covered", &ids[site as usize], "0"],
                Answer::Opened(site) => [&record[0], "opened", &ids[site as usize], "1"],
                Answer::Unreachable => [&record[0], "unreachable", "", "0"],
            },
        )?;
    }
    Ok(writer.flush()?)
}

pub fn write_csv<const N: usize>(
    path: &Path,
    header: &str,
    rows: impl Iterator<Item = [f64; N]>,
) -> Result<()> {
    let mut out = BufWriter::new(File::create(path)?);
    write!(out, "{header}")?;
    for (id, row) in (1..).zip(rows) {
        write!(out, "\n{id}")?;
        row.iter().try_for_each(|value| write!(out, ",{value:.4}"))?;
    }
    writeln!(out)?;
    Ok(out.into_inner()?.sync_all()?)
}

/// Runs a command to its end, and returns its peak memory in MiB.
pub fn watch(command: &mut Command, output: &Path) -> Result<f64> {
    let mut child = command
        .stdout(File::create_new(output)?)
        .stderr(Stdio::null())
        .spawn()
        .with_context(|| format!("{command:?}"))?;
    let mut peak = f64::NAN;
    loop {
        if let Some(status) = child.try_wait()? {
            ensure!(status.success(), "{command:?} failed");
            std::fs::remove_file(output)?;
            return Ok(peak);
        }
        peak = peak_mib(child.id()).unwrap_or(peak);
        std::thread::sleep(Duration::from_millis(5));
    }
}

pub fn hitset_binary() -> Result<PathBuf> {
    Ok(std::env::current_exe()?.with_file_name(format!("hitset{}", std::env::consts::EXE_SUFFIX)))
}

pub fn run(count: usize) -> Result<()> {
    let folder = tempfile::tempdir()?;
    let [sites, requests, output] =
        ["sites.csv", "requests.csv", "out.csv"].map(|name| folder.path().join(name));
    let mut places = Places::uniform(count);
    write_csv(&sites, "id,x,y", (0..count).map(|_| places.place()))?;
    write_csv(&requests, "id,x,y,radius", (0..10 * count).map(|_| places.request()))?;
    let this = std::env::current_exe()?;
    let hitset = hitset_binary()?;
    let run = |program: &Path, verb: &str| {
        watch(Command::new(program).arg(verb).args([&sites, &requests]), &output)
    };
    let results = race([&|| run(&hitset, "run"), &|| run(&this, "peer")])?;
    table(
        &format!("Whole process: {count} sites, {} disks", 10 * count),
        &["program", "seconds", "peak MiB", "speed over the peer"],
    );
    for (name, (peak, seconds)) in ["`hitset run`", "kiddo and csv"].iter().zip(&results) {
        println!("| {name} | {seconds:.2} | {peak:.0} | {:.2} |", results[1].1 / seconds);
    }
    Ok(())
}
