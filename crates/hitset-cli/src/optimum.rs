//! `hitset optimum`.

use std::path::Path;
use std::time::Instant;

use hitset_io::{write_hgr, write_lp};
use hitset_plan::Instance;

use crate::arguments::Optimum;
use crate::failure::{Failure, Result};
use crate::output::{note, print, save, save_open_sites, save_text, tell, tell_notes};

pub fn run(arguments: &Optimum) -> Result {
    let start = Instant::now();
    let Optimum { inputs, time_limit, export, plot, open_sites } = arguments;
    inputs.check_outputs(None, &[export, plot, open_sites])?;
    let is_lp = export.as_deref().map(is_lp).transpose()?;
    let (sources, mut bars) = inputs.sources(None)?;
    let instance =
        Instance::read(sources.keeping_columns(open_sites.is_some()), &mut |progress| {
            bars.show(progress)
        })?;
    bars.clear();
    tell_notes(instance.notes());
    if let Some((path, is_lp)) = export.as_ref().zip(is_lp) {
        if !is_lp && instance.sites().sites().costs_differ() {
            note("the .hgr format has no costs, so they are left out; .lp keeps them");
        }
        let write = if is_lp { write_lp } else { write_hgr };
        let system = instance.system()?;
        save(path, |out| write(out, &system))?;
    }

    bars.time_limit = time_limit.saturating_sub(start.elapsed());
    let optimum =
        instance.optimum(bars.time_limit, inputs.seed, &mut |progress| bars.show(progress));
    bars.clear();
    tell(&optimum.title());
    tell_notes(&instance.notes_on_unreachable());
    if let Some(path) = plot {
        save_text(path, &optimum.picture()?.to_svg())?;
    }
    if let Some(path) = open_sites {
        save_open_sites(path, instance.sites(), optimum.open_sites())?;
    }
    print(&format!("{}\n", optimum.to_json()))
}

fn is_lp(path: &Path) -> Result<bool> {
    match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
        Some("lp") => Ok(true),
        Some("hgr") => Ok(false),
        _ => Err(Failure::input("--export takes a file that ends in .lp or .hgr")),
    }
}
