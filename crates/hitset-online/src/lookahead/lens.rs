//! Coordinates that make any range look alike to the heuristic.

use crate::geom::{EARTH_RADIUS_KM, Polygon};
use crate::{Bounds, Point, Range, Region, Space};

/// Coordinates in which a range is roughly the unit disk, or the unit square, about the origin.
pub(super) struct Lens {
    centre: [f64; 2],
    /// The unit vectors are (a, b) and (0, c).
    a: f64,
    b: f64,
    c: f64,
    size: f64,
    wraps: bool,
    pub is_square: bool,
}

impl Lens {
    /// `None` for a range that is unbounded, other than an interval, or has no area.
    pub fn new(range: &Range, space: Space) -> Option<Self> {
        let mut centre = range.centre().xy();
        let wraps = space == Space::Sphere;
        // A degree of longitude is this much shorter on the ground than one of latitude.
        let narrowing = if wraps { libm::cos(centre[1].to_radians()).max(1e-3) } else { 1.0 };
        let circle = |radius: f64| [radius / narrowing, 0.0, radius];
        let [a, b, c] = match range {
            Range::Disk(disk) => circle(disk.radius()),
            Range::Cap(cap) => circle((cap.radius_km() / EARTH_RADIUS_KM).to_degrees()),
            // The next polygon will lie some other way, so only this one's size is of use.
            Range::Polygon(polygon) => {
                let (centroid, [a, _, c]) = matching_ellipse(polygon);
                centre = centroid;
                circle((a * narrowing).sqrt() * c.sqrt())
            }
            Range::Homothet(copy) => {
                let (centroid, axes) =
                    match (copy.template().outline(), copy.template().as_ellipse()) {
                        (Some(polygon), _) => matching_ellipse(polygon),
                        (None, axes) => {
                            let [u, v] = axes?;
                            (
                                [0.0; 2],
                                triangular(
                                    u[0] * u[0] + v[0] * v[0],
                                    u[0] * u[1] + v[0] * v[1],
                                    u[1] * u[1] + v[1] * v[1],
                                ),
                            )
                        }
                    };
                centre = copy.place(centroid);
                axes.map(|v| v * copy.scale())
            }
            Range::Bottomless(_) | Range::HalfPlane(_) => return None,
            _ => [range.bounds().size()[0] / 2.0, 0.0, range.bounds().size()[1] / 2.0],
        };
        let is_interval = matches!(range, Range::Interval(_));
        let size = if is_interval { a } else { (a * narrowing).sqrt() * c.sqrt() };
        let is_square = is_interval || matches!(range, Range::Rectangle(_));
        (size.is_normal() && b.is_finite()).then_some(Self {
            centre,
            a,
            b,
            c,
            size,
            wraps,
            is_square,
        })
    }

    /// The radius of a disk that is about as large.
    pub fn size(&self) -> f64 {
        self.size
    }

    #[inline]
    pub fn view(&self, point: Point) -> [f32; 2] {
        let mut dx = point.x() - self.centre[0];
        if self.wraps && dx.abs() > 180.0 {
            dx -= 360_f64.copysign(dx);
        }
        let x = dx / self.a;
        [x as f32, ((point.y() - self.centre[1] - self.b * x) / self.c) as f32]
    }

    /// The box round everything within a distance of the origin.
    pub fn window(&self, distance: f32) -> Bounds {
        let reach = [self.a, if self.b == 0.0 { self.c } else { libm::hypot(self.b, self.c) }]
            .map(|v| v * f64::from(distance));
        Bounds::new(
            [0, 1].map(|i| self.centre[i] - reach[i]),
            [0, 1].map(|i| self.centre[i] + reach[i]),
        )
    }
}

/// The factor (a, b, c) of a symmetric matrix, by Cholesky's method.
fn triangular(xx: f64, xy: f64, yy: f64) -> [f64; 3] {
    let (a, b) = (xx.sqrt(), xy / xx.sqrt());
    [a, b, (yy - b * b).sqrt()]
}

/// The centre and the axes of the ellipse with a polygon's second moments.
fn matching_ellipse(polygon: &Polygon) -> ([f64; 2], [f64; 3]) {
    let (origin, unit) = (polygon.centre().xy(), polygon.bounds().size()[0]);
    let mut sums = [0.0; 6];
    for ring in polygon.parts().flatten() {
        let vertices = ring.iter().map(|point| [0, 1].map(|i| (point.xy()[i] - origin[i]) / unit));
        for ([px, py], [qx, qy]) in vertices.clone().zip(vertices.cycle().skip(1)) {
            // The triangle from the origin to the edge: its area, and the means of x, y, x², xy and y².
            let mixed =
                |a: f64, b: f64, c: f64, d: f64| (2.0 * (a * c + b * d) + a * d + b * c) / 12.0;
            let means = [
                1.0,
                (px + qx) / 3.0,
                (py + qy) / 3.0,
                mixed(px, qx, px, qx),
                mixed(px, qx, py, qy),
                mixed(py, qy, py, qy),
            ];
            sums.iter_mut().zip(means).for_each(|(sum, mean)| *sum += (px * qy - qx * py) * mean);
        }
    }
    // A disk's variance along an axis is a quarter of its squared radius, hence the factor 2 below.
    let [_, x, y, xx, xy, yy] = sums.map(|sum| sum / sums[0]);
    (
        [origin[0] + unit * x, origin[1] + unit * y],
        triangular(xx - x * x, xy - x * y, yy - y * y).map(|v| 2.0 * unit * v),
    )
}
