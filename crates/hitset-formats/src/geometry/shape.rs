//! A point, an area or some lines, as a file gives them.

use hitset_geom::{ErrorKind, Polygon, Space};
use hitset_message::Fault;

use super::overlay;
use super::rings::{self, Ring};

/// What to tell the user when a [polygon](Shape::polygon) was repaired.
pub const RING_REPAIRED: &str = "the polygon's outline crosses itself, and was repaired to all that it goes round, as is any later one";

/// A point or an area.
#[derive(Clone, Debug)]
pub enum Shape {
    /// East first.
    Point([f64; 2]),
    /// Each part is an outer ring and then its holes.
    Polygons(Vec<Vec<Ring>>),
}

/// What a file has drawn, before it is known whether closed lines are meant as the areas inside them.
#[derive(Clone, Debug)]
pub enum Drawing {
    /// A point or an area.
    Shape(Shape),
    /// Each line is its vertices in order.
    Lines(Vec<Vec<[f64; 2]>>),
}

impl From<Shape> for Drawing {
    #[inline]
    fn from(shape: Shape) -> Self {
        Self::Shape(shape)
    }
}

/// What the way in which coordinates were written says about their system.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Basis {
    /// Named as longitude and latitude.
    LonLat,
    /// Named as x and y.
    Axes,
    /// GeoJSON, which is in degrees unless it says otherwise.
    GeoJson,
    /// Nothing.
    Bare,
}

/// A shape, and what is known of its coordinates.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Geometry<S = Shape> {
    /// What is drawn.
    pub shape: S,
    /// How it was written.
    pub basis: Basis,
    /// The system that this one geometry names.
    pub crs: Option<String>,
}

impl<S> Geometry<S> {
    /// A geometry that names no system.
    #[inline]
    pub fn new(shape: impl Into<S>, basis: Basis) -> Self {
        Self { shape: shape.into(), basis, crs: None }
    }
}

impl Geometry<Drawing> {
    /// The point or the area. Lines are taken for contours, and must be closed.
    #[inline]
    pub fn into_shape(self) -> Result<Geometry, Fault> {
        let shape = match self.shape {
            Drawing::Shape(shape) => shape,
            Drawing::Lines(lines) => Shape::from_lines(lines)?,
        };
        Ok(Geometry { shape, basis: self.basis, crs: self.crs })
    }
}

impl Shape {
    /// A multipoint, as GIS programs save single points.
    pub(crate) fn from_points(points: &[[f64; 2]]) -> Result<Self, Fault> {
        match points {
            [only] => Ok(Self::Point(*only)),
            _ => Err(format!("the geometry has {} points, not one", points.len()).into()),
        }
    }

    /// Contour lines, which must be closed.
    pub(crate) fn from_lines(lines: Vec<Ring>) -> Result<Self, Fault> {
        if lines.iter().any(|line| line.len() < 4 || line.first() != line.last()) {
            return Err("the geometry is a line that is not closed, and so bounds no area".into());
        }
        Ok(Self::Polygons(rings::grouped(lines, false)?))
    }

    /// Rings in any order, where holes wind against their shells, as Esri's formats have them.
    pub(crate) fn from_wound_rings(rings: Vec<Ring>) -> Result<Self, Fault> {
        Ok(Self::Polygons(rings::grouped(rings, true)?))
    }

    /// Some coordinates of it.
    pub fn sample(&self) -> [f64; 2] {
        match self {
            Self::Point(at) => *at,
            Self::Polygons(parts) => {
                parts.iter().flatten().flatten().next().copied().unwrap_or_default()
            }
        }
    }

    /// The point itself, or the area's centroid.
    pub fn centre(&self, is_geographic: bool) -> Result<[f64; 2], Fault> {
        match self {
            Self::Point(at) => Ok(*at),
            Self::Polygons(parts) => rings::centroid(&rings::regrouped(parts)?, is_geographic),
        }
    }

    /// An area as a checked polygon, once each vertex has been converted into a space's coordinates.
    /// It comes with whether small loops in it had to be repaired.
    pub fn polygon(
        mut parts: Vec<Vec<Ring>>,
        space: Space,
        converted: impl Fn([f64; 2]) -> Result<[f64; 2], Fault>,
    ) -> Result<(Polygon, bool), Fault> {
        for vertex in parts.iter_mut().flatten().flatten() {
            *vertex = converted(*vertex)?;
        }
        let checked = |parts: &[Vec<Ring>]| {
            let is_past_180 = |vertex: &[f64; 2]| vertex[0] > 180.0 && vertex[0] <= 360.0;
            if space == Space::Sphere && parts.iter().flatten().flatten().any(is_past_180) {
                Polygon::multi(parts)?;
                return Polygon::multi(&rings::cut_at_180(parts));
            }
            Polygon::multi(parts)
        };
        let error = match checked(&parts) {
            Ok(polygon) => return Ok((polygon, false)),
            Err(error) => error,
        };
        // Some routing engines list several shells as if they were one polygon's holes.
        let regrouped = rings::regrouped(&parts).ok().filter(|other| *other != parts);
        if let Some(polygon) = regrouped.as_ref().and_then(|parts| checked(parts).ok()) {
            return Ok((polygon, false));
        }
        if error.kind() != ErrorKind::Shape {
            return Err(error.into());
        }
        let repaired = overlay::repaired(regrouped.as_ref().unwrap_or(&parts));
        let polygon = repaired.and_then(|parts| checked(&parts).ok()).ok_or_else(|| {
            format!("{error}; repair it, as with Fix Geometries in QGIS or make_valid in Shapely")
        })?;
        Ok((polygon, true))
    }
}

/// Refuses an oversized shape before it is parsed into many times its size.
pub(super) fn check_size(vertices: usize) -> Result<(), Fault> {
    if vertices > Polygon::MAX_VERTICES {
        let limit = Polygon::MAX_VERTICES;
        return Err(format!("the polygon has more than the limit of {limit} vertices").into());
    }
    Ok(())
}
