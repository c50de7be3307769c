//! The borders of ranges, as rings to draw.

use std::f64::consts::TAU;

use hitset_geom::{Bounds, EARTH_RADIUS_KM, Point, Polygon, Range, Region, Space};

const ROUND_STEPS: usize = 48;

/// A range's borders as closed rings. One without end is cut off at `window`.
pub fn rings(range: &Range, space: Space, window: &Bounds) -> Vec<Vec<[f64; 2]>> {
    let round = |place: &dyn Fn(f64, f64) -> [f64; 2]| {
        let angles =
            (0..ROUND_STEPS).map(|step| libm::sincos(TAU * step as f64 / ROUND_STEPS as f64));
        vec![angles.map(|(sin, cos)| place(cos, sin)).collect()]
    };
    let placed = |polygon: &Polygon, place: &dyn Fn([f64; 2]) -> [f64; 2]| -> Vec<Vec<_>> {
        polygon.parts().flatten().map(|ring| ring.iter().map(|v| place(v.xy())).collect()).collect()
    };
    let [x, y] = range.centre().xy();
    let straight = match range {
        Range::Disk(disk) => {
            return round(&|cos, sin| [x + disk.radius() * cos, y + disk.radius() * sin]);
        }
        Range::Cap(cap) => {
            return round(&|cos, sin| {
                travel([x, y], (cap.radius_km() / EARTH_RADIUS_KM).min(TAU / 2.0), cos, sin)
            });
        }
        Range::Homothet(copy) => match (copy.template().outline(), copy.template().as_ellipse()) {
            (Some(polygon), _) if copy.template().as_polygon().is_some() => {
                placed(polygon, &|v| copy.place(v))
            }
            // A body's outline is far finer than a picture can show.
            (Some(outline), _) => {
                let ring = placed(outline, &|v| copy.place(v)).concat();
                vec![ring.iter().copied().step_by(ring.len().div_ceil(2 * ROUND_STEPS)).collect()]
            }
            (None, axes) => {
                let [u, v] = axes.unwrap_or_default();
                round(&|cos, sin| copy.place([0, 1].map(|i| u[i] * cos + v[i] * sin)))
            }
        },
        Range::Polygon(polygon) => placed(polygon, &|v| v),
        Range::HalfPlane(half) => vec![cut(window, half.coefficients())],
        _ => {
            let finite = |own: [f64; 2], outer: [f64; 2]| {
                [0, 1].map(|i| if own[i].is_finite() { own[i] } else { outer[i] })
            };
            let own = range.bounds();
            let (low, high) =
                (own.union(&Bounds::around([[x, y]])), window.union(&Bounds::around([[x, y]])));
            vec![
                Bounds::new(finite(low.min(), high.min()), finite(low.max(), high.max()))
                    .corners()
                    .to_vec(),
            ]
        }
    };
    if space == Space::Sphere {
        straight.iter().map(|ring| in_short_steps(ring)).collect()
    } else {
        straight
    }
}

/// The place at an angle's distance from a start, on a bearing with this cosine and sine.
fn travel([lon, lat]: [f64; 2], angle: f64, cos: f64, sin: f64) -> [f64; 2] {
    let ((sin_lat, cos_lat), (sin_angle, cos_angle)) =
        (libm::sincos(lat.to_radians()), libm::sincos(angle));
    let (up, forward) = (
        sin_lat * cos_angle + cos_lat * sin_angle * cos,
        cos_lat * cos_angle - sin_lat * sin_angle * cos,
    );
    [
        lon + libm::atan2(sin * sin_angle, forward).to_degrees(),
        libm::asin(up.clamp(-1.0, 1.0)).to_degrees(),
    ]
}

/// An edge that is straight in lon/lat is curved on the map, so it is drawn two degrees at a time.
fn in_short_steps(ring: &[[f64; 2]]) -> Vec<[f64; 2]> {
    let edges = ring.iter().zip(ring.iter().cycle().skip(1));
    let steps = |(a, b): (&[f64; 2], &[f64; 2])| {
        let (a, b) = (*a, *b);
        let count = ((a[0] - b[0]).abs().max((a[1] - b[1]).abs()) / 2.0).ceil().clamp(1.0, 180.0);
        (0..count as usize)
            .map(move |step| [0, 1].map(|i| a[i] + (b[i] - a[i]) * step as f64 / count))
    };
    edges.flat_map(steps).collect()
}

/// The part of a box with a·x + b·y ≤ c.
fn cut(window: &Bounds, [a, b, c]: [f64; 3]) -> Vec<[f64; 2]> {
    let corners = window.corners();
    let excess = |[x, y]: [f64; 2]| a * x + b * y - c;
    let mut ring = Vec::new();
    for (from, to) in (0..4).map(|i| (corners[i], corners[(i + 1) % 4])) {
        ring.extend((excess(from) <= 0.0).then_some(from));
        if (excess(from) <= 0.0) != (excess(to) <= 0.0) {
            let share = excess(from) / (excess(from) - excess(to));
            ring.push(
                Point::clamped(
                    from[0] + share * (to[0] - from[0]),
                    from[1] + share * (to[1] - from[1]),
                )
                .xy(),
            );
        }
    }
    ring
}
