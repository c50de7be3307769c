//! One ring of a polygon, with the exact tests of a point or a box against its placed edges.

use std::cmp::Ordering;
use std::ops::ControlFlow;

use crate::exact::orientation;
use crate::{Bounds, Point, sign};

const EDGES_PER_LEAF: usize = 8;
/// Up to this many edges are looked through faster than a tree could be fetched.
const MOST_WITHOUT_A_TREE: usize = u32::BITS as usize;

/// The map v ↦ scale·v + offset that puts a template in place.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Placement {
    pub offset: Point,
    pub scale: f64,
}

impl Placement {
    pub const IDENTITY: Self = Self { offset: Point { x: 0.0, y: 0.0 }, scale: 1.0 };

    /// A box sure to hold the template's coordinates of everything in `bounds`.
    #[inline]
    pub fn undo(&self, bounds: &Bounds) -> Bounds {
        let back = |v: [f64; 2]| {
            [(v[0] - self.offset.x) / self.scale, (v[1] - self.offset.y) / self.scale]
        };
        Bounds::new(back(bounds.min), back(bounds.max)).padded()
    }

    /// A box sure to hold a point's coordinates in the template.
    #[inline]
    pub fn undo_to_box(&self, point: Point) -> Bounds {
        let bounds = Bounds::new(point.xy(), point.xy());
        if *self == Self::IDENTITY { bounds } else { self.undo(&bounds) }
    }

    /// A point in the template's coordinates, rounded.
    #[inline]
    pub fn undo_point(&self, point: Point) -> [f64; 2] {
        [(point.x - self.offset.x) / self.scale, (point.y - self.offset.y) / self.scale]
    }

    /// A box sure to hold the placed `bounds`.
    pub fn apply(&self, bounds: &Bounds) -> Bounds {
        let scaled =
            Bounds::new(bounds.min.map(|v| v * self.scale), bounds.max.map(|v| v * self.scale))
                .padded();
        let shift = |v: [f64; 2]| [v[0] + self.offset.x, v[1] + self.offset.y];
        Bounds::new(shift(scaled.min), shift(scaled.max))
    }
}

/// A closed chain of edges, with a tree of boxes over runs of them.
#[derive(Debug, PartialEq)]
pub(crate) struct Ring {
    pub vertices: Vec<Point>,
    bounds: Bounds,
    /// Node 1 is the root, and node i has the children 2i and 2i + 1. A short ring has none.
    boxes: Vec<Bounds>,
}

impl Ring {
    pub fn new(vertices: Vec<Point>) -> Self {
        let bounds = Bounds::around(vertices.iter().map(|vertex| vertex.xy()));
        if vertices.len() <= MOST_WITHOUT_A_TREE {
            return Self { vertices, bounds, boxes: Vec::new() };
        }
        let leaves = vertices.len().div_ceil(EDGES_PER_LEAF).next_power_of_two();
        let mut ring = Self { vertices, bounds, boxes: vec![Bounds::EMPTY; 2 * leaves] };
        for edge in 0..ring.vertices.len() {
            let leaf = leaves + edge / EDGES_PER_LEAF;
            ring.boxes[leaf] = ring.boxes[leaf].union(&Bounds::around(ring.edge(edge)));
        }
        for node in (1..leaves).rev() {
            ring.boxes[node] = ring.boxes[2 * node].union(&ring.boxes[2 * node + 1]);
        }
        ring
    }

    pub fn bounds(&self) -> Bounds {
        self.bounds
    }

    #[inline]
    pub fn edge(&self, index: usize) -> [[f64; 2]; 2] {
        let next = self.vertices.get(index + 1).unwrap_or(&self.vertices[0]);
        [self.vertices[index].xy(), next.xy()]
    }

    /// Visits the edges whose boxes meet `near`.
    pub fn edges_near<B>(
        &self,
        near: &Bounds,
        visit: &mut impl FnMut(usize) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        if !self.boxes.is_empty() {
            return self.edges_under(1, near, visit);
        }
        // A bit for each edge, gathered without a branch that would be mispredicted.
        let (mut meeting, mut to) = (0_u32, self.vertices[0].xy());
        for from in self.vertices.iter().rev().map(|vertex| vertex.xy()) {
            let is_apart = |i: usize| {
                (from[i] < near.min[i]) & (to[i] < near.min[i])
                    | (from[i] > near.max[i]) & (to[i] > near.max[i])
            };
            meeting = meeting << 1 | u32::from(!(is_apart(0) | is_apart(1)));
            to = from;
        }
        while meeting != 0 {
            visit(meeting.trailing_zeros() as usize)?;
            meeting &= meeting - 1;
        }
        ControlFlow::Continue(())
    }

    fn edges_under<B>(
        &self,
        node: usize,
        near: &Bounds,
        visit: &mut impl FnMut(usize) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        if !self.boxes[node].intersects(near) {
            return ControlFlow::Continue(());
        }
        let Some(leaf) = node.checked_sub(self.boxes.len() / 2) else {
            self.edges_under(2 * node, near, visit)?;
            return self.edges_under(2 * node + 1, near, visit);
        };
        (leaf * EDGES_PER_LEAF..self.vertices.len().min((leaf + 1) * EDGES_PER_LEAF))
            .filter(|&edge| Bounds::around(self.edge(edge)).intersects(near))
            .try_for_each(visit)
    }

    /// Whether an edge may pass through a box. Once `patience` is used up, the answer is yes.
    pub fn may_meet(&self, bounds: &Bounds, patience: &mut usize) -> bool {
        let own = self.bounds();
        if !own.intersects(bounds) {
            return false;
        }
        *patience = patience.saturating_sub(1);
        // Cut to the ring's own box, so that every corner is finite.
        let cut = Bounds::new(
            [0, 1].map(|i| bounds.min[i].max(own.min[i])),
            [0, 1].map(|i| bounds.max[i].min(own.max[i])),
        );
        let mut through = |edge| {
            *patience = patience.saturating_sub(1);
            let [a, b] = self.edge(edge);
            // These two corners lie farthest to either side of the edge.
            let corners = cut.corners();
            let first = usize::from((a[0] < b[0]) == (a[1] < b[1]));
            let sides = [first, first + 2].map(|i| orientation(a, b, corners[i]));
            if sides[0] == sides[1] && sides[0].is_ne() && *patience > 0 {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            }
        };
        self.edges_near(&cut, &mut through).is_break() || *patience == 0
    }

    /// Whether a point is inside the placed ring (`Greater`), on it (`Equal`) or outside, by the
    /// parity of the edges that a ray to the right crosses. It adds the edges that it looks at to `work`.
    pub fn locate(&self, placement: &Placement, point: Point, work: &mut usize) -> Ordering {
        let near = placement.undo_to_box(point);
        if !self.bounds().intersects(&near) {
            return Ordering::Less;
        }
        let (offset, scale, at) = (placement.offset.xy(), placement.scale, point.xy());
        let compare = |vertex: [f64; 2], axis: usize| match vertex[axis] {
            v if v < near.min[axis] => Ordering::Less,
            v if v > near.max[axis] => Ordering::Greater,
            v => sign!(|n| n(scale) * n(v) + n(offset[axis]) - n(at[axis])),
        };
        let mut inside = false;
        let ray = Bounds::new(near.min, [f64::INFINITY, near.max[1]]);
        let on_border = self.edges_near(&ray, &mut |edge| {
            let [a, b] = self.edge(edge);
            *work += 1;
            let (from, to) = (compare(a, 1), compare(b, 1));
            if from == to {
                let left = compare(a, 0);
                let on = from.is_eq() && (left.is_eq() || left != compare(b, 0));
                return if on { ControlFlow::Break(()) } else { ControlFlow::Continue(()) };
            }
            let side = sign!(|n| {
                let to_point = |i: usize| n(at[i]) - n(offset[i]) - n(scale) * n(a[i]);
                (n(b[0]) - n(a[0])) * to_point(1) - (n(b[1]) - n(a[1])) * to_point(0)
            });
            if side.is_eq() {
                return ControlFlow::Break(());
            }
            inside ^= from.is_gt() != to.is_gt() && side.is_gt() == to.is_gt();
            ControlFlow::Continue(())
        });
        match (on_border, inside) {
            (ControlFlow::Break(()), _) => Ordering::Equal,
            (_, true) => Ordering::Greater,
            (_, false) => Ordering::Less,
        }
    }
}
