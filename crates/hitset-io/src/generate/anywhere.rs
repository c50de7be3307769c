//! Candidate sites that stand for all places, among the circles that the requests reach.

use hitset_message::figures::counted_in_groups;
use hitset_message::mention;
use hitset_online::{Reach, Space};
use hitset_places::{Anywhere, Circle, Effort};

use super::{Made, Order, grid};
use crate::error::InputError;
use crate::spacing::Spacing;
use crate::stage::Stage;

/// The share of the work that is reading the requests.
const READING_SHARE: f64 = 0.1;

pub(super) fn make(order: &Order, progress: &mut dyn FnMut(Stage)) -> Result<Made, InputError> {
    let circles = circles(order, progress)?;
    let is_allowed = |place| order.scene.outlines.admits(place);
    let report =
        &mut |share: f64| progress(Stage::Sites(READING_SHARE + (1.0 - READING_SHARE) * share));
    let found = Anywhere::among(
        order.space(),
        circles,
        &is_allowed,
        Effort::for_seconds(order.occasion.search_time.as_secs_f64()),
        report,
    )
    .map_err(|error| order.refusal(error))?;
    if order.occasion.is_online {
        return for_an_online_plan(order, &found, progress);
    }
    let made = order.at(
        found.places().to_vec(),
        "where the requests' circles overlap most, standing for all places".to_owned(),
    )?;
    Ok(Made {
        notes: note_on_bound(&found, order).into_iter().collect(),
        stand_ins: found.stand_ins().cloned(),
        ..made
    })
}

/// Those of the requests that no existing site serves.
fn circles(order: &Order, progress: &mut dyn FnMut(Stage)) -> Result<Vec<Circle>, InputError> {
    let (mut circles, instead) = (Vec::new(), mention("candidates grid:SIZE"));
    order.survey(READING_SHARE, progress, |batch| {
        for (index, reach) in batch.ranges().iter().enumerate() {
            let (Some(circle), Reach::Shape(range)) = (Circle::of(reach), reach) else {
                return Err(batch.error(index, format!("sites can stand anywhere only if each request reaches as far as a radius; use {instead}")));
            };
            // The best place for a second site would be that of the first.
            if batch.need(index) > 1 {
                return Err(order.refusal(format!("sites that stand anywhere cannot give a request more than one; for backup, use {instead}")));
            }
            if order.existing.iter().all(|own| own.candidates.sites().any_in(range).is_none()) {
                circles.push(circle);
            }
        }
        Ok(())
    })?;
    Ok(circles)
}

fn note_on_bound(found: &Anywhere, order: &Order) -> Option<String> {
    let length = |length: f64| Spacing::new(length, order.space() == Space::Sphere).times(1.0);
    if let Some(thinning) = found.thinning() {
        return Some(format!(
            "{} cross too many others for every overlap to be tried, so the sites among those are on a grid of {}; the bound still holds for all places, since it allows those sites {} more reach; a longer {} makes the grid finer",
            counted_in_groups(thinning.crowded as u64, "circle"),
            length(thinning.grid.size()),
            length(thinning.grid.farthest_from_centre()),
            mention("time-limit")
        ));
    }
    let cause = match order.scene.outlines.area {
        Some(_) => "some of the best places lie outside the area, or where circles barely touch",
        None => "some circles barely touch, and no place that can be written down lies in them all",
    };
    found.stand_ins().map(|_| {
        format!("{cause}; the bound allows for those places too, so a plan may not reach it")
    })
}

/// Later requests are not known, so beside the forecast's best places there is a grid that reaches everywhere.
fn for_an_online_plan(
    order: &Order,
    of_forecast: &Anywhere,
    progress: &mut dyn FnMut(Stage),
) -> Result<Made, InputError> {
    /// A grid this much finer than the radius gives each request a dozen sites to choose from.
    const FINENESS: f64 = 0.5;
    let radius =
        order.scene.options().radius.filter(|radius| radius.length().is_normal()).ok_or_else(
            || {
                order.refusal(format!(
                    "an online plan needs one radius for all requests, given with {}; or use {}",
                    mention("radius"),
                    mention("candidates grid:SIZE")
                ))
            },
        )?;
    let size = Spacing::new(radius.length(), radius.is_on_the_ground()).times(FINENESS);
    let (mut places, extent) = grid::places(order, size, progress)?;
    places.extend(of_forecast.places());
    let by_forecast =
        if order.demand.is_some() { ", and where the forecast's circles overlap most" } else { "" };
    let made = order.at(places, format!("on a grid of {size}{extent}{by_forecast}"))?;
    let note = "an online plan chooses among sites that are fixed beforehand, so its bounds are on those and not on all places";
    Ok(Made { notes: vec![note.to_owned()], ..made })
}
