//! Opens a stored plan, and brings a solver up to its last opening.

use std::path::Path;

use hitset::{Reach, SiteId};
use hitset_io::{RequestOptions, SiteTable};
use hitset_store::{Opening, Settings, Store};

use crate::engine::Engine;
use crate::{PlanError, PlanOptions};

fn settings(
    table: &SiteTable,
    reach: &RequestOptions,
    options: &PlanOptions,
) -> Result<Settings, PlanError> {
    let open = table.open_at_start();
    let of_sites = |cost: &dyn Fn(SiteId) -> f64| {
        Settings::of_stated(&open, table.stated_points(), cost, |site| table.id(site))
    };
    let mut settings = of_sites(&|site| table.sites().cost(site))
        .with("algorithm", options.method_name())
        .with("lean", options.is_lean())
        .with("seed", options.seed);
    // Version 1 took the costs of open sites as the file has them.
    if let Some(costs) = table.stated_costs() {
        settings = settings.or_sites_of(of_sites(&|site| costs[site.index()]));
    }
    if let Some(radius) = reach.radius() {
        settings = settings.with("radius", radius);
    }
    if let Some(limit) = reach.within() {
        settings = settings.with("within", limit);
    }
    if let Some(template) = reach.template() {
        settings = settings.with_template(template);
    }
    if let Some(conversion) = table.conversion() {
        settings = settings.with_conversion(&conversion);
    }
    if let Some(travel) = table.travel() {
        settings = settings.with_table(travel.rows());
    }
    Ok(match table.areas() {
        Some(areas) => settings.with_areas(areas)?,
        None => settings,
    })
}

pub(crate) fn resume(
    path: &Path,
    table: &SiteTable,
    reach: &RequestOptions,
    options: &PlanOptions,
    engine: &mut Engine,
) -> Result<(Store, Vec<Opening<Reach>>), PlanError> {
    let store = Store::open(path, settings(table, reach, options)?)?;
    let history = store.reach_history()?;
    for opening in &history {
        engine.replay(opening.range(), opening.sites()).map_err(|error| {
            let (file, request) = (path.display(), opening.request());
            PlanError::input(format!(
                "{file}: the state file is damaged at request {request:?}: {error}"
            ))
        })?;
    }
    Ok((store, history))
}
