//! The questions that are answered in one call: the optimum, today's coverage and the comparison.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use hitset_plan::save::Export;
use hitset_plan::{Coverage, Instance, PlanError, Question};
use pyo3::prelude::*;
use serde_json::json;

use crate::answer::Answer;
use crate::errors::{parsed, warnings};
use crate::plan::Choosing;
use crate::request_columns::RequestColumns;
use crate::setup::Setup;
use crate::source::{Source, optional};
use crate::watch::{Watch, watched, watched_partly};

/// The keywords of a search.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Asked {
    time_limit: f64,
    seed: u64,
    max_sites: Option<usize>,
    budget: Option<f64>,
    minimize: Option<String>,
    target: Option<String>,
    prefer: String,
    split: bool,
    curve: bool,
    has_report: bool,
    export: Option<PathBuf>,
}

fn duration(seconds: f64) -> Duration {
    Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)
}

fn search(seconds: f64, seed: u64, watch: &Watch) -> Question {
    Question::new().with_time_limit(duration(seconds)).with_seed(seed).stop_on(watch.stop.clone())
}

/// The answer, its warnings, and the exception that cut the search short if one did.
#[pyfunction]
pub fn optimum(
    show: &Bound<PyAny>,
    setup: &Setup,
    requests: Option<&Source>,
    asked: Asked,
) -> PyResult<(Answer, Vec<String>, Option<PyErr>)> {
    let (measure, target) =
        (optional("minimize", asked.minimize)?, optional("target", asked.target)?);
    let preference = parsed("prefer", &asked.prefer, str::parse)?;
    let ((answer, notes), interruption) = watched_partly(show, |watch| {
        let progress = &mut |progress| watch.progress(progress);
        let question = search(asked.time_limit, asked.seed, watch)
            .counting_from(Instant::now())
            .with_max_sites(asked.max_sites)
            .with_budget(asked.budget)
            .minimizing(measure)
            .with_target(target)
            .preferring(preference)
            .splitting(asked.split)
            .with_curve(asked.curve)
            .with_time_for_a_report(asked.has_report);
        question.check()?;
        let export =
            asked.export.as_deref().map(|path| Export::new(path, &question)).transpose()?;
        let instance = Instance::read(question.prepare(setup.whole_sources(requests)?)?, progress)?;
        let mut notes = [instance.notes(), &instance.notes_on_unreachable()].concat();
        if let Some(export) = export {
            notes.extend(export.before_the_search(&instance)?);
        }
        let optimum = instance.optimum(&question, progress)?;
        export.iter().try_for_each(|export| export.after_the_search(&optimum))?;
        notes.extend_from_slice(optimum.notes());
        Ok((Answer::of(optimum.into_findings()), warnings(&notes)))
    })?;
    Ok((answer, notes, interruption))
}

/// The answer, its rows and its warnings.
#[pyfunction]
pub fn coverage(
    show: &Bound<PyAny>,
    setup: &Setup,
    requests: Option<&Source>,
    state: Option<PathBuf>,
    assignments: Option<PathBuf>,
) -> PyResult<(Answer, RequestColumns, Vec<String>)> {
    watched(show, |watch| {
        let progress = &mut |progress| watch.progress(progress);
        let mut coverage =
            Coverage::open(setup.whole_sources(requests)?, state.as_deref(), progress)?;
        let mut rows = RequestColumns::new(setup.names_requests(requests));
        coverage.run_saving(assignments.as_deref(), progress, |batch, _| {
            batch.iter().for_each(|served| rows.push_served(served));
            Ok::<(), PlanError>(())
        })?;
        let (rows, notes) = (rows.among(coverage.sites()), warnings(&coverage.take_notes()));
        Ok((Answer::of(coverage.findings()), rows, notes))
    })
}

/// The columns, the rows and the cover in hindsight as JSON, and the warnings.
#[pyfunction]
pub fn compare(
    show: &Bound<PyAny>,
    setup: &Setup,
    requests: Option<&Source>,
    choosing: Choosing,
    time_limit: f64,
) -> PyResult<(String, Vec<String>)> {
    let options = choosing.options()?;
    watched(show, |watch| {
        let progress = &mut |progress| watch.progress(progress);
        let sources = setup.whole_sources(requests)?.searching_for(duration(time_limit));
        Instance::check_comparable(&sources)?;
        let instance = Instance::read(sources, progress)?;
        let optimum = instance.optimum(&search(time_limit, choosing.seed, watch), progress)?;
        let comparison = instance.compare(&optimum, &options, progress)?;
        let notes = [
            instance.notes(),
            optimum.notes(),
            comparison.notes(),
            &instance.notes_on_unreachable(),
        ]
        .concat();
        Ok((
            json!([comparison.columns(), comparison.rows(), optimum.to_json()]).to_string(),
            warnings(&notes),
        ))
    })
}
