//! Polygons with holes, and unions of them.

use std::fmt;
use std::sync::Arc;

use crate::part::Part;
use crate::ring::Placement;
use crate::validity::validated;
use crate::{Bounds, Error, ErrorKind, Overlap, Point, Region};

/// A closed polygon with any holes, or the union of several. Clones share their vertices.
///
/// Either winding, repeated or collinear vertices, a closing vertex and rings that touch are all
/// ordinary. Edges that cross and holes outside their polygon are errors. It displays as WKT.
///
/// Checking n vertices takes O(n log n). Testing a point takes O(log² n) in the long run, whatever the shape.
#[derive(Clone, Debug, PartialEq)]
pub struct Polygon {
    parts: Arc<[Part]>,
    bounds: Bounds,
}

impl Polygon {
    /// The most vertices that a polygon may have, over all its rings.
    pub const MAX_VERTICES: usize = 250_000;
    /// The most rings that a polygon may have, over all its parts.
    pub const MAX_RINGS: usize = 10_000;

    /// A polygon from its outer ring and then its holes.
    pub fn new(rings: &[Vec<[f64; 2]>]) -> Result<Self, Error> {
        Self::checked(&[rings], false)
    }

    /// The union of polygons, each given as for [`new`](Self::new). They may overlap.
    pub fn multi(parts: &[Vec<Vec<[f64; 2]>>]) -> Result<Self, Error> {
        Self::checked(&parts.iter().map(Vec::as_slice).collect::<Vec<_>>(), false)
    }

    pub(crate) fn checked(parts: &[&[Vec<[f64; 2]>]], simple: bool) -> Result<Self, Error> {
        let rings = || parts.iter().copied().flatten();
        let vertices = rings().map(Vec::len).sum();
        for (what, count, limit) in [
            ("vertices", vertices, Self::MAX_VERTICES),
            ("rings", rings().count(), Self::MAX_RINGS),
        ] {
            if count > limit {
                let message = format!("the polygon has {count} {what}, and the limit is {limit}");
                return Err(Error::new(ErrorKind::Limit, message));
            }
        }
        if parts.is_empty() {
            return Err(Error::new(ErrorKind::Shape, "the polygon is empty: it has no ring"));
        }
        let label = |i: usize| {
            if parts.len() > 1 { format!(" of polygon {}", i + 1) } else { String::new() }
        };
        let parts = parts
            .iter()
            .enumerate()
            .map(|(i, rings)| validated(rings, &label(i), simple).map(Part::new));
        let parts = parts.collect::<Result<Arc<[_]>, _>>()?;
        let bounds = parts.iter().fold(Bounds::EMPTY, |all, part| all.union(&part.bounds));
        Ok(Self { parts, bounds })
    }

    /// Each part's rings: the outer one anticlockwise, then the holes clockwise. No ring has a
    /// repeated, collinear or closing vertex.
    pub fn parts(&self) -> impl Iterator<Item = impl Iterator<Item = &[Point]>> {
        self.parts.iter().map(|part| part.rings.iter().map(|ring| ring.vertices.as_slice()))
    }

    pub(crate) fn contains_placed(&self, placement: &Placement, point: Point) -> bool {
        let near = placement.undo_to_box(point);
        self.parts
            .iter()
            .any(|part| part.bounds.intersects(&near) && part.contains(placement, point))
    }

    pub(crate) fn overlap_placed(&self, placement: &Placement, bounds: &Bounds) -> Overlap {
        /// Past this many rings and edges near a box, testing the sites in it is the quicker way.
        const PATIENCE: usize = 64;
        let (local, mut patience) = (placement.undo(bounds), PATIENCE);
        let near = self.parts.iter().filter(|part| part.bounds.intersects(&local));
        if !self.bounds.intersects(&local) {
            Overlap::Outside
        } else if near.flat_map(|part| &part.rings).any(|ring| ring.may_meet(&local, &mut patience))
        {
            Overlap::Partial
        } else if self.contains_placed(placement, bounds.centre()) {
            Overlap::Inside
        } else {
            Overlap::Outside
        }
    }
}

impl Region for Polygon {
    fn contains(&self, point: Point) -> bool {
        self.bounds.contains(point) && self.contains_placed(&Placement::IDENTITY, point)
    }

    fn bounds(&self) -> Bounds {
        self.bounds
    }

    fn overlap(&self, bounds: &Bounds) -> Overlap {
        self.overlap_placed(&Placement::IDENTITY, bounds)
    }
}

impl fmt::Display for Polygon {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let list = |items: Vec<String>| format!("({})", items.join(","));
        let ring = |ring: &[Point]| {
            list(ring.iter().chain(&ring[..1]).map(|p| format!("{:?} {:?}", p.x, p.y)).collect())
        };
        let parts: Vec<_> = self.parts().map(|part| list(part.map(ring).collect())).collect();
        match parts.as_slice() {
            [only] => write!(out, "POLYGON{only}"),
            _ => write!(out, "MULTIPOLYGON{}", list(parts)),
        }
    }
}
