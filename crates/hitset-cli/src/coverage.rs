//! `hitset coverage`.

use hitset_io::{write_results, write_results_header};
use hitset_plan::{Coverage, Served};

use crate::arguments;
use crate::failure::Result;
use crate::output::{Audience, Stdout, save_json, tell, tell_notes};

pub fn run(arguments: &arguments::Coverage) -> Result {
    let arguments::Coverage { state, format, summary, inputs } = arguments;
    inputs.check_outputs(state.as_deref(), &[summary])?;
    let (sources, mut bars) = inputs.sources(None)?;
    let mut coverage =
        Coverage::open(sources, state.as_deref(), &mut |progress| bars.show(progress))?;
    bars.clear();
    tell_notes(&coverage.take_notes());

    let (mut out, mut audience) = (Stdout::lock(), Audience::new(summary.is_some()));
    audience.write(|| write_results_header(&mut out, *format, &Served::COLUMNS))?;
    coverage.run(&mut |progress| bars.show(progress), |rows, sites| {
        let rows = rows.iter().map(|row| row.values(sites));
        audience.write(|| write_results(&mut out, *format, &Served::COLUMNS, rows))
    })?;
    bars.clear();
    coverage.lines().iter().for_each(|line| tell(line));
    tell_notes(&coverage.take_notes());
    summary.iter().try_for_each(|path| save_json(path, &coverage.to_json()))
}
