//! Every shape that a request can have, as one type.

use std::fmt;
use std::sync::Arc;

use crate::{
    Bounds, Cap, Disk, Error, HalfPlane, Homothet, Overlap, Point, Polygon, Rectangle, Region,
    Space, Template,
};

/// The region of a request, in which some site must be open.
#[derive(Clone)]
#[non_exhaustive]
pub enum Range {
    /// A disk in the plane.
    Disk(Disk),
    /// A disk on the globe.
    Cap(Cap),
    /// An axis-aligned rectangle with four sides.
    Rectangle(Rectangle),
    /// An axis-aligned rectangle without a lower side.
    Bottomless(Rectangle),
    /// A stretch of x, at any y.
    Interval(Rectangle),
    /// One side of a line.
    HalfPlane(HalfPlane),
    /// A scaled and shifted template.
    Homothet(Homothet),
    /// Any polygon or multipolygon.
    Polygon(Polygon),
    /// A shape of your own.
    Custom(Arc<dyn Region + Send + Sync>),
}

impl Range {
    /// The disk of a radius about (x, y).
    #[inline(always)]
    pub fn disk(x: f64, y: f64, radius: f64) -> Result<Self, Error> {
        Disk::new(Point::new(x, y)?, radius).map(Self::Disk)
    }

    /// All places within a great-circle distance of (lon, lat).
    #[inline(always)]
    pub fn cap(lon: f64, lat: f64, radius_km: f64) -> Result<Self, Error> {
        Cap::new(Point::lon_lat(lon, lat)?, radius_km).map(Self::Cap)
    }

    /// The rectangle between two corners.
    #[inline]
    pub fn rectangle(xmin: f64, ymin: f64, xmax: f64, ymax: f64) -> Result<Self, Error> {
        Rectangle::new(xmin, Some(ymin), xmax, Some(ymax)).map(Self::Rectangle)
    }

    /// The points with xmin ≤ x ≤ xmax and y ≤ ymax.
    pub fn bottomless(xmin: f64, xmax: f64, ymax: f64) -> Result<Self, Error> {
        Rectangle::new(xmin, None, xmax, Some(ymax)).map(Self::Bottomless)
    }

    /// The points with xmin ≤ x ≤ xmax.
    pub fn interval(xmin: f64, xmax: f64) -> Result<Self, Error> {
        Rectangle::new(xmin, None, xmax, None).map(Self::Interval)
    }

    /// The points with a·x + b·y ≤ c.
    pub fn half_plane(a: f64, b: f64, c: f64) -> Result<Self, Error> {
        HalfPlane::new(a, b, c).map(Self::HalfPlane)
    }

    /// The range scale·template + (x, y).
    pub fn homothet(template: &Template, x: f64, y: f64, scale: f64) -> Result<Self, Error> {
        Homothet::new(template, Point::new(x, y)?, scale).map(Self::Homothet)
    }

    /// The polygon with an outer ring and then any holes.
    pub fn polygon(rings: &[Vec<[f64; 2]>]) -> Result<Self, Error> {
        Polygon::new(rings).map(Self::Polygon)
    }

    /// A shape of your own.
    pub fn custom(region: impl Region + Send + Sync + 'static) -> Self {
        Self::Custom(Arc::new(region))
    }

    /// What such ranges are called, in the plural, for messages.
    pub fn family(&self) -> &'static str {
        match self {
            Self::Disk(_) => "disks",
            Self::Cap(_) => "lon/lat disks",
            Self::Rectangle(_) => "rectangles",
            Self::Bottomless(_) => "bottomless rectangles",
            Self::Interval(_) => "intervals",
            Self::HalfPlane(_) => "half-planes",
            Self::Homothet(_) => "homothets of this template",
            Self::Polygon(_) => "polygons",
            Self::Custom(_) => "custom ranges",
        }
    }

    /// Whether the range means something in a space. On the sphere, rectangles and polygons have
    /// straight edges in longitude and latitude, and must stay within ±180° and ±90°.
    #[inline]
    pub fn fits(&self, space: Space) -> bool {
        const GLOBE: Bounds = Bounds::new([-180.0, -90.0], [180.0, 90.0]);
        match self {
            Self::Cap(_) => space == Space::Sphere,
            Self::Rectangle(_) | Self::Polygon(_) => {
                space == Space::Plane || GLOBE.encloses(&self.bounds())
            }
            Self::Custom(_) => true,
            _ => space == Space::Plane,
        }
    }
}

impl From<Polygon> for Range {
    fn from(polygon: Polygon) -> Self {
        Self::Polygon(polygon)
    }
}

macro_rules! with_shape {
    ($range:expr, $shape:ident => $body:expr) => {
        match $range {
            Range::Disk($shape) => $body,
            Range::Cap($shape) => $body,
            Range::Rectangle($shape) | Range::Bottomless($shape) | Range::Interval($shape) => $body,
            Range::HalfPlane($shape) => $body,
            Range::Homothet($shape) => $body,
            Range::Polygon($shape) => $body,
            Range::Custom($shape) => $body,
        }
    };
}

impl Region for Range {
    #[inline]
    fn contains(&self, point: Point) -> bool {
        with_shape!(self, shape => shape.contains(point))
    }

    #[inline]
    fn bounds(&self) -> Bounds {
        with_shape!(self, shape => shape.bounds())
    }

    #[inline]
    fn overlap(&self, bounds: &Bounds) -> Overlap {
        with_shape!(self, shape => shape.overlap(bounds))
    }

    #[inline]
    fn surely_holds(&self, near: [f64; 2], slack: f64) -> bool {
        with_shape!(self, shape => shape.surely_holds(near, slack))
    }

    #[inline]
    fn centre(&self) -> Point {
        with_shape!(self, shape => shape.centre())
    }
}

impl fmt::Debug for Range {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Disk(shape) => shape.fmt(out),
            Self::Cap(shape) => shape.fmt(out),
            Self::Rectangle(shape) | Self::Bottomless(shape) | Self::Interval(shape) => {
                shape.fmt(out)
            }
            Self::HalfPlane(shape) => shape.fmt(out),
            Self::Homothet(shape) => shape.fmt(out),
            Self::Polygon(shape) => write!(out, "{shape}"),
            Self::Custom(shape) => out.debug_tuple("Custom").field(&shape.bounds()).finish(),
        }
    }
}

/// Evaluates a body with a range's own shape if that is one of the commonest, and otherwise with the
/// range. A search that makes many tests then has them compiled in, free of dispatch.
#[doc(hidden)]
#[macro_export]
macro_rules! with_common_shape {
    ($range:expr, $shape:ident => $body:expr) => {
        match $range {
            $crate::Range::Disk($shape) => $body,
            $crate::Range::Cap($shape) => $body,
            $crate::Range::Rectangle($shape) => $body,
            $shape => $body,
        }
    };
}
