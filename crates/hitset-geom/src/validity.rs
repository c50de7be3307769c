//! Cleans a polygon's rings, and says which ring or vertex keeps them from bounding a region.

use std::cmp::Reverse;
use std::ops::ControlFlow;

use crate::exact::orientation;
use crate::ring::{Placement, Ring};
use crate::sweep::sweep;
use crate::{Bounds, Error, ErrorKind, Point};

/// Up to this many edges, testing pairs is quicker than a sweep.
const FEW_EDGES: usize = 128;
/// Bounds the test of a template's pairs, which is quadratic if most edges' boxes overlap.
const MAX_EDGE_PAIRS: usize = 100_000_000;

/// A ring with the number, from 1, that each vertex had in the input.
struct Numbered {
    ring: Ring,
    numbers: Vec<usize>,
    name: String,
}

/// The outer ring anticlockwise and then the holes clockwise, without repeated or collinear
/// vertices. `label` names the polygon within a multipolygon. Rings may touch; if `simple`, they
/// may do so only at single points, and never themselves.
pub(crate) fn validated(
    rings: &[Vec<[f64; 2]>],
    label: &str,
    simple: bool,
) -> Result<Vec<Ring>, Error> {
    if rings.is_empty() {
        return Err(fault(format!("the outer ring{label} is missing")));
    }
    let rings = rings.iter().enumerate().map(|(index, ring)| match index {
        0 => cleaned(ring, format!("the outer ring{label}"), true),
        _ => cleaned(ring, format!("hole {index}{label}"), false),
    });
    let rings = rings.collect::<Result<Vec<_>, _>>()?;
    let edge_count: usize = rings.iter().map(|ring| ring.numbers.len()).sum();
    let is_suspect = if !simple && rings.len() == 1 && is_star_shaped(&rings[0].ring) {
        vec![false]
    } else if simple || edge_count <= FEW_EDGES {
        check_pairs(&rings, simple)?
    } else {
        check_by_sweep(&rings)?
    };
    for (index, hole) in rings.iter().enumerate().skip(1).filter(|&(index, _)| is_suspect[index]) {
        if let Some(vertex) = hole.vertex_where(&rings[0], |place| place.is_lt()) {
            return Err(fault(format!("{} lies outside {} at {vertex}", hole.name, rings[0].name)));
        }
        let others = rings.iter().enumerate().skip(1).filter(|&(i, _)| i != index);
        for (_, other) in others.filter(|(_, r)| r.ring.bounds().intersects(&hole.ring.bounds())) {
            if let Some(vertex) = hole.vertex_where(other, |place| place.is_gt()) {
                return Err(fault(format!("{} lies inside {} at {vertex}", hole.name, other.name)));
            }
        }
    }
    Ok(rings.into_iter().map(|numbered| numbered.ring).collect())
}

/// Whether a ring goes once round the middle of its box without ever turning back, as most service
/// areas do. No two of its edges can then cross.
fn is_star_shaped(ring: &Ring) -> bool {
    let (middle, mut laps) = (ring.bounds().centre().xy(), 0);
    let goes_on = |edge| {
        let [from, to] = ring.edge(edge);
        laps += usize::from(from[1] < middle[1] && middle[1] <= to[1]);
        orientation(middle, from, to).is_gt()
    };
    (0..ring.vertices.len()).all(goes_on) && laps == 1
}

/// Tests each two edges whose boxes meet. That leaves every hole to be checked.
fn check_pairs(rings: &[Numbered], simple: bool) -> Result<Vec<bool>, Error> {
    let mut budget = MAX_EDGE_PAIRS;
    for (index, ring) in rings.iter().enumerate() {
        for other in rings[..=index]
            .iter()
            .filter(|other| other.ring.bounds().intersects(&ring.ring.bounds()))
        {
            check_crossings(ring, other, simple, &mut budget)?;
        }
    }
    Ok(vec![true; rings.len()])
}

/// Refuses edges that cross, and says by ring whether it still has to be checked as a hole.
fn check_by_sweep(rings: &[Numbered]) -> Result<Vec<bool>, Error> {
    let cross = |a, b| matches!(contact(a, b), Contact::Cross);
    sweep(&rings.iter().map(|numbered| &numbered.ring).collect::<Vec<_>>(), cross).map_err(
        |mut edges| {
            // A hole is named before the ring that it crosses.
            edges.sort_unstable_by_key(|&[ring, edge]| (Reverse(ring), edge));
            let [one, other] = edges.map(|[ring, edge]| EdgeOf { ring: &rings[ring], edge });
            contact_fault(one, "crosses", other)
        },
    )
}

/// One edge of a ring, by its position there.
struct EdgeOf<'a> {
    ring: &'a Numbered,
    edge: usize,
}

fn contact_fault(one: EdgeOf, verb: &str, other: EdgeOf) -> Error {
    let whom = if std::ptr::eq(one.ring, other.ring) { "itself" } else { &other.ring.name };
    let (at, other_at) = (one.ring.vertex(one.edge), other.ring.vertex(other.edge));
    fault(format!("{} {verb} {whom}: see the edges at {at} and {other_at}", one.ring.name))
}

fn fault(message: String) -> Error {
    Error::new(ErrorKind::Shape, message)
}

impl Numbered {
    fn vertex(&self, index: usize) -> String {
        let [x, y] = self.ring.vertices[index].xy();
        format!("vertex {} ({x:?} {y:?})", self.numbers[index])
    }

    /// The first vertex that lies to `other` as `test` asks, or whose edge's midpoint does while
    /// both ends lie on `other`.
    fn vertex_where(&self, other: &Self, test: fn(std::cmp::Ordering) -> bool) -> Option<String> {
        let place = |[x, y]: [f64; 2]| {
            other.ring.locate(&Placement::IDENTITY, Point::clamped(x, y), &mut 0)
        };
        let found = (0..self.numbers.len()).find(|&index| {
            let [a, b] = self.ring.edge(index);
            let middle = [0, 1].map(|i| (a[i] + b[i]) / 2.0);
            let start = place(a);
            test(start)
                || (start.is_eq()
                    && place(b).is_eq()
                    && orientation(a, b, middle).is_eq()
                    && test(place(middle)))
        });
        found.map(|index| self.vertex(index))
    }
}

fn cleaned(ring: &[[f64; 2]], name: String, anticlockwise: bool) -> Result<Numbered, Error> {
    let mut kept: Vec<(Point, usize)> = Vec::with_capacity(ring.len());
    for (index, &[x, y]) in ring.iter().enumerate() {
        let point = Point::new(x, y).map_err(|error| {
            Error::new(error.kind(), format!("vertex {} of {name}: {error}", index + 1))
        })?;
        kept.push((point, index + 1));
    }
    kept.dedup_by_key(|vertex| vertex.0);
    if kept.len() > 1 && kept[0].0 == kept[kept.len() - 1].0 {
        kept.pop();
    }
    let count = kept.len();
    let corner = |i: usize| {
        let (before, after) =
            (i.checked_sub(1).unwrap_or(count - 1), if i + 1 < count { i + 1 } else { 0 });
        [before, i, after].map(|j| kept[j].0.xy())
    };
    let turn = |i: usize| {
        let [a, b, c] = corner(i);
        orientation(a, b, c)
    };
    if (0..count).all(|i| turn(i).is_eq()) {
        return Err(fault(format!(
            "{name} has no area: it needs three vertices that are not on a line"
        )));
    }
    let straight = |i: usize| {
        let [a, b, c] = corner(i);
        turn(i).is_eq() && Bounds::around([a, c]).holds(b)
    };
    let leftmost =
        (1..count).fold(0, |best, i| if kept[i].0.xy() < kept[best].0.xy() { i } else { best });
    let mut corners = Vec::with_capacity(count);
    corners.extend((0..count).filter(|&i| !straight(i)).map(|i| kept[i]));
    if turn(leftmost).is_ne() && turn(leftmost).is_gt() != anticlockwise {
        corners.reverse();
    }
    let (vertices, numbers) = corners.into_iter().unzip();
    Ok(Numbered { ring: Ring::new(vertices), numbers, name })
}

fn check_crossings(
    one: &Numbered,
    other: &Numbered,
    simple: bool,
    budget: &mut usize,
) -> Result<(), Error> {
    let same = std::ptr::eq(one, other);
    let count = one.numbers.len();
    for i in 0..count {
        let edge = one.ring.edge(i);
        let found = other.ring.edges_near(&Bounds::around(edge), &mut |j| {
            let neighbours = same && (j == i + 1 || j == i + count - 1);
            // Edges that share a vertex cannot cross, and proving that they only touch is slow.
            if same && j <= i || neighbours && !simple {
                return ControlFlow::Continue(());
            }
            let Some(left) = budget.checked_sub(1) else {
                let message =
                    format!("{} has too many long edges close together to check", one.name);
                return ControlFlow::Break(Error::new(ErrorKind::Limit, message));
            };
            *budget = left;
            let verb = match contact(edge, other.ring.edge(j)) {
                Contact::Cross => "crosses",
                Contact::Overlap if simple => "runs along",
                Contact::Touch if simple && same && !neighbours => "touches or crosses",
                _ => return ControlFlow::Continue(()),
            };
            ControlFlow::Break(contact_fault(
                EdgeOf { ring: one, edge: i },
                verb,
                EdgeOf { ring: other, edge: j },
            ))
        });
        if let ControlFlow::Break(error) = found {
            return Err(error);
        }
    }
    Ok(())
}

enum Contact {
    Apart,
    Touch,
    Overlap,
    Cross,
}

/// How two edges lie to each other. Unless their boxes meet, only a crossing means anything.
fn contact([a, b]: [[f64; 2]; 2], [c, d]: [[f64; 2]; 2]) -> Contact {
    let sides = [orientation(a, b, c), orientation(a, b, d)];
    if sides[0] == sides[1] {
        let axis = usize::from(a[0] == b[0]);
        let (one, other) = (Bounds::around([a, b]), Bounds::around([c, d]));
        return match sides[0].is_eq() {
            false => Contact::Apart,
            true if one.min[axis] < other.max[axis] && other.min[axis] < one.max[axis] => {
                Contact::Overlap
            }
            true => Contact::Touch,
        };
    }
    let back = [orientation(c, d, a), orientation(c, d, b)];
    if back[0] == back[1] {
        Contact::Apart
    } else if sides.iter().chain(&back).any(|side| side.is_eq()) {
        Contact::Touch
    } else {
        Contact::Cross
    }
}
