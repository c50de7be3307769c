//! `hitset optimum`.

use std::time::Instant;

use hitset_plan::{Instance, Question, save};

use crate::arguments::Optimum;
use crate::failure::Result;
use crate::interrupt;
use crate::output::{print, tell, tell_notes};

pub fn run(arguments: &Optimum) -> Result {
    let start = Instant::now();
    let Optimum {
        inputs,
        time_limit,
        max_sites,
        budget,
        curve,
        export,
        plot,
        open_sites,
        reporting,
    } = arguments;
    // The report of a budget shows what less would buy.
    let shows_curve = reporting.report.is_some() && (max_sites.is_some() || budget.is_some());
    let question = Question::new()
        .with_time_limit(*time_limit)
        .counting_from(start)
        .with_seed(inputs.seed)
        .with_max_sites(*max_sites)
        .with_budget(*budget)
        .with_curve(curve.is_some() || shows_curve);
    let limit = question.limit()?;
    inputs.check_outputs(None, &[export, curve, plot, open_sites, &reporting.report])?;
    export.iter().try_for_each(|path| save::check_model(path, limit))?;

    let (sources, mut bars) = inputs.sources(None)?;
    let sources = reporting.prepare(sources, open_sites.is_some())?;
    let instance = Instance::read(sources, &mut |progress| bars.show(progress))?;
    bars.clear();
    tell_notes(instance.notes());
    if let Some(path) = export {
        tell_notes(save::model(path, &instance, limit)?.as_slice());
    }

    bars.time_limit = time_limit.saturating_sub(start.elapsed());
    let optimum = instance
        .optimum(&question.stop_on(interrupt::flag()), &mut |progress| bars.show(progress))?;
    bars.clear();
    optimum.lines().iter().for_each(|line| tell(line));
    tell_notes(optimum.notes());
    tell_notes(&instance.notes_on_unreachable());
    if let Some((path, curve)) = curve.as_ref().zip(optimum.curve()) {
        save::curve(path, curve)?;
    }
    if let Some(path) = plot {
        save::text(path, &optimum.picture()?.to_svg())?;
    }
    if let Some(path) = open_sites {
        save::open_sites(path, instance.sites(), optimum.open_sites())?;
    }
    reporting.save(|tiles| optimum.report(tiles))?;
    print(&format!("{}\n", optimum.to_json()))
}
