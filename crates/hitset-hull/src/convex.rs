//! What stands in for the circumradius when the body is a convex polygon. Every decision is exact.

use std::cmp::Ordering;
use std::ops::Range;

use hitset_online::Point;
use hitset_online::geom::exact::{Approx, Arrow, Exact, Number, cross, turn};
use hitset_online::geom::sign;

type Vector = [f64; 2];

/// The part of a polygon that faces up, extended downwards between two walls.
///
/// Its *faces* go anticlockwise, which seen with up at the top is from right to left. Face 0 is the right
/// wall, face i runs from corner i − 1 to corner i, and the last face is the left wall.
#[derive(Clone, Debug)]
pub(crate) struct ConvexCap {
    up: Arrow,
    corners: Vec<Vector>,
    /// The sites of a line are listed from left to right, against the faces.
    is_listed_backwards: bool,
}

/// The first number of a range that fails a test, which all those before it pass.
fn first_failing(mut range: Range<usize>, passes: impl Fn(usize) -> bool) -> usize {
    while range.start < range.end {
        let middle = range.start + range.len() / 2;
        range = if passes(middle) { middle + 1..range.end } else { range.start..middle };
    }
    range.start
}

impl ConvexCap {
    /// From a convex polygon's vertices, anticlockwise, and a direction along one of its edges.
    pub fn new(vertices: &[Point], up: Arrow, is_listed_backwards: bool) -> Option<Self> {
        let vertex = |index: usize| vertices[index % vertices.len()].xy();
        let faces_up = |edge: usize| turn(up, [vertex(edge), vertex(edge + 1)]).is_gt();
        let first = (1..=vertices.len()).find(|&edge| faces_up(edge) && !faces_up(edge - 1))?;
        let count = (first..).take_while(|&edge| faces_up(edge)).count();
        Some(Self {
            up,
            corners: (first..=first + count).map(vertex).collect(),
            is_listed_backwards,
        })
    }

    /// The order of two sites along the line. It is `Equal` if one is straight above the other.
    pub fn along(&self, a: Vector, b: Vector) -> Ordering {
        let leftwards = turn(self.up, [b, a]);
        if self.is_listed_backwards { leftwards.reverse() } else { leftwards }
    }

    /// The order of two such sites, from below.
    pub fn upwards(&self, a: Vector, b: Vector) -> Ordering {
        let [from, to] = self.up;
        let axis = usize::from(from[0] == to[0]);
        if from[axis] < to[axis] {
            a[axis].total_cmp(&b[axis])
        } else {
            b[axis].total_cmp(&a[axis])
        }
    }

    /// Three sites in the order of the faces, which are given in that of their line.
    pub fn in_face_order(&self, [before, middle, after]: [Vector; 3]) -> [Vector; 3] {
        if self.is_listed_backwards { [after, middle, before] } else { [before, middle, after] }
    }

    pub fn edge_count(&self) -> usize {
        self.corners.len() - 1
    }

    /// The rounded point of the upper border that lies so many edges from its right end.
    pub fn point_at(&self, position: f64) -> Vector {
        let edge = (position as usize).min(self.edge_count() - 1);
        let [from, to] = [self.corners[edge], self.corners[edge + 1]];
        [0, 1].map(|i| from[i] + (position - edge as f64) * (to[i] - from[i]))
    }

    /// Whether a point lies between the walls, and below the chord that joins their tops.
    pub fn has_below(&self, point: Vector) -> bool {
        let (right, left) = (self.corners[0], self.corners[self.edge_count()]);
        point.iter().all(|v| v.is_finite())
            && turn(self.up, [right, point]).is_ge()
            && turn(self.up, [left, point]).is_le()
            && turn([right, left], [right, point]).is_ge()
    }

    /// A point of a face, and its direction. The outside is to the right of that.
    fn face(&self, face: usize) -> (Vector, Arrow) {
        match face {
            0 => (self.corners[0], self.up),
            _ if face == self.corners.len() => (self.corners[face - 1], [self.up[1], self.up[0]]),
            _ => (self.corners[face], [self.corners[face - 1], self.corners[face]]),
        }
    }

    /// The face through which a ray from a corner leaves the cap, if it heads right.
    fn exit_on_the_right(&self, corner: usize, ray: Arrow) -> usize {
        first_failing(0..corner, |other| {
            turn(ray, [self.corners[corner], self.corners[other]]).is_lt()
        })
    }

    fn exit_on_the_left(&self, corner: usize, ray: Arrow) -> usize {
        let others = corner + 1..self.corners.len();
        first_failing(others, |other| {
            turn(ray, [self.corners[corner], self.corners[other]]).is_le()
        })
    }

    /// How far a ray heads out through a face, and how far that face is from a point, in one unit.
    fn need_and_room<N: Number>(
        &self,
        n: impl Fn(f64) -> N + Copy,
        face: usize,
        from: Vector,
        ray: Arrow,
    ) -> (N, N) {
        let (anchor, direction) = self.face(face);
        (cross(n, ray, direction), cross(n, [from, anchor], direction))
    }

    /// The least scale at which the cap has the middle site on its upper border and the other two inside.
    /// It takes O(log² k) for k corners, unless one edge is long beside very many others.
    pub fn key(&self, sites: [Vector; 3]) -> Option<Scale<'_>> {
        let [right, middle, left] = self.in_face_order(sites);
        let rays @ [to_right, to_left] = [[middle, right], [middle, left]];
        // The middle site can rest only on an edge that has both the others on its inner side.
        let heads_out = |ray: Arrow, edge: usize| turn(ray, self.face(edge).1).is_gt();
        let first_edge = first_failing(1..self.corners.len(), |edge| heads_out(to_right, edge));
        let past_edges = first_failing(1..self.corners.len(), |edge| !heads_out(to_left, edge));
        if first_edge >= past_edges {
            return None;
        }
        // As the middle site slides left, the right one needs less scale and the left one more. The least
        // scale is where the two agree.
        let edge = first_failing(first_edge..past_edges - 1, |corner| {
            let exits =
                [self.exit_on_the_right(corner, to_right), self.exit_on_the_left(corner, to_left)];
            sign!(|n| {
                let (right, left) = [0, 1]
                    .map(|i| self.need_and_room(n, exits[i], self.corners[corner], rays[i]))
                    .into();
                right.0 * left.1 - left.0 * right.1
            })
            .is_gt()
        });
        let on_the_right =
            self.exit_on_the_right(edge, to_right)..=self.exit_on_the_right(edge - 1, to_right);
        let on_the_left =
            self.exit_on_the_left(edge, to_left)..=self.exit_on_the_left(edge - 1, to_left);
        // The scale must do for the worst face on each side together. It is a ratio of two sums, so once
        // neither face alone can be made worse, no pair can.
        let mut worst = Scale::new(self, [*on_the_right.start(), edge, *on_the_left.start()], rays);
        loop {
            let [right, _, left] = worst.faces;
            let rivals = on_the_right
                .clone()
                .map(|face| [face, edge, left])
                .chain(on_the_left.clone().map(|face| [right, edge, face]));
            match rivals
                .filter(|&faces| faces != worst.faces)
                .map(|faces| Scale::new(self, faces, rays))
                .max()
            {
                Some(rival) if rival > worst => worst = rival,
                _ => return Some(worst),
            }
        }
    }
}

/// The scale at which three faces of a cap each pass through one of three sites, compared exactly.
#[derive(Clone, Debug)]
pub(crate) struct Scale<'a> {
    cap: &'a ConvexCap,
    faces: [usize; 3],
    /// From the middle site to the right one and to the left one.
    rays: [Arrow; 2],
    /// The fraction, worked out once. It settles nearly every comparison.
    rough: (Approx, Approx),
}

impl<'a> Scale<'a> {
    fn new(cap: &'a ConvexCap, faces: [usize; 3], rays: [Arrow; 2]) -> Self {
        let unknown = Self { cap, faces, rays, rough: (Approx::of(0.0), Approx::of(0.0)) };
        Self { rough: unknown.fraction(), ..unknown }
    }

    /// The denominator is positive.
    fn fraction<N: Number>(&self) -> (N, N) {
        let [(_, right), (anchor, middle), (_, left)] = self.faces.map(|face| self.cap.face(face));
        let on_the_right = self.cap.need_and_room(N::of, self.faces[0], anchor, self.rays[0]);
        let on_the_left = self.cap.need_and_room(N::of, self.faces[2], anchor, self.rays[1]);
        // With these weights, sliding along the middle face gains on one side what it loses on the other.
        let weighted = |of_right: N, of_left: N| {
            cross(N::of, middle, left) * of_right + cross(N::of, right, middle) * of_left
        };
        (weighted(on_the_right.0, on_the_left.0), weighted(on_the_right.1, on_the_left.1))
    }
}

impl Ord for Scale<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.rough.0 * other.rough.1 - other.rough.0 * self.rough.1).sign().unwrap_or_else(|| {
            let (mine, theirs) = (self.fraction::<Exact>(), other.fraction::<Exact>());
            (mine.0 * theirs.1 - theirs.0 * mine.1).sign()
        })
    }
}

impl PartialOrd for Scale<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Scale<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Scale<'_> {}
