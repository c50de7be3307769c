//! Finds a crossing among a polygon's edges in O(n log n), by the sweep of Shamos and Hoey.
//!
//! A line moves from left to right, and keeps the edges that it meets in order. Two edges are
//! neighbours in that order before they cross, so only neighbours are tested. Points are ordered by x
//! and then by y, as if the line leant a little, so that upright edges need no case of their own.

use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::ops::Bound::{Excluded, Unbounded};

use crate::exact::{Arrow, orientation};
use crate::ring::Ring;

/// A ring's position, and an edge's within it.
pub(crate) type EdgeId = [usize; 2];

#[derive(Clone, Copy)]
struct Edge {
    /// From left to right.
    ends: Arrow,
    id: EdgeId,
    /// The polygon lies above it.
    is_floor: bool,
}

/// On which side of one edge another lies, which starts alongside it and does not cross it: to the
/// left (`Greater`), to the right, or along it.
pub(crate) fn later_side([from, to]: Arrow, later: Arrow) -> Ordering {
    orientation(from, to, later[0]).then_with(|| orientation(from, to, later[1]))
}

/// From below, for edges that the line meets and that have not crossed yet.
impl Ord for Edge {
    fn cmp(&self, other: &Self) -> Ordering {
        if self.id == other.id {
            return Ordering::Equal;
        }
        let by_place = match self.ends[0] >= other.ends[0] {
            true => later_side(other.ends, self.ends),
            false => later_side(self.ends, other.ends).reverse(),
        };
        // Where rings run along each other, the polygon has a strip of no width between them.
        by_place.then(other.is_floor.cmp(&self.is_floor)).then(self.id.cmp(&other.id))
    }
}

impl PartialOrd for Edge {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Edge {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

impl Eq for Edge {}

/// Two edges that cross, or else by ring whether it may lie on the wrong side of another.
///
/// In a proper polygon floors and ceilings take turns along the line. A hole that is outside the
/// polygon, or in another hole, breaks that pattern, as some harmless rings of no width do too.
pub(crate) fn sweep(
    rings: &[&Ring],
    cross: impl Fn(Arrow, Arrow) -> bool,
) -> Result<Vec<bool>, [EdgeId; 2]> {
    let mut by_start = Vec::new();
    for (position, ring) in rings.iter().enumerate() {
        by_start.extend((0..ring.vertices.len()).map(|index| {
            let [a, b] = ring.edge(index);
            Edge {
                ends: if a < b { [a, b] } else { [b, a] },
                id: [position, index],
                is_floor: a < b,
            }
        }));
    }
    let by_point = |a: [f64; 2], b: [f64; 2]| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1]));
    by_start.sort_unstable_by(|a, b| by_point(a.ends[0], b.ends[0]));
    let mut by_end = by_start.clone();
    by_end.sort_unstable_by(|a, b| by_point(a.ends[1], b.ends[1]));

    let neighbours = |met: &BTreeSet<Edge>, edge: &Edge| {
        [
            met.range(..edge).next_back().copied(),
            met.range((Excluded(edge), Unbounded)).next().copied(),
        ]
    };
    let check = |a: Option<Edge>, b: Option<Edge>| match a.zip(b) {
        Some((a, b)) if cross(a.ends, b.ends) => Err([a.id, b.id]),
        _ => Ok(()),
    };
    let (mut met, mut is_suspect) = (BTreeSet::new(), vec![false; rings.len()]);
    let mut ending = by_end.iter().peekable();
    for starting in by_start.chunk_by(|a, b| a.ends[0] == b.ends[0]).chain([&[][..]]) {
        // Edges leave first, since one that ends where two others cross has kept those apart until now.
        while let Some(edge) =
            ending.next_if(|edge| starting.first().is_none_or(|next| edge.ends[1] <= next.ends[0]))
        {
            met.remove(edge);
            let [below, above] = neighbours(&met, edge);
            check(below, above)?;
        }
        met.extend(starting);
        for edge in starting {
            let [below, above] = neighbours(&met, edge);
            check(below, Some(*edge)).and(check(Some(*edge), above))?;
            // Beyond the lowest and the highest edge there is no polygon.
            let floors =
                [below.is_some_and(|edge| edge.is_floor), above.is_none_or(|edge| edge.is_floor)];
            if floors.contains(&edge.is_floor) {
                [below, Some(*edge), above]
                    .into_iter()
                    .flatten()
                    .for_each(|edge| is_suspect[edge.id[0]] = true);
            }
        }
    }
    Ok(is_suspect)
}
