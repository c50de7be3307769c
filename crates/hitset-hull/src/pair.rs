//! Chooses the two directions of a convex polygon's tiles.
//!
//! A *diameter* is a chord with parallel tangents at its ends. Any two that cross inside the polygon will
//! do, and only the constant differs. Where they cross is rounded, which the tiles' margin allows for.

use hitset_online::geom::exact::{Arrow, turn};
use hitset_online::{Bounds, Point};
use ordered_float::OrderedFloat;

/// A large polygon first tries a sample of this many diameters.
const MOST_SAMPLED: usize = 64;

type Vector = [f64; 2];

fn minus(a: Vector, b: Vector) -> Vector {
    [a[0] - b[0], a[1] - b[1]]
}

fn cross(a: Vector, b: Vector) -> f64 {
    a[0] * b[1] - a[1] * b[0]
}

fn midpoint(a: Vector, b: Vector) -> Vector {
    [(a[0] + b[0]) / 2.0, (a[1] + b[1]) / 2.0]
}

/// Two diameters that cross well inside a polygon.
pub(crate) struct GoodPair {
    pub centre: Vector,
    /// Along the diameters, and as long as they can be with centre ± one ± the other inside.
    pub spans: [Vector; 2],
    /// For each, the edge that its tangents are parallel to.
    pub tangents: [Arrow; 2],
    /// The root of a tile's area, for a polygon of unit size.
    fatness: f64,
}

#[derive(Clone, Copy)]
struct Diameter {
    start: Vector,
    span: Vector,
    edge: usize,
}

pub(crate) struct Diameters<'a> {
    vertices: &'a [Point],
    /// The vertices at unit size, where their products can neither overflow nor underflow.
    outline: Vec<Vector>,
    origin: Vector,
    size: f64,
    /// By edge: the vertex farthest from it, twice, or the ends of an edge that is exactly parallel.
    farthest: Vec<[usize; 2]>,
}

impl<'a> Diameters<'a> {
    /// Vertices go anticlockwise. Pairs are given in the coordinates of their images, which are either the
    /// vertices themselves or those of a [`Widening`](crate::widening::Widening).
    pub fn new(vertices: &'a [Point], images: &[Vector]) -> Self {
        let bounds = Bounds::around(images.iter().copied());
        let (origin, size) = (bounds.min(), bounds.size()[0].max(bounds.size()[1]));
        let outline = images.iter().map(|&image| minus(image, origin).map(|v| v / size)).collect();
        let mut diameters = Self { vertices, outline, origin, size, farthest: Vec::new() };
        // Rotating calipers: the farthest vertex only ever moves on.
        let mut far = 1;
        for edge in 0..vertices.len() {
            let heading = |far: usize| turn(diameters.exact_edge(edge), diameters.exact_edge(far));
            far = far.max(edge + 1);
            while heading(far).is_gt() {
                far += 1;
            }
            diameters.farthest.push([far, far + usize::from(heading(far).is_eq())]);
        }
        diameters
    }

    fn exact_edge(&self, edge: usize) -> Arrow {
        [edge, edge + 1].map(|vertex| self.vertices[vertex % self.vertices.len()].xy())
    }

    fn at(&self, vertex: usize) -> Vector {
        self.outline[vertex % self.outline.len()]
    }

    fn side(&self, edge: usize) -> Vector {
        minus(self.at(edge + 1), self.at(edge))
    }

    /// The pair with the largest tile, of the diameters that start in the middle of an edge.
    pub fn usual_pair(&self) -> Option<GoodPair> {
        let mut edges: Vec<_> = (0..self.outline.len()).collect();
        if edges.len() > MOST_SAMPLED {
            let spread: Vec<_> =
                edges.iter().copied().step_by(edges.len() / MOST_SAMPLED + 1).collect();
            edges.sort_by_key(|&edge| {
                OrderedFloat(-self.side(edge).iter().map(|v| v * v).sum::<f64>())
            });
            edges.truncate(MOST_SAMPLED / 4);
            edges.extend(spread);
        }
        let of_edge = |edge: usize| {
            let (start, [first, last]) =
                (midpoint(self.at(edge), self.at(edge + 1)), self.farthest[edge]);
            Diameter { start, span: minus(midpoint(self.at(first), self.at(last)), start), edge }
        };
        let sample: Vec<_> = edges.into_iter().map(of_edge).collect();
        let pairs =
            (0..sample.len()).flat_map(|later| (0..later).map(move |earlier| [later, earlier]));
        pairs
            .filter_map(|pair| self.pair(pair.map(|index| sample[index])))
            .max_by_key(|pair| OrderedFloat(pair.fatness))
    }

    /// Five pairs, for one of which no polygon reaches more than 24 tiles from the centre.
    ///
    /// The first is the diagonals of the largest inscribed quadrilateral. If they cross near the border,
    /// the polygon is nearly the triangle of three of its corners, and the diameters that are parallel to
    /// two medians cross near the middle of that. The manual has the proof.
    pub fn proved_pairs(&self) -> Vec<GoodPair> {
        let between_vertices: Vec<_> = self
            .edges_and_far_vertices()
            .flat_map(|(edge, far)| {
                [edge, edge + 1].map(|near| Diameter {
                    start: self.at(near),
                    span: minus(far, self.at(near)),
                    edge,
                })
            })
            .collect();
        let area = |[u, v]: &[&Diameter; 2]| OrderedFloat(cross(u.span, v.span));
        let partner = |u| between_vertices.iter().map(move |v| [u, v]).max_by_key(area);
        let Some([&u, &v]) = between_vertices.iter().filter_map(partner).max_by_key(area) else {
            return Vec::new();
        };
        let end = |diameter: Diameter| [0, 1].map(|i| diameter.start[i] + diameter.span[i]);
        let corners = [u.start, v.start, end(u), end(v)];
        let along_medians = |skipped: usize| {
            let [a, b, c] = [1, 2, 3].map(|step| corners[(skipped + step) % 4]);
            Some([
                self.parallel_to(minus(midpoint(b, c), a))?,
                self.parallel_to(minus(midpoint(a, c), b))?,
            ])
        };
        (0..4)
            .filter_map(along_medians)
            .chain([[u, v]])
            .filter_map(|pair| self.pair(pair))
            .collect()
    }

    fn edges_and_far_vertices(&self) -> impl Iterator<Item = (usize, Vector)> {
        self.farthest
            .iter()
            .enumerate()
            .flat_map(|(edge, far)| far.map(|vertex| (edge, self.at(vertex))))
    }

    /// The diameter in a direction. It is the one that passes nearest the middle of the edge that it ends on.
    fn parallel_to(&self, direction: Vector) -> Option<Diameter> {
        let meetings = self.edges_and_far_vertices().map(|(edge, far)| {
            let share =
                cross(minus(far, self.at(edge)), direction) / cross(self.side(edge), direction);
            (share, edge, far)
        });
        let (share, edge, far) =
            meetings.min_by_key(|&(share, ..)| OrderedFloat((share - 0.5).abs()))?;
        let start = [0, 1].map(|i| self.at(edge)[i] + share.clamp(0.0, 1.0) * self.side(edge)[i]);
        Some(Diameter { start, span: minus(far, start), edge })
    }

    /// `None` unless they cross inside the polygon.
    fn pair(&self, [u, v]: [Diameter; 2]) -> Option<GoodPair> {
        let area = cross(u.span, v.span);
        let crossing = cross(minus(v.start, u.start), v.span) / area;
        let centre = [0, 1].map(|i| u.start[i] + crossing * u.span[i]);
        let room = |edge: usize| {
            let side = self.side(edge);
            cross(side, minus(centre, self.at(edge)))
                / (cross(side, u.span).abs() + cross(side, v.span).abs())
        };
        let share = (0..self.outline.len()).map(room).fold(f64::INFINITY, f64::min);
        // A tile of nearly parallel diameters would fit, but reach would be measured in slivers.
        let fatness = area.abs().sqrt() * share;
        (fatness > 0.0 && fatness.is_finite()).then(|| GoodPair {
            centre: [0, 1].map(|i| self.origin[i] + self.size * centre[i]),
            spans: [u.span, v.span].map(|span| span.map(|v| v * share * self.size)),
            tangents: [u.edge, v.edge].map(|edge| self.exact_edge(edge)),
            fatness,
        })
    }
}
