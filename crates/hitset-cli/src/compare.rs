//! `hitset compare`.

use hitset_plan::{Instance, PlanOptions, Question};

use crate::arguments::Compare;
use crate::failure::Result;
use crate::output::{tell, tell_notes};
use crate::small_table;

pub fn run(arguments: &Compare) -> Result {
    let Compare { inputs, time_limit, format, planning, refused } = arguments;
    let (sources, mut bars) = inputs.sources(planning.forecast.as_deref(), refused.capacity)?;
    Instance::check_comparable(&sources)?;
    let instance =
        Instance::read(sources.searching_for(*time_limit), &mut |progress| bars.show(progress))?;
    bars.clear();
    inputs.tell(instance.readings());
    tell_notes(instance.notes());
    bars.time_limit = *time_limit;
    let question = Question::new().with_time_limit(*time_limit).with_seed(inputs.seed);
    let optimum = instance.optimum(&question, &mut |progress| bars.show(progress))?;
    bars.clear();
    let options = PlanOptions::new().with_seed(inputs.seed).with_effort(planning.effort);
    let comparison = instance.compare(&optimum, &options, &mut |progress| bars.show(progress))?;
    bars.clear();
    small_table::print(comparison.columns(), comparison.rows(), *format)?;
    optimum.findings().lines().iter().for_each(|line| tell(line));
    tell_notes(optimum.notes());
    tell_notes(comparison.notes());
    tell_notes(&instance.notes_on_unreachable());
    Ok(())
}
