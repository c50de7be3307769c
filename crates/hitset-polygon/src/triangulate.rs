//! Triangulates a polygon with holes.

use hitset_online::geom::exact::power_of_two_below;
use hitset_online::{Bounds, Point};
use spade::{ConstrainedDelaunayTriangulation, Point2, Triangulation, mitigate_underflow};

/// The constrained Delaunay triangles inside valid rings, or `None` if the rings have detail too
/// fine for the triangulator: under 1e-43 of their size.
pub(crate) fn triangulate(rings: &[&[Point]]) -> Option<Vec<[[f64; 2]; 3]>> {
    // A power of two scales exactly, into the range that the triangulator takes.
    let size = Bounds::around(rings.iter().copied().flatten().map(|p| p.xy().map(f64::abs))).max();
    let unit = power_of_two_below(size[0].max(size[1]));
    let mut mesh = ConstrainedDelaunayTriangulation::<Point2<f64>>::new();
    let mut insert =
        |p: &Point| mesh.insert(mitigate_underflow(Point2::new(p.x() / unit, p.y() / unit))).ok();
    let rings: Vec<Vec<_>> =
        rings.iter().map(|ring| ring.iter().map(&mut insert).collect()).collect::<Option<_>>()?;
    for ring in &rings {
        for (i, &from) in ring.iter().enumerate() {
            if mesh.try_add_constraint(from, ring[(i + 1) % ring.len()]).is_empty() {
                return None;
            }
        }
    }

    // Walk in from the hull: each ring's edge on the way switches between outside and inside.
    let mut inside = vec![None; mesh.num_all_faces()];
    let mut waiting: Vec<_> = mesh.convex_hull().map(|edge| (edge, false)).collect();
    while let Some((edge, came_from_inside)) = waiting.pop() {
        let Some(face) = edge.rev().face().as_inner() else { continue };
        if inside[face.index()].is_none() {
            let here = came_from_inside != edge.is_constraint_edge();
            inside[face.index()] = Some(here);
            waiting.extend(face.adjacent_edges().map(|edge| (edge, here)));
        }
    }
    let faces = mesh.inner_faces().filter(|face| inside[face.index()] == Some(true));
    Some(faces.map(|face| face.positions().map(|p| [p.x * unit, p.y * unit])).collect())
}
