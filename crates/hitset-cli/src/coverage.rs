//! `hitset coverage`.

use hitset_io::{Output, write_results, write_results_header};
use hitset_plan::{Coverage, Served};

use crate::arguments;
use crate::failure::Result;
use crate::output::{Audience, Stdout, tell, tell_notes};

pub fn run(arguments: &arguments::Coverage) -> Result {
    let arguments::Coverage { state, format, inputs, results, assignments, refused } = arguments;
    let rows_file = assignments.as_deref().map(|path| (Output::Rows, path));
    inputs.check_outputs(state.as_deref(), &[], results.paths().chain(rows_file))?;
    let (sources, mut bars) = inputs.sources(None, refused.capacity)?;
    let sources = results.prepare(sources)?;
    let mut coverage =
        Coverage::open(sources, state.as_deref(), &mut |progress| bars.show(progress))?;
    bars.clear();
    inputs.tell(&coverage.take_readings());
    tell_notes(&coverage.take_notes());
    results.check(coverage.sites())?;

    bars.is_among_rows = true;
    let (mut out, mut audience) =
        (Stdout::lock(), Audience::new(results.paths().chain(rows_file).next().is_some()));
    audience.write(|| write_results_header(&mut out, *format, &Served::COLUMNS))?;
    coverage.run_saving(
        assignments.as_deref(),
        &mut |progress| bars.show(progress),
        |rows, sites| {
            let rows = rows.iter().map(|row| row.values(sites));
            audience.write(|| write_results(&mut out, *format, &Served::COLUMNS, rows))
        },
    )?;
    bars.clear();
    inputs.tell(&coverage.take_readings());
    let findings = coverage.findings();
    findings.lines().iter().for_each(|line| tell(line));
    tell_notes(&coverage.take_notes());
    results.save(&findings)
}
