//! `hitset run`.

use hitset_io::DecisionWriter;
use hitset_plan::{Plan, PlanOptions, Progress};

use crate::arguments::Run;
use crate::failure::Result;
use crate::output::{Audience, Stdout, tell, tell_notes};

pub fn run(arguments: &Run) -> Result {
    let Run { algorithm, lean, format, inputs, state, update_sites, planning, results, refused } =
        arguments;
    let forecast = planning.forecast.as_deref();
    inputs.check_outputs(forecast, state.as_deref().as_slice(), results.paths())?;
    let (sources, mut bars) = inputs.sources(forecast, refused.capacity)?;
    let options = PlanOptions::new()
        .with_method(*algorithm)
        .with_lean(*lean)
        .with_effort(planning.effort)
        .with_seed(inputs.seed)
        .with_state(state.clone())
        .with_update_sites(*update_sites);
    let mut plan =
        Plan::open(results.prepare(sources)?, &options, &mut |progress| bars.show(progress))?;
    bars.clear();
    inputs.tell(&plan.take_readings());
    tell_notes(&plan.take_notes());
    results.check(plan.sites())?;

    bars.is_among_rows = true;
    let mut writer = DecisionWriter::new(Stdout::lock(), *format);
    let mut audience = Audience::new(state.is_some() || results.paths().next().is_some());
    audience.write(|| writer.write_header())?;
    let mut plan = plan.run(|batch, decisions, sites| {
        bars.show(Progress::of_batch(batch));
        audience.write(|| writer.write(batch, decisions, sites))
    })?;
    bars.clear();

    inputs.tell(&plan.take_readings());
    tell_notes(&plan.take_notes());
    let findings = plan.findings()?;
    findings.lines().iter().for_each(|line| tell(line));
    tell_notes(&plan.closing_notes());
    results.save(&findings)
}
