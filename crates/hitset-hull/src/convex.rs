//! What stands in for the disk's symmetry and circumradius when the body is a convex polygon.
//! These are constructions in `f64`: an error here can cost a site, never a wrong answer.

use hitset_online::{Bounds, Point};
use ordered_float::OrderedFloat;

/// Edges within this angle of each other count as parallel, as a rounded regular polygon's are.
const PARALLEL: f64 = 1e-9;
/// Any pair of chords is valid and only the constant differs, so a large polygon tries a sample.
const MOST_CHORDS: usize = 64;

type Vector = [f64; 2];

fn minus(a: Vector, b: Vector) -> Vector {
    [a[0] - b[0], a[1] - b[1]]
}

fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1]
}

fn cross(a: Vector, b: Vector) -> f64 {
    a[0] * b[1] - a[1] * b[0]
}

fn midpoint(a: Vector, b: Vector) -> Vector {
    [(a[0] + b[0]) / 2.0, (a[1] + b[1]) / 2.0]
}

fn edges(outline: &[Vector]) -> impl Iterator<Item = (Vector, Vector)> {
    (0..outline.len()).map(|i| (outline[i], outline[(i + 1) % outline.len()]))
}

/// Two chords, each with parallel tangents at its ends, that cross well inside a polygon.
pub(crate) struct GoodPair {
    pub centre: Vector,
    /// Along the chords, and as long as they can be with centre ± one ± the other inside.
    pub spans: [Vector; 2],
    pub tangents: [Vector; 2],
}

struct Chord {
    start: Vector,
    span: Vector,
    tangent: Vector,
}

/// The best pair of the chords from an edge's midpoint to the far side. Vertices go anticlockwise.
pub(crate) fn good_pair(vertices: &[Point]) -> Option<GoodPair> {
    // At unit size, products of coordinates can neither overflow nor underflow.
    let bounds = Bounds::around(vertices.iter().map(|v| v.xy()));
    let (origin, size) = (bounds.min(), bounds.size()[0].max(bounds.size()[1]));
    let outline: Vec<_> =
        vertices.iter().map(|v| minus(v.xy(), origin).map(|v| v / size)).collect();

    let chord = |(a, b): (Vector, Vector)| {
        let tangent = minus(b, a);
        let depth = |v: &Vector| cross(tangent, minus(*v, a));
        let deepest = outline.iter().map(depth).fold(0.0, f64::max);
        let far = outline.iter().filter(|v| depth(v) >= deepest * (1.0 - PARALLEL));
        let along = |v: &&Vector| OrderedFloat(dot(**v, tangent));
        let end = midpoint(*far.clone().min_by_key(along)?, *far.max_by_key(along)?);
        Some(Chord { start: midpoint(a, b), span: minus(end, midpoint(a, b)), tangent })
    };
    let mut sample: Vec<_> = edges(&outline).collect();
    if sample.len() > MOST_CHORDS {
        let spread: Vec<_> =
            sample.iter().copied().step_by(sample.len() / MOST_CHORDS + 1).collect();
        sample.sort_by_key(|&(a, b)| OrderedFloat(-dot(minus(b, a), minus(b, a))));
        sample.truncate(MOST_CHORDS / 4);
        sample.extend(spread);
    }
    let chords: Vec<_> = sample.into_iter().filter_map(chord).collect();

    let rate = |u: &Chord, v: &Chord| {
        let turn = cross(u.span, v.span);
        let at = cross(minus(v.start, u.start), v.span) / turn;
        let centre = [0, 1].map(|i| u.start[i] + at * u.span[i]);
        let room = |(a, b): (Vector, Vector)| {
            let edge = minus(b, a);
            cross(edge, minus(centre, a)) / (cross(edge, u.span).abs() + cross(edge, v.span).abs())
        };
        let share = edges(&outline).map(room).fold(f64::INFINITY, f64::min);
        // A tile of nearly parallel chords would fit, but reach would be measured in slivers.
        let squareness = turn.abs().sqrt() * share;
        let pair = GoodPair {
            centre: [0, 1].map(|i| origin[i] + size * centre[i]),
            spans: [u.span, v.span].map(|span| span.map(|v| v * share * size)),
            tangents: [u.tangent, v.tangent],
        };
        (squareness > 0.0 && squareness.is_finite()).then_some((squareness, pair))
    };
    let pairs = chords
        .iter()
        .enumerate()
        .flat_map(|(i, u)| chords[..i].iter().filter_map(move |v| rate(u, v)));
    pairs.max_by_key(|(squareness, _)| OrderedFloat(*squareness)).map(|(_, pair)| pair)
}

/// The part of a polygon above a chord, extended downwards between two vertical walls.
#[derive(Clone, Debug)]
pub(crate) struct ConvexCap {
    /// Unit normal and support value of the left wall, the upper edges in order and the right wall.
    faces: Vec<(Vector, f64)>,
}

impl ConvexCap {
    /// From a polygon round the origin, in either winding. `None` if rounding has flattened it.
    pub fn new(outline: &[Vector]) -> Option<Self> {
        let face = |(a, b): (Vector, Vector)| {
            let edge = minus(b, a);
            let outward = cross(a, b).signum() / dot(edge, edge).sqrt();
            let normal = [edge[1] * outward, -edge[0] * outward];
            (normal, dot(normal, a))
        };
        let mut upper: Vec<_> =
            edges(outline).map(face).filter(|(normal, _)| normal[1] > PARALLEL).collect();
        upper.sort_by_key(|(normal, _)| OrderedFloat(normal[0] / normal[1]));
        upper.dedup_by(|a, b| cross(a.0, b.0).abs() < PARALLEL);
        let bounds = Bounds::around(outline.iter().copied());
        let walls = [([-1.0, 0.0], -bounds.min()[0]), ([1.0, 0.0], bounds.max()[0])];
        (!upper.is_empty()).then(|| Self { faces: [&walls[..1], &upper, &walls[1..]].concat() })
    }

    /// The least scale at which the cap has `middle` on its upper border and the other two inside.
    pub fn key(&self, [left, middle, right]: [Vector; 3]) -> Option<OrderedFloat<f64>> {
        // Sites in line with an edge come out of the chart a few rounding errors off it.
        let noise = 64.0 * f64::EPSILON * (middle[0].abs() + middle[1].abs());
        let excess = |&(normal, _): &(Vector, f64)| {
            let most = dot(normal, minus(left, middle)).max(dot(normal, minus(right, middle)));
            if most > noise { most } else { 0.0 }
        };
        let excesses: Vec<f64> = self.faces.iter().map(excess).collect();
        let resting = (1..self.faces.len() - 1).filter(|&edge| excesses[edge] == 0.0);
        let least = resting
            .fold(f64::INFINITY, |least, edge| least.min(self.scale_on(edge, &excesses, least)));
        least.is_finite().then_some(OrderedFloat(least))
    }

    /// The least scale with the middle point on one edge, or any value from `enough` up.
    ///
    /// Each other face keeps that point some way from where the face meets the edge's line. The
    /// scale must leave room for the worst face on the left and the worst on the right together: a
    /// ratio of sums, which Dinkelbach's iteration maximises in a few passes.
    fn scale_on(&self, edge: usize, excesses: &[f64], enough: f64) -> f64 {
        let (normal, support) = self.faces[edge];
        let need_and_room = |face: usize| {
            let (other, other_support) = self.faces[face];
            let sine = cross(normal, other).abs();
            [excesses[face] / sine, (other_support - dot(normal, other) * support) / sine]
        };
        let mut scale = 0.0;
        while scale < enough {
            let worst = |faces: std::ops::Range<usize>| {
                faces
                    .map(need_and_room)
                    .max_by_key(|[need, room]| OrderedFloat(need - scale * room))
                    .unwrap_or_default()
            };
            let (left, right) = (worst(0..edge), worst(edge + 1..self.faces.len()));
            let next = (left[0] + right[0]) / (left[1] + right[1]);
            if next.is_nan() || next <= scale {
                break;
            }
            scale = next;
        }
        scale
    }
}
