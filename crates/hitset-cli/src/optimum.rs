//! `hitset optimum`.

use std::path::PathBuf;
use std::time::Instant;

use hitset_io::Output;
use hitset_plan::save::Export;
use hitset_plan::{Instance, Question, save};

use crate::arguments::Optimum;
use crate::failure::Result;
use crate::interrupt;
use crate::output::{print, tell, tell_notes};

pub fn run(arguments: &Optimum) -> Result {
    let start = Instant::now();
    let Optimum {
        inputs, time_limit, max_sites, budget, curve, export, results, assignments, ..
    } = arguments;
    // The report of a budget shows what less would buy.
    let shows_curve = results.report.is_some() && (max_sites.is_some() || budget.is_some());
    let question = Question::new()
        .with_time_limit(*time_limit)
        .counting_from(start)
        .with_seed(inputs.seed)
        .with_max_sites(*max_sites)
        .with_budget(*budget)
        .minimizing(arguments.minimize)
        .with_target(arguments.target)
        .preferring(arguments.prefer)
        .splitting(arguments.split)
        .with_curve(curve.is_some() || shows_curve)
        .with_time_for_a_report(results.report.is_some());
    question.check()?;
    let rows_files =
        [curve, assignments].into_iter().flatten().map(|path| (Output::Rows, path.as_path()));
    let key = export.as_deref().map(Export::key_of);
    let model_files: Vec<_> = [export, &key].into_iter().flatten().map(PathBuf::as_path).collect();
    inputs.check_outputs(None, &model_files, rows_files.chain(results.paths()))?;
    let export = export.as_deref().map(|path| Export::new(path, &question)).transpose()?;

    let (sources, mut bars) = inputs.sources(None, arguments.capacity)?;
    let sources = question.prepare(results.prepare(sources)?)?;
    let instance = Instance::read(sources, &mut |progress| bars.show(progress))?;
    bars.clear();
    inputs.tell(instance.readings());
    tell_notes(instance.notes());
    results.check(instance.sites())?;
    if let Some(export) = export {
        tell_notes(export.before_the_search(&instance)?.as_slice());
    }

    bars.time_limit = question.time_left(&instance);
    let optimum = instance
        .optimum(&question.clone().stop_on(interrupt::flag()), &mut |progress| {
            bars.show(progress)
        })?;
    bars.clear();
    let findings = optimum.findings();
    findings.lines().iter().for_each(|line| tell(line));
    tell_notes(optimum.notes());
    tell_notes(&instance.notes_on_unreachable());
    if let Some((path, curve)) = curve.as_ref().zip(findings.curve()) {
        save::curve(path, curve)?;
    }
    assignments.iter().try_for_each(|path| save::assignments(path, findings))?;
    export.iter().try_for_each(|export| export.after_the_search(&optimum))?;
    results.save(findings)?;
    print(&format!("{}\n", findings.to_json()))
}
