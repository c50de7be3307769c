//! Checks that the ids group the service areas as their shapes suggest.

use std::collections::{HashMap, HashSet};

use hitset_message::quoted;
use hitset_online::{Bounds, Space};

use super::places::Area;
use super::rows::{Contour, SiteRows};
use crate::columns::Content;

/// A warning, if the ids join areas that lie far apart, or leave apart the contours of one site. The rows
/// must not have been merged yet.
pub(super) fn doubt(rows: &SiteRows, space: Space) -> Option<String> {
    if rows.has_ids { far_apart(rows, space).or_else(|| nested(rows)) } else { nested(rows) }
}

fn bounds(contour: &Contour) -> Option<Bounds> {
    let Area::Polygon(polygon) = &contour.area else { return None };
    Some(Bounds::around(polygon.parts.iter().flatten().flatten().copied()))
}

/// A site's contours all lie round it, so two that do not come near each other are two sites'.
fn far_apart(rows: &SiteRows, space: Space) -> Option<String> {
    let are_far = |one: &Contour, other: &Contour| match (&one.area, &other.area) {
        (Area::Radius(radius), _) => {
            let [from, to] = [one, other].map(|contour| rows.places.points[contour.row]);
            // In the plane, a radius on the ground is among coordinates in metres.
            let scale =
                if space == Space::Plane && radius.is_on_the_ground() { 1000.0 } else { 1.0 };
            space.distance(from, to) > radius.length() * scale
        }
        _ => bounds(one).zip(bounds(other)).is_some_and(|(one, other)| !one.intersects(&other)),
    };
    let mut first_of = HashMap::new();
    let (first, later) = rows.contours.all.iter().find_map(|contour| {
        let first = *first_of.entry(rows.ids.get(contour.row)).or_insert(contour);
        are_far(first, contour).then_some((first.row, contour.row))
    })?;
    Some(format!(
        "the areas in {unit} {} and {unit} {} lie far apart, but share the id {} and so are one site; if each row is a site, use {}",
        rows.lines[first],
        rows.lines[later],
        quoted(rows.ids.get(first)),
        Content::Sites.naming("id", ""),
        unit = rows.reader.label.unit()
    ))
}

/// Routers write a site's contours one after another, or all the sites' for one time and then the next.
fn nested(rows: &SiteRows) -> Option<String> {
    /// Sites whose contours for one time come before those for the next are looked for up to this many.
    const MOST_STEPS: usize = 1000;
    let boxes: Vec<_> =
        rows.contours.all.iter().filter_map(|own| Some((own.row, bounds(own)?))).collect();
    let id_count = rows.ids.iter().collect::<HashSet<_>>().len();
    if id_count < rows.ids.len() {
        return None;
    }
    let is_nested = |at: usize, step: usize| {
        let (one, other) = (&boxes[at].1, &boxes[at + step].1);
        one.encloses(other) != other.encloses(one)
    };
    let is_the_pattern = |&step: &usize| {
        let pairs = boxes.len() - step;
        match step {
            1 => 2 * (0..pairs).filter(|&at| is_nested(at, 1)).count() > pairs,
            _ => boxes.len() % step == 0 && (0..pairs).all(|at| is_nested(at, step)),
        }
    };
    let step = (1..=(boxes.len() / 2).min(MOST_STEPS)).find(is_the_pattern)?;
    let first = (0..boxes.len() - step).find(|&at| is_nested(at, step))?;
    let header = rows.reader.offers.shared_id().unwrap_or("HEADER");
    Some(format!(
        "the areas in {unit} {} and {unit} {} are nested like the contours of one site, but count as two sites; if a column tells the sites apart, name it with {}",
        rows.lines[boxes[first].0],
        rows.lines[boxes[first + step].0],
        Content::Sites.naming("id", header),
        unit = rows.reader.label.unit()
    ))
}
