//! The coordinates in which a shape's tiles are upright squares.

use hitset_online::geom::{Cap, EARTH_RADIUS_KM, Frame, Space};
use hitset_online::{Bounds, Point, Range, Region, SiteId, Sites};

use crate::widening::Widening;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Chart {
    Linear(Frame),
    /// A sliver's, which is first made fat.
    Widened(Widening, Frame),
    /// The stereographic view centred on one end of an axis of the globe. It shows caps as disks,
    /// and never shortens a distance measured in radians.
    Stereographic {
        axis: usize,
        sign: f64,
    },
}

impl Chart {
    /// The nearest of the six charts to a cap, with the cap's centre and radius there. A cap of
    /// more than a hemisphere may hold a chart's far pole, and so be no disk in it.
    pub fn for_cap(cap: &Cap) -> Option<(Self, [f64; 2], f64)> {
        let angle = cap.radius_km() / EARTH_RADIUS_KM;
        let at = Space::Sphere.position(cap.centre());
        let axis = (1..3).fold(0, |best, i| if at[i].abs() > at[best].abs() { i } else { best });
        let (sin, cos) = libm::sincos(angle);
        let stretch = 2.0 / (at[axis].abs() + cos);
        let centre = [1, 2].map(|i| at[(axis + i) % 3] * stretch);
        let chart = Self::Stereographic { axis, sign: at[axis].signum() };
        (angle <= std::f64::consts::FRAC_PI_2).then_some((chart, centre, sin * stretch))
    }

    /// How large the numbers are that a site's coordinates in the chart are worked out from.
    pub fn magnitude(&self, sites: &Sites) -> f64 {
        let largest = |corners: [[f64; 2]; 4]| {
            corners.as_flattened().iter().fold(0.0, |most, v| v.abs().max(most))
        };
        match self {
            Self::Linear(_) => largest(sites.bounds().corners()),
            Self::Widened(widening, _) => {
                largest(sites.bounds().corners().map(|corner| widening.map([[0.0; 2], corner])))
            }
            Self::Stereographic { .. } => 1.0,
        }
    }

    #[inline]
    pub fn apply(&self, point: Point) -> [f64; 2] {
        match *self {
            Self::Linear(frame) => frame.apply(point),
            Self::Widened(widening, frame) => frame.map(widening.apply(point)),
            Self::Stereographic { axis, sign } => {
                let at = Space::Sphere.position(point);
                [1, 2].map(|i| 2.0 * at[(axis + i) % 3] / (1.0 + sign * at[axis]))
            }
        }
    }

    /// Visits the sites within the convex hull of four corners in this chart, and some near it.
    pub fn for_each_near(
        &self,
        sites: &Sites,
        corners: [[f64; 2]; 4],
        mut visit: impl FnMut(SiteId, [f64; 2]),
    ) {
        let visit = |site, point| visit(site, self.apply(point));
        match *self {
            Self::Linear(frame) => {
                sites.for_each_in(&Bounds::around(corners.map(|c| frame.unmap(c))).padded(), visit)
            }
            Self::Widened(widening, frame) => {
                let extremes = corners.into_iter().flat_map(|corner| {
                    let (point, error) = widening.unmap(frame.unmap(corner));
                    [-1.0, 1.0].map(|sign| [0, 1].map(|i| point[i] + sign * error[i]))
                });
                sites.for_each_in(&Bounds::around(extremes).padded(), visit)
            }
            Self::Stereographic { axis, sign } => {
                let bounds = Bounds::around(corners);
                let ([x, y], [width, height]) = (bounds.centre().xy(), bounds.size());
                let mut at = [0.0; 3];
                (at[axis], at[(axis + 1) % 3], at[(axis + 2) % 3]) =
                    (sign * (1.0 - (x * x + y * y) / 4.0), x, y);
                let lon = libm::atan2(at[1], at[0]).to_degrees();
                let lat = libm::atan2(at[2], libm::hypot(at[0], at[1])).to_degrees();
                if let Ok(cap) =
                    Range::cap(lon, lat, libm::hypot(width, height) / 2.0 * EARTH_RADIUS_KM)
                {
                    sites.for_each_in(&cap, visit);
                }
            }
        }
    }
}
