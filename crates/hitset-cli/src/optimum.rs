//! `hitset optimum`.

use std::path::Path;
use std::time::Instant;

use hitset::cover::Limit;
use hitset_io::{
    Format, write_budget_lp, write_hgr, write_lp, write_results, write_results_header,
};
use hitset_plan::{Curve, Instance, Question};

use crate::arguments::Optimum;
use crate::failure::{Failure, Result};
use crate::interrupt;
use crate::output::{note, print, save, save_open_sites, save_text, tell, tell_notes};

pub fn run(arguments: &Optimum) -> Result {
    let start = Instant::now();
    let Optimum { inputs, time_limit, max_sites, budget, curve, export, plot, open_sites } =
        arguments;
    let question = Question::new()
        .with_time_limit(*time_limit)
        .counting_from(start)
        .with_seed(inputs.seed)
        .with_max_sites(*max_sites)
        .with_budget(*budget)
        .with_curve(curve.is_some());
    let limit = question.limit()?;
    inputs.check_outputs(None, &[export, curve, plot, open_sites])?;
    let is_lp = export.as_deref().map(|path| is_lp(path, limit)).transpose()?;

    let (sources, mut bars) = inputs.sources(None)?;
    let sources = sources.keeping_columns(open_sites.is_some());
    let instance = Instance::read(sources, &mut |progress| bars.show(progress))?;
    bars.clear();
    tell_notes(instance.notes());
    if let Some((path, is_lp)) = export.as_ref().zip(is_lp) {
        save_model(path, is_lp, &instance, limit)?;
    }

    bars.time_limit = time_limit.saturating_sub(start.elapsed());
    let optimum = instance
        .optimum(&question.stop_on(interrupt::flag()), &mut |progress| bars.show(progress))?;
    bars.clear();
    optimum.lines().iter().for_each(|line| tell(line));
    tell_notes(optimum.notes());
    tell_notes(&instance.notes_on_unreachable());
    if let Some((path, curve)) = curve.as_ref().zip(optimum.curve()) {
        save_curve(path, curve)?;
    }
    if let Some(path) = plot {
        save_text(path, &optimum.picture()?.to_svg())?;
    }
    if let Some(path) = open_sites {
        save_open_sites(path, instance.sites(), optimum.open_sites())?;
    }
    print(&format!("{}\n", optimum.to_json()))
}

fn is_lp(path: &Path, limit: Option<Limit>) -> Result<bool> {
    match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
        Some("lp") => Ok(true),
        Some("hgr") if limit.is_some() => {
            Err(Failure::input("the .hgr format has no weights or limits; export to .lp"))
        }
        Some("hgr") => Ok(false),
        _ => Err(Failure::input("--export takes a file that ends in .lp or .hgr")),
    }
}

fn save_model(path: &Path, is_lp: bool, instance: &Instance, limit: Option<Limit>) -> Result {
    let system = instance.system()?;
    if !is_lp && system.needs().any(|need| need > 1) {
        return Err(Failure::input("the .hgr format has no needs; export to .lp"));
    }
    if !is_lp && instance.sites().sites().costs_differ() {
        note("the .hgr format has no costs, so they are left out; .lp keeps them");
    }
    save(path, |out| match limit {
        Some(limit) => write_budget_lp(out, &system, limit),
        None if is_lp => write_lp(out, &system),
        None => write_hgr(out, &system),
    })
}

fn save_curve(path: &Path, curve: &Curve) -> Result {
    let is_json = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("jsonl"));
    let format = if is_json { Format::JsonLines } else { Format::Csv };
    save(path, |out| {
        write_results_header(out, format, curve.columns())?;
        write_results(out, format, curve.columns(), curve.rows())
    })
}
