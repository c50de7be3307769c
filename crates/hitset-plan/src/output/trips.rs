//! How far the requests travel and what each site takes, as fields, a line and columns.

use hitset_assign::{order_of_building, sole_weights};
use hitset_io::{SiteFigures, SiteTable};
use hitset_message::figures::{json_number, percent, rounded};
use hitset_model::{Answer, Objective};
use serde_json::json;

use super::Wording;
use crate::PlanError;

/// Adds the trips to an answer's fields and lines, if it has counted them.
pub(super) fn add_to(wording: &mut Wording, answer: &Answer, site_table: &SiteTable) {
    let Some(journeys) = answer.journeys() else { return };
    wording.fields["mean_distance"] = json!(journeys.mean().map(json_number));
    wording.fields["worst_distance"] = json!(journeys.worst().map(json_number));
    let is_of_covering = answer.allocation().is_none()
        && !matches!(answer.objective(), Some(Objective::LeastTravel { .. }));
    if is_of_covering {
        wording.fields["backup_weight"] = json_number(journeys.backup_weight());
    }
    if let Some((mean, worst)) = journeys.mean().zip(journeys.worst()) {
        let unit = site_table.unit_of_trips().map_or(String::new(), |unit| format!(" {unit}"));
        let backup = format!(
            "; {} have a further site in reach",
            percent(answer.count().share(journeys.backup_weight()))
        );
        wording.lines.push(format!(
            "trips: mean {}, worst {}{unit}{}",
            rounded(mean),
            rounded(worst),
            if is_of_covering { &backup } else { "" }
        ));
    }
}

/// The columns that an answer adds to its open sites. An online plan has none, and today's sites no rank.
pub(super) fn site_figures(answer: &Answer) -> Result<SiteFigures, PlanError> {
    let (Some(journeys), open) = (answer.journeys(), answer.open_in_order().iter().copied()) else {
        return Ok(SiteFigures::default());
    };
    let mut figures = SiteFigures::default()
        .with("assigned_weight", open.clone().map(|site| (site, journeys.assigned_weight(site))))
        .with("sole_weight", open.clone().zip(sole_weights(answer)?));
    if answer.objective().is_some() {
        figures =
            figures.with("rank", order_of_building(answer)?.into_iter().zip((1..).map(f64::from)));
    }
    if answer.allocation().is_some() {
        figures =
            figures.with("assigned_load", open.map(|site| (site, journeys.assigned_load(site))));
    }
    Ok(figures)
}
