//! Work on rings before they are a checked polygon: which are holes, their centroid, the date line.

use std::cell::OnceCell;

use hitset_geom::Polygon;
use hitset_geom::{Bounds, Point, Region};
use hitset_message::Fault;

/// The vertices of a closed line, in order.
pub type Ring = Vec<[f64; 2]>;

/// How many of a ring's vertices vote on whether it is inside another. One could lie where the two
/// touch.
const PROBES: usize = 7;

pub(super) fn edges(ring: &[[f64; 2]]) -> impl Iterator<Item = ([f64; 2], [f64; 2])> {
    ring.iter().copied().zip(ring.iter().copied().cycle().skip(1))
}

/// The area, positive if the ring is anticlockwise, and its centroid.
pub(super) fn measure(ring: &[[f64; 2]]) -> (f64, [f64; 2]) {
    // Measured from a vertex, so that far-off coordinates lose no digits.
    let origin = ring.first().copied().unwrap_or_default();
    let (mut doubled_area, mut moment) = (0.0, [0.0; 2]);
    for (from, to) in edges(ring) {
        let [from, to] = [from, to].map(|[x, y]| [x - origin[0], y - origin[1]]);
        let cross = from[0] * to[1] - to[0] * from[1];
        doubled_area += cross;
        moment = [0, 1].map(|axis| moment[axis] + cross * (from[axis] + to[axis]));
    }
    (doubled_area / 2.0, [0, 1].map(|axis| origin[axis] + moment[axis] / (3.0 * doubled_area)))
}

struct Measured {
    ring: Ring,
    area: f64,
    bounds: Bounds,
    /// `None` for a ring that crosses itself.
    polygon: OnceCell<Option<Polygon>>,
}

impl Measured {
    fn surrounds(&self, other: &Self) -> bool {
        if !self.bounds.intersects(&other.bounds) {
            return false;
        }
        let checked = || Polygon::new(std::slice::from_ref(&self.ring)).ok();
        let Some(polygon) = self.polygon.get_or_init(checked) else {
            return self.bounds.encloses(&other.bounds);
        };
        let probes = other.ring.iter().step_by(other.ring.len() / PROBES + 1);
        let inside = probes.clone().filter(|&&[x, y]| polygon.contains(Point::clamped(x, y)));
        2 * inside.count() > probes.count()
    }
}

/// Sorts rings into shells with their holes. A ring is a hole of the smallest ring round it, if
/// that is a shell and, where winding counts, winds the other way.
pub(super) fn grouped(rings: Vec<Ring>, winding_counts: bool) -> Result<Vec<Vec<Ring>>, Fault> {
    if rings.len() > Polygon::MAX_RINGS {
        let limit = Polygon::MAX_RINGS;
        return Err(format!("the polygon has more than the limit of {limit} rings").into());
    }
    let measured = |ring: Ring| Measured {
        area: measure(&ring).0,
        bounds: Bounds::around(ring.iter().copied()),
        polygon: OnceCell::new(),
        ring,
    };
    let mut rings: Vec<_> = rings.into_iter().map(measured).collect();
    rings.sort_by(|a, b| b.area.abs().total_cmp(&a.area.abs()));
    // A file whose rings all wind one way has not used winding to say anything.
    let winds_both_ways = [true, false].map(|side| rings.iter().any(|r| (r.area > 0.0) == side));
    let winding_counts = winding_counts && winds_both_ways == [true; 2];

    let mut parts: Vec<Vec<Ring>> = Vec::new();
    // By ring: its part, if it is a shell.
    let mut shells: Vec<Option<usize>> = Vec::new();
    for (index, ring) in rings.iter().enumerate() {
        let around = (0..index).rev().find(|&other| rings[other].surrounds(ring));
        let may_hold = |&other: &usize| !winding_counts || rings[other].area * ring.area < 0.0;
        match around.filter(may_hold).and_then(|other| shells[other]) {
            Some(part) => {
                parts[part].push(ring.ring.clone());
                shells.push(None);
            }
            None => {
                shells.push(Some(parts.len()));
                parts.push(vec![ring.ring.clone()]);
            }
        }
    }
    Ok(parts)
}

/// The parts, with any ring that lies outside its shell made a shell of its own.
pub(super) fn regrouped(parts: &[Vec<Ring>]) -> Result<Vec<Vec<Ring>>, Fault> {
    let groups = parts.iter().map(|rings| grouped(rings.clone(), false));
    Ok(groups.collect::<Result<Vec<_>, _>>()?.concat())
}

/// The centroid of shells less their holes.
pub(super) fn centroid(parts: &[Vec<Ring>], is_geographic: bool) -> Result<[f64; 2], Fault> {
    // An area that is cut at the date line has parts at both ends of the map.
    let width = Bounds::around(parts.iter().flatten().flatten().copied()).size()[0];
    let is_cut = is_geographic && parts.len() > 1 && width > 180.0;
    let (mut total, mut mean) = (0.0, [0.0; 2]);
    for (position, ring) in parts.iter().flat_map(|rings| rings.iter().enumerate()) {
        let (area, [x, y]) = measure(ring);
        if area != 0.0 {
            let weight = if position == 0 { area.abs() } else { -area.abs() };
            let centre = [if is_cut && x < 0.0 { x + 360.0 } else { x }, y];
            total += weight;
            mean = [0, 1].map(|axis| mean[axis] + (centre[axis] - mean[axis]) * (weight / total));
        }
    }
    if total > 0.0 { Ok(mean) } else { Err("the polygon has no area, and so no centroid".into()) }
}

/// Cuts parts along longitude 180, and moves what lies east of it round to the western longitudes.
pub(super) fn cut_at_180(parts: &[Vec<Ring>]) -> Vec<Vec<Ring>> {
    // Sutherland and Hodgman's clipping. Where a ring crosses more than twice, it leaves seams of
    // no width along the cut, which a polygon may have.
    let half = |ring: &Ring, side: f64| {
        let depth = |vertex: [f64; 2]| side * (vertex[0] - 180.0);
        let mut kept = Ring::new();
        for (from, to) in edges(ring) {
            if depth(from) >= 0.0 {
                kept.push(from);
            }
            if depth(from) * depth(to) < 0.0 {
                let share = (180.0 - from[0]) / (to[0] - from[0]);
                kept.push([180.0, from[1] + share * (to[1] - from[1])]);
            }
        }
        let has_area = kept.iter().any(|&vertex| depth(vertex) > 0.0);
        let shift = if side > 0.0 { 360.0 } else { 0.0 };
        has_area.then(|| kept.into_iter().map(|[x, y]| [x - shift, y]).collect::<Ring>())
    };
    let halves = parts.iter().flat_map(|rings| {
        [-1.0, 1.0].map(|side| rings.iter().filter_map(|ring| half(ring, side)).collect::<Vec<_>>())
    });
    halves.filter(|rings| !rings.is_empty()).collect()
}
