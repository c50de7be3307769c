//! A convex polygon as it is seen when its tiles are chosen: as it is, or widened if it is a sliver.

use hitset_online::{Bounds, Point};

use crate::pair::Diameters;
use crate::widening::Widening;

/// A convex polygon, and its vertices in the coordinates in which its tiles are chosen.
pub(crate) struct Outline<'a> {
    pub vertices: &'a [Point],
    pub widening: Option<Widening>,
    pub images: Vec<[f64; 2]>,
}

impl<'a> Outline<'a> {
    pub fn new(vertices: &'a [Point], widening: Option<Widening>) -> Self {
        let image = |vertex: &Point| {
            widening.map_or(vertex.xy(), |widening| widening.map([vertices[0].xy(), vertex.xy()]))
        };
        Self { vertices, widening, images: vertices.iter().map(image).collect() }
    }

    pub fn diameters(&self) -> Diameters<'a> {
        Diameters::new(self.vertices, &self.images)
    }
}

/// Whether a polygon fills so little of its box that rounding would take most of its tiles' margins.
pub(crate) fn is_sliver(vertices: &[Point]) -> bool {
    const LEAST_SHARE: f64 = 1e-10;
    let size = Bounds::around(vertices.iter().map(|vertex| vertex.xy())).size();
    let in_box = |vertex: &Point| [0, 1].map(|i| (vertex.xy()[i] - vertices[0].xy()[i]) / size[i]);
    let doubled_area: f64 = vertices
        .windows(2)
        .map(|edge| [in_box(&edge[0]), in_box(&edge[1])])
        .map(|[from, to]| from[0] * to[1] - from[1] * to[0])
        .sum();
    doubled_area < 2.0 * LEAST_SHARE
}
