//! `hitset optimum`.

use std::time::Instant;

use hitset_io::Output;
use hitset_plan::{Instance, Question, save};

use crate::arguments::Optimum;
use crate::failure::Result;
use crate::interrupt;
use crate::output::{print, tell, tell_notes};

pub fn run(arguments: &Optimum) -> Result {
    let start = Instant::now();
    let Optimum { inputs, time_limit, max_sites, budget, curve, export, results } = arguments;
    // The report of a budget shows what less would buy.
    let shows_curve = results.report.is_some() && (max_sites.is_some() || budget.is_some());
    let question = Question::new()
        .with_time_limit(*time_limit)
        .counting_from(start)
        .with_seed(inputs.seed)
        .with_max_sites(*max_sites)
        .with_budget(*budget)
        .with_curve(curve.is_some() || shows_curve)
        .with_time_for_a_report(results.report.is_some());
    question.check()?;
    let curve_file = curve.as_deref().map(|path| (Output::Rows, path));
    inputs.check_outputs(None, export.as_deref(), curve_file.into_iter().chain(results.paths()))?;
    export.iter().try_for_each(|path| save::check_export(path, &question))?;

    let (sources, mut bars) = inputs.sources(None)?;
    let sources = results.prepare(sources)?.searching_for(*time_limit);
    let instance = Instance::read(sources, &mut |progress| bars.show(progress))?;
    bars.clear();
    inputs.tell(instance.readings());
    tell_notes(instance.notes());
    results.check(instance.sites())?;
    if let Some(path) = export {
        tell_notes(save::export(path, &instance, &question)?.as_slice());
    }

    bars.time_limit =
        time_limit.saturating_sub(start.elapsed().saturating_sub(instance.routing_time()));
    let optimum = instance
        .optimum(&question.stop_on(interrupt::flag()), &mut |progress| bars.show(progress))?;
    bars.clear();
    let findings = optimum.findings();
    findings.lines().iter().for_each(|line| tell(line));
    tell_notes(optimum.notes());
    tell_notes(&instance.notes_on_unreachable());
    if let Some((path, curve)) = curve.as_ref().zip(findings.curve()) {
        save::curve(path, curve)?;
    }
    results.save(findings)?;
    print(&format!("{}\n", findings.to_json()))
}
