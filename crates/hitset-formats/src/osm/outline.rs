//! The one place that stands for a way or a multipolygon.

use std::collections::HashMap;

use super::element::{Position, UNITS_IN_A_DEGREE};
use crate::{Ring, Shape};

/// A place for an object.
pub(super) struct Centre {
    pub place: [f64; 2],
    /// Some of the outline is not in the extract, or does not close.
    pub is_of_a_part: bool,
}

/// The centroid of what some ways enclose. If they enclose nothing, it is the middle of the longest.
/// `None` if none of their nodes is in the extract.
pub(super) fn centre(ways: &[&[u32]], positions: &[Option<Position>]) -> Option<Centre> {
    let line = |nodes: &[u32]| -> Ring {
        let known = nodes.iter().filter_map(|&node| positions[node as usize]);
        known.map(in_degrees).collect()
    };
    let is_clipped = ways.iter().copied().flatten().any(|&node| positions[node as usize].is_none());
    let rings = joined(ways).map(|rings| rings.iter().map(|ring| line(ring)).collect());
    let centroid = rings.and_then(|rings: Vec<Ring>| {
        let closed = |ring: Ring| [&ring[..], &ring[..ring.len().min(1)]].concat();
        Shape::from_lines(rings.into_iter().map(closed).collect()).ok()?.centre(true).ok()
    });
    let is_of_a_part = is_clipped || (centroid.is_none() && ways.len() > 1);
    let place =
        centroid.or_else(|| middle(&ways.iter().map(|way| line(way)).max_by_key(Vec::len)?))?;
    // More digits than the nodes have would mean nothing.
    let place = place.map(|degrees| (degrees * UNITS_IN_A_DEGREE).round() / UNITS_IN_A_DEGREE);
    Some(Centre { place, is_of_a_part })
}

pub(super) fn in_degrees(position: Position) -> [f64; 2] {
    position.map(|units| f64::from(units) / UNITS_IN_A_DEGREE)
}

/// The rings that some ways make, end to end and in either direction, if they all close.
fn joined(ways: &[&[u32]]) -> Option<Vec<Vec<u32>>> {
    let (closed, open): (Vec<&[u32]>, Vec<_>) =
        ways.iter().filter(|way| !way.is_empty()).partition(|way| way.first() == way.last());
    let mut rings: Vec<_> = closed.into_iter().map(<[u32]>::to_vec).collect();
    let mut ending_at = HashMap::<u32, Vec<usize>>::new();
    for (index, way) in open.iter().enumerate() {
        [way[0], way[way.len() - 1]]
            .into_iter()
            .for_each(|end| ending_at.entry(end).or_default().push(index));
    }
    let mut is_used = vec![false; open.len()];
    for first in 0..open.len() {
        if std::mem::replace(&mut is_used[first], true) {
            continue;
        }
        let mut ring = open[first].to_vec();
        while let Some(end) = ring.last().copied().filter(|&end| end != ring[0]) {
            let waiting = ending_at.get_mut(&end)?;
            let next = std::iter::from_fn(|| waiting.pop()).find(|&way| !is_used[way])?;
            is_used[next] = true;
            match open[next] {
                [start, rest @ ..] if *start == end => ring.extend(rest),
                way => ring.extend(way.iter().rev().skip(1)),
            }
        }
        rings.push(ring);
    }
    Some(rings)
}

/// The point half way along a line.
fn middle(line: &[[f64; 2]]) -> Option<[f64; 2]> {
    let width_of_a_degree = libm::cos(line.first()?[1].to_radians());
    let length = |step: &[[f64; 2]]| {
        libm::hypot((step[1][0] - step[0][0]) * width_of_a_degree, step[1][1] - step[0][1])
    };
    let mut left = line.windows(2).map(length).sum::<f64>() / 2.0;
    for step in line.windows(2) {
        if left < length(step) {
            let share = left / length(step);
            return Some(
                [0, 1].map(|axis| step[0][axis] + share * (step[1][axis] - step[0][axis])),
            );
        }
        left -= length(step);
    }
    line.last().copied()
}
