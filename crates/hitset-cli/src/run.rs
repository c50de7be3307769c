//! `hitset run`.

use hitset_io::DecisionWriter;
use hitset_plan::{Plan, PlanOptions, Progress, save};

use crate::arguments::Run;
use crate::failure::Result;
use crate::output::{Audience, Stdout, tell_notes, tell_summary};

pub fn run(arguments: &Run) -> Result {
    let Run {
        algorithm,
        lean,
        format,
        inputs,
        open_sites,
        summary,
        plot,
        state,
        update_sites,
        planning,
        reporting,
    } = arguments;
    let files = [open_sites, summary, plot, state, &reporting.report];
    let forecast = planning.forecast.as_deref();
    inputs.check_outputs(forecast, &files)?;
    let (sources, mut bars) = inputs.sources(forecast)?;
    let options = PlanOptions::new()
        .with_method(*algorithm)
        .with_lean(*lean)
        .with_effort(planning.effort)
        .with_seed(inputs.seed)
        .with_state(state.clone())
        .with_update_sites(*update_sites);
    let mut plan =
        Plan::open(reporting.prepare(sources, open_sites.is_some())?, &options, &mut |progress| {
            bars.show(progress)
        })?;
    bars.clear();
    tell_notes(&plan.take_notes());
    if plot.is_some() && !plan.sites().has_places() {
        // The refusal comes now, and not after the work.
        plan.picture()?;
    }

    let mut writer = DecisionWriter::new(Stdout::lock(), *format);
    let mut audience = Audience::new(files.iter().any(|file| file.is_some()));
    audience.write(|| writer.write_header())?;
    let mut plan = plan.run(|batch, decisions, sites| {
        bars.show(Progress::Requests(batch.bytes_read()));
        audience.write(|| writer.write(batch, decisions, sites))
    })?;
    bars.clear();

    tell_notes(&plan.take_notes());
    tell_summary(&plan.summary(), summary.as_deref())?;
    if let Some(path) = open_sites {
        save::open_sites(path, plan.sites(), plan.open_sites())?;
    }
    if let Some(path) = plot {
        save::text(path, &plan.picture()?.to_svg())?;
    }
    reporting.save(|tiles| plan.report(tiles))
}
