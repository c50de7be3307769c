//! Real places: those that figures are reported on, and those that constants are fitted on.

use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::Result;
use hitset::cover::{Search, SetSystem};
use hitset::forecast::{Forecast, Planner};
use hitset::{Algorithm, Auto, Range, SiteSet, Sites, Solver};
use hitset_io::{Input, RequestOptions, Requests, SiteTable, parse_template};

const FITTING: [&str; 4] = ["br-airports", "es-disks", "ro-disks", "gb-squares"];

pub struct Workload {
    /// Its row of `reference.csv`, which starts with its name and its options.
    pub reference: csv::StringRecord,
    pub sites: Sites,
    pub ranges: Vec<Range>,
}

pub fn fixtures(folder: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../fixtures").join(folder)
}

fn load(folder: &Path, reference: csv::StringRecord) -> Result<Workload> {
    let input = |kind: &str| Input::open(folder.join(format!("{}.{kind}.csv", &reference[0])));
    let options = RequestOptions::default()
        .with_radius(reference[1].strip_prefix("--radius ").map(str::parse).transpose()?)
        .with_template(reference[1].strip_prefix("--template ").map(parse_template).transpose()?);
    let (site_table, mut ranges) = (SiteTable::read(input("sites")?)?, Vec::new());
    for batch in Requests::among(&site_table, input("requests")?, options)? {
        ranges.extend_from_slice(batch?.ranges());
    }
    Ok(Workload { reference, sites: site_table.sites().clone(), ranges })
}

pub fn for_reports() -> Result<Vec<Workload>> {
    let folder = fixtures("workloads");
    csv::Reader::from_path(folder.join("reference.csv"))?
        .into_records()
        .map(|row| load(&folder, row?))
        .collect()
}

pub fn for_fitting() -> Result<Vec<Workload>> {
    FITTING.iter().map(|name| load(&fixtures("fitting"), vec![name, ""].into())).collect()
}

/// `auto` as the command runs it with no forecast, among as few sites as these workloads have.
pub fn default_auto() -> Auto {
    Auto::with_heuristic(Planner::new(Forecast::new()).cautious(), 0)
}

pub fn cost(sites: &Sites, ranges: &[Range], algorithm: impl Algorithm) -> Result<f64> {
    let mut solver = Solver::new(sites.clone(), algorithm);
    ranges.iter().try_for_each(|range| solver.serve(range).map(drop))?;
    Ok(solver.tally().cost())
}

pub fn hindsight(
    sites: &Sites,
    ranges: &[Range],
    time_limit: Duration,
) -> Result<hitset::cover::Hindsight> {
    let (mut system, closed) = (SetSystem::over(sites), SiteSet::new(sites.clone()));
    ranges.iter().try_for_each(|range| system.push_range(&closed, range).map(drop))?;
    Ok(Search::new().time_limit(time_limit).run(&system))
}

pub fn geometric_mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let logarithms: Vec<_> = values.into_iter().map(f64::ln).collect();
    (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp()
}
