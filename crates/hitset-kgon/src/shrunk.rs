//! The translates that make up a larger regular polygon.

use hitset_online::geom::exact::power_of_two_below;
use hitset_online::geom::sign;
use hitset_online::{Bounds, Point, Range, Region};

use crate::tiles::regular;

/// Far above the rounding of a point's place in the copy, which is of unit size.
const MARGIN: f64 = 1e-9;

/// One translate of a shrunk set. Its centre is kept as a sum, so that the set's union is exactly the range.
pub(crate) struct ShrunkCopy<'a> {
    vertices: &'a [Point],
    scale: f64,
    /// The centre is `offset` + `slide`·`corner`.
    offset: [f64; 2],
    slide: f64,
    corner: [f64; 2],
}

impl<'a> ShrunkCopy<'a> {
    pub fn all_of(range: &'a Range) -> Vec<Self> {
        let Some((copy, vertices)) = regular(range) else { return Vec::new() };
        let (scale, offset) = (power_of_two_below(copy.scale()), copy.offset().xy());
        // The two are within a factor of 2, so their difference is exact.
        let slide = copy.scale() - scale;
        let corners = vertices.iter().filter(|_| slide > 0.0).map(|vertex| vertex.xy());
        std::iter::once([0.0; 2])
            .chain(corners)
            .map(|corner| Self { vertices, scale, offset, slide, corner })
            .collect()
    }

    fn rounded_centre(&self) -> [f64; 2] {
        [0, 1].map(|i| self.offset[i] + self.slide * self.corner[i])
    }

    fn is_left_of(&self, point: [f64; 2], [from, to]: [[f64; 2]; 2]) -> bool {
        sign!(|n| {
            let to_point = |i: usize| {
                n(point[i])
                    - n(self.offset[i])
                    - n(self.slide) * n(self.corner[i])
                    - n(self.scale) * n(from[i])
            };
            (n(to[0]) - n(from[0])) * to_point(1) - (n(to[1]) - n(from[1])) * to_point(0)
        })
        .is_ge()
    }
}

impl Region for ShrunkCopy<'_> {
    fn contains(&self, point: Point) -> bool {
        let [x, y] = [0, 1].map(|i| {
            (point.xy()[i] - self.offset[i]) / self.scale - self.slide / self.scale * self.corner[i]
        });
        let edge = |index: usize| {
            [index, (index + 1) % self.vertices.len()].map(|vertex| self.vertices[vertex].xy())
        };
        let [from, to] = edge(0);
        let squared_inradius = (0..2).map(|i| ((from[i] + to[i]) / 2.0).powi(2)).sum::<f64>();
        // Only between the inscribed and the circumscribed circle do the edges decide.
        match x * x + y * y {
            squared if squared < squared_inradius - MARGIN => true,
            squared if squared > 1.0 + MARGIN => false,
            _ => (0..self.vertices.len()).all(|index| self.is_left_of(point.xy(), edge(index))),
        }
    }

    fn bounds(&self) -> Bounds {
        let centre = self.rounded_centre();
        Bounds::new(centre.map(|v| v - self.scale), centre.map(|v| v + self.scale)).padded()
    }
}

/// The copies at the next lower power of two whose union is a regular polygon: one at its centre
/// and one in each corner, or the polygon itself if its scale is such a power. Their places are
/// rounded here, though not in `layered-es`. It is empty for any range but a regular polygon with four or
/// more sides.
pub fn shrunk_set(range: &Range) -> Vec<Range> {
    let Some((whole, _)) = regular(range) else { return Vec::new() };
    let rounded = |copy: &ShrunkCopy| {
        let [x, y] = copy.rounded_centre();
        Range::homothet(whole.template(), x, y, copy.scale).ok()
    };
    ShrunkCopy::all_of(range).iter().filter_map(rounded).collect()
}
