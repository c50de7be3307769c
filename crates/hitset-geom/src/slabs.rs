//! Point location in O(log² n), for polygons whose rays would cross many edges.
//!
//! The vertices' heights cut the plane into slabs, and a segment tree files each edge under the
//! O(log n) runs of slabs that it spans. Edges do not cross, so those of a run have an order from left
//! to right, and a binary search counts how many a ray would cross.

use std::cmp::Ordering;

use crate::exact::{Arrow, orientation};
use crate::ring::Ring;
use crate::sweep::later_side;

#[derive(Debug)]
pub(crate) struct Slabs {
    /// Slab i includes the i-th height, and not the next.
    heights: Vec<f64>,
    /// Each points upwards.
    edges: Vec<Arrow>,
    /// Node 1 is the root, node i has the children 2i and 2i + 1, and the leaves are the slabs.
    nodes: Vec<Vec<u32>>,
    /// The vertices and the level edges, which no slab has: height, left end and right end. They are in
    /// order, and do not overlap.
    flats: Vec<[f64; 3]>,
}

impl Slabs {
    pub fn new(rings: &[Ring]) -> Self {
        let all_edges =
            || rings.iter().flat_map(|ring| (0..ring.vertices.len()).map(|index| ring.edge(index)));
        let mut heights: Vec<_> = all_edges().map(|[from, _]| from[1]).collect();
        heights.sort_unstable_by(f64::total_cmp);
        heights.dedup();
        let upwards = |[a, b]: Arrow| if a[1] < b[1] { [a, b] } else { [b, a] };
        let edges: Vec<_> = all_edges().filter(|[a, b]| a[1] != b[1]).map(upwards).collect();

        let leaves = heights.len().next_power_of_two();
        let mut nodes = vec![Vec::new(); 2 * leaves];
        for (edge, ends) in (0..).zip(&edges) {
            let [mut first, mut past] =
                ends.map(|[_, y]| leaves + heights.partition_point(|&height| height < y));
            while first < past {
                if first % 2 == 1 {
                    nodes[first].push(edge);
                }
                if past % 2 == 1 {
                    nodes[past - 1].push(edge);
                }
                (first, past) = (first.div_ceil(2), past / 2);
            }
        }
        for node in &mut nodes {
            node.sort_unstable_by(|&a, &b| left_to_right(edges[a as usize], edges[b as usize]));
        }
        Self { heights, edges, nodes, flats: flats(all_edges()) }
    }

    pub fn contains(&self, point: [f64; 2]) -> bool {
        let [x, y] = point;
        let flats_before =
            self.flats.partition_point(|&[height, left, _]| (height, left) <= (y, x));
        if self.flats[..flats_before]
            .last()
            .is_some_and(|&[height, _, right]| height == y && x <= right)
        {
            return true;
        }
        let Some(slab) = self.heights.partition_point(|&height| height <= y).checked_sub(1) else {
            return false;
        };
        let side = |&edge: &u32| {
            orientation(self.edges[edge as usize][0], self.edges[edge as usize][1], point)
        };
        let (mut node, mut crossings) = (self.nodes.len() / 2 + slab, 0);
        while node > 0 {
            let edges = &self.nodes[node];
            let on_the_right = &edges[edges.partition_point(|edge| side(edge).is_lt())..];
            if on_the_right.first().is_some_and(|edge| side(edge).is_eq()) {
                return true;
            }
            (node, crossings) = (node / 2, crossings + on_the_right.len());
        }
        crossings % 2 == 1
    }
}

/// For upward edges that share a slab.
fn left_to_right(a: Arrow, b: Arrow) -> Ordering {
    if a[0][1] >= b[0][1] { later_side(b, a).reverse() } else { later_side(a, b) }
}

fn flats(edges: impl Iterator<Item = Arrow>) -> Vec<[f64; 3]> {
    let flat = |[a, b]: Arrow| {
        if a[1] == b[1] { [a[1], a[0].min(b[0]), a[0].max(b[0])] } else { [a[1], a[0], a[0]] }
    };
    let mut flats: Vec<_> = edges.map(flat).collect();
    flats.sort_unstable_by(|a, b| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
    flats.dedup_by(|later, kept| {
        let overlaps = later[0] == kept[0] && later[1] <= kept[2];
        if overlaps {
            kept[2] = kept[2].max(later[2]);
        }
        overlaps
    });
    flats
}
