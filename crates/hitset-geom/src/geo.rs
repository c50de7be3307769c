//! Conversions from and to `geo-types`.

use crate::{Error, Point, Polygon, Range, Template};

fn rings(polygon: &geo_types::Polygon) -> Vec<Vec<[f64; 2]>> {
    let rings = std::iter::once(polygon.exterior()).chain(polygon.interiors());
    rings.map(|ring| ring.coords().map(|c| [c.x, c.y]).collect()).collect()
}

impl TryFrom<geo_types::Point> for Point {
    type Error = Error;
    fn try_from(point: geo_types::Point) -> Result<Self, Error> {
        Self::new(point.x(), point.y())
    }
}

impl From<Point> for geo_types::Point {
    fn from(point: Point) -> Self {
        Self::new(point.x, point.y)
    }
}

impl TryFrom<geo_types::Rect> for Range {
    type Error = Error;
    fn try_from(rect: geo_types::Rect) -> Result<Self, Error> {
        Self::rectangle(rect.min().x, rect.min().y, rect.max().x, rect.max().y)
    }
}

impl TryFrom<&geo_types::Polygon> for Range {
    type Error = Error;
    fn try_from(polygon: &geo_types::Polygon) -> Result<Self, Error> {
        Self::polygon(&rings(polygon))
    }
}

impl TryFrom<&geo_types::MultiPolygon> for Range {
    type Error = Error;
    fn try_from(parts: &geo_types::MultiPolygon) -> Result<Self, Error> {
        Polygon::multi(&parts.iter().map(rings).collect::<Vec<_>>()).map(Self::Polygon)
    }
}

impl TryFrom<&geo_types::Polygon> for Template {
    type Error = Error;
    fn try_from(polygon: &geo_types::Polygon) -> Result<Self, Error> {
        Self::polygon(&rings(polygon))
    }
}
