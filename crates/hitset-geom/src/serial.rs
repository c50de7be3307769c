//! `serde` support. Values pass through their constructors on the way in, so they are checked.
//!
//! Stored plans hold ranges in this form: add to it, but never change what is here.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};

use crate::template::Form;
use crate::{Error, Point, Polygon, Range, Region, Template};

type Rings = Vec<Vec<[f64; 2]>>;

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum PlainTemplate {
    Polygon(Rings),
    Regular { sides: usize, degrees: f64 },
    Ellipse { a: f64, b: f64, degrees: f64 },
    Lp { p: f64 },
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum PlainRange {
    Disk { x: f64, y: f64, radius: f64 },
    Cap { lon: f64, lat: f64, radius_km: f64 },
    Rectangle { xmin: f64, ymin: f64, xmax: f64, ymax: f64 },
    Bottomless { xmin: f64, xmax: f64, ymax: f64 },
    Interval { xmin: f64, xmax: f64 },
    HalfPlane { a: f64, b: f64, c: f64 },
    Homothet { template: Template, x: f64, y: f64, scale: f64 },
    Polygon(Polygon),
}

fn plain_polygon(polygon: &Polygon) -> Vec<Rings> {
    let ring = |ring: &[Point]| ring.iter().map(|point| point.xy()).collect();
    polygon.parts().map(|part| part.map(ring).collect()).collect()
}

fn plain_template(template: &Template) -> Option<PlainTemplate> {
    Some(match *template.form() {
        Form::Polygon { regular_turn: Some(degrees), .. } => {
            PlainTemplate::Regular { sides: template.as_convex().map_or(0, <[_]>::len), degrees }
        }
        Form::Polygon { ref polygon, .. } => {
            PlainTemplate::Polygon(plain_polygon(polygon).concat())
        }
        Form::Ellipse { semi_axes: [a, b], degrees, .. } => {
            PlainTemplate::Ellipse { a, b, degrees }
        }
        Form::Lp { ball, .. } => PlainTemplate::Lp { p: ball.exponent },
        Form::Own { .. } => return None,
    })
}

fn template(plain: PlainTemplate) -> Result<Template, Error> {
    match plain {
        PlainTemplate::Lp { p } => Template::lp(p),
        PlainTemplate::Polygon(rings) => Template::polygon(&rings),
        PlainTemplate::Regular { sides, degrees } => Template::regular(sides, degrees),
        PlainTemplate::Ellipse { a, b, degrees } => Template::ellipse(a, b, degrees),
    }
}

fn plain_range(range: &Range) -> Option<PlainRange> {
    let ([x, y], [xmin, ymin], [xmax, ymax]) =
        (range.centre().xy(), range.bounds().min, range.bounds().max);
    Some(match range {
        Range::Disk(disk) => PlainRange::Disk { x, y, radius: disk.radius() },
        Range::Cap(cap) => PlainRange::Cap { lon: x, lat: y, radius_km: cap.radius_km() },
        Range::Rectangle(_) => PlainRange::Rectangle { xmin, ymin, xmax, ymax },
        Range::Bottomless(_) => PlainRange::Bottomless { xmin, xmax, ymax },
        Range::Interval(_) => PlainRange::Interval { xmin, xmax },
        Range::HalfPlane(half) => {
            let [a, b, c] = half.coefficients();
            PlainRange::HalfPlane { a, b, c }
        }
        Range::Homothet(copy) => {
            let [x, y] = copy.offset().xy();
            PlainRange::Homothet { template: copy.template().clone(), x, y, scale: copy.scale() }
        }
        Range::Polygon(polygon) => PlainRange::Polygon(polygon.clone()),
        Range::Custom(_) => return None,
    })
}

fn range(plain: PlainRange) -> Result<Range, Error> {
    match plain {
        PlainRange::Disk { x, y, radius } => Range::disk(x, y, radius),
        PlainRange::Cap { lon, lat, radius_km } => Range::cap(lon, lat, radius_km),
        PlainRange::Rectangle { xmin, ymin, xmax, ymax } => {
            Range::rectangle(xmin, ymin, xmax, ymax)
        }
        PlainRange::Bottomless { xmin, xmax, ymax } => Range::bottomless(xmin, xmax, ymax),
        PlainRange::Interval { xmin, xmax } => Range::interval(xmin, xmax),
        PlainRange::HalfPlane { a, b, c } => Range::half_plane(a, b, c),
        PlainRange::Homothet { template, x, y, scale } => Range::homothet(&template, x, y, scale),
        PlainRange::Polygon(polygon) => Ok(polygon.into()),
    }
}

macro_rules! through {
    ($type:ty, $to_plain:expr, $from_plain:expr) => {
        impl Serialize for $type {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                let plain = $to_plain(self);
                plain
                    .ok_or_else(|| ser::Error::custom("a custom range or body has no stored form"))?
                    .serialize(serializer)
            }
        }

        impl<'de> Deserialize<'de> for $type {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                $from_plain(Deserialize::deserialize(deserializer)?).map_err(de::Error::custom)
            }
        }
    };
}

through!(Point, |p: &Point| Some(p.xy()), |[x, y]: [f64; 2]| Point::new(x, y));
through!(Polygon, |p| Some(plain_polygon(p)), |parts: Vec<Rings>| Polygon::multi(&parts));
through!(Template, plain_template, template);
through!(Range, plain_range, range);
