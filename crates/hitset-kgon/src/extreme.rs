//! A tile's extreme sites, by a Graham scan whose test is exact.
//!
//! The translates that hold a point p are those centred in p − σ, the *reflection* at p. So a
//! translate holds the apex and b but neither a nor c exactly if the reflections at the apex and at
//! b share a point outside those at a and c; and if they do, such a point lies on one of their edges.

use std::cmp::Ordering;

use hitset_online::geom::exact::{Number, orientation};
use hitset_online::geom::sign;
use hitset_online::{Bounds, Point, SiteId};

type Vector = [f64; 2];

/// Far above the rounding of the shortcuts, which work at unit size.
const MARGIN: f64 = 1e-9;

/// A regular polygon at some scale, reflected through its centre.
#[derive(Clone, Debug)]
pub(crate) struct Reflection {
    /// At unit size and anticlockwise, with the first repeated at the end.
    vertices: Vec<Vector>,
    /// Outward, of unit length, by edge.
    normals: Vec<Vector>,
    inradius: f64,
    scale: f64,
}

/// An edge of the reflection at a point.
#[derive(Clone, Copy)]
struct Edge {
    at: Vector,
    index: usize,
}

/// A position along an edge.
#[derive(Clone, Copy)]
enum Mark {
    Start,
    End,
    /// Where it crosses the line of another edge.
    Crossing(Edge),
}

impl Reflection {
    pub fn new(vertices: &[Point], scale: f64) -> Self {
        let vertices: Vec<_> =
            vertices.iter().chain(&vertices[..1]).map(|v| [-v.x(), -v.y()]).collect();
        let middle = |pair: &[Vector]| [0, 1].map(|i| (pair[0][i] + pair[1][i]) / 2.0);
        let [x, y] = middle(&vertices);
        let inradius = libm::hypot(x, y);
        let normals = vertices.windows(2).map(|pair| middle(pair).map(|v| v / inradius)).collect();
        Self { vertices, normals, inradius, scale }
    }

    /// The extreme sites in the order of their angle round an apex that lies outside their hull.
    /// A translate that holds the apex and any of the sites holds a non-empty run of these.
    pub fn extreme_sites(&self, apex: Vector, mut sites: Vec<(SiteId, Vector)>) -> Vec<SiteId> {
        let is_nearer = |a: Vector, b: Vector| a != b && Bounds::around([apex, b]).holds(a);
        sites.sort_unstable_by(|a, b| {
            let by_distance = || is_nearer(b.1, a.1).cmp(&is_nearer(a.1, b.1));
            orientation(apex, b.1, a.1).then_with(by_distance).then(a.0.cmp(&b.0))
        });
        // Translates are convex, so one that holds the apex and a site holds the nearer ones on its ray.
        sites.dedup_by(|later, first| orientation(apex, first.1, later.1).is_eq());

        let mut stack: Vec<(SiteId, Vector)> = Vec::new();
        // The final `None` tests the last site, which has only one neighbour.
        for next in sites.into_iter().map(Some).chain([None]) {
            while let Some((&(_, top), below)) = stack.split_last() {
                if self.can_isolate(
                    apex,
                    top,
                    [below.last().copied(), next].map(|site| Some(site?.1)),
                ) {
                    break;
                }
                stack.pop();
            }
            stack.extend(next);
        }
        stack.into_iter().map(|(site, _)| site).collect()
    }

    /// Whether some translate holds the apex and a site but neither of its neighbours.
    fn can_isolate(&self, apex: Vector, site: Vector, neighbours: [Option<Vector>; 2]) -> bool {
        let is_exposed = |edge: Edge, within: Vector| {
            self.clip(edge, within, [Mark::Start, Mark::End]).is_some_and(|part| {
                let covers = neighbours.map(|neighbour| self.clip(edge, neighbour?, part));
                !self.is_covered(edge, part, covers)
            })
        };
        [(site, apex), (apex, site)].into_iter().any(|(at, within)| {
            (0..self.normals.len()).any(|index| is_exposed(Edge { at, index }, within))
        })
    }

    /// Whether two closed pieces of a part of an edge make up all of it.
    fn is_covered(&self, edge: Edge, part: [Mark; 2], covers: [Option<[Mark; 2]>; 2]) -> bool {
        let reaches = |a: Mark, b: Mark| self.compare(edge, a, b).is_ge();
        let present = || covers.iter().flatten();
        present().filter(|first| reaches(part[0], first[0])).any(|first| {
            present().any(|second| reaches(second[1], part[1]) && reaches(first[1], second[0]))
        })
    }

    /// What lies in the reflection at a point, of a part of an edge.
    fn clip(&self, edge: Edge, at: Vector, [mut low, mut high]: [Mark; 2]) -> Option<[Mark; 2]> {
        // Two shortcuts come first: the edge lies in the inscribed circle, or outside the circumscribed
        // one.
        let ends = [edge.index, edge.index + 1]
            .map(|v| [0, 1].map(|i| (edge.at[i] - at[i]) / self.scale + self.vertices[v][i]));
        let squares = ends.map(|[x, y]| x * x + y * y);
        let inner = self.inradius * self.inradius;
        if squares[0].max(squares[1]) < inner - MARGIN {
            return Some([low, high]);
        }
        // The squared distance dips between the ends by at most the square of half the edge.
        if squares[0].min(squares[1]) - (1.0 - inner) > 1.0 + MARGIN {
            return None;
        }
        for (index, normal) in self.normals.iter().enumerate() {
            let beyond = ends.map(|[x, y]| x * normal[0] + y * normal[1] - self.inradius);
            if beyond[0].max(beyond[1]) < -MARGIN {
                continue;
            }
            let wall = Edge { at, index };
            let crossing = Mark::Crossing(wall);
            match self.heading(edge, wall) {
                _ if beyond[0].min(beyond[1]) > MARGIN => return None,
                Ordering::Equal if sign!(|n| self.depth(edge, wall, n).0).is_lt() => return None,
                Ordering::Greater if self.compare(edge, crossing, low).is_gt() => low = crossing,
                Ordering::Less if self.compare(edge, crossing, high).is_lt() => high = crossing,
                _ => {}
            }
        }
        self.compare(edge, low, high).is_le().then_some([low, high])
    }

    /// Whether an edge heads to the inner side of a wall (`Greater`), or runs parallel to it.
    fn heading(&self, edge: Edge, wall: Edge) -> Ordering {
        let sides = self.normals.len();
        // In a regular polygon, an edge less than half a turn after the wall heads inwards.
        match (edge.index + sides - wall.index) % sides {
            0 => Ordering::Equal,
            turn => sides.cmp(&(2 * turn)),
        }
    }

    /// How far inside a wall an edge starts, and how much farther it ends, in one unit.
    fn depth<N: Number>(&self, edge: Edge, wall: Edge, n: impl Fn(f64) -> N) -> (N, N) {
        let step =
            |from: usize, to: usize, i: usize| n(self.vertices[to][i]) - n(self.vertices[from][i]);
        let across = |v: &dyn Fn(usize) -> N| {
            step(wall.index, wall.index + 1, 0) * v(1) - step(wall.index, wall.index + 1, 1) * v(0)
        };
        (
            across(&|i| {
                n(edge.at[i]) - n(wall.at[i]) + n(self.scale) * step(wall.index, edge.index, i)
            }),
            across(&|i| n(self.scale) * step(edge.index, edge.index + 1, i)),
        )
    }

    /// A mark as a fraction of its edge, with a positive denominator.
    fn fraction<N: Number>(&self, edge: Edge, mark: Mark, n: impl Fn(f64) -> N + Copy) -> (N, N) {
        match mark {
            Mark::Start => (n(0.0), n(1.0)),
            Mark::End => (n(1.0), n(1.0)),
            Mark::Crossing(wall) => match (self.depth(edge, wall, n), self.heading(edge, wall)) {
                ((start, gain), Ordering::Greater) => (n(0.0) - start, gain),
                ((start, gain), _) => (start, n(0.0) - gain),
            },
        }
    }

    fn compare(&self, edge: Edge, a: Mark, b: Mark) -> Ordering {
        match (a, b) {
            (Mark::Start, Mark::Start) | (Mark::End, Mark::End) => Ordering::Equal,
            (Mark::Crossing(a), Mark::Crossing(b)) if a.at == b.at && a.index == b.index => {
                Ordering::Equal
            }
            _ => sign!(|n| {
                let (a, b) = (self.fraction(edge, a, n), self.fraction(edge, b, n));
                // Both denominators are positive, so multiplying out keeps the order.
                a.0 * b.1 - b.0 * a.1
            }),
        }
    }
}

#[cfg(test)]
mod tests {
    use hitset_online::{Range, Region, Template};
    use hitset_testkit::{layouts, point, rng};
    use rand::RngExt;

    use super::*;

    #[test]
    fn a_translate_meets_the_extreme_sites_in_a_non_empty_run() {
        let mut rng = rng(1);
        let mut partial = 0;
        for (sides, degrees) in
            [(4, 45.0), (5, 0.0), (6, 0.0), (7, 3.0), (8, 22.5), (12, 0.0), (12, 15.0), (40, 0.0)]
        {
            let template = Template::regular(sides, degrees).unwrap();
            let (tile, offset) =
                if (5..=6).contains(&sides) { (0.25, 0.5625) } else { (0.5, 0.625) };
            let mut cases: Vec<Vec<_>> = [5, 16, 64]
                .into_iter()
                .flat_map(|count| layouts(&mut rng, count, tile))
                .map(|(_, points)| points.iter().map(|p| p.xy().map(|v| v - tile / 2.0)).collect())
                .collect();
            // Along an edge of the 12-gon, no translate holds one of these alone with it on its border.
            cases.push(
                [-0.24, -0.01, 0.01, 0.24].map(|t| [t * 2.0 * tile, -t * 2.0 * tile]).to_vec(),
            );
            for (points, apex) in
                cases.iter().flat_map(|c| [(c, [offset, offset]), (c, [-offset, offset])])
            {
                let sites =
                    points.iter().enumerate().map(|(i, &at)| (SiteId::new(i), at)).collect();
                let extreme =
                    Reflection::new(template.as_regular().unwrap(), 1.0).extreme_sites(apex, sites);
                for round in 0..300 {
                    let [x, y] = apex.map(|v| v + rng.random_range(-1.0..1.0));
                    let [x, y] =
                        [x, y].map(|v| if round % 2 == 0 { (v * 16.0).round() / 16.0 } else { v });
                    let range = Range::homothet(&template, x, y, 1.0).unwrap();
                    let holds = |[x, y]: Vector| range.contains(point(x, y));
                    if holds(apex) && points.iter().any(|&at| holds(at)) {
                        let run: Vec<_> = (0..extreme.len())
                            .filter(|&i| holds(points[extreme[i].index()]))
                            .collect();
                        assert!(
                            !run.is_empty() && run[run.len() - 1] - run[0] + 1 == run.len(),
                            "{range:?} {run:?} {points:?}"
                        );
                        partial += usize::from(run.len() < extreme.len());
                    }
                }
            }
        }
        assert!(partial > 2000, "{partial}");
    }
}
