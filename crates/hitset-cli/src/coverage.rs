//! `hitset coverage`.

use hitset_io::{write_results, write_results_header};
use hitset_plan::{Coverage, Served, save};

use crate::arguments;
use crate::failure::Result;
use crate::output::{Audience, Stdout, tell, tell_notes};

pub fn run(arguments: &arguments::Coverage) -> Result {
    let arguments::Coverage { state, format, summary, inputs, reporting } = arguments;
    inputs.check_outputs(state.as_deref(), &[summary, &reporting.report])?;
    let (sources, mut bars) = inputs.sources(None)?;
    let sources = reporting.prepare(sources, false)?;
    let mut coverage =
        Coverage::open(sources, state.as_deref(), &mut |progress| bars.show(progress))?;
    bars.clear();
    tell_notes(&coverage.take_notes());

    let (mut out, mut audience) =
        (Stdout::lock(), Audience::new(summary.is_some() || reporting.report.is_some()));
    audience.write(|| write_results_header(&mut out, *format, &Served::COLUMNS))?;
    coverage.run(&mut |progress| bars.show(progress), |rows, sites| {
        let rows = rows.iter().map(|row| row.values(sites));
        audience.write(|| write_results(&mut out, *format, &Served::COLUMNS, rows))
    })?;
    bars.clear();
    coverage.lines().iter().for_each(|line| tell(line));
    tell_notes(&coverage.take_notes());
    summary.iter().try_for_each(|path| save::json(path, &coverage.to_json()))?;
    reporting.save(|tiles| coverage.report(tiles))
}
