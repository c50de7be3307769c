//! `hitset run`.

use hitset_io::DecisionWriter;
use hitset_plan::{Plan, PlanOptions, Progress};

use crate::arguments::Run;
use crate::failure::Result;
use crate::output::{Audience, Stdout, report, save_open_sites, save_text, tell_notes};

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
    } = arguments;
    let files = [open_sites, summary, plot, state];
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
        Plan::open(sources.keeping_columns(open_sites.is_some()), &options, &mut |progress| {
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
    report(&plan.summary(), summary.as_deref())?;
    if let Some(path) = open_sites {
        save_open_sites(path, plan.sites(), plan.open_sites())?;
    }
    plot.iter().try_for_each(|path| save_text(path, &plan.picture()?.to_svg()))
}
