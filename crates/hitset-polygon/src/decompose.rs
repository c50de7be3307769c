use std::collections::HashMap;

use hitset_online::{Error, ErrorKind, Point, Template};

use crate::triangulate::triangulate;

type Vector = [f64; 2];

/// One piece of a decomposed polygon.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Parallelogram([Vector; 4]);

impl Parallelogram {
    /// The corners, anticlockwise. Those that halve an edge are rounded.
    pub fn corners(&self) -> [[f64; 2]; 4] {
        self.0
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
    if let Some(pieces) = template.as_convex().and_then(opposite_edges) {
        return Ok(pieces);
    }
    let refuse = |cause: &str| Error::new(ErrorKind::Unsupported, cause);
    let polygon =
        template.as_polygon().ok_or_else(|| refuse("an ellipse is no union of parallelograms"))?;
    let triangles = triangulate(&polygon.parts().flatten().collect::<Vec<_>>())
        .ok_or_else(|| refuse("the template has detail too fine to triangulate"))?;

    let turns = |[a, b, c]: [Vector; 3]| [[a, b, c], [b, c, a], [c, a, b]];
    let edge = |from: Vector, to: Vector| [from, to].map(|v| v.map(f64::to_bits));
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
            pieces.push(Parallelogram(corners));
        } else {
            let half = |p: Vector, q: Vector| [0, 1].map(|i| (p[i] + q[i]) / 2.0);
            pieces.extend(
                turns(triangle)
                    .map(|[a, b, c]| Parallelogram([a, half(a, b), half(b, c), half(c, a)])),
            );
        }
    }
    Ok(pieces)
}

/// Whether the diagonals share their midpoint, up to the rounding of typed decimals.
fn is_parallelogram(corners: [Vector; 4]) -> bool {
    (0..2).all(|axis| {
        let [a, b, c, d] = corners.map(|corner| corner[axis]);
        ((a + c) - (b + d)).abs() <= f64::EPSILON * (a.abs() + b.abs() + c.abs() + d.abs())
    })
}

/// The hull of each edge and the one opposite holds the triangles from both to the centre.
fn opposite_edges(vertices: &[Point]) -> Option<Vec<Parallelogram>> {
    let half = vertices.len().is_multiple_of(2).then_some(vertices.len() / 2)?;
    let piece =
        |i: usize| [i, i + 1, i + half, i + half + 1].map(|v| vertices[v % vertices.len()].xy());
    let pieces = (0..if half == 2 { 1 } else { half }).map(piece);
    pieces.map(|corners| is_parallelogram(corners).then_some(Parallelogram(corners))).collect()
}
