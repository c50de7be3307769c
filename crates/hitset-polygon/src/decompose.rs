//! Writes a polygon as a union of parallelograms.

use std::collections::{HashMap, HashSet};

use hitset_online::geom::sign;
use hitset_online::{Error, ErrorKind, Point, Template};

use crate::piece::Piece;
use crate::triangulate::triangulate;

type Vector = [f64; 2];

/// One piece of a decomposed polygon.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Parallelogram(pub(crate) [Vector; 4]);

impl Parallelogram {
    /// The corners, anticlockwise. Those that halve an edge are rounded.
    pub fn corners(&self) -> [[f64; 2]; 4] {
        self.0
    }

    fn area(&self) -> f64 {
        let [u, v] = self.sides();
        u[0] * v[1] - u[1] * v[0]
    }

    /// The two sides at the first corner.
    pub(crate) fn sides(&self) -> [Vector; 2] {
        [1, 3].map(|corner| [0, 1].map(|i| self.0[corner][i] - self.0[0][i]))
    }
}

/// Parallelograms whose union is a polygon: at most 5k − 12 for k vertices. They may overlap.
///
/// A centrally symmetric convex polygon takes k/2, one for each pair of opposite edges, and a
/// parallelogram is itself. Any other polygon is triangulated. Two triangles that form a
/// parallelogram are one piece, and every other triangle is three, one at each corner.
///
/// ```
/// use hitset_polygon::{Template, decompose};
///
/// assert_eq!(decompose(&Template::regular(6, 0.0)?)?.len(), 3);
/// assert_eq!(decompose(&Template::regular(5, 0.0)?)?.len(), 9);
/// # Ok::<(), hitset_polygon::Error>(())
/// ```
pub fn decompose(template: &Template) -> Result<Vec<Parallelogram>, Error> {
    let pieces = match template
        .as_convex()
        .and_then(|vertices| strips(vertices, false, is_nearly_parallelogram))
    {
        Some(strips) => strips,
        None => of_triangles(&triangles(template)?, is_nearly_parallelogram),
    };
    Ok(pieces.into_iter().map(|piece| piece.rounded).collect())
}

/// A template's pieces, as the algorithm takes them.
#[derive(Clone, Debug)]
pub(crate) struct Pieces {
    pub all: Vec<Piece>,
    /// There are many, the largest first, and most of the small ones are seldom needed.
    pub is_layered: bool,
    /// Their union is the polygon to the last bit, which fails only if the triangulator had to round.
    pub is_exact: bool,
}

impl Pieces {
    /// Unlike [`decompose`], it takes no four vertices for a parallelogram that are only nearly one.
    pub fn of(template: &Template) -> Result<Self, Error> {
        /// Each piece may need a tree of all the sites, so past this many vertices they are layered.
        const MOST_UNLAYERED: usize = 32;
        let vertices: HashSet<_> = template
            .as_polygon()
            .iter()
            .flat_map(|polygon| polygon.parts().flatten().flatten())
            .map(|vertex| bits(vertex.xy()))
            .collect();
        let (is_layered, convex) = (vertices.len() > MOST_UNLAYERED, template.as_convex());
        let mut all = match (
            convex.and_then(|vertices| strips(vertices, is_layered, is_parallelogram)),
            convex,
        ) {
            (Some(strips), _) => strips,
            (None, Some(vertices)) if is_layered => of_triangles(&ears(vertices), is_parallelogram),
            (None, _) => of_triangles(&triangles(template)?, is_parallelogram),
        };
        if is_layered {
            all.sort_by(|a, b| b.rounded.area().total_cmp(&a.rounded.area()));
        }
        let is_exact = all
            .iter()
            .flat_map(|piece| piece.sides.as_flattened())
            .all(|&corner| vertices.contains(&bits(corner)));
        Ok(Self { all, is_layered, is_exact })
    }
}

fn bits(point: Vector) -> [u64; 2] {
    point.map(f64::to_bits)
}

fn triangles(template: &Template) -> Result<Vec<[Vector; 3]>, Error> {
    let refuse = |cause: &str| Error::new(ErrorKind::Unsupported, cause);
    let polygon = template
        .as_polygon()
        .ok_or_else(|| refuse("a curved shape is no union of parallelograms"))?;
    triangulate(&polygon.parts().flatten().collect::<Vec<_>>())
        .ok_or_else(|| refuse("the template has detail too fine to triangulate"))
}

/// Each run of vertices that comes from halving one from the first to `last`, down to single edges.
fn halvings(last: usize) -> Vec<[usize; 2]> {
    let (mut runs, mut next) = (vec![[0, last]], 0);
    while let Some(&[from, to]) = runs.get(next) {
        if to - from > 1 {
            runs.extend([[from, from.midpoint(to)], [from.midpoint(to), to]]);
        }
        next += 1;
    }
    runs
}

/// A convex polygon as a large triangle, the triangles on its sides, those on their sides, and so on.
fn ears(vertices: &[Point]) -> Vec<[Vector; 3]> {
    let runs = halvings(vertices.len() - 1).into_iter().filter(|[from, to]| to - from > 1);
    runs.map(|[from, to]| [from, from.midpoint(to), to].map(|vertex| vertices[vertex].xy()))
        .collect()
}

/// Two triangles that form a parallelogram are one piece, and every other is three.
fn of_triangles(
    triangles: &[[Vector; 3]],
    is_parallelogram: fn([Vector; 4]) -> bool,
) -> Vec<Piece> {
    let turns = |[a, b, c]: [Vector; 3]| [[a, b, c], [b, c, a], [c, a, b]];
    let edge = |from: Vector, to: Vector| [from, to].map(bits);
    let mut opposite = HashMap::new();
    for (index, &triangle) in triangles.iter().enumerate() {
        opposite.extend(turns(triangle).map(|[a, b, c]| (edge(a, b), (index, c))));
    }
    let (mut pieces, mut used) = (Vec::new(), vec![false; triangles.len()]);
    for (index, &triangle) in triangles.iter().enumerate() {
        if std::mem::replace(&mut used[index], true) {
            continue;
        }
        let pair = turns(triangle).into_iter().find_map(|[a, b, c]| {
            let &(other, d) = opposite.get(&edge(b, a))?;
            (!used[other] && is_parallelogram([a, d, b, c])).then_some((other, [a, d, b, c]))
        });
        if let Some((other, corners)) = pair {
            used[other] = true;
            pieces.push(Piece::between(corners));
        } else {
            pieces.extend(turns(triangle).map(Piece::in_corner));
        }
    }
    pieces
}

/// Whether the diagonals share their midpoint.
fn is_parallelogram([a, b, c, d]: [Vector; 4]) -> bool {
    (0..2).all(|i| sign!(|n| n(a[i]) + n(c[i]) - n(b[i]) - n(d[i])).is_eq())
}

/// The same, up to the rounding of typed decimals.
fn is_nearly_parallelogram(corners: [Vector; 4]) -> bool {
    (0..2).all(|axis| {
        let [a, b, c, d] = corners.map(|corner| corner[axis]);
        ((a + c) - (b + d)).abs() <= f64::EPSILON * (a.abs() + b.abs() + c.abs() + d.abs())
    })
}

/// For a centrally symmetric polygon: the hull of each edge and the one opposite, which holds the triangles
/// from both to the centre. If `is_layered`, there are such strips for ever longer chords too.
fn strips(
    vertices: &[Point],
    is_layered: bool,
    is_parallelogram: fn([Vector; 4]) -> bool,
) -> Option<Vec<Piece>> {
    let half = vertices.len().is_multiple_of(2).then_some(vertices.len() / 2)?;
    let chords = match half {
        2 => vec![[0, 1]],
        _ if is_layered => halvings(half).split_off(1),
        _ => (0..half).map(|edge| [edge, edge + 1]).collect(),
    };
    let strip = |[from, to]: [usize; 2]| {
        [from, to, from + half, to + half].map(|vertex| vertices[vertex % vertices.len()].xy())
    };
    chords
        .into_iter()
        .map(strip)
        .map(|corners| is_parallelogram(corners).then(|| Piece::between(corners)))
        .collect()
}
