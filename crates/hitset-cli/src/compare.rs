//! `hitset compare`.

use std::time::Instant;

use hitset::{Algorithm, Method, Solver};
use serde_json::{Value, json};

use crate::arguments::Compare;
use crate::failure::{Result, note, tell};
use crate::hindsight::{Whole, describe};
use crate::run::build;
use crate::summary::rounded;
use crate::table;

const COLUMNS: [&str; 9] = [
    "algorithm",
    "form",
    "opened",
    "cost",
    "ratio_to_best",
    "ratio_to_bound",
    "fallbacks",
    "seconds",
    "guarantee",
];

pub fn run(arguments: &Compare) -> Result {
    let Compare { instance, time_limit, format } = arguments;
    let whole = Whole::read(instance, true)?;
    let best = whole.search(*time_limit, instance.seed);
    let thousandths = |value: f64| json!((value * 1e3).round() / 1e3);
    let ratio = |cost: f64, to: f64| if cost == 0.0 { json!(1.0) } else { thousandths(cost / to) };
    let (mut rows, mut blind_to_costs) = (Vec::<[Value; 9]>::new(), Vec::new());
    for method in Method::all().filter(|method| method.fits(&whole.ranges, &whole.open)) {
        let forms: &[_] = match method.name() {
            "auto" => &["guarded"],
            "nearest" => &["baseline"],
            _ => &["published", "lean"],
        };
        for &form in forms {
            let start = Instant::now();
            let mut solver =
                Solver::with_open(whole.open.clone(), build(method, form == "lean", instance.seed));
            whole.ranges.iter().try_for_each(|range| solver.serve(range).map(drop))?;
            let (tally, seconds) = (solver.tally(), start.elapsed().as_secs_f64());
            rows.push([
                json!(method.name()),
                json!(form),
                json!(tally.opened()),
                rounded(tally.cost()),
                ratio(tally.cost(), best.cost()),
                ratio(tally.cost(), best.lower_bound()),
                json!(tally.fallbacks()),
                thousandths(seconds),
                json!(solver.guarantee().to_string()),
            ]);
        }
        blind_to_costs.extend((!method.build(0).uses_costs()).then_some(method.name()));
    }
    table::print(&COLUMNS, &rows, *format)?;
    tell(&describe(&best));
    if whole.table.sites().costs_differ() {
        note(&format!(
            "these ignore the sites' costs, and their bounds are on the number of sites: {}",
            blind_to_costs.join(", ")
        ));
    }
    whole.unreachable.tell(&whole.table, whole.requests);
    Ok(())
}
