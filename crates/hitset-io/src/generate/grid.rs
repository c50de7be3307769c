//! Candidate sites at the centres of a grid's cells, as far as they could be of use.

use hitset_message::figures::grouped;
use hitset_message::mention;
use hitset_online::{Bounds, Point, Reach, Region, Space};
use hitset_places::{Circle, Footprint, Grid, KM_IN_A_DEGREE};
use hitset_roads::Network;

use super::{MOST_SITES, Made, Order};
use crate::error::InputError;
use crate::spacing::Spacing;
use crate::stage::Stage;

pub(super) fn make(
    order: &Order,
    size: Spacing,
    progress: &mut dyn FnMut(Stage),
) -> Result<Made, InputError> {
    let (places, extent) = places(order, size, progress)?;
    let by_road = if order.roads.is_some() { " that have a road" } else { "" };
    order.at(places, format!("at the centres of cells of {size}{by_road}{extent}"))
}

/// The grid's points, and words for what gave their extent.
pub(super) fn places(
    order: &Order,
    size: Spacing,
    progress: &mut dyn FnMut(Stage),
) -> Result<(Vec<Point>, &'static str), InputError> {
    let network = order.network(progress)?;
    let (boxes, extent) = extent(order, size, network.as_deref(), progress)?;
    let Some(whole) = boxes.iter().copied().reduce(|all, own| all.union(&own)) else {
        return Ok((Vec::new(), extent));
    };
    let grid = laid(order, size, whole.centre())?;
    if let Some(fitting) = size.to_fit(grid, MOST_SITES, |grid| grid.count_in(&boxes)) {
        return Err(order.refusal(format!(
            "a grid of {size} would have more points than the limit of {}; {} would fit",
            grouped(MOST_SITES),
            mention(&format!("candidates grid:{fitting}"))
        )));
    }
    let mut places: Vec<_> =
        grid.centres_in(&boxes).filter(|&place| order.scene.outlines.admits(place)).collect();
    if let Some(network) = network {
        let mut metres = network.metres_to_road(&places).into_iter();
        places.retain(|_| {
            metres.next().is_some_and(|own| own <= 1000.0 * grid.farthest_from_centre())
        });
    }
    Ok((places, extent))
}

fn laid(order: &Order, size: Spacing, near: Point) -> Result<Grid, InputError> {
    let coordinates = &order.scene.coordinates;
    size.grid(&coordinates.frame, coordinates.anchor, near).map_err(|fault| order.refusal(fault))
}

fn overlap(one: &Bounds, other: &Bounds) -> Option<Bounds> {
    let low = [0, 1].map(|axis| one.min()[axis].max(other.min()[axis]));
    let high = [0, 1].map(|axis| one.max()[axis].min(other.max()[axis]));
    one.intersects(other).then(|| Bounds::new(low, high))
}

/// The boxes that the grid is to fill, and words for what gave them.
fn extent(
    order: &Order,
    size: Spacing,
    network: Option<&Network>,
    progress: &mut dyn FnMut(Stage),
) -> Result<(Vec<Bounds>, &'static str), InputError> {
    if let Some(boxes) = order.scene.outlines.boxes_of_the_area() {
        return Ok((boxes, ""));
    }
    let of_roads = network.map(Network::bounds);
    match (order.occasion.is_online, of_roads, order.demand) {
        (true, Some(of_roads), _) => Ok((vec![of_roads], "")),
        (true, None, None) => Err(order.refusal(format!(
            "an online plan cannot know where later requests will be; say where the sites may stand with {}, {} or {}",
            mention("area FILE"),
            mention("roads FILE"),
            mention("forecast FILE")
        ))),
        // Later requests may come between those of the forecast.
        (true, None, Some(_)) => Ok((Survey::of(order, size, progress)?.extent.into_iter().collect(), ", across the forecast")),
        (false, ..) => {
            let Survey { extent, reached, has_endless } = Survey::of(order, size, progress)?;
            let anywhere = of_roads.or(extent.filter(|_| has_endless));
            let useful = anywhere.map(|own| vec![own]).or(reached.map(|own| own.boxes())).unwrap_or_default();
            Ok((useful.iter().filter_map(|own| overlap(own, extent.as_ref()?)).collect(), ", among the requests"))
        }
    }
}

/// Where the requests are, and the ground that they reach. Both are `None` until there is one.
#[derive(Default)]
struct Survey {
    extent: Option<Bounds>,
    reached: Option<Footprint>,
    /// Some request reaches every site.
    has_endless: bool,
}

impl Survey {
    fn of(
        order: &Order,
        size: Spacing,
        progress: &mut dyn FnMut(Stage),
    ) -> Result<Self, InputError> {
        let mut survey = Self::default();
        order.survey(1.0, progress, |batch| {
            for (index, reach) in batch.ranges().iter().enumerate() {
                let (place, reached) = place_and_reach(order, reach).ok_or_else(|| {
                    batch.error(
                        index,
                        format!(
                            "the request's reach has no end or no place, so a grid needs {}",
                            mention("area FILE")
                        ),
                    )
                })?;
                // A circle's best sites lie among the centres, but another shape's may be anywhere in it.
                let is_centred = Circle::of(reach).is_some() || !matches!(reach, Reach::Shape(_));
                let own = if is_centred { Bounds::around([place.xy()]) } else { reached };
                survey.extent = Some(survey.extent.map_or(own, |all| all.union(&own)));
                if Circle::is_endless(reach) {
                    survey.has_endless = true;
                    continue;
                }
                let all = match &mut survey.reached {
                    Some(all) => all,
                    none => none.insert(Footprint::new(blocks(
                        order,
                        laid(order, size, place)?,
                        &reached,
                    )?)),
                };
                match Circle::of(reach) {
                    Some(circle) => all
                        .add_circle(circle, order.space())
                        .map_err(|error| batch.error(index, error))?,
                    None => all.add(place, reached),
                }
            }
            Ok(())
        })?;
        Ok(survey)
    }
}

/// A request's place, and a box round the sites that could serve it. By road that is left to the roads.
fn place_and_reach(order: &Order, reach: &Reach) -> Option<(Point, Bounds)> {
    let place = reach.place()?;
    let bounds = match (reach, order.scene.options().radius) {
        (Reach::Shape(range), _) => range.bounds(),
        (Reach::Place(_), Some(radius)) => radius.around(place.xy()).ok()?.bounds(),
        (Reach::Place(_) | Reach::List(..), _) => Bounds::around([place.xy()]),
    };
    bounds.size().iter().all(|side| side.is_finite()).then_some((place, bounds))
}

/// Requests share a box if they are nearer to each other than half the first one's reach, or than a few cells.
fn blocks(order: &Order, grid: Grid, first_reach: &Bounds) -> Result<Grid, InputError> {
    const LEAST_CELLS: f64 = 4.0;
    let height =
        first_reach.size()[1] * if order.space() == Space::Sphere { KM_IN_A_DEGREE } else { 1.0 };
    Grid::new(order.space(), (height / 4.0).max(LEAST_CELLS * grid.size()))
        .map_err(|error| order.refusal(error))
}
